"""Making, trying, publishing and changing assignments in the browser."""

import io
import re
import threading
import zipfile

import pytest

import grader
from grader.database.accounts import ASSISTANT
from grader.documents import load_document
from grader.files import locked
from grader.web.course.passwords import new_account
from grader.web.course.sessions import staff_session
from tests.web.course.editors import Editor, form_on
from tests.web.course.school import RIGHT, STAFF_PASSWORD, School
from tests.web.visitors import Visitor, text_of

DATED = {"due": "2027-03-01T12:00", "time_zone": "UTC"}


@pytest.fixture
def editor(school):
    """Of hw1, which was generated from a file outside the course."""
    return Editor(school)


@pytest.fixture
def draft(school):
    """hw3, with the problem `beam`."""
    editor = Editor(school, "hw3")
    upload(editor, (school.folder.parent / "problems" / "beam.yaml").read_bytes(), "beam.yaml")
    editor.staff.post("/instructor/new-assignment", title="Homework #3", name="hw3")
    editor.add("beam")
    return editor


def upload(editor, content, name):
    return editor.staff.post("/instructor/upload-problem", file=(io.BytesIO(content), name))


def policy_of(editor):
    return load_document(editor.school.folder / editor.name / "instructor" / "policy.yaml").plain()


def generate_from_outside(school, **options):
    """With the file that first made hw2."""
    term = school.folder.parent
    files = term / "assignment.yaml", term / "roster.csv", school.folder / "hw2"
    return grader.generate(*files, **options)


def test_a_draft_is_published_as_generate_would_and_can_be_answered(draft, school, tmp_path):
    page = draft.staff.get("/instructor/course")
    draft.send(page, "course", {"title": "Statics", "time_zone": "America/New_York"})
    draft.save("problems", {"points:beam": "20", "instructions": "One.\n\nTwo."})
    draft.save("settings", {"due": "2037-03-01T12:00", "late.penalty": "1", "web.max_attempts": ""})
    assert "Homework #3" not in text_of(school.student().get("/"))
    assert "Homework #3 hw3 2037-03-01 12:00 EST Draft" in text_of(draft.staff.get("/instructor/"))
    draft.save("files/assignment", {"text": draft.file.read_text() + "secret: fixed"})
    assert "Done." in text_of(draft.publish())
    assert "10 out of 20" in school.submit("ann", "hw3", **RIGHT)
    assert "EST 1 of 3" in text_of(draft.staff.get("/instructor/"))
    policy = policy_of(draft)
    assert (policy["late"], policy["web"]) == ({"penalty": "1%"}, {"max_attempts": "off"})
    grader.generate(draft.file, school.folder.parent / "roster.csv", again := tmp_path / "again")
    sheets = zipfile.ZipFile(io.BytesIO(draft.get("sheets/sheets.zip").data))
    assert {n: sheets.read(n) for n in sheets.namelist()} == {
        path.name: path.read_bytes() for path in (again / "students").iterdir()
    }
    assert "up to date" in text_of(draft.get("publish"))
    assert draft.staff.post("/instructor/assignments/hw3/delete").status_code == 409


def test_the_forms_keep_what_they_do_not_show(draft):
    text = """\
# Ours.
title: T
form: symbolic
tolerance: 2%
due: 2027-03-14  # a Sunday
time_zone: UTC
problems:
  - {id: beam, parts: {R_B: {weight: 2}}}
  # A pool.
  - {pick: 1, from: [propped-uniform, {id: simple-uniform, units: us}]}
"""
    draft.save("files/assignment", {"text": text})
    draft.save("settings"), draft.save("problems")
    assert draft.file.read_text() == text
    changes = {"form:beam": "numeric", "steps:propped-uniform": "on", "action": "down:beam"}
    draft.save("problems", changes)
    assert draft.file.read_text() == text[: text.index("  - {id")] + (
        "  # A pool.\n"
        "  - {pick: 1, from: [propped-uniform, {id: simple-uniform, units: us}], steps: true}\n"
        "  - {id: beam, parts: {R_B: {weight: 2}}, form: numeric}\n"
    )
    draft.add("beam")
    draft.save("problems", {"action": "remove:propped-uniform"})
    assert load_document(draft.file).plain()["problems"][1] == {"id": "beam", "name": "beam-2"}
    draft.send(draft.get("publish"), "delete")
    assert not draft.file.exists() and draft.get("problems").status_code == 404


