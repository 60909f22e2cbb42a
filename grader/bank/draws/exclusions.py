"""What keeps a problem's draws from being used, with the values that they reach."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field

from grader.bank.files.problem import Limits
from grader.errors import listed


@dataclass
class Exclusions:
    """Every limit and rule that some draws break, and not just the first."""

    limits: Limits
    draws: int = 0
    _rules: Counter[str] = field(default_factory=Counter)
    _beyond: defaultdict[str, list[tuple[float, str]]] = field(
        default_factory=lambda: defaultdict(list)
    )

    def add(self, broken: Iterable[str], largest: Mapping[str, tuple[float, str]]) -> None:
        """One draw: the rules that it breaks, and its largest size and member for each limit."""
        self.draws += 1
        self._rules.update(broken)
        for limit, reached in largest.items():
            if reached[0] > getattr(self.limits, limit):
                self._beyond[limit].append(reached)

    def causes(self) -> list[str]:
        found = [f"in {n / self.draws:.0%} {rule}" for rule, n in self._rules.most_common()]
        return [*found, *self._reached(self._beyond)]

    def easing(self) -> str:
        """The note on default limits that gave way."""
        eased = [limit for limit in self._beyond if limit in self.limits.may_ease]
        stiffer, allowed = self._stiffer(eased), self._allowed(eased)
        return (
            "Too few draws meet the default limits, so more flexible ones are used: "
            f"{'; '.join(self._reached(eased))}. The keys are right by linear theory. For a "
            f"realistic structure, {stiffer}. To keep the numbers without this note, add {allowed}."
        )

    def _stiffer(self, limits: Collection[str]) -> str:
        excess = max((max(self._beyond[n])[0] / getattr(self.limits, n) for n in limits), default=1)
        step = 10 ** (math.floor(math.log10(excess)) - 1)
        enough = math.ceil(round(excess / step, 9)) * step
        return f"make the loads lighter or the members stiffer (up to {enough:g} times)"

    def _allowed(self, limits: Collection[str]) -> str:
        needed = ", ".join(f"{n}: {_rounded_up(max(self._beyond[n])[0]):g}" for n in limits)
        return f"'limits: {{{needed}}}'"

    def _reached(self, limits: Collection[str]) -> list[str]:
        found = []
        for limit in limits:
            reached = self._beyond[limit]
            (low, _), (high, member) = min(reached), max(reached)
            sizes = " to ".join(dict.fromkeys(f"{size:.3g}" for size in (low, high)))
            found.append(
                f"in {len(reached) / self.draws:.0%} the {limit} in {member} reaches {sizes}, "
                f"above its limit of {getattr(self.limits, limit):g}"
            )
        return found

    def remedy(self) -> str:
        remedies = ["change the ranges"]
        if self._beyond:
            remedies = [self._stiffer(self._beyond)]
            if all(max(reached)[0] <= 1 for reached in self._beyond.values()):
                remedies.append(f"allow such draws with {self._allowed(self._beyond)}")
        if any(rule.endswith("engaged") for rule in self._rules):
            remedies.append("allow idle connections with 'limits: {engaged: false}'")
        if any(rule.endswith("hold") for rule in self._rules):
            remedies.append("loosen 'require'")
        text = listed(remedies, "or")
        return f"{text[0].upper()}{text[1:]}."


def _rounded_up(size: float) -> float:
    """With room for the draws that were not tried."""
    step: float = 10 ** (math.floor(math.log10(size)) - 1)
    return min(math.ceil(1.2 * size / step) * step, 1)
