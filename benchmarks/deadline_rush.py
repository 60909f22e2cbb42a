"""A deadline rush on this machine: 1,000 students preview and submit within the same minute.

The course has ten assignments. The nine earlier ones are closed, and have one problem each, with
a submission from every student. The tenth has four problems. Each student opens their link, the
course page and that assignment. Then, for two problems, they preview three answers, save a draft,
submit and read the page that comes back. They pause for a few seconds between steps, as people do.

The rush begins as soon as a new server listens. It finds on disk what a restarted one would: the
figures that `generate` drew, and the earlier totals. The load generator shares the machine.
The peer gets the same requests: Flask on waitress, with a fixed reply to each and no database.
"""

import argparse
import asyncio
import random
import re
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from contextlib import closing
from datetime import datetime, timezone
from pathlib import Path
from urllib.parse import urlencode, urlsplit

import flask
import psutil
import waitress

import grader
from grader.course.submissions import Submission
from grader.web.course.background import Background
from grader.workflows.support.digests import program_digest

STUDENTS = 1000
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
LAST = "hw10"
EARLIER = """\
title: Homework {number}
due: 2020-03-0{number} 23:59
time_zone: UTC
problems: [propped-uniform]
"""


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


def typed_answers(key, generator):
    """A third are wrong, so that diagnosis runs too."""
    return {
        part: text if generator.random() < 2 / 3 else f"2*{text.lstrip('-')}" for part, text in key
    }


async def work(number, link, answers, latencies, pace):
    generator, browser = random.Random(number), Browser(urlsplit(link).port, latencies)

    async def pause(seconds):
        await asyncio.sleep(pace * generator.uniform(0, 2 * seconds))

    await pause(10)
    root = f"/a/{LAST}"
    await browser.request("link", urlsplit(link).path)
    if (await browser.request("course", "/")).count("answered") != 9:
        raise RuntimeError("an earlier mark is missing from the course page")
    page = await browser.request("open", f"{root}/")
    token, receipts = re.search(r'name="csrf" value="([^"]*)"', page)[1], []
    for problem in ANSWERED:
        typed = typed_answers(answers[problem][:3], generator)
        for part, text in typed.items():
            await pause(4)
            form = {"csrf": token, "problem": problem, "part": part, "text": text}
            await browser.request("preview", f"{root}/preview", form)
        form = {"csrf": token, **{f"answer.{part}": text for part, text in typed.items()}}
        await browser.request("draft", f"{root}/draft/{problem}?quietly", form)
        await pause(3)
        location = await browser.request("submit", f"{root}/submit/{problem}", form)
        receipts.append(re.search(r"outcome=(\w+)", location)[1])
        if receipts[-1] not in await browser.request("result", location.split("#")[0]):
            raise RuntimeError("a receipt is missing from the page")
    return receipts


async def rush(links, answers, latencies, pace):
    visits = (
        work(n, link, answers[s], latencies, pace) for n, (s, link) in enumerate(links.items())
    )
    return await asyncio.wait_for(asyncio.gather(*visits, return_exceptions=True), TIME_LIMIT)


def key_of(release):
    answers = defaultdict(lambda: defaultdict(list))
    for row in grader.key(release):
        answers[row.student][row.problem].append((row.part, row.answer))
    return answers


def opened(course):
    return closing(grader.create_app(course).extensions["course"])


def prepare(folder, students):
    """Whatever the folder lacks of the course."""
    course, roster = folder / "course", folder / "roster.csv"
    course.mkdir(parents=True, exist_ok=True)
    if not roster.exists():
        roster.write_text("id,name\n" + "".join(f"s{n},Student {n}\n" for n in range(students)))
    texts = {LAST: ASSIGNMENT} | {f"hw{n}": EARLIER.format(number=n) for n in range(1, 10)}
    for name, text in texts.items():
        if not (course / name / "instructor" / "key.csv").exists():
            (file := folder / f"{name}.yaml").write_text(text)
            grader.generate(file, roster, course / name, solutions="none", jobs=None)
    # What one version of the program has stored and worked out is not what another would find.
    made_by = folder / "program.txt"
    is_current = made_by.exists() and made_by.read_text() == program_digest()
    for file in list(course.glob(f"{LAST if is_current else '**'}/instructor/web.sqlite*")):
        file.unlink()
    with opened(course) as served:
        for name, site in served.sites().items():
            if name != LAST:
                store_earlier_work(site)
        background = Background(served)
        background.draw_statements()
        background.update_totals()
    made_by.write_text(program_digest())
    return course


