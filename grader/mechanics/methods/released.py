"""A structure with some forces taken away, solved under each load and each of those forces."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property

from grader.errors import InputError
from grader.expressions.tree import ZERO
from grader.mechanics.algebra.presentation import Interval
from grader.mechanics.algebra.ratio import Ratio
from grader.mechanics.equations import (
    EquationSystem,
    Unknown,
    force_unknown,
    slip_unknown,
    slope_unknown,
)
from grader.mechanics.layout import layout_for
from grader.mechanics.loads import LinkTemperature, Load
from grader.mechanics.methods.context import LONG, MethodContext
from grader.mechanics.methods.equalities import Result
from grader.mechanics.methods.linear import Linear, term
from grader.mechanics.methods.symbols import CaseShare, Derived, QuantitySymbol
from grader.mechanics.model import Link, Segment, Structure, Support
from grader.mechanics.quantity_ref import QuantityKind, QuantityRef
from grader.mechanics.releases import with_releases
from grader.mechanics.results import ratio_of
from grader.mechanics.solution import Solution

LONG_SHARE = 2 * LONG

Cause = Load | Support | Link
"""A support or a link is a cause by its settlement or its gap."""


@dataclass(frozen=True, eq=False)
class LoadCase:
    """The released structure under some `causes`, or under a `redundant` of size 1."""

    number: int
    solution: Solution
    causes: tuple[Cause, ...] = ()
    redundant: QuantitySymbol | None = None

    def share(self, ref: QuantityRef) -> Linear:
        solution, point = self.solution, ref.subject
        if ref.component == "slip":
            return term(solution.unknown(slip_unknown(point, ref.segments[0])), self.redundant)
        if ref.kind is QuantityKind.MOVEMENT and ref.component == "slope":
            if point not in solution.structure.hinges:
                return term(solution.unknown(Unknown("point", point, "slope")), self.redundant)
            # The release may have put a hinge here. Either side will do, as the sums agree.
            touching = solution.structure.touching(point)
            ref = replace(ref, kind=QuantityKind.SECTION, segments=touching)
        one_side = replace(ref, segments=ref.segments[:1])
        return term(ratio_of(solution, one_side), self.redundant)


@dataclass(frozen=True, eq=False, kw_only=True)
class Share(Result):
    """`sign` times a quantity, in one case."""

    case: LoadCase
    ref: QuantityRef
    sign: int

    @property
    def size(self) -> Ratio:
        """Its value, if any redundant is 1."""
        return sum(self.value.terms.values(), self.case.solution.field.zero)


def share_of(
    context: MethodContext,
    case: LoadCase,
    whole: Derived,
    ref: QuantityRef,
    sign: int,
    interval: Interval | None = None,
) -> Share:
    """A case without a number holds all the loads, so that its share is the whole."""
    name, number = f"({whole.name})_{case.number}", case.number
    symbol = CaseShare(name, whole.dimension, whole, number) if number else whole
    found = context.result(symbol, case.share(ref) * sign, interval=interval, room=LONG_SHARE)
    return Share(
        symbol, (), found.closed, found.value, found.is_long, case=case, ref=ref, sign=sign
    )


def turn_on(context: MethodContext, moment: QuantitySymbol, segment: Segment) -> int:
    """1 if a bending moment at a point acts counterclockwise on this segment's end, else -1."""
    ref = context.quantity(moment.key)
    own = ref.segments[0]
    return moment.sign * (1 if own.end == ref.subject else -1) * (1 if segment == own else -1)


