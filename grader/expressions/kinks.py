"""The kinks of a formula: singularity brackets, absolute values and roots of squares."""

from collections.abc import Iterable, Iterator

from grader.expressions.evaluation import Values, evaluate
from grader.expressions.exactness import is_root
from grader.expressions.region import Probe, Region
from grader.expressions.tree import (
    ZERO,
    Call,
    Formula,
    Negative,
    Number,
    Power,
    Product,
    Quotient,
    Singularity,
    Sum,
    Symbol,
    children,
    map_children,
    symbols_in,
    walk,
)


def dips(formulas: Iterable[Formula], region: Region) -> list[Probe]:
    """A straight formula changes sign at the region's edges if anywhere; a curved one need not."""
    expand = region.conditions.expand
    curved = [formula for formula in formulas if not _is_straight(expand(formula))]
    return [probe for formula in curved for probe in region.dips(formula)]


def _is_straight(formula: Formula) -> bool:
    match formula:
        case Sum() | Negative():
            return all(map(_is_straight, children(formula)))
        case Product(factors):
            varying = list(filter(symbols_in, factors))
            return len(varying) < 2 and all(map(_is_straight, varying))
        case Quotient(numerator, denominator):
            return _is_straight(numerator) and not symbols_in(denominator)
    return isinstance(formula, Symbol) or not symbols_in(formula)


def root_probes(answer: Formula, reference: Formula, region: Region) -> list[Probe]:
    """The root of a square hides a kink."""
    squared = {
        node.base: None
        for root in _symbolic_roots(answer, reference)
        for node in walk(children(root)[0])
        if type(node) is Power
    }
    return region.probes(answer, reference) + dips(squared, region)


def with_kinks_shown(formula: Formula, region: Region) -> Formula:
    expanded = region.conditions.expand(formula)
    return expanded if any(kinks_in(expanded)) else formula


def kinks_in(*formulas: Formula) -> Iterator[Formula]:
    for node in walk(*formulas):
        if type(node) is Singularity or (type(node) is Call and node.function == "abs"):
            yield node.argument


def smoothed(formula: Formula, values: Values) -> Formula:
    """The formula as it runs near a point, without its brackets and absolute values."""
    node = map_children(formula, lambda child: smoothed(child, values))
    match node:
        case Singularity(argument, exponent):
            is_on = evaluate(argument, values) >= 0 and evaluate(exponent, values) >= 0
            return Power(argument, exponent) if is_on else ZERO
        case Call("abs", argument):
            return argument if evaluate(argument, values) >= 0 else Negative(argument)
    return node


def has_symbolic_root(answer: Formula, reference: Formula, region: Region) -> bool:
    return any(_symbolic_roots(answer, reference, *region.conditions.definitions.values()))


def _symbolic_roots(*formulas: Formula) -> Iterator[Formula]:
    return (
        node
        for node in walk(*formulas)
        if (type(node) is Call and node.function == "sqrt" and type(node.argument) is not Number)
        or (type(node) is Power and type(node.base) is not Number and is_root(node.exponent))
    )
