"""A typed step, less the remarks and the spellings that the grammar of formulas does not have."""

import re
from collections.abc import Callable

from grader.errors import AnswerError
from grader.expressions.reading.characters import plain_text
from grader.expressions.reading.checks import without_mood
from grader.expressions.reading.directions import is_only_direction

_FORCE, _LENGTH = "kips?|lbf?|lbs|[kM]?N", "ft|in|[cm]?m"
_KIP = re.compile(
    r"(?:(?<=[\d)])|(?<=EI)) ?k ?[-*.] ?(?=(?:ft|in)\d?\b)|(?<=\d) k (?=(?:ft|in)\b)"
    r"|(?<![^\W\d])(?<!_)k[-.](?=(?:ft|in)\d?\b)"
)
_SQUARED_FORCE = re.compile(rf"(?<![^\W\d])(k|{_FORCE})\^(?:2|\(2\))[-.](?=(?:{_LENGTH})\d?\b)")
_KIP_LAST = re.compile(r"(?<=\d) ?(ft|in)-k\b")
_JOINED_UNITS = re.compile(
    rf"(?<![^\W\d])(?:({_FORCE})[-.]({_LENGTH})|({_LENGTH})-({_FORCE}))(?![^\W\d])"
)
_PER_MOMENT = re.compile(
    rf"(?:/|\bper) ?((?:{_FORCE}) ?[* ] ?(?:{_LENGTH})|(?:{_LENGTH}) ?[* ] ?(?:{_FORCE}))\b"
)
_COMMENT = re.compile(r" (?:#|//).*")
_ASIDE = re.compile(r" \(((?:[^\W\d_]|[ ,'-])+)\)(?!\w)")
_FIXED_END = re.compile(r"(?:\(FEM\)|(?<![^\W\d])M\^(?:F|\{F\}))_?(?=[\w{])")
_SUM = re.compile(r"^\+? ?(?:[Σ∑]|\\?[Ss]um|\\?Sigma)[^=]{1,16}= ?0(?: ?[:;]|, ) ?(?=.*=)")
_NUMBERED = re.compile(r" ?(?:(?:\.{2,}|…|-{2,}) ?\(\d\d?\)|\([Ee]qn?\.? ?\d\d?\))$")
_SENSE = re.compile(r"^\(?(?:\+ ?[↑↓↺↻]|[↑↓↺↻] ?\+)\)?:? ")
_AT_A_PLACE = re.compile(
    r"Subs\((?:Derivative\((\w+)\(x\), (?:x|\(x, ([23])\))\)), x, ((?:[^()]|\([^()]*\))+)\)"
)
_MOMENT = re.compile(r"(?:^|(?P<sign>[-+]) ?)M(?:_?\d)?(?:\(x\)|_x)?(?= ?[-+]|$)")
_INTEGRAL = re.compile(r"∫|\b[Ii]nt(?:egral|egrate)?(?![a-z])")
_NUMBERED_X = re.compile(r"(?<!_)x(?:_\{?\d\}?|1|[2-9](?=\^))(?!\d|[.,]\d)")
_NUMBERED_OR_RAISED = re.compile(r"(?<!_)x[2-9](?!\d|[.,]\d)")
_PLAIN_X = re.compile(r"(?<!_)x(?![\d_])")
_MOST_EQUATIONS = 30


def with_plain_units(typed: str) -> str:
    """The hyphen of `kip-ft` is no minus sign, and all of `kN·m` is below a slash before it."""
    text = re.sub(r"° ?([CF])\b", r" deg\1", without_mood(plain_text(typed)))
    text = _KIP_LAST.sub(r" kip \1", _SQUARED_FORCE.sub(r"\1^2 ", text))
    text = _JOINED_UNITS.sub(
        lambda found: " ".join(filter(None, found.groups())), _KIP.sub(" kip ", text)
    )
    return _PER_MOMENT.sub(r"/(\1)", text) if re.search("rad|deg|°|1/", text) else text


