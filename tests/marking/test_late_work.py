"""Late work, with marks worked by hand. Each part is worth 5, and a day costs 10%."""

import random
from dataclasses import replace
from datetime import datetime, timedelta
from fractions import Fraction

import pytest

from grader.answers.number_key import NumberKey
from grader.course.packing import PackedVariants
from grader.course.student import HandIn, Student
from grader.course.submissions import merge_attempts
from grader.course.variant import FollowRule, Part
from grader.marking.feedback import feedback_of
from grader.marking.review import review_list
from grader.workflows.grade.previous_run import record_changes
from tests.marking.test_course import release_of, scorer

POLICY = "due: 2027-06-10 23:59\ntime_zone: UTC\ncredit: {sign: 50%}\n"
TENTH = POLICY + "late: {penalty: 10%}\n"
NONE = "version: 1"
ONE, TWO = release_of({"a": [(10, 70)]}), release_of({"a": [(10, 70), (10, 70)]})
UNITS = {"R": "kN", "M": "kN*m", "V": "kN"}
ATTEMPTS = pytest.mark.parametrize("attempts", ["attempts: last", "attempts: best"])


def linked_release():
    """Two problems of 10 points, in which M = 7 m * R and V = 40 kN - R follow from R."""
    parts = (
        Part("R", "", "", NumberKey("10 kN"), weight=2),
        Part("M", "", "", NumberKey("70 kN*m"), follows=(FollowRule(("R",), "7*R"),)),
        Part("V", "", "", NumberKey("30 kN"), follows=(FollowRule(("R",), "40000 - R"),)),
    )
    variants = {name: replace(old, parts=parts) for name, old in TWO.variants["a"].items()}
    return replace(TWO, variants=PackedVariants.of([("a", variants)]))


LINKED = linked_release()


def day(number, q=(), **p):
    """An attempt that many days late. A number is given its part's unit."""
    answers = {
        (name, part): value if isinstance(value, str) else f"{value} {UNITS[part]}"
        for name, own in (("p", p), ("q", dict(q)))
        for part, value in own.items()
    }
    return HandIn("a", "", answers, datetime(2027, 6, 10, 12) + timedelta(days=number))


def marked(history, policy=TENTH, overrides=NONE, release=ONE):
    return scorer(policy, overrides, release).student(Student("a"), history)


def costs(marks):
    return {late.part: float(late.cost) for late in marks.late_parts}


@ATTEMPTS
@pytest.mark.parametrize(
    ("history", "score", "charged"),
    [
        ([day(1, R=10, M=70)], 9, {"R": 0.5, "M": 0.5}),
        ([day(0, R=10, M=70), day(1, R=10, M=70)], 10, {}),
        ([day(0, R=10, M=70), day(3, R="10000 N", M="70.1 kNm")], 10, {}),
        ([day(0, R=10, M=3), day(1, R=10, M=70)], 9.5, {"M": 0.5}),
        ([day(0, R=10), day(1, M=70)], 9.5, {"M": 0.5}),
        ([day(1, R=10), day(3, R=10, M=70)], 8, {"R": 0.5, "M": 1.5}),
        ([day(1, R=10), day(3, M=70)], 8, {"R": 0.5, "M": 1.5}),
        ([day(0, R=10, M=-70), day(1, R=10, M=70)], 9.75, {"M": 0.25}),
        ([day(0, R=10, M=-70), day(30, R=10, M=70)], 7.5, {"M": 2.5}),
        ([day(0, R=10, M=-70), day(1, R=10, M=3)], 7.5, {}),
        ([day(0, R=10, M=70), day(1, R=10, M=3)], 10, {}),
        ([day(0, R=10, M=70), day(1, R="ten")], 10, {}),
        ([day(0, R=10), day(1, R="ten", M=70)], 9.5, {"M": 0.5}),
        ([day(0, R=10, M=70), day(1)], 10, {}),
        ([day(0, R=10), day(1, R=3), day(2, R=10)], 5, {}),
        # Two guesses at each part earn no more than one hand-in of them does.
        ([day(0, R=10, M=3), day(1, R=3, M=70)], 5, {}),
    ],
)
def test_only_what_late_work_adds_is_charged(attempts, history, score, charged):
    found = marked(history, TENTH + attempts)
    assert (found.score, costs(found)) == (score, charged)
    assert found.score == found.earned * (1 - found.penalty)


@pytest.mark.parametrize(("attempts", "score"), [("last", 5), ("best", 9.5)])
def test_a_late_attempt_can_undo_an_earlier_late_one(attempts, score):
    history = [day(0, R=10), day(1, M=70), day(2, M=3)]
    assert marked(history, f"{TENTH}attempts: {attempts}").score == score


def test_an_answer_withdrawn_on_time_is_late_when_it_comes_back():
    assert marked([day(-1, R=10), day(0, R=3), day(1, R=10)]).score == 4.5


