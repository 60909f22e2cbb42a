"""The `preview` command, which reads a form or notebook without the key or the release."""

from collections import defaultdict
from dataclasses import dataclass, replace
from pathlib import Path

from grader.answers.base import INVALID
from grader.course.student import Student
from grader.course.variant import Part, Variant
from grader.errors import InputError, listed
from grader.expressions.reading.owners import PartNames
from grader.files import StrPath
from grader.handins.answer_files import collect_content, content_of
from grader.handins.attempt_work import UNDATED
from grader.handins.collector import Collected, Collector
from grader.handins.containers import File, files_at
from grader.handins.expected import Expected, PartRef
from grader.handins.forms.filled_form import Form
from grader.handins.forms.printed_form import prompts_on
from grader.handins.forms.reading_notes import named_parts, noted_part, noted_parts, noted_reading

_RESTORE = "Marking does not need them; to preview, copy them from the file that you were given."
_NO_STUDENT = "The file names no student. Add a line 'Student ID: ...' at its top."


@dataclass(frozen=True)
class PreviewedAnswer:
    problem: str
    part: str
    answer: str
    status: str
    """read, blank or invalid. It says nothing of whether the answer is right."""
    readings: tuple[str, ...] = ()
    """One, or two if the text needs brackets. The likeliest is first."""
    message: str = ""


@dataclass(frozen=True)
class Preview:
    student: str
    release_id: str
    answers: tuple[PreviewedAnswer, ...]
    notes: tuple[str, ...]


def preview(path: StrPath) -> Preview:
    """Read a form or a notebook as `grade` would, without marking it."""
    if Path(path).is_dir():
        raise InputError("this is a folder. Give one form or notebook.", str(path))
    (file,) = files_at(Path(path))
    form, _ = content_of(file)
    if not isinstance(form, Form):
        raise InputError("this is neither an answer form nor a notebook.", file.source)
    noted = noted_parts(form.lines)
    if not noted:
        raise InputError(f"the '# Reading' lines at its end are gone. {_RESTORE}", file.source)
    try:
        collected = _collected(file, form, _noted_variants(form, noted))
        typed = collected.hand_ins[0].answers if collected.hand_ins else {}
        answers = tuple(_previewed(p, typed.get(p, ""), noted) for p in noted)
    except (ValueError, InputError):
        message = f"the '# Reading' lines at its end are damaged. {_RESTORE}"
        raise InputError(message, file.source) from None
    faults = {notice.part: notice.message for notice in collected.notices}
    answers = tuple(
        replace(answer, status=INVALID, message=faults[answer.problem, answer.part])
        if answer.status == "blank" and (answer.problem, answer.part) in faults
        else answer
        for answer in answers
    )
    shown = {answer.message for answer in answers}
    notes = [notice.message for notice in collected.notices if notice.message not in shown]
    if unread := _without_notes(form, noted):
        fault = "whose '# Reading' line is damaged or gone"
        notes.append(f"Not previewed: {listed(unread)}, {fault}. {_RESTORE}")
    notes += [_NO_STUDENT] * (not form.student)
    return Preview(form.student, form.release_id, answers, tuple(notes))


def _without_notes(form: Form, noted: dict[PartRef, str]) -> list[str]:
    """The parts that a question or a broken note on the form still names."""
    prompts = prompts_on(form.lines, (name for name, _ in noted)).items()
    asked = (part for part, prompt in prompts if part[0] and part[1].isidentifier() and prompt)
    parts = dict.fromkeys((*asked, *named_parts(form.lines)))
    return [".".join(part) for part in parts if part not in noted]


def _noted_variants(form: Form, noted: dict[PartRef, str]) -> dict[str, Variant]:
    """Stand-ins for the student's variants, with the prompts that are left on the form."""
    prompts = prompts_on(form.lines, (name for name, _ in noted))
    parts: dict[str, list[Part]] = defaultdict(list)
    for (problem, part), note in noted.items():
        parts[problem].append(noted_part(part, prompts.get((problem, part), ""), note))
    return {name: Variant(name, name, "", "", "", tuple(own)) for name, own in parts.items()}


def _collected(file: File, form: Form, variants: dict[str, Variant]) -> Collected:
    """By grading's own reader, for a class of one."""
    student = Student(form.student or "?")
    problems = {name: tuple(part.id for part in own.parts) for name, own in variants.items()}
    expected = Expected(form.release_id, (student,), {student.id: problems}, {student.id: variants})
    collector = Collector(expected)
    with collector.submission(student.id, UNDATED):
        collect_content(file, collector)
    collector.end_batch(file.source)
    return collector.collected()


def _previewed(part: PartRef, typed: str, noted: dict[PartRef, str]) -> PreviewedAnswer:
    blank = PreviewedAnswer(*part, typed, "blank")
    if not typed:
        return blank
    key, rules = noted_reading(noted[part])
    key.check()
    ids = frozenset(own for problem, own in noted if problem == part[0])
    rules = replace(rules, parts=PartNames(part[1], ids))
    key, rules = key.without_secrets(typed, rules)
    judgement = key.judge(typed, rules)
    if judgement.verdict == INVALID:
        return replace(blank, status=INVALID, message=judgement.message)
    read = judgement.answer
    readings = dict.fromkeys(map(read.text, read.readings) if read else [judgement.read_as])
    figures = f"Give one number, to {rules.significant_figures} significant figures."
    message = (read.request_for_brackets() if read else "") if judgement.figures_ok else figures
    return replace(blank, status="read", readings=tuple(readings), message=message)
