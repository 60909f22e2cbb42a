"""MathML as nested lists of plain text, and as the one line that a screen reader is given."""

import re
import unicodedata
from typing import Any
from xml.etree.ElementTree import Element

from grader.publishing.line_breaks import RELATIONS, SIGNS

_ARITY = {
    "mfrac": 2, "mroot": 2, "msub": 2, "msup": 2, "msubsup": 3,
    "mover": 2, "munder": 2, "munderover": 3,
}  # fmt: skip
_JOINTS = {"mfrac": "/", "msub": "_", "msup": "^", "msubsup": "_^", "munderover": "_^"}
_ACCENTS = {"^": "\u0302", "~": "\u0303", "˙": "\u0307", "¨": "\u0308", "→": "\u20d7"}


def formula_node(math: Element) -> dict[str, Any]:
    first = math[0] if len(math) else math
    return {
        "tag": "math",
        "display": math.get("displaystyle") == "true",
        "tall": math.find(".//mfrac") is not None,
        "continues": first.get("form") == "infix",
        "body": ["row", *map(_node, math)],
        "alt": _spoken(math).strip() or "blank",
    }


def _node(element: Element) -> list[Any]:
    """Its kind, and then its text or its operands."""
    tag, inside = element.tag, [_node(child) for child in element]
    if tag in ("mi", "mn", "mo", "mtext", "ms"):
        return _token(element)
    if tag == "mspace":
        size = re.fullmatch(r"(-?\d{1,2}(?:\.\d+)?)em", element.get("width", ""))
        return ["space", float(size[1]) if size else 0]
    if tag == "mtable":
        rows = [[_node(cell) for cell in row] for row in element if len(row)]
        return ["table", *rows] if rows else ["row"]
    if tag == "mover" and len(inside) == 2 and (mark := element[1].text):
        if mark in "¯―‾":
            return ["overline", inside[0]]
        if mark in _ACCENTS:
            return ["accent", inside[0], _ACCENTS[mark]]
    if _ARITY.get(tag) == len(inside):
        return [tag, *inside]
    if tag in ("msqrt", "mphantom", "menclose"):
        return [tag, ["row", *inside]]
    fenced = len(element) > 1 and (element[0].get("fence") or element[-1].get("fence"))
    return ["fenced" if fenced else "row", *inside]


def _token(element: Element) -> list[Any]:
    text = element.text or ""
    if element.tag in ("mtext", "ms") or len(text) != 1 or unicodedata.combining(text):
        return ["number" if element.tag == "mn" else "text", text]
    if element.get("minsize"):
        return ["big", text]
    if element.get("mathvariant") == "normal":
        return ["text", text]
    return ["symbol", text]


def _spoken(element: Element) -> str:
    inside = [_spoken(child) for child in element]
    if element.tag == "mspace":
        return " "
    if element.tag == "msqrt":
        return f"√({''.join(inside)})"
    if element.tag in _JOINTS and inside:
        first, *others = (
            operand if _is_whole(operand) else f"({operand.strip()})" for operand in inside
        )
        return first + "".join(map(str.__add__, _JOINTS[element.tag], others))
    text = element.text or ""
    return (f" {text} " if text in RELATIONS | SIGNS else text) + "".join(inside)


def _is_whole(spoken: str) -> bool:
    return bool(re.fullmatch(r".|[0-9.]+|\([^()]*\)", spoken))
