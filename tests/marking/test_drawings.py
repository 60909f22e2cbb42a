"""Each kind of error in a drawn diagram, planted alone.

The beam is 8 m long, fixed at A and propped at B, with 4 kN/m all along and 16 kN at midspan. By
the tables R_B = 3qL/8 + 5P/16 = 17 kN, so R_A = 31 kN and M_A = 56 kN m. The moment is 36 kN m at
C, and zero where 31x - 56 - 2x² is, at 2.088 m. Without the force it peaks at 18 kN m, at 5 m.
"""

from dataclasses import replace
from fractions import Fraction

import pytest
import yaml

import grader
from grader.bank.derived.drawing_keys import with_drawn_diagrams
from grader.bank.derived.variants import plain_variant
from grader.bank.files.library import Library
from grader.mechanics.quantity_ref import parse_quantity_name
from tests.classroom import visible_text
from tests.marking.stepped import marks_of

PROBLEM = """
title: Propped beam
family: propped-cantilever
difficulty: 1
mirror: false
statement: "A propped beam of length {{ L }} carries {{ q }} and {{ P }}."
structure:
  points: {A: 0, C: L/2, B: L}
  beams: [{through: [A, C, B], EI: E*I}]
  supports: {A: fixed, B: roller}
  loads:
    - {type: distributed, from: A, to: B, down: q}
    - {type: force, at: C, down: P}
parameters:
  L: {si: 8 m}
  q: {si: 4 kN/m}
  P: {si: 16 kN}
  E: {si: 200 GPa}
  I: {si: 400e6 mm^4}
parts:
  body: free-body.draw
  R_B: B.Fy
  V: V.draw
  M: M.draw
  N: N.draw
"""
SHEAR = "A: 31; straight; C: 15 to -1; straight; B: -17"
MOMENT = "A: -56; bulging positive; zero at 2.088; C: 36; bulging positive; B: 0"
UNIFORM = "A: -32; bulging positive; zero at 2; peak 18 at 5; B: 0"


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    path = tmp_path_factory.mktemp("problems") / "beam.yaml"
    path.write_text(PROBLEM, "utf-8")
    return path


@pytest.fixture(scope="module")
def beam(path):
    return grader.show(path)


def marked(variant, part, text, **others):
    mark = marks_of(variant, {**others, part: text})[part]
    return mark, mark.score / mark.out_of


@pytest.mark.parametrize(
    ("part", "text"),
    [
        ("V", SHEAR),
        ("V", "A: 0 to 31 kN, linear, C = 15000 N -> -1 kN, linear, B: -17 to 0"),
        ("V", "B: -17; straight; C: -1 to 15; straight; A: 31"),
        ("V", "a: 0, 31; straight; V(C) = 15/-1; straight; at B: -17"),
        ("M", MOMENT),
        ("M", MOMENT.replace(";", "")),
        ("M", "A: -56; min -56 at 0; hill; zeros at 2.09, 8; peak at C: 36; B: 0"),
        ("M", "M_A = 56 hogging; concave down; 0 at x = 2.09 m; M_C = 36; hill; peak 36 at 4; B 0"),
        ("N", "A: 0; constant; C: 0; constant; B: 0"),
        ("body", "A: up, right, ccw; B: up"),
        ("body", "A down clockwise, B down"),
        ("body", "B: up; a: counter clockwise; C: down; A: up"),
        ("body", "A, B: up; A: cw"),
    ],
)
def test_right_diagrams(beam, part, text):
    assert marked(beam, part, text)[0].verdict == "correct"


@pytest.mark.parametrize(
    ("part", "old", "new", "missed", "share", "words"),
    [
        ("V", "31", "35", "ordinate A", "16/20", "Check the shear at $A$"),
        ("V", "31", "+", "ordinate A", "16/20", "Give the value of the shear at $A$"),
        ("V", "31", "31 kN*m", "ordinate A", "16/20", "Give the value of the shear at $A$"),
        ("V", "15 to -1", "15", "jump C", "16/20", "shear jumps under a force"),
        ("V", "15 to -1", "-1", "jump C", "16/20", "shear jumps under a force"),
        ("V", "15 to -1", "19 to 3", "ordinate C", "16/20", "Check the shear at $C$"),
        ("V", "15 to -1", "19 to -1", "ordinate C", "16/20", "Check the shear at $C$"),
        ("V", "straight; B", "constant; B", "shape BC", "18/20", "slope of the shear is the load"),
        ("M", "B: 0", "B: 10", "zero-ordinate B", "15/16", "zero at a pinned end"),
        ("M", "36", "36 to 20", "false-jump C", "15/16", "jumps only under a couple"),
        ("M", "positive; B", "negative; B", "shape BC", "14/16", "shape in $CB$"),
        ("M", "2.088", "3", "zero-crossing AC", "14/16", "passes through zero in $AC$"),
        ("M", "; B", "; peak 40 at 5; B", "false-peak BC", "14/16", "needs the shear to be zero"),
        ("M", "; B", "; zero at 6; B", "false-crossing BC", "14/16", "more zero crossings"),
        ("body", "; B: up", "", "missing-reaction B", "1/2", "missing at $B$"),
        ("body", "B: up", "B: up; C: up", "false-reaction C", "1/2", "too much at $C$"),
    ],
)
def test_an_error_loses_only_its_share(beam, part, old, new, missed, share, words):
    right = {"V": SHEAR, "M": MOMENT, "body": "A: up, ccw; B: up"}[part]
    mark, found = marked(beam, part, right.replace(old, new))
    assert (mark.missed, found) == ((missed,), Fraction(share))
    assert words in mark.feedback
    assert not any(character.isdigit() for character in mark.feedback)


