"""Pictures of drawn parts. The beam and its diagrams are those worked out in test_drawings.py."""

import re
import subprocess
import sys
from xml.etree.ElementTree import fromstring

import pytest
from pypdf import PdfReader

import grader
from grader.bank.derived.drawing_keys import on_tension_side, with_drawn_diagrams
from grader.bank.derived.variants import draw_variant
from grader.bank.files.library import Library
from grader.publishing.blocks import FigureStack
from grader.publishing.drawings import blank_picture, picture_of
from grader.publishing.pages import solution_of
from grader.publishing.plots import CURVE, RIGHT_ANSWER
from grader.publishing.sketches import sketch_figure
from tests.marking.test_drawings import MOMENT, PROBLEM, SHEAR

SVG = "{http://www.w3.org/2000/svg}"


@pytest.fixture(scope="module")
def beam(tmp_path_factory):
    path = tmp_path_factory.mktemp("problems") / "beam.yaml"
    path.write_text(PROBLEM, "utf-8")
    return grader.show(path)


def line_of(figure, pen=CURVE):
    """The places of the first path in this colour. On the page y runs down."""
    paths = fromstring(figure.svg).iter(f"{SVG}path")
    outline = next(own.get("d") for own in paths if own.get("stroke") == pen.colour)
    return [complex(*map(float, pair)) for pair in re.findall(r"([-\d.]+),([-\d.]+)", outline)]


def labels_of(figure):
    return {"".join(text.itertext()) for text in fromstring(figure.svg).iter(f"{SVG}text")}


def picture(variant, part, drawn="", reveal=True):
    return picture_of(variant.part(part), variant, drawn, reveal)


def test_a_diagram_is_to_scale_and_under_its_beam(beam):
    _, panel = picture(beam, "V", SHEAR, reveal=False).figures
    start, *corners, end = line_of(panel)
    assert [(at.real - start.real) / (end - start).real for at in corners] == [0, 0.5, 0.5, 1]
    heights = [31 * at.imag / corners[0].imag for at in corners]
    assert heights == pytest.approx([31, 15, -1, -17], abs=0.1)
    assert corners[0].imag < 0


def test_the_right_diagram_is_laid_over_only_once_it_is_revealed(beam):
    own = MOMENT.replace("36", "20")
    hidden, shown = (picture(beam, "M", own, reveal).figures[1] for reveal in (False, True))
    assert RIGHT_ANSWER.colour not in hidden.svg
    assert "36" not in hidden.description
    assert {label for label in labels_of(shown) if "[" in label} == {"[36]"}
    assert "stroke-dasharray" in shown.svg
    assert "The right diagram: From −56 at A to 36 at C, bulging positive" in shown.description
    assert picture(beam, "M", "", reveal=False) is None


def test_blank_axes_give_nothing_away(beam):
    panel = blank_picture(beam.part("M"), beam).figures[1]
    assert labels_of(panel) == {"A", "C", "B", "M", "+", "−"}
    assert CURVE.colour not in panel.svg + blank_picture(beam.part("body"), beam).figures[0].svg


def test_a_free_body_names_what_is_missing_and_what_is_extra(beam):
    hidden, shown = (picture(beam, "body", "A: up; B: up, cw", r).figures[0] for r in (False, True))
    assert labels_of(shown) - labels_of(hidden) == {"missing", "extra"}
    assert shown.description.endswith(
        "Missing: a counterclockwise couple at A. Extra: a clockwise couple at B."
    )


@pytest.mark.parametrize(
    "drawn",
    [
        "A: ?; ?; C: ?; ?; B: ?",
        "A: +; curved; peak ? at ?; C: - to 1e99; constant; zero at 77; B: 0",
        "A: 0; hill; " + "".join(f"peak {n} at 0.{n}; zero at 1; " for n in range(50)) + "B: 0",
    ],
)
def test_odd_diagrams_stay_on_the_page(beam, drawn):
    assert picture(beam, "M", drawn).figures[1].height < 500


@pytest.mark.parametrize("form", ["numeric", "symbolic"])
def test_a_frame_has_one_picture(form):
    variant = draw_variant(with_drawn_diagrams(Library().problem("frame-pinned")), 1, form, "si")
    (figure,) = picture(variant, "M_diagram").figures
    assert {"A", "B", "C", "D"} <= labels_of(figure)


def test_a_given_curve_has_its_diagrams_under_a_bare_beam():
    problem = with_drawn_diagrams(Library().problem("propped-measured-curve"))
    variant = draw_variant(problem, 1, problem.forms[0], "si")
    above, _ = blank_picture(variant.part("V_diagram"), variant).figures
    assert labels_of(above) == {"A", "B"}
    assert sum(isinstance(block, FigureStack) for block in solution_of(variant)) == 2


def test_the_tension_side_turns_every_moment_diagram():
    problem = with_drawn_diagrams(Library().problem("simple-uniform"))
    upright = draw_variant(problem, 1, "symbolic", "si")

    def sagging(variant):
        choice = variant.part("M_diagram")
        stacks = (b for b in solution_of(variant) if isinstance(b, FigureStack))
        figures = (
            picture(variant, "M_drawn").figures[1],
            sketch_figure(choice.right_option, choice.options, is_turned=choice.on_tension_side),
            next(f for s in stacks for f in s.figures if f.description.startswith("Bending")),
        )
        return [sum(at.imag for at in line_of(figure)) > 0 for figure in figures]

    assert sagging(upright) == [False] * 3
    assert sagging(on_tension_side(upright)) == [True] * 3


def test_the_worked_solution_has_the_axial_force_and_the_free_body(beam):
    captions = [b.caption for b in solution_of(beam) if isinstance(b, FigureStack)]
    assert sum(caption.startswith(("Axial force", "Either sense")) for caption in captions) == 2


def test_paper_has_axes_and_feedback_needs_no_solver(room):
    room.write_problem("beam", PROBLEM)
    room.set(["beam"], reveal="answers").enrol(1).generate(formats=["html", "pdf"])
    pages = PdfReader(room.release / "students" / "s000.pdf").pages
    assert "Axial force in kN" in "".join(page.extract_text() for page in pages)
    form = room.release / "students" / "s000.txt"
    typed = "V = A: 31,5\nstraight\nC: 15 to -1; straight\nB: -17"
    form.write_text(form.read_text("utf-8").replace("\nV = ", f"\n{typed}"), "utf-8")
    assert not grader.preview(form).notes
    script = "import grader, sys; grader.grade(*sys.argv[1:]); assert 'numpy' not in sys.modules"
    subprocess.run([sys.executable, "-c", script, room.release, form, room.out], check=True)
    assert "Your diagram: From 31.5 at A to 15 at C, straight. From −1" in room.feedback("s000")
