"""The results of a whole working that has one of its method's typical slips."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction

from grader.mechanics.algebra.ratio import Ratio
from grader.mechanics.methods.end_moments.method import EndMomentMethod
from grader.mechanics.methods.end_moments.slope_deflection import SlopeDeflection
from grader.mechanics.methods.linear import Linear, solved, term
from grader.mechanics.methods.symbols import Derived
from grader.mechanics.quantity_ref import QuantityKind, QuantityRef


@dataclass(frozen=True)
class Slip:
    code: str
    subject: str
    definitions: Mapping[Derived, Linear]
    """Those that it changes."""
    conditions: Mapping[Derived, Linear]
    """Likewise, by their unknowns."""


def slips_of(method: EndMomentMethod) -> Iterator[Slip]:
    number = method.field.number
    if chords := {own.symbol: own.value * -1 for own in method.having("chord") if own.value.terms}:
        yield Slip("equation-sign", "the chords' rotation", chords, {})
    if not isinstance(method, SlopeDeflection):
        half, sixth = number(Fraction(1, 2)), number(Fraction(1, 6))
        halved: dict[Derived, Linear] = {
            c.unknown: c.zero - c.zero.only([c.unknown]) * half for c in method.conditions
        }
        yield Slip("middle-term", "", {}, halved)
        loads = {own.symbol: own.value * sixth for own in method.having("load")}
        yield Slip("span-formula", "the loads", loads, {})
        return
    if method.shifts and method.turning:
        yield Slip("sway-ignored", "", {}, {s: term(number(1), s) for s in method.shifts})
    plain: dict[Derived, Linear] = {}
    fixed: dict[Derived, Linear] = {}
    for own in filter(method.has_pinned_far_end, method.having("moment")):
        assert own.span is not None
        end = own.point, own.span.far(own.point)
        keys = (method.rotations[end], method.chords[own.span], method.fixed[end])
        turn, chord, load = (own.value.only([key]) for key in keys)
        plain[own.symbol] = turn + chord + load
        fixed[own.symbol] = turn * number(Fraction(4, 3)) + chord * 2 + load
    yield from (Slip("pinned-end", "", changed, {}) for changed in (plain, fixed) if changed)


def values_with(method: EndMomentMethod, slip: Slip) -> dict[Derived, Linear] | None:
    """Of each of the method's symbols."""
    reduced: dict[Derived, Linear] = {}
    for own in method.definitions:
        reduced[own.symbol] = slip.definitions.get(own.symbol, own.value).put(reduced)
    zeros = [slip.conditions.get(own.unknown, own.zero).put(reduced) for own in method.conditions]
    found = solved(method.field, method.unknowns, zeros)
    return None if found is None else found | {s: own.put(found) for s, own in reduced.items()}


def result_with(
    method: EndMomentMethod, values: Mapping[Derived, Linear], ref: QuantityRef
) -> Ratio | None:
    """None unless it is one of the method's own symbols, or a force."""
    own, equilibrium = method.in_found(ref), method.equilibrium
    if own is None and isinstance(method, SlopeDeflection):
        own = method.by_end_shears(ref)
    is_internal = ref.kind is QuantityKind.SECTION and ref.component in ("M", "V")
    if own is None and (is_internal or ref.kind is QuantityKind.REACTION):
        redundants: dict[Derived, Linear] = {}
        for symbol in equilibrium.redundants:
            found = method.in_found(method.context.quantity(symbol.key))
            assert found is not None, "the method has been solved"
            redundants[symbol] = found * symbol.sign
        own = equilibrium.superposed(ref).put(redundants)
    return None if own is None else own.put(values).known(method.field)