def uniform(*, numeric):
    values = {"L": "8 m", "q": "4 kN/m"} if numeric else {}
    return plain_variant(with_drawn_diagrams(Library().problem("propped-uniform")), values, "si")


@pytest.mark.parametrize(
    ("text", "missed", "share"),
    [
        (UNIFORM, (), "1"),
        (UNIFORM.replace("bulging positive", "parabola"), (), "1"),
        (UNIFORM.replace("; B", "; min -32 at 0; B"), (), "1"),
        (UNIFORM.replace("18", "16"), ("peak AB",), "11/15"),
        (UNIFORM.replace("at 5", "at 4"), ("peak-place AB",), "13/15"),
        (UNIFORM.replace("peak 18 at 5; ", ""), ("peak AB", "peak-place AB"), "9/15"),
        (UNIFORM.replace("; B", "; peak 17 at 4; peak 19 at 6; B"), ("false-peak AB",), "11/15"),
        ("A: 0; constant; B: 0", ("wrong-side",), "0"),
        ("A: ?; bulging positive; B: 0", ("wrong-side",), "0"),
        ("A: 32; bulging negative; zero at 2; peak -18 at 5; B: 0", ("upside-down",), "0"),
        ("A: 0; bulging positive; peak 18 at 3; zero at 6; B: -32", ("mirrored",), "0"),
    ],
)
def test_peaks_and_whole_diagrams(text, missed, share):
    mark, found = marked(uniform(numeric=True), "M_diagram", text)
    assert (mark.missed, found) == (missed, Fraction(share))


def test_a_stretch_has_one_name_in_the_report_whichever_way_it_is_drawn(beam, tmp_path):
    turned = PROBLEM.replace("{A: 0, C: L/2, B: L}", "{B: 0, C: L/2, A: L}")
    turned = turned.replace("[A, C, B]", "[B, C, A]").replace("from: A, to: B", "from: B, to: A")
    (path := tmp_path / "turned.yaml").write_text(turned, "utf-8")
    text = "B: 0; bulging positive; C: 36; straight; zero at 5.912; A: -56"
    assert marked(grader.show(path), "M", text)[0].missed == ("shape AC",)
    text = MOMENT.replace("bulging positive", "straight", 1)
    assert marked(beam, "M", text)[0].missed == ("shape AC",)


def test_a_diagram_in_symbols():
    variant, text = uniform(numeric=False), "A: -qL^2/8; hill; peak 9qL^2/128 at 5L/8; B: 0"
    assert marked(variant, "M_diagram", text)[1] == 1
    assert marked(variant, "M_diagram", text.replace("9qL^2/128", "0.0703qL^2"))[1] == 1
    assert marked(variant, "M_diagram", text.replace("128", "129"))[0].missed == ("peak AB",)


@pytest.mark.parametrize(
    "text",
    [
        "31",
        "A: 31; wavy; B: 0",
        "straight; A: 1",
        "A: 1; straight",
        "A: 31; straight; B: -17; A: 5",
        "A: 1e400; B: 0",
    ],
)
def test_unreadable_diagrams(beam, text):
    assert marked(beam, "V", text)[0].verdict == "invalid"


def test_a_moment_that_contradicts_the_students_own_shear(beam):
    mark, _ = marked(beam, "M", MOMENT.replace("bulging positive; B", "straight; B"), V=SHEAR)
    assert (
        "In $CB$, the slope of your moment diagram disagrees with your own shear" in mark.feedback
    )


def test_a_diagram_follows_from_a_wrong_reaction(beam):
    """With the sign of R_B lost, R_A is 65 kN."""
    own = "A: 65; straight; C: 49 to 33; straight; B: 17"
    mark, share = marked(beam, "V", own, R_B="-17 kN")
    assert (mark.diagnosis, share) == ("follow-through", 1)
    mark, share = marked(beam, "V", own.replace("65", "60"), R_B="-17 kN")
    assert (mark.missed, share) == (("ordinate A",), Fraction(16, 20))
    assert marked(beam, "V", own)[1] < Fraction(1, 2)


def test_a_diagram_follows_from_a_reaction_that_is_right_within_the_tolerance(beam):
    own = "A: 30.85; straight; C: 14.85 to -1.15; straight; B: -17.15"
    assert marked(beam, "V", own)[1] < 1
    assert marked(beam, "V", own, R_B="17.15 kN")[1] == 1


def bank(name, **values):
    return plain_variant(with_drawn_diagrams(Library().problem(name)), values, "si")


