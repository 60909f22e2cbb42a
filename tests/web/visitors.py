"""Shared by the web tests: a served release, and people who visit it."""

import html
import re
import subprocess
import sys
import threading
from contextlib import closing, contextmanager
from types import SimpleNamespace
from urllib.parse import urlsplit

import grader
from grader.web.http_server import HttpServer, listen
from tests.structures import TEXTBOOK

PASSWORD = "a password for the tests"


def beam_file():
    """Everyone has qL = 48 kN, so that R_B = 18 kN, R_A = 30 kN and the deflection is 0.832 mm."""
    values = {"q": "12 kN/m", "L": "4 m", "E": "200 GPa", "I": "100e6 mm^4"}
    return {
        "title": "A propped beam",
        "structure": TEXTBOOK["propped-uniform"]["structure"],
        "parameters": {name: {"si": text} for name, text in values.items()},
        "statement": "A beam.",
        "parts": {"R_B": "B.Fy", "R_A": "A.Fy", "d": "v.largest", "M": "M.diagram"},
    }


def text_of(response):
    page = re.sub(r"(?s)<(style|svg).*?</\1>", "", response.text)
    return " ".join(html.unescape(re.sub(r"<[^>]*>", "", page)).split())


def csrf_in(page):
    return re.search(r'name="csrf" value="([^"]*)"', page)[1]


class Visitor:
    def __init__(self, app):
        self.client, self.csrf = app.test_client(), ""

    def get(self, path):
        response = self.client.get(path, follow_redirects=True)
        if response.mimetype == "text/html" and 'name="csrf"' in response.text:
            self.csrf = csrf_in(response.text)
        return response

    def post(self, path, **data):
        return self.client.post(path, data={"csrf": self.csrf, **data}, follow_redirects=True)

    def submit(self, problem="beam", **answers):
        fields = {f"answer.{part}": text for part, text in answers.items()}
        return text_of(self.post(f"/submit/{problem}", **fields))


class Campus:
    def __init__(self, room, database=None):
        self.room, self.database = room, database
        self.app = grader.create_app(room.release, database=database)
        self.store = self.app.extensions["site"].store

    def link(self, student):
        return urlsplit(grader.links(self.room.release, database=self.database)[student]).path

    def student(self, student="ann"):
        visitor = Visitor(self.app)
        assert visitor.get(self.link(student)).status_code == 200
        return visitor

    def instructor(self):
        visitor = Visitor(self.app)
        visitor.post("/instructor/sign-in", password=PASSWORD)
        assert "Downloads" in visitor.get("/instructor/").text
        return visitor

    def set_policy(self, text):
        self.room.policy.write_text(text, "utf-8")


@contextmanager
def in_a_thread(app):
    """The real server, without the seconds that a new process takes to load."""
    stop = threading.Event()
    with listen("127.0.0.1", 0) as listener, closing(app.extensions["host"]):
        address = f"http://127.0.0.1:{listener.getsockname()[1]}"
        thread = threading.Thread(target=HttpServer(app, listener).run, args=[stop.is_set])
        thread.start()
        try:
            yield SimpleNamespace(address=address)
        finally:
            stop.set()
            thread.join()


@contextmanager
def served_here(room):
    with in_a_thread(grader.create_app(room.release)) as server:
        server.links = grader.links(room.release, server.address)
        yield server


@contextmanager
def served(room, *flags):
    """The real command, on a free port of this machine."""
    command = [sys.executable, "-m", "grader", "serve", room.release, "--port", "0", *flags]
    with (room.folder / "server.log").open("ab") as log:
        process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=log, text=True)
    try:
        process.address = process.stdout.readline().split()[-1]
        yield process
    finally:
        process.kill()
        process.communicate()
