"""A label names the quantity. Its factor, unit and sense apply to the value: `EI v`, `δ (mm)`."""

import re
from functools import lru_cache

from grader.errors import AnswerError
from grader.expressions.dimensions import RATIO
from grader.expressions.reading.directions import ReadingContext, sense_in_label
from grader.expressions.reading.owners import (
    RESULTS,
    RIGIDITY,
    Owner,
    PartNames,
    own_names,
    owner_of,
)
from grader.expressions.reading.quantity_reader import UnitSuffix, suffix_of
from grader.expressions.records import record

MAX_LABEL = 100

_NAME = r"(?:[^\W\d_]|[↑↓←→↺↻])(?:[\w' ↑↓←→↺↻.]|_\{[^{}]*\}|[,^-](?=[a-z]{2})|[,^](?=[^\W\d]))*"
_POINT = r"(?:\([^()]*(?:\([^()]*\)[^()]*)?\)|\[\d+\]|\|_\{[^{}]*\}| ?@ ?\w+)"
_DERIVATIVE = r"d\w/dx(?:\([^()]*\))?|\\frac\{d\w\}\{dx\}"
_LABEL = re.compile(
    rf"\|?{_NAME}(?:{_POINT} ?){{0,2}}(?:_\w+|_\{{\w+\}})?\|?(?:_\w+|_\{{\w+\}})?|{_DERIVATIVE}"
)
_NUMBERING = re.compile(r"\(?[a-h]\) ?|\(?\d{1,2}[.)] (?=[^\W\d])")
_SHORT_NAME = re.compile(
    r"(?:(?:[^\W\d_]|[Dd]elta|theta|sigma|lambda)(?:_\w+|_\{[\w, ]+\}|max|min)?"
    r"|(?:[RMVFNTHvyδθΔσ]|delta|theta)[A-Za-d]{1,2}[xy]?|[A-H][xy])'?(?: ?\([^()]*\))?"
)

_RESULT = re.compile(
    rf"{_DERIVATIVE}|(?:(?:[Tt]he|[Mm]ax\w*\.?|[Tt]ip|[Ee]nd|[Mm]id-?span) )*(?!F(?!_[^\d]))"
    rf"(?P<stem>{'|'.join(sorted(RESULTS, key=len, reverse=True))})(?!_?\{{?[0o]\b)"
    r"(?:_\w+|_\{[^{}]*\}| ?max| ?min| ?[A-D][xy]?\b|\d\b)?(?P<primes>'*)"
    r"(?:\([^()]*\)| (?:at|of) (?:the )?\w+)?"
)
_FACTOR_WORD = re.compile(
    rf"{RIGIDITY}(?!\w)|[\d.]+|([^\W\d_](?:\w|(?<=_)\{{\w*\}})*)|\(-|[*/^() ]"
)
_WORD = re.compile(r"[^\W\d_](?:\w|(?<=_)\{\w*\})*")
_MULTIPLE = re.compile(r"(?P<before>-?[\d.]*) ?\*? ?(?P<name>[^\W\d]\w*)(?P<after>/[\d.]+)?")
_USUAL_GIVENS = re.compile(r"[qwPk]?[Ll]?")

_GROUP = r"\{((?:[^{}+-]|\{\w*\})+)\}"
_SPELLINGS = [
    (re.compile(pattern), plain)
    for pattern, plain in (
        (r"^[({]([^()]+)[)}]$", r"\1"),
        (r"^(-|-?[\d.]+) ?\(([^\W\d]\w*)\)$", r"\1\2"),
        (r"^\((\w+)\)_?(\d)$", r"\1_\2"),
        (r"\\frac\{(\d+)\}\{(\d+)\}", r"(\1/\2)"),
        (r"\\frac\{([^{}+-]*(?:\{\w*\}[^{}+-]*)*)\}\{(\w+)\}(?<!\{dx\})$", r"\1/\2"),
        (rf"\\frac{_GROUP}{_GROUP}(?<!\{{dx\}})", r"\1/(\2)"),
        (r"\^\{(\d)\}", r"^\1"),
        (r"_\d?L/\d|(?<=[δvyM])_1/2|(?<=^[MV]) ?[-+]$|\|_?x ?= ?\S+$", "_x"),
        (r"(?<=EI) ?\*? ?\((d\w/dx|[vyθ]'*)\)$", r" \1"),
        (r"^ei(?=[vyw])", "EI"),
        (r"_in_", " in "),
        # One letter of a subscript names the point, so `R_BL` is R_B times L.
        (r"(?<=_[A-D])(?=E[IA])|(?<=[Rδ]_[A-D])(?=L)", " "),
    )
]
_BRACKETED = re.compile(r" ?[(\[](?:in )?((?:[^()\[\]]|\(-?\d\))+)[)\]]")
_UNIT_AFTER = re.compile(r"(?P<lead> in | ?/ ?|_| )(?=(?P<unit>[^ _]+(?: [a-z]+)?))")
_SCALE = re.compile(r"[*xX]? ?(?:10 ?\^|1[eE])|[*xX] ?\d|1,?000\b")
_CHANGING_WORD = re.compile(
    r"\b(?:not|never|wrong|minus|negated|opposite|twice|times|squared|thousands?|millions?"
    r"|at (?:most|least)|negative$|per (?:unit|met\w+|m|f\w*t)"
    r"|half(?![- ]?(?:span|way))|double(?![- ]integ)|negative(?= (?:of )?(?:the )?\S{1,3}$))\b"
    r"|n't\b",
    re.IGNORECASE,
)
_STRAY_NUMBER = re.compile(r" \d*\.\d| \d{2}| \d+ ?[^\W\d]")
_NUMBERED = re.compile(
    r"\([^()]*\)|\b(?:at|part|problem|question|span|point|rod|beam|case|step) [\d.]+", re.IGNORECASE
)


