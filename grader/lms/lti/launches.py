"""Sends a browser to the LMS to be identified, and checks the signed token that comes back."""

import threading
import time
from collections.abc import Mapping
from typing import Any
from urllib.parse import urlencode

from jwcrypto.common import JWException
from jwt import PyJWTError
from pylti1p3.exception import LtiException
from pylti1p3.message_launch import MessageLaunch

from grader.course.text import quoted
from grader.errors import InputError
from grader.lms.lti.calls import Caller, CallError, as_call_errors, refusal
from grader.lms.lti.claims import CLAIM, Launch, launch_of, text_in
from grader.lms.lti.platforms import Platform

_LEEWAY = 60
"""In seconds, for clocks that differ."""
_FRESH, _USABLE, _PAUSE = 3600, 24 * 3600, 5
_MESSAGES = ("LtiResourceLinkRequest", "LtiDeepLinkingRequest")
_UNREADABLE = (ValueError, LookupError, TypeError, AttributeError, RecursionError)


def login_address(
    platform: Platform, hints: Mapping[str, str], launch_url: str, state: str, nonce: str
) -> str:
    query = {
        "scope": "openid",
        "response_type": "id_token",
        "response_mode": "form_post",
        "prompt": "none",
        "client_id": platform.client_id,
        "redirect_uri": launch_url,
        "state": state,
        "nonce": nonce,
        **{name: hints[name] for name in ("login_hint", "lti_message_hint") if name in hints},
    }
    return f"{platform.login_url}{'&' if '?' in platform.login_url else '?'}{urlencode(query)}"


class PlatformKeys:
    """An LMS's public keys. Few requests ever wait for them, and none for long."""

    def __init__(self, platform: Platform) -> None:
        self.platform, self._lock = platform, threading.Lock()
        self._keys: list[Any] = []
        self._fetched, self._paused_until, self._fault = 0.0, 0.0, ""

    def named(self, kid: object) -> list[Any]:
        """A name that is not known may be that of a new key."""
        if not self._known(kid, _FRESH):
            if self._lock.acquire(timeout=0 if self._known(kid, _USABLE) else 2):
                try:
                    self._fetch(kid)
                finally:
                    self._lock.release()
            elif not self._known(kid, _USABLE):
                raise CallError("The LMS is slow to give its keys.")
        if not (found := self._known(kid, _USABLE)) and self._fault:
            raise CallError(self._fault)
        return found

    def renew(self) -> bool:
        """After a bad signature, as an LMS may give a new key the old name. True if any differ."""
        before, now = self._keys, time.time()
        if now >= max(self._paused_until, self._fetched + _PAUSE) and self._lock.acquire(False):
            try:
                self._download()
                self._paused_until = time.time() + 4 * _PAUSE if self._fault else 0
            finally:
                self._lock.release()
        return self._keys != before

    def _known(self, kid: object, seconds: int) -> list[Any]:
        is_recent = time.time() < self._fetched + seconds
        return [key for key in self._keys if is_recent and key.get("kid") == kid]

    def _fetch(self, kid: object) -> None:
        if self._known(kid, _FRESH) or time.time() < self._paused_until:
            return
        self._download()
        if not self._known(kid, _FRESH):
            self._paused_until = time.time() + (4 * _PAUSE if self._fault else _PAUSE)

    def _download(self) -> None:
        try:
            with Caller(self.platform.origins, 4) as caller, as_call_errors():
                if not (reply := caller.get(self.platform.keys_url)).ok:
                    raise refusal(reply)
                self._keys = [key for key in reply.json()["keys"] if key.get("kty") == "RSA"]
            self._fetched, self._fault = time.time(), ""
        except CallError as error:
            self._fault = str(error)


class _Token(MessageLaunch[Any, Any, Any, Any]):
    """The library's checks of form, signature and message. Its state would need cookies."""

    def __init__(self, text: str, keys: PlatformKeys) -> None:
        super().__init__(None, None, session_service=object(), cookie_service=object())
        self._text, self._keys = text, keys
        self.set_auto_validation(False)
        # It allows no leeway, so the times are checked apart.
        self.set_jwt_verify_options(
            {"verify_aud": False, "verify_exp": False, "verify_iat": False, "verify_nbf": False}
        )

    def _get_request_param(self, key: str) -> str:
        return self._text

    def signed_claims(self) -> Mapping[str, Any]:
        try:
            header = self.validate_jwt_format()._jwt["header"]
            if header["alg"] != "RS256":
                raise InputError("it is not signed with RS256.")
            self._registration = self._keys.platform.registration()
            self._registration.set_key_set({"keys": self._keys.named(header["kid"])})
            return self.validate_jwt_signature().get_launch_data()
        except (LtiException, PyJWTError, JWException, *_UNREADABLE):
            raise InputError("it is not signed with one of the LMS's keys.") from None


def verified_launch(id_token: str, nonce: str, keys: PlatformKeys) -> Launch:
    """Raises `InputError` with the reason for refusing it. The caller must use the nonce up."""
    token, platform = _Token(id_token, keys), keys.platform
    try:
        claims = token.signed_claims()
    except InputError:
        if not keys.renew():
            raise
        claims = token.signed_claims()
    if claims.get("iss") != platform.issuer:
        raise InputError("it is from another issuer.")
    audience = claims.get("aud")
    audience = audience if isinstance(audience, list) else [audience]
    party = claims.get("azp") or (audience[0] if len(audience) == 1 else None)
    if platform.client_id not in audience or party != platform.client_id:
        raise InputError("it is meant for another tool.")
    _check_times(claims)
    if claims.get("nonce") != nonce:
        raise InputError("it belongs to another login.")
    if (deployment := text_in(claims, f"{CLAIM}deployment_id")) not in platform.deployments:
        raise InputError(
            f"its deployment id, {quoted(deployment)}, is not registered. An instructor can add it."
        )
    if claims.get(f"{CLAIM}message_type") not in _MESSAGES:
        raise InputError("it is a kind of message that is not supported.")
    try:
        token.validate_message()
    except (LtiException, *_UNREADABLE) as error:
        detail = f" ({error})" if isinstance(error, LtiException) else ""
        raise InputError(f"it is not a whole LTI 1.3 message{detail}.") from None
    launch = launch_of(claims)
    if not (launch.context and launch.member.subject):
        raise InputError("it does not name both a course and a person.")
    return launch


def _check_times(claims: Mapping[str, Any]) -> None:
    issued, ends, now = claims.get("iat"), claims.get("exp"), time.time()
    starts = claims.get("nbf", issued)
    if not (
        isinstance(issued, int | float)
        and isinstance(starts, int | float)
        and isinstance(ends, int | float)
    ):
        raise InputError("it is not dated.")
    if not now - _LEEWAY < ends:
        raise InputError("it has expired.")
    if not max(issued, starts) < now + _LEEWAY:
        raise InputError("it is dated in the future. This server's clock or the LMS's is wrong.")
