"""The steps of virtual work on a determinate structure: M(x), each m(x), and each integral."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from grader.answers.step_key import REAL_MOMENT, SHARE, UNIT_MOMENT
from grader.bank.derived.prompts import link_words, member_sense, rigidity_latex
from grader.bank.derived.variant_shape import VariantShape
from grader.bank.steps.freezing import Freezer, text_of
from grader.bank.steps.shape_steps import ShapeStep, force_units, maths
from grader.course.frozen_solution import FrozenSolution, Piece, Result
from grader.course.frozen_unit_loads import (
    BentStretch,
    FrozenUnitLoads,
    Moment,
    UnitLoadCase,
    WorkTerm,
)
from grader.errors import InputError
from grader.expressions.printer import to_inline_latex, to_text
from grader.expressions.senses import DIRECTIONS
from grader.expressions.tree import Formula, product_of
from grader.mechanics.algebra.notation import bracketed
from grader.mechanics.algebra.ratio import Ratio
from grader.mechanics.methods.context import BeamRegion
from grader.mechanics.methods.displacements import Displacements
from grader.mechanics.methods.redundants import release
from grader.mechanics.methods.released import share_of
from grader.mechanics.methods.symbols import PartTarget, QuantitySymbol
from grader.mechanics.methods.unit_load import Bending, UnitLoad, bending_of, stretches_of
from grader.mechanics.methods.worked_structure import context_of
from grader.mechanics.quantity_ref import QuantityKind, parse_quantity_name

CONVENTIONS = (
    "For each movement, apply a unit force or couple there, in the positive sense of the part that "
    "asks for it. Write each moment with the reactions' values put in. You may instead measure "
    "$x$ from the beam's other end, or from either end of a stretch, if $M$ and $m$ in that "
    "stretch use the same $x$."
)
_WEIGHTS = {REAL_MOMENT: 1, UNIT_MOMENT: 0.25, SHARE: 0.5}
_STEMS = {REAL_MOMENT: "moment", UNIT_MOMENT: "virtual", SHARE: "share"}


def movements_asked(shape: VariantShape) -> list[PartTarget]:
    """The parts that a unit load gives."""
    refs = ((t, parse_quantity_name(shape.solver.structure, t.key)) for t in shape.targets)
    return [
        target
        for target, ref in refs
        if ref.kind in (QuantityKind.MOVEMENT, QuantityKind.SECTION)
        and ref.component in ("u", "v", "slope")
        and not target.released
    ]


class UnitLoadSteps:
    """Only what adds to a movement is asked for, since a zero would be a free mark."""

    def __init__(self, shape: VariantShape) -> None:
        self.shape = shape
        self.context = context_of(
            shape.solver, shape.released, shape.targets, (), shape.taken, False, shape.method
        )
        self.released = release(self.context, (), shape.targets)
        forces = (QuantityKind.REACTION, QuantityKind.LINK)
        asked = (t for t in shape.targets if self.context.quantity(t.key).kind in forces)
        self.freezer = Freezer(self.released, tuple(asked))
        self.steps: list[ShapeStep] = []
        self.workings: dict[str, Formula] = {}
        """Of each share, the integral or the product that gives it."""
        self._counts = Counter[str]()
        routes = {target: self._route(target) for target in movements_asked(shape)}
        units = (route.solution for route in routes.values())
        regions = stretches_of(self.context, "M", self.released.loaded, *units)
        self.regions = [r for r in regions if any(self._adds(r, own) for own in routes.values())]
        stretches = tuple(map(self._stretch, self.regions))
        cases = (self._case(target, route) for target, route in routes.items())
        self.frozen = FrozenUnitLoads(stretches, tuple(case for case in cases if case.terms))
        if not self.steps:
            raise InputError(
                "virtual work on a determinate structure has steps only for a deflection or a "
                "slope at a named point, and this problem asks for none, or only for zeros. Add "
                "such a part, or set 'steps: false'."
            )

    def solution(self) -> FrozenSolution:
        parts = {case.part for case in self.frozen.cases}
        results = []
        for target in (target for target in self.shape.targets if target.id in parts):
            results.append(Result(target.id, (Piece(target.id),)))
            results += (
                Result(part, (Piece(target.id, f"({target.sign})*({factor})"),))
                for part, key, factor in self.shape.multiples
                if key == target.key
            )
        whole = self.freezer.frozen(with_shifts=False)
        return replace(whole, curves=(), results=tuple(results), unit_loads=self.frozen)

    def _symbol(self, target: PartTarget) -> QuantitySymbol:
        dimension = self.context.quantity(target.key).dimension
        return QuantitySymbol(target.id, dimension, target.key, target.sign)

    def _route(self, target: PartTarget) -> UnitLoad:
        ref, case = self.context.quantity(target.key), self.released.whole
        share = share_of(self.context, case, self._symbol(target), ref, target.sign)
        working = Displacements(self.released).of(share)
        if working is None or not isinstance(working.route, UnitLoad):
            raise InputError(f"no unit load gives its part '{target.id}'. Set 'steps: false'.")
        return working.route

    def _share(self, region: BeamRegion, route: UnitLoad) -> Bending | None:
        return bending_of(self.context, self.released.whole, route.solution, region)

    def _adds(self, region: BeamRegion, route: UnitLoad) -> bool:
        return bool((found := self._share(region, route)) and found.value)

    def _add(self, kind: str, prompt: str, answer: str) -> str:
        self._counts[kind] += 1
        name = f"{_STEMS[kind]}_{self._counts[kind]}"
        self.steps.append(ShapeStep(name, kind, prompt, _WEIGHTS[kind], answer))
        return name

    def _moment(self, kind: str, prompt: str, region: BeamRegion, value: Ratio) -> Moment:
        if not value:
            return Moment("", "0")
        written = to_text(self.context.present(value, region.interval))
        return Moment(self._add(kind, prompt, written), text_of(value))

    def _axes(self, region: BeamRegion) -> str:
        context, segment = self.context, region.first.segment
        low, high = (to_inline_latex(context.present(end)) for end in region.interval)
        sense = member_sense(context.layout, context.quantity(f"{segment.name}.M"))
        sense = sense.rpartition(" of ")[0] or (
            f"positive with tension on your right as you go from ${segment.start}$ to "
            f"${segment.end}$"
        )
        origin = context.structure.beam_under(segment).through[0]
        return rf"with $x$ from ${origin}$ (${low} \le x \le {high}$), {sense}."

    def _stretch(self, region: BeamRegion) -> BentStretch:
        structure, loaded = self.context.structure, self.released.loaded
        segment = region.first.segment
        beam, member = structure.beam_under(segment), loaded.members[segment.name]
        prompt = f"The real bending moment $M(x)$ in {_named(region)}, {self._axes(region)}"
        moment = self._moment(REAL_MOMENT, prompt, region, loaded.ratio(f"{segment.name}.M"))
        if moment.step:
            asked = {target.id for target in self.freezer.targets}
            names = tuple(pair for pair in force_units(self.freezer) if pair[0] in asked)
            self.steps[-1] = replace(self.steps[-1], unknowns=names)
        first, last = (
            end * (end in structure.held or sum(end in b.through for b in structure.beams) > 1)
            for end in region.ends
        )
        length = self.context.layout.axes[beam].distance[beam.through[-1]]
        return BentStretch(
            structure.beams.index(beam),
            text_of(region.interval[0]),
            text_of(region.interval[1]),
            text_of(length),
            (first, last),
            text_of(member.flexibility),
            text_of(member.thermal_curvature),
            moment,
        )

    def _case(self, target: PartTarget, route: UnitLoad) -> UnitLoadCase:
        ref, symbol = self.context.quantity(target.key), self._symbol(target)
        is_rotation, sense = ref.component == "slope", self.freezer.sense(symbol) or ""
        name, terms = maths(target.id), []
        load = f"the unit {'couple' if is_rotation else 'force'} for {name}"
        load += f" (positive {DIRECTIONS[sense].words})" if sense else ""

        def term(words: str, value: Ratio, working: Formula) -> WorkTerm:
            step = self._add(SHARE, f"The share of {name} that comes from {words}.", "")
            answer, self.workings[step] = self.context.present(value), working
            self.steps[-1] = replace(self.steps[-1], answer=answer, dimension=symbol.dimension)
            return WorkTerm(step, text_of(value))

        for number, region in enumerate(self.regions):
            if bending := self._share(region, route):
                own = region.first.segment.name
                prompt = f"The moment $m(x)$ in {_named(region)} under {load}, {self._axes(region)}"
                moment = self._moment(UNIT_MOMENT, prompt, region, route.solution.ratio(f"{own}.M"))
                is_heated = bool(self.released.loaded.members[own].thermal_curvature)
                over = rigidity_latex(region.first.segment).strip()
                over = over if over == "EI" or over.startswith("(") else f"({over})"
                bends = rf"(M/{over} + \kappa)\,m" if is_heated else f"(Mm/{over})"
                words = rf"the bending of {_named(region)}: $\int {bends}\,dx$"
                words += r", with $\kappa$ the curvature that the temperatures cause" * is_heated
                share = term(words, bending.value, bending.integral)
                terms.append(replace(share, stretch=number, moment=moment))
        terms += (term(*other) for other in self._others(route))
        return UnitLoadCase(target.id, is_rotation, sense, tuple(terms))

    def _others(self, route: UnitLoad) -> Iterator[tuple[str, Ratio, Formula]]:
        for part in route.stretching:
            yield f"the change of length of {_named(part.region)}", part.value, part.term
        for force, give in route.gives:
            name = give.restraint.name
            if give.restraint.kind == "link":
                words = f"the change of length of {link_words(self.context.structure.link[name])}"
            else:
                way = {"M": "rotation", "Fx": "horizontal movement"}.get(give.restraint.component)
                words = f"the {way or 'movement'} of the support at ${name}$"
            factors = (
                bracketed(own, always=True) for own in (self.context.present(force), give.formula)
            )
            yield words, force * give.value, product_of(factors)


def _named(region: BeamRegion) -> str:
    return f"${''.join(region.ends)}$"
