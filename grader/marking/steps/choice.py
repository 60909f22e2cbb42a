"""The redundants that a student has named, for the pages that speak of them."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

from grader.answers.rules import DEFAULT_RULES
from grader.answers.step_key import DISPLACEMENT, EQUATION, MOMENT, REDUNDANTS, StepKey
from grader.course.variant import Part, Variant
from grader.errors import AnswerError, listed
from grader.expressions.printer import symbol_latex
from grader.marking.steps.solved_structure import solved_structures

_UNNAMED = re.compile(r"your redundant(?: number (\d)|s)?")


@dataclass(frozen=True)
class Choice:
    names: tuple[str, ...]
    keys: tuple[str, ...]
    """The solver's names for them."""
    is_valid: bool
    is_mechanism: bool
    """An invalid choice that is not one leaves the structure indeterminate."""

    @property
    def maths(self) -> str:
        return listed(f"${symbol_latex(name)}$" for name in self.names)


def choice_of(variant: Variant, names: tuple[str, ...] = ()) -> Choice:
    """Without names, that of the key."""
    assert variant.solution is not None
    names, structure = names or variant.solution.redundants, solved_structures(variant)[0]
    keys = tuple(structure.named[name].key for name in names)
    is_mechanism = len(names) > len(structure.redundants) or bool(structure.tied(names))
    return Choice(names, keys, structure.release(names) is not None, is_mechanism)


def named_choice(variant: Variant, typed: Mapping[str, str]) -> Choice | None:
    """None unless a step asks for the redundants, and the answer to it can be read."""
    for part in variant.parts:
        if isinstance(part.key, StepKey) and part.key.step == REDUNDANTS:
            with suppress(AnswerError):
                return choice_of(
                    variant, part.key.read(typed.get(part.id, ""), DEFAULT_RULES).names
                )
    return None


def key_note(variant: Variant, part: Part) -> str:
    """The words that lead to a step's key, if that is only one of several right answers."""
    if not isinstance(part.key, StepKey) or all(own.id != REDUNDANTS for own in variant.parts):
        return ""
    if part.key.step == REDUNDANTS:
        return "One valid choice is"
    if part.key.step not in (DISPLACEMENT, EQUATION, MOMENT):
        return ""
    return f"With the choice of {choice_of(variant).maths}, the answer is"


def with_names(variant: Variant, part: Part, choice: Choice | None) -> Part:
    """With a prompt that says which redundant is meant, valid or not."""
    if not (choice and part.is_step and variant.solution):
        return part
    if len(choice.names) != len(variant.solution.redundants):
        return part

    def named(found: re.Match[str]) -> str:
        if found[1]:
            return f"your redundant ${symbol_latex(choice.names[int(found[1]) - 1])}$"
        return f"your redundant{'s' * (len(choice.names) > 1)} {choice.maths}"

    return replace(part, prompt=_UNNAMED.sub(named, part.prompt))
