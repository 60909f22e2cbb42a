"""Every equation of every method holds when the reference results are put into it."""

from fractions import Fraction
from functools import cache

import numpy
import pytest

from grader.errors import InputError
from grader.expressions.evaluation import evaluate
from grader.expressions.printer import to_text
from grader.expressions.strict_parser import parse_formula
from grader.mechanics.algebra.calculus import antiderivative, derivative
from grader.mechanics.equations import Unknown
from grader.mechanics.methods.derivation import Deriver
from grader.mechanics.methods.integration import Integration
from grader.mechanics.methods.superposition import Superposition
from grader.mechanics.methods.symbols import (
    CaseShare,
    Curve,
    Integral,
    PartTarget,
    derived_in,
)
from grader.mechanics.methods.worked_structure import WorkedStructure
from grader.mechanics.quantity_ref import parse_quantity_name
from grader.mechanics.results import places_of, value_of
from grader.mechanics.solver import Solver
from tests.structures import TEXTBOOK, TRAPS, Solved, same_formula

METHODS = ("superposition", "moment-equation", "load-equation")
ENTRIES = {
    name: entry
    for name, entry in (TEXTBOOK | TRAPS).items()
    if "structure" in entry and "refuse" not in entry
}


def beam(points, supports, *loads, EI="EI", **more):
    beams = [{"through": [name for name in points if name != "Z"], "EI": EI}]
    structure = {"points": points, "beams": beams, "supports": supports, "loads": [*loads]}
    return {"structure": structure | more}


def spread(start, end, size="q", way="down"):
    return {"type": "distributed", "from": start, "to": end, way: size}


def force(at, way="down"):
    return {"type": "force", "at": at, way: "P"}


SPANS = {"A": 0, "B": "L", "C": "2*L"}
HEAT = {"type": "gradient", "from": "A", "to": "B", "alpha": "alpha", "depth": "h", "top": "T_1"}
AWKWARD = {
    "stepped-hinged": beam(
        SPANS | {"D": "3*L"}, {"A": "fixed", "C": "roller", "D": "fixed"},
        spread("A", "D"), force("B"), EI=["2*EI", "EI", "3*EI"], hinges=["B"],
    ),
    "springs-and-settlement": beam(
        SPANS,
        {
            "A": {"type": "pin", "k_rotation": "c"},
            "B": {"type": "spring", "k": "k", "settlement": "s"},
            "C": {"type": "fixed", "settlement": "s"},
        },
        spread("A", "B"), {"type": "moment", "at": "B", "cw": "M_0"},
    ),
    "heat-that-varies": beam(
        SPANS, {"A": "fixed", "C": "fixed"}, HEAT | {"bottom": "T_2*x^2/L^2"},
        spread("B", "C", "q*sin(pi*x/L)"),
    ),
    "sloping-cable": beam(
        SPANS | {"Z": [0, "H"]}, {"A": "fixed", "Z": {"type": "pin", "settlement": "s"}},
        force("C"), {"type": "temperature", "link": "stay", "alpha": "alpha", "change": "T"},
        links={"stay": {"type": "rod", "ends": ["B", "Z"], "EA": "EA"}},
    ),
    "upright": beam(
        {"A": [0, 0], "B": [0, "L"]}, {"A": "fixed", "B": "pin"}, spread("A", "B", way="right")
    ),
    "sloping": beam(
        {"A": [0, 0], "B": ["4*L", "3*L"]}, {"A": "fixed", "B": "roller"}, spread("A", "B")
    ),
    "running-left": beam({"A": "L", "B": 0}, {"A": "fixed", "B": "roller"}, spread("A", "B")),
    "pulled-apart": beam(
        SPANS, dict.fromkeys(SPANS, "roller"), force("A", "left"), force("C", "right"),
        spread("A", "B"),
    ),
    "ring": {
        "structure": {
            "points": {"A": 0, "B": "L", "C": ["L", "L"], "D": [0, "L"]},
            "beams": [{"through": list(ends), "EI": "EI"} for ends in ("AB", "BC", "DC", "AD")],
            "supports": {"A": "pin", "B": "roller"},
            "loads": [spread("D", "C")],
        }
    },
}  # fmt: skip


