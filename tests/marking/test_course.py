"""Deadlines, attempts and overrides, with marks worked by hand."""

from datetime import datetime

import pytest

from grader.answers.number_key import NumberKey
from grader.course.assignment import AssignmentItem
from grader.course.overrides import read_overrides
from grader.course.packing import PackedVariants
from grader.course.policy import read_policy
from grader.course.release import FrozenItem, Release
from grader.course.student import HandIn, Student
from grader.course.variant import Part, Variant
from grader.documents import parse_document
from grader.errors import InputError
from grader.marking.review import review_list
from grader.marking.similarity import matches
from grader.marking.statistics import class_statistics
from grader.marking.totals import Scorer
from grader.workflows.grade.previous_run import record_changes

DUE = "due: 2027-03-13 23:59\ntime_zone: America/New_York\nlate: {penalty: 10%, most: 30%}\n"
RIGHT = {"R": "10 kN", "M": "70 kN*m"}


def release_of(keys):
    """By student, the keys of R and M in each of the problems p and q."""
    variants = {
        student: {
            name: Variant(
                name,
                "",
                "numeric",
                "si",
                "",
                (
                    Part("R", "", "", NumberKey(f"{r} kN")),
                    Part("M", "", "", NumberKey(f"{m} kN*m")),
                ),
            )
            for name, (r, m) in zip("pq", pairs, strict=False)
        }
        for student, pairs in keys.items()
    }
    items = tuple(
        FrozenItem(AssignmentItem(name, name), "", True, 0.01)
        for name in next(iter(variants.values()))
    )
    return Release(
        "id", "", "", "", items, {}, tuple(map(Student, keys)), PackedVariants.of(variants.items())
    )


RELEASE = release_of({name: [(10, 70)] for name in "abcdef"})


def scorer(policy="version: 1", overrides="version: 1", release=RELEASE):
    settings = read_policy(parse_document(policy, "policy.yaml"), release.part_ids())
    return Scorer(
        release,
        settings,
        read_overrides(parse_document(overrides, "overrides.yaml"), release, settings),
    )


def attempt(answers=RIGHT, time=None, student="a", **more):
    submitted = datetime.fromisoformat(time) if time else None
    return HandIn(
        student, "", {("p", part): text for part, text in answers.items()}, submitted, **more
    )


def marks(attempts, *files, student="a"):
    return scorer(*files).student(Student(student), attempts)


@pytest.mark.parametrize(
    ("time", "more", "score"),
    [
        ("2027-03-13T23:59:45", "", 10),
        ("2027-03-14T00:00:00", "", 9),
        ("2027-03-14T04:59:59+00:00", "", 10),
        ("2027-03-14T05:00:00+00:00", "", 9),
        # The clocks go forward on the 14th, and the day still ends at 23:59.
        ("2027-03-14T23:59:30", "", 9),
        ("2027-03-15T00:30:00", "", 8),
        ("2027-03-15T01:30:00", "", 8),
        ("2027-04-01T12:00:00", "", 7),
        ("2027-04-01T12:00:00", "closes: 2027-03-20", 0),
        ("2027-03-20T23:00:00", "closes: 2027-03-20", 7),
        (None, "", 10),
    ],
)
def test_late_penalties(time, more, score):
    assert marks([attempt(time=time)], DUE + more).score == score


@pytest.mark.parametrize(
    ("late", "score"),
    [
        ("{penalty: 5%, per: hour}", 9),
        ("{penalty: 50%, per: once}", 5),
        ("{penalty: 1, grace_minutes: 90}", 10),
    ],
)
def test_kinds_of_penalty(late, score):
    policy = f"due: 2027-03-01 12:00\ntime_zone: UTC\nlate: {late}"
    assert marks([attempt(time="2027-03-01T13:30")], policy).score == score


def test_an_extension_moves_the_due_date_and_the_closing_for_one_student():
    files = DUE + "closes: 2027-03-15", "extensions: {a: 2027-03-20}"
    assert marks([attempt(time="2027-03-20T22:00")], *files).score == 10
    assert marks([attempt(time="2027-03-21T22:00")], *files).score == 9
    other = marks([attempt(time="2027-03-20T22:00", student="b")], *files, student="b")
    assert (other.score, other.notices[0].code) == (0, "closed")


def test_an_extension_never_takes_time_away():
    assert marks([attempt(time="2027-03-12T10:00")], DUE, "extensions: {a: 2027-03-01}").score == 10


def test_a_late_mark_without_a_time_costs_one_period_and_says_so():
    found = marks([attempt(late=True)], DUE)
    assert (found.score, found.notices[0].code) == (9, "late-unknown")
    assert marks([attempt(late=True)], DUE, "extensions: {a: 2027-03-20}").score == 10


