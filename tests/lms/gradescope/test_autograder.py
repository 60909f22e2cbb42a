"""The autograder is run from its zip, in Gradescope's layout, with the code that it carries."""

import json
import os
import re
import shutil
import subprocess
import sys
import sysconfig
from importlib.metadata import distribution
from pathlib import Path
from zipfile import ZipFile

import pytest

import grader
from grader.answers.reader import read_answer
from grader.course.release import ReleaseFolder
from grader.course.release_file import load_release
from grader.lms.gradescope import autograder
from grader.marking.other_keys import OtherKeys
from tests import notebooks
from tests.classroom import Classroom, write_csv

ROOT = Path(__file__).parents[3]
ONE, TWO, THREE = "0000101", "0000102", "0000103"
ON_TIME, LATE, CLOSED = (f"2026-09-{day}T10:12:05.000000-07:00" for day in (14, 21, 30))
needs_a_shell = pytest.mark.skipif(
    os.name != "posix" or not shutil.which("timeout"), reason="Gradescope runs Linux"
)


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    room = Classroom(tmp_path_factory.mktemp("course"))
    room.set(
        ["propped-uniform"],
        credit={"sign": "50%"},
        due="2026-09-20 23:59",
        closes="2026-09-25",
        time_zone="America/Los_Angeles",
        late={"penalty": "10%"},
    )
    rows = [
        (student, f"Student {student}", f"{student[-3:]}@example.edu", f"user{student[-1]}")
        for student in (ONE, TWO, THREE)
    ]
    write_csv(room.roster, ("id", "name", "email", "username"), rows)
    room.generate(formats=["ipynb"], solutions="none")
    room.policy.with_name("overrides.yaml").write_text(
        f"extensions: {{{TWO}: 2026-09-22}}", "utf-8"
    )
    room.zip = grader.export(room.release, "gradescope", room.folder / "autograder.zip").path
    room.again = grader.export(room.release, "gradescope", room.folder / "again.zip").path
    return room


class Container:
    def __init__(self, course, root):
        self.course, self.root = course, root
        self._unpack(code=False)
        shutil.copy(root / "source" / "run_autograder", root)
        (root / "submission").mkdir()

    def _unpack(self, *, code):
        """The code is most of the zip, and `mark` has no use for it."""
        with ZipFile(self.course.zip) as archive:
            for entry in archive.infolist():
                if entry.filename.startswith("grader/") == code:
                    path = archive.extract(entry, self.root / "source")
                    Path(path).chmod(entry.external_attr >> 16)

    def form(self, owner, **changed):
        text = (self.course.release / "students" / f"{owner}.txt").read_text("utf-8")
        for row in self.course.key():
            if row.student == owner:
                answer = changed.get(row.part, row.answer)
                text = re.sub(rf"(?m)^{row.part} *[=:].*$", f"{row.part} = {answer}", text)
        (self.root / "submission" / "answers.txt").write_text(text, "utf-8")
        return self.root / "submission" / "answers.txt"

    def submit(self, users=({"sid": ONE},), time=ON_TIME, scores=(), **dates):
        earlier = [{"submission_time": ON_TIME, "score": score} for score in scores]
        data = {"created_at": time, "users": users, "previous_submissions": earlier}
        data["assignment"] = dates
        (self.root / "submission_metadata.json").write_text(json.dumps(data), "utf-8")
        return self

    def results(self):
        return json.loads((self.root / "results" / "results.json").read_text("utf-8"))

    def mark(self):
        autograder.main(self.root)
        return self.results()

    def run(self, **settings):
        settings |= {"AUTOGRADER_ROOT": str(self.root), "PATH": os.environ["PATH"]}
        subprocess.run([self.root / "run_autograder"], cwd=self.root, env=settings, check=True)
        return self.results()

    def set_up(self):
        """In place of setup.sh, with no network: only the libraries that it would install."""
        self._unpack(code=True)
        venv = self.root / "venv"
        subprocess.run([sys.executable, "-m", "venv", "--without-pip", venv], check=True)
        library = Path(sysconfig.get_path("purelib", vars={"base": str(venv)}))
        wanted = re.findall(
            r"(?m)^[\w.-]+", (self.root / "source" / "requirements.txt").read_text()
        )
        for package in map(
            distribution, [*wanted, "markupsafe", "cryptography", "cffi", "charset-normalizer"]
        ):
            for top in {file.parts[0] for file in package.files} - {"..", "__pycache__"}:
                (library / top).symlink_to(package.locate_file(top))
        return self


