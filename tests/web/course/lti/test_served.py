"""The real server and a real browser, with the LMS on another site."""

import html
import os
import shutil
import signal
import subprocess
import sys
import threading
import time
from contextlib import contextmanager

import pytest
from msgspec.structs import replace
from werkzeug.serving import make_server

from tests.web.audits import audit
from tests.web.conftest import LEAN
from tests.web.course.lti.campus import ANN, BOB, PAGE, TEACHER
from tests.web.course.lti.lms import QuietHandler, user
from tests.web.course.school import RIGHT

# The part of Canvas's page that keeps a tool's values.
STORAGE = """<script>const kept = {}; window.asked = [];
addEventListener("message", ({ data, source, origin }) => {
  asked.push(data.subject);
  if (data.subject === "lti.put_data") kept[data.key] = data.value;
  const subject = `${data.subject}.response`;
  source.postMessage({ ...data, subject, value: kept[data.key] }, origin);
});</script>"""


@pytest.fixture
def tool(joined):
    """On localhost, which is another site than the LMS's 127.0.0.1."""
    app = joined.school.app
    server = make_server("127.0.0.1", 0, app, threaded=True, request_handler=QuietHandler)
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    joined.lms.know_tool(address := f"http://localhost:{server.port}")
    yield address
    server.shutdown()
    server.server_close()


@pytest.fixture
def page(chromium, tmp_path):
    """Of a browser whose user has blocked third-party cookies."""
    (profile := tmp_path / "profile" / "Default").mkdir(parents=True)
    (profile / "Preferences").write_text('{"profile": {"cookie_controls_mode": 1}}', "utf-8")
    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))))
    context = chromium.browser_type.launch_persistent_context(
        profile.parent, executable_path=path, args=LEAN
    )
    found, faults = context.pages[0], []
    found.on("pageerror", lambda error: faults.append(error))
    found.on("console", lambda said: "Content Security" in said.text and faults.append(said.text))
    yield found
    context.close()
    assert faults == []


def framed(page, lms, address, script=""):
    frame = f'<iframe src="{html.escape(address)}" width="900" height="640"></iframe>'
    lms.pages["course"] = script + frame
    page.goto(f"{lms.address}/course")
    return page.frame_locator("iframe")


def test_picking_launching_and_answering_work_in_a_frame_without_cookies(joined, tool, page):
    lms = joined.lms
    frame = framed(page, lms, lms.login_address(TEACHER, is_choosing=True))
    frame.get_by_label("Homework 1").check()
    frame.get_by_role("button", name="Add").click()
    frame.get_by_text("Picked").wait_for()
    link = {"custom": lms.picked[0]["custom"], "column": 7}

    frame = framed(page, lms, lms.login_address(ANN, **link))
    box = frame.locator('[name="answer.R_B"]')
    with page.expect_response("**/draft/beam?quietly") as saved:
        box.fill("18 kN")
        frame.get_by_text("Read as").wait_for()
    assert saved.value.status == 204
    has_storage = "() => { try { return !!sessionStorage; } catch { return false; } }"
    assert not page.frames[1].evaluate(has_storage) and page.context.cookies() == []

    with_storage = f"{lms.login_address(ANN, **link)}&lti_storage_target=_parent"
    framed(page, lms, with_storage, STORAGE)
    assert box.input_value() == "18 kN"
    assert page.evaluate("asked") == ["lti.put_data", "lti.get_data"]
    box.press("Enter")
    frame.locator("#outcome").wait_for()
    assert joined.send() == {"4": (2.5, 10)}

    with page.context.expect_page() as opened:
        frame.get_by_role("link", name="Open in a new window").click()
    opened.value.wait_for_url(f"{tool}/a/hw1/")
    framed(page, lms, with_storage)  # As in Canvas's apps, nothing answers.
    box.wait_for()

    lms.pages["course"] = f'<a href="{html.escape(lms.login_address(BOB, **link))}">Open</a>'
    page.goto(f"{lms.address}/course")
    page.get_by_role("link").click()
    page.wait_for_url(f"{tool}/a/hw1/")
    assert "bob" in page.inner_text("header")

    joined.school.submit("cy", **RIGHT)
    joined.school.submit("bob", **RIGHT)
    page.goto(lms.login_address(user("9"), **link))
    page.get_by_text("must first confirm").wait_for()
    lms.replies["scores"] = lambda: lms.score_reply("unknown user")
    joined.send()
    page.goto(lms.login_address(TEACHER, **link))
    page.wait_for_url(f"{tool}/a/hw1/instructor/")
    for name in ("", "platform", "people", "marks"):
        page.goto(f"{tool}{PAGE}/{name}")
        audit(page, f"lms-{name or 'connections'}")


@contextmanager
def serving(folder):
    command = [sys.executable, "-m", "grader", "serve", folder, "--port", "0", "--processes", "1"]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, start_new_session=True)
    try:
        yield process
    finally:
        os.killpg(process.pid, signal.SIGKILL)
        process.wait()


def test_marks_outlast_a_kill_before_and_during_the_sending(joined):
    lms, is_sending, is_killed = joined.lms, threading.Event(), threading.Event()
    for person, student in ((ANN, "ann"), (BOB, "bob")):
        joined.launch(person)
        joined.school.submit(student, **RIGHT)
    lms.replies["scores"] = lambda: (is_sending.set(), is_killed.wait(120), ("", 503))[-1]
    with serving(joined.school.folder):
        assert is_sending.wait(120)
    lms.replies.clear()
    is_killed.set()
    ((key, cut_off),) = joined.lti.deliveries.all().items()
    assert cut_off.is_unsure and cut_off.leased_until > cut_off.stamp and lms.posts == []
    joined.lti.deliveries.change(key, lambda found: replace(found, leased_until=1))  # Not to wait.
    with serving(joined.school.folder):
        give_up = time.monotonic() + 120
        while len(lms.gradebook[7]) < 2 and time.monotonic() < give_up:
            time.sleep(0.05)
    assert lms.gradebook[7] == {"4": (5, 10), "5": (5, 10)}