@ATTEMPTS
def test_spoiling_one_problem_late_does_not_use_up_what_another_adds(attempts):
    found = marked([day(0, R=10, M=70), day(1, {"R": 10}, R=3)], TENTH + attempts, release=TWO)
    assert (found.score, found.kept_on_time) == (14.5, ("p",))
    assert found.marks[0].answer == "10 kN"
    told = feedback_of(found, TWO.variants["a"], {})
    assert told.adjustment == (
        "Your answers earned 15. Handing in late cost 0.5, in problem 2. "
        "In problem 1 your on-time answers count, as the late ones earn less."
    )
    assert told.problems["q"].parts["R"].remarks == (
        "Late work added 5 to this part, and the penalty takes 0.5 off your total.",
    )
    assert told.problems["p"].parts["R"].remarks == ()
    assert found.notices[0].message == (
        "Handed in 2027-06-11 12:00 UTC, when the penalty was 10%. Lateness cost 0.5 (q R 0.5). "
        "The on-time answers to p count, as the late ones earn less."
    )


SLIP = {"R": -10, "M": -70, "V": 50}  # Half of R's 5, and 2.5 for each that follows from it.
GUESS = {"R": 17, "M": 119, "V": 23}  # The cap leaves 2.5 of the 5 that follow from it.


@ATTEMPTS
@pytest.mark.parametrize(
    ("history", "score"),
    [
        ([day(0, **SLIP)], 7.5),
        ([day(0, **GUESS)], 2.5),
        # R is right now, but V no longer follows and M has only the credit for its sign.
        ([day(0, **SLIP), day(1, R=10)], 7.5),
        ([day(0, **SLIP), day(1, R=10), day(2, M=70, V=30)], 7.5 + 2),
        ([day(0, **SLIP), day(1, **GUESS)], 7.5),
        # The right R does not add to what followed from the wrong one.
        ([day(0, **GUESS), day(1, R=10)], 2.5 + 2.25),
        # A late R from which the on-time answers follow is what earns their marks.
        ([day(0, M=119, V=23), day(1, R=17)], 2.25),
        # The cap is full, so another answer that follows adds nothing.
        ([day(0, R=17, M=119), day(5, V=23)], 2.5),
    ],
)
def test_follow_through_and_the_cap_see_one_version(attempts, history, score):
    assert marked(history, TENTH + attempts, release=LINKED).score == score


def test_a_part_put_right_on_time_after_the_best_attempt_is_not_called_late():
    history = [day(-1, **SLIP), day(0, **SLIP | {"R": 10}), day(1, R=10, M=70, V=30)]
    found = marked(history, TENTH + "attempts: best", release=LINKED)
    assert (found.score, set(costs(found))) == (9.75, {"M", "V"})


@pytest.mark.parametrize(
    ("history", "override", "score"),
    [
        ([day(0, R=10, M=3), day(1, M=4)], "score: 4", 9),
        ([day(0, R=10), day(1, M=4)], "score: 4", 8.6),
        ([day(0, R=10), day(1, M=4), day(3, M=5)], "score: 4", 8.6),
        ([day(0, R=10, M=3), day(1, M=4)], "score: 4, answer: 4 kN*m", 8.6),
        ([day(0, R=10, M=3), day(1, M=70)], "score: 4, answer: 3 kN*m", 9.9),
        ([day(0, R=10), day(1, M=70)], "score: 4, answer: ''", 9.9),
        ([day(0, R=10, M=70), day(1, R=10)], "score: 0", 5),
        ([day(1, R=10)], "score: 4", 8.5),
    ],
)
def test_an_override_is_charged_like_the_answer_that_it_is_for(history, override, score):
    overrides = f"marks: [{{student: a, problem: p, part: M, {override}}}]"
    assert float(marked(history, TENTH, overrides).score) == score


def test_an_overridden_total_is_not_charged_and_feedback_names_no_cost():
    found = marked([day(1, R=10)], TENTH, "marks: [{student: a, score: 7}]")
    assert found.score == 7
    assert feedback_of(found, ONE.variants["a"], {}).problems["p"].parts["R"].remarks == ()


def test_an_extension_and_the_grace_move_what_is_on_time():
    history = [day(0, R=3), day(2, R=10), day(3, M=70)]
    assert marked(history, TENTH, "extensions: {a: 2027-06-12}").score == 9.5
    assert marked(history, POLICY + "late: {penalty: 10%, grace_minutes: 2880}").score == 8.5


def test_an_unread_on_time_answer_stays_up_for_review():
    history = [day(0, R="ten kN"), day(1, R=10)]
    assert [item.answer for item in review_list([marked(history)])] == ["ten kN"]
    accepted = marked(history, TENTH, "accept: [{problem: p, part: R, answer: ten kN}]")
    assert (accepted.score, review_list([accepted])) == (5, [])


def test_an_unread_late_answer_is_up_for_review_though_the_on_time_one_counts():
    history = [day(0, R=-10), day(1, R="ten kN")]
    found = marked(history)
    assert (found.score, [item.answer for item in review_list([found])]) == (2.5, ["ten kN"])
    assert marked(history, TENTH, "accept: [{problem: p, part: R, answer: ten kN}]").score == 4.75


