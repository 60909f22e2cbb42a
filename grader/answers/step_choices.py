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
    r"|(?:bending |reaction |fixing |support |internal |fixed[ -]end |end )?(moment)(?: reaction)?)"
    r" (?:at|over) (?:the )?(?:(?:support|point|joint|wall|roller|prop|pin|fixed end) )?([A-Z])\b"
)
_SEVERAL = re.compile(
    r"((?:[A-Za-z]+ )?(?i:reaction|moment))s (?:at|over) (?:supports |points |joints )?"
    r"([A-Z](?:(?:,|,? and) [A-Z]\b)+)"
)
_LINK = r"(?i:(?:tie[ -])?(rod|cable|spring|wire|hanger|tie|link|member|bar|strut))"
_PLACE = r"(?: ([A-Z]{2})\b| (?:at (?:support |point )?)?([A-S])\b)?"
_PULL = r"(?i:(?:axial |tensile |normal )?force|tension|compression|reaction)"
_IN_A_LINK = re.compile(
    rf"\b{_PULL} (?:(?P<name>[A-Z]\w*) )?(?:in|of|from) (?:the )?{_LINK}\b{_PLACE}"
    rf"|\b{_LINK}(?:(?:'s)? {_PULL})?\b(?!(?:'s)? moment){_PLACE}"
    rf"|\b{_PULL} in ()([A-Z]{{2}})\b()"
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
    text = _SEVERAL.sub(_one_by_one, without_asides(text, known.is_symbolic))
    text = _IN_A_LINK.sub(partial(_link_of, known), text)
    text, aliases = _IN_WORDS.sub(partial(_name_of, known), text), list[tuple[str, str]]()
    for word in _FILLER.sub(" ", text).split():
        tokens: Sequence[Token] = ()
        with suppress(AnswerError):
            tokens, _ = known.split(word)
        if len(tokens) != 1 or not isinstance(symbol := tokens[0].node, Symbol):
            message = f"'{word[:30]}' is not one of the forces. Choose from {listed(offered)}."
            raise AnswerError("unknown-name", message)
        names.append(usual.get(symbol.name, symbol.name))
        aliases += [(symbol.name, names[-1])] * (symbol.name in usual)
    if not names:
        raise AnswerError("unknown-name", f"Write names from {listed(offered)}.")
    unique = tuple(dict.fromkeys(names))
    latex = r",\ ".join(map(symbol_latex, unique))
    return WrittenStep(", ".join(unique), latex, unique, aliases=tuple(aliases))


def _one_by_one(words: re.Match[str]) -> str:
    """For `the reactions at B and C`."""
    return ", ".join(f"{words[1]} at {point}" for point in re.findall("[A-Z]", words[2]))


def _link_of(known: SymbolNames, words: re.Match[str]) -> str:
    """For `the force in rod BC` or `spring force`, if only one force fits."""
    groups = (words.groups()[n : n + 3] for n in (1, 4, 7))
    kind, ends, point = next(own for own in groups if any(own))
    kinds = ("spring",) if kind.lower() == "spring" else ("rod", "cable")
    if ends or point:
        fitting = [f"F_{ends}"] if ends else [f"F_s{point}"] * (kinds == ("spring",))
        fitting += [name for name in known.all if point and re.fullmatch(f"F_{point}[A-Z]", name)]
    else:
        fitting = [f"F_{own}" for own in ((kind.lower(),) if kind.lower() in kinds else kinds)]
    if len(names := [*filter(known.has, fitting)]) != 1:
        message = f"'{words[0]}' does not name one force here. Choose from {listed(known.symbols)}."
        raise AnswerError("unknown-name", message)
    return f"{names[0]} {words['name'] or ''}"


def _name_of(known: SymbolNames, words: re.Match[str]) -> str:
    """For `the reaction at B`, unless B has both a vertical and a horizontal one."""
    way, point = (words[1] or "").lower(), words[3]
    if words[2]:
        return f"M_{point}"
    fitting = [f"{point}_{axis}" for axis in {"vertical ": "y", "horizontal ": "x"}.get(way, "xy")]
    if (names := [*filter(known.has, fitting)])[1:]:
        raise AnswerError("two-answers", f"There are two reactions at {point}. Name one of them.")
    return names[0] if names else fitting[0] if way else f"R_{point}"
