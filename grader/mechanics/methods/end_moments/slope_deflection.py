"""Slope-deflection: the joints' rotations and sways are what puts every joint in balance.

Moments on members' ends, rotations and chord rotations all count clockwise.
"""

from collections.abc import Iterator
from fractions import Fraction

from grader.expressions import dimensions as dim
from grader.expressions.tree import ZERO, Formula, product_of
from grader.mechanics.algebra.notation import bracketed, flat_sum
from grader.mechanics.equations import Unknown
from grader.mechanics.methods.end_moments.method import Condition, Definition, EndMomentMethod, Kind
from grader.mechanics.methods.end_moments.spans import Span
from grader.mechanics.methods.end_moments.sways import Motion
from grader.mechanics.methods.linear import Linear, term, total, written
from grader.mechanics.methods.symbols import Derived, QuantitySymbol
from grader.mechanics.quantity_ref import QuantityKind, QuantityRef

End = tuple[str, str]
"""A point, and the far end of the member that it belongs to."""
_NONE = Linear({})


class SlopeDeflection(EndMomentMethod):
    def _set_up(self) -> list[str]:
        skeleton = self.skeleton
        self.spans = {(p, s.far(p)): s for s in skeleton.spans for p in skeleton.ends_in_order(s)}
        self.pinned = [end for end in self.spans if self._turns_freely(end[0])]
        """The ends whose moments are known, which the modified equation does away with."""
        self._name_moments()
        self._name_movements()
        self._live: dict[Derived, Linear] = {}
        """Each symbol as it enters later equations, which is not at all if it is zero."""
        self._define_known()
        self._define_unknown()
        self.conditions += [*self._joints(), *self._sway_conditions()]
        return self._found_forces()

    def _turns_freely(self, joint: str) -> bool:
        skeleton = self.skeleton
        is_alone = len(skeleton.spans_at(joint)) == 1 and not skeleton.turning_hold(joint)
        return is_alone or joint in skeleton.structure.hinges

    def has_pinned_far_end(self, moment: Definition) -> bool:
        return (
            moment.span is not None and (moment.span.far(moment.point), moment.point) in self.pinned
        )

    def _is_still(self, joint: str) -> bool:
        hold = self.skeleton.turning_hold(joint)
        return hold is not None and not self.skeleton.is_elastic(hold)

    def _name_moments(self) -> None:
        ends = [*self.spans, *((o.root, o.tip) for o in self.skeleton.overhangs)]
        wanted = []
        for near, far in ends:
            key = f"{near}.moment.{far}"
            is_start = self.context.quantity(key).segments[0].start == near
            wanted.append((near + far, key, 1 if is_start else -1))
        self.moments = dict(
            zip(ends, self.family(("M", "m", "Q"), wanted, dim.MOMENT), strict=True)
        )
        names = self.free_stem(("FEM", "MF"), ["".join(end) for end in self.spans])
        self.fixed = {e: Derived(n, dim.MOMENT) for e, n in zip(self.spans, names, strict=True)}

    def _name_movements(self) -> None:
        structure, sways, spans = self.skeleton.structure, self.sways.sways, self.skeleton.spans
        places = {
            (near, far): (near + far, f"{near}.slope.{far}", -1)
            if near in structure.hinges and structure.touching(near)[1:]
            else (near, f"{near}.slope", -1)
            for near, far in self.spans
        }
        wanted = list(dict.fromkeys(places.values()))
        named = dict(
            zip(wanted, self.family(("theta", "phi", "beta"), wanted, dim.RATIO), strict=True)
        )
        self.rotations = {end: named[place] for end, place in places.items()}
        turning = (e for e in self.spans if e not in self.pinned and not self._is_still(e[0]))
        self.turning = {end[0]: self.rotations[end] for end in turning}
        points = [sway.movement.name for sway in sways]
        wanted = []
        for sway, point in zip(sways, points, strict=True):
            axis = "xy"[sway.movement.component == "v"] * (points.count(point) > 1)
            wanted.append(((point + axis) * (len(sways) > 1), sway.movement.key, sway.sign))
        self.shifts = self.family(("Delta", "delta", "xi", "eta"), wanted, dim.LENGTH)
        self.unknowns += [*self.turning.values(), *self.shifts]
        names = self.free_stem(("psi", "chi", "rho"), [span.name for span in spans])
        self.chords = {s: Derived(n, dim.RATIO) for s, n in zip(spans, names, strict=True)}

    def _define(self, definition: Definition) -> None:
        self.definitions.append(definition)
        if definition.value.terms:
            self._live[definition.symbol] = term(self.field.one, definition.symbol)

    def _of(self, symbol: Derived) -> Linear:
        if symbol in self.unknowns:
            return term(self.field.one, symbol)
        return self._live.get(symbol, _NONE)

    def _define_known(self) -> None:
        skeleton, sways = self.skeleton, self.sways
        for joint, symbol in {
            e[0]: s for e, s in self.rotations.items() if self._is_still(e[0])
        }.items():
            self._define(Definition("still", symbol, _NONE, joint))
        for span, chord in self.chords.items():
            pairs = zip(self.shifts, sways.sways, strict=True)
            value = total((shift, sways.chord_rotation(span, own.motion)) for shift, own in pairs)
            value += term(sways.chord_rotation(span, sways.imposed))
            self._define(Definition("chord", chord, value, span=span))
        for span in skeleton.spans:
            values = dict(zip(span.ends, skeleton.fixed_end_moments(span), strict=True))
            for point in skeleton.ends_in_order(span):
                fixed = self.fixed[point, span.far(point)]
                self._define(Definition("load", fixed, values[point], point, span))
        for overhang in skeleton.overhangs:
            symbol = self.moments[overhang.root, overhang.tip]
            self._define(Definition("statics", symbol, overhang.moment, overhang.root))
        for end in self.pinned:
            value = skeleton.couples(end[0]) - self._of_overhangs(end[0])
            self._define(Definition("pinned", self.moments[end], value, end[0], self.spans[end]))

    def _of_overhangs(self, joint: str) -> Linear:
        own = (self.moments[o.root, o.tip] for o in self.skeleton.overhangs if o.root == joint)
        return sum(map(self._of, own), _NONE)

    def _define_unknown(self) -> None:
        for end in self.pinned:
            turn = self._free_rotation(end)
            self.definitions.append(
                Definition("turn", self.rotations[end], turn, end[0], self.spans[end])
            )
        for end, span in self.spans.items():
            if end not in self.pinned:
                self._define(self._end_moment(end, span))
        for restraint in self.context.restraints.values():
            if restraint.unknown in self.sways.springs:
                force = restraint.unknown
                stiffness = -(
                    self.skeleton.rows[force].coefficients[force] * restraint.scale
                ).reciprocal()
                self._define(
                    Definition("spring", restraint.symbol, self._yielding(force) * stiffness)
                )

    def _yielding(self, force: Unknown) -> Linear:
        """The movements and the offset in a spring's or a link's own equation."""
        row = self.skeleton.rows[force]
        if force.component == "M":
            return self._of(self.turning[force.name]) * -1
        pairs = zip(self.shifts, self.sways.sways, strict=True)
        moved = total((shift, row.residual(own.motion, loaded=False)) for shift, own in pairs)
        return moved + term(row.residual(self.sways.imposed))

    def _excess(self, end: End) -> Linear:
        """Of a pinned end's moment over its fixed-end moment."""
        return self._of(self.moments[end]) - self._of(self.fixed[end])

    def _free_rotation(self, end: End) -> Linear:
        span, far, number = self.spans[end], (end[1], end[0]), self.field.number
        chord, flexibility = self._of(self.chords[span]), span.length / span.rigidity
        if far in self.pinned:
            return chord + (self._excess(end) * 2 - self._excess(far)) * (flexibility / 6)
        turned = (chord * 3 - self._of(self.rotations[far])) * number(Fraction(1, 2))
        return turned + self._excess(end) * (flexibility / 4)

    def _end_moment(self, end: End, span: Span) -> Definition:
        far, present = (end[1], end[0]), self.context.present
        near, chord = self._of(self.rotations[end]), self._of(self.chords[span])
        loads, stiffness = self._of(self.fixed[end]), span.rigidity / span.length
        if far in self.pinned:
            stiffness, turns = stiffness * 3, near - chord
            loads += self._excess(far) * self.field.number(Fraction(1, 2))
        else:
            stiffness, turns = stiffness * 2, near * 2 + self._of(self.rotations[far]) - chord * 3
        pieces: list[Formula] = []
        if turns.terms:
            pieces.append(
                product_of([present(stiffness), bracketed(written(present, turns), always=True)])
            )
        pieces += [written(present, loads.only([key])) for key in loads.terms]
        value = turns * stiffness + loads
        return Definition("moment", self.moments[end], value, end[0], span, flat_sum(pieces))

    def _at_joint(self, joint: str) -> Linear:
        """What a support must add, clockwise, to keep it in balance."""
        own = (symbol for end, symbol in self.moments.items() if end[0] == joint)
        return sum(map(self._of, own), _NONE) - self.skeleton.couples(joint)

    def _joints(self) -> Iterator[Condition]:
        for joint in self.skeleton.joints:
            zero, spring = self._at_joint(joint), self.context.restraints.get(f"{joint}.M")
            if self._is_still(joint):
                self.at_supports[f"{joint}.M"] = zero * -1
            elif joint in self.turning:
                zero += self._of(spring.symbol) * spring.symbol.sign if spring else _NONE
                yield self._condition("joint", joint, self.turning[joint], zero)

    def _sway_conditions(self) -> Iterator[Condition]:
        for shift, sway in zip(self.shifts, self.sways.sways, strict=True):
            yield self._condition("sway", sway.movement.name, shift, self._work(sway.motion))

    def _work(self, motion: Motion) -> Linear:
        turned = (
            self._of(self.moments[end]) * self.sways.chord_rotation(span, motion)
            for end, span in self.spans.items()
        )
        return sum(turned, _NONE) + self.sways.work(motion)

    def by_end_shears(self, reaction: QuantityRef) -> Linear | None:
        """A rigid support's force, member by member, even if the joints are out of balance."""
        if reaction.kind is not QuantityKind.REACTION:
            return None
        motion = self.sways.along(Unknown("support", reaction.subject, reaction.component))
        return None if motion is None else self._work(motion) * -1

    def _condition(
        self, kind: Kind, point: str, unknown: QuantitySymbol, zero: Linear
    ) -> Condition:
        return Condition(kind, point, unknown, zero, (written(self.context.present, zero), ZERO))

    def _found_forces(self) -> list[str]:
        """Hinges over the supports come first, as they leave simple spans."""
        skeleton, keys = self.skeleton, []
        for end in sorted(self.spans, key=lambda end: end[0] not in skeleton.held):
            if end not in self.pinned:
                is_wall = self._is_still(end[0]) and not skeleton.structure.touching(end[0])[1:]
                keys.append(f"{end[0]}.M" if is_wall else self.moments[end].key)
        return keys + [force.key for force in self.sways.springs]
