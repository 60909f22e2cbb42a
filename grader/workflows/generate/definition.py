"""What an assignment file says, in a form that can also be had back from its release."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from typing import Any

from grader.bank.files.library import Library
from grader.course.assignment import Assignment, AssignmentItem, item_data
from grader.course.release import FrozenItem, Release, ReleaseFolder
from grader.documents import load_document, parse_document
from grader.errors import InputError
from grader.workflows.generate.only_settings import with_only_settings
from grader.workflows.support.digests import digest
from grader.workflows.support.yaml_edits import value_changes


@dataclass(frozen=True)
class Definition:
    title: str
    instructions: str
    reference_sheet: bool
    items: Sequence[AssignmentItem]
    settings: Mapping[str, Any]
    contents: Mapping[str, Any]
    """Of the instructor's own problem files, by the problem's name."""

    @classmethod
    def of(cls, release: Release) -> Definition:
        items = [frozen.item for frozen in release.items]
        own = {frozen.item.name: _content(frozen) for frozen in release.items if is_own(frozen)}
        texts = release.title, release.instructions
        return cls(*texts, release.reference_sheet, items, release.settings, own)

    @classmethod
    def wanted(cls, assignment: Assignment, earlier: Release | None) -> Definition:
        """What `generate` would make of it, found without the solver."""
        library, own = Library(assignment.folders), {}
        kept = {f.item: f for f in (earlier.items if earlier else ()) if is_own(f)}
        items, _ = with_only_settings(assignment, library, earlier)
        for item in (item for item in items if not item.difficulty):
            if path := library.own.get(item.problem):
                own[item.name] = load_document(path).plain()
            elif item in kept and not library.path(item.problem):
                own[item.name] = _content(kept[item])
        texts = assignment.title, assignment.instructions
        settings = assignment.policy.plain()
        return cls(*texts, assignment.reference_sheet, items, settings, own)

    @property
    def version(self) -> str:
        return digest(self.data(), self.contents)

    def data(self) -> dict[str, Any]:
        """An assignment file's content, less `secret` and `folders`."""
        data: dict[str, Any] = {"title": self.title}
        data |= {"instructions": self.instructions} if self.instructions else {}
        data |= {"reference_sheet": "true"} if self.reference_sheet else {}
        data |= {key: value for key, value in self.settings.items() if key != "problems"}
        problems: list[Any] = []
        for (pool, pick), items in groupby(self.items, lambda item: (item.pool, item.pick)):
            own = (item_data(item) | self.settings["problems"][item.name] for item in items)
            entries = [entry["id"] if list(entry) == ["id"] else entry for entry in own]
            problems += [{"pick": str(pick), "from": entries}] if pool else entries
            data |= {"pick": str(pick)} if pick and not pool else {}
        return data | {"problems": problems}

    def changes_to(self, new: Definition) -> Iterator[str]:
        """A sentence for each difference, other than in the marking settings."""
        if self.title != new.title:
            yield f"The title changes from '{self.title}' to '{new.title}'."
        if self.instructions != new.instructions:
            yield f"The instructions become: {new.instructions or 'none.'}"
        if self.reference_sheet != new.reference_sheet:
            yield f"The reference sheet is {'added' if new.reference_sheet else 'removed'}."
        before, after = ({item.name: item for item in side.items} for side in (self, new))
        yield from (f"{name} is taken out." for name in before if name not in after)
        for name, item in after.items():
            if name not in before:
                yield f"{name} is added."
                continue
            if changed := value_changes(self._setting(before[name]), new._setting(item)):
                yield f"{name} changes: {', '.join(changed.values())}."
            if self.contents.get(name) != new.contents.get(name):
                yield f"{name} is drawn from a changed problem file."
        if [n for n in before if n in after] != [n for n in after if n in before]:
            yield f"The order becomes {', '.join(after)}."

    def setting_changes(self, new: Definition, *settings: Mapping[str, Any]) -> list[str]:
        """Between their own settings or the two given, less those of problems that come or go."""
        both = [item.name for item in self.items if item.name in new.settings["problems"]]
        before, after = (
            {**side, "problems": {name: (side.get("problems") or {}).get(name) for name in both}}
            for side in settings or (self.settings, new.settings)
        )
        return [
            f"The setting {phrase}." for phrase in value_changes(before, after, "goes ").values()
        ]

    def _setting(self, item: AssignmentItem) -> dict[str, Any]:
        pool = [other.name for other in self.items if other.pool == item.pool]
        return item_data(item) | ({"pick": f"{item.pick} of {len(pool)}"} if item.pick else {})


def is_own(frozen: FrozenItem) -> bool:
    return bool(frozen.text) and not frozen.built_in


def _content(frozen: FrozenItem) -> Any:
    return parse_document(frozen.text, frozen.item.problem).plain()


def course_file(folder: ReleaseFolder) -> Path:
    """The assignment file from which a course's pages publish this release."""
    root = folder.root if folder.root.name not in ("", "..") else folder.root.resolve()
    return root.parent / f"{root.name}.yaml"


def undone_changes(
    folder: ReleaseFolder, source: Path, earlier: Release, release: Release, *, force: bool
) -> list[str]:
    """Another file, such as the one that first made the release, knows nothing of later edits.

    They are refused, or with `force` given as notes.
    """
    own = course_file(folder)
    if not (folder.published_mark.exists() and own.exists()) or own.samefile(source):
        return []
    old, new = Definition.of(earlier), Definition.of(release)
    changes = [*old.changes_to(new), *old.setting_changes(new)]
    if changes and not force:
        lead = f"this release has been published in the browser from {own}, and this file differs:"
        raise InputError(
            "\n  ".join([lead, *changes]) + f"\nGenerate from {own}, or use --force to go ahead.",
            str(source),
        )
    return [f"This replaces what was published from {own}. {change}" for change in changes]