def test_a_point_that_a_line_or_a_peak_settles_may_be_skipped():
    variant = bank("simple-uniform", L="8 m", q="4 kN/m")
    assert marked(variant, "V_diagram", "A: 16; straight; B: -16")[1] == 1
    assert marked(variant, "M_drawn", "A: 0; parabola; max 32 at 4; B: 0")[1] == 1
    assert marked(variant, "M_drawn", "A: 0; hill; max 30 at 4; B: 0")[0].missed == ("ordinate C",)


def test_a_guess_is_not_paid_again_along_a_constant_stretch():
    variant = bank("cantilever-tip-force", L="2 m", P="5 kN")
    assert marked(variant, "V_diagram", "A: 1; constant; B: 1")[1] == Fraction(1, 3)
    assert marked(variant, "V_diagram", "A: 5; constant; B")[1] == 1


def test_a_rounded_formula_may_not_have_a_term_too_many():
    text = "A: -0.125qL^2 - qL^2/E/100000; hill; peak 9qL^2/128 at 5L/8; B: 0"
    assert marked(uniform(numeric=False), "M_diagram", text)[0].missed == ("ordinate A",)


def test_a_curve_bulges_one_way_however_small_its_load():
    """The gap's term can dwarf the load's, and the load alone curves the moment."""
    assert bank("continuous-gap").part("M_diagram").key.reference.count("bulging positive") == 2


def test_a_diagram_too_long_to_type_is_refused(tmp_path):
    data = yaml.safe_load(PROBLEM)
    data["structure"]["points"] = {"A": 0, "C": "a", "D": "a + b", "B": "a + b + L"}
    data["structure"]["beams"] = [{"through": list("ACDB"), "EI": ["E*I", "E*J", "E*K"]}]
    data["structure"]["supports"] = {"A": "fixed", "D": "roller", "B": "fixed"}
    data["parameters"] |= {name: {"si": "2 m"} for name in "ab"}
    data["parameters"] |= {name: {"si": "300e6 mm^4"} for name in "JK"}
    (tmp_path / "long.yaml").write_text(yaml.safe_dump(data | {"parts": {"V": "V.draw"}}), "utf-8")
    with pytest.raises(grader.InputError, match="part V is too long to type"):
        grader.show(tmp_path / "long.yaml", plain=True)


def test_a_contact_pushes_its_two_beams_opposite_ways():
    problem = Library().problem("crossing-uniform")
    asked = parse_quantity_name(problem.structure, "free-body.draw")
    part = replace(with_drawn_diagrams(problem).parts[-1], id="body", asked=asked)
    key = plain_variant(replace(problem, parts=(part,)), {}, "si").part("body").key
    assert {"K: up", "G: down"} <= set(key.reference.split("; "))


def test_a_quiz_says_that_it_leaves_drawings_out(room):
    data = yaml.safe_load(PROBLEM)
    room.write_problem("beam", data)
    room.write_problem("only", data | {"parts": {"V": "V.draw"}})
    room.set(["beam", "only"])
    notes = grader.export(room.assignment, "moodle", room.folder / "quiz.xml", variants=1).notes
    assert "No quiz can mark a drawing, so those of beam and only are left out." in notes


def test_a_doubtful_comma_goes_on_the_review_list(beam):
    mark, _ = marked(beam, "M", MOMENT.replace("2.088", "2,088"))
    assert (mark.flag, mark.message) == ("comma", "The comma here separates thousands.")


def test_diagrams_from_a_guessed_reaction_are_capped(beam):
    typed = {
        "R_B": "30 kN",
        "V": "A: 18; straight; C: 2 to -14; straight; B: -30",
        "M": "A: 48; bulging positive; C: 88; bulging positive; B: 0",
    }
    beam = replace(beam, parts=beam.parts[1:4])
    marks, alone = marks_of(beam, typed), marks_of(beam, typed | {"R_B": ""})
    assert {marks[part].capped for part in "VM"} == {"unexplained"}
    assert sum(marks[part].score - alone[part].score for part in "VM") == Fraction(10, 4)


def test_an_assignment_adds_diagrams_to_forms_and_the_report(room):
    problems = ["frame-pinned", {"id": "propped-uniform", "form": "symbolic", "steps": True}]
    room.set(
        [*problems, {"id": "simple-uniform", "form": "choice"}],
        diagrams="draw",
        plot_sagging="tension-side",
    )
    room.enrol(2).generate()
    form, answers = room.release / "students" / "s000.txt", iter(room.key())
    lines = form.read_text("utf-8").splitlines()
    text = "\n".join(
        line + next(answers).answer if line.endswith(" = ") else line for line in lines
    )
    form.write_text(text, "utf-8")
    assert {answer.status for answer in grader.preview(form).answers} == {"read"}
    assert grader.grade(room.release, form, room.out).students[0].score == 30
    room.grade(
        [(*row[:3], row.answer.replace("constant", "bulging positive")) for row in room.key()]
    )
    assert "frame-pinned, V_diagram shape" in visible_text(room.out / "report.html")