@pytest.fixture
def box(course, tmp_path):
    return Container(course, tmp_path / "autograder")


def answer(course, student, part):
    return next(row.answer for row in course.key() if (row.student, row.part) == (student, part))


@needs_a_shell
def test_the_zip_marks_with_its_own_code(box, course):
    box.form(ONE, R_B="-" + answer(course, ONE, "R_B"), M_pos="<b>sqrt(2)*pi")
    results = box.submit().set_up().run()
    # Six parts share 10 points. One has half, for its sign, and one has none.
    assert results["score"] == 7.5
    assert [test["score"] for test in results["tests"]] == [
        0.8333,
        1.6667,
        1.6667,
        0,
        1.6667,
        1.6667,
    ]
    assert "Check the sign" in results["tests"][0]["output"]
    assert results["output_format"] == results["test_output_format"] == "text"
    assert answer(course, ONE, "M_pos")[:4] not in results["tests"][3]["output"]


@needs_a_shell
def test_the_zip_marks_a_notebook(box, course):
    notebook = notebooks.typed(course, ONE, course.key())
    notebooks.put(notebook, "propped-uniform", "delta_max", "answer = work()")
    notebooks.save(notebook, box.root / "submission" / "Homework 4.ipynb")
    results = box.submit().set_up().run()
    assert results["score"] == 8.3333
    assert "delta_max has code but no saved result" in results["output"]


@needs_a_shell
@pytest.mark.parametrize("fault", ["setup", "metadata", "crash", "hang"])
def test_a_failure_still_leaves_results(box, fault):
    box.form(ONE)
    box.submit()
    if fault != "setup":
        box.set_up()
        code = {"crash": "raise MemoryError", "hang": "import time; time.sleep(60)"}.get(fault, "")
        (box.root / "source" / "grader" / "__init__.py").write_text(code)
    if fault == "metadata":
        (box.root / "submission_metadata.json").write_text("{")
    results = box.run(AUTOGRADER_SECONDS="0.3" if fault == "hang" else "60")
    assert results["score"] == 0
    assert "autograder failed" in results["output"]


def test_the_zip_is_repeatable_and_holds_no_secret(course):
    assert course.zip.read_bytes() == course.again.read_bytes()
    with ZipFile(course.zip) as archive:
        assert not any(b"test-secret" in archive.read(name) for name in archive.namelist())
        assert archive.read("setup.sh").startswith(b"#!")
        requirements = archive.read("requirements.txt").decode().split()
    project = (ROOT / "pyproject.toml").read_text("utf-8")
    assert [requirement for requirement in requirements if f'"{requirement}"' not in project] == []


