"""Deep linking: an instructor picks the assignments to add to the LMS's course."""

from fractions import Fraction
from typing import Any

import msgspec
from flask import Blueprint, Response, abort, request

from grader.course.text import readable
from grader.errors import InputError, listed
from grader.lms.lti.claims import Launch, text_in
from grader.lms.lti.deep_links import Choice, deep_link_reply
from grader.lms.lti.platforms import Platform, origin_of
from grader.web.course.lti.readings import ask_for_reading
from grader.web.course.lti.records import lti, this_tool
from grader.web.course.sessions import sealed, unsealed
from grader.web.course.site import course
from grader.web.course.totals import student_total
from grader.web.guards import let_forms_reach, page
from grader.web.site import Site
from grader.web.staff import check_instructor, record_change

routes = Blueprint("pick", __name__, url_prefix="/instructor/lti")

_SECONDS_TO_SAVE = 180
"""The LMS makes the column only when the teacher has saved its own form."""


class _Request(msgspec.Struct, frozen=True, array_like=True):
    platform: str
    context: str
    deployment: str
    return_url: str
    takes_several: bool
    data: Any


def pick_path(platform: Platform, context: str, launch: Launch) -> str:
    settings = launch.deep_linking
    try:
        origin_of(return_url := text_in(settings, "deep_link_return_url"))
    except InputError as error:
        abort(400, f"The LMS gave a bad address to return to: {error}")
    several = settings.get("accept_multiple") in (True, "true")
    asked = _Request(
        platform.id, context, launch.deployment, return_url, several, settings.get("data")
    )
    return f"/instructor/lti/pick?request={sealed('pick', asked)}"


@routes.route("/pick", methods=["GET", "POST"])
def pick() -> Response:
    check_instructor()
    text = request.values.get("request", "")
    asked = unsealed("pick", text, _Request) or abort(400)
    platform, context = lti().platforms.find(asked.platform), lti().connected().get(asked.context)
    if not (platform and context):
        abort(403, "That course in the LMS is no longer connected.")
    sites, typed = course().sites(), request.form.getlist("name")
    names = [name for name in sites if name in typed]
    if not names or {*names} != {*typed} or (len(names) > 1 and not asked.takes_several):
        has_failed = request.method == "POST"
        return page(
            "course/lti/pick",
            400 if has_failed else 200,
            sites=sites,
            request=text,
            takes_several=asked.takes_several,
            has_failed=has_failed,
            ticked=names,
            added={c.release for c in lti().columns.all().values() if c.context == asked.context},
        )
    choices = [_choice(sites[name]) for name in names]
    reply = deep_link_reply(
        platform, lti().private_key(), asked.deployment, asked.data, choices, this_tool().launch_url
    )
    ask_for_reading(lti(), asked.context, _SECONDS_TO_SAVE)
    record_change(f"Picked {listed(names)} for {context.title} in the LMS.")
    response = page("course/lti/picked", address=asked.return_url, reply=reply)
    return let_forms_reach(origin_of(asked.return_url), response)


def _choice(site: Site) -> Choice:
    served = site.current()
    if student := next(iter(served.students), None):
        out_of = student_total(site, served, student).out_of
    else:
        out_of = sum((p.points for p in served.scorer.policy.problems.values()), Fraction(0))
    return Choice(site.store.release, readable(site.title), out_of)
