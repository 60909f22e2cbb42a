"""The HTML sheet in a real Chromium with no network, from typing to marks."""

import re
import shutil
import zipfile
from pathlib import Path

import pytest
from playwright.sync_api import expect

import grader
from tests.web.audits import audit
from tests.web.visitors import beam_file

# By hand: 3qL/8 and 5qL/8, with qL = 48 kN.
TYPED = {"p1-R_B": "18 kN", "p1-R_A": "30 kN ↑", "p2-R_B": "3qL/8"}
RIGHT = {("beam", "R_B"), ("beam", "R_A"), ("symbols", "R_B")}


@pytest.fixture
def browser(chromium):
    """Fails on a script's error, a refused resource, or a request for anything but a file."""
    context, faults = chromium.new_context(offline=True), []
    context.on("weberror", lambda fault: faults.append(fault.error))
    context.on("console", lambda said: "Content Security" in said.text and faults.append(said.text))
    context.on("request", lambda r: r.url.startswith(("file:", "data:")) or faults.append(r.url))
    context.on("dialog", lambda dialog: dialog.accept())
    yield context
    context.close()
    assert faults == []


@pytest.fixture
def handed_in(tmp_path):
    (tmp_path / "in").mkdir()
    return tmp_path / "in"


def sheet_of(room, student="ann"):
    return room.release / "students" / f"{student}.html"


def opened(browser, path, typed=None):
    page = browser.new_page()
    page.goto(path.as_uri())
    for box, text in (typed or {}).items():
        page.locator(f"#{box}").fill(text)
    return page


def saved(page, folder):
    with page.expect_download() as download:
        page.get_by_role("button", name="Save answers").click()
    download.value.save_as(path := folder / download.value.suggested_filename)
    return path


def marked(room, path):
    """Ann's right parts, and the notices."""
    graded = grader.grade(room.release, path)
    right = {(m.problem, m.part) for m in graded.students[0].marks if m.verdict == "correct"}
    return right, [notice for notice in graded.notices if notice.code != "missing"]


def test_the_saved_file_earns_full_marks(browser, room, handed_in):
    page = opened(browser, sheet_of(room))
    for row in (row for row in room.key() if row.student == "ann"):
        box = page.locator(f'[data-problem="{row.problem}"][data-part="{row.part}"]')
        if row.answer in "ABCD":
            box.get_by_role("radio", name=row.answer, exact=True).check()
        else:
            box.get_by_role("textbox").fill(row.answer)
    path = saved(page, handed_in)
    expect(page.locator("#outcome")).to_contain_text("Every part has an answer.")
    audit(page, "fillable-sheet")
    assert path.name == "ann-answers.txt"
    assert [student.score for student in grader.grade(room.release, path).students] == [30, 0, 0]
    assert marked(room, path)[1] == []
    assert {answer.status for answer in grader.preview(path).answers} == {"read"}


def test_blanks_are_named_and_typed_text_stays_text(browser, room, handed_in):
    markup = "</pre><img src=x> [symbols] R_A = $& 1"
    page = opened(browser, sheet_of(room), TYPED | {"p1-d": markup})
    path = saved(page, handed_in)
    expect(page.locator("#outcome")).to_contain_text("Still blank: problem 1 (M), problem 2 (R_A,")
    assert page.locator("img").count() == 0
    assert f"d = {markup}\n" in path.read_text("utf-8")
    assert marked(room, path)[0] == RIGHT


def test_the_page_beside_its_saved_file_needs_no_notice_but_an_added_line_does(
    browser, room, handed_in
):
    path = saved(opened(browser, sheet_of(room), TYPED), handed_in)
    shutil.copy(sheet_of(room), handed_in)
    assert marked(room, handed_in) == (RIGHT, [])

    text = path.read_text("utf-8").replace("\nd = \n", "\nd =\n0.832 mm\n", 1)
    path.write_text(f"I was unsure of the third.\n{text}", "utf-8")
    right, (notice,) = marked(room, path)
    assert right == RIGHT | {("beam", "d")}
    assert notice.message.endswith(": line 1 ('I was unsure of the third.').")


def test_a_page_saved_with_its_answers_and_copied_text_are_marked(browser, room, handed_in):
    browser.grant_permissions(["clipboard-read", "clipboard-write"])
    page = opened(browser, sheet_of(room), TYPED)
    archive = browser.new_cdp_session(page).send("Page.captureSnapshot")["data"]
    blank = Path(shutil.copy(room.release / "students" / "ann.txt", handed_in))
    for name, text in (("ann.html", page.content()), ("ann.mhtml", archive)):
        (handed_in / name).write_bytes(text.encode())
        assert marked(room, handed_in) == (RIGHT, []), name
        (handed_in / name).unlink()
    blank.unlink()

    page.get_by_role("button", name="Copy as text").click()
    expect(page.locator("#outcome")).to_contain_text("The answers are copied.")
    (handed_in / "pasted.txt").write_text(page.evaluate("navigator.clipboard.readText()"), "utf-8")
    assert marked(room, handed_in) == (RIGHT, [])


