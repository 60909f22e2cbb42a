"""The steps of one shape before a student's numbers are put in, and those that open any method."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

from grader.answers.expression_key import base_unit
from grader.answers.step_key import DEGREE, REDUNDANTS
from grader.bank.derived.prompts import degree_words, noun_phrase
from grader.bank.steps.freezing import Freezer
from grader.errors import listed
from grader.expressions.dimensions import RATIO, Dimension
from grader.expressions.printer import symbol_latex
from grader.expressions.senses import DIRECTIONS
from grader.expressions.tree import Formula, number
from grader.mechanics.methods.symbols import QuantitySymbol
from grader.mechanics.quantity_ref import QuantityKind

Pairs = tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class ShapeStep:
    id: str
    step: str
    prompt: str
    weight: float
    answer: str | Formula
    """A formula is a value, which a numeric problem gives as a number."""
    dimension: Dimension = RATIO
    indices: tuple[int, ...] = ()
    unknowns: Pairs = ()
    earlier: tuple[str, ...] = ()
    terms: tuple[tuple[Formula, str], ...] = ()
    """Of an equation: each coefficient with its unknown, for when its formula is too long."""
    define: Pairs = ()
    shears: Pairs = ()


def maths(name: str) -> str:
    return f"${symbol_latex(name)}$"


def force_units(freezer: Freezer) -> Pairs:
    return tuple((force.name, base_unit(force.dimension)) for force in freezer.forces)


def stand_ins(freezer: Freezer, taken: Collection[str]) -> tuple[str, ...]:
    """The names that number the student's redundants."""
    count = len(freezer.redundants)
    names = [f"X_{i}" for i in range(1, count + 1)] + ["X"] * (count == 1)
    return tuple(name for name in names if name not in taken)


def opening_steps(freezer: Freezer, *, with_choice: bool) -> Iterator[ShapeStep]:
    context, names = freezer.context, [symbol.name for symbol in freezer.redundants]
    if all(target.key != DEGREE for target in freezer.targets):
        prompt = degree_words(context.structure, leaves_out=bool(context.solution.left_out))
        yield ShapeStep(DEGREE, DEGREE, f"{prompt}.", 0.25, number(len(names)))
    if with_choice:
        prompt = (
            "Your choice of redundants, by name, with commas between them. Any choice counts that "
            "leaves a stable, statically determinate structure."
        )
        yield ShapeStep(
            REDUNDANTS, REDUNDANTS, prompt, 0.5, ", ".join(names), unknowns=force_units(freezer)
        )


def force_names(freezer: Freezer) -> str:
    """The sentence by which a sheet names the forces."""
    asked = {target.id for target in freezer.targets}
    own = [maths(force.name) for force in freezer.forces if force.name in asked]
    others = [force_words(freezer, force) for force in freezer.forces if force.name not in asked]
    pieces = [f"{listed(own)}, as asked for below"] * bool(own) + others
    return f"The forces are named so: {'; '.join(pieces)}."


def force_words(freezer: Freezer, force: QuantitySymbol) -> str:
    ref = freezer.context.quantity(force.key)
    words = noun_phrase(freezer.context.structure, ref, runs_right=True).replace(", on", " on")
    if sense := freezer.sense(force):
        return f"{maths(force.name)}, {words} (positive {DIRECTIONS[sense].words})"
    assert ref.kind is QuantityKind.SECTION, "only a section can lack a word for its sense"
    segment, side = ref.segments[0], "right" if force.sign > 0 else "left"
    return (
        f"{maths(force.name)}, {words} (positive with tension on your {side} as you go from "
        f"${segment.start}$ to ${segment.end}$)"
    )
