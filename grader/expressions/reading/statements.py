"""An answer as the values that it states, without labels: `R_B = 3qL/8 = 0.375qL up`."""

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass

from grader.errors import AnswerError
from grader.expressions.reading.directions import sense_in_label, without_direction
from grader.expressions.reading.limits import MAX_STATEMENTS, too_large

_PROSE = re.compile(r"[=:;~@]|, | (?:or|and|is|equals) |^(?:about|approx|roughly)", re.IGNORECASE)
_QUOTED = re.compile(r"""(['"])(.+)\1|'([^']+)|\[?\{([^{}]+: .+)\}\]?|Eq\((\w+), ?(.+)\)""")
_HEDGE = re.compile(r"\b(?:about|approx(?:imately)?|roughly)\b\.?", re.IGNORECASE)
_BOUND = r"[\w./*+\- ]{1,20}"
_RANGE = re.compile(
    rf"(?:(?:[,;] ?| )(?:for|when|where|on) |[,;] | (?=\())"
    rf"(\()?{_BOUND}(?:<=?|≤) ?x ?(?:<=?|≤){_BOUND}(?(1)\))$"
)
_PARTING = re.compile(
    r"(?P<open>[(\[{])|(?P<close>[)\]}])|(?P<equals>[=~]+>?|:=?| (?:is|equals) )"
    r"|(?P<list>[,;]? (?:or|and) |, |;)",
    re.IGNORECASE,
)
_NAME = r"(?:[^\W\d_]|[↑↓←→↺↻])(?:[\w' ↑↓←→↺↻.]|_\{[^{}]*\}|,(?=\w))*"
_POINT = r"(?:\([^()]*(?:\([^()]*\)[^()]*)?\)|\[\d+\]|\|_\{[^{}]*\}| ?@ ?\w+)"
_LABEL = re.compile(
    rf"\|?{_NAME}(?:{_POINT} ?){{0,2}}(?:_\w+|_\{{\w+\}})?\|?(?:_\w+|_\{{\w+\}})?"
    r"|d\w/dx(?:\([^()]*\))?|\\frac\{d\w\}\{dx\}|\(?[a-h]\)(?: \w+)?"
)
_VALUE_THEN_LABEL = re.compile(r"[-+]?[\d.][^/]* [^\W\d]\S*")


@dataclass(frozen=True, slots=True)
class Statement:
    text: str
    direction: str | None = None
    """The sense written beside the value."""
    label_sense: str | None = None
    """The sense that the label declares positive."""
    is_working: bool = False
    """A step between a label and the result, which may use names of the student's own."""
    is_alternative: bool = False
    """Parted from the one before by "or" or a comma, not by an equals sign."""


def statements(
    text: str, is_product: Callable[[str], bool], letters: Collection[str] = ""
) -> list[Statement]:
    """`is_product` tells a label from a product of the problem's symbols, such as `qL`."""
    text = text.rstrip(" .,;") if not text.endswith("..") else text
    if text[:1] in "'\"[{E" and (quoted := _QUOTED.fullmatch(text)):
        text = " = ".join(part for part in quoted.groups()[1:] if part).strip()
    if "<" in text or "≤" in text:
        text = _RANGE.sub("", text)
    if not _PROSE.search(text):
        return [Statement(*_value(text, letters))]
    found: list[Statement] = []
    for chain in _chains(_HEDGE.sub("", text)):
        found += _chain_statements(chain, is_product, letters, is_alternative=bool(found))
    if len(found) > MAX_STATEMENTS:
        raise too_large(f"more than {MAX_STATEMENTS} steps")
    return found or [Statement(*_value("", letters))]


def _value(text: str, letters: Collection[str]) -> tuple[str, str | None]:
    rest, direction = without_direction(text, letters) if text else ("", None)
    if not rest.strip():
        raise AnswerError("syntax", "The answer has no value in it. Give a number or a formula.")
    return rest.strip(), direction


def _chains(text: str) -> list[list[str]]:
    """The alternatives, each split at its equals signs. Nothing is split within brackets."""
    chains: list[list[str]] = [[]]
    depth = start = 0
    for found in _PARTING.finditer(text):
        depth += bool(found["open"]) - bool(found["close"])
        if depth > 0 or found["open"] or found["close"]:
            continue
        if found["list"] and _is_only_direction(text[found.end() :]):
            continue
        piece = text[start : found.start()].strip()
        if found[0] == ":" and not _LABEL.fullmatch(piece):
            continue
        chains[-1].append(piece)
        start = found.end()
        if found["list"]:
            chains.append([])
    chains[-1].append(text[start:].strip())
    return [chain for chain in chains if any(chain)]


def _is_only_direction(text: str) -> bool:
    return len(text) < 60 and without_direction(f"0 {text.strip()}", "TC")[0].strip() == "0"


def _chain_statements(
    chain: list[str],
    is_product: Callable[[str], bool],
    letters: Collection[str],
    is_alternative: bool,
) -> list[Statement]:
    *steps, result = [*filter(None, chain[:-1]), chain[-1]]
    labels = 0
    while labels < len(steps) and _LABEL.fullmatch(steps[labels]) and not is_product(steps[labels]):
        labels += 1
    sense = next(filter(None, map(sense_in_label, reversed(steps[:labels]))), None)
    found = [
        Statement(
            *_value(step, letters),
            sense,
            labels > 0 and not _VALUE_THEN_LABEL.fullmatch(step),
            is_alternative,
        )
        for step in steps[labels:]
    ]
    return [*found, Statement(*_value(result, letters), sense, is_alternative=is_alternative)]