@record
class Label:
    name: str
    factor: str = ""
    """The factor on the quantity, by which the value must be divided."""
    unit: UnitSuffix | None = None
    sense: str | None = None
    """The sense that the label declares positive."""


@lru_cache(maxsize=4096)
def read_label(text: str, context: ReadingContext) -> Label | None:
    """None if the text is no label: `qL` is a value, if q and L are symbols."""
    if len(text) > MAX_LABEL:
        return None
    if numbering := _NUMBERING.match(text):
        text = text[numbering.end() :]
        if not text:
            return Label("")
    rest, unit = _without_unit(_in_one_line(text), context)
    name, factor = _without_factor(rest, context)
    if not factor and not _is_name(name, context):
        return None
    if word := _CHANGING_WORD.search(name):
        raise _refusal(text, f"the word '{word[0]}'")
    if _STRAY_NUMBER.search(_NUMBERED.sub("", name)):
        return None
    if any(_SCALE.match(inside) for inside in _BRACKETED.findall(name)):
        raise _refusal(text, "a scale")
    return Label(name, factor, unit, sense_in_label(name))


def _in_one_line(text: str) -> str:
    """The label with slashes for fractions, and in its usual spelling."""
    for pattern, plain in _SPELLINGS:
        text = pattern.sub(plain, text)
    return text


def _refusal(label: str, what: str) -> AnswerError:
    return AnswerError(
        "label",
        f"'{label[:40]}' has {what}, which could change the value. "
        "Name only the quantity, and give its own value.",
    )


def is_short_name(text: str) -> bool:
    """Only such a label may follow its value: other words there could take the value back."""
    return bool(_SHORT_NAME.fullmatch(text))


def _is_name(text: str, context: ReadingContext) -> bool:
    if context.dimension == RATIO and text.count("/") == 1:
        return all(_is_name(name.strip(), context) for name in text.split("/"))
    # `Ma` is the moment at A, even if M and a are symbols.
    is_result = len(text) == 2 and text[0] in "RMVFNT"
    return bool(_LABEL.fullmatch(text)) and (is_result or not context.is_product(text))


def _without_unit(text: str, context: ReadingContext) -> tuple[str, UnitSuffix | None]:
    """Of `δ (mm)`, `δ/mm`, `δ_mm` and `deflection in mm`. In `M(C)` the C is a point."""
    asked = context.dimension
    if len(text) > 3 and (unit := _unit(text, context)) and unit.size.dimension == asked:
        return "answer", unit
    for found in _BRACKETED.finditer(text, 1):
        unit = _unit(found[1], context)
        if unit and (unit.size.dimension == asked or found[1] not in "CFJKcfks"):
            return text[: found.start()] + text[found.end() :], unit
    for found in _UNIT_AFTER.finditer(text):
        for words in (found["unit"], found["unit"].partition(" ")[0]):
            before, after = text[: found.start()], text[found.end() + len(words) :]
            if (unit := _unit(words, context)) and _is_meant(unit, before, found["lead"], after):
                is_stated = found["lead"] == " in " and len(words) > 1
                if is_stated or unit.size.dimension == (asked or RATIO):
                    return before + after, unit
    return text, None


def _unit(text: str, context: ReadingContext) -> UnitSuffix | None:
    return None if context.is_symbolic(text) else suffix_of(text, context.dimension or RATIO)


