"""An LMS on loopback. `lti1p3platform` signs and checks; Moodle's captured replies do the rest."""

import html
import json
import threading
from collections import defaultdict
from datetime import datetime
from functools import cache
from pathlib import Path

import jwt
from flask import Flask, Response, jsonify, request
from jwcrypto.jwk import JWK
from lti1p3platform.ltiplatform import LTI1P3PlatformConfAbstract
from lti1p3platform.message_launch import LTIAdvantageMessageLaunchAbstract
from lti1p3platform.oidc_login import OIDCLoginAbstract
from lti1p3platform.registration import Registration
from lti1p3platform.request import Request
from werkzeug.serving import WSGIRequestHandler, make_server

CLAIM = "https://purl.imsglobal.org/spec/lti/claim/"
ROLE = "http://purl.imsglobal.org/vocab/lis/v2/membership"
SCOPE = "https://purl.imsglobal.org/spec/lti-{}"
TOOL = "https://purl.imsglobal.org/spec/lti-tool-configuration"
CAPTURES = Path(__file__).parents[3] / "data" / "lms" / "lti"


@cache
def key_pair(_name):
    key = JWK.generate(kty="RSA", size=2048)
    return key.export_to_pem(True, None).decode(), key.export_to_pem().decode()


@cache
def loaded(pem):
    """Loading a private key takes far longer than signing with it."""
    return jwt.get_algorithm_by_name("RS256").prepare_key(pem)


class _Registration(Registration):
    def get_platform_private_key(self):
        return loaded(super().get_platform_private_key())

    def get_kid(self):
        return self.get_jwks()[0]["kid"]


class _Configuration(LTI1P3PlatformConfAbstract):
    def init_platform_config(self, registration):
        self._registration = registration

    def get_registration_by_params(self, **_):
        return self._registration


class _Login(OIDCLoginAbstract):
    def set_lti_message_hint(self, hint):
        self._lti_message_hint = hint

    def get_redirect(self, url):
        return url


class _Request(Request):
    def build_metadata(self, query):
        return {"get_data": query, "form_data": {}}


class _Launch(LTIAdvantageMessageLaunchAbstract):
    def render_launch_form(self, launch_data, **_):
        return launch_data


class QuietHandler(WSGIRequestHandler):
    def log(self, *_):
        pass


def user(subject, id_="", name="", email="", role="#Learner", **claims):
    lis = {CLAIM + "lis": {"person_sourcedid": id_}}
    roles = [ROLE + role] if isinstance(role, str) else role
    return {"sub": subject, "roles": roles, "name": name, "email": email, "claims": lis | claims}


