"""LaTeX as the plain text that it shows. Only `\\frac{..}{..}` is left for the grammar."""

import re

from grader.errors import AnswerError
from grader.expressions.printer import GREEK
from grader.expressions.reading.limits import MAX_DEPTH, too_large

_MEANINGS = {
    "": "left right big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr Biggl Biggr mleft mright "
    "limits displaystyle textstyle rm it bf ( ) [ ] !",
    " ": ", ; : > quad qquad space thinspace enspace \\",
    "*": "cdot cdotp times ast bullet",
    "/": "div per",
    "=": "approx simeq sim cong equiv",
    "=>": "Rightarrow implies therefore",
    "<": "langle lt",
    ">": "rangle gt",
    "≤": "le leq leqslant",
    "≥": "ge geq geqslant",
    "|": "vert lvert rvert mid",
    "{": "{ lbrace",
    "}": "} rbrace",
    "[": "lbrack",
    "]": "rbrack",
    "°": "circ degree textdegree",
    "%": "%",
    "_": "_",
    "'": "prime",
    "π": "pi",
    "l": "ell",
    "Δ": "triangle vartriangle bigtriangleup",
    "✓": "checkmark",
    "↑": "uparrow Uparrow",
    "↓": "downarrow Downarrow",
    "←": "leftarrow gets",
    "→": "rightarrow longrightarrow to",
    "↗": "nearrow",
    "↖": "nwarrow",
    "↘": "searrow",
    "↙": "swarrow",
    "∞": "infty",
    "↺": "circlearrowleft curvearrowleft",
    "↻": "circlearrowright curvearrowright",
    r"\frac": "frac dfrac tfrac cfrac nicefrac sfrac",
    r"\sqrt": "sqrt",
    r"\over": "over",
}
_COMMANDS = {name: meaning for meaning, names in _MEANINGS.items() for name in names.split()}
_COMMANDS |= {start + name: sign for name, sign in GREEK.items() for start in ("", "var", "up")}
_COMMANDS |= {
    name: name for name in ("sin", "cos", "tan", "cot", "sec", "csc", "max", "min", "lim")
}
# The unit commands of siunitx. A prefix joins the word after it.
_COMMANDS |= {name: name for name in ("micro", "milli", "centi", "kilo", "mega", "giga")}
_COMMANDS |= {
    name: f"{name} "
    for name in ("newton", "meter", "metre", "pascal", "radian", "kelvin", "celsius", "squared")
}
_COMMANDS[" "] = " "

_WRAPPER = re.compile(
    r"\\(?:text(?:rm|it|bf|sf|normal)?|math(?:rm|it|bf|sf|normal)|operatorname|[mf]box|boxed|bm"
    r"|boldsymbol|underline|si|unit|num|(?P<pair>SI|qty)|(?P<angle>ang))\s*(?=\{)"
)
_LAYOUT = re.compile(r"\\(?:begin|end|hspace)\{[\w*.]*\}|\\(?:left|right)\.|[$&]")
_COMMAND = re.compile(r"\\([A-Za-z]+|.?)", re.DOTALL)
_ROOT = re.compile(r"\\sqrt\s*\[([^\[\]]*)\]")
_FRACTION = re.compile(r"\\frac")
_OVER = re.compile(r"\\over")
_BRACED_SIGN = re.compile(r"\{ ?([*/=Δ]) ?\}")


def without_latex(text: str) -> str:
    text = _LAYOUT.sub("", text).replace("{,}", ",").replace("~", " ")
    while found := _WRAPPER.search(text):
        inside, end = _argument(text, found.end())
        if found["pair"]:
            unit, end = _argument(text, end)
            inside = f"{inside} {unit}"
        elif found["angle"]:
            inside += "°"
        # The mark keeps a command before the wrapper from running into the wrapper's text.
        text = f"{text[: found.start()]}\0{inside}\0{text[end:]}"
    text = _COMMAND.sub(_meaning, text).replace("\0", "")
    text = re.sub(r"Δ\{(\w)\}", r"Δ\1", _BRACED_SIGN.sub(r"\1", text))
    text = _without_over(re.sub(r"_(?:°|\{°\})", "_0", text))
    text = re.sub(r"(?:\{\})?\^\s*(?:°|\{\s*°\s*\})", "°", text)
    return _with_braces(_without_root_indices(text).replace(r"\sqrt", "√"))


def _meaning(found: re.Match[str]) -> str:
    if found[1] not in _COMMANDS:
        raise AnswerError(
            "syntax", f"The LaTeX command '{found[0][:30]}' is not known. Type the answer plainly."
        )
    return _COMMANDS[found[1]]


def _without_over(text: str) -> str:
    """`{a \\over b}` divides all of its group, or else all between two equals signs."""
    while found := _OVER.search(text):
        before, after = text[: found.start()], text[found.end() :]
        start, end = len(before) - _reach(before[::-1], ")]}", "([{"), _reach(after, "([{", ")]}")
        between, another, _ = after[:end].partition(found[0])
        if another and between.count("{") == between.count("}"):
            raise AnswerError("syntax", "One group has \\over twice. Put each fraction in braces.")
        text = f"{before[:start]}\\frac{{{before[start:]}}}{{{after[:end]}}}{after[end:]}"
    return text


def _reach(text: str, opening: str, closing: str) -> int:
    """The length of the rest of the group in which the text starts."""
    depth = 0
    for end, character in enumerate(text):
        depth += (character in opening) - (character in closing)
        if depth < 0 or (character == "=" and not depth):
            return end
    return len(text)


def _without_root_indices(text: str) -> str:
    while found := _ROOT.search(text):
        inside, end = _argument(text, found.end())
        text = f"{text[: found.start()]}(({inside})^(1/({found[1]}))){text[end:]}"
    return text


def _with_braces(text: str, depth: int = 0) -> str:
    """Every fraction with braces round both parts, which `\\frac12` goes without."""
    if depth > MAX_DEPTH:
        raise too_large(f"fractions more than {MAX_DEPTH} deep")
    done, position = "", 0
    while found := _FRACTION.search(text, position):
        top, middle = _argument(text, found.end())
        bottom, end = _argument(text, middle)
        parts = "".join(f"{{{_with_braces(part, depth + 1)}}}" for part in (top, bottom))
        done, position = done + text[position : found.end()] + parts, end
    return done + text[position:]


def _argument(text: str, position: int) -> tuple[str, int]:
    """A command's argument, in braces or a single character, and where it ends."""
    start = len(text) - len(text[position:].lstrip())
    if text[start : start + 1].isalnum():
        return text[start], start + 1
    depth = 0
    for end in range(start, len(text)):
        depth += (text[end] == "{") - (text[end] == "}")
        if depth <= 0:
            if end == start:
                break
            return text[start + 1 : end], end + 1
    shown = text[max(0, position - 12) : position].replace("\0", "")
    raise AnswerError("bracket", f"After '{shown}' a part in braces is missing or not closed.")
