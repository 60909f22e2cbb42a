"""Text, maths and figures as Markdown that JupyterLab, Colab and VS Code all show."""

import base64
import re
from functools import lru_cache

from msgspec.structs import replace

from grader.course.text import one_line
from grader.publishing.figures import Figure
from grader.publishing.maths import MATHS
from grader.publishing.raster import png_of

_SCALE = 0.625
"""A Markdown image is shown at its own size: here 1.25 pixels for each one of the sheet's."""
_ACTIVE = re.compile(
    r"[\\$`*_\[\]<>&#|~@{}]|:(?=\S)|(?<=id):|(?<=www)\.|^[-+=]|(?<=^\d)[.)]|(?<=^\d\d)[.)]",
    re.IGNORECASE,
)
_BEYOND_MATHS = re.compile(
    r"`|\\(?:href|url|style|class|cssId|html\w+|require|includegraphics|[gex]?def|let"
    r"|(?:re)?newcommand)(?![A-Za-z])"
)
_TEXT = re.compile(r"\\text\{[^{}]*\}")


def literal(text: str) -> str:
    """Shown as it is. Renderers differ on backslash escapes, but not on character references."""
    return _ACTIVE.sub(_reference, re.sub(r"[\s\x00-\x1f\x7f-\x9f]+", " ", text))


def _reference(found: re.Match[str]) -> str:
    reference = f"&#{ord(found[0])};"
    # MathJax looks for its delimiters in the finished page, but not across elements.
    return f"<span>{reference}</span>" if found[0] in "\\$" else reference


def prose(text: str) -> str:
    """Everything outside the dollar signs stays text."""
    pieces = enumerate(MATHS.split(text.strip()))
    return "".join(maths(s) if n % 2 else literal(s.replace("\\$", "$")) for n, s in pieces)


def maths(latex: str) -> str:
    latex = one_line(latex)
    if not latex or _BEYOND_MATHS.search(latex):
        return literal(latex)
    # VS Code's KaTeX knows the raised dot only outside \text.
    latex = _TEXT.sub(lambda text: text[0].replace("·", r"}{\cdot}\text{"), latex)
    latex = latex.replace("<", r"\lt ").replace(">", r"\gt ").replace("](", "]{}(")
    return f"${latex.strip()}$"


@lru_cache(maxsize=256)
def image(figure: Figure, name: str) -> str:
    """A PNG in the address itself: Colab shows neither attachments nor SVG."""
    png = png_of(replace(figure, width=round(figure.width * _SCALE)))
    return f"![{name}](data:image/png;base64,{base64.b64encode(png).decode()})"
