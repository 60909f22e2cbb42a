"""A sheet determines its key, and verify notices when the drawing code fails to make it so."""

import re
from dataclasses import replace

import pytest

import grader
from grader.publishing.blocks import FigureStack
from grader.publishing.diagrams import diagrams_of
from grader.publishing.figures import figure_of, variant_figure
from grader.publishing.worked import worked_solution
from grader.workflows.verify.printed import read_figure
from grader.workflows.verify.sheet_checks import size_faults, solution_faults, symbol_faults
from tests.bank.test_first_tries import CASES, case


@pytest.fixture(autouse=True)
def forget_figures():
    variant_figure._figure.cache_clear()
    yield
    variant_figure._figure.cache_clear()


def shown(name, **options):
    return grader.show(CASES / f"{name}.yaml", **options)


def lettering(variant):
    return next(read_figure(figure_of(variant))).lettering


@pytest.mark.parametrize("name", ["column-sign-a", "column-sign-b", "rod-without-length"])
def test_the_cases_pass(name):
    assert grader.verify(CASES / f"{name}.yaml", seeds=1)[0].faults == ()


def test_a_columns_sense_is_in_the_prompt_the_figure_and_its_description():
    values = {"h": "3 m", "c": "2 m", "a": "3 m", "s": "10 mm", "EI": "20000 kN*m^2"}
    down, up = (shown(f"column-sign-{name}", values=values) for name in "ab")
    # The foot sinks and is pulled down and outward, which stretches the column's inner face.
    assert "the left face" in down.part("M_D").prompt
    assert "the right face" in up.part("M_D").prompt
    assert float(down.part("M_D").key.reference.split()[0]) > 0
    assert float(up.part("M_D").key.reference.split()[0]) < 0
    assert "D along DE" in figure_of(down).description
    assert "E along ED" in figure_of(up).description
    assert lettering(down)["x"] == 3


@pytest.mark.parametrize(
    ("tip", "face"), [(["-L", 0], "upper"), ([0, "L"], "right"), (["-L", "L"], "upper")]
)
def test_a_leftward_or_slanted_members_sense(room, tip, face):
    structure = {
        "points": {"A": [0, 0], "B": tip},
        "beams": [{"through": ["A", "B"]}],
        "supports": {"A": "fixed"},
        "loads": [
            {"type": "force", "at": "B", "down": "P"},
            {"type": "moment", "at": "B", "ccw": "P*L"},
        ],
    }
    file = {"title": "Arm", "statement": "An arm.", "structure": structure}
    variant = grader.show(room.write_problem("arm", file | {"parts": {"M_A": "A.moment"}}))
    # Both loads stretch the upper face of an arm that points left. The post takes the couple alone.
    assert f"stretches the {face} face" in variant.parts[0].prompt
    assert variant.parts[0].key.judge("2PL" if face == "upper" else "PL").verdict == "correct"


def test_a_corners_moment_survives_a_mirror(room):
    file = case("frame-ordinates") | {"mirror": True, "parts": {"M_B": "B.moment"}}
    file["statement"] = "A portal."
    assert grader.verify(room.write_problem("mine", file), seeds=3)[0].faults == ()


def test_a_sense_that_is_not_drawn_is_found(monkeypatch):
    monkeypatch.setattr("grader.publishing.figures.structure_figure.draw_axes", lambda _: None)
    faults = list(size_faults(shown("column-sign-a")))
    assert (
        "part M_D depends on which way x runs along D-E, but the sheet does not give that."
        in faults
    )


def test_a_length_that_is_not_drawn_is_found(monkeypatch):
    variant = shown("rod-without-length")
    monkeypatch.setattr("grader.publishing.figures.dimension_lines._between_bodies", lambda *_: ())
    [fault] = size_faults(variant)
    assert "the horizontal distance from A to B" in fault


def test_a_multiple_of_a_stiffness_is_printed(room, monkeypatch):
    file = case("rod-without-length")
    file["structure"]["links"]["CD"]["EA"] = "2*EA"
    for beam in file["structure"]["beams"]:
        beam["EI"] = "3*EI"
    variant = grader.show(room.write_problem("mine", file))
    assert {"flexuralrigidity:3EI", "axialrigidityoftherodCD:2EA"} <= {*lettering(variant)}
    variant_figure._figure.cache_clear()
    monkeypatch.setattr("grader.publishing.figures.legend.Legend.draw", lambda *_: None)
    assert [re.search(r"\d\*E.", fault)[0] for fault in size_faults(variant)] == ["2*EA", "3*EI"]


def test_lengths_that_are_equal_by_chance_keep_their_own_dimensions(room):
    file = case("column-sign-a")
    file["parameters"] |= {"h": "3 m", "c": "3 m"}
    variant = grader.show(room.write_problem("mine", file), form="symbolic")
    assert "c" in lettering(variant)
    assert list(symbol_faults(variant)) == []