class Lms:
    def __init__(self):
        app = Flask(__name__)
        app.before_request(self._answer)
        self._server = make_server("127.0.0.1", 0, app, threaded=True, request_handler=QuietHandler)
        self.address = f"http://127.0.0.1:{self._server.port}"
        self.registration = _Registration().set_iss(self.address).set_client_id("client")
        self.registration.set_deployment_id("1")
        self.use_key("platform")
        self.configuration = _Configuration(registration=self.registration)
        self.calls, self.posts, self.launches, self.picked, self.line_items = [], [], [], [], []
        self.gradebook, self._stamps = defaultdict(dict), {}
        self.members = [{"user_id": "3", "roles": ["Instructor"]}]
        self.registered, self.pages = None, {}
        self.replies = {}
        """By the end of a path: what to call instead. If that gives None, it answers as usual."""
        threading.Thread(target=self._server.serve_forever, args=(0.01,), daemon=True).start()

    def close(self):
        self._server.shutdown()
        self._server.server_close()

    def use_key(self, name):
        private, public = key_pair(name)
        self.registration.set_platform_private_key(private).set_platform_public_key(public)

    def know_tool(self, address):
        self.registration.set_oidc_login_url(f"{address}/lti/login")
        self.registration.set_launch_url(f"{address}/lti/launch")
        self.registration.set_deeplink_launch_url(f"{address}/lti/launch")
        self.registration.set_tool_key_set_url(f"{address}/lti/jwks")

    def captured(self, name):
        text = (CAPTURES / f"{name}.json").read_text("utf-8")
        return json.loads(text.replace("http://127.0.0.1:18480", self.address))

    def column(self, number, context="2"):
        return (
            f"{self.address}/mod/lti/services.php/{context}/lineitems/{number}/lineitem?type_id=1"
        )

    def login_address(self, person, **link):
        self.launches.append((person, link))
        login = _Login(None, self.configuration)
        login.set_lti_message_hint(str(len(self.launches) - 1))
        return login.initiate_login(person["sub"])

    def launch_form(self, query):
        assert (query["scope"], query["response_mode"]) == ("openid", "form_post")
        assert query["redirect_uri"] == self.registration.get_launch_url()
        person, link = self.launches[int(query["lti_message_hint"])]
        assert query["login_hint"] == person["sub"]
        launch, context = _Launch(_Request(query), self.configuration), link.get("context", "2")
        launch.set_user_data(person["sub"], person["roles"], person["name"], person["email"])
        launch.set_launch_context_claim(context, context_title=f"Mechanics {context}")
        services = f"{self.address}/mod/lti/services.php/{context}"
        column = link.get("column")
        launch.set_ags(f"{services}/lineitems?type_id=1", column and self.column(column, context))
        if link.get("is_choosing"):
            launch.set_dl(f"{self.address}/picked", extra_data={"kept": "by the LMS"})
        else:
            launch.set_resource_link_claim(f"link {column}", title=f"Activity {column}")
            launch.set_custom_parameters_claim(link.get("custom", {}))
            launch.set_nrps(f"{services}/memberships")
        launch.set_extra_claims(person["claims"] | link.get("claims", {}))
        return launch.lti_launch()

    def _answer(self):
        self.calls.append(request.path)
        name = request.path.rpartition("/")[2].removesuffix(".php").replace("-", "_")
        if (reply := self.replies.get(name, lambda: None)()) is not None:
            return reply
        return self.pages.get(name) or getattr(self, f"_{name}", lambda: ("", 404))()

    def _auth(self):
        form = self.launch_form(request.args.to_dict())
        boxes = "".join(
            f'<input type="hidden" name="{name}" value="{html.escape(form[name])}">'
            for name in ("state", "id_token")
        )
        submit = "<script>document.forms[0].submit()</script>"
        return f'<form method="post" action="{form["launch_url"]}">{boxes}</form>{submit}'

    def _certs(self):
        return jsonify(self.configuration.get_jwks())

    def _token(self):
        granted = self.configuration.get_access_token(request.form.to_dict())
        claims = jwt.decode(request.form["client_assertion"], options={"verify_signature": False})
        assert (claims["iss"], claims["sub"], claims["aud"]) == ("client", "client", request.url)
        label = self.captured("token")["granted"]["headers"]["Content-type"]
        return Response(json.dumps(granted), content_type=label)

    def _allows(self, scope):
        return self.configuration.validate_token(request.authorization.token, [SCOPE.format(scope)])

    def score_reply(self, case):
        found = next(reply for reply in self.captured("scores") if reply["case"] == case)
        body = "" if found["body"] == "" else json.dumps(found["body"])
        return Response(body, f"{found['status']} {found['reason']}", found["headers"])

    def _scores(self):
        """With the rules that the captures show."""
        assert self._allows("ags/scope/score") and request.args["type_id"] == "1"
        assert request.mimetype == "application/vnd.ims.lis.v1.score+json"
        score, column = request.json, int(request.path.split("/")[-3])
        self.posts.append(score)
        second, cell = int(datetime.fromisoformat(score["timestamp"]).timestamp()), score["userId"]
        if second <= self._stamps.get((column, cell), 0):
            return self.score_reply("older timestamp")
        self._stamps[column, cell] = second
        is_graded = "scoreGiven" in score and score["gradingProgress"] == "FullyGraded"
        mark = (score["scoreGiven"], score["scoreMaximum"]) if is_graded else "erased"
        self.gradebook[column][cell] = mark
        return self.score_reply("first")

    def _lineitems(self):
        assert self._allows("ags/scope/lineitem.readonly")
        return jsonify(self.line_items)

    def _memberships(self):
        """Three to a page, with links as `lti1p3platform` writes them: without quotes."""
        assert self._allows("nrps/scope/contextmembership.readonly")
        start, context = request.args.get("from", 0, int), request.path.split("/")[-2]
        response = jsonify(context={"id": context}, members=self.members[start : start + 3])
        if start + 3 < len(self.members):
            response.headers["Link"] = f"<{request.base_url}?from={start + 3}>; rel=next"
        return response

    def _picked(self):
        self.picked += self.configuration.validate_deeplinking_resp(request.form)
        return "Picked"

    def _openid_configuration(self):
        return jsonify(self.captured("openid-configuration")["body"])

    def _openid_registration(self):
        if request.headers.get("Authorization") != "Bearer may-register":
            return "missing_registration_token", 401
        self.registered = request.json
        return jsonify(request.json | {"client_id": "client", TOOL: {"deployment_id": "1"}})
