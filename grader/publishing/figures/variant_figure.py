"""The figure of one student's variant."""

import re
from functools import lru_cache

from grader.answers.formula_key import FormulaKey
from grader.answers.function_key import FunctionKey
from grader.bank.derived.variant_structure import structure_of
from grader.course.variant import FORMULA, Variant
from grader.expressions.conditions import conditions_from
from grader.expressions.printer import symbol_latex
from grader.mechanics.model import Structure
from grader.publishing.figures.legend import Legend
from grader.publishing.figures.page_layout import layout_of
from grader.publishing.figures.proportions import without_scale
from grader.publishing.figures.size_labels import SizeLabels
from grader.publishing.figures.structure_figure import draw_structure
from grader.publishing.figures.svg import Figure


def figure_of(variant: Variant) -> Figure | None:
    if variant.structure is None:
        return None
    axes = any(
        isinstance(part.key, FormulaKey | FunctionKey) and part.key.interval
        for part in variant.parts
    )
    axes = axes or bool(variant.solution and variant.solution.beam)
    structure, givens = sheet_givens(variant)
    return _figure(structure, givens, variant.title, axes, variant.crossing, _legend(variant))


def sheet_givens(variant: Variant) -> tuple[Structure, SizeLabels]:
    structure, givens = structure_of(variant), givens_of(variant)
    return structure, without_scale(structure, givens) or givens


def _legend(variant: Variant) -> Legend:
    asked, unnamed = " ".join(part.quantity for part in variant.parts), frozenset[str]()
    if not variant.values:
        keys = (part.value_key or part.key for part in variant.results)
        used = variant.proportions.keys() & re.findall(r"\w+", " ".join(k.reference for k in keys))
        unnamed = frozenset(name for name in used if not is_named(name, variant.statement))
    return Legend(unnamed, "stress" in asked, "shortening" in asked)


@lru_cache(maxsize=4096)
def is_named(symbol: str, text: str) -> bool:
    """Whether the maths in a statement has this symbol, and not just its letter."""
    maths = " ".join(text.split("$")[1::2])
    # Words are no symbols, except the one that is this symbol's own subscript.
    own, word = symbol_latex(symbol), symbol.partition("_")[2].replace("_", ",")
    own, maths = (t.replace(rf"_{{\text{{{word}}}}}", f"_{{{word}}}") for t in (own, maths))
    maths = re.sub(r"\\text\{.*?\}", " ", maths)
    own, maths = (re.sub(r"\\math(?:rm|it)|[{}]", "", t) for t in (own, maths))
    if not own.startswith("\\"):
        maths = re.sub(r"\\[a-zA-Z]+(?![a-zA-Z_])", " ", maths)
    return bool(re.search(rf"(?<!_){re.escape(own.replace(' ', ''))}(?!_)", maths.replace(" ", "")))


def givens_of(variant: Variant) -> SizeLabels:
    """A symbol that a part asks for is withheld, even if the variant holds its value."""
    quantities = [part.quantity.removeprefix("-") for part in variant.parts]
    quantities = [text for text in quantities if not text.startswith(FORMULA)]
    # In a result key such as A.Fy the letters name a point, which may share a symbol's name.
    mentioned = re.findall(r"(?<![\w.])\w+(?![\w.])", " ".join(quantities))
    asked = frozenset(name for name in mentioned if name in quantities or name in variant.define)
    conditions = conditions_from(variant.define, variant.assume, variant.signed)
    return SizeLabels(variant.values, conditions, variant.proportions, asked.union(variant.assumed))


@lru_cache(maxsize=256)
def _figure(
    structure: Structure, givens: SizeLabels, title: str, axes: bool, crossing: bool, legend: Legend
) -> Figure:
    """Remembered, since many students may share the figure of a symbolic problem."""
    layout = layout_of(structure, givens, crossing=crossing)
    # The sheet's convention gives x only for a level beam that runs right.
    runs = (layout.run(beam.start, beam.end) for beam in structure.beams)
    axes = axes or any(run.imag or run.real < 0 for run in runs)
    return draw_structure(structure, givens, layout, title, axes=axes, legend=legend)
