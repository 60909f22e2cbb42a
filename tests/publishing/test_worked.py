"""Worked solutions as they are printed: their steps, their numbers and their last lines."""

import re
from dataclasses import replace

import pytest

import grader
from grader.answers.choice_key import ChoiceKey
from grader.answers.formula_key import FormulaKey
from grader.answers.number_key import NumberKey
from grader.course.variant import Option, Part, Variant
from grader.errors import InputError
from grader.publishing.blocks import EquationLines, FigureStack, Heading, Paragraph
from grader.publishing.maths import maths_element
from grader.publishing.worked import reference_sheet, worked_solution
from tests.mechanics.test_methods import AWKWARD, METHODS
from tests.structures import TEXTBOOK, Solved

PROBLEMS = (
    "propped-uniform", "fixed-sine", "continuous-gap", "tie-rod-cantilever", "temperature-propped",
    "shortening-uniform", "spring-best-stiffness", "crossing-uniform", "frame-pinned",
    "overhang-force-and-uniform",
)  # fmt: skip


def variant(name, *parts, **more):
    entry = TEXTBOOK[name]
    fields = {"structure": entry["structure"], "define": entry.get("define", {})}
    fields |= {"values": entry.get("values", {})} | more
    form = "numeric" if fields["values"] else "symbolic"
    return Variant(name, name, form, fields.pop("units", "us"), "", parts, **fields)


def part(name, quantity, reference, **more):
    if "options" in more:
        return Part(name, f"Find {name}.", quantity, ChoiceKey(reference, ("A", "B")), **more)
    is_number = re.fullmatch(r"[-\d.]+ \S+", reference)
    return Part(
        name,
        f"Find {name}.",
        quantity,
        NumberKey(reference) if is_number else FormulaKey(reference, ()),
        **more,
    )


def lines(blocks):
    return [line for block in blocks if isinstance(block, EquationLines) for line in block.lines]


def plain(blocks):
    return [re.sub(r"\\left|\\right|\\text|\\,| ", "", line) for line in lines(blocks)]


def words(blocks):
    return " ".join(block.text for block in blocks if isinstance(block, Paragraph))


def sides_for(blocks, asked, parts=()):
    """Of the last equation before the next part."""
    prompts = tuple(part.prompt for part in (asked, *parts))
    starts = [i for i, b in enumerate(blocks) if getattr(b, "text", "").startswith(prompts)]
    start = max(i for i in starts if blocks[i].text.startswith(asked.prompt))
    end = next((i for i in starts if i > start), len(blocks))
    return lines(blocks[start:end])[-1].split(" = ")


@pytest.mark.parametrize("form", ["numeric", "symbolic"])
@pytest.mark.parametrize("problem", PROBLEMS)
def test_each_part_ends_at_an_answer_that_earns_full_marks(problem, form):
    drawn = grader.show(problem, form=form)
    for method in METHODS if problem in PROBLEMS[:5] else [drawn.method]:
        blocks = worked_solution(replace(drawn, method=method))
        assert all(maths_element(line) is not None for line in lines(blocks))
        for part in drawn.parts:
            if not part.steps and not part.options:
                *_, put_in, last = sides_for(blocks, part, drawn.parts)
                has_numbers = form == "numeric" and r"\,\text" in put_in
                for answer in (put_in, last) if has_numbers else (last,):
                    assert part.key.judge(answer).verdict == "correct", (method, part.id, answer)


@pytest.mark.parametrize(
    ("method", "headings", "equations"),
    [
        (
            "superposition",
            ["Equilibrium", "Force-displacement relations", "Compatibility"],
            [r"R_{A}=qL-R_{B}", r"-\frac{qL^{4}}{8EI}+\frac{R_{B}L^{3}}{3EI}=0"],
        ),
        (
            "moment-equation",
            ["Equilibrium", "The bending-moment equation", "Boundary conditions", "The curves"],
            [r"v(0)=0\quad\Rightarrow\quadC_{2}=0"],
        ),
        (
            "load-equation",
            ["The load equation", "Boundary conditions", "The curves", "Reactions"],
            [r"C_{1}=\frac{5qL}{8}", r"C_{2}=-\frac{qL^{2}}{8}"],
        ),
    ],
)
def test_the_steps_of_each_method(method, headings, equations):
    asked = part("R_B", "B.Fy", "3*q*L/8")
    blocks = worked_solution(variant("propped-uniform", asked, method=method))
    found = [block.text for block in blocks if isinstance(block, Heading)]
    assert found == ["Free-body diagram", *headings, "Answers"]
    assert set(equations) <= set(plain(blocks))
    assert plain(blocks)[-1] == r"R_{B}=\frac{3qL}{8}"


def test_the_givens_are_put_in_with_their_units():
    values = {"q": "8 kN/m", "L": "5 m", "E": "200 GPa", "I": "90e6 mm^4"}
    asked = part("M_A", "-A.M", "-25 kN*m")
    blocks = worked_solution(variant("propped-uniform", asked, values=values, units="si"))
    assert plain(blocks)[-1] == r"M_{A}=-\frac{qL^{2}}{8}=-\frac{(8{kN/m})(5{m})^{2}}{8}=-25{kN·m}"