def test_a_refused_form_says_why_and_keeps_what_was_typed(draft):
    before = draft.file.read_text()
    for page, values, cause in (
        ("problems", {"points:beam": "ten", "title": "Kept"}, "must be a number"),
        ("problems", {"units:beam": "us"}, "has no 'us' ranges"),
        ("settings", {"due": "2027-03-01T12:00"}, "add a 'time_zone'"),
        ("settings", DATED | {"closes": "2027-02-01T12:00"}, "'closes' is before 'due'"),
        ("files/assignment", {"text": "title: T\nproblems: [baem]"}, "Did you mean 'beam'"),
        ("files/assignment", {"text": "title: [T"}, "hw3.yaml, line"),
        ("files/assignment", {"text": "title: T\nproblems: [../roster]"}, "not a problem's id"),
    ):
        refused = draft.save(page, values)
        assert refused.status_code == 400 and cause in text_of(refused)
        assert values.items() <= form_on(refused, page)[1].items()
        assert str(draft.school.folder) not in refused.text
    assert draft.file.read_text() == before


def test_no_typed_name_or_folder_leads_out_of_the_course(draft, school):
    (school.folder / "link").symlink_to(school.folder.parent / "problems")
    for folder in ("../problems", "..\\problems", school.folder.parent, "link", "/no/such", "C:x"):
        text = f"title: T\nfolders: ['{folder}']\nproblems: [propped-uniform]"
        assert "inside the course" in text_of(draft.save("files/assignment", {"text": text}))
    before = set(school.folder.parent.rglob("*.yaml"))
    for name in ("../up", "instructor", "problems", "HW1", "hw3", ".hidden", "nul"):
        reply = draft.staff.post("/instructor/new-assignment", title="T", name=name)
        assert reply.status_code == 400
    for name in ("../up", "beam", "a/b"):
        reply = draft.staff.post("/instructor/bank/propped-uniform/copy", name=name)
        assert reply.status_code == 400
    assert set(school.folder.parent.rglob("*.yaml")) == before


def test_one_change_never_silently_replaces_another(editor, school):
    late = Editor(school, username="second")
    opened = late.get("settings")
    editor.save("settings", DATED)
    refused = late.send(opened, "settings", {"web.max_attempts": "2"})
    assert refused.status_code == 409 and "teacher changed it" in text_of(refused)
    assert "+due: 2027-03-01 12:00" in text_of(refused) and "web" not in policy_of(editor)
    late.send(refused, "settings")
    policy = policy_of(editor)
    assert (policy["due"], policy["web"]) == ("2027-03-01 12:00", {"max_attempts": "2"})
    changes = text_of(editor.staff.get("/instructor/changes"))
    assert "web.max_attempts from not set to 2. second" in changes


def test_a_form_does_not_wait_for_a_long_job(editor, school, monkeypatch):
    monkeypatch.setattr("grader.web.course.assignments.edits._PATIENCE", 0)
    replies, page = [], editor.get("settings")
    with locked(school.course.folder.release("hw1").lock):
        thread = threading.Thread(
            target=lambda: replies.append(editor.send(page, "settings", DATED))
        )
        thread.start(), thread.join()
    assert "Try again" in text_of(replies[0])
    editor.send(replies[0], "settings")
    assert policy_of(editor)["due"] == "2027-03-01 12:00"


def test_the_commands_and_the_pages_never_undo_each_other(school):
    editor = Editor(school, "hw2")
    editor.send(editor.get("problems"), "rebuild")
    assert "up to date" in text_of(editor.get("publish"))
    editor.save("settings", DATED | {"points:beam": "20"})
    assert generate_from_outside(school).notes == ()
    editor.save("problems", {"title": "Beams"})
    editor.add("beam")
    question = editor.publish()
    assert "beam-2 is added" in text_of(question) and "setting" not in text_of(question)
    assert "Done." in text_of(editor.confirm(question))
    policy = policy_of(editor)
    assert (policy["due"], policy["problems"]["beam"]) == ("2027-03-01 12:00", {"points": "20"})
    with pytest.raises(grader.InputError, match="title changes from 'Beams'"):
        generate_from_outside(school)
    editor.file.write_text(editor.file.read_text() + "due: 2027-04-01\ntime_zone: UTC\n")
    assert "due goes from 2027-03-01 12:00 to 2027-04-01" in text_of(editor.publish())
    made = grader.generate(editor.file, school.folder.parent / "roster.csv", school.folder / "hw2")
    assert "due from 2027-03-01 12:00 to 2027-04-01, in place of an edit" in made.notes[0]
    assert "replaces what was published" in generate_from_outside(school, force=True).notes[0]
    assert "beam-2 is added" in text_of(editor.get("publish"))
    editor.send(editor.get("publish"), "rebuild")
    assert "up to date" in text_of(editor.get("publish"))


