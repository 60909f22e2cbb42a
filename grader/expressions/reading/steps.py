"""An answer as the values that it states: `R_B = 3qL/8 = 0.375qL up (from the table)`.

answer   = [earlier working "so"] chain {("or" | ",") chain} {remark}
chain    = {label "="} {working "="} value ["=" name]
"""

import re
from dataclasses import replace

from grader.errors import AnswerError
from grader.expressions.reading.directions import (
    ReadingContext,
    is_only_direction,
    without_direction,
)
from grader.expressions.reading.labels import (
    Label,
    is_about_results,
    is_short_name,
    own_multiple,
    read_label,
)
from grader.expressions.reading.limits import MAX_STEPS, too_large
from grader.expressions.reading.owners import NO_NAMES, Owner, PartNames, owner_of
from grader.expressions.reading.remarks import NO_REMARKS, Remarks, without_remarks
from grader.expressions.records import record

_PROSE = re.compile(r"=|:|;|~|, | (?:or|and|is|equals) |about|approx|roughly")
_MAY_HAVE_REMARK = re.compile(
    r"[ (\[](?:[A-Za-z][a-z]{3}|[Aa]ns|ANS|[A-Za-z][a-z]{1,2} |I )|[@<>≤≥∈#]|\(\d ?[sd]|\(\+"
)
"""Far quicker than the search for one, and most answers have none."""
_QUOTED = re.compile(
    r"""(['"])(.+)\1|'([^']+)|\[?\{([^{}]+: .+)\}\]?|Eq\((\w+), ?(.+)\)|[(\[](\w+ ?=.+)[)\]]"""
    r"|\{ ?([^=]+=.+)\}|<(-[^<>x+-]+)>"
)
_HEDGE = re.compile(r"\b(?:about|approx(?:imately)?|roughly)\b\.?", re.IGNORECASE)
_PARTING = re.compile(
    r"(?P<open>[(\[{])|(?P<close>[)\]}])|(?P<equals>[=~]+>?|:=?| (?:is|equals) )"
    r"|(?P<list>[,;]? (?:or|and) |, |;)",
    re.IGNORECASE,
)
_CONCLUSION = re.compile(
    r"(?:[,;.]? ?(?:=+>|-+>|→|(?<= )(?:and )?(?:so|hence|thus|therefore|then|gives|giving)\b,?) ?"
    r"|(?P<mark>[,;:] ))(?=(?P<label>[^=]*[^= ]) ?=)",
    re.IGNORECASE,
)
_BULLET = re.compile(r"(?:\(?[a-h]\)|\d\.|I got|at) (?=-?\d)|\* (?=\d+(?:\.\d+)? ?[^\W\d])")
_WORKING = re.compile(r"(?!.*\b(?:not|never)\b)[^!<>≠≤≥]*[\w)\]}'|↑↓]", re.IGNORECASE)
_GIVEN = re.compile(
    r"(?:^|=)(?P<value>[^=\d/]*[\d/][^=]*) (?P<words>(?:where|with|when|if|for|using|taking|given"
    r"|since|because|assuming) [\w*{}]{1,12}) ?=[^=]+$"
)
"""In `12x/EI where EI = 16980`, the last value is not the result."""
_NO_ANSWER = re.compile(r"= 0$|^[^\W\d]\w*\^[2-4] ?=")
"""An equation that has yet to be solved, as `d^3 = 139000 mm^3` has."""
_ZERO = re.compile(r"0(?:\.0*)?(?: ?[^\W\d][^\d/+-]*)?")
_MAX_SPLITS = 6
NO_LABEL = Label("")


@record
class Step:
    text: str
    direction: str | None = None
    """The sense written beside the value."""
    label: Label = NO_LABEL
    is_working: bool = False
    """A step before the result, which may use names of the student's own."""
    is_alternative: bool = False
    """Parted from the one before by "or" or a comma, not by an equals sign."""
    as_label: Label | None = None
    """The end of `3qL/8 = R_B`, which is a label unless it can be read as a value."""
    before_label: tuple[str, ...] = ()
    """A possible first answer, where nothing parts two: `R_A = 5qL/8 R_B = 3qL/8`."""
    is_aside: bool = False
    """A named value before the conclusion, which is a second answer only if it could be one."""


