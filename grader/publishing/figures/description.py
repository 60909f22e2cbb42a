"""The figure in words, complete enough to solve the problem without seeing it."""

from itertools import groupby, pairwise
from operator import attrgetter

from typing_extensions import assert_never

from grader.errors import listed
from grader.expressions.senses import DIRECTIONS
from grader.expressions.tree import Formula, Symbol, symbols_in
from grader.mechanics.angles import radians
from grader.mechanics.bars import needs_no_rigidity
from grader.mechanics.loads import (
    BeamTemperature,
    Couple,
    Distributed,
    Force,
    Gradient,
    LinkTemperature,
    Load,
)
from grader.mechanics.model import Beam, Link, LinkType, Section, Support, SupportType
from grader.publishing.figures.inclines import (
    Incline,
    angle_text,
    drawn_angle,
    incline_words,
    inclines,
)
from grader.publishing.figures.page_scale import distance
from grader.publishing.figures.scene import Scene
from grader.publishing.figures.text_line import formula_text, point_name, symbol_text

_UPWARD = ("above", "below")


def describe(scene: Scene, *, axes: bool) -> str:
    writer, structure = _Writer(scene), scene.structure
    sentences = [sentence for beam in structure.beams for sentence in writer.beam(beam)]
    sentences += writer.joints()
    sentences += map(writer.support, structure.supports)
    sentences += map(writer.link, structure.links)
    inclined = inclines(scene)
    for index, load in enumerate(structure.loads):
        if index in inclined:
            sentences.append(writer.inclined(inclined[index], load.points[0]))
        elif index - 1 not in inclined:
            sentences.append(writer.load(load))
    if axes:
        origins = (f"{point_name(b.start)} along {_span(b)}" for b in structure.beams)
        sentences.append(f"The distance x is measured from {listed(origins)}")
    sentences += writer.symbols()
    return " ".join(f"{sentence.removesuffix('.')}." for sentence in sentences)


def _span(beam: Beam) -> str:
    return _pair(beam.start, beam.end)


def _pair(start: str, end: str) -> str:
    return f"{point_name(start)}{'–' * (len(start + end) > 2)}{point_name(end)}"


def _support_words(kind: SupportType) -> str:
    match kind:
        case SupportType.FIXED | SupportType.PIN | SupportType.ROLLER:
            return f"a {kind} support"
        case SupportType.GUIDED:
            return "a guided support, which slides vertically but does not turn"
        case SupportType.SPRING:
            return "a vertical spring support"
    assert_never(kind)


