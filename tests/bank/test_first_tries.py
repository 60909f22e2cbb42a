"""Problem files as a new author writes them."""

import re
from dataclasses import replace
from pathlib import Path

import pytest
import yaml

import grader
from grader.bank.derived.variants import draw_variant
from grader.bank.files.loader import read_problem
from grader.bank.steps.variants import with_steps
from grader.expressions.units import parse_quantity
from grader.publishing.figures import figure_of
from grader.publishing.plain_text import variant_text
from tests.structures import same_formula

CASES = Path(__file__).parents[1] / "data" / "authoring"


def case(name):
    return yaml.safe_load((CASES / f"{name}.yaml").read_text("utf-8"))


def numbers(variant):
    """In kN and m."""
    values = {part.id: float(parse_quantity(part.key.reference).value) for part in variant.parts}
    return {name: value / (1 if name[0] == "x" else 1000) for name, value in values.items()}


def is_right(variant, **answers):
    return all(variant.part(n).key.judge(text).verdict == "correct" for n, text in answers.items())


@pytest.mark.parametrize("name", ["stiffness-not-needed", "symbols-only", "frame-ordinates"])
def test_a_reasonable_first_try_passes(name):
    assert grader.verify(CASES / f"{name}.yaml", seeds=1)[0].faults == ()


def test_a_stiffness_that_no_answer_needs_is_only_in_the_working():
    values = {"L": "8 m", "a": "2 m", "w": "10 kN/m"}
    variant = grader.show(CASES / "stiffness-not-needed.yaml", values=values)
    # wL^2/8, less half of the overhang's wa^2/2. The ordinate at A gets another id.
    assert {name: numbers(variant)[name] for name in ("M_A", "M_AB")} == {"M_A": 70, "M_AB": -70}
    assert "MN" not in variant.statement + figure_of(variant).svg
    assert "take EI = 30 MN" in " ".join(variant_text(variant).split())
    assert "take $EI = 30" in with_steps(variant).statement


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda file: file["parts"].update(tip="C.v"), "part tip depends on EI"),
        (
            lambda file: file["structure"]["supports"].update(B={"type": "spring", "k": "w"}),
            "the forces depend on EI",
        ),
    ],
)
def test_a_stiffness_that_an_answer_needs_must_be_given(room, change, cause):
    change(file := case("stiffness-not-needed"))
    path = room.write_problem("mine", file)
    with pytest.raises(grader.InputError, match=cause):
        grader.show(path)
    assert grader.show(path, form="symbolic").parts


def test_a_problem_in_symbols_needs_no_parameters(room):
    file = case("symbols-only")
    del file["parameters"], file["forms"]
    variant = grader.show(room.write_problem("mine", file))
    # Each end of the girder turns by w(3L)^3/(24 * 2EI), and each foot swings out by that times L.
    assert is_right(variant, theta_D="9wL^3/(16EI)", u_D="9wL^4/(8EI)")
    file["structure"]["loads"].append({"type": "force", "at": "B", "right": "wL"})
    with pytest.raises(grader.InputError, match=r"A product needs stars: w\*L"):
        grader.show(room.write_problem("mine", file))


def test_short_ranges_and_units_find_their_system(room):
    file = case("stiffness-not-needed")
    file["parameters"] = {"L": "20 to 30 ft", "a": "6 ft", "w": "1 or 2 kip/ft"}
    file["parts"] = {"R_B": {"quantity": "B.Fy", "unit": "lb"}}
    variant = grader.show(room.write_problem("mine", file))
    assert (variant.units, variant.parts[0].key.reference[-3:]) == ("us", " lb")


def reached(message):
    return sorted(re.findall(r"the (\w+) in \S+ reaches [\d.]+ to [\d.]+, above", message))


def test_flexible_numbers_pass_with_a_note_whose_remedy_works(room):
    [result] = grader.verify(CASES / "released-moment.yaml", seeds=1)
    [note] = result.notes
    assert (result.faults, reached(note)) == ((), ["deflection", "slope", "strain"])
    remedy = yaml.safe_load(re.search("'(limits: .*?)'", note)[1])
    room.write_problem("mine", case("limits-one-at-a-time") | remedy)
    assert not room.set(["mine"]).enrol(1).generate(solutions="none").notes


