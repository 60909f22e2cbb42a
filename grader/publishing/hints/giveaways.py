"""The answers that a hint would show, found by reading its formulas as a student's would be."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress

from grader.answers.base import CORRECT
from grader.answers.choice_key import ChoiceKey
from grader.answers.expression_key import base_unit
from grader.answers.number_key import NumberKey
from grader.answers.rules import DEFAULT_RULES
from grader.answers.step_key import DEGREE, DISPLACEMENT, REDUNDANTS, StepKey
from grader.answers.step_reading import Vocabulary, words_of
from grader.course.variant import Part, Variant
from grader.errors import AnswerError
from grader.expressions.evaluation import float_function
from grader.expressions.printer import name_latex
from grader.expressions.strict_parser import parse_formula
from grader.expressions.tree import ZERO, Formula, symbols_in
from grader.marking.steps.choice import Choice
from grader.marking.steps.solved_structure import solved_structures
from grader.publishing.blocks import Block, EquationLines, Paragraph

_BETWEEN_EQUATIONS = re.compile(r"\\Rightarrow|\\quad|:")
_IN_PROSE = re.compile(r"=\s*(.+?)(?=[,;=]|\.?$|\. )|(\d[\d.]* ?[^\s,;]*[^\s,;.])")
_CLOSE = 0.01


def _equations(blocks: Iterable[Block]) -> Iterator[list[str]]:
    """The sides of each. A formula that stands alone has one."""
    for block in blocks:
        texts = list(block.lines) if isinstance(block, EquationLines) else []
        if isinstance(block, Paragraph):
            pieces = re.split(r"(?<!\\)\$", block.text)
            texts += pieces[1::2]
            texts += (a or b for words in pieces[::2] for a, b in _IN_PROSE.findall(words))
        for text in (found for own in texts for found in _BETWEEN_EQUATIONS.split(own)):
            text = re.sub(r"\\Delta (?=[A-Za-z])", "Δ", text)  # One symbol, as in ΔT.
            yield [side.strip(" ,") for side in text.split("=")]


def _sides(blocks: Iterable[Block]) -> list[str]:
    return list(dict.fromkeys(side for sides in _equations(blocks) for side in sides if side))


def _formulas(blocks: Sequence[Block], variant: Variant) -> Iterator[Formula]:
    assert variant.solution is not None
    symbols = tuple((name, base_unit(own)) for name, own in variant.dimensions().items())
    forces = tuple((f.name, "N*m" if f.is_moment else "N") for f in variant.solution.forces)
    words = words_of(Vocabulary(symbols, forces))
    for side in _sides(blocks):
        with suppress(AnswerError):
            yield from (value for _, value in words.side(side, DEFAULT_RULES))


def _has_size(formula: Formula, values: Mapping[str, float], size: float, within: float) -> bool:
    with suppress(ArithmeticError, LookupError, ValueError):
        return abs(abs(float_function(formula)(values)) - abs(size)) < within * abs(size)
    return False


def displacements_in(blocks: Sequence[Block], variant: Variant, choice: Choice) -> Iterator[str]:
    """The steps whose displacements stand in it, as one may on the way to another."""
    formulas, structures = list(_formulas(blocks, variant)), solved_structures(variant)
    for part in variant.parts:
        if isinstance(key := part.key, StepKey) and key.step == DISPLACEMENT:
            cases = [
                ({**s.values, **dict.fromkeys(choice.names, 1.0)}, own.displacement(*key.indices))
                for s in structures
                if (own := s.release(choice.names))
            ]
            if any(all(_has_size(f, *case, 1e-6) for case in cases) for f in formulas):
                yield part.id


def answered_by(blocks: Sequence[Block], shows: Sequence[str], variant: Variant) -> list[str]:
    """The problem's own parts whose answers stand in the hint, whatever their sign."""
    sides, formulas = _sides(blocks), list(_formulas(blocks, variant))
    values = solved_structures(variant)[0].values
    symbols = tuple((name, base_unit(own)) for name, own in variant.dimensions().items())
    words = words_of(Vocabulary(symbols))

    def is_answered(part: Part) -> bool:
        key = part.value_key
        if part.quantity == DEGREE:
            return REDUNDANTS in shows
        if key is None:
            texts = (block.text for block in blocks if isinstance(block, Paragraph))
            return isinstance(part.key, ChoiceKey) and any(map(part.key.is_section_in, texts))
        if _is_zero(part):
            # Many a side is zero, so only a line about this very part tells.
            zeros = [own[0] for own in _equations(blocks) if own[1:] and own[-1] == "0"]
            return name_latex(part.id) in zeros or bool(part.released and zeros)
        if any(_states(side, part) for side in sides):
            return True
        # With the givens at hand, a formula in them is as good as the number.
        return isinstance(key, NumberKey) and any(
            symbols_in(formula)
            and part.id not in symbols_in(formula)  # To name a size is not to give it.
            and words.dimension(formula) == key.dimension
            and _has_size(formula, values, float(key.value().value), _CLOSE)
            for formula in formulas
        )

    return [part.id for part in variant.results if is_answered(part)]


def added_up_by(shown: Collection[str], variant: Variant) -> Iterator[str]:
    """The problem's own parts that are just the sum of the shares among these steps."""
    solution = variant.solution
    for case in solution.unit_loads.cases if solution and solution.unit_loads else ():
        assert solution is not None
        sizes = {term.step: solved_structures(variant)[0].number(term.value) for term in case.terms}
        rest = sum(size for step, size in sizes.items() if step not in shown)
        if sizes.keys() & shown and abs(rest) <= _CLOSE * abs(sum(sizes.values())):
            yield from (r.part for r in solution.results if r.pieces[0].curve == case.part)


def answered_elsewhere(blocks: Sequence[Block], other: Variant) -> list[str]:
    """The parts of another problem whose answers stand in the hint."""
    sides = _sides(blocks)
    return [
        part.id
        for part in other.results
        if _is_telling(part) and any(_states(side, part) for side in sides)
    ]


def _is_zero(part: Part) -> bool:
    key = part.value_key
    if isinstance(key, NumberKey):
        return not key.value().value
    return key is not None and parse_formula(key.reference) == ZERO


def _is_telling(part: Part) -> bool:
    """Nobody could recognise a bare P or 2 in a hint as the answer to another problem."""
    key = part.value_key
    if key is None or _is_zero(part):
        return False
    if isinstance(key, NumberKey):
        return " " in key.reference
    return len(symbols_in(parse_formula(key.reference))) > 1


def _states(side: str, part: Part) -> bool:
    key = part.value_key
    assert key is not None
    texts = (side, side[1:] if side.startswith("-") else f"-{side}", f"-({side})")
    return any(key.judge(text).verdict == CORRECT for text in texts)