def test_an_edit_survives_when_its_group_comes_and_goes_in_the_assignment_file(editor):
    editor.send(editor.get("problems"), "rebuild")
    editor.save("settings", {"web.max_attempts": "2", "points:beam": "7"})
    for text, web in (
        ("web: {hints: off}\nproblems: [beam]", {"max_attempts": "2", "hints": "off"}),
        ("problems: [{id: beam, name: other}]", {"max_attempts": "2"}),
    ):
        editor.save("files/assignment", {"text": f"title: T\n{text}"})
        editor.confirm(editor.publish())
        assert policy_of(editor)["web"] == web
    assert policy_of(editor)["problems"] == {"other": {"points": "10"}}


def test_discarding_changes_puts_back_a_problem_that_nothing_else_sets(editor, school):
    editor.send(editor.get("problems"), "rebuild")
    text = (path := school.folder / "problems" / "beam.yaml").read_text()
    path.write_text(text.replace("A beam.", "Another."))
    editor.send(editor.get("publish"), "rebuild")
    assert path.read_text() == text and "up to date" in text_of(editor.get("publish"))
    assert "Another." in (school.folder / "instructor" / "earlier" / "beam-1.yaml").read_text()


def test_every_address_stays_within_the_sub_path_and_the_session(folder):
    editor = Editor(School(folder))
    editor.send(editor.get("problems"), "rebuild")
    trial = editor.finish(editor.send(editor.get("problems"), "try")).request.path
    job = editor.publish().request.path
    school = School(folder, base_url="http://example.edu/beams")
    with school.app.test_request_context():
        home = f"/beams/t/{staff_session(school.course.accounts.find('teacher')).token()}"
    pages = ("problems", "settings", "parts", "files/policy", "publish", "sheets")
    pages = [f"assignments/hw1/{page}" for page in pages]
    pages += ["", "bank?to=hw1", "bank/beam?to=hw1", "problems/beam", "course", "new-assignment"]
    for path in (trial, job, "/a/hw1/instructor/", *(f"/instructor/{page}" for page in pages)):
        page = school.app.test_client().get(f"{home}{path}")
        addresses = re.findall(r'(?:href|src|action)="([^"#][^"]*)"', page.text)
        assert page.status_code == 200 and addresses, path
        assert [a for a in addresses if not a.startswith((f"{home}/", "/beams/static/"))] == []


def test_rebuilding_replaces_no_other_problem_of_the_same_name(editor, school):
    other = grader.copy("propped-uniform", school.folder / "problems", name="beam")
    text, key = other.read_text(), grader.key(school.folder / "hw1")
    school.submit("ann", **RIGHT)
    editor.send(editor.get("problems"), "rebuild")
    editor.confirm(editor.publish())
    assert (other.read_text(), grader.key(school.folder / "hw1")) == (text, key)
    assert school.gradebook(editor.staff)["ann"]["hw1"] == "5"


def test_a_correction_is_applied_only_as_it_was_confirmed(editor, school):
    def correct(quantity):
        page = editor.staff.get("/instructor/problems/beam")
        text = re.sub(r"R_B: .*", f"R_B: {quantity}", form_on(page, "beam")[1]["text"])
        editor.send(page, "beam", {"text": text})

    def score():
        return school.gradebook(editor.staff)["ann"]["hw1"]

    school.submit("ann", **RIGHT)
    editor.send(editor.get("problems"), "rebuild")
    correct("A.Fy")
    assert "changes that are not published" in text_of(editor.staff.get("/instructor/"))
    question = editor.publish()
    assert "another key to R_B for 3 of 3 student(s), 1 of whom" in text_of(question)
    correct("{quantity: B.Fy, positive: down}")
    second = editor.confirm(question)
    assert "changed since you last saw it" in text_of(second) and score() == "5"
    school.submit("bob", **RIGHT)
    assert "Done." in text_of(editor.confirm(second)) and score() == "2.5"
    editor.save("parts", {"earlier_keys:beam.R_B": "on"})
    assert score() == "5"
    editor.save("parts", {"drop:beam.d": "on", "drop:beam.M": "on"})
    assert score() == "10"
    overrides = school.folder / "hw1" / "instructor" / "overrides.yaml"
    assert "# A student's own due date" in overrides.read_text()


