"""Superposition: the redundants are what makes the released structure fit its supports again."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from grader.expressions import dimensions as dim
from grader.expressions.dimensions import Dimension
from grader.expressions.tree import Formula
from grader.mechanics.algebra.notation import flat_sum
from grader.mechanics.algebra.presentation import Interval
from grader.mechanics.algebra.ratio import Ratio
from grader.mechanics.methods.context import MethodContext, Restraint
from grader.mechanics.methods.equalities import Equality, Result, Steps
from grader.mechanics.methods.equilibrium import Equilibrium
from grader.mechanics.methods.linear import Linear, coefficients, solved, term, total, written
from grader.mechanics.methods.released import LONG_SHARE, LoadCase, Share, share_of
from grader.mechanics.methods.symbols import Derived, QuantitySymbol
from grader.mechanics.model import Segment
from grader.mechanics.quantity_ref import QuantityKind, QuantityRef


@dataclass(frozen=True)
class Compatibility:
    redundant: QuantitySymbol
    movements: tuple[QuantitySymbol, ...]
    elongation: Result | None
    """Of the link that was cut."""
    condition: Equality
    in_shares: Equality
    in_redundants: Equality | None
    """None if a share is too long to print."""
    misfit: Linear
    """The expression that must be zero."""
    dimension: Dimension
    coefficients: tuple[tuple[Formula, Formula], ...]


@dataclass(frozen=True, eq=False, kw_only=True)
class AtCut(Result):
    """An internal force, from the free body to one side of a point, or else of x."""

    segment: Segment
    point: str


def shares_of(
    context: MethodContext,
    cases: Sequence[LoadCase],
    whole: Derived,
    ref: QuantityRef,
    sign: int,
    interval: Interval | None = None,
) -> tuple[Share, ...]:
    """One for each case that contributes."""
    shares = (share_of(context, case, whole, ref, sign, interval) for case in cases)
    return tuple(share for share in shares if share.value.terms)


class Superposed:
    """Once a subclass has found the forces, the rest follows from the released structure."""

    redundants: Steps
    forces: Steps
    _values: dict[Derived, Linear]

    def __init__(self, equilibrium: Equilibrium) -> None:
        self.equilibrium, self.context = equilibrium, equilibrium.context
        self.cases = equilibrium.released.cases

    def derive(self, symbol: Derived, ref: QuantityRef, sign: int) -> Steps:
        """For a movement, a section or a function. The last result is that of `symbol`."""
        context = self.context
        is_function = ref.kind is QuantityKind.FUNCTION
        interval = context.region_of[ref.segments[0]].interval if is_function else None
        if ref.component in ("N", "V", "M"):
            segment = ref.segments[0]
            found = self.equilibrium.section(segment, ref.component) * sign
            if not is_function:
                found = found.at(context.x_of(segment, ref.subject))
            is_plain = len(found.terms) < 2 and not found.symbols
            working = [] if is_plain else [written(context.present, found, interval)]
            result = context.result(symbol, found.put(self._values), *working, interval=interval)
            return (
                AtCut(**vars(result), segment=segment, point="" if is_function else ref.subject),
            )
        shares = shares_of(context, self.cases, symbol, ref, sign, interval)
        if shares and shares[0].symbol == symbol:
            return shares  # The one case holds all the loads.
        value = sum((share.value for share in shares), Linear({})).put(self._values)
        working = [flat_sum(share.symbol for share in shares)] if shares else []
        return (*shares, context.result(symbol, value, *working, interval=interval))


class Superposition(Superposed):
    def __init__(self, equilibrium: Equilibrium) -> None:
        super().__init__(equilibrium)
        redundants = equilibrium.redundants
        self.shares: dict[Derived, tuple[Share, ...]] = {}
        self.compatibility = tuple(map(self._compatibility, redundants))
        values = solved(self.context.field, redundants, (c.misfit for c in self.compatibility))
        assert values is not None, "the structure has been solved, so its redundants can be"
        self.redundants = self.context.results(redundants, values)
        self.forces = equilibrium.forces(values)
        self._values = {result.symbol: result.value for result in (*self.redundants, *self.forces)}

    def _compatibility(self, redundant: QuantitySymbol) -> Compatibility:
        context, elongation = self.context, None
        if restraint := context.restraints.get(redundant.key):
            moving, own, elongation = self._at_restraint(restraint)
        else:
            moving, own = total(self._at_section(redundant)), Linear({})
        moving = moving.only(symbol for symbol in moving.symbols if self.shares[symbol])
        if moving.terms and context.field.sign(next(iter(moving.terms.values()))) == -1:
            moving, own = moving * -1, own * -1
        left = moving.only(s for s in moving.symbols if context.field.sign(moving.terms[s]) != -1)
        sides = [left, left - moving - own]
        stretch = {elongation.symbol: elongation.value} if elongation else {}
        results = [result for symbol in moving.symbols for result in self.shares[symbol]]
        split = {
            symbol: total((result.symbol, context.field.one) for result in self.shares[symbol])
            for symbol in moving.symbols
        }
        in_shares = [side.put(split) for side in sides]
        values = {result.symbol: result.value for result in results} | stretch
        misfit = (in_shares[0] - in_shares[1]).put(values)
        is_long = any(result.is_long for result in results)
        return Compatibility(
            redundant,
            tuple(symbol for symbol in moving.symbols if isinstance(symbol, QuantitySymbol)),
            elongation,
            tuple(written(context.present, side) for side in sides),
            tuple(written(context.present, side) for side in in_shares),
            None if is_long else tuple(self._term_by_term(side, values) for side in in_shares),
            misfit,
            dim.LENGTH if redundant.dimension == dim.FORCE else dim.RATIO,
            coefficients(misfit),
        )

    def _term_by_term(self, side: Linear, values: dict[Derived, Linear]) -> Formula:
        present = self.context.present
        return flat_sum(written(present, side.only([key]).put(values)) for key in side.terms)

    def _at_restraint(self, restraint: Restraint) -> tuple[Linear, Linear, Result | None]:
        """The movements and the rest of its compatibility equation, and any link's elongation."""
        context, unknown = self.context, restraint.unknown
        row = context.solver.equations.rows[unknown]
        per_length = restraint.scale * restraint.symbol.sign
        moving = total(
            self._movement(movement.key, size * per_length)
            for movement, size in row.coefficients.items()
            if movement.is_movement
        )
        flexibility = row.coefficients.get(unknown, context.field.zero) * restraint.scale
        own = (term(flexibility, restraint.symbol) + term(row.constant)) * per_length
        link = context.structure.link[unknown.name] if unknown.kind == "link" else None
        gap = term(context.layout.ratio(link.gap)) if link and link.gap else Linear({})
        if not link or not (gap - own).terms:
            return moving, own, None
        choices = [f"{letter}_{''.join(link.ends)}" for letter in ("e", "Delta")]
        symbol = context.names.of(f"{link.name}.elongation", dim.LENGTH, choices)
        elongation = context.result(symbol, gap - own, room=LONG_SHARE)
        return moving, gap - term(context.field.one, symbol), elongation

    def _at_section(self, redundant: QuantitySymbol) -> Iterator[tuple[QuantitySymbol, Ratio]]:
        """The slip across a cut, or the rotations on the two sides of a hinge."""
        context, one = self.context, self.context.field.one
        ref, released = context.quantity(redundant.key), self.equilibrium.released.under(())
        point, own = ref.subject, ref.segments[0]
        if ref.component == "V":
            yield self._movement(".".join(filter(None, (point, "slip", ref.which))), one)
            return
        touching = released.touching(point)
        rigid = [s for s in touching if s != own and not released.is_released(point, s, "M")]
        sides = [segment for segment in touching if segment in (own, *rigid[:1])]
        keys = [f"{point}.slope.{segment.other_end(point)}" for segment in sides]
        # Where no member is left to turn with the joint, its support holds it.
        for key, sign in zip([*keys, f"{point}.slope"], (one, -one), strict=False):
            yield self._movement(key, sign)

    def _movement(self, key: str, size: Ratio) -> tuple[QuantitySymbol, Ratio]:
        context = self.context
        symbol, ref = context.symbol(key), context.quantity(key)
        self.shares[symbol] = shares_of(context, self.cases, symbol, ref, symbol.sign)
        return symbol, size * symbol.sign
