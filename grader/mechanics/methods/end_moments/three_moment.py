"""The three-moment equation: a continuous beam has one slope at each support.

Its moments are bending moments, positive when sagging.
"""

from collections.abc import Iterator

from grader.expressions import dimensions as dim
from grader.mechanics.methods.end_moments.method import Condition, Definition, EndMomentMethod
from grader.mechanics.methods.end_moments.spans import Span, UnfitError
from grader.mechanics.methods.linear import Linear, term, written
from grader.mechanics.methods.symbols import Derived

_NONE = Linear({})


class ThreeMoment(EndMomentMethod):
    def _set_up(self) -> list[str]:
        skeleton = self.skeleton
        self.spans = self._in_a_row()
        self.supports = [self.spans[0].ends[0], *(span.ends[1] for span in self.spans)]
        self.jumps = {point: self._applied(point) for point in self.supports}
        """By how much the moment is greater after a support than before it."""
        self._name()
        self.rigidity = skeleton.spans[0].rigidity
        """By which each equation is multiplied."""
        first, last = self.supports[0], self.supports[-1]
        self._live = {p: term(self.field.one, symbol) for p, symbol in self.moments.items()}
        for point, sign in ((first, 1), (last, -1)):
            if skeleton.turning_hold(point):
                self.at_supports[f"{point}.M"] = self.jumps[point] - self._live[point] * sign
            else:
                value = self.jumps[point] * sign
                self.definitions.append(Definition("statics", self.moments[point], value, point))
                self._live[point] = self._live[point] if value.terms else _NONE
        points = [p for p in skeleton.joints if p not in (first, last) or skeleton.turning_hold(p)]
        self.unknowns += [self.moments[point] for point in points]
        self._define_terms(points)
        self.conditions += map(self._condition, points)
        touching = skeleton.structure.touching
        return [self.moments[p].key if touching(p)[1:] else f"{p}.M" for p in points]

    def _in_a_row(self) -> list[Span]:
        if reason := next(self._faults(), ""):
            raise UnfitError(f"{reason}. 'slope-deflection' serves that")
        starting = {span.ends[0]: span for span in self.skeleton.spans}
        ends = {span.ends[1] for span in self.skeleton.spans}
        row = [span for point, span in starting.items() if point not in ends][:1]
        while row[-1].ends[1] in starting:
            row.append(starting[row[-1].ends[1]])
        if len(row) < len(self.skeleton.spans):
            raise UnfitError("it is not one continuous beam. 'slope-deflection' serves that")
        for span in row[1:]:
            if self.skeleton.turning_hold(point := span.ends[0]):
                raise UnfitError(
                    f"the inner support {point} is fixed. 'slope-deflection' serves that"
                )
        return row

    def _faults(self) -> Iterator[str]:
        skeleton = self.skeleton
        for span in skeleton.spans:
            across, up = span.members[0].direction
            if up or self.field.sign(across) != 1:
                yield f"{'-'.join(span.ends)} is not level, or does not run from left to right"
        for point in skeleton.structure.hinges:
            if len(skeleton.spans_at(point)) > 1:
                yield f"it has a hinge at {point}"
        for force in self.sways.springs:
            kind = "link" if force.kind == "link" else "spring at"
            yield f"the {kind} {force.name} yields"
        for sway in self.sways.sways:
            point = sway.movement.name
            yield (
                f"{point} is free to deflect"
                if point in skeleton.held
                else f"its section changes or its beams are joined at {point}, between supports"
            )

    def _applied(self, point: str) -> Linear:
        overhangs = (own.moment for own in self.skeleton.overhangs if own.root == point)
        return self.skeleton.couples(point) - sum(overhangs, _NONE)

    def _name(self) -> None:
        """Where the moment jumps, the one before the support is named; at the first, the span's."""
        wanted = []
        for index, point in enumerate(self.supports):
            side = self.supports[index - 1 if index else 1]
            touching, is_held = (
                self.skeleton.structure.touching(point),
                self.skeleton.turning_hold(point),
            )
            is_in_line = len(touching) == 2 and all(
                self.context.layout.axis(segment).direction[0].constant() == 1
                for segment in touching
            )
            is_one = not touching[1:] or (
                is_in_line and not is_held and not self.skeleton.couples(point).terms
            )
            wanted.append((point, f"{point}.moment" if is_one else f"{point}.moment.{side}", 1))
        symbols = self.family(("M", "m", "Q"), wanted, dim.MOMENT)
        self.moments = dict(zip(self.supports, symbols, strict=True))

    def _define_terms(self, points: list[str]) -> None:
        ends = [(point, span) for point in points for span in self.skeleton.spans_at(point)]
        names = self.free_stem(("T", "Z", "Lambda"), [p + span.far(p) for p, span in ends])
        self._terms: dict[tuple[str, Span], Linear] = {}
        for (point, span), name in zip(ends, names, strict=True):
            start, end = self.skeleton.fixed_end_moments(span)
            value = (end - start * 2 if point == span.ends[0] else end * 2 - start) * span.length
            symbol = Derived(name, dim.RIGIDITY)
            self.definitions.append(Definition("load", symbol, value, point, span))
            self._terms[point, span] = term(self.field.one, symbol) if value.terms else _NONE
        names = self.free_stem(("psi", "chi", "rho"), [span.name for span in self.skeleton.spans])
        self._chords: dict[Span, Linear] = {}
        for span, name in zip(self.skeleton.spans, names, strict=True):
            symbol = Derived(name, dim.RATIO)
            value = term(self.sways.chord_rotation(span, self.sways.imposed))
            self.definitions.append(Definition("chord", symbol, value, span=span))
            self._chords[span] = term(self.field.one, symbol) if value.terms else _NONE

    def _moment(self, point: str, span: Span) -> Linear:
        is_after = point == span.ends[0] and point != self.supports[0]
        return self._live[point] + (self.jumps[point] if is_after else _NONE)

    def _condition(self, point: str) -> Condition:
        left, right, chords = _NONE, _NONE, _NONE
        for span in self.skeleton.spans_at(point):
            share = self.rigidity / span.rigidity
            weights = ((own, 2 if own == point else 1) for own in self.skeleton.ends_in_order(span))
            left += sum((self._moment(p, span) * n for p, n in weights), _NONE) * (
                span.length * share
            )
            right -= self._terms[point, span] * share
            chords += self._chords[span] * (self.rigidity * (6 if point == span.ends[1] else -6))
        sides = tuple(written(self.context.present, side) for side in (left, right + chords))
        return Condition("support", point, self.moments[point], left - right - chords, sides)
