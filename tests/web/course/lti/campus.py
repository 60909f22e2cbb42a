"""A course that is joined to the LMS, and the browsers that go between the two."""

import html
import re
from urllib.parse import parse_qsl, urlsplit

from grader.web.course.lti.sending import Sender
from tests.web.course.lti.lms import user
from tests.web.visitors import Visitor, csrf_in, text_of

TEACHER = user("3", "T1", "Staff Teacher", role="#Instructor")
ANN, BOB = user("4", "ann"), user("5", "bob")
PAGE = "/instructor/lti"


def hidden_fields(response):
    found = re.findall(r'type="hidden" name="([^"]*)" value="([^"]*)"', response.text)
    return {name: html.unescape(value) for name, value in found}


def registration_fields(lms):
    return {
        "sites": lms.address,
        "issuer": lms.address,
        "client_id": "client",
        "deployments": "1",
        "login_url": f"{lms.address}/mod/lti/auth.php",
        "token_url": f"{lms.address}/mod/lti/token.php",
        "keys_url": f"{lms.address}/mod/lti/certs.php",
    }


class Browser:
    """In a frame it has no cookies."""

    def __init__(self, app, lms, place="iframe"):
        self.client, self.lms = app.test_client(use_cookies=place != "iframe"), lms
        self.client.environ_base["HTTP_SEC_FETCH_DEST"] = place

    def log_in(self, person, **link):
        """Gives the form that the LMS has the browser post."""
        sent_on = self.client.get(self.lms.login_address(person, **link)).location
        return self.form_from(sent_on)

    def form_from(self, address):
        assert address.startswith(f"{self.lms.address}/mod/lti/auth.php?")
        form = self.lms.launch_form(dict(parse_qsl(urlsplit(address).query)))
        return {name: form[name] for name in ("state", "id_token")}

    def land(self, form, **options):
        self.page = self.client.post("/lti/launch", data=form, follow_redirects=True, **options)
        self.home = re.match(r"(/t/[^/]+)?", self.page.request.path)[0]
        self.status, self.text = self.page.status_code, text_of(self.page)
        return self

    def get(self, path):
        return self.client.get(self.home + path, follow_redirects=True)

    def post(self, path, **fields):
        fields = {"csrf": csrf_in(self.page.text), **fields}
        return self.client.post(self.home + path, data=fields, follow_redirects=True)


class Joined:
    def __init__(self, school, lms, staff=None):
        self.school, self.lms, self.lti = school, lms, school.app.extensions["lti"]
        self.staff, self.sender = staff or school.instructor(), Sender(self.lti)
        lms.know_tool("http://localhost")
        lms.registration.set_tool_key_set(Visitor(school.app).get("/lti/jwks").json)

    def register(self):
        page = self.staff.post(f"{PAGE}/platform", **registration_fields(self.lms))
        assert "Client id client" in page.text
        return self

    def connect(self, context="2"):
        code = re.search(r"code (\d{6})", self.launch(TEACHER, None, context=context).text)[1]
        page = self.staff.get(f"{PAGE}/").text
        self.staff.post(re.search(rf'(?s){code}.*?action="([^"]*/connect)"', page)[1])
        return self

    def link(self, assignment="hw1", column=7):
        release = self.school.course.site(assignment).store.release
        return {"custom": {"assignment": release}, "column": column}

    def browser(self, place="iframe"):
        return Browser(self.school.app, self.lms, place)

    def launch(self, person, assignment="hw1", place="iframe", **link):
        """Whoever launches is also on the LMS's list, unless the test then changes that."""
        link = (self.link(assignment) if assignment else {}) | link
        if all(member["user_id"] != person["sub"] for member in self.lms.members):
            self.lms.members.append({"user_id": person["sub"], "roles": person["roles"]})
        browser = self.browser(place)
        return browser.land(browser.log_in(person, **link))

    def send(self):
        for platform in self.lti.platforms.all():
            self.sender.serve(platform)
        return self.lms.gradebook[7]

    def read_class(self):
        for context in self.lti.connected():
            self.staff.post(f"{PAGE}/context/{context}/read")
        self.send()

    def page(self, name=""):
        return text_of(self.staff.get(f"{PAGE}/{name}"))

    def person(self, subject):
        return next(id_ for id_, known in self.lti.people.all().items() if known.subject == subject)

    def ties(self):
        people = self.lti.people.all()
        return {people[person].subject: student for person, student in self.lti.ties.all().items()}

    def press(self, action, **fields):
        (column,) = self.lti.columns.all()
        return self.staff.post(f"{PAGE}/marks/{column}/{action}", **fields)