@pytest.mark.parametrize(
    "change",
    [
        {"limits": {"slope": 0.02}},
        {"parts": {"s": "shortening"}},
        {"parameters": {"a": "3 or 3.5 m", "P": "50 kN", "EI": "900 N*m^2"}},
    ],
)
def test_limits_that_are_written_needed_or_far_off_are_all_named_in_an_error(room, change):
    with pytest.raises(grader.InputError) as fault:
        grader.show(room.write_problem("mine", case("limits-one-at-a-time") | change))
    assert fault.value.message.count("above its limit") == 3


def test_an_older_release_keeps_to_the_few_draws_within_the_limits():
    file = case("limits-one-at-a-time")
    # By unit loads the roller turns by 7Pa^2/(72EI), which is 0.02 at 32.9 kN.
    file["parameters"] = {"a": "2.5 m", "P": "30 to 328 kN by 2", "EI": "1000 kN*m^2"}
    text = yaml.safe_dump(file | {"limits": {"strain": 1}}, sort_keys=False)
    old, new = (read_problem(text, "mine", "mine", "", version) for version in (3, 4))
    assert {draw_variant(old, seed).values["P"] for seed in range(3)} <= {"30 kN", "32 kN"}
    assert len({draw_variant(new, seed).values["P"] for seed in range(3)}) == 3


def test_a_shrunken_range_is_noted(room):
    path = room.write_problem("ramp", case("dropped-part-narrow-range"))
    generated = room.set(["ramp"], units="us").enrol(1).generate(solutions="none")
    for notes in (grader.verify(path, seeds=1)[0].notes, generated.notes):
        [note] = [note for note in notes if "L is only 6 ft or 6.5 ft" in note]
        assert "the strain in A-B reaches" in note


def test_a_dropped_part_is_noted(room):
    # Whether the span or the overhang has the peak depends on a/L.
    room.write_problem("mine", case("stiffness-not-needed"))
    notes = room.set(["mine"], form="symbolic").enrol(1).generate(solutions="none").notes
    assert [note.split(":")[1] for note in notes if "left out" in note] == [
        f" Part {part} is left out of symbolic sheets" for part in ("M_max", "x_M")
    ]


def test_an_extreme_with_no_one_formula_is_asked_only_in_numbers(room):
    file = case("stiffness-not-needed") | {"parts": {"R_B": "B.Fy", "x_0": "M.max.x"}}
    [result] = grader.verify(room.write_problem("mine", file), seeds=1)
    assert result.faults == ()
    assert [n[:43] for n in result.notes] == ["Part x_0 is left out of symbolic sheets: it"]
    del file["parts"]["R_B"]
    with pytest.raises(grader.InputError, match="has no one formula"):
        grader.show(room.write_problem("mine", file), form="symbolic")


def test_the_ordinates_of_a_frame(room):
    file = case("frame-ordinates")
    file["structure"]["supports"]["D"] = "roller"
    file["parts"] = {name: f"{name}.ordinates" for name in "VMN"}
    file["parameters"].pop("EI")
    values = {"h": "4 m", "L": "6 m", "w": "20 kN/m", "P": "30 kN"}
    # By statics the roller takes (120 * 3 + 30 * 2)/6 = 70 kN, and A 50 kN up and 30 kN left.
    assert numbers(grader.show(room.write_problem("mine", file), values=values)) == pytest.approx(
        {"V_AE": 30, "V_EB": 0, "V_BC": 50, "V_CB": -70, "V_CD": 0}
        | {"M_E": 60, "M_BE": 60, "M_CB": 0, "M_BCmax": 122.5, "x_BCmax": 2.5}
        | {"N_AE": -50, "N_EB": -50, "N_BC": 0, "N_CD": -70}
    )


def test_a_frames_diagram_is_not_chosen_without_a_warning(room):
    file = case("frame-ordinates") | {"parts": {"H_D": "D.Fx", "M": "M.diagram"}}
    with pytest.raises(grader.InputError, match=r"ask for M\.ordinates or M\.draw"):
        grader.show(room.write_problem("mine", file))
    file |= {"parts": {"H_D": "D.Fx", "M": "B-C.M.diagram"}, "forms": ["numeric"]}
    [note] = grader.verify(room.write_problem("mine", file), seeds=1)[0].notes
    assert "Part M is easy to guess" in note


