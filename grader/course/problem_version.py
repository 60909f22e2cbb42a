"""Compares two versions of a student's problem, part by part."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import msgspec

from grader.answers.base import CORRECT, Key
from grader.answers.choice_key import ChoiceKey
from grader.answers.rules import DEFAULT_RULES, Rules
from grader.answers.step_key import StepKey
from grader.course.variant import Option, Variant


@dataclass(frozen=True)
class ProblemVersion:
    """The facts about a variant that decide whether an answer to it holds for another."""

    givens: str
    """A digest of the structure and its values."""
    keys: Mapping[str, Key]
    options: Mapping[str, str] = field(default_factory=dict)
    """A digest for each multiple-choice part, whose letters mean nothing without their options."""

    @classmethod
    def of(cls, variant: Variant) -> ProblemVersion:
        conditions = variant.define, variant.assume, variant.signed
        return cls(
            stored_digest(
                variant.structure, variant.values, conditions, variant.crossing, variant.curve
            ),
            {part.id: part.key for part in variant.parts},
            {part.id: _options_digest(part.options) for part in variant.parts if part.options},
        )

    def reads_alike(self, part: str, earlier: ProblemVersion) -> bool:
        """Whether a text typed for the earlier part means the same here."""
        if part not in self.keys or part not in earlier.keys:
            return part in self.keys
        has_same_unit = earlier.keys[part].unit_shown in ("", self.keys[part].unit_shown)
        has_same_options = self.options.get(part) == earlier.options.get(part)
        return has_same_unit and (
            has_same_options or _is_reworded(earlier.keys[part], self.keys[part])
        )

    def has_same_key(self, part: str, earlier: ProblemVersion) -> bool:
        old, new = earlier.keys.get(part), self.keys.get(part)
        return old is not None and new is not None and old.reference == new.reference

    def has_same_answer(self, part: str, earlier: ProblemVersion) -> bool:
        return self.has_same_key(part, earlier) and self.reads_alike(part, earlier)

    def keeps_answers(self, part: str, earlier: ProblemVersion) -> bool:
        """Whether every answer to the earlier part is an answer to this one."""
        if part not in self.keys and part not in earlier.keys:  # A step that was opened.
            return self.givens == earlier.givens
        is_same_question = self.givens == earlier.givens or self.has_same_key(part, earlier)
        return is_same_question and self.reads_alike(part, earlier)

    def takes(
        self, part: str, text: str, earlier: ProblemVersion, rules: Rules = DEFAULT_RULES
    ) -> bool:
        """An answer that is right here counts, whatever else has changed."""
        if self.keeps_answers(part, earlier):
            return True
        return self.reads_alike(part, earlier) and self.is_right(part, text, rules)

    def is_right(self, part: str, text: str, rules: Rules = DEFAULT_RULES) -> bool:
        return part in self.keys and self.keys[part].judge(text, rules).verdict == CORRECT

    @property
    def results(self) -> set[str]:
        return {part for part, key in self.keys.items() if not isinstance(key, StepKey)}

    @property
    def has_steps(self) -> bool:
        return self.results != self.keys.keys()

    def is_like(self, other: ProblemVersion) -> bool:
        """With the same givens and answers, whatever an upgrade has done to how they are read."""
        has_same_keys = all(self.has_same_key(part, other) for part in {*self.keys, *other.keys})
        return has_same_keys and (self.givens, self.options) == (other.givens, other.options)

    def differences(self, earlier: ProblemVersion) -> set[str]:
        """The parts that are new, gone or have another answer. Other steps are no difference."""
        parts = earlier.results | (self.results if earlier.has_steps else self.keys.keys())
        return {part for part in parts if not self.has_same_answer(part, earlier)}


def _is_reworded(old: Key, new: Key) -> bool:
    """Whether at least half the options in words are as they were, and none new is made right."""
    if not (isinstance(old, ChoiceKey) and isinstance(new, ChoiceKey)):
        return False
    names = zip(old.letters, old.names, new.names, strict=False)
    same = {letter for letter, was, now in names if was and was == now}
    has_most = old.letters == new.letters and 2 * len(same) >= len(new.letters)
    return has_most and new.reference in (*same, old.reference)


def _options_digest(options: Sequence[Option]) -> str:
    """Stored digests are older than options in words, and so have no empty `text`."""
    rows = msgspec.to_builtins(options)
    return stored_digest([{k: v for k, v in row.items() if v or k != "text"} for row in rows])


def stored_digest(*facts: object) -> str:
    """Releases store it, so it must never change."""
    text = json.dumps(msgspec.to_builtins(facts), sort_keys=True)
    return hashlib.sha256(text.encode()).hexdigest()[:16]
