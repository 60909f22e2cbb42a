"""The structure that a student's choice of redundants leaves, even if that is a mechanism."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import lru_cache, partial

from grader.answers.formula_key import FormulaKey
from grader.bank.derived.variant_shape import VariantShape, shape_and_values
from grader.course.variant import Part, Variant
from grader.errors import InputError
from grader.expressions.evaluation import float_function
from grader.marking.steps.choice import Choice
from grader.mechanics.algebra.elimination import Elimination
from grader.mechanics.equations import EquationSystem, Unknown, slip_unknown
from grader.mechanics.layout import layout_for
from grader.mechanics.methods.released import ReleasedStructure
from grader.mechanics.model import Segment
from grader.publishing.blocks import Block, FigureStack, Paragraph
from grader.publishing.figures.length_order import Proportions, shared_proportions
from grader.publishing.figures.structure_figure import Overlay
from grader.publishing.worked.marks import STILL, Motion, draw_motion
from grader.publishing.worked.phrases import capital
from grader.publishing.worked.superposition_steps import releasing
from grader.publishing.worked.working_figures import Figures, WorkingFigures


def released_blocks(
    variant: Variant, choice: Choice, *, shows_mechanism: bool
) -> tuple[Block, ...]:
    """Without `shows_mechanism`, nothing says whether the choice is valid."""
    shape = shape_and_values(with_sheet_names(variant, choice))[0]
    try:
        figures = _figures_of(shape, variant.crossing, shared_proportions(variant))
        return _blocks(figures, choice.keys, shows_mechanism and choice.is_mechanism)
    except InputError as error:
        return (Paragraph(f"The released structure cannot be drawn: {error.message}"),)


def with_sheet_names(variant: Variant, choice: Choice) -> Variant:
    """Without its steps. The working names an internal force freely, unless a part asks for it."""
    asked = {part.id for part in variant.results}
    named = (
        Part(name, "", key, FormulaKey.of("0"))
        for name, key in zip(choice.names, choice.keys, strict=True)
        if name not in asked and key.split(".")[1] in ("moment", "shear")
    )
    return replace(variant, parts=(*variant.results, *named), solution=None)


@lru_cache(maxsize=1024)
def _blocks(
    figures: "_ReleasedFigures", keys: tuple[str, ...], is_mechanism: bool
) -> tuple[Block, ...]:
    released = ReleasedStructure(figures.context, keys)
    how = capital(releasing(released))
    if not is_mechanism:
        return (FigureStack(figures.with_redundants(released), f"{how}: this is what is left."),)
    motion = max(figures.motions(released), key=_turning, default=None)
    # With a hinge in every member at a joint, the joint can spin while no member moves.
    moves = "it can move as the broken line shows, with no member bending"
    caption = f"{how}, and {moves if motion else 'nothing holds the joint itself'}."
    return (FigureStack(figures.displaced(released, motion), caption),)


class _ReleasedFigures(WorkingFigures):
    def with_redundants(self, released: ReleasedStructure) -> Figures:
        structure, overlays = self.released_under(released, released.causes), list[Overlay]()
        for symbol in map(self.context.symbol, released.keys):
            arrows, drawn = self.pushed(released.pushes(symbol), symbol)
            structure = replace(structure, loads=(*structure.loads, *arrows))
            overlays += drawn
        return self.figures_of(structure, "The released structure", overlays, structure.on_beams)

    def displaced(self, released: ReleasedStructure, motion: Motion | None) -> Figures:
        structure = self.released_under(released, ())
        overlays = [partial(draw_motion, motion=motion, is_either_way=True)] if motion else []
        return self.figures_of(structure, "The mechanism", overlays, structure.on_beams)

    def motions(self, released: ReleasedStructure) -> Iterator[Motion]:
        """The null vectors of the solver's equations that move a member."""
        layout = layout_for(self.context.layout, released.under(()))
        equations = EquationSystem(layout, is_share=True)
        rows = equations.without(released.cut)
        system = Elimination(equations.field, rows, rows.values())
        for free in (unknown for unknown in system.free if unknown.is_movement):
            mode = {
                unknown: float_function(equations.field.formula(size))(self.sizes)
                for unknown, size in system.null_vector(free).items()
            }
            motion = {s: self._ends(s, mode) for s in equations.structure.segments}
            if any(abs(move) > STILL for ends in motion.values() for move in ends):
                yield motion

    def _ends(self, segment: Segment, mode: Mapping[Unknown, float]) -> tuple[complex, complex]:
        formula, member = self.context.field.formula, self.context.solver.members[segment.name]
        normal = complex(*(float_function(formula(size))(self.sizes) for size in member.normal))
        start, end = (
            complex(*(mode.get(Unknown("point", point, axis), 0) for axis in "uv"))
            + normal * mode.get(slip_unknown(point, segment), 0)
            for point in (segment.start, segment.end)
        )
        return start, end


@lru_cache(maxsize=256)
def _figures_of(shape: VariantShape, crossing: bool, proportions: Proportions) -> _ReleasedFigures:
    return _ReleasedFigures(shape.worked(), proportions, crossing=crossing)


def _turning(motion: Motion) -> tuple[bool, bool]:
    """Any beam on rollers can slide sideways, so other motions are the ones to show."""
    turns = any(abs(start - end) > STILL for start, end in motion.values())
    return turns, any(abs(start.imag) > STILL for start, _ in motion.values())
