"""Remarks after a value: a place, a range of x, and words that cannot change the value."""

import re

from grader.errors import AnswerError
from grader.expressions.dimensions import LENGTH, RATIO, TEMPERATURE
from grader.expressions.printer import GREEK
from grader.expressions.reading.directions import ReadingContext, is_only_direction, sense_in_label
from grader.expressions.reading.labels import MAX_LABEL, read_label
from grader.expressions.reading.quantity_reader import suffix_of
from grader.expressions.reading.sense_words import gives_a_sense
from grader.expressions.reading.tokens import COMMON_WORDS
from grader.expressions.records import record

_BOUND = (
    r"(?:[\w./*+\-]| (?![a-z]{2})|(?<=\d) (?=(?:ft|in|[cm]m)\b)"
    r"|\([\w./* ]+[-+][\w./* ]+\)|\\frac\{[^{}]*\}\{[^{}]*\}){1,20}"
)
_BELOW, _ABOVE = "(?:<=?|≤)", "(?:>=?|≥)"
_RANGE = re.compile(
    r"(?:(?:[,;] ?| )(?:for|when|where|on|if) |[,;] | (?=\())(?P<open>\((?:for )?)?"
    rf"(?:(?P<start>{_BOUND}){_BELOW} ?x ?{_BELOW}(?P<end>{_BOUND})"
    rf"|x (?:from |(?:∈|in) ?[(\[])(?P<low>{_BOUND})(?: to |, ?)(?P<high>{_BOUND})[)\]]?"
    rf"|x ?{_ABOVE}(?P<only_start>{_BOUND})|x ?{_BELOW}(?P<only_end>{_BOUND}))(?(open)\))$"
)
_LENGTH_UNIT = r"(?:[cm]?m|ft|in|feet|inches)\b"
_FROM = r"(?:from|(?:to the )?(?:left|right) of) (?:[A-Z]|the [a-z]+(?: end| support)?)"
_PLACE = re.compile(
    r",? (?P<open>\()?(?:at |@ ?|about (?=[A-H]\b)|[io]n (?=the |span |[A-H]{2}\b)"
    r"|over (?=(?:the )?(?:\w+ )?support))(?:the )?(?:"
    r"(?:foot|base) of the (?:column|post|leg)|"
    r"(?:(?:point|support|end|joint|node) )?[A-Z]|(?:span )?[A-H]{2}|beam"
    r"|(?:(?:left|right|fixed|free|middle)[- ])?"
    r"(?:end|support|wall|tip|prop|roller|pin|hinge|joint|ground|spring|foundation"
    r"|mid[- ]?(?:span|point)|middle|cent(?:er|re))"
    r"|(?:\d?L/\d|[\d.]+L"
    rf"|x ?= ?(?:[\w./*^√\\{{}}]|\([^()]*\)| ?[-+] ?)+(?: (?:{_LENGTH_UNIT}|L\b))?"
    rf"|\d[\d.,]* ?{_LENGTH_UNIT})(?: {_FROM})?"
    rf")(?(open)\))(?![\w/])| \(\d[\d.,]* ?{_LENGTH_UNIT} {_FROM}\)"
)
_FIGURES = re.compile(
    r" (?:(?:<[-=]+ ?|# ?)?(?:final )?ans(?:wer)?|\((?:ans\.?|\+|\+ve"
    r"|positive|(?:to )?\d ?(?:s\.? ?f\.?|d\.?p\.?|sig\.? ?figs?\.?))\))$",
    re.IGNORECASE,
)
_LINE_OF_ACTION = re.compile(
    r",? (?P<open>\()?(?:(?:normal|perpendicular|square|at right angles) to|⊥(?: to)?) (?:the )?"
    r"(?:slope|incline|(?:inclined )?(?:surface|plane)|wall)(?(open)\))$",
    re.IGNORECASE,
)
"""It has no sense, so it leaves the sign as it is."""
_OPENERS = (
    "from|by|using|via|because|since|as|see|due to|according to|which|after|assuming|where|I think"
)
_REMARK = re.compile(
    r"(?: ?[(\[](?P<bracketed>[^()\[\]]+)[)\]]| (?:#|//|%|<-+) ?(?P<comment>\w.*)"
    rf"|(?:[,;.]| --?|(?= (?:{_OPENERS}) )) (?P<sentence>.+))",
    re.IGNORECASE,
)
_WORD = re.compile(r"[^\W\d_][\w']*")
_COMMON = re.compile(
    rf"{_OPENERS}|think|the|of|is|it|my|with|and|or|not|no|for|this|that|was|hope|sure|done|note",
    re.IGNORECASE,
)
_CHANGING = re.compile(
    r"[\d=<>*/^+±√π]|(?<![a-z])-|-(?![a-z])|n't\b|\b(?:no|not|never|none|nor|or|but|instead|except"
    r"|unless|wrong|ignore|actually|rather|minus|plus|negat\w+|positive|sign\w*|opposite|revers\w+"
    r"|flip\w*|times|twice|thrice|doubled?(?![- ]integ)|triple\w*|hal[fv]\w*|quarter|third"
    r"|divide\w*|multipl\w+|squared|cubed|root|inverse|reciprocal|per|each|less|more|least|most"
    r"|zero|one|two|three(?![- ]moment)|four|five|six|seven|eight|nine|ten|hundred\w*|thousand\w*"
    r"|\w+fold|towards?|north|south|east|west|(?:above|below) the"
    r"|[mb]illion\w*|kilo\w*|mega\w*|milli\w*)\b"
    r"|\bfrom (?:(?-i:[A-H])\b|(?:the )?(?:left|right|\w+ end|end|wall|support|tip"
    r"|mid[- ]?span|middle|cent(?:er|re)|roller|pin|hinge)\b)",
    re.IGNORECASE,
)
_HARMLESS = re.compile(
    r"\b(?:(?:pages?|pp?\.|tables?|eqs?\.|equation|case|figure|fig\.|appendix|section|lecture|step)"
    r" ?(?:[A-Z][-.]?)?\d+(?:[-.]\d+)?(?! ?[*/^\d])|not (?:\w+ )?(?:sure|certain|confident)"
    r"|(?:this|that) one)\b",
    re.IGNORECASE,
)
"""References and doubts, whose numbers and denials are not about the value."""
_CONVENTION = re.compile(
    r"(?:(?:taking|with) )?(?:(\S+) (?:is |as |taken )?(?:positive|\+(?:ve)?)"
    r"|(?:positive|\+(?:ve)?) ?(?:when |in |to the )?(\S+))",
    re.IGNORECASE,
)
_MATHS = re.compile(rf"\w?(?:{'|'.join((*GREEK, *COMMON_WORDS))})+\w?", re.IGNORECASE)
_NOT_UNITS = ("in", "bar", "bars", "foot", "a", "s", "of")
_MAX_REMARKS = 4


