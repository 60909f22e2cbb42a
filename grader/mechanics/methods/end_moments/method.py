"""What both methods share: named definitions, equations in a few unknowns, and then statics."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from grader.expressions.dimensions import Dimension
from grader.expressions.tree import Formula
from grader.mechanics.methods.end_moments.spans import Skeleton, Span, UnfitError
from grader.mechanics.methods.end_moments.sways import Sways
from grader.mechanics.methods.equalities import Equality, Result, Steps
from grader.mechanics.methods.equilibrium import Equilibrium
from grader.mechanics.methods.free_bodies import FreeBodies
from grader.mechanics.methods.linear import Linear, solved, term, written
from grader.mechanics.methods.redundants import release_as_wished
from grader.mechanics.methods.superposition import Superposed
from grader.mechanics.methods.symbols import Derived, PartTarget, QuantitySymbol
from grader.mechanics.quantity_ref import QuantityKind, QuantityRef
from grader.mechanics.results import ratio_of

Role = Literal["still", "chord", "load", "statics", "pinned", "turn", "moment", "spring"]
Kind = Literal["joint", "sway", "support"]


@dataclass(frozen=True, eq=False)
class Definition:
    """A symbol in terms of the unknowns and of earlier definitions."""

    role: Role
    """still: a rotation that a support prevents. chord: a span's rotation. load: a fixed-end moment
    or a load term. statics: an overhang's moment. pinned and turn: the moment and the rotation at
    an end that turns freely. moment and spring: the force that a movement causes."""
    symbol: Derived
    value: Linear
    point: str = ""
    span: Span | None = None
    form: Formula | None = None
    """As a textbook groups its terms."""


@dataclass(frozen=True, eq=False)
class Condition:
    """One of the equations that give the unknowns."""

    kind: Kind
    point: str
    unknown: QuantitySymbol
    zero: Linear
    sides: Equality


Wanted = tuple[str, str, int]
"""A symbol's subscript, and the key and the sign of the quantity that it stands for."""


