"""A step's hints for the student's own redundants: the idea, the way to it, and the line itself."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from grader.answers import step_key as steps
from grader.answers.step_key import StepKey
from grader.bank.derived.prompts import left_out_words
from grader.bank.steps.variants import with_steps
from grader.course.help import LINE
from grader.course.variant import Part, Variant
from grader.errors import InputError, listed
from grader.expressions.printer import name_latex, symbol_latex, to_latex
from grader.expressions.strict_parser import parse_formula
from grader.marking.steps.choice import Choice, choice_of
from grader.marking.steps.solved_structure import solved_structures
from grader.mechanics.methods.integration import Integration
from grader.mechanics.methods.linear import term, written
from grader.publishing.blocks import Block, EquationLines, FigureStack, Paragraph
from grader.publishing.hints import end_moments, unit_loads
from grader.publishing.hints.giveaways import displacements_in
from grader.publishing.hints.names import IDEA, METHOD, authors_hints, step_of
from grader.publishing.released_figure import released_blocks, with_sheet_names
from grader.publishing.worked import displacement_help
from grader.publishing.worked.equation_latex import line
from grader.publishing.worked.phrases import extent
from grader.publishing.worked.shared_working import shared_working

_IDEAS = {
    **end_moments.IDEAS,
    **unit_loads.IDEAS,
    steps.DEGREE: (
        "The degree is the number of unknown forces that are left over once every equation of "
        "equilibrium has been used. Start from a free-body diagram."
    ),
    steps.REDUNDANTS: (
        "A redundant is a force that the structure can do without. Imagine the support, link or "
        "rigid connection that carries it taken away. What is left must still stand, and "
        "equilibrium alone must then give all of its forces."
    ),
    steps.DISPLACEMENT: (
        "Forget the real structure for now, and look at the released one, which is determinate. "
        "Let only {cause} act on it. Sketch how it bends, and find how far it moves or turns where "
        "the redundant acts. That counts as positive if it goes the redundant's positive way."
    ),
    steps.EQUATION: (
        "Releasing a force allows a movement that the real structure does not. The redundant "
        "takes whatever value undoes that movement, so this equation is about displacements, and "
        "not about a balance of forces."
    ),
    steps.MOMENT: (
        "Cut the beam at a general $x$ in this stretch, and keep one side. The bending moment at "
        "the cut is what holds that side in balance. Treat the redundants as known loads."
    ),
    steps.CONDITIONS: (
        "Each integration brings a constant, and each redundant is an unknown too. Each needs one "
        "thing that you know of the beam before solving it: look at its supports and its ends."
    ),
    steps.CONSTANT: (
        "A constant follows from the conditions. Integrate first, with the constants and any "
        "redundants as letters, and then put each condition into the curve that it is about."
    ),
}
_COUNTING = (
    "Count a reaction for each movement that a support prevents, a force for each link, and three "
    "for each closed ring of members. Against these, count three equations for each separate body, "
    "and one more for each member beyond the first at a hinge."
)
_RIGID_AXIS = (
    " Where nothing acts along a straight beam, leave out the forces along it, and their equation."
)
_ELASTIC_AXIS = (
    " The forces along a member that can stretch always count, even if they come to zero."
)
_CHOOSING = (
    "Aim for a case from the tables. Without its props, a beam that is built in is a cantilever. "
    "With hinges at its walls and over its inner supports, a beam is a row of simple spans. Where "
    "there is a rod, a cable, a spring or a contact, releasing that is usually shortest."
)
_FROM_THE_ORIGIN = "Start with the conditions at $x = 0$, where most terms vanish."
_FROM_ELSEWHERE = (
    "There is no condition at $x = 0$, so put each one into the curve of its own stretch."
)
_SOLVING = (
    "Where two stretches meet, "
    "equate their deflections and, unless there is a hinge, their slopes. The conditions that "
    "remain are linear equations in the other unknowns."
)


@dataclass(frozen=True)
class Hint:
    blocks: tuple[Block, ...]
    shows: tuple[str, ...] = ()
    """The steps whose answers can be copied from it."""


def hint_of(variant: Variant, part: Part, name: str, choice: Choice) -> Hint:
    """`choice` is valid."""
    if name == IDEA:
        indices = part.key.indices if isinstance(part.key, StepKey) else ()
        cause = "the one redundant, of size 1," if indices[1:] != (0,) else "the loads"
        return Hint((Paragraph(_IDEAS[step_of(part)].format(cause=cause)),))
    if name not in (METHOD, LINE):
        return Hint(tuple(map(Paragraph, authors_hints(variant, part)[name].split("\n\n"))))
    if step_of(part) in unit_loads.WAYS:
        if name == METHOD:
            return Hint((Paragraph(unit_loads.WAYS[step_of(part)]),))
        return Hint(*unit_loads.line_of(variant, part))
    if step_of(part) in end_moments.IDEAS:
        if name == METHOD:
            return Hint(tuple(end_moments.way_to(variant, part)))
        return Hint(*end_moments.line_of(variant, part))
    writer = _Writer(variant, part, choice)
    try:
        return Hint(tuple(writer.method())) if name == METHOD else writer.line()
    except InputError as error:
        return Hint((Paragraph(f"This hint could not be derived: {error.message}"),))


class _Writer:
    def __init__(self, variant: Variant, part: Part, choice: Choice) -> None:
        assert isinstance(part.key, StepKey) and variant.solution is not None
        self.variant, self.part, self.key, self.choice = variant, part, part.key, choice
        self.solution = variant.solution
        self.own = replace(variant, parts=variant.results, solution=None)
        if choice.names != self.solution.redundants:
            self.own = replace(with_sheet_names(variant, choice), redundants=choice.keys)

    @cached_property
    def _own_steps(self) -> Variant:
        """With the key of each step for the student's redundants."""
        return with_steps(self.own)

    def _parts(self, *kinds: str) -> list[Part]:
        return [part for part in self.variant.parts if step_of(part) in kinds]

    def _ids(self, *kinds: str) -> tuple[str, ...]:
        return tuple(part.id for part in self._parts(*kinds))

    def method(self) -> Iterator[Block]:
        match self.key.step:
            case steps.DEGREE:
                sketches = shared_working(self.own)[0].sketches
                axial = _ELASTIC_AXIS if sketches.context.structure.stretches else _RIGID_AXIS
                yield Paragraph(
                    f"{_COUNTING}{axial} {left_out_words(sketches.context.solution)}".rstrip()
                )
                yield FigureStack(sketches.free_body, "The free body.")
            case steps.REDUNDANTS:
                yield Paragraph(_CHOOSING)
            case steps.DISPLACEMENT:
                yield Paragraph(displacement_help(self.own, *self._places).idea)
            case steps.EQUATION:
                yield Paragraph(" ".join(self._compatibility_in_words()))
            case steps.MOMENT:
                yield from self._cut()
            case steps.CONDITIONS:
                yield Paragraph(self._where_conditions_hold())
            case _:
                yield Paragraph(f"{self._where_to_start()} {_SOLVING}")

    def line(self) -> Hint:
        own, degree = (self.part.id,), len(self.solution.redundants)
        match self.key.step:
            case steps.DEGREE:
                return Hint((Paragraph(f"The degree is {degree}."),), own)
            case steps.REDUNDANTS:
                usual = choice_of(self.variant)
                figure = released_blocks(self.variant, usual, shows_mechanism=False)
                said = Paragraph(f"One valid choice is {usual.maths}.")
                return Hint((said, *figure), self._ids(steps.DEGREE, steps.REDUNDANTS))
            case steps.DISPLACEMENT:
                blocks = tuple(self._displacement())
                others = displacements_in(blocks, self.variant, self.choice)
                return Hint(blocks, tuple(dict.fromkeys([*own, *others])))
            case steps.EQUATION:
                # Any equation is right in any of the boxes, so one line would answer each.
                return Hint(tuple(self._equations()), self._ids(steps.EQUATION))
            case steps.MOMENT:
                return Hint((EquationLines((f"M(x) = {self._moment()}",)),), own)
            case steps.CONDITIONS:
                return Hint((EquationLines(tuple(self.key.latex().split(r",\quad "))),), own)
        shown = self._ids(steps.MOMENT, steps.CONDITIONS, steps.CONSTANT)
        return Hint(tuple(self._constants()), shown)

    @property
    def _places(self) -> tuple[str, str | None]:
        i, j = self.key.indices
        return self.choice.keys[i - 1], self.choice.keys[j - 1] if j else None

    def _displacement(self) -> Iterator[Block]:
        structure = solved_structures(self.variant)[0]
        asked = (part.id for part in self.variant.results if part.id in structure.forces)
        # The free bodies have the reactions, and one that statics gives may be a final answer.
        hides_cuts = any(structure.tied((name,)) for name in asked)
        for block in displacement_help(self.own, *self._places).lines:
            is_cut = isinstance(block, FigureStack) and not block.caption.startswith("Case")
            if not (hides_cuts and is_cut):
                yield block
        i, j = self.key.indices
        along = f"${symbol_latex(self.choice.names[i - 1])}$"
        per = f", and per unit of ${symbol_latex(self.choice.names[j - 1])}$" if j else ""
        yield Paragraph(f"In all, in the positive sense of {along}{per}:")
        value = self._own_steps.part(self.part.id).key.latex()
        yield EquationLines((f"{name_latex(self.part.id)} = {value}",))

    def _compatibility_in_words(self) -> Iterator[str]:
        yield (
            "At a release, add the displacement under the loads to that under each redundant, "
            "which is its displacement per unit times the redundant itself."
        )
        forces = {force.name: force for force in self.solution.forces}
        for force in (forces[name] for name in self.choice.names):
            own = ["its yielding under the force"] * (force.flexibility != "0")
            own += ["its gap, settlement or thermal change of length"] * (force.offset != "0")
            allowed = (
                f"what the released link or support allows by {' and by '.join(own)}; mind the sign"
                if own
                else "zero, as the real structure does not allow that movement"
            )
            yield f"At ${symbol_latex(force.name)}$, the sum must come to {allowed}."

    def _equations(self) -> Iterator[Block]:
        ids = {
            frozenset(part.key.indices): name_latex(part.id)
            for part in self._parts(steps.DISPLACEMENT)
            if isinstance(part.key, StepKey)
        }
        forces, lines = {force.name: force for force in self.solution.forces}, []
        causes = list(enumerate(["", *map(symbol_latex, self.choice.names)]))
        for i, force in enumerate((forces[name] for name in self.choice.names), 1):
            left = " + ".join(f"{ids[frozenset((i, j))]} {name}".strip() for j, name in causes)
            lines.append(f"{left} = {self._own_law(force.key)}")
        yield EquationLines(tuple(lines))
        if not all(text.endswith("= 0") for text in lines):
            yield Paragraph("The displacements on the left are the released structure's alone.")

    def _own_law(self, key: str) -> str:
        context = shared_working(self.own)[0].working.context
        force = next(force for force in self.solution.forces if force.key == key)
        texts = (force.flexibility, force.offset)
        flexibility, offset = (-context.layout.ratio(parse_formula(text)) for text in texts)
        law = term(flexibility, context.symbol(key)) + term(offset)
        return to_latex(written(context.present, law))

    def _cut(self) -> Iterator[Block]:
        assert self.solution.beam is not None
        shape = shared_working(self.own)[0]
        name = self.solution.beam.regions[self.key.indices[0] - 1].segments[0]
        segment = next(s for s in shape.working.context.structure.segments if s.name == name)
        yield Paragraph(
            f"Cut between ${segment.start}$ and ${segment.end}$, and take moments about the cut. "
            "A distributed load counts by the resultant of the piece on the free body. Use "
            f"equilibrium of the whole beam to write any other reaction with {self.choice.maths}."
        )
        if figures := shape.sketches.cut(segment, ""):
            yield FigureStack(figures, "The free body to one side of the cut.")

    def _moment(self) -> str:
        """A released moment divides the beam into other stretches, so they are matched by place."""
        beam, own = self.solution.beam, self._own_steps.solution
        assert beam and own and own.beam
        segment = beam.regions[self.key.indices[0] - 1].segments[0]
        number = next(n for n, r in enumerate(own.beam.regions, 1) if segment in r.segments)
        return self._own_steps.part(f"moment_{number}").key.latex()

    def _integration(self, variant: Variant) -> Integration:
        method = shared_working(variant)[0].working.method
        assert isinstance(method, Integration)
        return method

    def _where_conditions_hold(self) -> str:
        method = self._integration(self.variant)
        held = (c.constraint for c in method.conditions if c.constraint.kind != "continuous")
        points = listed(dict.fromkeys(f"${constraint.point}$" for constraint in held))
        forces = " Where a movement is free, the moment or the shear force is known instead."
        return (
            f"Look at {points}. At each, ask whether the beam is free to deflect, and whether it "
            "is free to turn. A spring or a link ties the movement to its force, and a gap or a "
            f"settlement sets it.{forces * (method.equilibrium is None)}"
        )

    def _where_to_start(self) -> str:
        assert self.solution.beam is not None
        origins = {point for point, x in self.solution.beam.points if x == "0"}
        held = (c.constraint.point for c in self._integration(self.variant).conditions)
        return _FROM_ELSEWHERE if origins.isdisjoint(held) else _FROM_THE_ORIGIN

    def _constants(self) -> Iterator[Block]:
        method, usual = self._integration(self.own), self._integration(self.variant)
        # Other stretches would number the constants differently from the boxes.
        method = method if len(method.constants) == len(usual.constants) else usual
        for step in method.integrals:
            yield Paragraph(f"For {extent(method.context, step.region)}:")
            yield EquationLines(tuple(line(*sides) for sides in step.integrals))
        boxes, lines = self._ids(steps.CONSTANT), []
        for condition in method.conditions:
            unknowns = [symbol.name for symbol in condition.misfit.symbols]
            # With one unknown, an equation is as good as its value, which a part may ask for.
            is_shown = len(unknowns) > 1 or {*unknowns} <= {*boxes}
            result = rf" \quad\Rightarrow\quad {line(*condition.equation)}" * is_shown
            lines.append(line(*condition.statement) + result)
        yield Paragraph("The conditions then give these equations, which are yours to solve:")
        yield EquationLines(tuple(lines))