def without_integrals(text: str) -> str:
    """Of a line of working that has an integral, only its label and its last value."""
    if not (found := _INTEGRAL.search(text)):
        return text
    value = text.rpartition("=")[2]
    if _INTEGRAL.search(value) or re.search(r"\bdx\b", value):
        raise AnswerError("syntax", "Work the integral out, and end with its value.")
    if re.search(r"\bor\b", text):
        raise AnswerError("two-answers", "Give one answer.")
    label, equals, _ = text[: found.start()].partition("=")
    return f"{label}={value}" if equals else value.strip()


def with_one_x(text: str) -> list[str]:
    """With x for a stretch's own x_1 or x_2. A bare `x2` may also have lost its superscript."""
    if _PLAIN_X.search(re.sub(r"\(x\) ?=", "=", text)):
        return [text]
    if len({re.sub(r"\D", "", name) for name in _NUMBERED_X.findall(text)}) > 1:
        raise AnswerError("unknown-name", "Use one x in each stretch.")
    plain = _NUMBERED_X.sub("x ", text).replace("x ^", "x^").strip()
    numbered = _NUMBERED_OR_RAISED.sub("x ", plain).strip()
    return list(dict.fromkeys([numbered, plain]))


def without_asides(text: str, is_formula: Callable[[str], bool]) -> str:
    """Less `# by the table`, `(no deflection at B)`, `(Eq. 1)`, a leading `(+↑)` and `ΣM = 0:`."""

    def kept(found: re.Match[str]) -> str:
        words = re.findall(r"\b[a-z]{3,}\b", found[1], re.IGNORECASE)
        return found[0] if is_only_direction(found[1]) or all(map(is_formula, words)) else ""

    text = _NUMBERED.sub("", _SUM.sub("", _SENSE.sub("", _COMMENT.sub("", text))))
    return _ASIDE.sub(kept, _FIXED_END.sub("FEM_", text))


def solved_for_moment(text: str) -> str:
    """Of the equilibrium of a cut, `M + 5x^2 - R_A x = 0`, if M is one whole term of it."""
    sides = [side.strip() for side in _SUM.sub("", _SENSE.sub("", text)).split("=")]
    if len(sides) == 3 and sides[0].lower().startswith(("σm", "∑m", "sum")):
        sides = sides[1:]
    found = [(n, term) for n, side in enumerate(sides) for term in _MOMENT.finditer(side)]
    if len(sides) != 2 or len(found) != 1:
        return text
    n, term = found[0]
    before, after = sides[n][: term.start()], sides[n][term.end() :]
    is_nested = sum(map(before.count, "([{<")) != sum(map(before.count, ")]}>"))
    if is_nested or not (before or after) or before.rstrip()[-1:] in (*"*/^",):
        return text
    rest, other = f"{before}{after}".strip().removeprefix("+"), sides[1 - n]
    if term["sign"] == "-":
        return rest if other == "0" else f"{rest} - ({other})"
    return f"-({rest})" if other == "0" else f"{other} - ({rest})"


def without_sympy(text: str) -> str:
    """Of `Eq(a, b)`, a list or dictionary of conditions, and a derivative at a place."""
    if text[:1] + text[-1:] in ("[]", "{}") and not re.search(r"[\[\]{}]", text[1:-1]):
        text = text[1:-1].replace(":", " =") if "=" not in text else text[1:-1]
    text = _AT_A_PLACE.sub(
        lambda found: found[1] + "'" * int(found[2] or 1) + f"({found[3]})", text
    )
    for call in reversed([*re.finditer(r"\bEq\(", text)][:_MOST_EQUATIONS]):
        depth, commas = 0, []
        for end in range(call.end(), len(text)):
            depth += (text[end] == "(") - (text[end] == ")")
            commas += [end] * (text[end] == "," and not depth)
            if depth < 0:
                if len(commas) == 1:
                    sides = text[call.end() : commas[0]], text[commas[0] + 1 : end]
                    text = f"{text[: call.start()]}{' ='.join(sides)}{text[end + 1 :]}"
                break
    return text