def split_steps(
    text: str, context: ReadingContext, parts: PartNames = NO_NAMES
) -> tuple[list[Step], Remarks]:
    text, remarks = text.rstrip(" .,;✓✔✅"), NO_REMARKS
    if bullet := _BULLET.match(text):
        text = text[bullet.end() :]
    if text[:1] in "'\"[({E<" and (quoted := _QUOTED.fullmatch(text)) and _is_balanced(text[1:-1]):
        text = " = ".join(part for part in quoted.groups()[1:] if part).strip()
    if _MAY_HAVE_REMARK.search(text):
        text, remarks = without_remarks(text, context)
    if "=" in text and (given := _GIVEN.search(text)) and given["value"].strip() != "0":
        message = f"The value after '{given['words']}' is not that of the answer. Leave it out."
        raise AnswerError("remark", message)
    if _PROSE.search(text.lower()):
        found = _concluded(_HEDGE.sub("", text), context, parts)
    else:
        found = [Step(*_value(text, context))]
    if len(found) > MAX_STEPS:
        raise too_large(f"more than {MAX_STEPS} steps")
    if remarks.sense:
        found = [replace(step, label=replace(step.label, sense=remarks.sense)) for step in found]
    return found or [Step(*_value("", context))], remarks


def _is_balanced(text: str) -> bool:
    depth = 0
    for brace in re.findall("[{}]", text):
        depth += 1 if brace == "{" else -1
        if depth < 0:
            return False
    return True


def _concluded(text: str, context: ReadingContext, parts: PartNames) -> list[Step]:
    """Before `so R_B =` stands working, of which only values that could be the answer count."""
    asides: list[str] = []
    for conclusion in reversed([*_CONCLUSION.finditer(text)][-_MAX_SPLITS:]):
        working, label = text[: conclusion.start()], read_label(conclusion["label"], context)
        if label and (not working or "=" in working) and not context.is_symbolic(label.name):
            steps = [step.strip() for step in _CONCLUSION.split(working)[::3]]
            asides = [step for step in steps if _names_a_value(step, context)]
            # Without a word such as "so", anything but an equation may be another answer.
            others = [step for step in steps if step not in asides and not _NO_ANSWER.search(step)]
            text = "; ".join([*(others if conclusion["mark"] else ()), text[conclusion.end() :]])
            break
    found: list[Step] = []
    for chain in _chains("; ".join(asides), context):
        # A multiple of what may be another quantity is no second answer.
        first = read_label(chain[0][0], context)
        if not (first and first.factor) or owner_of(first.name, first.factor, parts) == Owner.THIS:
            found.append(replace(_chain_steps(chain, context, parts, False)[-1], is_aside=True))
    for chain in _chains(text, context):
        found += _chain_steps(chain, context, parts, is_alternative=bool(found))
    return found


def _names_a_value(step: str, context: ReadingContext) -> bool:
    name, equals, _ = step.partition("=")
    try:
        label = read_label(name.strip(), context) if equals else None
    except AnswerError:
        return False
    return bool(label) and not name.lower().startswith(("σf", "σm", "∑", "sum"))


def _value(text: str, context: ReadingContext) -> tuple[str, str | None]:
    rest, direction = without_direction(text, context) if text else ("", None)
    if not rest:
        raise AnswerError("syntax", "The answer has no value in it. Give a number or a formula.")
    return rest, direction


_Piece = tuple[str, bool]
"""A piece of a chain, and whether an equals sign follows it, not a colon or "is"."""


def _chains(text: str, context: ReadingContext) -> list[list[_Piece]]:
    """The alternatives, each split at its equals signs. Nothing is split within brackets."""
    chains: list[list[_Piece]] = [[]]
    depth = start = 0
    for found in _PARTING.finditer(text):
        depth += bool(found["open"]) - bool(found["close"])
        if depth > 0 or found["open"] or found["close"]:
            continue
        if found["list"] and is_only_direction(text[found.end() :]):
            continue
        piece = text[start : found.start()].strip()
        if found[0] == ":" and not (read_label(piece, context) or read_label(piece, _NO_SYMBOLS)):
            continue
        chains[-1].append((piece, "=" in found[0]))
        start = found.end()
        if found["list"]:
            chains.append([])
    chains[-1].append((text[start:].strip(), False))
    return [chain for chain in chains if any(piece for piece, _ in chain)]


