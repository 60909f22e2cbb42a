"""Every line in the working of a released structure's displacement is true."""

from fractions import Fraction

import pytest

from grader.expressions.printer import to_text
from grader.mechanics.methods.displacements import Displacements, OnBay
from grader.mechanics.methods.released import share_of
from grader.mechanics.methods.restraint_laws import Give
from grader.mechanics.methods.symbols import CaseShare
from grader.mechanics.methods.unit_load import UnitLoad
from grader.mechanics.methods.worked_structure import WorkedStructure
from tests.mechanics.test_methods import AWKWARD, ENTRIES, Truth, prepared
from tests.mechanics.test_redundants import STRUCTURES, choices, solver_for
from tests.structures import same_formula

X = Fraction(7, 19)


class CaseTruth(Truth):
    """In one case, whose redundant is 3. Each displacement is the general solver's."""

    def __init__(self, context, case, values):
        super().__init__(context.solver, frozenset(), values)
        self.context, self.case = context, case

    def symbol(self, symbol, x):
        if symbol == self.case.redundant:
            return Fraction(3)
        if not isinstance(symbol, CaseShare):
            return super().symbol(symbol, x)
        whole, field = symbol.whole, self.context.field
        size = sum(self.case.share(self.context.quantity(whole.key)).terms.values(), field.zero)
        scale = getattr(whole, "sign", 1) * (3 if self.case.redundant else 1)
        return self.of(field.formula(size), x) * scale


def check(working, truth):
    expected = float(truth.of(working.share.symbol, X))
    for side in (*working.sides, working.share.closed):
        assert float(truth.of(side, X)) == pytest.approx(expected, rel=1e-9), to_text(side)
    for earlier in working.needs:
        check(earlier, truth)


def check_all(working, values, *, everywhere):
    context, released = working.context, working.method.equilibrium.released
    named = [(symbol, symbol.sign) for symbol in getattr(working.method, "shares", ())]
    for segment in context.structure.segments if everywhere else ():
        point = segment.end
        keys = (f"{point}.v", f"{point}.u", f"{point}.slope.{segment.start}")
        named += [(symbol, symbol.sign) for symbol in map(context.symbol, keys)]
        if context.is_level:
            named.append((context.curve(segment, "v"), 1))
    displacements = Displacements(released)
    for case in released.cases:
        truth = CaseTruth(context, case, values)
        for symbol, sign in named:
            share = share_of(context, case, symbol, context.quantity(symbol.key), sign)
            if share.value.terms:
                check(displacements.of(share), truth)


def superposed(name, *redundants):
    solver, released, _ = prepared(name)
    return WorkedStructure(solver, released, "superposition", (), redundants=redundants)


@pytest.mark.parametrize("name", [*ENTRIES, *AWKWARD])
def test_every_movement_in_every_case(name):
    check_all(superposed(name), prepared(name)[2], everywhere=True)


@pytest.mark.parametrize("name", STRUCTURES)
def test_other_choices_of_redundants(name):
    is_beam = len(solver_for(name).structure.beams) == 1
    for working in choices(name, 8 if is_beam else 1):
        check_all(working, {}, everywhere=False)


def workings(name, *redundants):
    working = superposed(name, *redundants)
    displacements = Displacements(working.method.equilibrium.released)
    return [displacements.of(s) for shares in working.method.shares.values() for s in shares]


def cases_in(working):
    own = [term.fit.case.title for term in working.route.terms]
    return [title for earlier in working.needs for title in cases_in(earlier)] + own


@pytest.mark.parametrize(
    ("name", "redundants", "titles"),
    [
        ("propped-uniform", ["B.Fy"], ["Uniform load", "Force at the free end"]),
        ("propped-uniform", ["A.M"], ["Uniform load", "Couple at one end"]),
        ("propped-midspan-force", ["B.Fy"], ["Force at any point", "Force at the free end"]),
        ("continuous-two-equal", ["B.Fy"], ["Uniform load", "Force at midspan"]),
        ("continuous-two-equal", ["B.moment"], ["Uniform load", "Couple at one end"] * 2),
        ("fixed-sine", ["A.M", "B.M"], ["Sine load", *["Couple at one end"] * 2] * 2),
        ("propped-overhang-force", ["A.M"], ["Couple at one end"] * 2),
    ],
)
def test_the_table_case_is_recognised(name, redundants, titles):
    assert [title for found in workings(name, *redundants) for title in cases_in(found)] == titles


def test_the_table_formula_is_shown_with_the_span_put_in():
    load, _ = workings("continuous-two-equal", "B.Fy")
    [term] = load.route.terms
    assert to_text(term.formula) == "5*q*L^4/(384*EI)"
    assert to_text(load.sides[0]) == "-5*q*(2*L)^4/(384*E*I)"


def test_an_overhang_turns_with_its_span_and_then_bends():
    _, tip = workings("continuous-two-equal", "C.Fy")
    [rotation] = tip.needs
    assert (rotation.share.ref.key, cases_in(tip)) == (
        "B.slope",
        ["Couple at one end", "Force at the free end"],
    )
    assert to_text(tip.sides[1]) == "R_C*L^3/(3*E*I) + R_C*L^3/(3*E*I)"


def test_a_spring_that_stays_adds_its_share():
    _, moment = workings("spring-propped", "A.M")
    assert isinstance(moment.route, OnBay)
    assert [type(earlier.route) for earlier in moment.needs] == [Give]


def test_a_temperature_difference_bends_a_cantilever_to_an_arc():
    heat, _ = workings("temperature-propped", "B.Fy")
    assert same_formula(to_text(heat.sides[0]), "alpha*(T_2 - T_1)*L^2/(2*h)")
    assert to_text(heat.route.arc.formula) == "kappa*x^2/2"


def test_a_frame_is_worked_by_unit_load():
    load, _ = workings("frame-pinned", "C.Fx")
    assert isinstance(load.route, UnitLoad)
    # With C on a roller, A takes all of a horizontal force.
    moments = [(to_text(part.moment), to_text(part.unit_moment)) for part in load.route.bending]
    assert moments[:2] == [("P*x", "x"), ("P*L/2", "x")]
