"""A page's body as plain data for templates/print.typ, which never reads any of it as code."""

import re
from copy import copy
from typing import Any
from xml.etree.ElementTree import Element, fromstring, tostring

from grader.publishing.own_picture import for_typst
from grader.publishing.pdf.math_nodes import formula_node

Node = str | dict[str, Any]

_SVG = "{http://www.w3.org/2000/svg}"
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_BLOCKS = {
    "body", "header", "main", "section", "aside", "div", "p", "ul", "ol", "li",
    "figure", "figcaption", "h1", "h2", "h3",
}  # fmt: skip


def body_of(html: str) -> Element:
    return fromstring(_NOT_XML.sub("", html[html.index("<body>") : html.rindex("</html>")]))


def node_of(element: Element) -> Node:
    if element.tag == "math":
        return formula_node(element)
    if element.tag == f"{_SVG}svg":
        return _picture(element)
    children: list[Node] = [element.text or ""]
    for child in element:
        if child.tag != "details":
            children += [node_of(child), child.tail or ""]
    style = re.findall(r"([a-z-]+): ([0-9.]+)", element.get("style", ""))
    return {
        "tag": element.tag,
        "class": element.get("class", "").split(),
        "style": {name: float(size) for name, size in style},
        "children": _tidied(children, block=element.tag in _BLOCKS),
    }


def _tidied(children: list[Node], *, block: bool) -> list[Node]:
    """White space collapses as in a browser."""
    tidy: list[Node] = []
    for index, child in enumerate(children):
        if isinstance(child, str):
            before, after = children[index - 1 : index], children[index + 1 : index + 2]
            child = re.sub(r"[ \t\r\n]+", " ", child)
            if any(map(_is_block, before)) or (block and not before):
                child = child.lstrip(" ")
            if any(map(_is_block, after)) or (block and not after):
                child = child.rstrip(" ")
        if child:
            tidy.append(child)
    return tidy


def _is_block(node: Node) -> bool:
    return isinstance(node, dict) and node["tag"] in _BLOCKS


def _picture(svg: Element) -> Node:
    # The font that comes with Typst, so that figures look the same on every machine.
    svg.set("font-family", "Libertinus Serif")
    svg = copy(svg)
    svg.tail = None
    return {
        "tag": "svg",
        "source": for_typst(tostring(svg, encoding="unicode")),
        "alt": svg.findtext(f"{_SVG}desc") or "A figure",
        "width": float(svg.attrib["width"]),
    }