@pytest.mark.parametrize(
    ("name", "published"),
    [
        ("carleton-portal", {"M_BE": -44.93, "M_CB": -52.47, "M_BCmax": 45.09, "N_BC": -34.98}),
        # The first has a moment of zero, and the second a peak whose formula has a root.
        ("delft-exam-inclined-force", {"M_F": 0}),
        ("delft-spring-hinge-axial", {}),
    ],
)
def test_the_whole_diagrams_of_a_courses_problem(room, name, published):
    entries = yaml.safe_load((CASES.parent / "courses.yaml").read_text("utf-8"))
    entry = next(entry for entry in entries if entry["id"] == name)
    file = {
        "title": name,
        "statement": "The structure shown.",
        "structure": entry["structure"],
        "parameters": {symbol: {"si": value} for symbol, value in entry["values"].items()},
        "limits": {"strain": 1, "slope": 1, "deflection": 1},
        "forms": ["numeric"],
        "parts": {kind: f"{kind}.ordinates" for kind in "VMN"} | {"drawn": "M.draw"},
    }
    path = room.write_problem("mine", file)
    assert grader.verify(path, seeds=1)[0].faults == ()
    variant = grader.show(path)
    found = numbers(replace(variant, parts=tuple(map(variant.part, published))))
    assert found == pytest.approx(published, rel=1e-3)


BAR = {
    "title": "Bar",
    "statement": "The areas are {{ A1 }} and {{ A2 }}.",
    "structure": {
        "points": {"A": 0, "C": "a", "B": "a + b"},
        "beams": [{"through": ["A", "C", "B"], "EA": ["E*A1", "E*A2"]}],
        "supports": {"A": "fixed", "B": "fixed"},
        "loads": [{"type": "force", "at": "C", "right": "P"}],
    },
    "parts": {"R": {"quantity": "A.Fx", "positive": "left"}},
}


def test_a_bar_is_worded_as_one(room):
    variant = grader.show(room.write_problem("mine", BAR))
    assert "$A_{1}$ and $A_{2}$" in variant.statement
    text = " ".join(variant_text(variant).split())
    assert "the bar is statically indeterminate" in text
    assert not re.search("beam|sway|sagging", text)


def test_a_key_without_a_coefficient_is_not_offered_among_its_multiples():
    text = yaml.safe_dump(BAR, sort_keys=False)
    old, new = (read_problem(text, "mine", "mine", "", version) for version in (3, 4))
    [part] = draw_variant(new, 0, "choice").parts
    # Each length takes a share of P in proportion to its stiffness.
    assert same_formula(part.right_option.value, "P*(A1/a)/(A1/a + A2/b)")
    assert len({"".join(sorted(re.sub(r"\w", "", option.value))) for option in part.options}) == 1
    assert len({option.value for option in part.options}) == 4
    assert "lengths-swapped" in [mistake.code for mistake in part.mistakes]
    assert len({len(o.value) for o in draw_variant(old, 0, "choice").parts[0].options}) > 1


def test_the_lightest_row_is_by_mass_and_a_symbolic_sheet_names_its_row(room):
    rows = {"Steel": {"I": 9e7, "A": 3000, "mass": 24}, "Alloy": {"I": 8e7, "A": 5000, "mass": 14}}
    table = {"si": {"units": {"I": "mm^4", "A": "mm^2", "mass": "kg/m"}, "rows": rows}}
    file = case("limits-one-at-a-time") | {"statement": "It is of {{ shape }}.", "redundants": []}
    file["structure"]["beams"][0]["EI"] = "E*I"
    file["parameters"] = {"a": "2 m", "P": "9 kN", "E": "70 GPa"}
    file["parameters"]["shape"] = {"table": table, "gives": {"I": "I"}}
    statement = grader.show(room.write_problem("mine", file), form="symbolic").statement
    assert statement in ("It is of Steel.", "It is of Alloy.")
    file |= {"statement": "Choose.", "parts": {"row": {"quantity": "shape", "ask": "Which?"}}}
    file["forms"] = ["numeric"]
    file["design"] = {"shape": {"lightest_such_that": ["v.largest <= a/100"]}}
    [part] = grader.show(room.write_problem("mine", file)).parts
    assert part.right_option.text.startswith("Alloy")
