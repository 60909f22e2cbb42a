"""A new kind of answer takes one class and one line of registration."""

from dataclasses import MISSING, fields, replace

import pytest

import grader
from grader.answers import kinds
from grader.answers.base import CORRECT, INCORRECT, INVALID, Judgement, Key
from grader.answers.rules import DEFAULT_RULES
from grader.course.packing import PackedVariants
from grader.course.release import ReleaseFolder
from grader.course.release_file import load_release, save_release
from grader.course.variant import Mistake, Part
from grader.expressions.records import record


@record
class WordKey(Key):
    reference: str
    words: tuple[str, ...]

    kind = "word"
    stored_field = "words"

    def judge(self, typed, rules=DEFAULT_RULES):
        word = typed.strip().lower()
        if word not in self.words:
            return Judgement(INVALID, "unknown-option", message=self.instruction)
        return Judgement(CORRECT if word == self.reference else INCORRECT, read_as=word)

    @property
    def instruction(self):
        return f"Write {' or '.join(self.words)}."

    def note(self):
        return {"words": self.words}

    @classmethod
    def from_note(cls, note):
        return cls(note["words"][0], tuple(note["words"]))


@pytest.fixture
def course(room, monkeypatch):
    monkeypatch.setattr(kinds, "KINDS", [WordKey, *kinds.KINDS])
    room.set(["propped-uniform"], reveal="answers").enrol(["ann", "bob", "cy"])
    room.generate(solutions="none")
    folder = ReleaseFolder(room.release)
    release = load_release(folder)
    key, mistakes = WordKey("hogs", ("sags", "hogs")), (Mistake("sign", "sags"),)
    part = Part("R_B", "Does it sag or hog at the wall?", "", key, mistakes=mistakes)
    everyone = [
        (student, {name: replace(variant, parts=(part,)) for name, variant in own.items()})
        for student, own in release.variants.items()
    ]
    save_release(replace(release, variants=PackedVariants.of(everyone)), folder)
    return room


@pytest.mark.parametrize("kind", kinds.KINDS)
def test_no_kind_is_read_back_as_another(kind):
    defaults = {field.name: field.default for field in fields(kind)}
    assert kinds.stored_kind(defaults) is kind, "put it earlier in KINDS"
    assert defaults[kind.stored_field] is MISSING, "a field at its default is not stored"
    assert [other.kind for other in kinds.KINDS].count(kind.kind) == 1


def test_it_is_stored_marked_diagnosed_and_shown(course):
    typed = {"ann": "Hogs", "bob": "sags", "cy": "both"}
    details = course.grade([(who, "propped-uniform", "R_B", text) for who, text in typed.items()])
    assert [(row["verdict"], row["diagnosis"]) for row in details.values()] == [
        ("correct", ""),
        ("incorrect", "sign"),
        ("invalid", "unknown-option"),
    ]
    assert "Write sags or hogs." in course.feedback("cy")
    assert {row.answer for row in course.key()} == {"hogs"}


def test_it_is_put_on_a_form_and_previewed(course):
    form = course.release / "students" / "ann.txt"
    form.unlink()
    course.generate(solutions="none")
    text = form.read_text("utf-8")
    assert "# Write sags or hogs." in text
    form.write_text(text.replace("\nR_B = ", "\nR_B = sags"), "utf-8")
    assert [answer.readings for answer in grader.preview(form).answers] == [("sags",)]
