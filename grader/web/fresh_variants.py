"""Seen keys and fresh variants, for the instructor's pages."""

from flask import abort

from grader.course.submissions import SeenKeys
from grader.errors import InputError
from grader.web.guards import site
from grader.web.locks import MARKING, SOLVING
from grader.web.site import Course
from grader.workflows.support.seen_keys import seen_keys


def keys_seen(course: Course) -> SeenKeys:
    try:
        return seen_keys(site().folder, course.release, site().store.keys_seen(course.draws))
    except InputError as error:
        abort(409, str(error))


def replace_variant(course: Course, student: str, draw: int | None) -> None:
    """`draw` is the one that the instructor's page showed, so that a second click does nothing."""
    from grader.workflows.generate.command import give_fresh_variant  # This loads the solver.

    with SOLVING, MARKING:
        try:
            give_fresh_variant(site().folder, student, draw, course.decisions)
        except OSError as error:
            raise InputError(f"the release's folder cannot be written: {error.strerror}.") from None