def test_long_results_go_over_to_numbers_after_the_relations():
    found = plain(worked_solution(variant("hanger-two-beams", part("T", "hanger.N", "3160 lb"))))
    # 5*q*L^4/(384*E*I), with 400 lb/ft on 20 ft, 1.5e6 psi and 415.28 in^4
    assert any(line.endswith("=-2.312{in}") for line in found)
    assert any(
        re.fullmatch(r"2.3117\{in\}-\([\d.]+\{in/lb\}\)T=0", line.lstrip("-").replace("+", "-"))
        for line in found
    )
    assert found[-1] == "T=3160{lb}"


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("load", "reaction", "state"),
    [("200 lb/in", "0", "does not bear"), ("1500 lb/in", "1", "bears")],
)
def test_a_gap_is_in_the_state_that_the_numbers_give(load, reaction, state, method):
    values = TEXTBOOK["continuous-gap"]["values"] | {"q": load}
    asked = part("R_B", "B.Fy", f"{reaction} lb")
    drawn = variant("continuous-gap", asked, values=values, method=method, redundants=("B.Fy",))
    blocks = worked_solution(drawn)
    assert f"the beam {state} on the support at $B$" in words(blocks)
    assert (plain(blocks)[-1] == "R_{B}=0") == (reaction == "0")


@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_structures_are_drawn_and_worded(name):
    asked = part("M_max", "M.largest", "1 kN*m")
    sizes = {"L": "2 m", "H": "1 m", "h": "0.3 m", "s": "2 mm", "q": "3 kN/m", "k": "900 kN/m"}
    sizes |= {"P": "4 kN", "EA": "9e4 kN", "M_0": "5 kN*m", "c": "800 kN*m", "EI": "7000 kN*m^2"}
    sizes |= {"alpha": "12e-6 /degC", "T": "9 degC", "T_1": "5 degC", "T_2": "30 degC"}
    drawn = Variant(
        name, name, "numeric", "si", "", (asked,), AWKWARD[name]["structure"], values=sizes
    )
    expected = Solved(AWKWARD[name] | {"values": sizes}).value("M.largest") / 1000
    for method in METHODS:
        last = sides_for(worked_solution(replace(drawn, method=method)), asked)[-1]
        assert float(last.partition("\\")[0]) == pytest.approx(float(expected), rel=1e-3)


def test_a_class_shares_its_figures():
    asked, values = part("T", "rod.N", "1 lb"), TEXTBOOK["tie-rod-cantilever"]["values"]
    first, second = (
        worked_solution(variant("tie-rod-cantilever", asked, values=values | {"q": load}))
        for load in ("200 lb/ft", "300 lb/ft")
    )
    pictures = [
        [block for block in blocks if isinstance(block, FigureStack)] for blocks in (first, second)
    ]
    assert len(pictures[0]) == 3
    assert all(a.figures is b.figures for a, b in zip(*pictures, strict=True))
    assert lines(first)[-1] != lines(second)[-1]


def test_a_size_to_be_found_keeps_its_symbol_until_it_is_found():
    values = dict(TEXTBOOK["tie-rod-sizing"]["values"])
    design = {"d": values.pop("d")}
    parts = (part("T", "rod.N", "7 kip"), part("d", "d", design["d"], steps=("Size the rod.",)))
    blocks = worked_solution(variant("tie-rod-sizing", *parts, values=values, design=design))
    found = blocks.index(Paragraph("Size the rod."))
    assert "0.7079" not in words(blocks[:found]) + "".join(lines(blocks[:found]))
    assert "(0.7079{in})^{2}" in plain(blocks)[-1]


def test_choices_name_the_right_option():
    values = (Option("A", "q*L/2", is_formula=True), Option("B", "3*q*L/8", is_formula=True))
    parts = (
        part("R_B", "B.Fy", "B", options=values),
        part("shape", "v.diagram", "A", options=(Option("A"), Option("B"))),
    )
    blocks = worked_solution(variant("propped-uniform", *parts))
    assert plain(blocks)[-1] == r"R_{B}=\frac{3qL}{8}"
    assert re.findall("The right option is (.)", words(blocks)) == ["B", "A"]


def test_without_a_structure_only_the_given_steps_are_printed():
    asked = part("k", "anything", "2*k", steps=("First.", "Second."))
    blocks = worked_solution(Variant("p", "p", "symbolic", "si", "", (asked,)))
    assert words(blocks) == "Find k. First. Second."


def test_redundants_that_leave_a_mechanism_are_refused():
    with pytest.raises(InputError, match="leaves a mechanism"):
        worked_solution(variant("fixed-uniform", redundants=("A.Fy", "B.Fy")))


@pytest.mark.parametrize(
    "entry",
    [
        r"v_{B}=-\frac{qL^{4}}{8EI}",
        r"v_{B}=-\frac{PL^{3}}{3EI}",
        r"v_{B}=-\frac{11q_{0}L^{4}}{120EI}",
        r"v(L/2)=-\frac{5qL^{4}}{384EI}",
        r"v_{C}=-\frac{Pa^{2}b^{2}}{3EIL}",
        r"v(L/2)=-\frac{Pb(3L^{2}-4b^{2})}{48EI}",
        r"v_{A}^{\prime}=-\frac{7q_{0}L^{3}}{360EI}",
        r"v(L/2)=-\frac{q_{0}L^{4}}{\pi^{4}EI}",
    ],
)
def test_the_reference_sheet_has_the_tabled_values(entry):
    assert any(entry in line for line in plain(reference_sheet()))
