"""Words whose sense depends on what is asked for: `decrease`, `longer`, `(+y)`, `on the wall`.

Few answers have any, so each pattern is compiled when it is first needed.
"""

import re
from typing import NamedTuple

from grader.expressions.reading.directions import ReadingContext

_MEANINGS = {
    r"hotter|warmer|heat(?:ing|ed)|warm(?:ing|ed|s)|increas(?:e[sd]?|ing)|gain": ("hotter",),
    r"colder|cool(?:er|ing|ed|s)|chill(?:ing|ed)|decreas(?:e[sd]?|ing)|reduction|loss": ("colder",),
    r"ris(?:es?|ing)|rais(?:e[sd]?|ing)|higher": ("hotter", "up"),
    r"drop(?:s|ped|ping)?|fall(?:s|ing)?|lower(?:s|ed|ing)?": ("colder", "down"),
    r"lift(?:s|ed|ing)?": ("up",),
    r"sink(?:s|ing)?|dips?|droop(?:s|ing)?|sags|settle(?:s|ment)": ("down",),
    r"longer|(?:elongat|extens)ion|elongate[sd]|extend(?:s|ed)": ("longer",),
    r"lengthen(?:s|ed|ing)?|expan(?:sion|ds)": ("longer",),
    r"shorter|shorten(?:s|ed|ing)?|contract(?:ion|s|ed)|shrink(?:s|age|ing)?": ("shorter",),
    r"stretch(?:e[sd]|ing)?": ("longer", "tension"),
    r"compress(?:e[sd]|ing)|squeezed|squashed": ("shorter", "compression"),
    r"pull(?:s|ed|ing)?|tensioned": ("tension",),
    r"push(?:e[sd]|ing)?": ("compression",),
    r"inwards?": ("inward",),
    r"outwards?": ("outward",),
}
"""Each with the senses that it can have, of which a part knows at most one."""
_AXES = {"x": ("right", "left"), "y": ("up", "down"), "z": ("ccw", "cw")}
_CLUE = (
    r"hot|warm|heat|creas|gain|col?o?[ld]|chill|reduc|loss|ris[ei]|rais|higher|drop|fall|lower|lift"
    r"|sink|dip|droop|sags|settle|long|exten|length|expan|short|contr|shrink|stretch|compress|squ"
    r"|pu[ls]|tensioned|inward|outward|[-+e] ?[xyz](?:\)|[- ]dir|[- ]axis|$)"
)
_THING = (
    r"[- ](?:span|side|end|beam|rod|bar|arm|leg|plank|fib|flange|face|support|spring|bound|off)"
)
_WORD = rf"\b(?P<word>{'|'.join(_MEANINGS)})\b(?!{_THING})"
_CHANGE = (
    rf"(?:(?:by|of|in) )?(?:an? )?(?:temp(?:erature|\.)? )?{_WORD}"
    r"(?: (?:in|of) (?:temp(?:erature)?|(?P<length>length)))?"
)
_AXIS = (
    r"(?P<lead>(?:in|along) (?:the )?)?(?P<sign>[-+] ?|positive |negative )(?P<axis>[xyz])"
    r"(?P<noun>[- ](?:dir(?:ection|\.)?|axis))?"
)
_BESIDE = r"(?<=\S)(?: ?(?P<open>\()|,? ){}(?(open)\)|(?=\.?$|[,;]| \(| at | on ))"
_BEFORE = rf"(?:^|(?<=[=:] )|(?<= is )){_CHANGE} (?:of|by) (?=[^=]*$)"
_CAUSE = r"\b(?:(?:due|owing) to|because of|from|after|under|by|for|with(?:out)?|using|includ\w+)\b"
_OTHER_WAYS = (
    r"\b(?:uplift|hold\w*[- ]down|(?:up|down)(?:hill|slope|wardly)|(?:back|for)wards?|away"
    r"|hogs|smil\w+|frown\w*|conca\w+|convex|oppos(?:es|ing)|(?:into|out of) the (?:wall|page)"
    r"|same (?:direction|sense|way)|(?:against|along) (?:gravity|the (?:load|force|wall))"
    r"|(?:direction|sense) of(?! the (?:unit|redundant|virtual))"
    r"|(?:act|mov|sway|point|go|shift|slid|lean)\w* (?:left|right))\b"
    r"|^(?:it )?(?:open|clos|widen|narrow|spread|reduc)(?:e?s|ed|ing)$"
)
_ON_ANOTHER = (
    r"(?<!rests )(?<!sits )(?<!resting )(?<!based )\b(?:(?:up)?on|onto) (?:the )?(?:[a-z]+ )?"
    r"(?P<body>support|wall|ground|floor|foundation|footing|abutment|prop|roller|pin|spring|joint)\b"
    r"(?! (?:reaction|force|moment|side))|\b(?:by|from) the (?:beam|frame)\b(?! [a-z]{3})"
)
_EACH = (
    r"(?<=\S)(?: ?(?P<open>\()|,? )(?:(?:in )?from (?:each end|either end|both ends)"
    r"|(?:(?:in|on|for|at) )?each|(?:(?:in|on|for|at) )?"
    r"(?:each|per|one) (?:rod|bar|wire|cable|bolt|hanger|spring|post|tie|link|strut|support|side"
    r"|end))\b(?(open)\)|(?=\.?$|[,;]| \(| in tens| in comp| up| down| tens| comp))"
)


