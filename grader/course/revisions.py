"""Changes to a student's variants after their release, and the work that outlasts each.

All work carries the number of the revision that it was done for; the first variants have 0.
"""

from __future__ import annotations

import hashlib
import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from itertools import takewhile
from typing import NamedTuple

import msgspec

from grader.answers.base import CORRECT, Key
from grader.answers.rules import DEFAULT_RULES, Rules
from grader.answers.step_key import StepKey
from grader.course.packing import Variants
from grader.course.variant import Option, Variant

_UNTIL = "\0"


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
            _digest(variant.structure, variant.values, conditions, variant.crossing, variant.curve),
            {part.id: part.key for part in variant.parts},
            {part.id: _options_digest(part.options) for part in variant.parts if part.options},
        )

    def reads_alike(self, part: str, earlier: ProblemVersion) -> bool:
        """Whether a text typed for the earlier part means the same here."""
        if part not in self.keys or part not in earlier.keys:
            return part in self.keys
        has_same_unit = earlier.keys[part].unit_shown in ("", self.keys[part].unit_shown)
        return has_same_unit and self.options.get(part) == earlier.options.get(part)

    def has_same_key(self, part: str, earlier: ProblemVersion) -> bool:
        old, new = earlier.keys.get(part), self.keys.get(part)
        return old is not None and new is not None and old.reference == new.reference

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
        is_open = self.reads_alike(part, earlier) and part not in self.options
        return is_open and self.keys[part].judge(text, rules).verdict == CORRECT

    @property
    def results(self) -> set[str]:
        return {part for part, key in self.keys.items() if not isinstance(key, StepKey)}

    def is_like(self, other: ProblemVersion) -> bool:
        """With the same givens and answers, whatever an upgrade has done to how they are read."""
        has_same_keys = all(self.has_same_key(part, other) for part in {*self.keys, *other.keys})
        return has_same_keys and (self.givens, self.options) == (other.givens, other.options)

    def is_return(self, left: ProblemVersion, before: Iterable[ProblemVersion]) -> bool:
        """Whether a student had this version before they first had the one that is `left`."""
        return any(map(self.is_like, takewhile(lambda own: not own.is_like(left), before)))

    def differences(self, earlier: ProblemVersion) -> set[str]:
        """The parts that are new, gone or have another answer. Other steps are no difference."""
        had_steps = earlier.results != earlier.keys.keys()
        parts = earlier.results | (self.results if had_steps else self.keys.keys())
        return {
            p for p in parts if not (self.has_same_key(p, earlier) and self.reads_alike(p, earlier))
        }


def _options_digest(options: Sequence[Option]) -> str:
    """Stored digests are older than options in words, and so have no empty `text`."""
    rows = msgspec.to_builtins(options)
    return _digest([{k: v for k, v in row.items() if v or k != "text"} for row in rows])


def _digest(*facts: object) -> str:
    """Releases store it, so it must never change."""
    text = json.dumps(msgspec.to_builtins(facts), sort_keys=True)
    return hashlib.sha256(text.encode()).hexdigest()[:16]


@dataclass(frozen=True)
class Revision:
    """A correction to some of a student's problems, or a fresh variant of them all."""

    number: int
    time: datetime
    replaced: Mapping[str, ProblemVersion]
    """The problems that it changed or removed, as they were until then."""
    is_fresh: bool = False
    """If so, its number enters the student's seeds, and no earlier work counts."""
    secret: str = ""
    """A digest of the secret that the replaced problems were drawn with."""


def secret_digest(secret: str) -> str:
    return _digest("revision", secret)


def sheet_name(problem: str, revision: int) -> str:
    """Of a problem as it was until that revision replaced it. No problem can be called so."""
    return f"{problem}{_UNTIL}{revision}"


def is_sheet_name(name: str) -> bool:
    return _UNTIL in name


class EarlierSheet(NamedTuple):
    """A student's problem as it was before a correction."""

    problem: str
    until: int
    """The revision that replaced it."""
    version: ProblemVersion

    @property
    def name(self) -> str:
        return sheet_name(self.problem, self.until)


ClassRevisions = Mapping[str, tuple[Revision, ...]]
"""By student id, oldest first."""


