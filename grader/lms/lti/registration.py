"""Describes the course to an LMS: by dynamic registration, or as JSON to paste into Canvas."""

from collections.abc import Sequence
from typing import Any, NamedTuple
from urllib.parse import urlsplit

from pylti1p3.dynamic_registration import DynamicRegistration

from grader.errors import InputError, listed
from grader.lms.lti.calls import Caller, as_call_errors, refusal
from grader.lms.lti.claims import ASKED_FOR, text_in
from grader.lms.lti.platforms import Platform, origin_of
from grader.lms.lti.services import SCOPES

HOSTED_CANVAS = {
    "issuer": "https://canvas.instructure.com",
    "login_url": "https://sso.canvaslms.com/api/lti/authorize_redirect",
    "token_url": "https://sso.canvaslms.com/login/oauth2/token",
    "keys_url": "https://sso.canvaslms.com/api/lti/security/jwks",
}
_TOOL = "https://purl.imsglobal.org/spec/lti-tool-configuration"
_DESCRIPTION = "Homework on statically indeterminate beams"
_PLACEMENTS = ("assignment_selection", "link_selection")
_ENDPOINTS = ("issuer", "authorization_endpoint", "token_endpoint", "jwks_uri")


class Tool(NamedTuple):
    title: str
    login_url: str
    launch_url: str
    keys_url: str


def canvas_configuration(tool: Tool) -> dict[str, Any]:
    choosing = {"message_type": "LtiDeepLinkingRequest", "target_link_uri": tool.launch_url}
    return {
        "title": tool.title,
        "description": _DESCRIPTION,
        "oidc_initiation_url": tool.login_url,
        "target_link_uri": tool.launch_url,
        "public_jwk_url": tool.keys_url,
        "scopes": list(SCOPES),
        "custom_fields": ASKED_FOR,
        "extensions": [
            {
                "platform": "canvas.instructure.com",
                "privacy_level": "public",
                "settings": {
                    "text": tool.title,
                    "placements": [{"placement": name, **choosing} for name in _PLACEMENTS],
                },
            }
        ],
    }


class _Registration(DynamicRegistration):
    def __init__(self, tool: Tool, address: str, token: str, origins: Sequence[str]) -> None:
        self._tool, self._address, self._token, self._origins = tool, address, token, origins

    def get_request_session(self) -> Caller:
        return Caller(self._origins, 8)

    def get_openid_configuration_endpoint(self) -> str:
        return self._address

    def get_registration_token(self) -> Any:
        return self._token or None

    def get_openid_configuration(self) -> dict[str, Any]:
        """Canvas wants the token here too. Nothing is registered if an address is a stranger's."""
        headers = {"Authorization": f"Bearer {self._token}"} if self._token else {}
        with self.get_request_session() as caller:
            if not (reply := caller.get(self._address, headers=headers)).ok:
                raise refusal(reply)
        found: dict[str, Any] = reply.json()
        named = {origin_of(found[key]) for key in (*_ENDPOINTS, "registration_endpoint")}
        if others := sorted(named.difference(self._origins)):
            raise InputError(
                f"the LMS also uses {listed(others)}, to which the instructor has not agreed. "
                "They can make a registration address that includes it."
            )
        return found

    def lti_registration_data(self) -> dict[str, Any]:
        tool = self._tool
        choosing = {"type": "LtiDeepLinkingRequest", "target_link_uri": tool.launch_url}
        placements = [
            "ContentArea",
            *(f"https://canvas.instructure.com/lti/{p}" for p in _PLACEMENTS),
        ]
        return {
            "application_type": "web",
            "response_types": self.response_types,
            "grant_types": self.grant_types,
            "token_endpoint_auth_method": "private_key_jwt",
            "client_name": tool.title,
            "initiate_login_uri": tool.login_url,
            "redirect_uris": [tool.launch_url],
            "jwks_uri": tool.keys_url,
            "scope": " ".join(SCOPES),
            _TOOL: {
                "domain": urlsplit(tool.launch_url).netloc,
                "target_link_uri": tool.launch_url,
                "description": _DESCRIPTION,
                "claims": ["iss", "sub", "name", "email"],
                "custom_parameters": ASKED_FOR,
                "messages": [{**choosing, "label": tool.title, "placements": placements}],
            },
        }

    def complete_registration(
        self, openid_configuration: dict[str, Any], openid_registration: dict[str, Any]
    ) -> Platform:
        issuer, *addresses = (openid_configuration[key] for key in _ENDPOINTS)
        deployment = text_in(openid_registration, _TOOL, "deployment_id")
        login_url, token_url, keys_url = addresses
        return Platform(
            issuer,
            text_in(openid_registration, "client_id"),
            (deployment,) if deployment else (),
            login_url,
            token_url,
            keys_url,
            tuple(self._origins),
            text_in(openid_configuration, "authorization_server"),
        ).checked()


def register(tool: Tool, address: str, token: str, origins: Sequence[str]) -> Platform:
    """`address` is of the LMS's configuration, and `origins` are those agreed to."""
    with as_call_errors():
        platform: Any = _Registration(tool, address, token, origins).register()
    assert isinstance(platform, Platform)
    return platform