@pytest.mark.parametrize(
    ("file", "is_late", "score"),
    [({"R": 10}, False, 9), ({"R": 10}, True, 8.75), ({"R": 3, "M": 3}, True, 2.5)],
)
def test_an_undated_file_beside_web_work(file, is_late, score):
    web = [day(0, R=-10), day(2, R=-10, M=70)]
    undated = replace(day(0, **file), submitted=None, late=is_late)
    history = merge_attempts(web, [undated], scorer(TENTH).policy.deadline.in_utc)
    assert marked(history).score == score


def mixed(web, files, policy=TENTH):
    """Each web attempt holds all the answers so far, as the page's boxes do."""
    return marked(merge_attempts(web, files, scorer(TENTH).policy.deadline.in_utc), policy).score


@ATTEMPTS
@pytest.mark.parametrize(
    ("web", "file", "score"),
    [
        ([day(-2, R=3), day(1, R=3, M=70)], day(-1, R=10), 9.5),
        ([day(-2, R=3), day(0, R=3, M=70)], day(-1, R=10), 10),
        ([day(0, M=70)], day(-1, R=10), 10),
        ([day(-1, M=70)], day(0, R=10), 10),
        ([day(-1, R=10, M=3)], day(1, M=70), 9.5),
        ([day(-1, R=10, M=70)], day(1), 10),
        ([day(1, M=70)], replace(day(0, R=10), submitted=None), 9.5),
        ([day(1, R=10, M=70)], replace(day(0, R=10, M=70), submitted=None), 10),
    ],
)
def test_a_file_and_the_web_do_not_displace_each_other(web, file, score, attempts):
    assert mixed(web, [file], TENTH + attempts) == score


def test_a_file_s_newer_answer_counts_but_the_best_is_never_below_the_page_s_mark():
    web, files = [day(-2, R=10), day(0, R=10, M=70)], [day(-1, R=3)]
    assert (mixed(web, files), mixed(web, files, TENTH + "attempts: best")) == (5, 10)


def test_a_hand_in_flagged_late_is_charged_for_what_it_adds():
    first, second = (replace(day(0, R=10, M=m), submitted=None) for m in (3, 70))
    assert marked([first, replace(second, late=True)]).score == 9.5
    assert marked([second, replace(first, late=True)]).score == 10


def changes_between(tmp_path, *runs):
    for history, policy, overrides in runs:
        own = scorer(policy, overrides, TWO)
        students = [own.student(Student("a"), history)]
        found = record_changes(tmp_path, tmp_path, own, students)
    return [(change.part, change.before, change.after, change.reason) for change in found]


def test_a_regrade_says_what_lateness_now_costs(tmp_path):
    history = [day(0, R=10), day(1, M=70)]
    runs = (history, TENTH, NONE), (history, POLICY + "late: {penalty: 20%}", NONE)
    assert changes_between(tmp_path, *runs) == [
        ("", 9.5, 9, "the cost of lateness went from 0.5 to 1, on p M")
    ]


def test_dropping_a_problem_changes_the_total_of_one_who_earned_nothing_for_it(tmp_path):
    runs = [([day(0, R=10)], TENTH, overrides) for overrides in (NONE, "drop: [q]")]
    assert changes_between(tmp_path, *runs) == [
        ("", 5, 5, "the total is now out of 10 instead of 20")
    ]


@ATTEMPTS
def test_never_less_than_at_the_due_time_and_never_more_than_with_no_penalty(attempts):
    chance = random.Random(12)
    values = {"R": (10, -10, 17, "ten"), "M": (70, -70, 119), "V": (30, 50, 23)}
    rates = ("0%", "10%", "35%", "100%")
    scorers = [scorer(f"{POLICY}{attempts}\nlate: {{penalty: {r}}}", NONE, LINKED) for r in rates]
    undated = scorer("credit: {sign: 50%}", NONE, LINKED)

    def answers():
        return {part: chance.choice(own) for part, own in values.items() if chance.random() < 0.7}

    for _ in range(150):
        days = sorted(chance.choices(range(-1, 4), k=chance.randint(1, 6)))
        history = [day(number, answers(), **answers()) for number in days]
        on_time = [attempt for number, attempt in zip(days, history, strict=True) if number <= 0]
        at_due = scorers[0].student(Student("a"), on_time)
        found = [own.student(Student("a"), history) for own in scorers]
        scores = [marks.score for marks in found]
        assert scores == sorted(scores, reverse=True)
        assert scores[-1] == at_due.score
        for marks in found:
            # The marks are those of one hand-in with the answers that they show.
            shown = HandIn("a", "", {(m.problem, m.part): m.answer for m in marks.marks})
            assert undated.student(Student("a"), [shown]).marks == marks.marks
            assert marks.earned - marks.score == sum(late.cost for late in marks.late_parts)
            assert all(Fraction(0) < late.cost <= late.added for late in marks.late_parts)
        if days[-1] > 0 and history[-1].answers:
            again = replace(history[-1], submitted=day(9).submitted)
            assert scorers[1].student(Student("a"), [*history, again]).score == scores[1]
