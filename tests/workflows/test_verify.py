"""verify passes sound problems, and finds each kind of fault when one is planted."""

import json
from dataclasses import replace

import pytest

import grader
from grader.bank.files.problem import Limits
from grader.cli import main
from grader.course.variant import FollowRule, Mistake
from grader.workflows.verify.key_checks import key_faults

PROPPED = {
    "title": "Propped cantilever",
    "structure": {
        "points": {"A": 0, "B": "L"},
        "beams": [{"through": ["A", "B"], "EI": "E*I"}],
        "supports": {"A": "fixed", "B": "roller"},
        "loads": [{"type": "distributed", "from": "A", "to": "B", "down": "q"}],
    },
    "parameters": {
        "q": {"si": "10 or 20 kN/m", "symbolic": ["q", "2*q"]},
        "L": {"si": "4 m"},
        "E": {"si": "200 GPa"},
        "I": {"si": "100e6 or 200e6 mm^4"},
    },
    "statement": "Beam $AB$ carries {{ q }}.",
    "parts": {"R_B": "B.Fy", "R_A": "A.Fy"},
}


def with_part(variant, index, **changes):
    parts = list(variant.parts)
    parts[index] = replace(parts[index], **changes)
    return replace(variant, parts=tuple(parts))


def scaled(reference, factor):
    amount, _, unit = reference.partition(" ")
    return f"{float(amount) * factor} {unit}" if unit == "kN" else f"{factor}*({reference})"


@pytest.fixture
def path(room):
    return room.write_problem("mine", PROPPED)


def test_variants_are_counted_and_copying_is_measured(path):
    [result] = grader.verify(path, seeds=16)
    numeric, symbolic = result.variety
    assert result.faults == ()
    # Two loads and two sections; the reactions depend on the load alone.
    assert (numeric.seen, numeric.estimate, numeric.is_lower_bound) == (4, 4, False)
    assert symbolic.seen == 2
    assert 0.35 < numeric.wholes_shared == numeric.parts_shared < 0.65


def test_a_mistake_that_leaves_a_part_unchanged_is_reported(room):
    # By symmetry each end takes qL/2, fixed or not, but the end moment is not that of a point load.
    structure = PROPPED["structure"] | {"supports": {"A": "fixed", "B": "fixed"}}
    content = PROPPED | {"structure": structure, "parts": {"R_A": "A.Fy", "M_A": "A.M"}}
    [result] = grader.verify(room.write_problem("both-ends", content), seeds=2)
    spots = {(spot.part, spot.mistake): spot.share for spot in result.blind_spots}
    assert spots[("R_A", "load-lumped")] == spots[("R_A", "fixed-as-pinned")] == 1
    assert ("M_A", "load-lumped") not in spots


@pytest.mark.parametrize("form", ["numeric", "symbolic"])
def test_planted_faults_are_found(path, form):
    variant = grader.show(path, form=form)
    first, second = variant.parts
    planted = {
        "numbers put in first": with_part(
            variant, 0, key=replace(first.key, reference=scaled(first.key.reference, 1.002))
        ),
        "earns full marks": with_part(
            variant, 0, mistakes=(Mistake("load-lumped", first.key.reference),)
        ),
        "follow-through rule": with_part(variant, 1, follows=(FollowRule(("R_B",), "q*L + R_B"),)),
    }
    assert second.follows and not list(key_faults(variant, Limits()))
    for words, faulty in planted.items():
        assert words in " ".join(key_faults(faulty, Limits()))


def test_a_key_that_students_may_not_type_is_found(path):
    variant = grader.show(path, form="symbolic")
    faulty = with_part(variant, 0, key=replace(variant.parts[0].key, forbidden=("q",)))
    assert "its own key" in next(key_faults(faulty, Limits()))


def test_a_wrong_letter_is_found(path):
    variant = grader.show(path, form="choice")
    key = variant.parts[0].key
    other = next(letter for letter in key.letters if letter != key.reference)
    faulty = with_part(variant, 0, key=replace(key, reference=other), mistakes=())
    assert "numbers put in first" in next(key_faults(faulty, Limits()))


def test_an_implausible_draw_is_found(path):
    variant = grader.show(path)
    assert "not plausible" in next(key_faults(variant, Limits(strain=1e-6)))


def test_one_fault_does_not_stop_the_others(room, path, capsys):
    broken = room.write_problem("broken", PROPPED | {"parts": {"R_C": "C.Fy"}})
    mechanism = PROPPED["structure"] | {"supports": {"B": "roller"}}
    loose = room.write_problem("loose", PROPPED | {"structure": mechanism, "parts": {"R": "B.Fy"}})
    names = [str(broken), str(loose), "no-such-id", str(path)]
    assert main(["verify", *names, "--seeds", "1", "--json"]) == 2
    results = json.loads(capsys.readouterr().out)
    assert [(result["id"], result["passed"]) for result in results] == [
        ("broken", False), ("loose", False), ("no-such-id", False), ("mine", True),
    ]  # fmt: skip
    assert "broken.yaml" in results[0]["faults"][0] and "'C'" in results[0]["faults"][0]
    assert results[1]["source"] == str(loose) and "--seed 0" in results[1]["faults"][0]


def test_the_report_of_a_problem_in_an_own_folder(path, capsys):
    assert main(["verify", "mine", "--problems", str(path.parent), "--seeds", "3"]) == 0
    printed = capsys.readouterr().out
    assert "mine: passed" in printed and "1 problem passed and 0 failed." in printed


def test_no_seeds_are_refused(path):
    with pytest.raises(grader.InputError, match="1 or more"):
        grader.verify(path, seeds=0)
