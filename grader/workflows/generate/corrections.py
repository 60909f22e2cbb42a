"""The effects of a change to released problems on the work that students have done."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from functools import cache

from grader.course.latest_keys import with_latest_keys
from grader.course.packing import PackedVariants
from grader.course.problem_version import ProblemVersion
from grader.course.release import Release, seed_of
from grader.course.revisions import Revision, secret_digest, sheet_name
from grader.course.student import Student
from grader.course.submissions import Submission
from grader.course.undoing import changes, undone_for_all
from grader.course.variant import Variant
from grader.errors import first_few, listed
from grader.workflows.generate.class_variants import ProblemSource

_SAME_RESULTS, _UNDONE = "has the same results on another sheet", "has a correction undone"
_BY_EARLIER_SHEET = "To mark work by its own sheet, see 'earlier_keys' in overrides.yaml."


@dataclass
class _Effect:
    """The students who meet each kind of change to one problem."""

    removed: set[str] = field(default_factory=set)
    moved: dict[str, set[str]] = field(default_factory=dict)
    """Those who get other givens, by the reason."""
    still_marked: dict[str, set[str]] = field(default_factory=dict)
    """Those whose earlier sheet needs no setting to count, by what has changed."""
    restored: set[str] = field(default_factory=set)
    """Those of them who had what an undo brings back."""
    new_question: set[str] = field(default_factory=set)
    new_key: set[str] = field(default_factory=set)
    out_of_reach: set[str] = field(default_factory=set)
    """Those of them who also had the mistaken key with other givens."""
    new_parts: set[str] = field(default_factory=set)
    fewer_parts: set[str] = field(default_factory=set)
    dropped: dict[str, None] = field(default_factory=dict)
    added: dict[str, None] = field(default_factory=dict)
    questions: dict[str, None] = field(default_factory=dict)
    keys: dict[str, None] = field(default_factory=dict)
    """The ids of the parts concerned, as for `dropped`, `added` and `questions`."""


class Correction:
    """The difference between two releases. It is false if nothing handed out differs."""

    def __init__(self, earlier: Release, release: Release) -> None:
        self.earlier, self._release, self._class_size = earlier, release, len(earlier.students)
        self._effects: dict[str, _Effect] = defaultdict(_Effect)
        self._replaced: dict[str, dict[str, ProblemVersion]] = defaultdict(dict)
        self._changes: dict[str, list[dict[str, bool]]] = defaultdict(list)
        self._late = set(earlier.newcomers)
        for student in sorted(earlier.variants, key=self._late.__contains__):
            for name, old in earlier.variants[student].items():
                new = release.variants[student].get(name)
                if new != old and (new is None or _as_handed_out(new) != _as_handed_out(old)):
                    self._compare(student, name, old, new)

    def __bool__(self) -> bool:
        return bool(self._effects)

    def _compare(self, student: str, name: str, before: Variant, after: Variant | None) -> None:
        effect, old = self._effects[name], ProblemVersion.of(before)
        new = ProblemVersion.of(after) if after else None
        if new is None or after is None:
            effect.removed.add(student)
        else:
            if new.givens != old.givens and (reason := self._reason_to_move(student, name)):
                effect.moved.setdefault(reason, set()).add(student)
            had = [sheet.version for sheet in self.earlier.revisions_of(student).sheets(name)]
            was_mistaken = with_latest_keys([before, after])[0] is not before
            is_alike = not new.differences(old)
            is_own_undo, is_shared_undo = self._undoes(student, name, before, after)
            is_undo = (is_own_undo or is_shared_undo) and not was_mistaken
            if not new.is_like(old) and (is_alike or is_undo):
                change = _SAME_RESULTS if is_alike else _UNDONE
                effect.still_marked.setdefault(change, set()).add(student)
                if is_own_undo and not is_alike:
                    effect.restored.add(student)
                self._replaced[student][name] = old
                return
            for part in old.keys:
                if part not in new.keys:
                    effect.fewer_parts.add(student)
                    effect.dropped[part] = None
                elif not new.keeps_answers(part, old):
                    effect.new_question.add(student)
                    effect.questions[part] = None
                elif not new.has_same_key(part, old):
                    effect.new_key.add(student)
                    effect.keys[part] = None
                    others = (own for own in had if own.givens != old.givens and part in own.keys)
                    if was_mistaken and part not in old.options and any(others):
                        effect.out_of_reach.add(student)
            for part in (part for part in new.keys if part not in old.keys):
                effect.new_parts.add(student)
                effect.added[part] = None
        if new != old:
            self._replaced[student][name] = old

    def _undoes(
        self, student: str, name: str, before: Variant, after: Variant
    ) -> tuple[bool, bool]:
        """By the student's own sheets, and by those of the class if they joined late."""
        own = self.earlier.revisions_of(student)
        had = [variant for sheet in own.sheets(name) if (variant := own.variant_of(sheet))]
        found = changes(had, before, after)
        is_as_before = any(ProblemVersion.of(after).is_like(s.version) for s in own.sheets(name))
        is_own = is_as_before or (bool(found) and all(found.values()))
        if student not in self._late:
            self._changes[name].append(found)
            return is_own, False
        return is_own, bool(found) and found.keys() <= {*undone_for_all(self._changes[name])}

    def _reason_to_move(self, student: str, name: str) -> str:
        earlier, release = self.earlier, self._release
        if earlier.secret != release.secret:
            return "the secret is new"
        own, old = earlier.revisions_of(student), earlier.variants[student][name]
        was, now = (next(f for f in r.items if f.item.name == name) for r in (earlier, release))
        new, seed = (
            release.variants[student][name],
            seed_of(release.secret, student, name, own.draw),
        )
        differ = any(new.values.get(n, text) != text for n, text in old.values.items())
        if ProblemVersion.of(new).givens in (s.version.givens for s in own.sheets(name)) and differ:
            return "they get back the ones that they had before"
        reason = ProblemSource(now, was=was).reason_to_move(seed, old)
        return reason or "theirs do not suit the new givens" * differ

    def applied(self, time: datetime) -> Release:
        """The new release, with a revision for each student whose keys or givens change."""
        release = self._release
        revisions, secret = dict(release.revisions), secret_digest(self.earlier.secret)
        for student, replaced in self._replaced.items():
            number = release.revisions_of(student).latest + 1
            revision = Revision(number, time, replaced, secret=secret)
            revisions[student] = (*revisions.get(student, ()), revision)

        def sheets(student: str) -> dict[str, Variant]:
            own, number = self.earlier.variants[student], revisions[student][-1].number
            new = {sheet_name(name, number): own[name] for name in self._replaced.get(student, ())}
            return {**release.replaced.get(student, {}), **new}

        everyone = ((s, sheets(s)) for s in dict.fromkeys((*release.replaced, *self._replaced)))
        late = newcomers(self.earlier, release.students)
        release = replace(
            release, revisions=revisions, replaced=PackedVariants.of(everyone), newcomers=late
        )
        return self._with_undoing_shared(release)

    def _with_undoing_shared(self, release: Release) -> Release:
        """What is an undo for the class is one for those who joined too late to show it."""
        revisions, late = dict(release.revisions), set(release.newcomers)

        @cache
        def undone(name: str, time: datetime) -> tuple[str, ...]:
            """Of the sheets that were out until that time."""
            others = (s for s, own in self._replaced.items() if name in own and s not in late)
            return undone_for_all(
                own.changes(sheet, own.latest)
                for own in map(release.revisions_of, others)
                if name in own.present
                and (sheet := own.sheet_of(own.at_time(time - timedelta.resolution), name))
            )

        for student in late & self._replaced.keys():
            own = release.revisions_of(student)
            times = {revision.number: revision.time for revision in own.made}
            names = (name for name in self._replaced[student] if name in own.present)
            sheets = (sheet for name in names for sheet in own.sheets(name))
            found = {s.name: facts for s in sheets if (facts := undone(s.problem, times[s.until]))}
            revisions[student] = (*own.made[:-1], replace(own.made[-1], undone=found))
        return replace(release, revisions=revisions)

    def described(self, histories: Mapping[str, Sequence[Submission]]) -> Iterator[str]:
        """A sentence for each effect. `histories` are the submissions on the web."""

        def students(ids: set[str], name: str) -> str:
            own = (histories.get(student, ()) for student in ids)
            answered = sum(any(made.problem == name for made in history) for history in own)
            on_web = f", {answered} of whom answered it on the web" if histories else ""
            return f"{len(ids)} of {self._class_size} student(s){on_web}"

        for name, effect in self._effects.items():
            if effect.removed:
                yield (
                    f"{name} is removed for {students(effect.removed, name)}. Their answers to it "
                    f"are kept, but no longer marked.{self._renaming(name)}"
                )
            for reason, ids in effect.moved.items():
                yield (
                    f"{name} has other givens for {students(ids, name)}, as {reason}: "
                    f"{first_few(sorted(ids))}."
                )
            for change, ids in effect.still_marked.items():
                yield (
                    f"{name} {change} for "
                    f"{students(ids, name)}. Work on the sheet that they have is "
                    "still marked by that sheet, wherever that earns more."
                )
            if effect.restored:
                yield (
                    f"Work on {name} from before the undone correction counts again for "
                    f"{first_few(sorted(effect.restored))}."
                )
            if effect.new_question:
                moved = set().union(*effect.moved.values())
                others = "Everyone else keeps" if moved else "Everyone keeps"
                kept = f" {others} their numbers." * bool(effect.new_question - moved)
                yield (
                    f"{name} has other keys or options for "
                    f"{students(effect.new_question, name)}.{kept} Their answers to "
                    f"{listed(effect.questions)} are kept, but no longer marked unless they are "
                    f"right for the new problem. {_BY_EARLIER_SHEET}"
                )
            if effect.new_key:
                yield (
                    f"{name} has another key to {listed(effect.keys)} for "
                    f"{students(effect.new_key, name)}. Their answers are marked by the new key. "
                    "To accept the old one too, list the part under 'earlier_keys' in "
                    "overrides.yaml."
                )
            if effect.out_of_reach:
                yield (
                    f"{name} keeps the mistaken key on the earlier sheets with other givens of "
                    f"{first_few(sorted(effect.out_of_reach))}. Check any work that is marked by "
                    "those sheets."
                )
            if effect.fewer_parts:
                yield (
                    f"{name} no longer asks for {listed(effect.dropped)} of "
                    f"{students(effect.fewer_parts, name)}. Its other parts share the points, so "
                    f"the mark of a student who had a removed part right can fall. "
                    f"{_BY_EARLIER_SHEET}"
                )
            if effect.new_parts:
                yield (
                    f"{name} also asks for {listed(effect.added)} of "
                    f"{students(effect.new_parts, name)}. The new parts share its points, so marks "
                    f"already earned on it fall until they are answered. {_BY_EARLIER_SHEET}"
                )
            if effect == _Effect():
                yield f"{name} has another sheet, and every answer keeps its key."

    def _renaming(self, name: str) -> str:
        """Advice, if a problem that is new in the release looks like the removed one."""
        before = {frozen.item.name: frozen for frozen in self.earlier.items}
        old = before[name]
        for new in (frozen for frozen in self._release.items if frozen.item.name not in before):
            if new.item.problem == old.item.problem or (new.text and new.text == old.text):
                return (
                    f" {new.item.name} is a new problem, with other numbers. To keep the work, "
                    f"give it 'name: {name}'."
                )
        return ""


def newcomers(earlier: Release, students: Sequence[Student]) -> tuple[str, ...]:
    return (*earlier.newcomers, *(s.id for s in students if s.id not in earlier.variants))


def _as_handed_out(variant: Variant) -> Variant:
    parts = tuple(replace(p, mistakes=(), follows=(), steps=(), rests_on=()) for p in variant.parts)
    return replace(variant, parts=parts, solution=None, hints=(), terms=None, images={})
