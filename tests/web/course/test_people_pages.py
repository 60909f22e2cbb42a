"""The pages about people, marks and backups, in a real Chromium with a real server."""

import http.client
import secrets
from urllib.parse import urlsplit
from zipfile import ZipFile

import pytest
from playwright.sync_api import expect

import grader
from tests.web.audits import audit
from tests.web.course.school import STAFF_PASSWORD
from tests.web.visitors import in_a_thread

CLASS_LIST = "id,name,email\nann,Student 0,student-zero@example.edu\n7,Student 1,\ndee,Student D,\n"
SLOWLY = {"timeout": 60_000}


@pytest.fixture
def server(school):
    school.instructor()
    school.submit("ann", R_B="17 kN")
    with in_a_thread(school.app) as found:
        yield found


def press(page, name, role="button"):
    page.get_by_role(role, name=name).first.click()
    page.wait_for_load_state()


def test_the_pages_of_a_term(visit, server, school, tmp_path):
    ann = visit(grader.links(school.folder, server.address)["ann"])
    press(ann, "Homework 1", "link")
    press(ann, "Query this mark", "link")
    ann.get_by_label("Why do you think").fill("I rounded L.\nIs that not close enough?")
    audit(ann, "query")
    press(ann, "Send the query")

    page = visit(f"{server.address}/instructor/")
    page.get_by_label("Username").fill("teacher")
    page.get_by_label("Password").fill(STAFF_PASSWORD)
    press(page, "Sign in")
    press(page, "1 query is waiting", "link")
    press(page, "ann, beam R_B", "link")
    page.get_by_label("Your reply").fill("It is, just.")
    page.get_by_label("New score").fill("2")
    audit(page, "reply")
    press(page, "Reply")
    press(ann, "Back to your problems", "link")
    expect(ann.get_by_text("It is, just.")).to_be_visible()

    press(page, "Staff", "link")
    page.get_by_text("Change teacher").click()
    audit(page, "staff")
    press(page, "Class", "link")
    audit(page, "class")
    file = {"name": "list.csv", "mimeType": "text/csv", "buffer": CLASS_LIST.encode()}
    page.get_by_label("Your LMS's export").set_input_files(file)
    press(page, "Read the list")
    page.get_by_label("who keeps that id").check()
    audit(page, "class-list")
    press(page, "Confirm, and drop those")
    school.work()
    press(page, "(ann)", "link")
    audit(page, "class-student")
    press(page, "Homework 1", "link")
    press(page, "Grant another attempt at each part")
    page.get_by_text("Override beam M").click()
    audit(page, "course-student")

    with ZipFile(download := tmp_path / "download.zip", "w") as archive:
        archive.writestr("answers.csv", "student,beam.R_B\nbob,18 kN\nzed,1 kN\n")
        archive.writestr("scan.jpg", secrets.token_bytes(11_000_000))
    press(page, "Hand-ins", "link")
    page.get_by_label("Your LMS's download").set_input_files(download)
    press(page, "Read and keep them")
    school.work()
    expect(page.get_by_text("Kept upload-1, with answers of bob")).to_be_visible(**SLOWLY)
    audit(page, "hand-ins")

    page.goto(f"{server.address}/instructor/backup")
    press(page, "Make a new backup")
    school.work()
    expect(page.get_by_text("Download the backup")).to_be_visible(**SLOWLY)
    with page.expect_download() as saved:
        page.get_by_text("Download the backup").click()
    with ZipFile(saved.value.path()) as archive:
        assert "hw1/instructor/hand-ins/upload-1/download.zip" in archive.namelist()

    # Without a ticket, a large body is refused before it is stored.
    stranger = http.client.HTTPConnection(urlsplit(server.address).netloc, timeout=30)
    path = "/a/hw1/instructor/hand-ins?ticket=9999999999.guess"
    stranger.request("POST", path, headers={"Content-Length": "11000000"})
    assert stranger.getresponse().status == 413
    stranger.close()
