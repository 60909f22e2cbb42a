"""Options and long equations, on the page and in print."""

import io
import re
from dataclasses import replace
from xml.etree import ElementTree

import pytest
from pypdf import PdfReader

from grader.answers.choice_key import ChoiceKey
from grader.course.packing import PackedVariants
from grader.course.release import ReleaseFolder
from grader.course.release_file import load_release
from grader.course.variant import Option, Part, Sketch
from grader.publishing import maths
from grader.publishing.line_breaks import width
from grader.publishing.maths import displayed
from grader.publishing.pages import sheet_page, solutions_page
from grader.publishing.pdf import Typesetter
from grader.publishing.pdf.html_nodes import body_of
from grader.publishing.sketches import sketch_figure
from grader.workflows.support.policy_file import load_policy
from tests.classroom import Classroom
from tests.publishing.figure_ink import faults, labels_of

STATIONS = ((0, "A"), (0.5, "C"), (1, "B"))
SHEARS = tuple(
    Option(letter, sketch=Sketch("V", points, stations=STATIONS))
    for letter, points in {
        "a": ((0, 1), (0.5, 1), (0.5, -0.45), (1, -0.45)),
        "b": ((0, 0), (0.5, -1), (1, -0.2)),
    }.items()
)
RESPONSES = tuple(
    Option(letter, sketch=Sketch("response", points, "Delta [mm]", "R_B/(q*L)"))
    for letter, points in {"a": ((0, 1.25), (3, 0), (6, 0)), "b": ((0, 0), (6, 0.6))}.items()
)
VALUES = (Option("a", "-12.3456 kN*m"), Option("b", "q*L^2/8", is_formula=True))
LONG = " + ".join(rf"{n} q L^{{{n}}} x" for n in range(101, 125))


@pytest.fixture(scope="module")
def choice(tmp_path_factory):
    """Gives a page for one student, whose parts are all to choose from and have this answer."""
    course = Classroom(tmp_path_factory.mktemp("choice")).set(["propped-uniform"]).enrol(1)
    course.generate(solutions="none")
    folder = ReleaseFolder(course.release)
    release = load_release(folder)
    policy, variant = load_policy(folder, release), release.variants["s000"]["propped-uniform"]

    def page(kind, letter):
        parts = tuple(
            Part(
                part.id, "Which?", part.quantity, ChoiceKey(letter, tuple("ABCD")), options=options
            )
            for part, options in zip(variant.parts, (SHEARS, RESPONSES, VALUES), strict=False)
        )
        own = {"propped-uniform": replace(variant, parts=parts)}
        if kind is solutions_page:
            return solutions_page(release.title, release.students[0], own)
        variants = PackedVariants.of([("s000", own)])
        return sheet_page(replace(release, variants=variants), policy, release.students[0])

    return page


def test_a_sheet_shows_the_options_and_no_hint_of_the_answer(choice):
    sheet = choice(sheet_page, "a")
    assert sheet == choice(sheet_page, "b")
    printed = PdfReader(io.BytesIO(Typesetter("a4").pdf(sheet).pdf))
    for text in ("".join(body_of(sheet).itertext()), printed.pages[0].extract_text()):
        assert (text.count("(a)"), text.count("(b)")) == (3, 3)
        assert "12.35" in text
        assert "answer with the letter" in " ".join(text.split())


def test_a_solution_marks_the_right_options_and_enlarges_a_response(choice):
    body = body_of(choice(solutions_page, "b"))
    assert [item[0].text for item in body.iterfind(".//li[@class='chosen']")] == ["(b)"] * 3
    svgs = body.findall(".//ol/li[2]//{*}svg")
    assert [svg.findtext("{*}title") for svg in svgs] == ["Option a", "Option b", "Option b"]
    assert int(svgs[2].get("width")) > 1.5 * int(svgs[1].get("width"))


@pytest.mark.parametrize("options", [SHEARS, RESPONSES])
def test_sketches_of_a_part_are_drawn_alike(options):
    first, second = (sketch_figure(option, options) for option in options)
    assert (first.width, first.height) == (second.width, second.height)
    assert labels_of(first.svg) == labels_of(second.svg)
    assert faults(first.svg) == faults(second.svg) == []


def test_a_sketch_is_described_and_a_response_has_axes():
    assert sketch_figure(SHEARS[0], SHEARS).description.endswith(
        "From A to C it stays at 1. From C to B it stays at −0.45."
    )
    response = sketch_figure(RESPONSES[1], RESPONSES)
    assert {"Δ (mm)", "RB/(qL)", "0.5", "1", "2", "6"} <= set(labels_of(response.svg))


@pytest.mark.parametrize(
    "latex",
    [
        f"v = {LONG}",
        rf"v = \frac{{q}}{{24}} \left({LONG}\right) = 0",
        rf"v = -\frac{{{LONG}}}{{384 E I}}",
        rf"v = \frac{{{LONG}}}{{{LONG}}}",
    ],
)
def test_a_long_equation_breaks_into_pieces_that_fit_a_phone(latex):
    terms = [ElementTree.fromstring(term) for side in displayed(latex) for term in side]
    assert max(map(width, terms)) < 30
    numbers = [number.text for term in terms for number in term.iter("mn") if number.text != "1"]
    assert sorted(numbers) == sorted(re.findall(r"\d+", latex))


@pytest.mark.parametrize(
    "latex",
    [
        r"M_{A} = -\frac{𝟎𝟎 P L}{𝟏𝟏𝟏} + \left(a - b\right)^{2} - (c + d)^{2}",
        r"v = q \sin\left(x + a\right) - \cos x + \sqrt[a + b]{c} = -𝟎 \text{ to + fro}",
        r"\left[a) + b\right] + \left[c\right) + {d + e}",
        r"a + b \over c + d",
        r"a + \frac{b",
    ],
)
def test_an_equation_converted_term_by_term_is_as_if_converted_whole(latex, monkeypatch):
    by_terms = maths.displayed(latex)
    monkeypatch.setattr(maths, "_term_by_term", maths.maths_element)
    assert by_terms == maths.displayed(latex)
