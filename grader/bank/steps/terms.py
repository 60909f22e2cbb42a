"""The terms from which slips are derived, frozen once for a problem and its mirror image."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise

from grader.bank.derived.prompts import link_words
from grader.bank.derived.variant_shape import target_of
from grader.bank.draws.draw import Draw
from grader.bank.draws.shape import Shape, shape_of
from grader.bank.steps.freezing import MOST_REDUNDANTS, Freezer, text_of
from grader.bank.steps.misreadings import misreadings
from grader.course.frozen_solution import Row
from grader.course.frozen_terms import Case, FrozenTerms, Law, Stretch
from grader.course.variant import Variant
from grader.errors import InputError
from grader.expressions.printer import to_text
from grader.expressions.tree import ZERO
from grader.mechanics.algebra.calculus import at, derivative, integral
from grader.mechanics.algebra.ratio import Ratio
from grader.mechanics.equations import Unknown
from grader.mechanics.loads import BeamTemperature, Couple, Distributed, Force, Gradient
from grader.mechanics.members import Member, intensity
from grader.mechanics.methods.redundants import release
from grader.mechanics.methods.released import Cause, LoadCase, ReleasedStructure
from grader.mechanics.methods.symbols import PartTarget
from grader.mechanics.methods.worked_structure import context_of
from grader.mechanics.quantity_ref import QuantityKind
from grader.mechanics.solution import Solution
from grader.mechanics.solver import Released


def with_terms(variant: Variant, draw: Draw) -> Variant:
    problem = draw.shape.problem
    if problem.is_curve:
        return variant
    targets = tuple(filter(None, map(target_of, variant.parts)))
    try:
        plain = shape_of(problem, (), draw.shape.is_mirrored)
    except InputError:  # Only the symbolic choices put its points in order.
        return variant
    if (terms := _terms(plain, draw.solution.released, targets)) is None:
        return variant
    images = {n: to_text(f) for n, f in draw.shape.images.items() if n in problem.parameters}
    return replace(variant, terms=terms, images=images)


@lru_cache(maxsize=1024)
def _terms(shape: Shape, released: Released, targets: tuple[PartTarget, ...]) -> FrozenTerms | None:
    if shape.solver.state(released).degree > MOST_REDUNDANTS:
        return None
    problem = shape.problem
    taken = (*(part.id for part in problem.parts), *problem.parameters)
    context = context_of(shape.solver, released, targets, problem.redundants, taken, True)
    try:
        keys = release(context, problem.redundants, ()).keys
        return _TermFreezer(_BySpans(context, keys), targets).terms(shape)
    except InputError:  # Formulas that grow too long cost the diagnoses, and not the problem.
        return None


class _BySpans(ReleasedStructure):
    """Students take a distributed load one span or overhang at a time."""

    def _causes(self) -> Iterator[Cause]:
        structure, layout = self.context.structure, self.context.layout
        self.wholes: dict[int, Distributed] = {}
        for cause in super()._causes():
            if not isinstance(cause, Distributed):
                yield cause
                continue
            segments, size = structure.segments_under(cause), intensity(layout, cause)
            inner = [segment.end for segment in segments[:-1] if segment.end in structure.held]
            for start, end in pairwise([segments[0].start, *inner, segments[-1].end]):
                written = layout.field.formula(size)
                piece = replace(
                    cause, start=start, end=end, size=written, end_size=None, is_projected=False
                )
                if inner:
                    self.wholes[id(piece)] = cause
                yield piece


class _TermFreezer(Freezer):
    released: _BySpans

    def terms(self, shape: Shape) -> FrozenTerms:
        structure, conditions = self.context.structure, shape.conditions
        solution = self.frozen(with_shifts=True)
        have = {curve.key for curve in solution.curves}
        keys = (f"{segment.name}.v" for segment in structure.segments)
        more = (self._curve(key, True) for key in keys if key not in have)
        return FrozenTerms(
            replace(solution, assume=(), curves=(*solution.curves, *more)),
            tuple(map(self._case, self.released.load_cases)),
            tuple(map(self._stretch, self.context.solver.members.values())),
            tuple(self._laws()),
            self._choices(is_chosen=bool(shape.problem.redundants)),
            tuple(self._holds()),
            tuple((name, to_text(formula)) for name, formula in conditions.definitions.items()),
            tuple(sorted(structure.geometry(conditions))),
            tuple(misreadings(shape)),
        )

    def _case(self, case: LoadCase) -> Case:
        structure, layout, load = self.context.structure, self.context.layout, case.causes[0]
        if len(case.causes) > 1:
            return Case("the loads")
        if isinstance(load, Force | Couple) and (touching := structure.touching(load.at)):
            if isinstance(load, Couple):
                kind, segment, size = "couple", touching[0], layout.ratio(load.size)
            else:
                right, up = layout.vector(load)
                normals = ((s, layout.axis(s).normal) for s in touching)
                across = [(s, right * x + up * y) for s, (x, y) in normals]
                kind, (segment, size) = "force", next((p for p in across if p[1]), across[0])
            place, x = structure.segments.index(segment), self.context.x_of(segment, load.at)
            noun = load.noun if isinstance(load, Force) else kind
            return Case(f"the {noun} at ${load.at}$", kind, text_of(size), (place,), text_of(x))
        if isinstance(load, BeamTemperature):
            return Case(f"the temperature change of {_named(load.start, load.end)}", "heating")
        if not isinstance(load, Distributed | Gradient):
            return Case(f"the {load.noun} at ${load.at}$" if isinstance(load, Force) else "")
        segments = structure.segments_under(load)
        places, member = tuple(map(structure.segments.index, segments)), segments[0].name
        name, loaded = _named(load.start, load.end), case.solution.members[member]
        if isinstance(load, Gradient):
            size = loaded.thermal_curvature
            return Case(f"the temperatures of {name}", "heat", text_of(size), places)
        rate, whole = derivative(loaded.load), self.released.wholes.get(id(load))
        kind = "varying" if derivative(rate) else "ramp" if rate else "uniform"
        words = f"the load on {_named(whole.start, whole.end)}" if whole else ""
        return Case(f"the load on {name}", kind, text_of(loaded.load), places, whole=words)

    def _stretch(self, member: Member) -> Stretch:
        segment, structure = member.segment, self.context.structure
        units = self.released.cases[len(self.released.load_cases) :]
        return Stretch(
            (segment.start, segment.end),
            (text_of(member.start), text_of(member.end)),
            structure.beams.index(structure.beam_under(segment)),
            "0" if segment.rigid else text_of(member.rigidity),
            tuple(self._shares(member, unit.solution) for unit in units),
            tuple((part, self._shares(member, unit)) for part, unit in self._unit_loads()),
            tuple(self._lengthening(member, u.solution) for u in units if member.changes_length),
        )

    def _lengthening(self, member: Member, unit: Solution) -> Row:
        """By virtual work. A redundant's axial force is constant along a segment."""
        name = member.segment.name

        def share(case: Solution) -> Ratio:
            longer = case.members[name].lengthening(case.ratio(f"{name}.N"))
            return unit.ratio(f"{name}.N") * at(longer, member.end)

        return tuple(text_of(share(case.solution)) for case in self.released.cases)

    def _shares(self, member: Member, unit: Solution) -> Row:
        """By virtual work."""
        name = member.segment.name

        def share(case: Solution) -> Ratio:
            bent = case.ratio(f"{name}.M") * member.flexibility
            bent += case.members[name].thermal_curvature
            return at(integral(unit.ratio(f"{name}.M") * bent, member.start), member.end)

        return tuple(text_of(share(case.solution)) for case in self.released.cases)

    def _unit_loads(self) -> Iterator[tuple[str, Solution]]:
        structure = self.context.structure
        if len(structure.rigidities) < 2:
            return
        for target in self.targets:
            ref = self.context.quantity(target.key)
            if ref.kind is QuantityKind.MOVEMENT and ref.subject in structure.on_beams:
                movement = Unknown("point", ref.subject, ref.component)
                if ref.component == "slope":
                    side = structure.touching(ref.subject)[0]
                    movement = self.released.slope_at(ref.subject, side)
                yield target.id, self.released.under_unit(movement, target.sign)

    def _laws(self) -> Iterator[Law]:
        structure, layout = self.context.structure, self.context.layout
        for key, restraint in self.context.restraints.items():
            name, (subject, _, component) = restraint.symbol.name, key.partition(".")
            flexibility, offset = self.own_law(restraint.symbol)
            length = ""
            if component == "N":
                link = structure.link[subject]
                words, gap = link_words(link), -restraint.scale * layout.ratio(link.gap or ZERO)
                length = text_of(layout.distance(*link.ends))
                sizes = [
                    ("gap", f"the gap at ${link.ends[0]}$", gap, ""),
                    ("temperature", f"the temperature change of {words}", offset - gap, length),
                ]
                length *= link.axial_rigidity is not None
            else:
                words = f"the {'rotational ' * (component == 'M')}spring at ${subject}$"
                support = structure.support[subject]
                drop = support.gap if component == support.bearing else None
                gap = restraint.scale * layout.ratio(drop or ZERO)
                if component == "R":
                    gap *= layout.surface_normal(support)[1]
                sizes = [
                    ("gap", f"the gap at ${subject}$", gap, ""),
                    ("settlement", f"the settlement of ${subject}$", offset - gap, ""),
                ]
            for kind, text, size, per in (("stretch", words, flexibility, length), *sizes):
                if size:
                    yield Law(name, kind, text, text_of(size), per)

    def _holds(self) -> Iterator[tuple[str, str]]:
        for restraint in self.context.restraints.values():
            points = (m.name for m in restraint.pushes if m.component != "slope")
            for point in dict.fromkeys(points):
                if point in self.context.structure.on_beams:
                    yield restraint.symbol.name, point

    def _choices(self, *, is_chosen: bool) -> tuple[tuple[str, ...], ...]:
        """The textbook's; then moments at walls and over supports; then the first asked for.

        A problem that starts by asking for such a moment leads students to it.
        """
        structure, by_key = self.context.structure, {force.key: force for force in self.forces}
        moments = [f"{point}.{name}" for name in ("M", "moment") for point in structure.support]
        props = [f"{s.at}.{s.bearing}" for s in structure.supports if "M" not in s.reactions]
        props.sort(key=lambda key: len(structure.touching(key.partition(".")[0])) == 1)
        far = [f"{s.at}.{n}" for s in structure.supports[::-1] for n in ("Fy", "M", "Fx")]
        links = [f"{link.name}.N" for link in structure.links]
        asked = [target.key for target in self.targets]
        found: dict[frozenset[str], tuple[str, ...]] = {}
        usual = [self.released.keys, links + props + far, moments]
        if asked[:1] and asked[0] in moments and not (links or is_chosen):
            usual.insert(0, [asked[0], *moments])
        for wishes in (*usual, asked):
            keys = self._independent([k for k in (*wishes, *self.released.keys) if k in by_key])
            found.setdefault(frozenset(keys), tuple(by_key[key].name for key in keys))
        return tuple(found.values())

    def _independent(self, keys: Sequence[str]) -> list[str]:
        """Those that statics does not fix from the ones before them."""
        units = self.released.cases[len(self.released.load_cases) :]
        kept: dict[str, tuple[int, list[Ratio]]] = {}
        for key in keys:
            row = [self._value(unit, self.context.symbol(key)) for unit in units]
            for pivot, other in kept.values():
                row = [a * other[pivot] - b * row[pivot] for a, b in zip(row, other, strict=True)]
            if places := [n for n, size in enumerate(row) if not self.field.is_zero(size)]:
                kept[key] = places[0], row
        return list(kept)


def _named(start: str, end: str) -> str:
    return f"${''.join(sorted((start, end)))}$"
