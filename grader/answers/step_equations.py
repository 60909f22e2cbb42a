"""The reading of the steps that are equations, and of boundary conditions."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import islice, pairwise, product

from grader.answers.chains import may_be_working, without_zeros
from grader.answers.rules import Rules
from grader.answers.step_reading import Vocabulary, Words, WrittenStep, words_of
from grader.answers.step_templates import (
    names_a_movement,
    values_wanted,
    with_coefficients,
    without_result,
    without_template,
)
from grader.errors import AnswerError
from grader.expressions.printer import symbol_latex, to_latex, to_text
from grader.expressions.reading.curve_values import CurveValue, with_stand_ins
from grader.expressions.tree import Formula, Sum, Symbol, symbols_in, walk

_THEN = re.compile(r"=>|->|→|\b(?:so|hence|thus|therefore|gives?)\b")
_HEADING = re.compile(r"^[^=]*: ?")
_PRIMED = re.compile(r"[Mm](?:_?([A-Z])'|_\{([A-Z])'\}|'_?([A-Z]))(?!')|L'(?!')")
_IN_NAMES = ("unknown-name", "syntax")
_READINGS = 16
_MOST_CONDITIONS = 24
Side = list[tuple[Formula, Formula]]
"""Each reading, as written and in the problem's own symbols."""


def lines_of(words: Words, typed: str) -> list[str]:
    """Of working that leads to one equation, each less its heading."""
    text = words.equations(typed)
    text = without_result(without_template(text)) if words.earlier else text
    if re.search(r"\bor\b|;", text):
        raise AnswerError("two-answers", "Give one equation in each answer.")
    return [without_zeros(_HEADING.sub("", line.strip(" ,"))) for line in _THEN.split(text)]


@lru_cache(maxsize=4096)
def read_equation(vocabulary: Vocabulary, typed: str, rules: Rules) -> WrittenStep:
    """Of a line of working, the last equation that holds an unknown is the answer."""
    words = words_of(vocabulary)
    is_known = words.key.reader.names.is_symbolic
    line, places = with_coefficients(lines_of(words, typed)[-1], vocabulary.points, is_known)
    if places:
        words = words_of(replace(vocabulary, earlier=(*vocabulary.earlier, *places)))
    sides = _sides(words, line, rules)
    has_unknowns = [bool(symbols_in(side[0][1]) & words.unknowns) for side in sides]
    if not has_unknowns[0] and sides[2:] and all(has_unknowns[1:]):
        sides = [sides[0], sides[-1]]  # In `0 = this = that`, the last two only restate one side.
    while sides[2:] and _restates(words, sides[-2][0][1], sides[-1][0][1]):
        del sides[-2]
    found = list(_equalities(words, sides))
    with_unknowns = [step for step in found if symbols_in(step.formulas[0]) & words.unknowns]
    if (
        len(found) > 1
        and not with_unknowns[1:]
        and not all(may_be_working(s.sides, words.units, float(rules.tolerance)) for s in found)
    ):
        raise AnswerError("two-answers", "Give one equation, with one = sign.")
    return replace((with_unknowns or found)[-1], coefficients=places)


def _restates(words: Words, first: Formula, second: Formula) -> bool:
    """Whether both are multiples of one unknown, as `R_B/k = 0.002 R_B` is, and so no equation."""
    unknowns = [symbols_in(side) & words.unknowns for side in (first, second)]
    if len(unknowns[0]) != 1 or unknowns[0] != unknowns[1]:
        return False
    sums = (own for side in (first, second) for own in walk(side) if isinstance(own, Sum))
    return unknowns[0].isdisjoint(symbols_in(*sums))


def _sides(words: Words, line: str, rules: Rules) -> list[Side]:
    texts = line.split("=")
    if len(texts) < 2:
        raise AnswerError("not-an-equation", "Write an equation, with an = sign between its sides.")
    sides, errors = list[Side](), list[AnswerError]()
    for place, text in enumerate(texts, 1):
        try:
            sides.append(words.side(_without_primes(words, text), rules))
        except AnswerError as error:
            # Before the last side may stand the student's own names, and a
            # displacement's name may stand anywhere, as the other sides say all that counts.
            is_name = error.code == "unknown-name" and place < len(texts)
            is_movement = words.earlier and error.code in _IN_NAMES and names_a_movement(text)
            if not (is_name or is_movement):
                raise
            errors.append(_with_advice(error, words) if is_movement else error)
    if len(sides) < 2:
        raise errors[-1]
    return sides


def _without_primes(words: Words, text: str) -> str:
    """M_A' and L' belong to the imaginary span, if A is a wall that has one."""

    def plain(found: re.Match[str]) -> str:
        name = f"M_{found[found.lastindex]}0" if found.lastindex else "L_0"
        return f"{name} " if name in words.key.reader.usual.meanings else found[0]

    return _PRIMED.sub(plain, text) if "'" in text else text


def _with_advice(error: AnswerError, words: Words) -> AnswerError:
    """For a side that names a displacement of the released structure."""
    if not any(name.endswith("_10") for name in words.earlier):
        return error
    name = re.match(r"'(.+?)'[^.]* is not a symbol here\.", error.message)
    if (name and not names_a_movement(name[1])) or "can mean" in error.message:
        return error
    return values_wanted("A displacement's name does not say what it is here.", words.earlier)


def _equalities(words: Words, sides: Sequence[Side]) -> Iterator[WrittenStep]:
    for left, right in pairwise(sides):
        pairs = list(islice(product(left, right), 4 * _READINGS))
        if len(pairs) > 1:
            pairs = [p for p in pairs if words.dimension(p[0][1] - p[1][1]) is not None] or pairs
        written = pairs[0][0][0], pairs[0][1][0]
        yield WrittenStep(
            " = ".join(map(to_text, written)),
            " = ".join(map(to_latex, written)),
            formulas=tuple(first[1] - second[1] for first, second in pairs[:_READINGS]),
            sides=(pairs[0][0][1], pairs[0][1][1]),
            spellings=tuple((first[0], second[0]) for first, second in pairs[:_READINGS]),
        )


@lru_cache(maxsize=1024)
def read_conditions(vocabulary: Vocabulary, typed: str, rules: Rules) -> WrittenStep:
    words, conditions = words_of(vocabulary), list[WrittenStep]()
    for line, meanings in with_stand_ins(words.equations(typed), vocabulary.points, words.known):
        own = words_of(replace(vocabulary, earlier=tuple(meanings)))
        curves = {n: (v, _place(words, vocabulary.points, v, rules)) for n, v in meanings.items()}
        for step in _equalities(own, _sides(own, line, rules)):
            text, latex = step.text, step.latex
            for name, (value, place) in curves.items():
                text = text.replace(name, f"{value.text}({to_text(place)})")
                latex = latex.replace(symbol_latex(name), rf"{value.latex}({to_latex(place)})")
            conditions.append(replace(step, text=text, latex=latex, curves=curves))
    if len(conditions) > _MOST_CONDITIONS:
        raise AnswerError("too-large", f"Give at most {_MOST_CONDITIONS} conditions.")
    return WrittenStep(
        ", ".join(step.text for step in conditions),
        r",\quad ".join(step.latex for step in conditions),
        conditions=tuple(conditions),
    )


def _place(words: Words, points: Sequence[str], value: CurveValue, rules: Rules) -> Formula:
    if value.place in points and words.known.get(value.place) != "m":
        return PointName(value.place)
    return words.side(value.place, rules)[0][1]


class PointName(Symbol, frozen=True):
    """Points and symbols have separate names, so a place says which it is."""