def test_last_or_best_attempt():
    attempts = [attempt(RIGHT, "2027-03-01T10:00"), attempt({"R": "10 kN"}, "2027-03-02T10:00")]
    assert marks(attempts).score == 5
    assert marks(attempts, "attempts: best").score == 10
    assert marks([*attempts, attempt({}, "2027-03-03T10:00")]).score == 5
    late = [attempts[1], attempt(RIGHT, "2027-03-15T12:00")]
    assert marks(late, DUE + "attempts: best").score == 5 + 4


WRONG = {"R": "ten  kN", "M": "80 kN*m"}


@pytest.mark.parametrize(
    ("overrides", "score", "out_of"),
    [
        ("version: 1", 0, 10),
        ("marks: [{student: a, problem: p, part: M, score: 2.5}]", 2.5, 10),
        ("marks: [{student: b, problem: p, part: M, score: 2.5}]", 0, 10),
        ("marks: [{student: a, score: 7}]", 7, 10),
        ("accept: [{problem: p, part: R, answer: ten kN}]", 5, 10),
        ("accept: [{problem: p, part: R, answer: ten kN, credit: 40%}]", 2, 10),
        ("accept: [{problem: p, part: R, answer: ten kN, read_as: 10 kN}]", 5, 10),
        ("accept: [{problem: p, part: R, answer: ten kN, read_as: 11 kN}]", 0, 10),
        ("accept: [{problem: p, part: R, answer: ten kN}]\ndrop: p.M", 10, 10),
        ("marks: [{student: a, problem: p, part: R, score: 100%}]\ndrop: p.M", 10, 10),
        ("drop: [p]", 0, 0),
    ],
)
def test_overrides(overrides, score, out_of):
    found = marks([attempt(WRONG)], "version: 1", overrides)
    assert (found.score, found.out_of) == (score, out_of)
    assert found.marks[0].answer == "ten  kN"


@pytest.mark.parametrize(
    ("policy", "overrides", "message"),
    [
        ("due: 2027-03-13", "", "add a 'time_zone'"),
        ("due: 03/04/2027\ntime_zone: UTC", "", "write 'due' as"),
        ("due: 2027-02-30\ntime_zone: UTC", "", "no such time"),
        ("time_zone: America/NewYork", "", "Did you mean 'America/New_York'"),
        ("late: {penalty: 10%}", "", "needs a 'due' date"),
        (DUE + "closes: 2027-03-01", "", "before 'due'"),
        ("", "extensions: {a: 2027-03-20}", "needs a 'due' date"),
        ("", "marks: [{student: z, score: 1}]", "'z' is not a student's id"),
        ("", "marks: [{student: a, problem: p, score: 1}]", "needs 'part'"),
        ("", "marks: [{student: a, problem: p, part: R, score: 6}]", "more than the 5 on offer"),
        ("", "marks: [{student: a, score: 150%}]", "between 0% and 100%, but is 150%"),
        ("follow_through_cap: 150%", "", "between 0% and 100%, but is 150%"),
        ("credit: {sign: 1.5}", "", "between 0 and 1, but is 1.5"),
        ("", "marks: [{student: a, score: 1}, {student: a, score: 2}]", "already an override"),
        ("", "drop: [p.Q]", "has no part 'Q'"),
        ("", "version: 99", "newer beamgrader"),
    ],
)
def test_a_faulty_setting_is_refused_with_its_line(policy, overrides, message):
    with pytest.raises(InputError, match=message) as fault:
        marks([attempt()], policy or "version: 1", overrides or "version: 1")
    assert ".yaml, line " in fault.value.place


def whole_class(answers, *files):
    found = scorer(*files)
    return found, [found.student(Student(s), [attempt(a, student=s)]) for s, a in answers.items()]


def test_the_review_list_groups_identical_answers_and_drops_decided_ones():
    answers = {"a": WRONG, "b": {"R": "ten kN"}, "c": {"R": "10,000 kN", "M": ""}, "d": RIGHT}
    items = review_list(whole_class(answers)[1])
    assert [(item.answer, item.code, item.students) for item in items[1:]] == [
        ("10,000 kN", "comma", ("c",))
    ]
    assert (items[0].answer, items[0].students) == ("ten kN", ("a", "b"))
    decided = whole_class(answers, "version: 1", "accept: [{problem: p, part: R, answer: ten kN}]")
    assert len(review_list(decided[1])) == 1