class Truth:
    """The value of each symbol: the reference's if it has one, and else the general solver's."""

    def __init__(self, solver, released, values, expected=None):
        self.solver, self.solution = solver, solver.state(released)
        self.values, self.expected, self.shares = values, expected or {}, {}
        self._known = cache(self._symbol)

    def symbol(self, symbol, x):
        return (
            self.of(self.shares[symbol], x)
            if isinstance(symbol, CaseShare)
            else self._known(symbol, x)
        )

    def of(self, formula, x=None):
        point = self.values | {"x": x}
        return evaluate(formula, point | {s.name: self.symbol(s, x) for s in derived_in(formula)})

    def _symbol(self, symbol, x):
        if isinstance(symbol, Integral):
            low, high = (float(self.of(end)) for end in (symbol.low, symbol.high))
            places, weights = numpy.polynomial.legendre.leggauss(12)
            xs = (Fraction(low + (high - low) * (place + 1) / 2) for place in places)
            heights = [float(self.of(symbol.integrand, station)) for station in xs]
            return Fraction(weights @ heights * (high - low) / 2) * self.of(symbol.scale)
        if isinstance(symbol, Curve):
            x = x if symbol.at is None else self.of(symbol.at)
            if symbol.key in self.expected and not symbol.order:
                return self.of(self.expected[symbol.key], x)
            function = self.solution.ratio(symbol.key)
            for _ in range(symbol.order):
                function = derivative(function)
            return self.of(self.solution.field.formula(function), x)
        return symbol.sign * self.quantity(symbol, x)

    def quantity(self, symbol, x):
        key, solution = symbol.key, self.solution
        subject, _, component = key.partition(".")
        if symbol.released:
            pairs = (name.split(".") for name in symbol.released)
            cut = {Unknown("link" if c == "N" else "support", name, c) for name, c in pairs}
            solution = self.solver.state(solution.released | cut)
        elif key in self.expected:
            return self.of(self.expected[key], x)
        if component.startswith("slip"):
            return 0
        if component == "elongation":
            return self.elongation(solution.structure.link[subject])
        if component.endswith(".constant"):
            function = solution.ratio(key.removesuffix(".constant"))
            member = solution.members[subject]
            heat = member.thermal_curvature * member.rigidity
            free = {"M.constant": heat, "V.constant": derivative(heat)}
            function = (
                function + free[component] if component in free else function * member.rigidity
            )
            return solution.field.value(
                function - antiderivative(derivative(function)), self.values
            )
        asked = parse_quantity_name(solution.structure, key.removesuffix(".x"))
        if key.endswith(".x"):
            return places_of(solution, asked, self.values)[0].start.x(self.values)
        return value_of(solution, asked, self.values | ({} if x is None else {"x": x}))

    def elongation(self, link):
        layout, (first, second) = self.solution.layout, link.ends
        du, dv = (
            self.solution.ratio(f"{second}.{axis}") - self.solution.ratio(f"{first}.{axis}")
            for axis in "uv"
        )
        if link.type == "contact":
            change = -dv + (layout.ratio(link.gap) if link.gap else 0)
        else:
            dx, dy = layout.offset(first, second)
            change = (du * dx + dv * dy) / layout.distance(first, second)
        return layout.field.value(change, self.values)

    def check(self, equalities, results):
        self.shares |= {r.symbol: r.closed for r in results if isinstance(r.symbol, CaseShare)}
        for sides in (*equalities, *((*result.sides, result.closed) for result in results)):
            first, *others = (self.of(side, Fraction(7, 19)) for side in sides)
            # A place that is the root of a cubic is found in floats, and printed to six figures.
            places = [place for place in derived_in(*sides) if _rests_on_a_root(place)]
            for other in others:
                if places and not other:
                    continue
                tolerance = 2e-5 if places else 1e-9
                assert float(first) == pytest.approx(float(other), rel=tolerance, abs=1e-30), [
                    *map(to_text, sides)
                ]

    def check_root(self, vanishing):
        curve, place = vanishing[0], self.of(vanishing[0].at)
        along = Curve(curve.name, curve.dimension, curve.key, curve.stem, curve.order)
        before, after = (self.symbol(along, place * Fraction(n, 10**5)) for n in (99999, 100001))
        assert before * after < 0


