"""The tracing of wrong answers, on parts made by hand. The givens are P = 9 kN and L = 7 m."""

import re

import pytest

from grader.answers.choice_key import ChoiceKey
from grader.answers.formula_key import FormulaKey
from grader.answers.number_key import NumberKey
from grader.course.policy import read_policy
from grader.course.variant import FollowRule, Mistake, Part, Variant
from grader.documents import parse_document
from grader.marking.marks import Marker
from grader.marking.other_keys import OtherKeys

GIVENS = {"P": "9 kN", "L": "7 m", "a": "0 m"}
NOTHING_UNEARNED = "follow_through_cap: 0%\n"


def force(value):
    return value if isinstance(value, str) else f"{value} kN"


def part(name, key, *formulas, mistakes=(), kind=NumberKey):
    """The parts are called A to E, and each formula is a rule for follow-through."""
    rules = tuple(FollowRule(tuple(dict.fromkeys(re.findall("[A-E]", f))), f) for f in formulas)
    return Part(name, "", "", kind(force(key)), mistakes=mistakes, follows=rules)


def last_mark(parts, answers, policy=NOTHING_UNEARNED, version=2, **givens):
    """Every part is worth one point."""
    names = tuple(part.id for part in parts)
    variant = Variant("p", "", "", "si", "", tuple(parts), **(givens or {"values": GIVENS}))
    document = parse_document(f"{policy}problems: {{p: {{points: {len(parts)}}}}}", "policy.yaml")
    marker = Marker(read_policy(document, {"p": names}, version), OtherKeys({}))
    return marker.problem("p", variant, dict(zip(names, map(force, answers), strict=True)))[-1]


def cap_on(parts, answers, **options):
    """The reason for capping the last answer, which must follow from the others."""
    mark = last_mark(parts, answers, **options)
    assert mark.diagnosis == "follow-through"
    return mark.capped


@pytest.mark.parametrize(("power", "unit"), [(-1, "kN/m"), (0, "kN"), (1, "kN*m"), (2, "kN*m^2")])
@pytest.mark.parametrize(
    ("factor", "capped"),
    [(1, True), (-1, True), (1 / 2, True), (-1 / 2, True), (1 / 3, False), (2, False)],
)
def test_a_plain_product_of_the_givens_is_no_slip_of_units(power, unit, factor, capped):
    """The answer to A is 1000 times its key."""

    def amount(share):
        return f"{share * 9 * 7**power:.6f} {unit}"

    rule = f"A + 37*P*L^({power})/100"
    parts = [part("A", amount(factor / 1000)), part("B", amount(factor / 1000 + 0.37), rule)]
    assert bool(cap_on(parts, [amount(factor), amount(factor + 0.37)])) == capped


@pytest.mark.parametrize(
    ("key", "answer", "centimetres", "capped"),
    [
        # 12^3/1000 and its inverse convert units, but lie as near the key as any guess.
        (("100 cm", 100), "172.8 cm", 172.8, True),
        (("100 cm", 100), "57.87 cm", 57.87, True),
        (("100 cm", 100), "100 in", 254, False),
        (("100 in", 254), "100 cm", 100, False),
    ],
)
def test_a_unit_factor_within_two_of_the_key_is_a_guess(key, answer, centimetres, capped):
    parts = [part("A", key[0]), part("B", f"{700 - key[1]} cm", "L - A")]
    assert bool(cap_on(parts, [answer, f"{700 - centimetres:g} cm"])) == capped


@pytest.mark.parametrize(
    ("a", "b", "capped"),
    [(13, 23, False), (16, 27, False), (13, 27, True), (16, 23, True), (19, 10, False)],
)
@pytest.mark.parametrize("order", [1, -1])
def test_two_redundants_must_fit_one_mistake_or_be_swapped(a, b, capped, order):
    def mistakes(lumped, turned):
        both = Mistake("load-lumped", force(lumped)), Mistake("ramp-reversed", force(turned))
        return both[::order]

    parts = [
        part("A", 10, mistakes=mistakes(13, 16)),
        part("B", 19, mistakes=mistakes(23, 27)),
        part("C", 48, "A + 2*B"),
    ]
    assert bool(cap_on(parts, [a, b, a + 2 * b])) == capped


