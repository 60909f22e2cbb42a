"""Changes to a student's variants after their release, and the work that outlasts each.

All work carries the number of the revision that it was done for; the first variants have 0.
It belongs to the sheet that the student had then, on which each question has the last key that it
was given. On any later sheet, a part whose answer is the same keeps the work.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

from grader.answers.base import Key
from grader.answers.rules import DEFAULT_RULES, Rules
from grader.course.latest_keys import with_latest_keys
from grader.course.packing import Variants
from grader.course.problem_version import ProblemVersion, stored_digest
from grader.course.undoing import changes
from grader.course.variant import Variant

_UNTIL = "\0"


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
    undone: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """By `sheet_name`, the changes that go back to a time before the student joined."""


def secret_digest(secret: str) -> str:
    return stored_digest("revision", secret)


def sheet_name(problem: str, revision: int) -> str:
    """Of a problem as it was until that revision replaced it. No problem can be called so."""
    return f"{problem}{_UNTIL}{revision}"


def problem_of(name: str) -> str:
    """The name of a problem, from that or from the name of one of its sheets."""
    return name.partition(_UNTIL)[0]


def is_sheet_name(name: str) -> bool:
    return _UNTIL in name


class EarlierSheet(NamedTuple):
    """A student's problem as it was before a correction."""

    problem: str
    until: int
    """The revision that replaced it."""
    version: ProblemVersion
    """With the last key that each of its questions was given."""
    corrected: Variant | None = None
    """With those keys, if they are not the ones that it had."""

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
        self._sheets: dict[str, list[EarlierSheet]] = {}
        self._changes: dict[tuple[str, int], dict[str, bool]] = {}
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
        if problem not in self._sheets:
            since = (r for r in self.made if r.number > self.draw and problem in r.replaced)
            found = [EarlierSheet(problem, r.number, r.replaced[problem]) for r in since]
            self._sheets[problem] = self._with_latest_keys(found) if found else found
        return self._sheets[problem]

    def _with_latest_keys(self, sheets: list[EarlierSheet]) -> list[EarlierSheet]:
        present = self._variants[self.student].get(problem := sheets[0].problem)
        versions = [*(s.version for s in sheets), *([self.present[problem]] if present else [])]
        if not any(a.givens == b.givens and b.differences(a) for a, b in combinations(versions, 2)):
            return sheets
        whole = {s.until: variant for s in sheets if (variant := self.as_set(s))}
        latest = with_latest_keys([*whole.values(), *([present] if present else [])])
        corrected = {
            until: EarlierSheet(problem, until, ProblemVersion.of(new), new)
            for (until, old), new in zip(whole.items(), latest, strict=False)
            if new is not old
        }
        return [corrected.get(sheet.until, sheet) for sheet in sheets]

    def as_set(self, sheet: EarlierSheet) -> Variant | None:
        """With the keys that it had. A correction by an older beamgrader kept only those."""
        return self._replaced.get(self.student, {}).get(sheet.name)

    def variant_of(self, sheet: EarlierSheet) -> Variant | None:
        return sheet.corrected or self.as_set(sheet)

    def _sheet_at(self, number: int, problem: str) -> EarlierSheet | None:
        later = (sheet for sheet in self.sheets(problem) if sheet.until > number)
        return next(later, None) if self._is_of_this_draw(number) else None

    def sheet_of(self, number: int, problem: str) -> EarlierSheet | None:
        """The one of that revision, if it has been replaced and is kept whole."""
        sheet = self._sheet_at(number, problem)
        return sheet if sheet and self.variant_of(sheet) else None

    def version_at(self, number: int, problem: str) -> ProblemVersion:
        sheet = self._sheet_at(number, problem)
        return sheet.version if sheet else self.present[problem]

    def present_variant(self, problem: str) -> Variant:
        return self._variants[self.student][problem]

    def changes(self, sheet: EarlierSheet, number: int) -> dict[str, bool]:
        """What a later revision has otherwise than the sheet, and whether each is an undo."""
        if (sheet.name, number) not in self._changes:
            name, later = sheet.problem, self._sheet_at(number, sheet.problem)
            old = self.variant_of(sheet)
            new = self.variant_of(later) if later else self.present_variant(name)
            before = (self.variant_of(s) for s in self.sheets(name) if s.until < sheet.until)
            found = changes(list(filter(None, before)), old, new) if old and new else {}
            last = [r for r in self.made if r.number <= number and name in r.replaced][-1]
            undone = last.undone.get(sheet.name, ())
            self._changes[sheet.name, number] = {
                n: is_undo or n in undone for n, is_undo in found.items()
            }
        return self._changes[sheet.name, number]

    def undoing(self, sheet: EarlierSheet) -> list[int]:
        """The later revisions in which something is again as it was before that sheet."""
        later = (own.until for own in self.sheets(sheet.problem) if own.until >= sheet.until)
        return [number for number in later if any(self.changes(sheet, number).values())]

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
        if (old := self._sheet_at(number, problem)) is None:
            return True
        return problem in self.present and self.present[problem].keeps_answers(part, old.version)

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
        old, new = self._sheet_at(number, problem), self.present.get(problem)
        return bool(old and new and new.takes(part, text, old.version, rules))

    def corrected_key(self, number: int, problem: str, part: str) -> Key | None:
        """The part's key in that revision, if the same question now has another."""
        old = self.earlier(number, problem)
        if not old or not self.keeps_answers(number, problem, part):
            return None
        return None if self.present[problem].has_same_key(part, old) else old.keys.get(part)

    def withdrawn_key(self, number: int, problem: str, part: str) -> Key | None:
        """The part's key in that revision, if it was wrong for the question as printed."""
        old, sheet = self.earlier(number, problem), self._sheet_at(number, problem)
        is_withdrawn = old and sheet and not sheet.version.has_same_key(part, old)
        return old.keys.get(part) if old and is_withdrawn else None


def revision_id(release_id: str, number: int) -> str:
    """Stands on forms and in the database, so that answers stay with the variant they were for."""
    return f"{release_id}-{number}" if number else release_id


def split_revision_id(text: str) -> tuple[str, int]:
    """The release's id and the revision's number."""
    release_id, _, number = text.partition("-")
    is_number = number.isascii() and number.isdecimal() and len(number) < 9
    return (release_id, int(number)) if is_number else (text, 0)
