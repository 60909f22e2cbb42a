"""The list of the kinds of answer, by which stored keys are read."""

from collections.abc import Mapping
from typing import Any

import msgspec

from grader.answers.base import Key
from grader.answers.choice_key import ChoiceKey
from grader.answers.diagrams.diagram_key import DiagramKey
from grader.answers.diagrams.free_body_key import FreeBodyKey
from grader.answers.formula_key import FormulaKey
from grader.answers.function_key import FunctionKey
from grader.answers.number_key import NumberKey
from grader.answers.size_key import SizeKey
from grader.answers.step_key import StepKey

KINDS: list[type[Key]] = [
    FunctionKey,
    SizeKey,
    StepKey,
    DiagramKey,
    FreeBodyKey,
    ChoiceKey,
    FormulaKey,
    NumberKey,
]
"""A stored key is of the first kind whose `stored_field` it has, so a new kind goes first."""


def stored_kind(fields: Mapping[str, Any]) -> type[Key]:
    for kind in KINDS:
        if kind.stored_field in fields:
            return kind
    raise KeyError("reference")


def stored_key(fields: Mapping[str, Any]) -> Key:
    return msgspec.convert(fields, stored_kind(fields))


def noted_key(note: Mapping[str, Any]) -> Key:
    return {kind.kind: kind for kind in KINDS}[note["kind"]].from_note(note)
