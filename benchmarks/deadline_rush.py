"""A deadline rush on this machine: 500 students preview and submit within the same minute.

Each opens their link and then, for two problems, previews three answers, saves a draft, submits
and reads the page that comes back. They pause for a few seconds between steps, as people do, and
all are at work together. The load generator shares the machine with the server.
The server has been up for 20 s, in which it draws the figures; `--cold` gives it no time.
`--burst` takes the pauses away, which measures the queue rather than the server.
The peer gets the same requests: Flask on waitress, with a fixed reply to each and no database.
"""

import argparse
import asyncio
import random
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path
from urllib.parse import urlencode, urlsplit

import flask
import waitress

import grader

STUDENTS = 500
TIME_LIMIT = 300
ASSIGNMENT = """\
title: Deadline rush
problems:
  - propped-uniform
  - {id: fixed-offset-force, form: symbolic}
  - continuous-two-unequal
  - tie-rod-cantilever
"""
ANSWERED = ("propped-uniform", "fixed-offset-force")


class Browser:
    """One keep-alive connection. A general client would use more of the cores than the server."""

    def __init__(self, port, latencies):
        self.port, self.latencies, self.cookie, self.streams = port, latencies, "", None

    async def request(self, kind, path, form=None):
        start, body = time.perf_counter(), urlencode(form or {})
        if self.streams is None or self.streams[0].at_eof():
            self.streams = await asyncio.open_connection("127.0.0.1", self.port)
        reader, writer = self.streams
        writer.write(
            f"{'POST' if form else 'GET'} {path} HTTP/1.1\r\nHost: 127.0.0.1\r\n"
            f"Cookie: {self.cookie}\r\nContent-Type: application/x-www-form-urlencoded\r\n"
            f"Content-Length: {len(body)}\r\n\r\n{body}".encode()
        )
        status, *lines = (await reader.readuntil(b"\r\n\r\n")).decode().strip().split("\r\n")
        headers = dict(line.split(": ", 1) for line in lines)
        content = await reader.readexactly(int(headers.get("Content-Length", 0)))
        self.latencies[kind].append(time.perf_counter() - start)
        if headers.get("Connection") == "close":
            writer.close()
            self.streams = None
        if status.split()[1] not in ("200", "204", "303"):
            raise RuntimeError(f"{kind}: {status}")
        self.cookie = headers.get("Set-Cookie", self.cookie).split(";")[0]
        return headers.get("Location") or content.decode()


async def work(number, link, answers, latencies, pace):
    generator, browser = random.Random(number), Browser(urlsplit(link).port, latencies)

    async def pause(seconds):
        await asyncio.sleep(pace * generator.uniform(0, 2 * seconds))

    await pause(10)
    page = await browser.request("open", urlsplit(link).path)
    token, receipts = re.search(r'name="csrf" value="([^"]*)"', page)[1], []
    for problem in ANSWERED:
        # A third of the answers are wrong, so that diagnosis runs too.
        typed = {
            part: text if generator.random() < 2 / 3 else f"2*{text.lstrip('-')}"
            for part, text in answers[problem][:3]
        }
        for part, text in typed.items():
            await pause(4)
            form = {"csrf": token, "problem": problem, "part": part, "text": text}
            await browser.request("preview", "/preview", form)
        form = {"csrf": token, **{f"answer.{part}": text for part, text in typed.items()}}
        await browser.request("draft", f"/draft/{problem}?quietly", form)
        await pause(3)
        location = await browser.request("submit", f"/submit/{problem}", form)
        receipts.append(re.search(r"outcome=(\w+)", location)[1])
        if receipts[-1] not in await browser.request("result", location.split("#")[0]):
            raise RuntimeError("a receipt is missing from the page")
    return receipts


async def rush(links, answers, latencies, pace):
    visits = (
        work(n, link, answers[s], latencies, pace) for n, (s, link) in enumerate(links.items())
    )
    return await asyncio.wait_for(asyncio.gather(*visits, return_exceptions=True), TIME_LIMIT)


def prepare(folder):
    (folder / "assignment.yaml").write_text(ASSIGNMENT)
    (folder / "roster.csv").write_text(
        "id,name\n" + "".join(f"s{n},Student {n}\n" for n in range(STUDENTS))
    )
    grader.generate(
        folder / "assignment.yaml", folder / "roster.csv", folder / "release", solutions="none"
    )
    answers = defaultdict(lambda: defaultdict(list))
    for row in grader.key(folder / "release"):
        answers[row.student][row.problem].append((row.part, row.answer))
    return answers


def serve_fixed_replies():
    app, page = flask.Flask(__name__), 'name="csrf" value="token" receipt'
    app.get("/<path:path>", endpoint="page")(lambda path: page)
    app.post("/<path:path>", endpoint="post")(lambda path: "")
    app.post("/submit/<name>")(lambda name: flask.redirect("/page?outcome=receipt", 303))
    server = waitress.create_server(
        app, host="127.0.0.1", port=0, connection_limit=2 * STUDENTS, asyncore_use_poll=True
    )
    print(f"http://127.0.0.1:{server.effective_port}", flush=True)
    server.run()


def load(command, release, answers, pace, head_start):
    """Each student's receipts or error, and the latencies by kind of request."""
    latencies = defaultdict(list)
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    ) as server:
        try:
            links = grader.links(release, server.stdout.readline().split()[-1])
            time.sleep(head_start)
            return asyncio.run(rush(links, answers, latencies, pace)), latencies
        finally:
            server.kill()


def report(name, times):
    figures = (statistics.median(times), statistics.quantiles(times, n=20)[-1], max(times))
    print(f"{name:<9}{len(times):>7}" + "".join(f"{1000 * figure:>7.0f} ms" for figure in figures))


def measure(release, answers, pace, head_start):
    command = [sys.executable, "-m", "grader", "serve", release, "--port", "0"]
    outcomes, latencies = load(command, release, answers, pace, head_start)
    _, peer = load([sys.executable, __file__, "--peer"], release, answers, pace, 0)
    store = grader.create_app(release).extensions["site"].store
    stored = {
        submission.receipt for history in store.histories().values() for submission in history
    }
    store.close()
    errors = [outcome for outcome in outcomes if isinstance(outcome, Exception)]
    receipts = [receipt for outcome in outcomes if isinstance(outcome, list) for receipt in outcome]
    print(f"{'request':<9}{'count':>7}{'median':>10}{'p95':>10}{'worst':>10}")
    for kind, times in latencies.items():
        report(kind, times)
    for name, kinds in (("all", latencies), ("peer", peer)):
        report(name, [time for times in kinds.values() for time in times])
    lost = len(set(receipts) - stored)
    print(f"{len(receipts)} acknowledged, {lost} lost, {len(errors)} errors", *errors[:3])
    return bool(lost or errors)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--burst", action="store_true")
    parser.add_argument("--cold", action="store_true")
    parser.add_argument("--peer", action="store_true", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.peer:
        return serve_fixed_replies()
    pace, head_start = 0 if options.burst else 1, 0 if options.cold else 20
    with tempfile.TemporaryDirectory() as folder:
        return measure(Path(folder, "release"), prepare(Path(folder)), pace, head_start)


if __name__ == "__main__":
    sys.exit(main())
