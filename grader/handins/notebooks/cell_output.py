"""A notebook cell's saved output, as the text that a student would type."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from grader.errors import AnswerError
from grader.expressions.reading.limits import MAX_LENGTH
from grader.handins.notebooks.pretty_output import flattened

MAX_OUTPUT = 10_000
MAX_BRACKETS = 200

_COLOUR = re.compile(r"\x1b\[[\d;]*m")
_OBJECT = re.compile(r"<(?:Figure|IPython|\w+\.[\w.]+ (?:object|at))\b.*>")
_NUMBER = r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?"
_ARRAY = re.compile(rf"\[\s*{_NUMBER}(?:\s+(?:{_NUMBER}|\.\.\.))+\s*\]")
_ONE_NUMBER = re.compile(rf"(?<![\w\])])\[\s*({_NUMBER})\s*\]")
_BARE_POINT = re.compile(r"(?<![\d.])(\d+)\.(?=e[-+]\d|[\s\]),]|$)")
_NO_VALUE = re.compile(r"\b(?:None|True|False|nan|NaN|inf|zoo|oo|Ellipsis|EmptySet)\b|^\[\]$")
_CONSTANT = re.compile(r"[ⅈℯ]|\bexp\(-?\d\)")
_CALL = re.compile(
    r"\b(?:(?:np|numpy)\.)?(float(?:16|32|64|128)|longdouble|u?int(?:8|16|32|64)|str_|array|matrix"
    r"|Matrix|Decimal|mpf|Fraction|Eq|Quantity|SingularityFunction)\("
)
_SHAPES = {
    "Eq": "{} = {}",
    "Fraction": "({}/{})",
    "Quantity": "{} {}",
    "SingularityFunction": "<{} - ({})>^({})",
}
_PINT = re.compile(r"<(Quantity\(.*\))>|<Unit\('(.*)'\)>")
_PREFIX = re.compile(r"Prefix\(\w+, \w+, (-?\d+)(?:, 10)?\)")
_DRAWN_PREFIX = re.compile(r"\b[kMG](?=⋅(?:[\w^()]+⋅)?(?:newton|pascal|meter)\b)")
_QUOTED = re.compile(r"'([^']*)'|\"([^\"]*)\"")
_UNIT = re.compile(r"'(?:(?:1/|[^-+.\d'])[^']*)?'")
_NAME = re.compile(r"'[^\W\d].*'")
_GAP = re.compile(r"[\w)] {2,}[-\w(√]")
_LATEX_FRAME = re.compile(r"\$|\\displaystyle|\\(?:begin|end)\{(?:[bp]?matrix|equation\*?)\}")
_PAIRS = ("()", "[]", "{}")

Output = Mapping[str, Any]


def stored_text(text: object) -> str:
    """A notebook keeps a text whole, or as a list of lines."""
    if isinstance(text, list):
        return "".join(line for line in text if isinstance(line, str))
    return text if isinstance(text, str) else ""


def of_type(kind: str, outputs: Sequence[Output]) -> list[Output]:
    return [output for output in outputs if output.get("output_type") == kind]


def shown_answer(outputs: Sequence[Output], *, result_counts: bool, is_list: bool = False) -> str:
    """Empty if nothing was shown. With `result_counts`, the last line's value outranks prints."""
    if errors := of_type("error", outputs):
        name = stored_text(errors[0].get("ename"))[:40] or "no name"
        raise AnswerError("cell-error", f"ended in an error ({name}). Mend it and run it")
    results = of_type("execute_result", outputs)
    values = set(_values(results, is_list)) if result_counts else set()
    values = values or set(_values(outputs, is_list))
    if len(values) > 1:
        raise _several()
    return "".join(values)


def unclear(message: str) -> AnswerError:
    return AnswerError("cell-unclear", message)


def _several() -> AnswerError:
    return unclear("shows more than one value. Make it show only the answer")


def _values(outputs: Sequence[Output], is_list: bool) -> Iterator[str]:
    # One print can arrive in several pieces. Warnings go to stderr.
    streams = (stream for stream in of_type("stream", outputs) if stream.get("name") != "stderr")
    printed = "".join(stored_text(stream.get("text")) for stream in streams)
    shown = [(_COLOUR.sub("", printed), "")]
    for output in outputs:
        if isinstance(data := output.get("data"), dict):
            plain = stored_text(data.get("text/plain"))
            rich = stored_text(data.get("text/latex")) or stored_text(data.get("text/markdown"))
            shown.append((plain, rich))
    if sum(len(plain) + len(rich) for plain, rich in shown) > MAX_OUTPUT:
        message = f"shows more than {MAX_OUTPUT:,} characters. Make it show only the answer"
        raise unclear(message)
    return filter(None, (_value(plain, rich, is_list) for plain, rich in shown))