_NO_SYMBOLS = ReadingContext()


def _chain_steps(
    chain: list[_Piece], context: ReadingContext, parts: PartNames, is_alternative: bool
) -> list[Step]:
    steps = [*(step for step in chain[:-1] if step[0]), chain[-1]]
    label, count = _leading_label(steps, context, parts)
    if (
        count
        and context.is_symbolic(steps[0][0])
        and all(_is_name(s, context) for s, _ in steps[1:])
    ):
        label, count = NO_LABEL, 0  # In `P = R_B` the value comes first.
    found: list[Step] = []
    for place, (step, _) in enumerate(steps[count:], count + 1):
        is_last = place == len(steps)
        is_working = not is_last and bool(_WORKING.fullmatch(step))
        if is_working and not (count or found):
            is_working = not is_about_results(step, context, parts)
            if not is_working and "_" in step:
                raise _whose(step, parts)
        found.append(
            Step(
                # Before an equals sign, a v is a label and no arrow.
                *(_value(step, context) if is_last or step[-2:] != " v" else (step, None)),
                label,
                is_working,
                is_alternative,
                read_label(step, context) if found and is_short_name(step) else None,
                () if is_last else _before_label(step, label, context),
            )
        )
    return found


def _leading_label(
    steps: list[_Piece], context: ReadingContext, parts: PartNames
) -> tuple[Label, int]:
    """The labels at the start as one, and their count. In `R_B = 2R_A = 5 kN`, 2R_A is working."""
    merged, has_subject = NO_LABEL, False
    for count, (step, is_equation) in enumerate(steps[:-1]):
        if has_subject and not _is_further_name(step, merged, context):
            return merged, count
        label = read_label(step, context) or own_multiple(step, parts)
        if not label:
            return merged, count
        owner = owner_of(label.name, label.factor, parts) if label.factor else Owner.THIS
        if owner != Owner.THIS:
            is_idle = label.factor == "1" or _ZERO.fullmatch(steps[-1][0])
            if (owner == Owner.UNKNOWN or label.sense) and not is_idle:
                raise _whose(step, parts)
            label = replace(label, factor="")
        merged = Label(
            merged.name if has_subject else label.name,
            merged.factor or label.factor,
            label.unit or merged.unit,
            label.sense or merged.sense,
        )
        has_subject |= is_equation and label.name.lower() not in ("ans", "answer", "result")
    return merged, len(steps) - 1


def _whose(step: str, parts: PartNames) -> AnswerError:
    return AnswerError(
        "label",
        f"It is not clear whether the value is that of '{step[:40]}' or of "
        f"{parts.own or 'the quantity'} itself. Give only the value that is asked for.",
    )


def _is_further_name(step: str, first: Label, context: ReadingContext) -> bool:
    try:
        label = read_label(step, context)
    except AnswerError:
        return False
    if not label or label.factor:
        return False
    return step.endswith("''") or not _before_label(step, first, context)  # EI v'' is one name.


def _before_label(step: str, first: Label, context: ReadingContext) -> tuple[str, ...]:
    """The starts of a step that leave a label at its end, the longest first."""
    if not first.name:
        return ()
    cuts = [space.start() for space in re.finditer(" ", step)][-_MAX_SPLITS:]
    labels = ((cut, read_label(step[cut + 1 :], _NO_SYMBOLS)) for cut in cuts)
    heads = [step[:cut] for cut, label in labels if label and not label.factor]
    if step.endswith(first.name):
        heads.append(step.removesuffix(first.name).rstrip())
    return tuple(head for head in reversed(heads) if _may_be_value(head, context))


def _may_be_value(text: str, context: ReadingContext) -> bool:
    if not text or text[-1] in "+-*/^":
        return False
    return not text.isalpha() or context.is_symbolic(text)


def _is_name(text: str, context: ReadingContext) -> bool:
    return is_short_name(text) and not context.is_symbolic(text.partition("(")[0])
