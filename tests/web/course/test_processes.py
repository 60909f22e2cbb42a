"""The real server, with several processes and with one."""

import http.client
import os
import signal
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, closing, contextmanager
from types import SimpleNamespace
from urllib.parse import urlencode, urlsplit

import psutil
import pytest

import grader
from grader.cli import main
from grader.errors import InputError
from tests.web.course.school import School
from tests.web.visitors import csrf_in, served

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux has several processes")


def until(condition):
    give_up = time.monotonic() + 60
    while not (found := condition()):
        assert time.monotonic() < give_up
        time.sleep(0.02)
    return found


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def connection_to(server):
    return closing(http.client.HTTPConnection(urlsplit(server.address).netloc, timeout=60))


def get(server, path, **headers):
    with connection_to(server) as connection:
        connection.request("GET", path, headers=headers)
        response = connection.getresponse()
        response.text = response.read().decode()
        return response


@contextmanager
def forked(folder, *flags):
    """With its two workers, and the process for the background."""
    room = SimpleNamespace(release=folder, folder=folder.parent)
    with served(room, "--processes", "2", *flags) as server:
        parent = psutil.Process(server.pid)
        (background,) = until(lambda: [p for p in parent.children() if p.nice() > parent.nice()])
        yield server, [child for child in parent.children() if child != background], background


def clients_of(worker):
    return sum(c.status == psutil.CONN_ESTABLISHED for c in worker.net_connections("tcp"))


def test_workers_share_clients_and_limits_are_replaced_and_end_with_their_parent(folder):
    with forked(folder, "--proxy", "127.0.0.1") as (server, workers, background):
        with ExitStack() as open_ones:
            connections = [open_ones.enter_context(connection_to(server)) for _ in range(40)]

            def status(number, client):
                connection = connections[number % 40]
                connection.request("GET", "/s/guess", headers={"X-Forwarded-For": client})
                response = connection.getresponse()
                return response.read() and response.status

            minute = time.time() // 60
            statuses = [status(number, "192.0.2.1") for number in range(320)]
            assert all(map(clients_of, workers))
            assert statuses[:300] == [403] * 300
            assert statuses[300:] == [429] * 20 or time.time() // 60 != minute
            assert status(0, "192.0.2.2") == 403

        for process in (*workers, background):
            process.kill()
        assert get(server, "/healthz").text == "ok\n"
        parent, old = psutil.Process(server.pid), {*workers, background}
        until(lambda: len(set(parent.children()) - old) == 3)
        children = parent.children()
        server.kill()
        until(lambda: all(map(is_gone, children)))


def test_sigterm_lets_a_submission_in_flight_finish(folder, database):
    link = urlsplit(grader.links(folder, database=database)["ann"]).path
    with forked(folder, "--database", database) as (server, workers, background):
        cookie = get(server, link).getheader("Set-Cookie").split(";")[0]
        token = csrf_in(get(server, "/a/hw1/", Cookie=cookie).text)
        body = urlencode({"csrf": token, "answer.R_B": "18 kN"}).encode()
        with connection_to(server) as connection:
            connection.request("GET", "/healthz")
            connection.getresponse().read()
            connection.putrequest("POST", "/a/hw1/submit/beam")
            connection.putheader("Cookie", cookie)
            connection.putheader("Content-Type", "application/x-www-form-urlencoded")
            connection.putheader("Content-Length", len(body))
            connection.endheaders(body[:5])
            server.terminate()
            until(lambda: is_gone(background) and any(map(is_gone, workers)))
            connection.send(body[5:])
            assert connection.getresponse().status == 303
        assert server.wait(60) == -signal.SIGTERM
        assert all(map(is_gone, workers))
    with closing(School(folder, database).course) as course:
        assert [made.answers for made in course.site("hw1").store.history("ann")] == [
            {"R_B": "18 kN"}
        ]


SCRIPT = """
import signal, sys, threading, urllib.request, _thread, grader

# A shell starts its background jobs with Ctrl+C ignored.
signal.signal(signal.SIGINT, signal.default_int_handler)

def ask(address):
    print(urllib.request.urlopen(address + "/healthz").read().decode().strip())

answered = threading.Event()
def ready(address):
    threading.Thread(target=lambda: (ask(address), answered.set())).start()
options = dict(port=0, processes=2, ready=ready)
threading.Thread(target=grader.serve, args=[sys.argv[1]], kwargs=options, daemon=True).start()
answered.wait()

def ready(address):
    threading.Thread(target=lambda: (ask(address), _thread.interrupt_main())).start()
grader.serve(sys.argv[1] + "/hw1", port=0, ready=ready)
print("returned")
"""


def test_a_script_without_a_main_guard_serves_from_a_thread_and_until_interrupted(folder):
    command = [sys.executable, "-c", SCRIPT, folder]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert (done.returncode, done.stdout.split()) == (0, ["ok", "ok", "returned"])
    assert "There is one process" in done.stderr


def test_the_set_up_code_stays_out_of_the_journal(folder, monkeypatch, capfd):
    monkeypatch.setattr("grader.serve", lambda *_, ready, **__: ready("http://127.0.0.1:8000"))
    stream = os.fstat(2)
    for named, has_code in (("0:0", True), (f"{stream.st_dev}:{stream.st_ino}", False)):
        monkeypatch.setenv("JOURNAL_STREAM", named)
        assert main(["serve", str(folder)]) == 0
        said = capfd.readouterr().err
        assert "/instructor/set-up" in said and ("code=" in said) == has_code


def test_no_processes_and_a_port_in_use_are_refused(folder):
    with pytest.raises(InputError, match="Ask for 1 or more"):
        grader.serve(folder, processes=0)
    with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(InputError, match="port"):
        grader.serve(folder, port=taken.getsockname()[1])
