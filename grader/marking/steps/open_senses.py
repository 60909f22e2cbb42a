"""Redundants that a student names as `D_x` where the sheet counts that force the other way."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import product

from grader.answers.rules import DEFAULT_RULES
from grader.answers.step_key import REDUNDANTS, StepKey
from grader.answers.step_reading import Vocabulary
from grader.course.variant import Part, Variant
from grader.errors import AnswerError
from grader.expressions.reading.usual_names import EITHER_SIGN

Senses = Mapping[str, int]
"""For each such force, -1 if the student counts it against the sheet, and otherwise 1."""


def in_each_sense(variant: Variant, typed: Mapping[str, str]) -> Iterator[tuple[Variant, Senses]]:
    """With steps that read the student's names in that sense. The sheet's own comes first."""
    choice, doubtful = _doubtful(variant, typed.get(REDUNDANTS, ""))
    if not doubtful:
        yield variant, {}
        return
    for signs in product((1, -1), repeat=len(doubtful)):
        senses = dict(zip(doubtful, signs, strict=True))
        parts = tuple(_part(part, choice, senses) for part in variant.parts)
        yield replace(variant, parts=parts), senses


def _doubtful(variant: Variant, typed: str) -> tuple[Sequence[str], list[str]]:
    """The redundants, and those of them whose name leaves the sense open."""
    keys = {part.id: part.key for part in variant.parts if isinstance(part.key, StepKey)}
    with suppress(AnswerError, KeyError):
        written = keys[REDUNDANTS].read(typed, DEFAULT_RULES)
        assert variant.solution is not None
        if written.aliases and len(written.names) == len(variant.solution.redundants):
            usual = (pair for key in keys.values() for pair in key.vocabulary.usual)
            either = {n for names, own in usual if own[0] == EITHER_SIGN for n in names.split()}
            forces = (force for alias, force in written.aliases if alias in either)
            return written.names, [*dict.fromkeys(forces)]
    return (), []


def _part(part: Part, choice: Sequence[str], senses: Senses) -> Part:
    if not isinstance(key := part.key, StepKey) or key.step == REDUNDANTS:
        return part
    return replace(part, key=replace(key, vocabulary=_vocabulary(key.vocabulary, choice, senses)))


def _vocabulary(vocabulary: Vocabulary, choice: Sequence[str], senses: Senses) -> Vocabulary:
    signed = {force: "-" * (sign < 0) + force for force, sign in senses.items()}
    settled = {EITHER_SIGN + force: formula for force, formula in signed.items()}
    numbered = {"X": choice[0], **{f"X_{n}": force for n, force in enumerate(choice, 1)}}
    turned = (
        (n, signed[f]) for n, f in numbered.items() if f in signed and n in vocabulary.earlier
    )
    # A defined name is shown as it was typed, so a preview does not tell which sense fits.
    named = ((n, settled[f]) for own, f in vocabulary.usual if f in settled for n in own.split())
    return replace(
        vocabulary,
        usual=tuple(pair for pair in vocabulary.usual if pair[1] not in settled),
        define=(*vocabulary.define, *named, *turned),
    )