def _rests_on_a_root(symbol):
    return bool({"max", "min", "largest", "inflection"} & {*getattr(symbol, "key", "").split(".")})


def check_working(working, answers, truth):
    method, equalities, results = working.method, [], [*working.forces.values()]
    if method and method.equilibrium:
        equalities += [balance.equality for balance in method.equilibrium.balances]
        equalities += method.equilibrium.in_redundants
    if isinstance(method, Superposition):
        results += [share for shares in method.shares.values() for share in shares]
        for step in method.compatibility:
            equalities += filter(None, (step.condition, step.in_shares, step.in_redundants))
            results += filter(None, [step.elongation])
    elif method:
        results += method.constants
        for integral in method.integrals:
            equalities += filter(
                None, (integral.moment, integral.equation, *integral.integrals, *integral.forces)
            )
            segment = integral.region.first.segment
            results += [working.curve(segment, name)[-1] for name in ("V", "M", "slope", "v")]
        equalities += [
            side
            for condition in method.conditions
            for side in (condition.statement, condition.equation)
        ]
    for answer in answers:
        results += answer.all_steps
        if answer.search and answer.search.place:
            results.append(answer.search.place)
            truth.check_root(answer.search.vanishing)
    truth.check(equalities, results)


@cache
def prepared(name):
    solved = Solved((ENTRIES | AWKWARD)[name])
    solver = Solver(solved.structure, solved.solution.field.conditions, solved.values)
    return solver, solved.solution.released, solver.layout.field.points(1, solved.values)[0]


@cache
def truth_of(name):
    expected = (ENTRIES | AWKWARD)[name].get("expect", {})
    return Truth(*prepared(name), {key: parse_formula(str(text)) for key, text in expected.items()})


def worked(name, method, *keys, **options):
    solver, released, point = prepared(name)
    questions = [
        k if isinstance(k, PartTarget) else PartTarget(f"z_{i}", k) for i, k in enumerate(keys)
    ]
    working = WorkedStructure(solver, released, method, questions, **options)
    answers = [Deriver(working).to(question, point) for question in questions]
    check_working(working, answers, truth_of(name))
    return working, answers


@pytest.mark.parametrize("name", [*ENTRIES, *AWKWARD])
def test_every_equation_holds_and_the_methods_agree(name):
    solver, _, point = prepared(name)
    structure = solver.structure
    keys = [*(ENTRIES | AWKWARD)[name].get("expect", ()), f"{structure.beams[0].through[1]}.v"]
    keys = [*dict.fromkeys(keys), "M.largest"]
    found = []
    for method in METHODS[: 3 if len(structure.beams) == 1 else 1]:
        working, answers = worked(name, method, *keys)
        assert isinstance(working.method, Integration) or method == "superposition"
        values = point | {"x": Fraction(3, 7)}
        found.append([float(evaluate(answer.steps[-1].closed, values)) for answer in answers])
    assert all(answer == pytest.approx(found[0], rel=1e-12, abs=1e-30) for answer in found)


@pytest.mark.parametrize("method", METHODS[1:])
@pytest.mark.parametrize("name", ["frame-pinned", "stacked-overhang"])
def test_several_beams_fall_back_on_superposition(name, method):
    assert isinstance(worked(name, method)[0].method, Superposition)


@pytest.mark.parametrize(
    ("name", "asked", "redundants"),
    [
        ("propped-uniform", [], ["B.Fy"]),
        ("propped-uniform", ["A.M", "B.Fy"], ["A.M"]),
        ("propped-uniform", ["A.Fy"], ["B.Fy"]),
        ("fixed-uniform", ["A.M", "B.M"], ["A.M", "B.M"]),
        ("fixed-uniform", ["B.Fy", "A.Fy"], ["B.Fy", "B.M"]),
        ("continuous-two-equal", [], ["B.Fy"]),
        ("continuous-two-equal", ["B.moment"], ["B.moment"]),
        ("tie-rod-cantilever", ["B.v"], ["rod.N"]),
        ("crossing-uniform", [], ["seat.N"]),
        ("frame-pinned", [], ["C.Fx"]),
    ],
)
def test_the_choice_of_redundants(name, asked, redundants):
    working, _ = worked(name, "superposition", *asked)
    assert [redundant.symbol.key for redundant in working.method.redundants] == redundants


