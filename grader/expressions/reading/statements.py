"""An answer as the values that it states, without labels: `R_B = 3qL/8 = 0.375qL up`."""

import re
from dataclasses import dataclass
from itertools import takewhile

from grader.errors import AnswerError
from grader.expressions.reading.directions import Wording, sense_in_label, without_direction
from grader.expressions.reading.limits import MAX_STATEMENTS, too_large

_PROSE = re.compile(r"[=:;~]|, | (?:or|and|is|equals) |about|approx|roughly")
_QUOTED = re.compile(
    r"""(['"])(.+)\1|'([^']+)|\[?\{([^{}]+: .+)\}\]?|Eq\((\w+), ?(.+)\)|[(\[](\w+ ?=.+)[)\]]"""
)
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
_NAME = r"(?:[^\W\d_]|[↑↓←→↺↻])(?:[\w' ↑↓←→↺↻.]|_\{[^{}]*\}|[,^](?=[^\W\d]))*"
_POINT = r"(?:\([^()]*(?:\([^()]*\)[^()]*)?\)|\[\d+\]|\|_\{[^{}]*\}| ?@ ?\w+)"
_LABEL = re.compile(
    rf"\|?{_NAME}(?:{_POINT} ?){{0,2}}(?:_\w+|_\{{\w+\}})?\|?(?:_\w+|_\{{\w+\}})?"
    r"|d\w/dx(?:\([^()]*\))?|\\frac\{d\w\}\{dx\}|\(?[a-h]\)(?: \w+)?"
)
_MAX_LABEL = 100
_RIGIDITY = re.compile(r"(E ?\*? ?I(?:_?\d)?) ?\*? ?(?=[vywδθΔ]|delta|theta)")
"""After the label `EI v(x)` stands the deflection times EI."""
_REMARK = re.compile(
    r" (?:ans|\((?:ans\.?|(?:to )?\d (?:s\.? ?f\.?|d\.?p\.?|sig\.? ?figs?\.?))\))$", re.IGNORECASE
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


def statements(text: str, wording: Wording) -> list[Statement]:
    text = _without_trimmings(text)
    if not _PROSE.search(text.lower()):
        return [Statement(*_value(text, wording))]
    found: list[Statement] = []
    for chain in _chains(_HEDGE.sub("", text)):
        found += _chain_statements(chain, wording, is_alternative=bool(found))
    if len(found) > MAX_STATEMENTS:
        raise too_large(f"more than {MAX_STATEMENTS} steps")
    return found or [Statement(*_value("", wording))]


def _without_trimmings(text: str) -> str:
    """Less a full stop, a remark, the wrapping of a program's output and the range of x."""
    text = text.rstrip(" .,;✓✔")
    if remark := text[-1:] in "sSfFpP)" and _REMARK.search(text, max(0, len(text) - 40)):
        text = text[: remark.start()].rstrip(" ,.")
    if text[:1] in "'\"[({E" and (quoted := _QUOTED.fullmatch(text)):
        text = " = ".join(part for part in quoted.groups()[1:] if part).strip()
    return _RANGE.sub("", text) if "<" in text or "≤" in text else text


def _value(text: str, wording: Wording) -> tuple[str, str | None]:
    rest, direction = without_direction(text, wording) if text else ("", None)
    if not rest:
        raise AnswerError("syntax", "The answer has no value in it. Give a number or a formula.")
    return rest, direction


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
        if found[0] == ":" and not _is_label(piece, Wording()):
            continue
        chains[-1].append(piece)
        start = found.end()
        if found["list"]:
            chains.append([])
    chains[-1].append(text[start:].strip())
    return [chain for chain in chains if any(chain)]


def _is_only_direction(text: str) -> bool:
    return len(text) < 60 and without_direction(f"0 {text.strip()}", Wording())[0] == "0"


def _chain_statements(chain: list[str], wording: Wording, is_alternative: bool) -> list[Statement]:
    steps = [*filter(None, chain[:-1]), chain[-1]]
    labels = list(takewhile(lambda step: _is_label(step, wording), steps[:-1]))
    sense = next(filter(None, map(sense_in_label, reversed(labels))), None)
    rigidity = _RIGIDITY.match(labels[-1]) if labels else None
    found = []
    for place, step in enumerate(steps[len(labels) :], len(labels) + 1):
        value, direction = _value(step, wording)
        if rigidity:
            value = f"({value})/({rigidity[1]})"
        is_working = bool(labels) and place < len(steps) and not _VALUE_THEN_LABEL.fullmatch(step)
        found.append(Statement(value, direction, sense, is_working, is_alternative))
    return found


def _is_label(text: str, wording: Wording) -> bool:
    """`qL` is a value, if q and L are symbols. `Ma` is the moment at A even so."""
    rigidity = _RIGIDITY.match(text)
    if len(text) > _MAX_LABEL or not _LABEL.fullmatch(text, rigidity.end() if rigidity else 0):
        return False
    return (len(text) == 2 and text[0] in "RMVFNT") or not wording.is_product(text)
