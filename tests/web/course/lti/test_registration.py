"""Registering an LMS: nothing is called without an instructor's consent."""

import html
import json
import re
from urllib.parse import urlencode

import pytest
from flask import jsonify, redirect

from grader.errors import InputError
from grader.lms.lti.platforms import safe_origins
from tests.web.course.lti.campus import ANN, PAGE, Joined, hidden_fields, registration_fields
from tests.web.visitors import text_of


@pytest.fixture
def apart(school, lms):
    return Joined(school, lms)


def asked_by(lms, token="may-register"):
    address = f"{lms.address}/mod/lti/openid-configuration.php"
    return {"openid_configuration": address, "registration_token": token}


def invitation(apart, sites):
    page = apart.staff.post(f"{PAGE}/invite", sites=sites).text
    return {"invitation": re.search(r"/lti/register\?invitation=([^<]*)", page)[1]}


def test_an_administrator_registers_once_with_the_instructors_invitation(apart, lms):
    client, fields = apart.browser().client, invitation(apart, f"{lms.address}/my/") | asked_by(lms)
    asking = client.get("/lti/register", query_string=fields)
    assert (asking.status_code, lms.calls) == (200, [])
    failed = client.post("/lti/register", data=fields | asked_by(lms, "wrong"))
    assert "The LMS answered 401" in failed.text
    assert "is registered" in client.post("/lti/register", data=hidden_fields(asking)).text
    assert lms.registered["redirect_uris"] == ["http://localhost/lti/launch"]
    assert lms.registered["jwks_uri"] == "http://localhost/lti/jwks"
    assert "has been used" in client.post("/lti/register", data=fields).text
    assert apart.connect().launch(ANN).status == 200


def test_without_consent_nothing_is_called(apart, lms, other_lms, later):
    client, invited = apart.browser().client, invitation(apart, lms.address)
    for fields in (
        asked_by(lms),
        asked_by(lms) | {"invitation": "x.y"},
        asked_by(other_lms) | invited,
    ):
        for method in ("GET", "POST"):
            assert (
                client.open("/lti/register", method=method, query_string=fields).status_code == 403
            )
    assert apart.staff.client.post("/lti/register", data=asked_by(lms)).status_code == 403
    in_frame = {"headers": {"Sec-Fetch-Dest": "iframe"}, "query_string": asked_by(lms)}
    assert apart.staff.client.get("/lti/register", **in_frame).status_code == 403
    later(8 * 24 * 3600)
    assert "run out" in client.post("/lti/register", data=asked_by(lms) | invited).text
    assert lms.calls + other_lms.calls == []


def test_a_signed_in_instructor_agrees_on_a_page_that_cannot_be_framed(apart, lms):
    asking = apart.staff.get(f"/lti/register?{urlencode(asked_by(lms))}")
    assert "frame-ancestors 'none'" in asking.headers["Content-Security-Policy"]
    assert "is registered" in apart.staff.post("/lti/register", **asked_by(lms)).text


def test_a_configuration_cannot_send_the_server_elsewhere(apart, lms, other_lms):
    fields, client = invitation(apart, lms.address) | asked_by(lms), apart.browser().client
    honest = lms.captured("openid-configuration")["body"]
    for reply, reason in [
        (lambda: redirect(asked_by(other_lms)["openid_configuration"]), "redirect"),
        (lambda: jsonify(honest | {"registration_endpoint": other_lms.address}), "has not agreed"),
        (lambda: jsonify(honest | {"jwks_uri": other_lms.address}), "has not agreed"),
        (lambda: jsonify(honest | {"issuer": other_lms.address}), "has not agreed"),
        (lambda: "<html>", "could not be understood"),
        (lambda: jsonify([]), "could not be understood"),
    ]:
        lms.replies["openid_configuration"] = reply
        assert reason in client.post("/lti/register", data=fields).text
    assert (other_lms.calls, lms.registered, apart.lti.platforms.all()) == ([], None, {})


def test_registering_by_hand_keeps_what_was_typed_and_replaces_nobodys_change(apart, lms):
    page = apart.staff.get(f"{PAGE}/platform").text
    pasted = json.loads(html.unescape(re.search(r'(?s)id="canvas">(.*?)</code>', page)[1]))
    assert pasted["oidc_initiation_url"] == "http://localhost/lti/login"
    assert 'value="https://canvas.instructure.com"' in page
    fields = registration_fields(lms)
    refused = apart.staff.post(f"{PAGE}/platform", **fields | {"keys_url": "http://lms.example/k"})
    assert "must use https" in refused.text and fields["token_url"] in refused.text
    (id_,) = apart.register().lti.platforms.all()
    shown = hidden_fields(apart.staff.get(f"{PAGE}/platform/{id_}"))
    apart.staff.post(f"{PAGE}/platform/{id_}", **fields | shown | {"deployments": "1, 2"})
    stale = apart.staff.post(f"{PAGE}/platform/{id_}", **fields | shown | {"deployments": "3"})
    assert "teacher has meanwhile saved" in text_of(stale)
    assert apart.lti.platforms.find(id_).deployments == ("1", "2")
    assert lms.calls == []
    apart.connect().staff.post(f"{PAGE}/platform/{id_}/remove")
    assert apart.browser().client.get(lms.login_address(ANN)).status_code == 403


def test_only_the_public_half_of_the_key_is_served(apart):
    (key,) = apart.browser().client.get("/lti/jwks").json["keys"]
    assert key.keys() == {"kty", "n", "e", "kid", "alg", "use"}


def test_an_address_has_one_reading():
    assert safe_origins(["HTTPS://LMS.example.edu:443/a?b", "http://[::1]:81"]) == (
        "https://lms.example.edu",
        "http://[::1]:81",
    )
    for address in (
        "https://lms.example.edu@other.example",
        "https://lms.example.edu\\@other.example",
        "https://lms.example.edu/\n",
        "http://localhost.example.edu",
        "http://127.0.0.1.example.edu",
        "javascript:alert(1)",
    ):
        with pytest.raises(InputError):
            safe_origins([address])
