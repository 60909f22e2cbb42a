"""Changing values in a YAML file without losing what else is in it."""

from pathlib import Path

import pytest

from grader.course.assignment import load_assignment
from grader.documents import parse_document
from grader.workflows.generate.definition import Definition
from grader.workflows.support.yaml_edits import with_data

TEXT = """\
# For week 4.
title: Homework 4  # as in the LMS
instructions: |
  Show your work.
  # This is no comment.

secret: "007"
due: 2027-03-14 23:59:00
problems:
  # Easy.
  - first  # one
  # Hard.
  - {id: second, points: 1.50}  # two
  - id: third  # three
    parts: {R_B: {weight: 2}}

# The end.
"""


def data_of(text):
    return parse_document(text, "").plain()


def test_only_the_changed_values_differ():
    data = data_of(TEXT)
    data["title"], data["problems"][1]["points"] = "Homework 5", "2"
    assert with_data(TEXT, data) == TEXT.replace("work 4", "work 5").replace("1.50", "2")


def test_comments_move_with_their_problem_and_outlast_its_removal():
    data = data_of(TEXT)
    _, second, third = data["problems"]
    moved = with_data(TEXT, data | {"problems": [second, {"id": "first", "steps": "true"}]})
    assert "  # Hard.\n  - {id: second, points: 1.50}  # two\n" in moved
    assert "  # Easy.\n  - {id: first, steps: true}  # one\n" in moved
    assert moved.endswith("# three\n\n# The end.\n")
    assert "# Hard.\n# two\n  - id: third" in with_data(TEXT, data | {"problems": [third]})


@pytest.mark.parametrize(
    "text",
    ["a: b", "No. #4", "null", "~", "“quoted”", "- x", "{x}", "*", "=", "<<", "%", "007", "it's",
     "two\n  # lines\n\nmore", "tab\there", "nul\x00", "line\u2028break", "θ 梁 😀", "---"],
)  # fmt: skip
@pytest.mark.parametrize("key", ["title", "due"])
def test_any_text_is_read_back_as_it_was_typed(text, key):
    data = data_of(TEXT) | {key: text}
    written = with_data(TEXT, data)
    assert data_of(written) == data and "# as in the LMS" in written and "# Easy." in written


def test_a_shared_value_changes_in_one_place_only():
    text = "a: &usual {form: symbolic, points: 5}\nb: *usual\nc: {<<: *usual, points: 6}\n"
    data = data_of(text)
    data["a"]["points"] = "7"
    del data["c"]["form"]
    assert data_of(with_data(text, data)) == data and data["b"]["points"] == "5"


@pytest.mark.parametrize(
    "problems",
    [
        """
  - {id: a, name: b, form: choice, units: us, unit_shown: true, choice: [R_B], steps: true}
  - {id: a, method: integration, redundants: [B.Fy], diagrams: draw, plot_sagging: tension-side}
  - {family: continuous, difficulty: 2, choice: true, parts: {R_B: {weight: 2}}}
  - {pick: 1, from: [c, {id: d, form: symbolic}], points: 4}
  - {pick: 2, from: [e, f, g]}
  - h""",
        "[a, b, c]\npick: 2\nform: symbolic\nreference_sheet: true",
    ],
)
def test_an_assignment_can_be_written_back_from_what_was_read(tmp_path, problems):
    def read(text):
        (path := Path(tmp_path, "file.yaml")).write_text(text, "utf-8")
        found = load_assignment(path)
        pools = [(item.pool, item.pick) for item in found.items]
        return found, (found.items, pools, found.policy.plain(), found.reference_sheet)

    first, content = read(f"title: T\ntolerance: 2%\nweb: {{hints: off}}\nproblems: {problems}")
    assert read(with_data("", Definition.wanted(first, None).data()))[1] == content
