"""Shares of a problem's points as round numbers with the same sum."""

from collections.abc import Mapping
from fractions import Fraction

_STEPS = (Fraction(1), Fraction(1, 2), Fraction(1, 4), Fraction(1, 10), Fraction(1, 100))


def rounded_shares(shares: Mapping[str, Fraction]) -> Mapping[str, Fraction]:
    """In the coarsest step that divides the points and that no part's share is less than.

    Each is rounded down, and the steps left over go to those that lost most, the first first.
    """
    points, least = sum(shares.values()), min(filter(None, shares.values()), default=0)
    step = next((step for step in _STEPS if step <= least and not points % step), None)
    if step is None:
        return shares
    rounded = {part: share // step * step for part, share in shares.items()}
    losers = sorted(shares, key=lambda part: rounded[part] - shares[part])
    for part in losers[: int((points - sum(rounded.values())) / step)]:
        rounded[part] += step
    return rounded