@pytest.mark.parametrize(
    ("users", "owner", "time", "scores", "score", "said"),
    [
        ([{"sid": THREE}], THREE, ON_TIME, [], 10, THREE),
        ([{"sid": 101}], ONE, ON_TIME, [], 10, ONE),
        ([{"sid": None, "email": "101@Example.edu"}], ONE, ON_TIME, [], 10, ONE),
        ([{"sid": "User3"}], THREE, ON_TIME, [], 10, THREE),
        ([{"sid": "user3", "email": "private@example.com"}], THREE, ON_TIME, [], 10, THREE),
        ([{"sid": "user3"}], ONE, ON_TIME, [], 0, "another student"),
        ([{"sid": "user3", "email": "101@example.edu"}], ONE, ON_TIME, [], 10, ONE),
        ([{"sid": "user3", "email": "101@example.edu"}], THREE, ON_TIME, [], 0, "another student"),
        ([{"name": f"Student {ONE}"}], ONE, ON_TIME, [], 0, "match nobody"),
        ([], THREE, ON_TIME, [], 10, THREE),
        ([], None, ON_TIME, [], 0, "exactly one student"),
        ([{"sid": ONE}, {"sid": TWO}], TWO, ON_TIME, [], 10, TWO),
        ([{"sid": ONE}], TWO, ON_TIME, [], 0, "another student"),
        ([{"sid": "999"}], ONE, ON_TIME, [], 0, "match nobody"),
        ([{"sid": ONE, "email": "102@example.edu"}], ONE, ON_TIME, [], 0, "more than one"),
        ([{"sid": ONE}], None, ON_TIME, [], 0, "No hand-in"),
        ([{"sid": ONE}], None, ON_TIME, [6, 4], 4, "earlier submission"),
        ([{"sid": ONE}], ONE, LATE, [], 9, "late cost 1, in problem 1"),
        ([{"sid": ONE}], ONE, LATE, [10], 10, ONE),
        ([{"sid": ONE}], ONE, LATE, [9, 6], 9.6, "late cost 0.4."),
        ([{"sid": TWO}], TWO, LATE, [], 10, TWO),
        ([{"sid": ONE}], ONE, CLOSED, [], 0, "after closing"),
        ([{"sid": ONE}], ONE, CLOSED, ["5.0"], 5, "earlier submission"),
    ],
)
def test_who_and_when(box, users, owner, time, scores, score, said):
    if owner:
        box.form(owner)
    results = box.submit(users, time, scores).mark()
    assert results["score"] == score
    assert said in results["output"]


@pytest.mark.parametrize("has_answers", [True, False])
def test_resubmissions_are_charged_for_what_they_add(box, has_answers):
    # Six parts share 10 points. One is added on the first day, and one on the third.
    earlier, outputs = [], []
    for time, blank, score in [
        (ON_TIME, ["M_A", "M_pos"], 40 / 6),
        (LATE, ["M_pos"], 49 / 6),
        (LATE.replace("-21", "-23"), [], 56 / 6),
        (LATE.replace("-21", "-24"), [], 56 / 6),
    ]:
        box.form(ONE, **dict.fromkeys(blank, ""))
        data = {"created_at": time, "users": [{"sid": ONE}], "previous_submissions": earlier}
        (box.root / "submission_metadata.json").write_text(json.dumps(data), "utf-8")
        results = box.mark()
        assert results["score"] == pytest.approx(score, abs=2e-4)
        stored = results if has_answers else {}
        earlier.append({"submission_time": time, "score": results["score"], "results": stored})
        outputs = [test["name"] for test in results["tests"] if "Late work" in test["output"]]
    assert [name.split()[1] for name in outputs] == (["M_A", "M_pos"] if has_answers else [])


def test_a_corrupt_file_is_named_and_a_form_without_its_id_is_the_senders(box):
    form = box.form(ONE)
    form.write_text(re.sub(r"(?m)^Student.*$", "", form.read_text("utf-8")), "utf-8")
    (box.root / "submission" / "scan.xlsx").write_bytes(b"PK\x03\x04" + bytes(range(256)))
    results = box.submit().mark()
    assert results["score"] == 10
    assert "\nscan.xlsx: " in results["output"]


def test_follow_through_is_credited_as_in_grade(box, course):
    # By vertical equilibrium, what R_B gains R_A loses.
    prop, wall = (float(answer(course, ONE, part).removesuffix(" kN")) for part in ("R_B", "R_A"))
    form = box.form(ONE, R_B=f"{prop * 1.17:.4f} kN", R_A=f"{wall - prop * 0.17:.4f} kN")
    results = box.submit().mark()
    assert results["score"] == round(float(grader.grade(course.release, form).students[0].score), 4)
    assert results["score"] == 8.3333
    assert "Followed through" in results["tests"][1]["output"]


def test_the_keys_of_the_rest_of_the_class_are_known_but_not_the_secret(box, course):
    release = load_release(ReleaseFolder(box.root / "source" / "release"))
    assert release.secret == ""
    variant = release.variants[ONE]["propped-uniform"]
    copied = {p.id: read_answer(p.key, answer(course, THREE, p.id)) for p in variant.parts}
    assert [*OtherKeys(release.variants.references).owners("propped-uniform", variant, copied)] == [
        THREE
    ]