def _value(plain: str, latex: str, is_list: bool) -> str:
    plain = "" if _OBJECT.fullmatch(plain.strip()) else plain.replace("\r\n", "\n")
    lines = [line for line in plain.split("\n") if line.strip()]
    if len(lines) == 1 or (is_list and lines and all(line[-1] == "," for line in lines[:-1])):
        text = "".join(lines)
    elif lines and (drawn := flattened(plain)):
        text = drawn
    elif latex:
        text = _from_latex(latex)
    elif lines:
        raise unclear(
            "shows several lines that cannot be read as one value. Show only the answer, "
            "with print() if it is a formula"
        )
    else:
        return ""
    if _CONSTANT.search(plain):
        raise unclear(
            "shows SymPy's constants e or i. To use E and I, write E, I = symbols('E I') first"
        )
    if missing := _NO_VALUE.search(text):
        raise unclear(f"shows {missing[0]}, which is not a value. Mend it")
    return _listed(text.strip()) if is_list else _plain(text)


def _listed(text: str) -> str:
    """The items of a list, a tuple or a dictionary, with commas between them."""
    items, end = _items(text, 1) if text[0] + text[-1] in _PAIRS else ([], 0)
    items = items if end == len(text) else [text]
    return ", ".join(
        _plain(item.replace(": ", " = ") if text[0] == "{" else item) for item in items
    )


def _from_latex(latex: str) -> str:
    if "&" in latex or "\\\\" in latex:
        raise _several()
    text = re.sub(r"\\(?:left|right)\\?(?=[\[\]{}])", "", _LATEX_FRAME.sub("", latex))
    return " ".join(text.split())


def _plain(text: str) -> str:
    if len(text) > MAX_LENGTH or sum(map(text.count, "([{")) > MAX_BRACKETS:
        raise unclear("shows a formula that is too long. Simplify it")
    if _ARRAY.search(text):
        raise _several()
    text = _PINT.sub(lambda found: found[1] or found[2], text.strip())
    # SymPy keeps the kilo of kilo*newton as a factor, and a lone k would be read as a kip.
    text = _PREFIX.sub(r"10^(\1)", text)
    text = _DRAWN_PREFIX.sub(lambda found: f"10^({3 * ' kMG'.index(found[0])})", text)
    # From the right, so that each call's arguments are plain already.
    for call in reversed(list(_CALL.finditer(text))):
        items, end = _items(text, call.end())
        items = [item for item in items if not item.startswith("dtype=")]
        shape = _SHAPES.get(call[1], "{}")
        if len(items) == shape.count("{}"):
            text = text[: call.start()] + shape.format(*map(_unwrapped, items)) + text[end:]
    return _BARE_POINT.sub(r"\1", _ONE_NUMBER.sub(r"\1", _unwrapped(text)))


def _items(text: str, start: int) -> tuple[list[str], int]:
    """The comma-separated items of the bracket opened before `start`, and its end."""
    items, depth = [], 0
    for end in range(start, len(text)):
        depth += (text[end] in "([{") - (text[end] in ")]}")
        if depth < 0 or (text[end] == "," and not depth):
            items.append(text[start:end].strip())
            start = end + 1
        if depth < 0:
            return [item for item in items if item], start
    return [], 0


def _unwrapped(text: str) -> str:
    """One value without its list, set or quotes. A value and a quoted unit are joined."""
    while text[:1] + text[-1:] in _PAIRS:
        items, end = _items(text, 1)
        if end != len(text) or not items:
            break
        if len(items) == 2 and _UNIT.fullmatch(items[1]) and not _NAME.fullmatch(items[0]):
            return f"{_unwrapped(items[0])} {_unwrapped(items[1])}".strip()
        # SymPy draws a row of a matrix with only wide gaps between its entries.
        if len(items) > 1 or (text[0] == "[" and _GAP.search(items[0])):
            raise _several()
        if text[0] == "(" and not text.endswith(",)"):
            break
        text = re.sub(r"^'(\w+)':", r"\1:", items[0])
    quoted = _QUOTED.fullmatch(text)
    return _ONE_NUMBER.sub(r"\1", text[1:-1].replace("\\\\", "\\")).strip() if quoted else text
