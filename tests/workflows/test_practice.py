"""Practice is on a related structure, and its answers do for no graded problem."""

import pytest
import yaml

from grader.bank.derived.variants import plain_variant
from grader.bank.files.library import Library
from grader.bank.files.loader import read_problem
from grader.bank.practice.overlap import share_an_answer
from grader.course.release import ReleaseFolder
from grader.course.release_file import load_release
from grader.workflows.practice.practice_variants import Practice
from grader.workflows.practice.scale_factors import coefficients_of, have_one_in_common
from tests.structures import in_si

LIBRARY = Library()
# The bank's propped-uniform, turned round, with other names, and its load written as a product.
DISGUISED = {
    "title": "A shelf",
    "structure": {
        "points": {"P": 0, "Q": "2*s"},
        "beams": [{"through": ["P", "Q"], "EI": "EI"}],
        "supports": {"P": "roller", "Q": "fixed"},
        "loads": [{"type": "distributed", "from": "P", "to": "Q", "down": "p*b"}],
    },
    "parameters": {
        "p": {"si": "2 to 6 kPa"},
        "b": {"si": "2 m"},
        "s": {"si": "2 to 3 m"},
        "EI": {"si": "30000 kN*m^2"},
    },
    "statement": "A shelf.",
    "parts": {"F": "P.Fy", "M": "M.diagram"},
}


def practice_of(room, problems, students=1, **settings):
    room.set(problems, **settings).enrol(students).generate(solutions="none")
    return Practice(load_release(ReleaseFolder(room.release)))


@pytest.mark.parametrize(
    ("first", "second", "shared"),
    [
        ("propped-uniform", "propped-uniform", True),
        ("cable-cantilever", "tie-rod-cantilever", True),  # Mirrored and renamed.
        ("propped-offset-force", "propped-midspan-force", True),  # With a = L/2.
        ("fix-udl_force-roller", "propped-uniform", True),  # With no force.
        ("spring-propped", "propped-uniform", True),  # With a rigid spring.
        ("continuous-two-equal", "propped-uniform", True),  # Each span is propped.
        ("propped-uniform", "propped-midspan-force", False),
        ("propped-uniform", "propped-triangular", False),
        ("fixed-uniform", "fixed-offset-moment", False),
    ],
)
def test_which_problems_share_an_answer(first, second, shared):
    assert share_an_answer(LIBRARY.problem(first), LIBRARY.problem(second)) == shared


def test_a_disguise_does_not_hide_a_shared_answer():
    own = read_problem(yaml.safe_dump(DISGUISED), "", "shelf", "other")
    assert share_an_answer(own, LIBRARY.problem("propped-uniform"))


def test_answers_that_scale_to_within_the_tolerance_are_found():
    def at(problem, **values):
        return coefficients_of(plain_variant(LIBRARY.problem(problem), values, "si"))

    # The prop takes P a^2 (3L - a) / 2L^3: 0.3125 P at midspan, 0.3148 P at 0.502 L.
    midspan = at("propped-midspan-force", P="20 kN", L="4 m")
    assert have_one_in_common(midspan, at("propped-offset-force", L="5 m", a="2.51 m"), 0.01)
    assert not have_one_in_common(midspan, at("propped-offset-force", L="5 m", a="1.3 m"), 0.01)


@pytest.mark.parametrize("form", ["numeric", "symbolic", "choice"])
def test_an_own_problem_gets_a_related_one_with_other_coefficients(room, form):
    room.write_problem("shelf", DISGUISED)
    practice = practice_of(room, ["shelf", "propped-midspan-force"], form=form)
    variants = [practice.variant("s000", "shelf", number) for number in range(6)]
    assert len({variant.problem for variant in variants}) > 1
    for variant in variants:
        wall, prop = sorted(variant.structure["supports"].values())
        assert wall == "fixed" and prop in ("pin", "roller")
        givens = {name: in_si(text) for name, text in variant.values.items()}
        loads = [size * givens["L"] for name, size in givens.items() if name[0] in "qw"]
        graded = [share * load for load in loads for share in (3 / 8, 5 / 8)]
        graded += [share * givens.get("P", 0) for share in (5 / 16, 11 / 16)]
        for part in variant.parts:
            if part.quantity.endswith(".Fy"):
                assert in_si(part.key.reference) not in [pytest.approx(n, 0.01) for n in graded]


def test_practice_answers_earn_nothing_as_a_hand_in(room):
    problems = [
        "propped-uniform", "fixed-midspan-force", "tie-rod-cantilever", "continuous-two-equal",
        "propped-measured-curve", "shortening-sine-shape",
        {"family": "continuous", "difficulty": 1},
    ]  # fmt: skip
    practice = practice_of(room, problems, students=3)
    rows = []
    for student, variants in practice.release.variants.items():
        graded = {variant.problem for variant in variants.values()}
        for name, own in variants.items():
            shown = practice.variant(student, name, 0)
            assert shown.problem not in graded
            asked = {part.id for part in own.parts if not part.options}
            rows += [(student, name, p.id, p.key.reference) for p in shown.parts if p.id in asked]
    details = room.grade(rows)
    assert len(rows) > 20
    assert {details[row[:3]]["verdict"] for row in rows} == {"incorrect"}


def test_a_sketch_like_a_graded_one_is_not_shown(room):
    # Every cantilever under downward loads droops in much the same way.
    practice = practice_of(room, ["cantilever-tip-moment"])
    variants = [practice.variant("s000", "cantilever-tip-moment", n) for n in range(8)]
    shapes = [v for v in variants if "v.diagram" in LIBRARY.problem(v.problem).text]
    assert shapes
    for variant in shapes:
        for part in (part for part in variant.parts if part.quantity == "v.diagram"):
            [right] = (o.sketch.points for o in part.options if o.letter == part.key.reference)
            for curve in (lambda x: x**2, lambda x: (1 - x) ** 2):
                assert max(abs(abs(y) - curve(x)) for x, y in right) > 0.1