def _is_meant(unit: UnitSuffix, before: str, lead: str, after: str) -> bool:
    """Not so in `force in bar`, `deflection in span 2`, `sag at the foot` or `δ_m`."""
    if unit.typed == "bar" or (unit.typed == "in" and after):
        return False
    if lead == " in " or "/" in lead:
        return True
    is_place = before.rpartition(" ")[2] in ("the", "at", "of", "point")
    return not is_place and (len(unit.typed) > 1 or (lead == " " and unit.typed == "m"))


def _without_factor(text: str, context: ReadingContext) -> tuple[str, str]:
    """The name and the factor of `EI v(x)`, `2R` or `R_B/qL`."""
    if text.isascii() and text.isalpha() and text.islower():
        return text, ""
    for start in range(len(text)):
        found = _RESULT.match(text, start)
        if not found or not _is_asked_for(found, context):
            continue
        before, after = text[:start], text[found.end() :]
        if not (before or after) or not _stands_apart(before, found, after):
            continue
        factor = _factor(before.strip(), after.strip())
        if not _is_made_of_givens(factor, context):
            continue
        is_rigidity = re.fullmatch(RIGIDITY, factor)
        if found["stem"] == "w" and not is_rigidity:
            continue
        if is_rigidity and len(found["primes"] or "") > 1:
            return text, ""  # EI v'' is the moment itself.
        if context.dimension and re.search(r"[^\W\d]", factor):
            raise _refusal(text, f"the factor {factor}")
        return found[0], factor
    return text, ""


def _is_asked_for(name: re.Match[str], context: ReadingContext) -> bool:
    """Beside a force, `M/L` is working."""
    if context.dimension is None:
        return not context.is_symbolic(name[0].partition("(")[0])
    is_slope = name["primes"] or not name["stem"]
    return context.dimension == (RATIO if is_slope else RESULTS[name["stem"]])


def _stands_apart(before: str, name: re.Match[str], after: str) -> bool:
    """`Ay`, `H y`, `RL`, `a force` and `force P` are names with no factor."""
    stem, first = name["stem"] or "", before.strip()
    is_word = len(stem) > 5 or stem in ("force", "shear", "slope", "angle")
    if first.endswith("/") or (first in ("a", "A") and is_word):
        return False
    if first[-1:].isdigit() and (
        name[0] == "N" or (name[0] in ("T", "tension") and before != first)
    ):
        return False  # 5 N is a value.
    if len(first) == 1 and first.isalpha():
        is_greek = not stem.isascii() or stem.lower() in ("delta", "theta", "phi", "sigma")
        is_clear = is_greek or before != first or (first.islower() and stem.isupper())
        if stem == "y" or not is_clear:
            return False
    if after.lstrip().startswith("-"):
        return False
    if after[:1].isalnum():
        return bool(re.fullmatch(RIGIDITY, after))
    return not re.fullmatch(r" \w(?:_\w+)?" if is_word else r" [a-dxy\d]", after)


def _factor(before: str, after: str) -> str:
    before, after = before.rstrip("* "), after.lstrip("* ")
    if before in ("", "-") and after[:1] in ("", "/"):
        before += "1"
    return before + ("*" if after[:1] not in ("", "/") and before not in ("", "-") else "") + after


def _is_made_of_givens(factor: str, context: ReadingContext) -> bool:
    text, position = factor.removeprefix("-"), 0
    if text.count("(") != text.count(")") or text.find(")") < text.find("("):
        return False
    while word := _FACTOR_WORD.match(text, position):
        if word[1] and not _is_given(word[1], context):
            return False
        position = word.end()
    return position == len(text)


def _is_given(word: str, context: ReadingContext) -> bool:
    if context.dimension:
        return bool(_USUAL_GIVENS.fullmatch(word))
    return context.is_symbolic(word) and (not word.islower() or len(word) < 3) and word != "at"


def own_multiple(text: str, parts: PartNames) -> Label | None:
    """Of `-H_D` or `C_1/2`, where the name is the part's though it is no usual one."""
    found = _MULTIPLE.fullmatch(_in_one_line(text)) if len(text) <= MAX_LABEL else None
    if found and found["name"] in own_names(parts):
        return Label(found["name"], _factor(found["before"], found["after"] or ""))
    return None


def is_about_results(text: str, context: ReadingContext, parts: PartNames) -> bool:
    """`R_A + R_B` and `√R` are no working for R_B, as `60 - R_A` is."""
    if re.match(r"[\d.]+ ?[-+]", text):
        return False
    words = _WORD.findall(text.replace("\\frac", ""))
    if any(word in own_names(parts) and not context.is_symbolic(word) for word in words):
        return True
    names = [_RESULT.fullmatch(word) for word in words]
    if not all(name and _is_asked_for(name, context) for name in names):
        return False
    return any(name and owner_of(name[0], "", parts) != Owner.OTHER for name in names)
