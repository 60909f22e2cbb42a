"""Writes the plain-text form on which a student hands in answers."""

import re
import textwrap
from collections.abc import Mapping
from functools import cache, lru_cache

from jinja2 import Environment, FileSystemLoader, StrictUndefined, Template

from grader.course.policy import Policy
from grader.course.release import ANSWER_RULES, Release
from grader.course.student import Student
from grader.course.text import one_line, readable
from grader.course.variant import Variant
from grader.handins.forms.reading_notes import reading_notes
from grader.resources import data_folder

_WIDTH = 78
_NOTES = re.compile(rb"(?m)^# (?:Reading [^ ]+: \{|For beamgrader preview\.).*\n")

SIMULATED = "# SIMULATED hand-in, made by `beamgrader demo`. No student wrote it."


def write_form(
    title: str,
    release_id: str,
    student: Student,
    variants: Mapping[str, Variant],
    policy: Policy | None = None,
    rules: str = "",
) -> str:
    """The blank form. `variants` are in order, by each problem's name in the assignment."""
    notes = reading_notes(variants, policy)
    return _template().render(
        title=title,
        release_id=release_id,
        student=student,
        variants=variants,
        notes=notes,
        rules=rules,
    )


def form_of(release: Release, student: Student, policy: Policy | None = None) -> str:
    """A student's own blank form."""
    own_id, variants = release.id_for(student.id), release.variants[student.id]
    return write_form(release.title, own_id, student, variants, policy, release.answer_rules)


def printed_comments(title: str, name: str, variants: Mapping[str, Variant]) -> list[str]:
    """The comment lines of a student's blank form, less the lines for `preview`."""
    form = _template().render(
        title=title,
        release_id="",
        student=Student("", name),
        variants=variants,
        notes=(),
        rules=ANSWER_RULES,
    )
    return [line for line in form.splitlines() if line.startswith("#")]


def comment_lines(text: str) -> list[str]:
    return _comment(text).splitlines()


def without_notes(form: bytes) -> bytes:
    """The form without the lines for `preview`, which follow the policy."""
    return _NOTES.sub(b"", form).rstrip()


@cache
def _template() -> Template:
    environment = Environment(
        loader=FileSystemLoader(data_folder("templates")),
        undefined=StrictUndefined,
        trim_blocks=True,
    )
    environment.filters.update(comment=_comment, one_line=one_line, readable=readable)
    return environment.get_template("answer_form.txt.j2")


@lru_cache(maxsize=4096)
def _comment(text: str) -> str:
    lines = textwrap.wrap(one_line(text), _WIDTH - 2, break_on_hyphens=False)
    return "\n".join(f"# {line}" for line in lines) or "#"
