"""Any sequence of corrections and undos, against a model that knows only what each sheet asked.

With L = 4 m, R_B = 3qL/8, R_A = 5qL/8 and the deflection is qL^4/185EI.
"""

import random
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from fractions import Fraction
from functools import cache
from itertools import permutations
from typing import NamedTuple

import pytest

import grader
from grader.course.overrides import Overrides
from grader.course.release import ReleaseFolder
from grader.course.release_file import load_release
from grader.course.student import HandIn
from grader.course.submissions import Submission, as_attempts
from grader.handins.attempt_work import Attempt
from grader.handins.collector import Collector
from grader.handins.expected import Expected
from grader.handins.replaced_variants import screen
from grader.marking.earlier_work import sort_work
from grader.marking.totals import Scorer
from grader.workflows.generate.corrections import Correction
from grader.workflows.support.policy_file import load_policy
from tests.classroom import Classroom
from tests.web.test_corrections import HEAVIER, RIGHT, beam, correct, form, notices, scores
from tests.web.test_earlier_sheets import WORKING, decide, problem, set_work
from tests.web.visitors import PASSWORD, Campus

START = datetime(2020, 1, 1, tzinfo=UTC)
WORDS = ("The deflection is zero", "The moment is zero", "The slope is zero", "The shear is zero")


class Sheet(NamedTuple):
    is_heavy: bool = False
    is_reversed: bool = False
    lacks_d: bool = False
    right: int = 0

    def content(self, words=WORDS):
        options = [{"text": text, "right": n == self.right} for n, text in enumerate(words)]
        sense = {"quantity": "A.Fy", "positive": "down" if self.is_reversed else "up"}
        parts = {"R_A": sense, "cond": {"ask": "What holds at B?", "options": options}}
        content = beam(parts, q="16 kN/m" if self.is_heavy else "12 kN/m")
        if self.lacks_d:
            del content["parts"]["d"]
        return content

    def key(self):
        r_b, r_a, d = (24, 40, 1.109) if self.is_heavy else (18, 30, 0.832)
        key = {"R_B": f"{r_b} kN", "R_A": f"{-r_a if self.is_reversed else r_a} kN"}
        return key | {"cond": self.right} | ({} if self.lacks_d else {"d": f"{d} mm"})

    def changed(self, chance):
        field = chance.choice(self._fields)
        return self._replace(**{field: 1 - getattr(self, field)})


def share(answers, *keys):
    right = [any(answers.get(part) == key.get(part, "") for key in keys) for part in keys[0]]
    return Fraction(sum(right), len(right))


def allowed(answers, sheets, made, is_listed):
    """The shares that the manual allows for work on `sheets[made]`."""
    present = sheets[-1]
    asked = [sheet._replace(right=present.right) for sheet in sheets]
    own = asked[made]
    by_own, by_present = share(answers, own.key()), share(answers, present.key())
    if own == present:
        return {by_own}
    if is_listed:
        keys = [present.key(), *[own.key()] * (own.is_heavy == present.is_heavy)]
        best = max(by_own, share(answers, *keys))
        stage = own._replace(lacks_d=present.lacks_d)
        return {best, max(best, share(answers, stage.key()))} if stage != own else {best}
    stands = {
        field: getattr(present, field) in [getattr(sheet, field) for sheet in asked[: made + 1]]
        for field in Sheet._fields
    }
    if not stands["is_heavy"]:
        return {by_present}
    # Each change that only goes back to what was before costs nothing.
    key = own.key() | ({} if stands["is_reversed"] else {"R_A": present.key()["R_A"]})
    if not stands["lacks_d"]:
        key = {part: key.get(part, text) for part, text in present.key().items()}
    return {max(by_present, share(answers, key))}


@pytest.fixture(scope="module")
def released(tmp_path_factory):
    @cache
    def release_of(sheet):
        room = Classroom(tmp_path_factory.mktemp("sheet"))
        room.write_problem("beam", sheet.content())
        room.set([{"id": "beam", "points": 12}], credit={"sign": 0}).enrol(["ann"])
        room.generate(solutions="none")
        release = load_release(folder := ReleaseFolder(room.release))
        return release, load_policy(folder, release)

    return release_of


