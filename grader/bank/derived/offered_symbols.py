"""The symbols in terms of which a sheet asks for its answers."""

from collections.abc import Iterable
from dataclasses import replace

from grader.bank.draws.shape import Shape
from grader.expressions.tree import ZERO, symbols_in
from grader.mechanics.bars import needs_no_rigidity
from grader.mechanics.crossings import has_only_contacts_between_levels
from grader.mechanics.design import Goal


def offered_symbols(shape: Shape) -> list[str]:
    """Not a limit that only the numeric form uses, or the EI of a bar: the sheet has neither."""

    def named(goals: Iterable[Goal | None]) -> set[str]:
        rules = (rule for goal in goals if goal for rule in goal.relations)
        return symbols_in(*(side for rule in rules for side in (rule.left, rule.right)))

    asked = (part.goal for part in shape.problem.parts if "symbolic" in part.forms)
    used = named([*asked, *(designer.goal for designer in shape.designers)])
    used |= symbols_in(
        *(question.size for question in shape.questions if question.results and question.size)
    )
    used |= shape.structure.symbols | symbols_in(*shape.conditions.definitions.values())
    idle = named(shape.problem.design) - used
    version, supports = shape.problem.reading_version, shape.structure.beam_supports
    if version > 4:
        idle |= _levels(shape)
    is_propped = len(supports) > 1 and any("M" in own.reactions for own in supports)
    if version > (4 if is_propped else 2) and needs_no_rigidity(shape.structure):
        idle |= {"EI"} - symbols_in(*(q.size for q in shape.questions if q.size))
    return [name for name in shape.free if name not in idle]


def _levels(shape: Shape) -> set[str]:
    """The symbols that only put one of two crossing beams below the other."""
    structure = shape.structure
    if not shape.problem.crossing or not has_only_contacts_between_levels(structure):
        return set()
    flat = replace(structure, points=tuple(replace(own, y=ZERO) for own in structure.points))
    others = [*shape.conditions.definitions.values()]
    others += (size for q in shape.questions for size in (q.size, *q.when.values()) if size)
    return set(structure.symbols - flat.symbols - symbols_in(*others))
