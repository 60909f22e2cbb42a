"""The LMS's services: marks, the columns of its gradebook, and names and roles."""

import time
from collections.abc import Sequence
from datetime import datetime, timezone
from fractions import Fraction
from typing import Any, NamedTuple

from pylti1p3.assignments_grades import AssignmentsGradesService
from pylti1p3.exception import LtiServiceException
from pylti1p3.grade import Grade
from pylti1p3.names_roles import NamesRolesProvisioningService
from pylti1p3.service_connector import ServiceConnector, TServiceConnectorResponse
from requests.utils import parse_header_links

from grader.course.text import one_line
from grader.lms.lti.calls import Caller, CallError, as_call_errors
from grader.lms.lti.claims import Member, listed_member, text_in
from grader.lms.lti.platforms import Platform

_SCORE: Any = "https://purl.imsglobal.org/spec/lti-ags/scope/score"
_COLUMNS: Any = "https://purl.imsglobal.org/spec/lti-ags/scope/lineitem.readonly"
_MEMBERS = "https://purl.imsglobal.org/spec/lti-nrps/scope/contextmembership.readonly"
SCOPES = (_SCORE, _COLUMNS, _MEMBERS)

# Canvas would otherwise count each mark as an attempt, and as late if it is sent late.
_NO_NEW_ATTEMPT = {"https://canvas.instructure.com/lti/submission": {"new_submission": False}}
_MOST_PAGES = 1000


class LineItem(NamedTuple):
    address: str
    title: str
    resource: str


class _Connector(ServiceConnector):
    """Keeps tokens, renews one that is refused, and finds the next page however it is written."""

    def __init__(self, platform: Platform, private_key: str) -> None:
        self.caller = Caller(platform.origins)
        super().__init__(platform.registration(private_key), self.caller)
        self._tokens: dict[str, tuple[str, float]] = {}

    def _get_cached_access_token(self, scope_key: str) -> str | None:
        token, until = self._tokens.get(scope_key, (None, 0))
        return token if time.time() < until else None

    def _cache_access_token(self, scope_key: str, access_token: str, expires_in: float) -> None:
        self._tokens[scope_key] = access_token, time.time() + float(expires_in or 300) - 60

    def get_access_token(self, scopes: Sequence[str]) -> str:
        try:
            with as_call_errors():
                return super().get_access_token(scopes)
        except CallError as error:
            raise CallError(f"No access token was given. {error}", is_outage=True) from None

    def make_service_request(
        self, scopes: Sequence[str], url: str, **options: Any
    ) -> TServiceConnectorResponse:
        self.caller.check(url)
        options["case_insensitive_headers"] = True
        try:
            reply = super().make_service_request(scopes, url, **options)
        except LtiServiceException as error:
            if error.response.status_code != 401:
                raise
            self._tokens.clear()
            reply = super().make_service_request(scopes, url, **options)
        links = parse_header_links(reply["headers"].get("link", ""))
        following = (link["url"] for link in links if "next" in link.get("rel", "").lower().split())
        reply["next_page_url"] = next(following, text_in(reply["body"], "next")) or None
        return reply


class Services:
    """For one thread at a time. Each method raises `CallError`."""

    def __init__(self, platform: Platform, private_key: str) -> None:
        self.platform, self.private_key = platform, private_key
        self._connector = _Connector(platform, private_key)

    def send_mark(
        self, line_item: str, subject: str, score: Fraction, out_of: Fraction, stamp: float
    ) -> None:
        """Always with a score, and as fully graded: anything else erases the LMS's mark."""
        dated = datetime.fromtimestamp(stamp, timezone.utc).isoformat(timespec="milliseconds")
        with as_call_errors():
            grade = Grade().set_user_id(subject).set_timestamp(dated)
            grade.set_score_given(float(score)).set_score_maximum(float(out_of))
            grade.set_activity_progress("Completed").set_grading_progress("FullyGraded")
            service = AssignmentsGradesService(
                self._connector, {"scope": [_SCORE], "lineitem": line_item}
            )
            service.put_grade(grade.set_extra_claims(_NO_NEW_ATTEMPT))

    def line_items(self, address: str) -> list[LineItem]:
        service = AssignmentsGradesService(self._connector, {"scope": [_COLUMNS]})
        found: list[Any] = []
        pages = _Pages(address)
        with as_call_errors():
            while page := pages.take():
                items, pages.following = service.get_lineitems_page(page)
                found += items
        return [
            LineItem(text_in(i, "id"), one_line(text_in(i, "label")), text_in(i, "resourceId"))
            for i in found
            if text_in(i, "id")
        ]

    def members(self, address: str, context: str) -> list[Member]:
        """Those who are active. It is the whole list or an error, never a part."""
        service = NamesRolesProvisioningService(self._connector, {})
        found: dict[str, Member] = {}
        pages = _Pages(address)
        with as_call_errors():
            while page := pages.take():
                reply = service.get_nrps_data(page)
                body: Any = reply["body"]
                if text_in(body, "context", "id") not in ("", context):
                    raise CallError("The LMS sent the list of another course.")
                for entry in body["members"]:
                    member = listed_member(entry)
                    if member.subject and (entry.get("status") or "Active") == "Active":
                        found[member.subject] = member
                pages.following = reply["next_page_url"]
        return list(found.values())


class _Pages:
    def __init__(self, first: str) -> None:
        self.following: str | None = first
        self._seen: set[str | None] = set()

    def take(self) -> str | None:
        if self.following in self._seen or len(self._seen) > _MOST_PAGES:
            raise CallError("The LMS's list never ends.")
        self._seen.add(self.following)
        return self.following