def attempts_of(typed, number, time, release, policy, is_on_web):
    revisions = release.revisions_of("ann")
    if is_on_web:
        made = Submission("ann", "beam", typed, tuple(typed), time, "", number)
        return as_attempts(sort_work([made], revisions, policy).history)
    answers = {("beam", part): text for part, text in typed.items()}
    found = screen(answers, revisions, number, time)
    kept = {part: text for part, text in answers.items() if part not in found.set_aside}
    kept |= {at: answers[part] for part, places in found.on_earlier_sheets.items() for at in places}
    return [HandIn("ann", "", kept, time)]


@pytest.mark.parametrize("seed", range(6))
def test_work_is_marked_by_its_own_sheet_with_the_last_key_to_each_question(released, seed):
    chance, sheets, work = random.Random(seed), [Sheet()], []
    release = released(sheets[0])[0]
    options = release.variants["ann"]["beam"].part("cond").options
    letters = {WORDS.index(option.text): option.letter for option in options}
    for number in range(6):
        sheet, time = sheets[-1], START + timedelta(days=number)
        other = sheet.changed(chance).key() | {"R_B": "1 kN", "d": "9 mm"}
        answers = {p: chance.choice([text, text, other[p]]) for p, text in sheet.key().items()}
        work.append((answers, time + timedelta(hours=1), chance.random() < 0.5))
        is_undo = len(sheets) > 1 and chance.random() < 0.3
        sheets.append(sheets[-2] if is_undo else sheet.changed(chance))
        new, policy = released(sheets[-1])
        new = replace(new, revisions=release.revisions, replaced=release.replaced)
        release = Correction(release, new).applied(time + timedelta(days=1))
        every = frozenset(("beam", part) for part in sheets[-1].key())
        for made, (answers, time, is_on_web) in enumerate(work):
            typed = answers | {"cond": letters[answers["cond"]]}
            attempts = attempts_of(typed, made, time, release, policy, is_on_web)
            for listed in (frozenset(), every):
                scorer = Scorer(release, policy, Overrides(earlier_keys=listed))
                score = scorer.student(release.students[0], attempts).score
                assert score / 12 in allowed(answers, sheets, made, bool(listed)), (sheets, made)


class Worked(NamedTuple):
    """A sheet with steps. The wall's moment is qL^2/8, hogging."""

    is_heavy: bool = False
    is_switched: bool = False
    has_r_a: bool = False

    def results(self):
        r_b, m_a, r_a = (24, 32, 40) if self.is_heavy else (18, 24, 30)
        return {"R_B": f"{r_b} kN", "M_A": f"-{m_a} kN m", "R_A": f"{r_a} kN"}

    def set_in(self, room):
        content = problem(q="16 kN/m" if self.is_heavy else "12 kN/m")
        content["parts"] |= {"R_A": "A.Fy"} if self.has_r_a else {}
        room.write_problem("beam", content)
        return set_work(room, "superposition" if self.is_switched else "three-moment")


@pytest.fixture(scope="module")
def with_steps(tmp_path_factory):
    @cache
    def release_of(sheet):
        room = sheet.set_in(Classroom(tmp_path_factory.mktemp("steps")))
        room.enrol(["ann"]).generate(solutions="none")
        release = load_release(folder := ReleaseFolder(room.release))
        return release, load_policy(folder, release)

    return release_of