@pytest.mark.parametrize(
    ("answers", "files", "after", "reason"),
    [
        ({}, ("tolerance: 5%",), 10, "tolerance went from 1% to 5%"),
        ({"R": "10 kN"}, (), 10, "the answer is different"),
        (
            {},
            ("credit: {early-rounding: 50%, sign: 10%}",),
            7.5,
            "credit for early-rounding went from 0% to 50%",
        ),
        (
            {},
            ("version: 1", "marks: [{student: a, problem: p, part: R, score: 1}]"),
            6,
            "it is overridden",
        ),
        ({}, ("version: 1", "marks: [{student: a, score: 1}]"), 1, "the total is overridden"),
        ({}, ("version: 1", "marks: [{student: a, score: 5}]"), 5, "the total is overridden"),
        ({"M": ""}, (), 0, "the answer is gone"),
        (
            {},
            ("tolerance: 1.5%", "accept: [{problem: p, part: R, answer: 10.2 kN, read_as: 10 kN}]"),
            10,
            "the answer is read as 10 kN for everyone",
        ),
    ],
)
def test_a_regrade_says_whose_marks_changed_and_why(tmp_path, answers, files, after, reason):
    near = RIGHT | {"R": "10.2 kN"}
    runs = whole_class({"a": near, "b": {}}), whole_class({"a": near | answers, "b": {}}, *files)
    first, found = (
        record_changes(tmp_path, tmp_path, course, students) for course, students in runs
    )
    assert first is None
    assert [(c.student, c.before, c.after, c.reason) for c in found if not c.problem] == [
        ("a", 5, after, reason)
    ]


def test_a_regrade_with_other_points_changes_every_total(tmp_path):
    answers = {"a": RIGHT, "b": {}}
    runs = whole_class(answers), whole_class(answers, "problems: {p: {points: 20}}")
    _, found = (record_changes(tmp_path, tmp_path, course, students) for course, students in runs)
    out_of = "the total is now out of 20 instead of 10"
    assert [(c.student, c.before, c.after, c.reason) for c in found if not c.problem] == [
        ("a", 10, 20, f"the part's points changed; {out_of}"),
        ("b", 0, 0, out_of),
    ]


def test_a_round_guess_is_not_called_rounding():
    found = scorer(release=release_of({"a": [(36.27, 76.8)]}))
    guess, rounded = found.student(Student("a"), [attempt({"R": "40 kN", "M": "80 kN*m"})]).marks
    assert (guess.diagnosis, rounded.diagnosis) == ("", "early-rounding")


def test_statistics():
    sign = RIGHT | {"R": "-10 kN"}
    answers = {
        "a": RIGHT,
        "b": RIGHT,
        "c": RIGHT,
        "d": sign,
        "e": {"R": "-10 kN"},
        "f": {"R": "1 N*m"},
    }
    found = class_statistics(whole_class(answers)[1])
    assert (found.mean, found.median) == pytest.approx((3.5 / 6, 0.75))
    assert found.distribution == (2, 0, 0, 0, 0, 1, 0, 0, 0, 3)
    assert found.diagnoses == (("sign", 2), ("wrong-dimension", 1))
    first, second = found.parts
    assert (first.facility, second.facility, second.blank) == pytest.approx((1 / 2, 2 / 3, 2))
    # The phi coefficient of the table 3, 0, 1, 2.
    assert first.discrimination == pytest.approx(6 / (3 * 3 * 4 * 2) ** 0.5)


def test_another_students_key_on_two_problems_is_far_less_likely_than_on_one():
    keys = {f"s{n}": [(10 + 3 * n, 700 - 11 * n), (900 - 13 * n, 20 + 7 * n)] for n in range(20)}
    found = scorer(release=release_of(keys))

    def hand_in(student, owner, problems):
        pairs = dict(zip("pq", keys[owner], strict=True))
        answers = {(p, "R"): f"{pairs[p][0]} kN" for p in problems}
        return found.student(Student(student), [HandIn(student, "", answers)])

    students = [hand_in("s1", "s9", "pq"), hand_in("s2", "s14", "p"), hand_in("s3", "s3", "pq")]
    both, one = matches(found, students)
    assert (both.student, both.others, one.student, one.others) == ("s1", ("s9",), "s2", ("s14",))
    # Within 25% of the answers lie 9, 7 and 20 of the 20 keys; within 0.5%, a fiftieth as many.
    assert one.chance == pytest.approx(1 - (1 - 9 / 1000) ** 19)
    assert both.chance == pytest.approx(1 - (1 - 7 / 1000 * 20 / 1000) ** 19)


@pytest.mark.parametrize("count", [1, 2])
@pytest.mark.parametrize("policy", ["attempts: last", "attempts: best"])
def test_of_blank_attempts_alone_the_last_counts(policy, count):
    blanks = [attempt({}, "2027-03-13T12:00"), attempt({}, "2027-03-14T12:00")][-count:]
    found = marks(blanks, DUE + policy)
    assert (found.submitted, float(found.penalty)) == (datetime(2027, 3, 14, 12), 0.1)