class SenseWord(NamedTuple):
    typed: str
    senses: tuple[str, ...]
    is_axis: bool = False
    is_label: bool = False


def without_sense_word(text: str, context: ReadingContext) -> tuple[str, SenseWord | None]:
    """The text less such a word beside its value. One in a label is left where it is."""
    if not re.search(_CLUE, text.lower()):
        return text, None
    for found in re.finditer(_BESIDE.format(_AXIS), text, re.IGNORECASE):
        axis, sign = found["axis"].lower(), found["sign"].lower()
        is_term = not found["open"] or context.is_symbolic(axis)
        if found["lead"] or found["noun"] or not is_term:
            sense = _AXES[axis][sign[0] in "-n"]
            return _less(found), SenseWord(f"{'+-'[sign[0] in '-n']}{axis}", (sense,), is_axis=True)
    for pattern in (_BESIDE.format(_CHANGE), _BEFORE):
        for found in re.finditer(pattern, text, re.IGNORECASE):
            words = re.split(r"[\d=]", text[: found.start()])[-1]
            if not re.search(rf"(?i){_CAUSE}|\b(?:the|it|as|since|because)\b", words):
                return _less(found), _sense_word(found)
    label = re.match(r"[^=:]*(?=[=:])|.*?(?= is )", text)
    named = label and re.search(_CHANGE, label[0], re.IGNORECASE)
    if named and not re.search(_CAUSE, text[: named.start("word")], re.IGNORECASE):
        return text, _sense_word(named)._replace(is_label=True)
    return text, None


def _less(found: re.Match[str]) -> str:
    before, after = found.string[: found.start()], found.string[found.end() :]
    # The `in` of `0.5 in longer` is the unit.
    return before + " in" * (before[-1:].isdigit() and found[0].startswith(" in ")) + after


def _sense_word(found: re.Match[str]) -> SenseWord:
    word = found["word"].lower()
    senses = next(own for words, own in _MEANINGS.items() if re.fullmatch(words, word))
    if found["length"]:
        senses = tuple({"hotter": "longer", "colder": "shorter"}.get(own, own) for own in senses)
    return SenseWord(word, senses)


def gives_a_sense(remark: str, *, is_temperature: bool) -> bool:
    """Not so `due to the drop in temperature`, unless that drop is the answer."""
    if re.search(_OTHER_WAYS, remark, re.IGNORECASE):
        return True
    if not (re.search(_CLUE, remark.lower()) and re.search(_WORD, remark, re.IGNORECASE)):
        return False
    is_cause = re.match(rf"{_CAUSE}(?!.*(?:[,;]|\b(?:so|it|is|gets)\b))", remark, re.IGNORECASE)
    return is_temperature or not is_cause


def other_body(text: str) -> tuple[str, str] | None:
    """Of `on the wall`, whether it is a support or a joint, and the words."""
    has_clue = "on " in text or "onto " in text or " the beam" in text or " the frame" in text
    found = re.search(_ON_ANOTHER, text, re.IGNORECASE) if has_clue else None
    if not found:
        return None
    return "joint" if (found["body"] or "").lower() == "joint" else "support", found[0]


def without_each(text: str) -> tuple[str, str]:
    """The text less `each` or `per rod`, and those words."""
    has_clue = "each" in text or "per " in text or "one " in text or " end" in text
    found = re.search(_EACH, text) if has_clue else None
    return (_less(found), found[0].strip(" ,()")) if found else (text, "")