def test_the_best_attempt_and_revealed_answers(box, course):
    policy = box.root / "source" / "release" / "instructor" / "policy.yaml"
    policy.write_text("{attempts: best, reveal: answers}", "utf-8")
    policy.with_name("overrides.yaml").unlink()
    assert "The answer is" not in json.dumps(box.submit().mark())
    box.form(ONE, delta_max="1 km")
    results = box.submit(scores=[9.5, 2]).mark()
    assert results["score"] == 9.5
    shown = re.search(r"delta_max: The answer is (\S+) mm", results["tests"][-1]["output"])[1]
    assert float(shown) == pytest.approx(float(answer(course, ONE, "delta_max")[:-3]), rel=1e-3)


def at(day):
    return f"2026-09-{day}T23:59:00.000000Z"


DUE = "due: 2026-09-20 23:59\ntime_zone: UTC\n"


@pytest.mark.parametrize(
    ("policy", "extension", "dates", "visibility"),
    [
        ("", None, {}, "after_published"),
        ("", None, {"due_date": at(20)}, "after_due_date"),
        ("", None, {"due_date": at(10)}, "after_published"),
        (DUE, None, {"due_date": at(20)}, "after_due_date"),
        (DUE, None, {"due_date": at(19)}, "after_published"),
        (DUE, None, {"due_date": at(20), "late_due_date": at(22)}, "after_published"),
        (DUE + "late: {grace_minutes: 5}", None, {"due_date": at(20)}, "after_published"),
        (DUE + "closes: 2026-09-25", None, {"due_date": at(20)}, "after_published"),
        (DUE + "closes: 2026-09-25", None, {"due_date": at(25)}, "after_due_date"),
        (DUE, "2026-09-22", {"due_date": at(22)}, "after_due_date"),
        (DUE, "2026-09-22", {"due_date": at(20)}, "after_published"),
        (DUE, "2099-01-01", {"due_date": at(20)}, None),
    ],
)
def test_no_key_is_visible_while_the_student_can_hand_in(box, policy, extension, dates, visibility):
    folder = box.root / "source" / "release" / "instructor"
    (folder / "policy.yaml").write_text(f"reveal: answers\n{policy}", "utf-8")
    extensions = f"{ONE}: {extension}" if extension else ""
    (folder / "overrides.yaml").write_text(f"extensions: {{{extensions}}}", "utf-8")
    box.form(ONE, delta_max="1 km")
    results = box.submit(**dates).mark()
    with_key = [test["visibility"] for test in results["tests"] if "answer is" in test["output"]]
    assert with_key == ([visibility] if visibility else [])
    assert "answer is" not in results["output"]
    assert [test["visibility"] for test in results["tests"][:6]] == ["visible"] * 6


def test_a_letter_cannot_be_found_by_handing_in_each(room):
    room.set([{"id": "propped-uniform", "choice": ["R_B"]}], attempts="best").enrol([ONE])
    room.generate(solutions="none")
    room.zip = grader.export(room.release, "gradescope", room.folder / "a.zip").path
    box, seen, scores = Container(room, room.folder / "autograder"), [], []
    for letter in "ABCD":
        box.form(ONE, R_B=letter)
        results = box.submit(scores=scores).mark()
        scores.append(results["score"])
        visible = [test for test in results["tests"] if test["visibility"] == "visible"]
        seen.append((results["output"], visible))
    assert max(scores) == 10
    assert len(seen[0][1]) == 5
    assert seen == [seen[0]] * 4


def test_a_fresh_variant_takes_neither_the_old_form_nor_its_score(room):
    room.set(["propped-uniform"], attempts="best").enrol([ONE]).generate(solutions="none")
    old = (room.release / "students" / f"{ONE}.txt").read_text("utf-8")
    room.generate(fresh=ONE)
    room.zip = grader.export(room.release, "gradescope", room.folder / "a.zip").path
    box = Container(room, room.folder / "autograder")
    form = box.form(ONE, delta_max="1 km")
    assert box.submit(scores=[10]).mark()["score"] == 8.3333
    form.write_text(old.replace("\nR_B = ", "\nR_B = 1 kN"), "utf-8")
    assert "has been replaced" in box.mark()["output"]
