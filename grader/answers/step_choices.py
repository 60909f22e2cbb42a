"""The reading of the degree of indeterminacy and of the choice of redundants."""

import re
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache, partial

from grader.answers.number_key import NumberKey
from grader.answers.reader import read_answer
from grader.answers.rules import Rules
from grader.answers.step_reading import Vocabulary, WrittenStep
from grader.answers.step_text import (
    without_asides,
)
from grader.errors import AnswerError, listed
from grader.expressions.printer import symbol_latex
from grader.expressions.reading.characters import plain_text
from grader.expressions.reading.checks import without_mood
from grader.expressions.reading.names import SymbolNames, names_for
from grader.expressions.reading.phrases import plain_count
from grader.expressions.reading.tokens import Token
from grader.expressions.tree import Symbol

_IN_WORDS = re.compile(
    r"(?i:(vertical |horizontal )?(?:support )?reaction(?: force)?"
    r"|(?:bending |reaction |fixing |support )?(moment)) at (?:support |point )?([A-Z])\b"
)
_FILLER = re.compile(
    r"\b(?:and|[Tt]he|as|is|are|I|[Tt]ake|[Cc]ho+se|[Uu]se|[Rr]edundants?|reactions?|moments?"
    r"|forces?|(?:up|down|left|right)(?:wards?)?|tension|compression|sagging|hogging|c?cw"
    r"|(?:counter-?|anti-?)?clockwise|X_?\{?\d?\}? ?=)"
    r"(?:\b|(?<==))|[,;&(){}\[\].:'\"↑↓←→↺↻](?<!_\{)"
)


@lru_cache(maxsize=256)
def read_degree(vocabulary: Vocabulary, typed: str, rules: Rules) -> WrittenStep:
    answer = read_answer(NumberKey("1"), plain_count(without_mood(plain_text(typed))), rules)
    return WrittenStep(answer.text(), answer.latex(), quantities=(answer.readings[0].value,))


@lru_cache(maxsize=1024)
def read_names(vocabulary: Vocabulary, typed: str, rules: Rules) -> WrittenStep:
    offered = tuple(dict(vocabulary.forces))
    usual = dict(vocabulary.define)
    known, names = names_for(offered, tuple(usual)), list[str]()
    text = re.sub(r"_\{(\w*)\}", r"_\1", known.prepared(without_mood(plain_text(typed))))
    if re.search(r"\bor\b", text):
        raise AnswerError("two-answers", "Make one choice, and give only its names.")
    text = _IN_WORDS.sub(partial(_name_of, known), without_asides(text, known.is_symbolic))
    for word in _FILLER.sub(" ", text).split():
        tokens: Sequence[Token] = ()
        with suppress(AnswerError):
            tokens, _ = known.split(word)
        if len(tokens) != 1 or not isinstance(symbol := tokens[0].node, Symbol):
            message = f"'{word[:30]}' is not one of the forces. Choose from {listed(offered)}."
            raise AnswerError("unknown-name", message)
        names.append(usual.get(symbol.name, symbol.name))
    if not names:
        raise AnswerError("unknown-name", f"Write names from {listed(offered)}.")
    unique = tuple(dict.fromkeys(names))
    return WrittenStep(", ".join(unique), r",\ ".join(map(symbol_latex, unique)), unique)


def _name_of(known: SymbolNames, words: re.Match[str]) -> str:
    """For `the reaction at B`, unless B has both a vertical and a horizontal one."""
    way, point = (words[1] or "").lower(), words[3]
    if words[2]:
        return f"M_{point}"
    fitting = [f"{point}_{axis}" for axis in {"vertical ": "y", "horizontal ": "x"}.get(way, "xy")]
    if (names := [*filter(known.has, fitting)])[1:]:
        raise AnswerError("two-answers", f"There are two reactions at {point}. Name one of them.")
    return names[0] if names else fitting[0] if way else f"R_{point}"
