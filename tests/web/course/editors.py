"""Shared by the tests of assignments: an instructor who sends forms as a browser would."""

from html.parser import HTMLParser

from tests.web.visitors import text_of


class _Forms(HTMLParser):
    """The values that each form would send, by its address."""

    def __init__(self, page):
        super().__init__()
        self.forms, self._values, self._open = {}, {}, None
        self.feed(page)

    def handle_starttag(self, tag, attributes):
        found = dict(attributes)
        if tag == "form":
            self._values = self.forms[found["action"]] = {}
        elif tag == "input" and found["type"] == "checkbox":
            if "checked" in found:
                self._values[found["name"]] = found.get("value", "on")
        elif tag == "input":
            self._values[found["name"]] = found.get("value", "")
        elif tag in ("select", "textarea"):
            self._open = found["name"]
        elif tag == "option" and self._open and "selected" in found:
            self._values[self._open] = found["value"]

    def handle_data(self, data):
        if self.lasttag == "textarea" and self._open:
            self._values[self._open] = data.removeprefix("\n")

    def handle_endtag(self, tag):
        self._open = None if tag in ("select", "textarea") else self._open


def form_on(page, action):
    """Its address and its values."""
    return next(item for item in _Forms(page.text).forms.items() if item[0].endswith(action))


class Editor:
    def __init__(self, school, name="hw1", username="teacher"):
        self.school, self.name, self.staff = school, name, school.instructor(username)

    @property
    def file(self):
        return self.school.folder / f"{self.name}.yaml"

    def get(self, page):
        return self.staff.get(f"/instructor/assignments/{self.name}/{page}")

    def send(self, page, action, values=()):
        address, shown = form_on(page, action)
        sent = {name: text.replace("\n", "\r\n") for name, text in (shown | dict(values)).items()}
        return self.staff.client.post(address, data=sent, follow_redirects=True)

    def save(self, page, values=()):
        return self.send(self.get(page), page, values)

    def add(self, problem):
        """Without going back to the bank, which would have all of it drawn."""
        data = {"csrf": self.staff.csrf, "problem": problem}
        reply = self.staff.client.post(f"/instructor/assignments/{self.name}/add", data=data)
        assert reply.status_code == 303, text_of(reply)

    def finish(self, job_page):
        self.school.work()
        return self.staff.get(job_page.request.path)

    def publish(self):
        return self.finish(self.save("publish"))

    def confirm(self, question):
        assert "Nothing has changed yet" in text_of(question)
        return self.finish(self.send(question, "publish"))
