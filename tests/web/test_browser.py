"""Both paths in a real Chromium, with axe-core on every kind of page."""

import pytest
from playwright.sync_api import expect

from tests.web.audits import PHONE, audit
from tests.web.visitors import PASSWORD, served_here

POLICY = "due: 2099-03-01\ntime_zone: UTC\nweb: {practice: solutions}"


@pytest.fixture
def server(room):
    room.policy.write_text(POLICY)
    with served_here(room) as found:
        yield found


def test_two_tabs_share_a_draft(visit, server):
    first, second = visit(server.links["ann"]), visit(server.links["ann"])
    for page, box, text in ((first, "R_B", "18 kN"), (second, "R_A", "30 kN"), (second, "d", "1")):
        with page.expect_response("**/draft/*"):
            page.locator(f"#p1-{box}").fill(text)
    with second.expect_response("**/draft/*"):
        second.locator("#p1-d").fill("")
    first.reload()
    for box, text in (("R_B", "18 kN"), ("R_A", "30 kN"), ("d", "")):
        expect(first.locator(f"#p1-{box}")).to_have_value(text)


def test_leaving_the_page_saves_the_draft_and_a_letter_can_be_taken_back(visit, server, campus):
    page = visit(server.links["ann"])
    # With the timers stopped, only leaving can save, however slowly the letters are pressed.
    page.clock.install(time=0)
    page.clock.pause_at(3600)
    for name in ("A", "Not yet"):
        page.locator("#problem-1").get_by_role("radio", name=name, exact=True).check()
    page.locator("#p1-R_B").fill("18 kN")
    page.goto("about:blank")
    for _ in range(200):
        if drafts := campus.store.drafts("ann"):
            break
        page.wait_for_timeout(100)
    assert drafts == {"beam": {"R_B": "18 kN"}}


def test_a_draft_that_cannot_be_stored_is_reported_and_sent_again(visit, server, campus):
    page, refusal = visit(server.links["ann"]), "SELECT RAISE(ABORT, 'disk is full')"
    page.clock.install()
    warning = page.locator("#problem-1").get_by_role("alert")
    with campus.store.engine.begin() as connection:
        connection.exec_driver_sql(
            f"CREATE TRIGGER no BEFORE INSERT ON drafts BEGIN {refusal}; END"
        )
    page.locator("#p1-R_B").fill("18 kN")
    expect(warning).to_contain_text("Your draft is not saved: the server cannot", timeout=60_000)
    audit(page, "unsaved")
    with campus.store.engine.begin() as connection:
        connection.exec_driver_sql("DROP TRIGGER no")
    page.clock.run_for(12_000)
    expect(warning).to_have_text("", timeout=60_000)
    assert campus.store.drafts("ann") == {"beam": {"R_B": "18 kN"}}


def test_the_students_path(visit, server):
    page = visit(server.links["ann"])
    assert page.url == server.address + "/"
    box, reading, state = (page.locator(f"#p2-R_B{end}") for end in ("", "-read", "-state"))
    box.fill("qL/z")
    expect(reading).to_contain_text("'z' is not a symbol here")
    box.fill("qL/2")
    expect(reading.locator("math mfrac")).to_be_visible()
    page.reload()
    expect(box).to_have_value("qL/2")
    box.press("Enter")
    expect(state).to_contain_text("free to rotate")
    expect(state).to_contain_text("4 attempts left")
    expect(page.locator("#outcome")).to_be_focused()
    page.keyboard.press("Tab")
    page.keyboard.type("3qL/8")
    page.keyboard.press("Tab")
    expect(page.get_by_role("link", name="Query this mark: problem 2, R_B")).to_be_focused()
    page.keyboard.press("Tab")
    page.keyboard.type("5qL/")
    page.keyboard.press("Shift+Tab")
    page.keyboard.press("Shift+Tab")
    page.keyboard.press("Enter")
    expect(state).to_contain_text("Correct.")
    expect(page.locator("#outcome")).to_contain_text("Your receipt is")
    page.reload()
    expect(state).to_contain_text("Correct.")
    expect(page.locator("#p2-R_A")).to_have_value("5qL/")
    audit(page, "work")
    page.get_by_role("link", name="Practise problem 3").click()
    box = page.locator("ol.parts input[type=text]").first
    part = box.get_attribute("id")
    box.fill("1 kN")
    expect(page.locator(f"#{part}-read math")).to_be_visible()
    page.get_by_role("button", name="Show the answers").click()
    expect(page.locator(f"#{part}-state")).to_contain_text("Incorrect.")
    audit(page, "practice")
    page.get_by_role("link", name="Worked solution").click()
    audit(page, "solution")
    page.goto(server.address + "/reference")
    audit(page, "reference")


def test_submitting_without_javascript(visit, server):
    page = visit(server.links["bob"], java_script_enabled=False, viewport=PHONE)
    page.locator("#p1-R_B").fill("18 kN")
    page.get_by_role("button", name="Submit problem 1").click()
    expect(page.locator("#p1-R_B-state")).to_contain_text("Correct.")


def test_the_instructors_path(visit, server):
    ann = visit(server.links["ann"])
    ann.locator("#p1-R_B").fill("18,000 kN")
    ann.locator("#p1-R_A").fill("thirty kN")
    ann.get_by_role("button", name="Submit problem 1").click()
    expect(ann.locator("#outcome")).to_contain_text("1 answer was not taken")

    page = visit(server.address + "/instructor/")
    audit(page, "sign-in")
    page.get_by_label("Password").fill(PASSWORD)
    page.keyboard.press("Enter")
    expect(page.get_by_text("1 of 3 students have submitted")).to_be_visible()
    audit(page, "progress")
    page.get_by_role("link", name="Review").click()
    audit(page, "review")
    page.get_by_label("Read it as").first.fill("18 kN")
    page.get_by_role("button", name="Accept for everyone").first.click()
    expect(page.get_by_text("Nothing needs a decision")).to_be_visible()
    page.get_by_role("link", name="ann").click()
    page.get_by_text("Override beam R_A").click()
    page.get_by_label("Score for R_A").first.fill("2")
    page.keyboard.press("Enter")
    expect(page.get_by_role("heading", name="4.5 / 30")).to_be_visible()
    page.get_by_label("Their own due date").fill("2099-03-04T10:00")
    page.get_by_role("button", name="Set the due date").click()
    expect(page.get_by_text("Due 2099-03-04 10:00 UTC")).to_be_visible()
    page.get_by_role("button", name="Replace this link").click()
    expect(page.locator("#link")).not_to_have_text(server.links["ann"])
    audit(page, "student")
    ann.reload()
    expect(ann.get_by_text("ask for a new one")).to_be_visible()
    ann.goto(page.locator("#link").inner_text())
    expect(ann.get_by_text("Your mark: 4.5 out of 30")).to_be_visible()
    page.get_by_role("link", name="Progress").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="grades.csv").click()
    assert "ann,Student 0,4.5,30" in download.value.path().read_text()
    export = b"First name,Last name,ID number,Email address,Assignment: Homework 4 (Real)\n"
    export += b"A,A,ann,a@example.edu,-"
    file = {"name": "export.csv", "mimeType": "text/csv", "buffer": export}
    page.get_by_label("gradebook export").set_input_files(file)
    page.get_by_role("button", name="Fill in for upload").click()
    audit(page, "upload")
    with page.expect_download() as download:
        page.get_by_role("link", name="Download upload.csv").click()
    assert "a@example.edu,4.5" in download.value.path().read_text()
    page.get_by_role("link", name="Class report").click()
    audit(page, "report")
