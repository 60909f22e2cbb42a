"""The member of staff who makes a request, and the record of what they change."""

from flask import abort, g

from grader.database.accounts import Account
from grader.database.changes import log_change
from grader.web.guards import check_form
from grader.web.places import host, public
from grader.web.uploads import allow_upload


def staff() -> Account:
    found: Account = g.get("staff") or abort(403)
    return found


def check_staff() -> None:
    """Whoever signed them in has also set the token of their forms."""
    staff()
    allow_upload()
    check_form(g.csrf)


def check_instructor() -> None:
    if not staff().is_instructor:
        abort(403, "Only an instructor can do this.")


def record_change(summary: str, assignment: str | None = None) -> None:
    """By default it is about the request's assignment, if that has one."""
    about = g.get("assignment", "") if assignment is None else assignment
    log_change(host().store, staff().name, about, summary)


def link_of(student: str) -> str:
    generation = host().store.change_counts(student).generation
    return public(f"/s/{host().signer.token('link', student, generation)}")
