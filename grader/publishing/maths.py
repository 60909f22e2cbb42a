"""Text with LaTeX between dollar signs, as HTML with MathML, and the font that it needs."""

import base64
import io
import re
from copy import deepcopy
from functools import cache, lru_cache
from html import escape as escape_html
from html import unescape
from importlib.util import find_spec
from itertools import pairwise
from pathlib import Path
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element
from markupsafe import Markup, escape

from grader.publishing.equation_terms import renumbered, terms_of, with_any_digits
from grader.publishing.line_breaks import RELATIONS, SIGNS, breakable

MATHS = re.compile(r"(?<!\\)\$((?:\\.|[^$\\])+)\$", re.DOTALL)

_GIVEN = re.compile(r"[!-~]+ = -?[0-9.]+(?: \\times 10\^\{-?[0-9]+\})?(?:\\,\\text\{[!-~]+)?")
"""Such as `q = 12 kN/m`, which differs from student to student."""
_ATTRIBUTES = {
    "display", "displaystyle", "mathvariant", "stretchy", "fence", "form", "width", "accent",
    "columnalign", "linethickness", "lspace", "rspace", "minsize", "maxsize", "movablelimits",
}  # fmt: skip
_ELEMENTS = re.compile(r"m[a-z]+")
# One subset serves nearly every page, as cutting a font takes far longer than writing a page.
_USUAL = frozenset(
    "".join(map(chr, range(32, 127)))
    + "".join(map(chr, range(0x1D434, 0x1D468)))
    + "".join(map(chr, range(0x1D6FC, 0x1D715)))
    + "ℎ−×·°√≤≥≈≠±∫∑′″‴⁗⟨⟩²³⁴⁻¹→⇒ΣΔ𝛥αβγδθκλπσ\u2009\u00a0"
)
_ASCII = bytes(range(128))


@lru_cache(maxsize=1024)
def prose(text: str) -> Markup:
    """Everything outside the dollar signs stays text."""
    first, *rest = MATHS.split(text)
    pieces: list[str] = [escape(first.replace("\\$", "$"))]
    for latex, following in zip(rest[::2], rest[1::2], strict=True):
        words = following.lstrip(".,;:)")
        # A browser would let a full stop after a formula start the next line.
        stop = following.removesuffix(words)
        maths = with_any_digits(mathml, latex) if _GIVEN.fullmatch(latex) else mathml(latex)
        pieces.append(f'<span class="unbroken">{maths}{stop}</span>' if stop else maths)
        pieces.append(escape(words.replace("\\$", "$")))
    return Markup("".join(pieces))


def paragraphs(text: str) -> list[str]:
    return [paragraph for paragraph in re.split(r"\n\s*\n", text) if paragraph.strip()]


@lru_cache(maxsize=16384)
def mathml(latex: str, display: bool = False) -> Markup:
    element = maths_element(latex)
    if element is None:
        return Markup("<code>{}</code>").format(latex)
    return _markup(list(element), display=display)


def displayed(latex: str) -> tuple[tuple[Markup, ...], ...]:
    """An equation's sides, each as the pieces between which a line may break."""
    element = _term_by_term(latex)
    if element is None:
        element = maths_element(latex)
    if element is None:
        return ((mathml(latex),),)
    return tuple(tuple(_markup(run, display=True) for run in side) for side in breakable(element))


def _term_by_term(latex: str) -> Element | None:
    """As `maths_element` gives it, from terms that have mostly been converted before."""
    row = Element("mrow")
    for term, originals in map(renumbered, terms_of(latex)):
        converted = _term(term)
        if converted is None or len(converted) != 1 or converted[0].tag != "mrow":
            return None
        own = deepcopy(converted[0])
        if originals:
            back = str.maketrans(originals)
            for element in own.iter():
                element.text = element.text and element.text.translate(back)
        row.extend(own)
    _space(row)
    root = Element("math")
    root.append(row)
    return root


@lru_cache(maxsize=4096)
def _term(latex: str) -> Element | None:
    return _converted(latex, is_term=True)


def _markup(run: list[Element], *, display: bool) -> Markup:
    style = ' displaystyle="true"' * display
    return Markup(f"<math{style}>{''.join(map(_written, run))}</math>")


