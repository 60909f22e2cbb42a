"""The limit of a ratio as one symbol vanishes or grows without end."""

from grader.errors import InputError
from grader.expressions.tree import Symbol, symbols_in
from grader.mechanics.algebra.ratio import Ratio


def limit_of(ratio: Ratio, name: str, *, grows: bool) -> Ratio:
    """It is that of the leading terms above and below the line."""
    field = ratio.field
    holders = [i for i in ratio.generators() if name in symbols_in(field.generators[i])]
    if not holders:
        return ratio
    if any(field.generators[index] != Symbol(name) for index in holders):
        raise InputError(f"no limit in {name} can be taken, as it stands in a root or a sine.")

    def leading(polynomial: Ratio) -> tuple[int, Ratio]:
        terms = {n: size for (n,), size in polynomial.by_powers(holders).items()}
        powers = [n for n, size in terms.items() if not field.is_zero(size)]
        power = (max if grows else min)(powers, default=0)
        return power, terms.get(power, field.zero)

    (above, top), (below, bottom) = leading(ratio.numerator()), leading(ratio.denominator())
    if above == below:
        return top / bottom
    if (above < below) == grows or field.is_zero(top):
        return field.zero
    raise InputError(f"it has no limit: it grows without end as {name} {_way(grows)}.")


def _way(grows: bool) -> str:
    return "does" if grows else "goes to zero"