class EndMomentMethod(Superposed):
    """A subclass fills in the lists. Raises UnfitError, also if the solver disagrees."""

    def __init__(self, bodies: FreeBodies, targets: Sequence[PartTarget]) -> None:
        self.context, self.field, self._targets = bodies.context, bodies.field, targets
        if not self.context.solution.degree:
            raise UnfitError("it is statically determinate")
        self.skeleton = Skeleton(bodies)
        self.sways = Sways(self.skeleton)
        self.unknowns: list[QuantitySymbol] = []
        self.definitions: list[Definition] = []
        self.conditions: list[Condition] = []
        self.at_supports: dict[str, Linear] = {}
        """By the key of each fixing moment, its value in the end moments."""
        wishes = self._set_up()
        self.reduced: dict[Derived, Linear] = {}
        """Each defined symbol in the unknowns alone."""
        for definition in self.definitions:
            self.reduced[definition.symbol] = definition.value.put(self.reduced)
        self.found = self._solved()
        released = release_as_wished(self.context, wishes, targets)
        super().__init__(Equilibrium(released, bodies))
        self._finish()

    def _set_up(self) -> list[str]:
        """Returns the keys of the forces that it finds, from which statics gives the rest."""
        raise NotImplementedError

    def having(self, *roles: Role) -> list[Definition]:
        return [definition for definition in self.definitions if definition.role in roles]

    def free_stem(self, stems: Sequence[str], subscripts: Sequence[str]) -> list[str]:
        """Names with the first stem that serves them all."""
        names = self.context.names
        stem = next((s for s in stems if all(names.is_free(f"{s}_{i}") for i in subscripts)), None)
        return [names.unused(f"{stems[0]} {i}", [f"{stem or stems[-1]}_{i}"]) for i in subscripts]

    def family(
        self, stems: Sequence[str], wanted: Sequence[Wanted], dimension: Dimension
    ) -> list[QuantitySymbol]:
        """Symbols with one stem, which is the first that no part uses in another meaning."""
        names = self.context.names

        def symbol(stem: str, subscript: str, key: str, sign: int) -> QuantitySymbol | None:
            name, ref = f"{stem}_{subscript}".rstrip("_"), self.context.quantity(key)
            for target in self._targets:
                is_named = (target.id, target.sign, target.released) == (name, sign, ())
                if is_named and _is_same(self.context.quantity(target.key), ref):
                    return QuantitySymbol(name, dimension, target.key, sign)
            return QuantitySymbol(name, dimension, key, sign) if names.is_free(name) else None

        for stem in stems:
            found = [own for each in wanted if (own := symbol(stem, *each))]
            if len({own.name for own in found}) == len(wanted):
                names.assign(found)
                return found
        raise UnfitError(f"its names clash with the method's {stems[0]}. Rename a point or a part")

    def _solved(self) -> dict[Derived, Result]:
        context = self.context
        zeros = [condition.zero.put(self.reduced) for condition in self.conditions]
        values = solved(self.field, self.unknowns, zeros)
        if values is None:
            raise UnfitError("its equations do not fix the unknowns")
        # A reader solves equations in numbers for numbers, and not for formulas.
        results = context.results(self.unknowns, values)
        found = {
            own.symbol: replace(own, is_long=own.is_long or context.numeric) for own in results
        }
        plain = {d.symbol: d.value for d in self.having("chord") if d.value.symbols}
        for definition in self.definitions:
            symbol, own = definition.symbol, definition.value
            own = own.put(plain) if plain.keys() & {*own.symbols} else own
            working = [written(context.present, own)] * bool(own.symbols or len(own.terms) > 1)
            found[symbol] = context.result(symbol, self.reduced[symbol].put(values), *working)
        return found

    def in_found(self, ref: QuantityRef) -> Linear | None:
        """A quantity in terms of the method's own symbols, if it is one of them or their sum."""
        if ref.key in self.at_supports:
            return self.at_supports[ref.key]
        for symbol in self.found:
            if isinstance(symbol, QuantitySymbol) and _is_same(
                ref, self.context.quantity(symbol.key)
            ):
                return term(self.field.number(symbol.sign), symbol)
        return None

    def _restated(self, symbol: Derived, ref: QuantityRef, sign: int) -> Result | None:
        if symbol in self.found:
            return self.found[symbol]
        if (own := self.in_found(ref)) is None:
            return None
        value = (own * sign).put({known: result.value for known, result in self.found.items()})
        return self.context.result(symbol, value, written(self.context.present, own * sign))

    def _finish(self) -> None:
        context = self.context

        def restated(symbol: Derived) -> Result | None:
            assert isinstance(symbol, QuantitySymbol)
            return self._restated(symbol, context.quantity(symbol.key), symbol.sign)

        self.redundants = tuple(filter(None, map(restated, self.equilibrium.redundants)))
        if len(self.redundants) < len(self.equilibrium.redundants):
            raise UnfitError("its end moments do not fix its other forces")
        values = {result.symbol: result.value for result in self.redundants}
        self.forces = tuple(restated(own.symbol) or own for own in self.equilibrium.forces(values))
        self._values = {result.symbol: result.value for result in (*self.redundants, *self.forces)}
        self._check([*self.found.values(), *self.forces])

    def _check(self, results: Iterable[Result]) -> None:
        context = self.context
        for result in results:
            if isinstance(symbol := result.symbol, QuantitySymbol):
                if symbol.key in context.solution.undetermined:
                    continue
                true = ratio_of(context.solution, context.quantity(symbol.key)) * symbol.sign
                if not self.field.is_zero(result.value.known(self.field) - true):
                    raise UnfitError(f"it would not give the solver's {symbol.key}")

    def derive(self, symbol: Derived, ref: QuantityRef, sign: int) -> Steps:
        if (result := self._restated(symbol, ref, sign)) is None:
            return super().derive(symbol, ref, sign)
        return (*(self.found[own] for own in result.in_working), result)


def _is_same(asked: QuantityRef, own: QuantityRef) -> bool:
    """A value at a point that names no side is the same on each, or it would have been refused."""
    at_a_point = (QuantityKind.MOVEMENT, QuantityKind.SECTION)
    if asked.kind not in at_a_point or own.kind not in at_a_point:
        return replace(asked, key="") == replace(own, key="")
    sides = {*asked.segments}, {*own.segments}
    is_one_side = not all(sides) or not sides[0].isdisjoint(sides[1])
    return (asked.subject, asked.component) == (own.subject, own.component) and is_one_side