@pytest.mark.parametrize(("key", "a"), [(4.5, -4.5), (10.2, 10)])
def test_a_wrong_sign_and_early_rounding_are_slips(key, a):
    parts = [part("A", key), part("B", 10 * key - 9, "10*A - P")]
    assert cap_on(parts, [a, 10 * a - 9]) == ""


@pytest.mark.parametrize("b", [55, 19])
def test_the_key_of_another_part_is_a_guess_unless_the_two_are_swapped(b):
    parts = [part("A", 10), part("B", 19), part("C", 37, "A + 3*P")]
    assert cap_on(parts, [19, b, 46]) == "unexplained"


@pytest.mark.parametrize(
    ("a", "b", "capped"),
    [("-5/1(2) kN", 17, False), ("-40/2(2) kN", -13, True), ("19/2(2) kN", 46, False)],
)
def test_only_the_reading_that_was_carried_on_can_be_a_slip(a, b, capped):
    """From left to right these are -10, -40 and 19, which is swapped with C."""
    parts = [part("A", 10), part("C", 19), part("B", 37, "A + 3*P")]
    assert bool(cap_on(parts, [a, 10, b])) == capped


@pytest.mark.parametrize(
    ("a", "b", "c", "capped"),
    [
        (-48, 19, -29, False),
        # A was not worked from C; B is wrong as well; and 1.728 times the key of C is a guess.
        (43, 19, -29, True),
        (-50, 21, -29, True),
        (31.1, 19, 50.1, True),
    ],
)
def test_a_later_slip_excuses_only_the_one_answer_that_was_worked_from_it(a, b, c, capped):
    parts = [part("A", 10), part("B", 19), part("C", 29, "A + B"), part("D", 37, "A + 3*P")]
    assert bool(cap_on(parts, [a, b, c, round(a + 27, 1)])) == capped


@pytest.mark.parametrize(
    ("version", "b", "e", "follows"),
    [
        # B and C both contradict A, so E may follow from A, from B or from the slip in D.
        (2, 61, 70, True),
        (2, 61, 79, True),
        (2, 61, 29, True),
        (2, 61, 92, False),
        (1, 61, 92, True),
        (2, 52, 92, True),
    ],
)
def test_after_two_contradictions_only_two_rules_from_guesses_count(version, b, e, follows):
    parts = [
        part("A", 10),
        part("B", 19, "A + P"),
        part("C", 28, "A + 2*P"),
        part("D", 4),
        part("E", 37, "A + 3*P", "B + 2*P", "C + P", "D + 11*P/3"),
    ]
    mark = last_mark(parts, [43, b, 83, -4, e], "follow_through_cap: off\n", version)
    assert mark.score == follows


def test_the_first_guess_is_named_as_the_origin():
    parts = [part("A", 10), part("B", 19), part("C", 29, "A + B")]
    assert "(your $A$)" in last_mark(parts, [43, 61, 104]).feedback


@pytest.mark.parametrize(
    ("code", "determinate", "version", "capped"),
    [
        ("load-lumped", True, 2, "determinate"),
        ("fixed-as-pinned", False, 2, ""),
        # The first version did not record it, and so goes by the code.
        ("fixed-as-pinned", False, 1, "determinate"),
        ("load-lumped", False, 1, ""),
    ],
)
def test_a_determinate_structure_is_no_slip(code, determinate, version, capped):
    mistake = Mistake(code, "13 kN", determinate=determinate)
    parts = [part("A", 10, mistakes=(mistake,)), part("B", 37, "A + 3*P")]
    assert cap_on(parts, [13, 40], version=version) == capped