@pytest.mark.parametrize("edits", list(permutations(Worked._fields)))
def test_the_order_of_a_switch_a_new_part_and_an_undo_is_no_matter(with_steps, edits):
    sheets = [Worked(), Worked(is_heavy=True)]
    for field in edits:
        sheets.append(sheets[-1]._replace(**{field: not getattr(sheets[-1], field)}))
    release = with_steps(sheets[0])[0]
    for day, sheet in enumerate(sheets[1:], 1):
        new, policy = with_steps(sheet)
        new = replace(new, revisions=release.revisions, replaced=release.replaced)
        release = Correction(release, new).applied(START + timedelta(days=day))
    for made, is_on_web in ((0, False), (0, True), (1, False), (1, True)):
        time, typed = START + timedelta(days=made, hours=1), WORKING | sheets[made].results()
        del typed["R_A"]
        attempts = attempts_of(typed, made, time, release, policy, is_on_web)

        def marks(attempts, listed=()):
            scorer = Scorer(release, policy, Overrides(earlier_keys=frozenset(listed)))
            return scorer.student(release.students[0], attempts)

        assert {m.part: m.score == m.out_of for m in marks(attempts).marks} == dict.fromkeys(
            typed, True
        ) | {"R_A": False}
        assert marks(attempts, [("beam", "R_A")]).score == 12
        for text, is_right in (("30 kN", True), ("31.7 kN", False), ("-30 kN", False)):
            more = replace(attempts[-1], answers={**attempts[-1].answers, ("beam", "R_A"): text})
            assert (marks([more]).score == 12) == is_right


def test_an_undo_for_the_class_is_one_for_a_student_who_joined_since(tmp_path):
    room = Worked().set_in(Classroom(tmp_path))
    room.enrol(["bob"]).generate(solutions="none")
    Worked(is_heavy=True).set_in(room).enrol(["bob", "ann"]).generate(force=True)
    hand_in = form(room, beam=WORKING | Worked(is_heavy=True).results())
    Worked(is_heavy=True, is_switched=True).set_in(room).generate(force=True)
    notes = " ".join(Worked(is_switched=True).set_in(room).generate(force=True).notes)
    assert "undone for 2 of 2" in notes and "counts again for bob." in notes
    assert "no longer marked" not in notes
    assert sorted(scores(room, hand_in)) == [0, 12]
    correct(room, problem(q="20 kN/m"))
    assert max(scores(room, hand_in)) < 12


@pytest.fixture
def room(tmp_path, monkeypatch):
    monkeypatch.setenv("BEAMGRADER_PASSWORD", PASSWORD)
    room = Classroom(tmp_path)
    room.write_problem("beam", Sheet().content())
    settings = {"credit": {"sign": 0}, "web": {"max_attempts": 1}, "reveal": "answers"}
    room.set([{"id": "beam", "points": 12}], **settings)
    room.enrol(["ann"]).generate(solutions="none")
    return room


def right_letter(room):
    return next(row.answer for row in room.key() if row.part == "cond")


def test_a_mistaken_option_counts_only_if_its_part_is_listed_and_outlasts_rewording(room):
    hand_in = form(room, beam={"cond": right_letter(room)})
    reworded = (*WORDS[:3], "The shear force is zero")
    correct(room, Sheet().content(reworded))
    assert scores(room, hand_in) == [3]
    correct(room, Sheet(right=1).content(reworded))
    decide(room, "earlier_keys: [beam]")
    assert scores(room, hand_in) == [0] and room.graded.review[0].code == "earlier-key"
    decide(room, "earlier_keys: [beam.cond]")
    assert scores(room, hand_in) == [3]
    [note, _] = correct(room, Sheet(lacks_d=True, right=1).content(reworded))
    assert "no longer asks for d" in note and "can fall" in note


def test_an_earlier_key_is_only_for_work_on_its_sheet(room):
    old = form(room, "old.txt", beam={"R_A": "30 kN"})
    correct(room, Sheet(is_reversed=True).content())
    decide(room, "earlier_keys: [beam.R_A]")
    Campus(room).student().submit(R_A="30 kN")
    assert scores(room) == scores(room, form(room, beam={"R_A": "30 kN"})) == [0]
    assert scores(room, old) == [3]


def test_the_student_and_the_instructor_are_told_what_a_correction_did(room):
    def reasons():
        room.grade([("ann", "beam", "R_A", "30 kN")])
        return {change.reason for change in room.graded.changes or ()}

    reasons()
    correct(room, Sheet(is_reversed=True).content())
    assert reasons() == {"the key was corrected"}
    assert "your answer fits it as it was before" in room.feedback("ann")
    decide(room, "earlier_keys: [beam.R_A]")
    assert reasons() == {"the earlier key is now accepted"}
    decide(room, "")
    assert reasons() == {"the earlier key is no longer accepted"}
    correct(room, Sheet().content())
    assert reasons() == {"a correction was undone"}


