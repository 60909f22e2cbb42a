"""What one assignment, or a change in the middle of the term, does to the rest of a course."""

from tests.web.course.editors import Editor
from tests.web.visitors import text_of


def published(school, name, problem, settings=""):
    editor = Editor(school, name)
    editor.file.write_text(f"title: T\nsecret: {name}\nproblems: [{problem}]\n{settings}")
    assert "Done." in text_of(editor.publish())
    return editor


def test_practice_is_never_a_problem_of_another_open_assignment(school, clock):
    published(school, "hw3", "propped-uniform", "web: {practice: solutions}\n")
    ann, address = school.student(), "/a/hw3/practice/propped-uniform/1"
    title = "Propped cantilever with a loaded overhang"
    assert title in ann.get(address).text
    published(school, "hw4", "propped-overhang-force", "due: 2027-03-01\ntime_zone: UTC\n")
    for page in (address, f"{address}/solution"):
        shown = ann.get(page)
        assert shown.status_code == 200 and title not in shown.text
    clock("2027-03-02T00:00")
    assert title in ann.get(address).text
