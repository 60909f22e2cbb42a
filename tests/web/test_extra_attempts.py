"""Extra attempts, from overrides.yaml and from the web."""

import pytest

import grader
from grader.marking.attempts import part_statuses
from tests.web.visitors import text_of

PAGE = "/instructor/student?student=ann"


def write_overrides(campus, text):
    campus.room.policy.with_name("overrides.yaml").write_text(text, "utf-8")


def left(visitor, problem="beam"):
    """The attempts that ann has left at each part."""
    site = visitor.client.application.extensions["site"]
    scorer, history = site.current().scorer, site.store.history("ann")
    variant = scorer.variants("ann")[problem]
    found = part_statuses(scorer, "ann", problem, variant, history, shows_verdicts=True)
    return [status.attempts_left for status in found.values()]


@pytest.mark.parametrize("is_in_file", [True, False])
@pytest.mark.parametrize(
    ("scope", "beam", "symbols"),
    [
        ({"problem": "beam", "part": "R_B"}, [2, 1, 1, 1], 1),
        ({"problem": "beam"}, [2, 3, 3, 1], 1),
        ({}, [2, 3, 3, 1], 3),
    ],
)
def test_both_ways_mean_the_same_and_pass_over_multiple_choice(
    campus, is_in_file, scope, beam, symbols
):
    campus.set_policy("web: {max_attempts: 1}")
    ann = campus.student()
    ann.submit(R_B="1 kN")
    assert "Nothing new was submitted" in ann.submit(R_B="18 kN")
    entry = {"student": "ann", "count": 2, **scope}
    if is_in_file:
        write_overrides(campus, f"extra_attempts: [{entry}]")
    else:
        staff = campus.instructor()
        for _ in range(2):
            page = text_of(staff.post("/instructor/attempts", decided=0, **entry))
        assert "Extra attempts set by the instructor on 20" in page
    assert (left(ann), left(ann, "symbols")[0]) == (beam, symbols)
    assert "2.5 out of 30" in ann.submit(R_B="18 kN")
    bob = campus.student("bob")
    assert "No attempts left" in bob.submit(R_B="1 kN")


def test_multiple_choice_gets_an_attempt_that_names_it(campus):
    write_overrides(campus, "extra_attempts: [{student: ann, problem: beam, part: M}]")
    assert left(campus.student()) == [5, 5, 5, 2]


def test_an_attempt_after_the_key_is_warned_of(campus):
    campus.set_policy("web: {max_attempts: 1}\nreveal: solutions")
    ann, staff = campus.student(), campus.instructor()
    assert "Worked solution 1" in ann.submit(R_B="1 kN", R_A="1 kN", d="1 mm down", M="A")
    grant = {"student": "ann", "problem": "beam", "count": 1}
    assert staff.post("/instructor/attempts", **grant).status_code == 409
    assert "They have had the key" in staff.get(PAGE).text
    assert "Give a fresh variant" in staff.post("/instructor/attempts", key_seen=1, **grant).text
    assert "Worked solution 1" not in text_of(ann.get("/"))
    assert "key-seen" in [notice.code for notice in grader.grade(campus.room.release).notices]
    ann.submit(R_B="2 kN", R_A="2 kN", d="2 mm down")
    codes = [notice.code for notice in grader.grade(campus.room.release).notices]
    assert "after-key" in codes and "key-seen" not in codes


@pytest.mark.parametrize(
    ("entries", "said"),
    [
        ("{student: ann, part: R_B}", "problem"),
        ("{student: ann, problem: bean}", "Did you mean 'beam'"),
        ("{student: ann, count: -1}", "count"),
        ("{student: ann}, {student: ann}", "extra attempts already"),
    ],
)
def test_a_faulty_entry_is_refused(campus, entries, said):
    write_overrides(campus, f"extra_attempts: [{entries}]")
    with pytest.raises(grader.InputError, match=said):
        grader.grade(campus.room.release)


def test_an_entry_of_the_file_that_the_web_replaces_gets_a_notice(campus):
    write_overrides(campus, "marks: [{student: ann, score: 3}, {student: bob, score: 2}]")
    campus.student().submit(R_B="18 kN")
    staff = campus.instructor()
    assert "Override set in overrides.yaml" in staff.get(PAGE).text
    staff.post("/instructor/override", student="bob", score="2")
    page = text_of(staff.post("/instructor/override", student="ann", score="4"))
    assert "The entry for ann under 'marks' in overrides.yaml is not in force" in page
    notices = grader.grade(campus.room.release).notices
    assert [notice.student for notice in notices if notice.code == "override-shadowed"] == ["ann"]
