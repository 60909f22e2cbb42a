"""The roots of a ratio in one of its symbols, where they have a closed form."""

from collections.abc import Iterator
from fractions import Fraction
from math import gcd

from grader.expressions.tree import Symbol
from grader.mechanics.algebra.conversion import rationalised, reduced, root_of, square_root
from grader.mechanics.algebra.ratio import Ratio


def roots(function: Ratio, name: str, *, of_powers: bool = False) -> Iterator[Ratio]:
    """From each linear or quadratic factor; some may not be real.

    With `of_powers`, also the positive root from a factor that is such in a power of the symbol.
    """
    field = function.field
    [index] = field.generator(Symbol(name)).generators()
    for number in field.factored(reduced(function).top)[1]:
        by_power = Ratio(field, field.factors[number]).by_powers([index])
        step = (gcd(*(power for (power,) in by_power)) or 1) if of_powers else 1
        c, b, a = (by_power.get((step * power,), field.zero) for power in range(3))
        found = []
        if max(by_power) == (step,):
            found = [-c / b]
        elif max(by_power) == (2 * step,) and field.obvious_sign(b * b - a * c * 4) != -1:
            root = square_root(b * b - a * c * 4)
            found = [(root * sign - b) * a.reciprocal() * Fraction(1, 2) for sign in (1, -1)]
        for candidate in found:
            if step == 1 or field.obvious_sign(candidate) not in (0, -1):
                yield candidate if step == 1 else root_of(rationalised(candidate), step)