@record
class Remarks:
    """The content of remarks that bears on the value."""

    sense: str | None = None
    """Of `(up positive)`."""
    start: str = ""
    end: str = ""
    """The stated range of x, either end of which may be missing."""


NO_REMARKS = Remarks()


def without_remarks(text: str, context: ReadingContext) -> tuple[str, Remarks]:
    sense, start, end = None, "", ""
    for _ in range(_MAX_REMARKS):
        before = text = text.rstrip(" .,;✓✔✅")
        tail = max(0, len(text) - 50)
        if aside := _FIGURES.search(text, tail) or _LINE_OF_ACTION.search(text, tail):
            text = text[: aside.start()]
        elif not (start or end) and (stated := _stated_range(text)):
            text = text[: stated.start()]
            start = (stated["start"] or stated["low"] or stated["only_start"] or "").strip()
            end = (stated["end"] or stated["high"] or stated["only_end"] or "").strip()
        elif (text := _without_place(text, context)) == before:
            text, declared = _without_words(text, context)
            sense = sense or declared
        if text == before:
            break
    return text, Remarks(sense, start, end)


def _stated_range(text: str) -> re.Match[str] | None:
    may_have_one = re.search("[<>≤≥∈]|x from |x in ", text)
    return _RANGE.search(text, max(0, len(text) - MAX_LABEL)) if may_have_one else None


