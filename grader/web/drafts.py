"""Keeps a page that has been open for long, or in a second tab, from undoing newer work.

Each box comes back with a stamp of the text that it was sent with, and each form with the number
of submissions that the page knew of.
"""

import hashlib
from collections.abc import Mapping, Sequence

from flask import request

from grader.course.submissions import Submission
from grader.web.places import site
from grader.web.visits import Visit

Answers = Mapping[str, str]


def stamp(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:12]


def edited(typed: Answers) -> dict[str, str]:
    """The boxes that the student has changed on the page that sent them."""
    return {p: text for p, text in typed.items() if request.form.get(f"was.{p}") != stamp(text)}


def without_stale(typed: Answers, problem: str, history: Sequence[Submission]) -> dict[str, str]:
    """Leaves out untouched boxes whose parts have been submitted since the page was sent."""
    since = history[request.form.get("seen", len(history), type=int) :]
    newer = {
        part for submission in since if submission.problem == problem for part in submission.answers
    }
    return {part: text for part, text in typed.items() if part not in newer} | edited(typed)


def update_draft(visit: Visit, problem: str, changes: Answers, settled: Answers) -> None:
    """`settled` are the answers that count, which need no draft."""
    store, student = site().store, visit.student.id
    old = store.drafts(student, visit.draw).get(problem, {})
    new = {
        part: text
        for part, text in {**old, **changes}.items()
        if text.strip() not in ("", settled.get(part))
    }
    if new != old:
        store.save_draft(student, problem, new, visit.draw)