def store_earlier_work(site):
    generator, made = random.Random(site.title), datetime(2020, 2, 28, tzinfo=timezone.utc)
    if missing := site.served.students.keys() - site.store.histories().keys():
        key = key_of(site.folder.root)
        for student in sorted(missing):
            ((problem, parts),) = key[student].items()
            typed = typed_answers(parts, generator)
            site.store.submit(Submission(student, problem, typed, tuple(typed), made, "EARLIER"), 0)


def serve_fixed_replies():
    app, page = flask.Flask(__name__), 'name="csrf" value="token" receipt' + " answered" * 9
    app.get("/", endpoint="course")(lambda: page)
    app.get("/<path:path>", endpoint="page")(lambda path: page)
    app.post("/<path:path>", endpoint="post")(lambda path: "")
    app.post(f"/a/{LAST}/submit/<name>")(lambda name: flask.redirect("/?outcome=receipt", 303))
    server = waitress.create_server(
        app, host="127.0.0.1", port=0, connection_limit=100_000, asyncore_use_poll=True
    )
    print(f"http://127.0.0.1:{server.effective_port}", flush=True)
    server.run()


def processor_time(server):
    parent = psutil.Process(server.pid)
    return sum(sum(process.cpu_times()[:2]) for process in (parent, *parent.children()))


def load(command, paths, answers, pace):
    """Each student's receipts or error, the latencies by kind, and the server's processor time."""
    latencies = defaultdict(list)
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    ) as server:
        try:
            address, before = server.stdout.readline().split()[-1], processor_time(server)
            links = {student: address + path for student, path in paths.items()}
            outcomes = asyncio.run(rush(links, answers, latencies, pace))
            return outcomes, latencies, processor_time(server) - before
        finally:
            server.kill()


def report(name, times):
    figures = (statistics.median(times), statistics.quantiles(times, n=20)[-1], max(times))
    print(f"{name:<9}{len(times):>7}" + "".join(f"{1000 * figure:>7.0f} ms" for figure in figures))


def measure(course, pace, flags):
    paths = {student: urlsplit(link).path for student, link in grader.links(course).items()}
    answers = key_of(course / LAST)
    command = [sys.executable, "-m", "grader", "serve", course, "--port", "0", *flags]
    outcomes, latencies, seconds = load(command, paths, answers, pace)
    _, peer, peer_seconds = load([sys.executable, __file__, "--peer"], paths, answers, pace)
    with opened(course) as served:
        stored = {receipt for _, receipt in served.site(LAST).store.receipts()}
    errors = [outcome for outcome in outcomes if isinstance(outcome, Exception)]
    receipts = [receipt for outcome in outcomes if isinstance(outcome, list) for receipt in outcome]
    print(f"{'request':<9}{'count':>7}{'median':>10}{'p95':>10}{'worst':>10}")
    for kind, times in latencies.items():
        report(kind, times)
    for name, kinds in (("all", latencies), ("peer", peer)):
        report(name, [time for times in kinds.values() for time in times])
    ours, theirs = (
        1000 * used / sum(map(len, kinds.values()))
        for used, kinds in ((seconds, latencies), (peer_seconds, peer))
    )
    print(f"Processor time for a request: {ours:.1f} ms, and the peer {theirs:.1f} ms")
    lost = len(set(receipts) - stored)
    print(f"{len(receipts)} acknowledged, {lost} lost, {len(errors)} errors", *errors[:3])
    return bool(lost or errors)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--keep", metavar="DIR", help="prepare the course there, or reuse it")
    parser.add_argument("--students", type=int, default=STUDENTS, help="in a new course")
    parser.add_argument("--processes", metavar="N", help="passed on to the server")
    parser.add_argument("--burst", action="store_true", help="no pauses: this measures the queue")
    parser.add_argument("--peer", action="store_true", help=argparse.SUPPRESS)
    options = parser.parse_args()
    # Each student has a connection, and the usual limit is 1,024 open files.
    _, most = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (min(most, 10_240) if most > 0 else 10_240, most))
    if options.peer:
        return serve_fixed_replies()
    flags = ["--processes", options.processes] if options.processes else []
    with tempfile.TemporaryDirectory() as scratch:
        course = prepare(Path(options.keep or scratch), options.students)
        return measure(course, 0 if options.burst else 1, flags)


if __name__ == "__main__":
    sys.exit(main())
