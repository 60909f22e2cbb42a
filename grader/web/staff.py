"""The member of staff who makes a request, and the record of what they change."""

from collections.abc import Mapping
from typing import Any

from flask import abort, g
from werkzeug.wrappers import Response

from grader.database.accounts import Account
from grader.database.changes import log_change
from grader.database.jobs import Jobs
from grader.web.guards import check_form, see
from grader.web.places import home, host, public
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


def start_job(kind: str, arguments: Mapping[str, Any]) -> Response:
    """In a course, and about the request's assignment if it has one. Leads to the job's page."""
    number = Jobs(host().store).add(kind, g.get("assignment", ""), staff().name, arguments)
    return see(f"{home()}/instructor/jobs/{number}")


def link_of(student: str) -> str:
    generation = host().store.change_counts(student).generation
    return public(f"/s/{host().signer.token('link', student, generation)}")