@pytest.mark.parametrize("method", METHODS[:2])
@pytest.mark.parametrize(
    ("name", "redundants"),
    [
        ("continuous-three-equal", ["B.moment", "C.moment"]),
        ("continuous-gap", ["A.Fy"]),
        ("propped-midspan-force", ["C.moment"]),
        ("propped-uniform", ["A.Fy"]),
        ("tie-rod-cantilever", ["A.M"]),
        ("frame-pinned", ["B.moment"]),
        ("hanger-two-beams", ["B.M"]),
    ],
)
def test_the_author_may_choose_the_redundants(name, redundants, method):
    working, _ = worked(name, method, "v.largest", redundants=redundants)
    assert [redundant.symbol.key for redundant in working.method.redundants] == redundants


@pytest.mark.parametrize(
    ("name", "redundants", "message"),
    [
        ("fixed-uniform", ["A.M"], "too few .* is 2"),
        ("propped-uniform", ["A.M", "B.Fy"], "too many"),
        ("fixed-uniform", ["A.Fy", "B.Fy"], "leaves a mechanism"),
        ("propped-uniform", ["B.v"], "'B.v' cannot be a redundant"),
        ("propped-uniform", ["B.moment"], "leaves a mechanism"),
        ("fixed-uniform", ["A.M", "A.moment"], "leaves a mechanism"),
        ("continuous-two-equal", ["B.shear"], "Name the side"),
    ],
)
def test_a_bad_choice_of_redundants_is_refused(name, redundants, message):
    with pytest.raises(InputError, match=message):
        worked(name, "superposition", redundants=redundants)


def test_the_released_cantilever_has_the_tabled_deflections():
    working, _ = worked("propped-uniform", "superposition")
    [shares] = working.method.shares.values()
    assert [to_text(share.closed) for share in shares] == ["-q*L^4/(8*E*I)", "R_B*L^3/(3*E*I)"]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("name", "question", "expected"),
    [
        # On 0 < x < L/2, EIv' = P*x^2/4 + C, and the slope is zero at midspan.
        ("simple-midspan-force", PartTarget("C_1", "A-C.slope.constant"), "-P*L^2/16"),
        # Beyond it, EIv' = P*L*x/2 - P*x^2/4 + C.
        ("simple-midspan-force", PartTarget("C_2", "C-B.slope.constant"), "-3*P*L^2/16"),
        ("propped-uniform", PartTarget("d", "B.v", -1, ("B.Fy",)), "q*L^4/(8*E*I)"),
        ("propped-uniform", PartTarget("d", "v.largest", 1, ("A.M",)), "5*q*L^4/(384*E*I)"),
        ("propped-uniform", PartTarget("w", "A-B.v", -1), "q*x^2*(L - x)*(3*L - 2*x)/(48*E*I)"),
        ("propped-uniform", PartTarget("a", "inflection.1"), "L/4"),
        ("propped-uniform", PartTarget("H", "M.min", -1), "q*L^2/8"),
        ("shortening-uniform", PartTarget("s", "shortening"), "17*q^2*L^7/(40320*E^2*I^2)"),
    ],
)
def test_further_quantities(name, question, expected, method):
    _, [answer] = worked(name, method, question)
    assert answer.steps[-1].symbol.name == question.id
    assert same_formula(to_text(answer.steps[-1].closed), expected)


def test_no_symbol_means_two_things():
    solved = Solved(
        beam({"A": 0, "B": "C_1"}, {"A": "fixed", "B": "roller"}, spread("A", "B", "M_A"))
    )
    solver = Solver(solved.structure, solved.solution.field.conditions)
    working = WorkedStructure(
        solver, frozenset(), "moment-equation", [PartTarget("R_A", "B.Fy", -1)]
    )
    names = {constant.symbol.key: constant.symbol.name for constant in working.method.constants}
    names |= {symbol.key: symbol.name for symbol in working.forces}
    assert names["B.Fy"] == "R_A"
    assert len({*names.values(), "C_1", "M_A"}) == len(names) + 2
