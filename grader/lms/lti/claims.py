"""What an LMS says of a person and of a launch, as plain records."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

from grader.course.student import Student
from grader.course.text import one_line

CLAIM = "https://purl.imsglobal.org/spec/lti/claim/"
DEEP_LINKING = "https://purl.imsglobal.org/spec/lti-dl/claim/deep_linking_settings"
_MARKS = "https://purl.imsglobal.org/spec/lti-ags/claim/endpoint"
_MEMBERS = "https://purl.imsglobal.org/spec/lti-nrps/claim/namesroleservice"

ASSIGNMENT = "assignment"
"""The custom parameter that holds a release's id."""
ASKED_FOR = {"username": "$User.username", "canvas_id": "$Canvas.user.id"}
"""Custom parameters that an LMS fills in, if it knows them."""

Role = Literal["instructor", "assistant", "student", "test", "other"]

# Roles in the institution do not count: Canvas gives Instructor to whoever teaches anything.
_IN_COURSE = re.compile(
    r"(?:http://purl\.imsglobal\.org/vocab/lis/v2/membership[#/]|urn:lti:role:ims/lis/)?"
    r"(\w+)(?:[#/](\w+))?"
)
_TEST_USER = "http://purl.imsglobal.org/vocab/lti/system/person#TestUser"


@dataclass(frozen=True)
class Member:
    subject: str
    """The LMS's lasting id for them, under which it takes their marks."""
    role: Role
    record: Student
    """With gaps, as for `Directory`."""


@dataclass(frozen=True)
class Launch:
    member: Member
    deployment: str
    context: str
    """The id of the LMS's course."""
    context_title: str
    link_title: str
    assignment: str
    line_item: str
    """The address of the link's column in the gradebook."""
    line_items_url: str
    members_url: str
    deep_linking: Mapping[str, Any]
    """Empty unless a teacher is choosing what to add."""
    asks_for_window: bool


def role_of(roles: object) -> Role:
    names = [name for name in roles if isinstance(name, str)] if isinstance(roles, list) else []
    held = [found.groups("") for name in names if (found := _IN_COURSE.fullmatch(name))]
    # Canvas gives a teaching assistant the plain Instructor role too.
    for role, part in held:
        kind = part if role == "Instructor" else role
        if kind.startswith("TeachingAssistant") or kind == "Grader":
            return "assistant"
    if any(role == "Instructor" for role, _ in held):
        return "instructor"
    if _TEST_USER in names:
        return "test"
    return "student" if any(role == "Learner" for role, _ in held) else "other"


def text_in(source: object, *path: str) -> str:
    """Empty if it is missing, or is a variable that the LMS has not filled in."""
    for key in path:
        source = source.get(key) if isinstance(source, Mapping) else None
    is_plain = isinstance(source, str | int) and not isinstance(source, bool)
    text = str(source).encode(errors="replace").decode() if is_plain else ""
    return "" if re.fullmatch(r"\$[A-Za-z]+(\.\w+)+", text) else text


def _record(source: Mapping[str, Any], id_: str, username: str, lms_id: str = "") -> Student:
    name = text_in(source, "name") or " ".join(
        text_in(source, part) for part in ("given_name", "family_name")
    )
    fields = (id_, name, text_in(source, "email"), username, lms_id)
    id_, name, email, username, lms_id = (one_line(field)[:255] for field in fields)
    return Student(id_, name, email, username, lms_id)


def listed_member(entry: Mapping[str, Any]) -> Member:
    """From names and roles."""
    id_, username = text_in(entry, "lis_person_sourcedid"), text_in(entry, "ext_user_username")
    record = _record(entry, id_, username)
    return Member(text_in(entry, "user_id"), role_of(entry.get("roles")), record)


def launch_of(claims: Mapping[str, Any]) -> Launch:
    def claim(name: str, *path: str) -> str:
        return text_in(claims, CLAIM + name, *path)

    username = claim("ext", "user_username") or claim("custom", "username")
    record = _record(
        claims, claim("lis", "person_sourcedid"), username, claim("custom", "canvas_id")
    )
    is_choosing = claim("message_type") == "LtiDeepLinkingRequest"
    return Launch(
        Member(text_in(claims, "sub"), role_of(claims.get(f"{CLAIM}roles")), record),
        deployment=claim("deployment_id"),
        context=claim("context", "id"),
        context_title=one_line(claim("context", "title") or claim("context", "label"))[:255],
        link_title=one_line(claim("resource_link", "title"))[:255],
        assignment=claim("custom", ASSIGNMENT),
        line_item=text_in(claims, _MARKS, "lineitem"),
        line_items_url=text_in(claims, _MARKS, "lineitems"),
        members_url=text_in(claims, _MEMBERS, "context_memberships_url"),
        deep_linking=claims[DEEP_LINKING] if is_choosing else {},
        asks_for_window=claim("launch_presentation", "document_target") == "window",
    )
