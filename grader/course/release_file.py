"""A release as JSON lines. docs/architecture.md describes the format."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import asdict

import msgspec

from grader.answers.kinds import stored_key
from grader.course.packing import DAMAGE, Data, PackedVariants, damaged, json_text
from grader.course.release import FrozenItem, Release, ReleaseFolder
from grader.course.revisions import ClassRevisions
from grader.course.student import Student
from grader.errors import InputError
from grader.files import replacing

VERSION = 2
_HEADER = (
    "id",
    "secret",
    "title",
    "instructions",
    "reference_sheet",
    "settings",
    "marking_version",
)
_FORMAT = "beamgrader release"


def save_release(release: Release, folder: ReleaseFolder) -> None:
    with replacing(folder.release) as file:
        file.writelines(f"{line}\n".encode() for line in _lines(release))


def _lines(release: Release) -> Iterator[str]:
    header = {name: getattr(release, name) for name in _HEADER}
    items = [asdict(item) for item in release.items]
    for frozen in items:
        del frozen["item"]["place"]
        # A picture that some variant has is among the shared records, and is not stored again.
        if pictures := frozen.pop("pictures"):
            shared = release.variants.shared
            frozen["pictures"] = [(n, shared.index(p) if p in shared else p) for n, p in pictures]
    yield json_text(
        {"format": _FORMAT, "version": VERSION, **header}
        | {"items": items, "students": len(release.students), "revisions": release.revisions}
        | ({"replaced": len(release.replaced)} if release.replaced else {})
        | ({"newcomers": release.newcomers} if release.newcomers else {})
    )
    packed = release.variants
    yield from (json_text({"shared": shared}) for shared in packed.shared)
    for student in release.students:
        yield f'{{"student":{json_text(student)},"variants":{packed.texts[student.id]}}}'
    yield from (json_text({"replaced_shared": shared}) for shared in release.replaced.shared)
    for owner, text in release.replaced.texts.items():
        yield f'{{"replaced":{json_text(owner)},"variants":{text}}}'


def load_release(folder: ReleaseFolder, earlier: Release | None = None) -> Release:
    """It is several times quicker with an `earlier` state, in which most students are the same."""
    place = str(folder.release)
    if not folder.release.is_file():
        raise InputError(
            "this is not a release: it has no instructor/release.jsonl. Give the folder that "
            "'beamgrader generate' made with --out.",
            str(folder.root),
        )
    try:
        with folder.release.open(encoding="utf-8-sig") as file:
            header = json.loads(file.readline())
            if header["version"] > VERSION:
                raise InputError(
                    "this release is from a newer beamgrader. Upgrade to open it.", place
                )
            header.setdefault("marking_version", 1)
            return _release(header, file, PackedVariants(place), earlier)
    except DAMAGE:
        raise damaged(place) from None


def _release(
    header: Data, lines: Iterable[str], variants: PackedVariants, earlier: Release | None
) -> Release:
    students, texts = [], {}
    replaced, old_texts = PackedVariants(variants.source), {}
    for line in lines:
        found = msgspec.json.decode(line, type=dict[str, msgspec.Raw])
        if "shared" in found:
            variants.shared.append(msgspec.json.decode(found["shared"]))
        elif "replaced_shared" in found:
            replaced.shared.append(msgspec.json.decode(found["replaced_shared"]))
        elif "replaced" in found:
            old_texts[msgspec.json.decode(found["replaced"])] = bytes(found["variants"]).decode()
        else:
            students.append(msgspec.json.decode(found["student"], type=Student))
            texts[students[-1].id] = bytes(found["variants"]).decode()
    variants.add_texts(texts, earlier.variants if earlier else None)
    replaced.add_texts(old_texts, earlier.replaced if earlier else None)
    if (len(students), len(replaced)) != (header["students"], header.get("replaced", 0)):
        raise ValueError("cut short")
    for pair in (pair for item in header["items"] for pair in item.get("pictures", ())):
        pair[1] = variants.shared[pair[1]] if isinstance(pair[1], int) else pair[1]
    return Release(
        **{name: header[name] for name in _HEADER},
        items=msgspec.convert(header["items"], tuple[FrozenItem, ...]),
        students=tuple(students),
        variants=variants,
        replaced=replaced,
        newcomers=tuple(header.get("newcomers", ())),
        revisions=msgspec.convert(
            header.get("revisions", {}), ClassRevisions, dec_hook=lambda _, key: stored_key(key)
        ),
    )