def test_moving_a_date_past_a_seen_key_asks_and_a_fresh_variant_is_a_job(school, clock):
    editor = Editor(school, "hw3")
    editor.file.write_text("title: T\nproblems: [simple-midspan-force]\n")
    editor.save("settings", DATED | {"reveal": "answers"})
    editor.publish()
    ann, row = school.student(), grader.key(school.folder / "hw3")[0]
    ann.get("/a/hw3/")
    ann.post(f"/a/hw3/submit/{row.problem}", **{f"answer.{row.part}": row.answer})
    clock("2027-03-02T00:00")
    ann.get("/a/hw3/")
    assert "reopens the work for 1" in text_of(editor.save("settings", {"due": ""}))
    asked = editor.save("settings", {"due": "2027-03-09T12:00"})
    assert "could hand it in: ann" in text_of(asked) and "03-01" in policy_of(editor)["due"]
    agreed = re.search(r'name="agreed" value="(\w+)"', asked.text)[1]
    assert "in force" in text_of(editor.send(asked, "settings", {"agreed": agreed}))
    assert "who have seen their key" in text_of(editor.staff.get("/instructor/"))
    job = editor.send(editor.staff.get("/a/hw3/instructor/student?student=ann"), "fresh-variant")
    assert "fresh problems" not in ann.get("/a/hw3/").text
    assert "ann has a fresh variant" in text_of(editor.finish(job))
    assert "fresh problems" in ann.get("/a/hw3/").text


def test_a_setting_that_would_break_a_decision_is_refused_and_broken_files_can_be_mended(folder):
    for name in ("policy", "overrides"):
        (folder / "hw1" / "instructor" / f"{name}.yaml").write_text("tolerence: 1%")
    editor = Editor(School(folder))
    assert "Did you mean 'tolerance'" in text_of(editor.get("settings"))
    editor.save("files/policy", {"text": "due: 2027-03-01\ntime_zone: UTC"})
    editor.save("files/overrides", {"text": "extensions: {ann: 2027-03-05}"})
    assert "2027-03-05" in text_of(editor.school.student().get("/"))
    assert "extension needs a 'due' date" in text_of(editor.save("settings", {"due": ""}))


def test_a_trial_has_the_solution_beside_it_and_leaves_no_mark(folder, database):
    school = School(folder, database)
    school.set_policy("due: 2020-01-01\ntime_zone: UTC\nweb: {feedback: after-due}")
    editor = Editor(school)
    page = editor.finish(editor.send(editor.get("settings"), "try"))
    assert re.search(r"Solution 1, for staff only.*RB=18(\.0+)?\s*kN", text_of(page))
    answered = editor.send(page, "submit/beam", {f"answer.{p}": text for p, text in RIGHT.items()})
    assert "5 out of 10" in text_of(answered)
    assert school.student().get(page.request.path).request.path == "/instructor/sign-in"
    store = school.course.site("hw1").store
    assert (store.histories(), store.other_releases()) == ({}, [])
    assert list(school.gradebook(editor.staff)) == ["ann", "bob", "cy"]


def test_a_course_without_students_publishes_and_still_finds_faults(tmp_path, folder):
    (empty := tmp_path / "empty").mkdir()
    editor = Editor(School(empty), "homework-1")
    editor.staff.post("/instructor/new-assignment", title="Homework 1")
    editor.add("simple-midspan-force")
    text = editor.file.read_text()
    editor.file.write_text("title: T\nproblems: [{id: simple-midspan-force, parts: {nil: {}}}]")
    assert "'nil' is not a part" in text_of(editor.publish())
    assert "Publishing failed" in text_of(editor.staff.get("/instructor/"))
    editor.file.write_text(text)
    job = editor.save("publish")
    editor.save("problems", {"title": "Changed meanwhile"})
    assert "Done." in text_of(editor.confirm(editor.finish(job)))
    editor.staff.post("/instructor/class/enrol", id="dee")
    editor.school.work()
    assert "Changed meanwhile" in text_of(editor.school.student("dee").get("/"))


