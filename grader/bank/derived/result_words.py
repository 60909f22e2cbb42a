"""Results of the structure, and formulas in them, as words with their positive senses."""

from collections.abc import Mapping
from itertools import count

from grader.bank.derived.prompts import ALONG_THE_MEMBER, is_sloping, member_sense, noun_phrase
from grader.bank.derived.questions import solver_sense
from grader.bank.draws.shape import Shape
from grader.errors import InputError, listed
from grader.expressions.printer import to_inline_latex
from grader.expressions.senses import DIRECTIONS, SENSES
from grader.expressions.tree import (
    ONE,
    ZERO,
    Call,
    Formula,
    Sum,
    Symbol,
    substitute,
    symbols_in,
    walk,
)
from grader.mechanics.quantity_ref import QuantityRef
from grader.mechanics.transforms import tidy

Asked = Mapping[str, QuantityRef]
"""Each result by the symbol that stands in for it."""


def maths(formula: Formula) -> str:
    return f"${to_inline_latex(formula)}$"


def thing(shape: Shape, asked: QuantityRef, *, is_opposite: bool = False) -> str:
    """With its positive sense. Empty if it has no opposite one."""
    layout = shape.solver.layout
    runs_right = layout.runs_right(asked.segments)
    phrase = noun_phrase(shape.structure, asked, runs_right=runs_right)
    if sense := solver_sense(asked, runs_right=runs_right):
        return f"{phrase} (positive {DIRECTIONS[SENSES[sense] if is_opposite else sense].words})"
    on_member = "" if runs_right else member_sense(layout, asked)
    if asked.wants_place and is_sloping(layout, asked) and shape.problem.reading_version > 4:
        on_member = ALONG_THE_MEMBER
    return "" if is_opposite else phrase + f" ({on_member})" * bool(on_member)


def lettered(shape: Shape, asked: Asked, *formulas: Formula) -> tuple[list[str], str]:
    """The formulas as LaTeX with a letter for each result, and what those letters mean."""
    taken = {*shape.problem.dimensions, *(part.id for part in shape.problem.parts)}
    free = (Symbol(f"Z_{n}") for n in count(1) if f"Z_{n}" not in taken)
    images = dict(zip(asked, free, strict=False))
    meanings = listed(f"{maths(images[n])} is {thing(shape, own)}" for n, own in asked.items())
    return [to_inline_latex(substitute(own, images)) for own in formulas], meanings


def factors_of(formula: Formula, asked: Asked) -> dict[str, Formula]:
    """Of each result, if the formula is a sum of multiples of them and nothing else."""
    used = [name for name in asked if name in symbols_in(formula)]
    if any(isinstance(node, Call) and symbols_in(node) & {*used} for node in walk(formula)):
        return {}
    zeros, rest, factors = dict.fromkeys(used, ZERO), formula, {}
    try:
        for name in used:
            factors[name] = tidy(substitute(formula, {**zeros, name: ONE}))
            rest -= factors[name] * Symbol(name)
        return factors if tidy(rest) == ZERO else {}
    except (ArithmeticError, InputError):  # It divides by a result.
        return {}


def in_words(shape: Shape, asked: Asked, formula: Formula) -> str:
    """A multiple of one result, or a sum or difference. Empty if it needs a formula."""
    factors, minus = factors_of(formula, asked), tidy(-ONE)
    words = {name: thing(shape, asked[name]) for name in factors}
    added = [words[name] for name, factor in factors.items() if factor == ONE]
    taken = [words[name] for name, factor in factors.items() if factor == minus]
    if added and len(added) + len(taken) == len(factors):
        return " minus ".join([" plus ".join(added), *taken])
    if len(factors) != 1:
        return ""
    [(name, factor)] = factors.items()
    if taken:
        return f"the opposite of {words[name]}"
    text = to_inline_latex(factor)
    return f"${f'({text})' if isinstance(factor, Sum) else text}$ times {words[name]}"