def test_a_key_counts_as_seen_while_its_sheet_can_earn_marks(room):
    room.write_problem("beam", beam())
    room.generate(force=True)
    ann = Campus(room).student()
    assert "0.83" in ann.submit(R_B="1 kN", R_A="2 kN", d="3 mm")
    copied = form(room, beam=RIGHT)
    assert "--fresh" not in " ".join(correct(room, HEAVIER))
    assert scores(room, copied) == [0] and not notices(room, "after-key")
    decide(room, "earlier_keys: [beam]")
    assert scores(room, copied) == [12] and notices(room, "after-key")


def test_a_reversed_load_warns_of_a_seen_key_and_new_answers_end_the_notice(room):
    correct(room, content := beam())
    ann = Campus(room).student()
    ann.submit(R_B="1 kN", R_A="2 kN", d="3 mm")
    load = {"type": "distributed", "from": "A", "to": "B", "up": "q"}
    room.write_problem("beam", content | {"structure": content["structure"] | {"loads": [load]}})
    with pytest.raises(grader.InputError, match=r"A correction reopens beam.*--fresh ann"):
        room.generate()
    room.generate(force=True)
    assert scores(room) == [0] and notices(room, "key-seen") and notices(room, "problem-changed")
    ann.submit(R_B="-18 kN", R_A="-30 kN")
    assert scores(room) == [8] and notices(room, "after-key")
    assert not notices(room, "problem-changed")


def test_a_letter_on_the_old_form_counts_if_it_is_right_on_both_sheets(room):
    room.set([{"id": "beam", "points": 12, "choice": ["R_B", "R_A", "d"]}]).generate(force=True)
    old = {row.part: row.answer for row in room.key()}
    hand_in = form(room, beam={"R_B": old["R_B"], "R_A": "B" if old["R_A"] == "A" else "A"})
    correct(room, Sheet(is_heavy=True).content())
    assert {row.part: row.answer for row in room.key()} == old
    assert scores(room, hand_in) == [3]
    assert notices(room, "problem-changed")[0].endswith("Answer beam on the new form.")


def test_the_newer_form_counts_in_whatever_order_the_files_come(room):
    old = form(room, "old.txt", beam=RIGHT)
    correct(room, Sheet(is_reversed=True).content())
    new = form(room, "new.txt", beam={"R_A": "-30 kN"})
    assert scores(room, old, new) == scores(room, new, old) == [9]
    (both := room.folder / "both").mkdir()
    for file in (old, new):
        file.rename(both / file.name)
    assert scores(room, both) == [9] and not notices(room, "conflicting-answers")


def test_a_problem_left_blank_after_a_correction_keeps_its_work(room):
    room.write_problem("other", beam())
    room.set([{"id": "beam", "points": 12}, {"id": "other", "points": 6}], attempts="last")
    room.generate(force=True)

    def marks(*forms):
        release = load_release(folder := ReleaseFolder(room.release))
        collector = Collector(Expected.of(release))
        for day, (number, name, answers) in enumerate(forms):
            attempt = Attempt(START + timedelta(days=day))
            with collector.submission("ann", attempt), collector.form(number):
                for part, text in answers.items():
                    collector.add("ann", (name, part), text, "form")
        collector.end_batch("forms")
        scorer = Scorer(release, load_policy(folder, release), Overrides())
        return scorer.student(release.students[0], collector.collected().hand_ins).score

    assert marks((0, "other", RIGHT), (0, "beam", RIGHT)) == 9
    correct(room, Sheet(is_heavy=True).content())
    work = (0, "other", RIGHT), (1, "beam", {"R_B": "24 kN"})
    assert marks(*work) == 6 + 3
    assert marks(*work, (1, "other", {"R_B": "18 kN"})) == 2 + 3
    correct(room, Sheet().content())
    assert marks(*work) == 6 + 3
