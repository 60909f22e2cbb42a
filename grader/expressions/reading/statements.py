"""An answer as the values that it states, without labels: `R_B = 3qL/8 = 0.375qL up`."""

import re
from itertools import takewhile

from grader.errors import AnswerError
from grader.expressions.reading.directions import Wording, sense_in_label, without_direction
from grader.expressions.reading.limits import MAX_STATEMENTS, too_large
from grader.expressions.records import record

_PROSE = re.compile(r"=|:|;|~|, | (?:or|and|is|equals) |about|approx|roughly")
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
_RIGIDITY = re.compile(r"(E ?\*? ?I(?:_?\d)?) ?\*? ?(?=[vyw](?!'')|[δθΔ]|delta|theta)")
"""After the label `EI v(x)` stands the deflection times EI. `EI v''` is the moment itself."""
_SHORT_LABEL = re.compile(
    r"(?:(?:[^\W\d_]|[Dd]elta|theta|sigma|lambda)(?:_\w+|_\{[\w, ]+\}|max|min)?"
    r"|(?:[RMVFNTHvyδθΔσ]|delta|theta)[A-Za-d]{1,2}[xy]?|[A-H][xy])'?(?:\([^()]*\))?"
)
"""Only a quantity's name may follow its value: other words there could take the value back."""
_PLACE = re.compile(
    r",? (?P<open>\()?(?:at |@ ?)(?:the )?(?:"
    r"(?:(?:point|support|end|joint|node) )?[A-Z]"
    r"|(?:(?:left|right|fixed|free|middle)[- ])?"
    r"(?:end|support|wall|tip|prop|roller|pin|hinge|mid[- ]?(?:span|point)|middle|cent(?:er|re))"
    r"|\d?L/\d|x ?= ?(?:[\w./*^√\\{}]|\([^()]*\)| ?[-+] ?)+(?: (?:[cm]?m|ft|in|L)\b)?"
    r")(?(open)\))(?![\w/])"
)
_REMARK = re.compile(
    r" (?:ans|\((?:ans\.?|(?:to )?\d (?:s\.? ?f\.?|d\.?p\.?|sig\.? ?figs?\.?))\))$", re.IGNORECASE
)
_VALUE_THEN_LABEL = re.compile(
    r"[-+]?[\d.][^/]* [^\W\d]\S*|-?[^-+/]*[^\W\d][^-+/]*/[^-+ ]+ [RM]_?\{?[A-H]\}?"
)
"""The middle of two answers that nothing parts: `R_A = 5qL/8 R_B = 3qL/8`."""


@record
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
    may_be_label: bool = False
    """The end of `3qL/8 = R_B`, which is a label unless it can be read as a value."""


def statements(text: str, wording: Wording) -> list[Statement]:
    text = _without_trimmings(text)
    if " @" in text or ("at " in text and not wording.is_product("at")):
        text = _without_place(text, wording)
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


def _without_place(text: str, wording: Wording) -> str:
    """Less a closing `at B` or `at x = L/2`. After a bare label, the place is the answer."""
    for found in _PLACE.finditer(text, max(0, len(text) - _MAX_LABEL)):
        before, after = text[: found.start()], text[found.end() :]
        is_last = not after or _is_only_direction(after)
        is_answer = "=" in found[0] and _is_bare_label(before, wording)
        if is_last and not is_answer and not sense_in_label(found[0]):
            return before + after
    return text


def _is_bare_label(text: str, wording: Wording) -> bool:
    last = text.rpartition(" is ")[2]
    return _is_label(last, wording) and not wording.is_symbolic(last)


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
    if labels and wording.is_symbolic(labels[0]) and all(_is_name(s, wording) for s in steps[1:]):
        labels = []  # In `P = R_B` the value comes first.
    sense = next(filter(None, map(sense_in_label, reversed(labels))), None)
    rigidity = _RIGIDITY.match(labels[-1]) if labels else None
    found: list[Statement] = []
    for place, step in enumerate(steps[len(labels) :], len(labels) + 1):
        value, direction = _value(step, wording)
        if rigidity:
            value = f"({value})/({rigidity[1]})"
        is_working = bool(labels) and place < len(steps) and not _VALUE_THEN_LABEL.fullmatch(step)
        may_be_label = bool(found and _SHORT_LABEL.fullmatch(step))
        found.append(Statement(value, direction, sense, is_working, is_alternative, may_be_label))
    return found


def _is_name(text: str, wording: Wording) -> bool:
    return bool(_SHORT_LABEL.fullmatch(text)) and not wording.is_symbolic(text.partition("(")[0])


def _is_label(text: str, wording: Wording) -> bool:
    """`qL` is a value, if q and L are symbols. `Ma` is the moment at A even so."""
    if wording.is_ratio and text.count("/") == 1:
        return all(_is_label(name.strip(), wording) for name in text.split("/"))
    rigidity = _RIGIDITY.match(text)
    if len(text) > _MAX_LABEL or not _LABEL.fullmatch(text, rigidity.end() if rigidity else 0):
        return False
    return (len(text) == 2 and text[0] in "RMVFNT") or not wording.is_product(text)