class _Writer:
    def __init__(self, scene: Scene) -> None:
        self.structure, self.givens, self.layout = scene.structure, scene.givens, scene.layout
        self.unworked: list[Formula] = []
        """The sizes that were written as formulas, whose symbols are given at the end."""

    def size(self, size: Formula) -> str:
        number = self.givens.number(size)
        return str(number) if number else self.formula(size)

    def formula(self, size: Formula) -> str:
        """Unlike `size`, this never multiplies out a product such as EI."""
        if isinstance(size, Symbol) and (number := self.givens.number(size)):
            return str(number)
        self.unworked.append(size)
        return str(formula_text(size))

    def offset(self, start: str, end: str) -> str:
        """The second point's position from the first: "2 m to the right of A"."""
        run = self.layout.run(start, end)
        across = ("to the right of", "to the left of")
        if start in self.layout.receding:
            across = ("behind", "in front of")
        steps = []
        for amount, words, upward in ((run.real, across, False), (run.imag, _UPWARD, True)):
            if amount:
                low, high = (start, end) if amount > 0 else (end, start)
                length = distance(self.structure, self.givens, low, high, upward=upward)
                steps.append(f"{self.size(length)} {words[amount < 0]}")
        return f"{' and '.join(steps) or 'at'} {point_name(start)}"

    def beam(self, beam: Beam) -> list[str]:
        run = self.layout.run(beam.start, beam.end)
        kind = "Inclined member" if run.real else "Vertical member"
        kind = kind if run.imag else "Horizontal beam"
        steps = pairwise(beam.through)
        places = listed(f"{point_name(end)} is {self.offset(start, end)}" for start, end in steps)
        inner = [point_name(name) for name in beam.through[1:-1]]
        route = f"from {point_name(beam.start)}{f' through {listed(inner)}' * bool(inner)}"
        stretches = []
        for (rigidity, section), like in groupby(beam.segments, attrgetter("rigidity", "section")):
            segments = list(like)
            words = ("" if rigidity is None else self.formula(rigidity)) + self.section(section)
            if len(segments) < len(beam.segments):
                words += f" from {point_name(segments[0].start)} to {point_name(segments[-1].end)}"
            stretches.append(words)
        is_axial = needs_no_rigidity(self.structure) and all(
            segment.section == Section() and not segment.rigid for segment in beam.segments
        )
        bends = (
            f"It is rigid{' in bending' * self.structure.stretches}"
            if beam.segments[0].rigid
            else "Its flexural rigidity is "
        )
        return [
            f"{kind} {_span(beam)} runs {route} to {point_name(beam.end)}: {places}",
            *([] if is_axial else [bends + listed(stretches)]),
            *self.axial_rigidity(beam),
        ]

    def axial_rigidity(self, beam: Beam) -> list[str]:
        stretches = []
        for size, like in groupby(beam.segments, attrgetter("axial_rigidity")):
            segments = list(like)
            if size is None:
                return ["No force changes its length"] * self.structure.stretches
            extent = f" from {point_name(segments[0].start)} to {point_name(segments[-1].end)}"
            stretches.append(self.formula(size) + extent * (len(segments) < len(beam.segments)))
        return [f"Its axial rigidity is {listed(stretches)}"]

    def section(self, section: Section) -> str:
        sizes = {"moment of inertia": section.inertia, "section modulus": section.modulus}
        sizes["area"] = section.area
        known = [f"{name} {self.formula(size)}" for name, size in sizes.items() if size]
        return f" ({', '.join(known)})" if known else ""

    def joints(self) -> list[str]:
        sentences = [f"There is a hinge at {point_name(name)}" for name in self.structure.hinges]
        for end in self.structure.end_releases:
            joint = "a hinge" if end.component == "M" else "a sliding joint"
            member = "".join(map(point_name, end.segment.split("-")))
            sentences.append(f"{member} has {joint} at its end {point_name(end.point)}")
        for name in self.structure.point:
            meeting = [_span(beam) for beam in self.structure.beams if name in beam.through]
            if len(meeting) > 1 and name not in self.structure.hinges:
                sentences.append(f"{listed(meeting)} are rigidly joined at {point_name(name)}")
        return sentences

    def support(self, support: Support) -> str:
        words = f"At {point_name(support.at)} there is {_support_words(support.shown_as)}"
        if support.is_on_wall:
            words += " against a wall, on which it moves up and down"
        elif support.angle is not None and support.is_sloping:
            angle = radians(support.angle)
            side = "right" if drawn_angle(self.layout, angle) > 0 else "left"
            words += f" on a slope that rises to the {side} at {angle_text(self.givens, angle)}"
        if support.piston is not None:
            words += f", which is a piston of diameter {self.formula(support.piston)}"
        if support.k is not None:
            words += f" of stiffness {self.formula(support.k)}"
        if support.k_rotation is not None:
            words += f", with a rotational spring of stiffness {self.formula(support.k_rotation)}"
        if support.gap is not None:
            words += f"; it can only push{self.gap(support.gap)}"
        if support.settlement is not None:
            sign, size = self.givens.magnitude(support.settlement)
            words += f"; it {'settles' if sign > 0 else 'rises'} by {self.size(size)}"
        return words

    def gap(self, gap: Formula | None) -> str:
        if gap is None or self.givens.is_zero(gap):
            return ""
        return f", and there is a gap of {self.size(gap)} before loading"

    def link(self, link: Link) -> str:
        first, second = map(point_name, link.ends)
        apart = self.layout.run(*link.ends) != 0
        crossing = len(self.layout.receding & set(link.ends)) == 1
        where = f"; {second} is {self.offset(*link.ends)}" if apart and not crossing else ""
        if link.type is LinkType.CONTACT:
            words = f"{first} rests on {second}"
            if crossing:
                words = f"The beams cross at right angles in plan, where {words}"
            stiffness = f" of stiffness {self.formula(link.k)}" if link.k else ""
            gap = self.gap(link.gap)
            return f"{words} through a contact{stiffness} that can only push{gap}{where}"
        size = link.axial_rigidity or link.k
        assert size is not None
        stiffness = f"{'stiffness' if link.k else 'axial rigidity'} {self.formula(size)}"
        area = f" and area {self.formula(link.area)}" if link.area else ""
        slack = ", which can only pull," * (link.type.force_sign > 0)
        return f"A {link.type} of {stiffness}{area}{slack} joins {first} to {second}{where}"

    def directed(self, size: Formula, direction: str) -> tuple[str, str]:
        sign, magnitude = self.givens.magnitude(size)
        way = DIRECTIONS[direction if sign > 0 else DIRECTIONS[direction].opposite]
        return self.size(magnitude), way.words

    def load(self, load: Load) -> str:
        match load:
            case Force() | Couple():
                size, acts = self.directed(load.size, load.direction)
                kind = "force" if isinstance(load, Force) else "couple"
                size = f"of {size}" if self.givens.number(load.size) else size
                return f"A {kind} {size} acts {acts} at {point_name(load.at)}"
            case Distributed():
                return self.distributed(load) + self.per(load)
            case Gradient():
                return self.gradient(load)
            case LinkTemperature():
                link = self.structure.link[load.link]
                return self.temperature(f"{link.type} {_pair(*link.ends)}", load)
            case BeamTemperature():
                return self.temperature(f"stretch {_pair(load.start, load.end)}", load)
        assert_never(load)

    def inclined(self, force: Incline, point: str) -> str:
        size = "of " * bool(self.givens.number(force.size)) + self.size(force.size)
        return f"A force {size} acts at {point_name(point)}, {incline_words(self.givens, force)}"

    def temperature(self, subject: str, load: LinkTemperature | BeamTemperature) -> str:
        sign, change = self.givens.magnitude(load.change)
        return (
            f"The {subject} is {'heated' if sign > 0 else 'cooled'} by "
            f"{self.size(change)}; its coefficient of thermal expansion is {self.size(load.alpha)}"
        )

    def per(self, load: Distributed) -> str:
        """On a sloping member, the length that the intensity is per."""
        run = self.layout.run(load.start, load.end)
        if not (run.real and run.imag):
            return ""
        way = "horizontal" if load.direction in ("up", "down") else "vertical"
        return f", per {way} length" if load.is_projected else ", per length of the member"

    def distributed(self, load: Distributed) -> str:
        start, end = point_name(load.start), point_name(load.end)
        if load.end_size is None:
            size, acts = self.directed(load.size, load.direction)
            kind = "distributed" if "x" in symbols_in(load.size) else "uniform"
            return f"A {kind} load of intensity {size} acts {acts} from {start} to {end}"
        sizes = [size for size in (load.size, load.end_size) if not self.givens.is_zero(size)]
        ways = [self.directed(size, load.direction)[1] for size in sizes]
        ways = ways or [DIRECTIONS[load.direction].words]
        first, last = (
            " ".join(self.directed(formula, load.direction)[: len(set(ways))])
            if formula in sizes
            else "zero"
            for formula in (load.size, load.end_size)
        )
        acts = f" {ways[0]}" * (len(set(ways)) == 1)
        return (
            f"A distributed load acts{acts} from {start} to {end}, varying linearly from {first} "
            f"at {start} to {last} at {end}"
        )

    def gradient(self, load: Gradient) -> str:
        beam = self.structure.beam_under(load)
        run = self.layout.run(beam.start, beam.end)
        faces = ("top", "bottom") if run.real else ("left", "right")
        top, bottom = faces if (run.real or run.imag) > 0 else faces[::-1]
        return (
            f"From {point_name(load.start)} to {point_name(load.end)} the temperature is "
            f"{self.size(load.top)} on the {top} face and {self.size(load.bottom)} on the {bottom} "
            f"face; the depth is {self.size(load.depth)} and the coefficient of thermal expansion "
            f"is {self.size(load.alpha)}"
        )

    def symbols(self) -> list[str]:
        """The values behind the formulas, and the lengths that were called by a defined name."""
        abbreviations = symbols_in(*self.unworked) - self.structure.symbols
        defined = [pair for pair in self.givens.conditions.define if pair[0] in abbreviations]
        equations = [f"{symbol_text(name)} = {formula_text(size)}" for name, size in defined]
        sizes = (*self.unworked, *(size for _, size in defined))
        equations += map(str, self.givens.equations(symbols_in(*sizes)))
        return [f"Here {listed(equations)}"] if equations else []
