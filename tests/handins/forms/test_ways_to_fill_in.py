"""Right answers earn their marks however they are laid out, and a list of guesses earns none."""

import pytest

import grader
from tests.handins.forms.filling import RIGHT, outcomes, ways_in

RIGHT_WAYS, HEDGED = ways_in("right.yaml"), ways_in("hedged.yaml")
UNUSED = {
    "above the first problem": {"start": "I used 9.81 for g\n"},
    "in a comment": {"prop.R_B": "R_B = 22.5 kN\n# I used 9.81 for g"},
    "below an answer": {"prop.R_B": "R_B = 22.5 kN\nI used 9.81 for g"},
    "after a heading": {"swap": {r"^\[spans\]": "[spans] I used 9.81 for g"}},
    "after a prompt": {"swap": {r"positive counterclockwise\.$": r"\g<0> I used 9.81 for g"}},
    "at the end": {"end": "\nI used 9.81 for g\n"},
    "in a table": {"prop.R_B": "| Part | Answer | Note |\n| R_B | 22.5 kN | I used 9.81 for g |"},
}
OTHERS = {
    "an old answer in a comment": {"prop.R_B": "# R_B = 20 kN\nR_B = 22.5 kN"},
    "another quantity": {"prop.R_B": "R_B =\nBx = 22.5 kN"},
    "another place": {"prop.R_B": "R_B = 20 kN\nReaction at C: 22.5 kN"},
    "a factor in the label": {"prop.R_B": "2 R_B = 22.5 kN"},
    "a shared part with no heading": {"text": "R_B = 22.5 kN\nM_A = 30 kN m"},
    "a classmate's name": {"swap": {r"^Student ID: \d+": r"\g<0> Student Two"}},
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("forms")


@pytest.fixture(scope="module")
def marked(folder):
    groups = [RIGHT_WAYS, HEDGED, UNUSED, OTHERS]
    ways = {name: way for group in groups for name, way in group.items()}
    assert len(ways) == sum(map(len, groups))
    return outcomes(folder, ways)


@pytest.mark.parametrize("way", RIGHT_WAYS)
def test_right_answers_get_full_marks(marked, way):
    assert marked[way].lost == {}


@pytest.mark.parametrize("way", ["as asked", "ans lines", "bold", "name after the id"])
def test_a_form_with_nothing_left_over_gets_no_notice(marked, way):
    assert marked[way].notices == []


@pytest.mark.parametrize("way", HEDGED)
def test_the_right_one_of_several_answers_is_not_picked(marked, way):
    assert list(marked[way].lost) == ["prop.R_B"]
    assert marked[way].flagged or marked[way].notices


@pytest.mark.parametrize("way", UNUSED)
def test_text_that_was_not_used_is_quoted(marked, way):
    assert marked[way].lost == {}
    (notice,) = marked[way].notices
    assert notice.code == "unread-line"
    assert "I used 9.81 for g" in notice.message


def test_an_answer_in_a_comment_gives_way(marked):
    outcome = marked["an old answer in a comment"]
    assert (outcome.lost, outcome.codes) == ({}, {"unread-line"})


@pytest.mark.parametrize("way", ["another quantity", "another place", "a factor in the label"])
def test_a_value_for_something_else_earns_nothing(marked, way):
    assert list(marked[way].lost) == ["prop.R_B"]


def test_a_part_of_two_problems_is_not_guessed(marked):
    outcome = marked["a shared part with no heading"]
    assert outcome.lost.keys() == RIGHT.keys() - {"prop.M_A"}
    assert outcome.codes == {"missing-heading"}


def test_a_classmates_name_beside_the_id_stops_the_marking(marked):
    assert marked["a classmate's name"].lost.keys() == RIGHT.keys()
    assert marked["a classmate's name"].notices


def test_preview_finds_the_same_answers(marked, folder):
    student = 1001 + list(marked).index("spelled labels")
    shown = grader.preview(folder / "in" / f"{student}.txt")
    assert [answer.answer for answer in shown.answers[:2]] == ["22.5 kN", "37.5 kN"]