class Revisions:
    """One student's revisions, beside the variants that they have now."""

    def __init__(
        self,
        student: str,
        everyone: ClassRevisions,
        variants: Mapping[str, Variants],
        replaced: Mapping[str, Variants] | None = None,
    ) -> None:
        self.student, self._variants, self._replaced = student, variants, replaced or {}
        self.made: Sequence[Revision] = everyone.get(student, ())
        self.numbers = [0, *(revision.number for revision in self.made)]
        self.latest = self.numbers[-1]
        self.fresh = [revision for revision in self.made if revision.is_fresh]
        self.draw = self.fresh[-1].number if self.fresh else 0

    @cached_property
    def present(self) -> dict[str, ProblemVersion]:
        own = self._variants[self.student]
        return {name: ProblemVersion.of(variant) for name, variant in own.items()}

    def at_time(self, time: datetime) -> int:
        return max((revision.number for revision in self.made if revision.time <= time), default=0)

    def earlier(self, number: int, problem: str) -> ProblemVersion | None:
        """The problem as it was in that revision, if it has changed since."""
        later = (revision for revision in self.made if revision.number > number)
        return next((r.replaced[problem] for r in later if problem in r.replaced), None)

    def sheets(self, problem: str) -> list[EarlierSheet]:
        """Since the last fresh variant, oldest first."""
        since = (r for r in self.made if r.number > self.draw and problem in r.replaced)
        return [EarlierSheet(problem, r.number, r.replaced[problem]) for r in since]

    def variant_of(self, sheet: EarlierSheet) -> Variant | None:
        """A correction by an older beamgrader kept only the keys."""
        return self._replaced.get(self.student, {}).get(sheet.name)

    def sheet_of(self, number: int, problem: str) -> EarlierSheet | None:
        """The one of that revision, if it is kept whole and the problem is now another."""
        old = self.earlier(number, problem) if self._is_of_this_draw(number) else None
        if old is None or self.present.get(problem, old) == old:
            return None
        return next(
            (s for s in self.sheets(problem) if s.version == old and self.variant_of(s)), None
        )

    def sheets_taking(
        self, number: int, problem: str, part: str, text: str = ""
    ) -> list[EarlierSheet]:
        """That revision's own sheet, and each later one on which its answer still counted."""
        old = self.earlier(number, problem) if self._is_of_this_draw(number) else None
        numbers = [n for n in self.numbers if n >= number] if old else []
        sheets = {s.until: s for n in numbers if (s := self.sheet_of(n, problem))}.values()
        return [s for s in sheets if old and (s.version == old or s.version.takes(part, text, old))]

    def is_undone(self, sheet: EarlierSheet) -> bool:
        """Whether the problem is again as it was before that sheet."""
        before = (own.version for own in self.sheets(sheet.problem))
        return self.present[sheet.problem].is_return(sheet.version, before)

    def earlier_parts(self, problem: str) -> dict[str, Key]:
        """Those of the sheets that are kept whole."""
        whole = (sheet for sheet in self.sheets(problem) if self.variant_of(sheet))
        return {part: key for sheet in whole for part, key in sheet.version.keys.items()}

    def corrected_at(self, problem: str) -> datetime | None:
        since = (revision for revision in self.made if revision.number > self.draw)
        return max((r.time for r in since if problem in r.replaced), default=None)

    def _is_of_this_draw(self, number: int) -> bool:
        return number >= self.draw and number in self.numbers

    def keeps_answers(self, number: int, problem: str, part: str) -> bool:
        """Whether any answer from that revision is marked."""
        if not self._is_of_this_draw(number):
            return False
        if (old := self.earlier(number, problem)) is None:
            return True
        return problem in self.present and self.present[problem].keeps_answers(part, old)

    def keeps_problem(self, number: int, problem: str) -> bool:
        """Whether answers to some part of it are, so that its key from then still tells."""
        old = self.earlier(number, problem)
        parts = old.keys if old else ("",)
        return any(self.keeps_answers(number, problem, part) for part in parts)

    def counts(
        self, number: int, problem: str, part: str, text: str, rules: Rules = DEFAULT_RULES
    ) -> bool:
        if self.keeps_answers(number, problem, part):
            return True
        old, new = self.earlier(number, problem), self.present.get(problem)
        return bool(
            old and new and self._is_of_this_draw(number) and new.takes(part, text, old, rules)
        )

    def corrected_key(self, number: int, problem: str, part: str) -> Key | None:
        """The part's key in that revision, if the same question now has another."""
        old = self.earlier(number, problem)
        if not old or not self.keeps_answers(number, problem, part):
            return None
        return None if self.present[problem].has_same_key(part, old) else old.keys.get(part)


def revision_id(release_id: str, number: int) -> str:
    """Stands on forms and in the database, so that answers stay with the variant they were for."""
    return f"{release_id}-{number}" if number else release_id


def split_revision_id(text: str) -> tuple[str, int]:
    """The release's id and the revision's number."""
    release_id, _, number = text.partition("-")
    is_number = number.isascii() and number.isdecimal() and len(number) < 9
    return (release_id, int(number)) if is_number else (text, 0)