@pytest.mark.parametrize(
    ("determinate", "a", "b", "score"),
    [
        # After the guess 43, the credit for B's own mistake stays, unless that is determinate.
        (False, 43, 70, 0.2),
        (True, 43, 70, 0),
        (True, -10, 17, 0.8),
        (True, 10, 70, 0),
        (False, 10, 70, 0.2),
    ],
)
def test_the_cap_on_an_answer_with_a_mistake_of_its_own(determinate, a, b, score):
    mistake = Mistake("load-lumped", force(b), determinate=determinate)
    parts = [part("A", 10), part("B", 37, "A + 3*P", mistakes=(mistake,))]
    policy = NOTHING_UNEARNED + "credit: {load-lumped: 20%, follow-through: 80%}\n"
    assert float(last_mark(parts, [a, b], policy).score) == score


def test_a_mark_that_just_reaches_the_cap_is_not_capped():
    parts = [part("A", 10), part("B", 37, "A + 3*P")]
    assert cap_on(parts, [43, 70], policy="follow_through_cap: 50%\n") == ""


def test_a_mistake_that_earns_as_much_as_follow_through_is_the_diagnosis():
    parts = [part("A", 10), part("B", 37, "A + 3*P")]
    assert last_mark(parts, [-64, -37], "credit: {sign: 100%}\n").diagnosis == "sign"


@pytest.mark.parametrize(("a", "diagnosis"), [(43, "parts-swapped"), (10, "")])
def test_parts_are_swapped_only_with_one_that_is_not_right(a, diagnosis):
    assert last_mark([part("A", 10), part("B", 37)], [a, 10]).diagnosis == diagnosis


@pytest.mark.parametrize(("letter", "diagnosis"), [("B", ""), ("C", "load-lumped"), ("D", "")])
def test_a_wrong_letter_has_the_diagnosis_of_its_option(letter, diagnosis):
    key = ChoiceKey("A", tuple("ABCD"))
    choice = Part("A", "", "", key, mistakes=(Mistake("load-lumped", "C"),))
    assert last_mark([choice], [letter]).diagnosis == diagnosis


@pytest.mark.parametrize(("answer", "score"), [("P/192", 0), ("P/191", 1)])
def test_a_close_formula_is_wrong_if_it_is_exactly_a_mistake(answer, score):
    mistakes = (Mistake("midspan-for-maximum", "P/192"),)
    parts = [part("A", "P*sqrt(2)/261", mistakes=mistakes, kind=FormulaKey.of)]
    assert last_mark(parts, [answer], "tolerance: 5%\n").score == score


@pytest.mark.parametrize(("a", "b"), [("0 kN", 27), ("43 kN*m", 70)])
def test_nothing_follows_from_zero_or_a_wrong_dimension(a, b):
    parts = [part("A", 10), part("B", 37, "A + 3*P")]
    assert last_mark(parts, [a, b], "follow_through_cap: off\n").score == 0


@pytest.mark.parametrize(("b", "score"), [("1014.9", 1), ("1016", 0)])
def test_a_bare_number_may_be_carried_with_more_figures(b, score):
    """9.00 stands for up to 9.005, which gives 1005, and the tolerance adds 1%."""
    parts = [part("A", "8.5"), part("B", "500", "1000*(A - 8)")]
    assert last_mark(parts, ["9.00", b], "follow_through_cap: off\n").score == score


@pytest.mark.parametrize(("c", "score"), [("3*P*a", 1), ("P*b", 0)])
def test_the_proportions_say_which_of_two_formulas_is_the_larger(c, score):
    parts = [
        part("A", "P*a", kind=FormulaKey.of),
        part("B", "P*b", kind=FormulaKey.of),
        part("C", "P*a", "(abs(A + B) + abs(A - B))/2", kind=FormulaKey.of),
    ]
    proportions = {"P": "9 kN", "a": "2 m", "b": "1 m"}
    policy = "follow_through_cap: off\n"
    assert last_mark(parts, ["3*P*a", "P*b", c], policy, proportions=proportions).score == score