class ReleasedStructure:
    """`keys` name reactions, link forces, bending moments and shear forces.

    Examples are B.Fy, rod.N, B.moment, B.shear, and B.moment.C for the end of BC at B.
    """

    def __init__(self, context: MethodContext, keys: Sequence[str]) -> None:
        self.context, self.keys = context, tuple(keys)
        whole, refs = context.structure, [context.quantity(key) for key in keys]
        sections = [ref for ref in refs if ref.kind is QuantityKind.SECTION]
        self._bare = with_releases(whole, sections)
        self.cut = context.solution.released.union(
            context.solution.left_out,
            (force_unknown(ref.subject, ref.component) for ref in refs if ref not in sections),
        )
        self.causes = tuple(self._causes())
        self.under_unit = cache(self._under_unit)

    @cached_property
    def degree(self) -> int:
        """Raises InputError for a mechanism."""
        return self.solved(()).degree

    @cached_property
    def loaded(self) -> Solution:
        return self.solved(self.causes)

    @cached_property
    def whole(self) -> LoadCase:
        """All the loads together."""
        return LoadCase(0, self.loaded, self.causes)

    @cached_property
    def load_cases(self) -> tuple[LoadCase, ...]:
        if self.context.by_virtual_work and self.causes:
            return (replace(self.whole, number=1) if self.keys else self.whole,)
        try:
            return tuple(
                LoadCase(number, self.solved((cause,)), (cause,))
                for number, cause in enumerate(self.causes, 1)
            )
        except InputError:  # Axial loads may balance one another where no support could.
            return (LoadCase(1, self.loaded, self.causes),)

    @cached_property
    def cases(self) -> tuple[LoadCase, ...]:
        redundants = enumerate(map(self.context.symbol, self.keys), len(self.load_cases) + 1)
        return self.load_cases + tuple(
            LoadCase(number, self.solved((), self.pushes(redundant)), redundant=redundant)
            for number, redundant in redundants
        )

    def _causes(self) -> Iterator[Cause]:
        structure = self.context.structure
        for load in structure.loads:
            if not isinstance(load, LinkTemperature) or self.holds(load.link, "N"):
                yield load
        for support in structure.supports:
            drops = {support.settlement, support.gap} - {None, ZERO}
            if drops and self.holds(support.at, support.bearing):
                yield support
        for link in structure.links:
            if link.gap not in (None, ZERO) and self.holds(link.name, "N"):
                yield link

    def holds(self, name: str, component: str) -> bool:
        return force_unknown(name, component) not in self.cut

    def under(self, causes: Sequence[Cause]) -> Structure:
        """With its hinges and only these causes. The forces that are `cut` are still in it."""
        bare = self._bare
        return replace(
            bare,
            loads=tuple(cause for cause in causes if not isinstance(cause, Support | Link)),
            supports=tuple(
                support if support in causes else replace(support, settlement=None, gap=None)
                for support in bare.supports
            ),
            links=tuple(link if link in causes else replace(link, gap=None) for link in bare.links),
        )

    def pushes(self, redundant: QuantitySymbol) -> Mapping[Unknown, Ratio]:
        context = self.context
        if redundant.key in context.restraints:
            return context.restraints[redundant.key].pushes
        ref, number = context.quantity(redundant.key), context.field.number
        point, own = ref.subject, ref.segments[0]
        turn = turn_on(context, redundant, own)
        if ref.component == "V":
            return {slip_unknown(point, own): number(-turn)}
        others = [segment.name for segment in context.structure.touching(point) if segment != own]
        joint = others[0] if point in self._bare.hinges else ""
        return {
            Unknown("point", point, "slope", own.name): number(turn),
            Unknown("point", point, "slope", joint): number(-turn),
        }

    def slope_at(self, point: str, segment: Segment) -> Unknown:
        return slope_unknown(self._bare, point, segment)

    def _under_unit(self, movement: Unknown, sign: int = 1) -> Solution:
        return self.solved((), {movement: self.context.field.number(sign)})

    def solved(
        self, causes: Sequence[Cause], pushes: Mapping[Unknown, Ratio] | None = None
    ) -> Solution:
        equations = EquationSystem(
            layout_for(self.context.layout, self.under(causes)), is_share=True
        )
        for movement, size in (pushes or {}).items():
            equations.rows[movement].constant += size
        return Solution(equations, self.cut)
