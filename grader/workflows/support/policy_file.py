"""policy.yaml and overrides.yaml: started by `generate`, then the instructor's to edit."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from grader.answers.rules import Rules
from grader.course.diagnoses import FEEDBACK
from grader.course.overrides import Overrides, read_overrides
from grader.course.policy import (
    CAP_KEY,
    DEFAULT_CREDIT,
    DEFAULT_POINTS,
    REVEALS,
    VERSION,
    Policy,
    default_cap,
    read_policy,
    share_text,
)
from grader.course.release import Release, ReleaseFolder
from grader.documents import Entry, from_data, load_document, read_source
from grader.errors import InputError
from grader.files import misnamed, write_atomically
from grader.publishing.pages import environment
from grader.resources import data_folder
from grader.workflows.support.yaml_edits import value_changes, with_data


def load_policy(folder: ReleaseFolder, release: Release) -> Policy:
    _refuse_misnamed(folder.policy)
    if not folder.policy.exists():
        raise InputError(
            "the file is missing. Run 'beamgrader generate' again.", str(folder.policy)
        )
    return _read(load_document(folder.policy), release)


def _read(document: Entry, release: Release) -> Policy:
    return read_policy(document, release.part_ids(), release.marking_version)


def load_overrides(folder: ReleaseFolder, release: Release, policy: Policy) -> Overrides:
    _refuse_misnamed(folder.overrides)
    if not folder.overrides.exists():
        return Overrides()
    return read_overrides(load_document(folder.overrides), release, policy)


def _refuse_misnamed(path: Path) -> None:
    """Marks must not be made while the instructor's edits lie unread beside the file."""
    if other := misnamed(path):
        raise InputError(
            f"only {path.name} is read. If this holds your edits, put it in that file's place; "
            "otherwise move it away.",
            str(other),
        )


def start_overrides(folder: ReleaseFolder) -> None:
    if not folder.overrides.exists():
        template = data_folder("templates") / "overrides.yaml"
        write_atomically(folder.overrides, template.read_bytes())


def updated_policy(
    folder: ReleaseFolder, earlier: Release | None, release: Release
) -> tuple[Policy, str | None]:
    """The policy, and the file's new text if it must change.

    What changed in the assignment file since the last run is carried over; other edits stay.
    """
    wanted, text = _with_defaults(release), None
    if earlier and folder.policy.exists():
        before, edited = _with_defaults(earlier), load_document(folder.policy)
        if before == wanted:
            return _read(edited, release), None
        wanted = _merged(before, edited.plain(), wanted)
        # Edits to a problem that is taken out go with it.
        for name in before["problems"].keys() - release.settings["problems"].keys():
            (wanted.get("problems") or {}).pop(name, None)
        text = with_data(read_source(folder.policy), wanted)
    policy = _read(from_data(wanted, str(folder.policy)), release)
    return policy, text or _text(wanted)


def replaced_edits(folder: ReleaseFolder, earlier: Release, release: Release) -> list[str]:
    """A note on each edit of policy.yaml that gives way to a change in the assignment file."""
    if not folder.policy.exists():
        return []
    before, edited = _with_defaults(earlier), load_document(folder.policy).plain()
    own, wanted = value_changes(before, edited), _merged(before, edited, _with_defaults(release))
    gone = tuple(
        f"problems.{n}." for n in before["problems"] if n not in release.settings["problems"]
    )
    return [
        f"The assignment file changes {phrase}, in place of an edit made in policy.yaml."
        for name, phrase in value_changes(edited, wanted).items()
        if name in own and not name.startswith(gone)
    ]


def _with_defaults(release: Release) -> dict[str, Any]:
    settings = release.settings
    credit = {code: share_text(share) for code, share in DEFAULT_CREDIT.items()}
    return {
        "version": str(VERSION),
        "tolerance": share_text(Rules().tolerance),
        CAP_KEY: share_text(default_cap(release.marking_version)),
        "reveal": REVEALS[0],
        **{key: value for key, value in settings.items() if key != "problems"},
        "credit": credit | (settings.get("credit") or {}),
        "problems": {
            name: {"points": str(DEFAULT_POINTS), **own}
            for name, own in settings["problems"].items()
        },
    }


def _merged(before: Any, edited: Any, wanted: Any) -> Any:
    """A group such as `web` may be new or gone in the assignment file, and still hold edits."""
    if wanted == before:
        return edited
    if not all(isinstance(settings, dict) for settings in (before or {}, edited, wanted or {})):
        return wanted
    before, wanted, merged = before or {}, wanted or {}, {}
    for key in edited | wanted:
        value = _merged(before.get(key), edited.get(key), wanted.get(key))
        is_kept = key in edited and (key in wanted or key not in before)
        if value or is_kept or (key in wanted and key not in before):
            merged[key] = value
    return merged


def _text(settings: Mapping[str, Any]) -> str:
    template = environment().overlay(autoescape=False).get_template("policy.yaml.j2")
    return template.render(codes=FEEDBACK, settings=with_data("", settings))