def _without_place(text: str, context: ReadingContext) -> str:
    """Less a closing `at B` or `at x = L/2`. After a bare label, the place is the answer."""
    if context.is_product("at") and " @" not in text:
        return text
    for found in _PLACE.finditer(text, max(0, len(text) - MAX_LABEL)):
        before, after = text[: found.start()], text[found.end() :]
        is_last = not after or is_only_direction(after)
        is_answer = "=" in found[0] and _is_bare_label(before, context)
        # Where a length is asked for, `(2 m from B)` may be a second answer.
        is_answer |= context.dimension == LENGTH and found[0][2].isdigit()
        if is_last and not is_answer and not sense_in_label(found[0]):
            return before + after
    return text


def _is_bare_label(text: str, context: ReadingContext) -> bool:
    last = text.rpartition(" is ")[2]
    label = read_label(last, context)
    return bool(label and not label.factor) and not context.is_symbolic(last)


def _without_words(text: str, context: ReadingContext) -> tuple[str, str | None]:
    """Less the first remark that runs to the end, and the sense that it declares positive."""
    position = 1
    while found := _REMARK.search(text, position):
        position = found.start() + 1
        before, after = text[: found.start()], text[found.end() :]
        remark = (found["bracketed"] or found["comment"] or found["sentence"]).strip()
        if (after and not is_only_direction(after)) or is_only_direction(remark):
            continue
        convention = _CONVENTION.fullmatch(remark)
        if convention and (sense := sense_in_label(f"({convention[1] or convention[2]})")):
            return before + after, sense
        words = _WORD.findall(remark)
        if not any(_is_prose(word, context, len(words)) for word in words):
            continue
        if not _could_change_the_value(remark, words, context):
            return before + after, None
        # After a comma or a word like "by" may come the value itself.
        may_be_value = found["sentence"] and not re.fullmatch(r"from (?:[A-H]|the \w+ end)", remark)
        if not may_be_value and not _is_restatement(remark):
            raise AnswerError(
                "remark",
                f"The remark '{remark[:40]}' could change the value, as a number, a sign, a unit, "
                "a direction or a denial can. Leave the remark out, and give the value with a "
                "minus sign if it is negative.",
            )
    return text, None


def _is_restatement(remark: str) -> bool:
    return bool(re.match(r"(?:[=~]|or |about |approx\w*\.? |i\.e\.,? )? ?[-+]?[\d.\\]", remark))


def _is_prose(word: str, context: ReadingContext, count: int) -> bool:
    """A short word on its own may as well be a product of mistyped symbols."""
    if _COMMON.fullmatch(word):
        return count > 1 or not context.is_product(word)
    is_name = _MATHS.fullmatch(word)
    is_plain = len(word) > 4 and word.isascii() and word.isalpha() and word[1:].islower()
    return is_plain and not (is_name or context.is_symbolic(word) or _is_unit(word))


def _is_unit(word: str) -> bool:
    return word not in _NOT_UNITS and suffix_of(word, RATIO) is not None


def _could_change_the_value(remark: str, words: list[str], context: ReadingContext) -> bool:
    if _CHANGING.search(_HARMLESS.sub("", remark)) or sense_in_label(
        re.sub(r"\bto the |^", "(", remark)
    ):
        return True
    if gives_a_sense(remark, is_temperature=context.dimension == TEMPERATURE):
        return True
    for previous, word in zip(("", *words), words, strict=False):
        is_point = previous in ("about", "at", "of", "in", "on", "for", "and") and word.isupper()
        if is_point and not (previous == "in" and word == "N"):
            continue
        is_english = word in ("a", "A", "I", "at") or _COMMON.fullmatch(word)
        is_symbol = context.is_product(word) or (len(word) < 3 and context.is_symbolic(word))
        if _is_unit(word) or (is_symbol and not is_english):
            return True
    return False
