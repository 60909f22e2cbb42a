"""A displacement by the unit-load method, which serves any determinate structure."""

from dataclasses import dataclass
from itertools import pairwise

from grader.expressions.tree import ONE, Formula, product_of
from grader.mechanics.algebra.calculus import antiderivative, at, derivative
from grader.mechanics.algebra.notation import bracketed, flat_sum
from grader.mechanics.algebra.ratio import Ratio
from grader.mechanics.equations import Unknown
from grader.mechanics.members import Member
from grader.mechanics.methods.context import BeamRegion, MethodContext
from grader.mechanics.methods.linear import term, times, written
from grader.mechanics.methods.released import LoadCase, ReleasedStructure, Share
from grader.mechanics.methods.restraint_laws import Give, give_of
from grader.mechanics.methods.symbols import Integral
from grader.mechanics.solution import Solution


@dataclass(frozen=True, eq=False)
class Bending:
    """A stretch that adds to the displacement."""

    region: BeamRegion
    moment: Formula
    unit_moment: Formula
    curvature: Formula | None
    """That of a temperature difference."""
    integral: Integral
    value: Ratio


@dataclass(frozen=True, eq=False)
class Stretching:
    """A stretch whose change of length adds to the displacement."""

    region: BeamRegion
    force: Formula | None
    """None if no force changes its length."""
    unit_force: Formula
    strain: Formula | None
    """That of a temperature change."""
    term: Formula
    value: Ratio


@dataclass(frozen=True, eq=False)
class UnitLoad:
    movement: Unknown
    sign: int
    solution: Solution
    """Under the unit load."""
    bending: tuple[Bending, ...]
    gives: tuple[tuple[Ratio, Give], ...]
    """Each with the unit load's force there."""
    sides: tuple[Formula, ...]
    stretching: tuple[Stretching, ...] = ()


def unit_load(released: ReleasedStructure, share: Share, movement: Unknown, sign: int) -> UnitLoad:
    context, case, present = released.context, share.case, released.context.present
    unit = released.under_unit(movement, sign)
    bent = stretches_of(context, "M", case.solution, unit)
    bending = tuple(filter(None, (bending_of(context, case, unit, region) for region in bent)))
    is_strained = any(member.changes_length for member in case.solution.members.values())
    pulled = stretches_of(context, "N", case.solution, unit) if is_strained else []
    axial = tuple(filter(None, (_stretching(context, case, unit, region) for region in pulled)))
    held = (u for u in unit.rows if u.kind in ("support", "link") and u not in released.cut)
    pairs = ((unit.ratio(u.key), give_of(context, case, u)) for u in held if unit.unknown(u))
    gives = tuple((force, give) for force, give in pairs if give.value)
    products = (product_of([bracketed(present(n)), bracketed(g.formula)]) for n, g in gives)
    values = [part.value for part in bending] + [part.value for part in axial]
    values += (force * give.value for force, give in gives)
    sides = (
        flat_sum([*(part.integral for part in bending), *(part.term for part in axial), *products]),
        flat_sum(written(present, term(value, case.redundant)) for value in values),
    )
    return UnitLoad(movement, sign, unit, bending, gives, sides, axial)


def stretches_of(context: MethodContext, component: str, *solutions: Solution) -> list[BeamRegion]:
    """Runs of segments over which the integrand keeps its formula."""

    def formulas(member: Member) -> list[Ratio]:
        name = member.segment.name
        forces = (solution.ratio(f"{name}.{component}") for solution in solutions)
        own = solutions[0].members[name]
        if component == "N":
            return [*forces, own.axial_flexibility, own.thermal_strain]
        return [*forces, own.flexibility, own.thermal_curvature]

    runs: list[list[Member]] = []
    for beam in context.structure.beams:
        members = [context.solver.members[segment.name] for segment in beam.segments]
        runs.append(members[:1])
        for before, after in pairwise(members):
            pairs = zip(formulas(before), formulas(after), strict=True)
            if not all(context.field.is_zero(first - second) for first, second in pairs):
                runs.append([])
            runs[-1].append(after)
    return [BeamRegion(tuple(run)) for run in runs]


def bending_of(
    context: MethodContext, case: LoadCase, unit: Solution, region: BeamRegion
) -> Bending | None:
    present, name, interval = context.present, region.first.segment.name, region.interval
    member = case.solution.members[name]
    moment, lever = case.solution.ratio(f"{name}.M"), unit.ratio(f"{name}.M")
    heat = member.thermal_curvature
    if not lever or not (moment or heat) or member.segment.rigid:
        return None
    shown = written(present, term(moment, case.redundant), interval), present(lever, interval)
    curvature = present(heat, interval) if heat else None
    elastic = present(member.flexibility)
    if curvature is None:
        scale, factor = elastic, shown[0]
    else:
        scale, factor = ONE, flat_sum([curvature, *([shown[0] * elastic] if moment else [])])
    low, high = map(present, interval)
    integrand = product_of([bracketed(factor, always=True), bracketed(shown[1], always=True)])
    primitive = antiderivative((moment * member.flexibility + heat) * lever)
    value = at(primitive, interval[1]) - at(primitive, interval[0])
    integral = Integral.of(integrand, low, high, scale)
    return Bending(region, *shown, curvature, integral, value)


def _stretching(
    context: MethodContext, case: LoadCase, unit: Solution, region: BeamRegion
) -> Stretching | None:
    """The unit load's axial force, which is constant, times the stretch's lengthening."""
    present, name, (low, high) = context.present, region.first.segment.name, region.interval
    member, pull = case.solution.members[name], unit.ratio(f"{name}.N")
    force = case.solution.ratio(f"{name}.N") if member.axial_flexibility else context.field.zero
    if context.field.is_zero(pull) or not (force or member.thermal_strain):
        return None
    shown = written(present, term(force, case.redundant), region.interval) if force else None
    strain = present(member.thermal_strain) if member.thermal_strain else None
    elastic = [times(present(member.axial_flexibility), bracketed(shown))] if shown else []
    whole = bracketed(flat_sum([*elastic, *filter(None, [strain])]), always=True)
    product = product_of([bracketed(present(pull), always=True), whole])
    if derivative(force):
        product = Integral.of(product, present(low), present(high))
    else:
        product = product_of([product, bracketed(present(high - low), always=True)])
    value = at(member.lengthening(force), high) * pull
    return Stretching(region, shown, present(pull), strain, product, value)
