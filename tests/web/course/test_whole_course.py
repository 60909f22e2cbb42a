"""From an empty folder to the gradebook, in Chromium, with no command but `serve`."""

import csv
import re
from pathlib import Path

import pytest
import yaml
from playwright.sync_api import expect

from tests.classroom import Classroom
from tests.web.audits import audit
from tests.web.course.school import RIGHT, STAFF_PASSWORD
from tests.web.visitors import beam_file, served

PATIENCE = 120_000
"""Milliseconds, for a job on a busy machine."""


@pytest.fixture
def server(tmp_path, monkeypatch):
    monkeypatch.delenv("BEAMGRADER_DATABASE", raising=False)
    room = Classroom(tmp_path)
    room.release.mkdir()
    with served(room) as process:
        log = (tmp_path / "server.log").read_text("utf-8")
        process.set_up = re.search(r"open (\S+)", log)[1]
        yield process


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def follow(page, name):
    page.get_by_role("link", name=name, exact=True).first.click()


def wait_for(page, text):
    expect(page.get_by_text(text).first).to_be_visible(timeout=PATIENCE)


def send(page, label, name, text):
    file = {"name": name, "mimeType": "text/plain", "buffer": text.encode()}
    page.get_by_label(label).set_input_files(file)


def downloaded_rows(page, name):
    with page.expect_download() as download:
        follow(page, name)
    text = Path(download.value.path()).read_text("utf-8-sig")
    return {row["student"]: row for row in csv.DictReader(text.splitlines())}


def answer(page):
    for part, text in RIGHT.items():
        page.locator(f'[name="answer.{part}"]').fill(text)
    press(page, "Submit problem 1")


def test_from_an_empty_folder_to_the_gradebook(server, visit):
    page = visit(server.set_up)
    page.get_by_label("The course's title").fill("Mechanics of Materials")
    page.get_by_label("Username").fill("teacher")
    page.get_by_label("New password").fill(STAFF_PASSWORD)
    press(page, "Make the account")
    audit(page, "course-empty")
    follow(page, "Set the course's time zone")
    page.get_by_label("Time zone").fill("America/New_York")
    press(page, "Save")

    follow(page, "Class")
    send(page, "Your LMS's export", "class.csv", "id,name,email\nann,Student A,\nbob,Student B,\n")
    press(page, "Read the list")
    press(page, "Confirm")
    follow(page, "Class")
    links = downloaded_rows(page, "links.csv")

    follow(page, "Assignments")
    follow(page, "New assignment")
    page.get_by_label("Title").fill("Homework 1")
    press(page, "Start the draft")
    # Filtered from the start, or the whole bank would be drawn.
    bank = f"{server.address}/instructor/bank?to=homework-1&words="
    page.goto(f"{bank}simple-midspan-force")
    expect(page.locator(".picture svg")).to_be_visible(timeout=PATIENCE)
    press(page, "Add simple-midspan-force")
    audit(page, "course-bank")
    page.get_by_text("Add a problem of your own").click()
    send(page, "A problem file", "beam.yaml", yaml.safe_dump(beam_file(), sort_keys=False))
    press(page, "Upload")
    wait_for(page, "Its worked solution")
    page.goto(f"{bank}&source=own")
    press(page, "Add beam")
    follow(page, "Back to the assignment")
    page.get_by_label("Points for beam").fill("20")
    page.get_by_label("Form for simple-midspan-force").select_option("symbolic")
    press(page, "Up beam")
    audit(page, "course-problems")
    press(page, "Save, and go on to the dates")
    page.get_by_label("Due", exact=True).fill("2099-03-01T23:59")
    page.get_by_label("Hints for steps").uncheck()
    press(page, "Save")
    audit(page, "course-settings")

    press(page, "Try as a student")
    wait_for(page, "Solution 1, for staff only")
    answer(page)
    wait_for(page, "10 out of 30")
    audit(page, "course-trial")
    follow(page, "Back to the assignment")
    follow(page, "Publish")
    audit(page, "course-publish")
    press(page, "Publish")
    wait_for(page, "Students now find it")

    student = visit(links["ann"]["url"])
    wait_for(student, "2099-03-01 23:59 EST")
    follow(student, "Homework 1")
    assert "for staff only" not in student.content()
    answer(student)
    wait_for(student, "10 out of 30")

    follow(page, "Assignments")
    wait_for(page, "1 of 2")
    audit(page, "course-overview")
    rows = downloaded_rows(page, "gradebook.csv")
    assert [(row["homework-1"], row["out_of"]) for row in rows.values()] == [
        ("10", "30"),
        ("", "30"),
    ]
