"""Line breaks in long equations, which neither browsers nor Typst make in displayed maths."""

from collections.abc import Callable, Iterator, Sequence
from xml.etree.ElementTree import Element

_PHONE = 24
"""About how many characters fit across a phone."""
_LONG_FRACTION = 56
_NAME = 7
RELATIONS = frozenset("=≈<>≤≥≠⇒⟹→")
SIGNS = frozenset("+−±")
_SPACED = RELATIONS | SIGNS
_OPENING, _CLOSING = frozenset("([{⟨"), frozenset(")]}⟩")
_SCRIPTED = ("msub", "msup", "msubsup")

Run = list[Element]


def breakable(root: Element) -> list[list[Run]]:
    """Sides, cut before each relation; and if a side is long, its terms."""
    if width(root) <= _PHONE:
        return [[list(root)]]
    sides: list[Run] = []
    for clause in _cut(list(_opened(root)), lambda before, _: _is_gap(before)):
        left, *others = _cut(clause, lambda _, element: _is(element, RELATIONS))
        # A bare name stays with what it equals.
        keeps = others and sum(map(width, left)) < _NAME
        sides += [left + others[0], *others[1:]] if keeps else [left, *others]
    return [
        _cut(side, _starts_term, within=True) if sum(map(width, side)) > _PHONE else [side]
        for side in sides
    ]


def width(element: Element) -> float:
    tag, text = element.tag, element.text or ""
    spaced = tag in ("mo", "mi") and text in _SPACED
    if not len(element):
        return len(text) + 1.2 * (spaced or (tag == "mspace" and _is_gap(element)))
    sizes = list(map(width, element))
    if tag in ("mfrac", "mtable"):
        return max(sizes)
    if tag in _SCRIPTED:
        return sizes[0] + 0.7 * max(sizes[1:], default=0)
    return sum(sizes) + len(text) + 1.2 * spaced


def _opened(row: Element) -> Iterator[Element]:
    """Its pieces, with long brackets and long numerators laid open."""
    for element in row:
        if element.tag == "mrow" and (len(row) == 1 or width(element) > _PHONE):
            yield from _opened(element)
        elif element.tag == "mfrac" and len(element) == 2 and width(element) > _LONG_FRACTION:
            yield from _opened_fraction(*element)
        elif element.get("fence"):
            yield _bracket(element.text or "")
        else:
            yield element


def _opened_fraction(top: Element, bottom: Element) -> Iterator[Element]:
    if width(bottom) > _LONG_FRACTION:
        yield from (*_bracketed(top), _bracket("/"), *_bracketed(bottom))
    else:
        reciprocal = Element("mfrac")
        reciprocal.extend([_token("mn", "1"), bottom])
        yield from (reciprocal, *_bracketed(top))


def _bracketed(operand: Element) -> Iterator[Element]:
    yield _bracket("[")
    yield from _opened(operand) if operand.tag == "mrow" else [operand]
    yield _bracket("]")


def _token(tag: str, text: str, **attributes: str) -> Element:
    element = Element(tag, attributes)
    element.text = text
    return element


def _bracket(text: str) -> Element:
    """Of a fixed size, since its partner may be on another line."""
    return _token("mo", text, stretchy="true", minsize="1.8em", maxsize="1.8em")


def _is(element: Element, characters: frozenset[str]) -> bool:
    if element.tag in _SCRIPTED and len(element) and characters is _CLOSING:
        return _is(element[0], characters)
    return element.tag in ("mo", "mi") and element.text in characters


def _is_gap(element: Element) -> bool:
    return element.tag == "mspace" and element.get("width") in ("1em", "2em")


def _starts_term(before: Element, element: Element) -> bool:
    laid_open = "minsize" in element.attrib and (element.text == "/" or before.tag == "mfrac")
    return (laid_open and element.text != "]") or (
        _is(element, SIGNS) and not _is(before, RELATIONS | _OPENING)
    )


def _cut(
    run: Sequence[Element], between: Callable[[Element, Element], bool], *, within: bool = False
) -> list[Run]:
    """Never inside small brackets, and inside laid-open ones only if `within`."""
    runs: list[Run] = [[]]
    depth = 0
    for element in run:
        if runs[-1] and depth <= 0 and between(runs[-1][-1], element):
            runs.append([])
        runs[-1].append(element)
        if not (within and element.get("minsize")):
            depth += _is(element, _OPENING) - _is(element, _CLOSING)
    for first, *_ in filter(None, runs[1:]):
        if _is(first, _SPACED):
            first.set("form", "infix")
    return runs