def test_the_sheet_holds_no_key(room):
    text = sheet_of(room).read_text("utf-8")
    keys = [row.answer for row in room.key() if row.student == "ann" and len(row.answer) > 4]
    assert {"18 kN", "30 kN"} < set(keys)
    assert [key for key in [*keys, "test-secret"] if key in text] == []


def test_a_draft_is_kept_for_its_own_student_until_cleared(browser, room):
    first, second = opened(browser, sheet_of(room)), opened(browser, sheet_of(room), TYPED)
    expect(first.locator("#p1-R_B")).to_have_value("18 kN")
    second.close()
    first.reload()
    expect(first.locator("#p2-R_B")).to_have_value("3qL/8")
    expect(opened(browser, sheet_of(room, "bob")).locator("#p1-R_B")).to_have_value("")
    first.get_by_role("button", name="Clear answers").click()
    first.reload()
    expect(first.locator("#p1-R_B")).to_have_value("")


def test_a_draft_outlives_a_correction_and_the_changed_problem_says_so(browser, room, tmp_path):
    page = opened(browser, sheet_of(room), TYPED)
    problem = beam_file()
    problem["parameters"]["q"] = {"si": "14 kN/m"}
    room.write_problem("beam", problem)
    room.generate(solutions="none", force=True)
    page.reload()
    expect(page.locator("#p1-R_B")).to_have_value("18 kN")
    expect(page.locator("section.problem").first).to_contain_text("This problem has changed")
    saved(page, tmp_path)
    expect(page.locator("#outcome")).to_contain_text("Problem 1 has changed")
    page.locator("#p1-R_B").fill("21 kN")
    page.reload()
    expect(page.locator("#p1-R_B")).to_have_value("21 kN")


def test_without_storage_the_student_is_told_and_can_load_their_file(browser, room, handed_in):
    browser.add_init_script("Storage.prototype.setItem = () => { throw new Error('full'); }")
    page = opened(browser, sheet_of(room), TYPED)
    expect(page.locator("aside")).to_contain_text("does not keep what you type")
    path = saved(page, handed_in)
    for student, said, text in (("ann", "loaded: 3.", "30 kN ↑"), ("bob", "Nothing was", "")):
        page = opened(browser, sheet_of(room, student))
        page.locator("#file").set_input_files(path)
        expect(page.locator("#outcome")).to_contain_text(said)
        expect(page.locator("#p1-R_A")).to_have_value(text)


def test_without_scripts_there_is_no_box_to_type_into_in_vain(chromium, room):
    with chromium.new_context(java_script_enabled=False) as browser:
        page = opened(browser, sheet_of(room))
        expect(page.locator("#p1-R_B")).to_be_hidden()
        expect(page.locator("#answer-form")).to_contain_text("Student ID: ann")


def test_print_shows_answers_and_no_controls_and_its_pdf_is_marked(browser, room, handed_in):
    page = opened(browser, sheet_of(room))
    page.emulate_media(media="print")
    expect(page.locator("#hand-in")).to_be_hidden()
    page.emulate_media(media="screen")
    longer_than_a_line = "+".join(["qL/160"] * 60)
    for box, text in (TYPED | {"p2-R_B": longer_than_a_line}).items():
        page.locator(f"#{box}").fill(text)
    page.emulate_media(media="print")
    expect(page.locator("#answer-form")).to_contain_text("R_B = 18 kN", use_inner_text=True)
    assert page.locator("input:visible, button:visible").count() == 0
    page.emulate_media(media="null")
    page.pdf(path=handed_in / "printed.pdf", display_header_footer=True)
    assert marked(room, handed_in) == (RIGHT, [])


def test_the_page_as_handed_out_gets_a_notice_for_its_student(room, handed_in):
    shutil.copy(sheet_of(room), handed_in / "homework.html")
    shutil.copy(room.release / "students" / "bob.txt", handed_in)
    graded = grader.grade(room.release, handed_in, room.out)
    (notice,) = (notice for notice in graded.notices if notice.code == "unreadable-file")
    assert notice.student == "ann"
    assert "Save answers" in room.feedback("ann")


def test_the_page_as_handed_out_does_not_displace_an_earlier_attempt(room, tmp_path):
    form = (room.release / "students" / "ann.txt").read_text("utf-8")
    with zipfile.ZipFile(path := tmp_path / "gradebook.zip", "w") as archive:
        start = "Homework 4_ann_attempt_2027-02-0{}-10-00-00_ann."
        archive.writestr(start.format(1) + "txt", re.sub("R_B = ", "R_B = 18 kN", form, count=1))
        archive.write(sheet_of(room), start.format(2) + "html")
    right, notices = marked(room, path)
    assert right == {("beam", "R_B")}
    assert [(notice.code, notice.student) for notice in notices] == [("unreadable-file", "ann")]