def _written(element: Element) -> str:
    """ElementTree's own writer, which looks for namespaces, takes three times as long."""
    opening = tag = element.tag
    for name, value in element.items():
        opening += f' {name}="{escape_html(value)}"'
    inner = escape_html(element.text, False) if element.text else ""
    if len(element):
        inner += "".join(map(_written, element))
    return f"<{opening}>{inner}</{tag}>" if inner else f"<{opening} />"


def maths_element(latex: str) -> Element | None:
    """A MathML tree with plain text and no attribute that could link or style. None if faulty."""
    return _converted(latex, is_term=False)


def _converted(latex: str, *, is_term: bool) -> Element | None:
    """A term's outer row is left to be spaced once it has its neighbours."""
    try:
        # The converter drops \mathrm from a single letter.
        root = convert_to_element(latex.replace(r"\mathrm", r"\text"))
    except Exception:  # It raises some twenty unrelated classes.
        return None
    for element in root.iter():
        element.text = element.text and unescape(element.text)
        element.attrib = {k: v for k, v in element.attrib.items() if k in _ATTRIBUTES}
        if not _ELEMENTS.fullmatch(element.tag):
            element.tag = "mrow"
        if element.tag == "mi" and re.fullmatch("[Α-Ω]", element.text or ""):
            element.set("mathvariant", "normal")
    for element in list(root.iter()):
        _lower_primes(element)
        if element.tag == "mrow" and not (is_term and element is root[0]):
            _space(element)
    return root


def _space(row: Element) -> None:
    _space_functions(row)
    _space_operators(row)


def _lower_primes(element: Element) -> None:
    """A prime is drawn raised already, and as a superscript it would float away."""
    if element.tag in ("msup", "msubsup") and len(element) > 1:
        marks = "".join(element[-1].itertext())
        if re.fullmatch("[′″‴⁗]+", marks):
            primed, prime = Element("mrow"), Element("mtext")
            prime.text = marks
            primed.extend([element[0], prime])
            element[:] = [primed, *element[1:-1]]
            element.tag = "msub" if len(element) > 1 else "mrow"


def _space_operators(row: Element) -> None:
    """Browsers would leave gaps round a slash, and after the sign in `= -x`."""
    for before, element in pairwise(row):
        unary = element.text in SIGNS and before.text in RELATIONS | {"(", "["}
        if element.tag == "mo" and (unary or element.text == "/"):
            element.attrib |= {"lspace": "0", "rspace": "0"}


def _space_functions(row: Element) -> None:
    """The converter would run the letters of `q sin x` together."""
    for index, element in reversed(list(enumerate(row))):
        name = element[0] if element.tag == "msup" and len(element) else element
        if name.tag == "mi" and name.text in ("sin", "cos", "tan"):
            if index + 1 < len(row) and row[index + 1].tag != "mrow":
                row.insert(index + 1, Element("mspace", width="0.167em"))
            if index and row[index - 1].tag != "mo":
                row.insert(index, Element("mspace", width="0.167em"))


def maths_font() -> Path:
    package = find_spec("ziamath")
    assert package is not None and package.origin is not None
    return Path(package.origin).parent / "fonts" / "STIXTwoMath-Regular.ttf"


def unusual_in(html: str) -> str:
    """The characters of a page's formulas that the usual subset of the font lacks."""
    # Nearly all of a page is ASCII, which is dropped far more quickly than it is searched.
    others = html.encode(errors="surrogatepass").translate(None, _ASCII)
    unusual = set(others.decode(errors="surrogatepass")) - _USUAL
    return "".join(sorted(letter for letter in unusual if _is_in_maths(html, letter)))


def _is_in_maths(html: str, letter: str) -> bool:
    place = html.find(letter)
    while place >= 0:
        if html.find("</math>", html.rfind("<math", 0, place)) > place:
            return True
        following = html.find("<math", place)
        place = html.find(letter, following) if following >= 0 else -1
    return False


@cache
def font_for(unusual: str) -> str:
    """A subset of the maths font, in base64. Browsers set maths badly without one."""
    from fontTools import subset  # Slow to import, and only pages need it.

    options = subset.Options(
        flavor="woff2", layout_features=[], hinting=False, name_IDs=[0, 1, 2, 13, 14]
    )
    font = subset.load_font(str(maths_font()), options)
    subsetter = subset.Subsetter(options)
    subsetter.populate(text="".join(sorted(_USUAL.union(unusual))))
    subsetter.subset(font)
    output = io.BytesIO()
    subset.save_font(font, output, options)
    return base64.b64encode(output.getvalue()).decode()