def test_a_defined_length_is_stated(room):
    file = case("stiffness-not-needed") | {"define": {"b": "L/4"}}
    file["structure"]["points"]["C"] = "L + b"
    file["statement"] = "A beam."
    del file["parameters"]["a"]
    assert (
        r"$b = 2\,\text{m}$"
        in grader.show(room.write_problem("mine", file), values={"L": "8 m"}).statement
    )


def test_a_given_that_is_not_printed_is_found():
    variant = shown("rod-without-length")
    [fault] = symbol_faults(
        replace(variant, statement=re.sub(r"\$EI =.*?\$", "", variant.statement))
    )
    assert "depends on EI" in fault


@pytest.mark.parametrize(("h", "c"), [("4 m", "1.5 m"), ("2 m", "5 m")])
def test_a_solution_keeps_the_order_of_lengths(h, c):
    variant = shown("column-sign-a", values={"h": h, "c": c})
    blocks = worked_solution(variant)
    free_body = next(read_figure(next(b for b in blocks if isinstance(b, FigureStack)).figures[0]))
    a, b, d, e = map(free_body.place_of, "ABDE")
    assert (abs(a - b) > abs(d - e)) == (h > c)
    assert list(solution_faults(variant, blocks)) == []
    other = shown("column-sign-a", values={"h": c, "c": h})
    assert "draws the shorter" in next(solution_faults(other, blocks))


@pytest.mark.parametrize("name", ["P", "N", "V"])
def test_a_name_that_is_a_point_and_a_force_is_found(room, name):
    """A load, a part, and the shear force of a free body."""
    original, point = ("stiffness-not-needed", "C") if name == "V" else ("rod-without-length", "D")
    text = re.sub(rf"\b{point}\b", name, (CASES / f"{original}.yaml").read_text("utf-8"))
    text += "method: moment-equation\n"
    [fault, *_] = grader.verify(room.write_problem("mine", text), seeds=1)[0].faults
    assert f"{name} names both a point and a force" in fault


def test_a_place_is_measured_from_where_its_part_says(room):
    file = case("stiffness-not-needed")
    file["parts"] = {"x_0": {"quantity": "M.max.x", "ask": "Where the beam sags most"}}
    prompt = grader.show(room.write_problem("mine", file)).parts[0].prompt
    assert prompt == "Where the beam sags most, measured from $A$."
    file["parts"]["x_0"]["ask"] += ", from the roller $B$"
    [fault] = symbol_faults(grader.show(room.write_problem("mine", file)))
    assert "says 'from B', but its key is measured from A" in fault


def test_a_frames_diagrams_are_drawn_on_its_outline():
    values = {"h": "3 m", "L": "5 m", "w": "30 kN/m", "P": "40 kN"}
    stacks = (
        b
        for b in diagrams_of(shown("frame-ordinates", values=values))
        if isinstance(b, FigureStack)
    )
    whole = {b.caption.split()[0]: b.figures[0] for b in stacks if "of the whole" in b.caption}
    # The published solution of this portal, corrected.
    expected = {"Axial": {"−73.49kN", "−34.98kN", "−76.51kN"}, "Shear": {"73.49kN", "5.023kN"}}
    expected["Bending"] = {"−44.93kN·m", "−52.47kN·m", "45.09kN·m"}
    for kind, labels in expected.items():
        assert labels <= {*next(read_figure(whole[kind])).lettering}


RAFTER = {
    "title": "Heated rafter",
    "statement": "The rafter has a coefficient of thermal expansion {{ alpha }}.",
    "structure": {
        "points": {"A": [0, 0], "B": ["4*a", "3*a"]},
        "beams": [{"through": ["A", "B"], "EI": "EI"}],
        "supports": {"A": "fixed", "B": {"type": "roller", "angle": "theta"}},
        "loads": [
            {"type": "distributed", "from": "A", "to": "B", "down": "w", "per": "projection"},
            {"type": "temperature", "from": "A", "to": "B", "alpha": "alpha", "change": "T"},
        ],
    },
    "parts": {"M_A": "A.M"},
}


@pytest.mark.parametrize(
    ("writer", "blank", "cause"),
    [
        ("description._Writer.per", "", "what length the load from A to B is per"),
        ("description._Writer.temperature", "It is heated", "the temperature change from A to B"),
        ("description.angle_text", "some angle", "the angle of roller B"),
    ],
)
def test_what_a_description_leaves_out_is_found(room, monkeypatch, writer, blank, cause):
    variant = grader.show(room.write_problem("rafter", RAFTER))
    assert [*size_faults(variant), *symbol_faults(variant)] == []
    variant_figure._figure.cache_clear()
    monkeypatch.setattr(f"grader.publishing.figures.{writer}", lambda *_: blank)
    assert any(cause in fault and "description" in fault for fault in size_faults(variant))
