"""An author's picture as a figure, which every kind of page can show.

It stays a file of its own within the figure, where a browser runs and fetches nothing for it.
"""

import base64
import re
from html import escape

from grader.course.text import readable
from grader.course.variant import Variant
from grader.publishing.figures import Figure

_WIDEST, _TALLEST = 560, 360
_DRAWING = re.compile(r'<(?:\w+:)?image [^<>]*href="data:image/svg\+xml;base64,([^"]+)"[^<>]*>')


def own_figure(variant: Variant) -> Figure | None:
    if variant.picture is None:
        return None
    picture, words = variant.picture, readable(variant.picture_words)
    scale = min(1, _WIDEST / picture.width, _TALLEST / picture.height)
    width, height = (max(round(side * scale), 1) for side in (picture.width, picture.height))
    address = f"data:{picture.media_type};base64,{picture.data}"
    svg = (
        f'<svg xmlns="http://www.w3.org/2000/svg" role="img" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}"><title>Picture</title><desc>{escape(words, False)}</desc>'
        f'<image width="{width}" height="{height}" href="{address}"/></svg>'
    )
    return Figure(svg, words, width, height)


def for_typst(svg: str) -> str:
    """A figure's SVG; or an author's drawing alone, as Typst sets no text in one within another."""
    found = _DRAWING.search(svg)
    return base64.b64decode(found[1]).decode() if found else svg