def test_the_bank_is_filtered_and_drawn_by_a_job(draft, school):
    def ids(query):
        return re.findall(
            r'<li id="problem-([^"]*)"', draft.staff.get(f"/instructor/bank?{query}").text
        )

    page = draft.staff.get("/instructor/bank?source=own")
    assert "being drawn" in page.text and "<svg" not in page.text
    school.work()
    assert "<svg" in draft.staff.get("/instructor/bank?source=own").text
    sample = text_of(draft.staff.get("/instructor/bank/beam"))
    assert re.search(r"Set in hw3.*A beam\..*RB=18(\.0+)?\s*kN.*worked solution", sample)
    for filters in ({"family": "continuous", "difficulty": 2}, {"method": "load-equation"}):
        wanted = {problem.id for problem in grader.list_problems(**filters)}
        assert set(ids("&".join(f"{k}={v}" for k, v in filters.items()))) == wanted != set()


def test_own_problems_are_checked_and_never_replaced_unasked(draft, school):
    path = school.folder / "problems" / "beam.yaml"
    text = path.read_text()
    for content, name, cause in (
        (text.replace("A beam.", "New.").encode("utf-16"), "beam.yaml", "saving replaces it"),
        (text.encode(), "propped-uniform.yaml", "saving replaces it"),
        (text.replace("B.Fy", "Z.Fy").encode(), "other.yaml", "other.yaml, line"),
        (text.replace("A beam.", "Träger.").encode("cp1252"), "other.yaml", "Windows-1252"),
        (b"PK\x03\x04", "other.docx", "ends in .yaml"),
    ):
        assert cause in text_of(upload(draft, content, name))
    assert list(path.parent.iterdir()) == [path] and path.read_text() == text
    version = form_on(draft.staff.get("/instructor/problems/beam"), "beam")[1]["version"]
    refused = draft.staff.post("/instructor/problems/beam/delete", version=version)
    assert "is set in hw3" in refused.text
    draft.send(draft.staff.post("/instructor/new-problem", name="mine"), "mine")
    draft.send(draft.staff.get("/instructor/problems/mine"), "delete")
    assert list(path.parent.iterdir()) == [path]
    assert "made" in text_of(draft.staff.get("/instructor/changes"))


def test_a_problem_is_uploaded_with_its_picture(draft, school):
    def send(*files):
        sent = [(io.BytesIO(content.encode()), name) for name, content in files]
        return draft.staff.post("/instructor/upload-problem", file=sent)

    folder = school.folder / "problems"
    text = (folder / "beam.yaml").read_text() + "\npicture: {file: site.svg, alt: The site}\n"
    drawing = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9">{}</svg>'.format
    assert "no file 'site.svg'" in text_of(send(("mine.yaml", text)))
    assert "has a <script>" in text_of(
        send(("mine.yaml", text), ("site.svg", drawing("<script/>")))
    )
    assert [path.name for path in folder.iterdir()] == ["beam.yaml"]
    send(("mine.yaml", text), ("site.svg", drawing("")))
    assert grader.show(folder / "mine.yaml").picture
    assert "another picture" in text_of(send(("SITE.svg", drawing("<g/>"))))
    send(("site.svg", drawing("")), ("../plan.svg", drawing("<g/>")))
    assert [(folder / name).read_text() for name in ("site.svg", "plan.svg")] == [
        drawing(""),
        drawing("<g/>"),
    ]


def test_an_assistant_can_look_and_try_but_not_edit(editor, school):
    school.course.accounts.save(new_account("aide", "", ASSISTANT, STAFF_PASSWORD))
    aide = Visitor(school.app)
    aide.post("/instructor/sign-in", username="aide", password=STAFF_PASSWORD)
    at = "/instructor/assignments/hw1"
    for path in ("/instructor/", "/instructor/bank", f"{at}/sheets"):
        assert aide.get(path).status_code == 200
    assert aide.post(f"{at}/try").status_code == 200
    (school.folder / "hw9.yaml").write_text("title: T\nproblems: [propped-uniform]\n")
    assert aide.post("/instructor/assignments/hw9/try").status_code == 403
    pages = ("problems", "settings", "parts", "files/policy", "publish", "add", "rebuild", "delete")
    others = ("course", "new-assignment", "new-problem", "upload-problem", "problems/x")
    others += ("problems/x/delete", "bank/propped-uniform/copy")
    for path in (*(f"{at}/{page}" for page in pages), *(f"/instructor/{page}" for page in others)):
        assert "Only an instructor" in aide.post(path).text, path
