"""The signed reply that adds assignments to an LMS's course, each with its gradebook column."""

import secrets
from collections.abc import Iterable
from fractions import Fraction
from typing import Any, NamedTuple

from pylti1p3.deep_link import DeepLink
from pylti1p3.deep_link_resource import DeepLinkResource
from pylti1p3.lineitem import LineItem

from grader.lms.lti.claims import ASSIGNMENT
from grader.lms.lti.platforms import Platform


class Choice(NamedTuple):
    release: str
    title: str
    out_of: Fraction


def _resource(choice: Choice, launch_url: str) -> DeepLinkResource:
    resource = DeepLinkResource().set_url(launch_url).set_title(choice.title)
    if choice.out_of > 0:
        column = LineItem().set_score_maximum(float(choice.out_of)).set_label(choice.title)
        resource.set_lineitem(column.set_resource_id(choice.release))
    return resource.set_custom_params({ASSIGNMENT: choice.release})


def deep_link_reply(
    platform: Platform,
    private_key: str,
    deployment: str,
    data: Any,
    choices: Iterable[Choice],
    launch_url: str,
) -> str:
    """`data` is whatever the LMS asked to have back."""
    link = DeepLink(platform.registration(private_key), deployment, {"data": data})
    message = link.get_message_jwt([_resource(choice, launch_url) for choice in choices])
    # The library's nonce holds this machine's hardware address.
    message |= {"aud": platform.issuer, "nonce": secrets.token_urlsafe(24)}
    given = {key: value for key, value in message.items() if value is not None}
    return str(link.encode_jwt(given))  # type: ignore[no-untyped-call]
