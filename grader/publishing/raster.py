"""Figures as PNG, for the places that may not show SVG."""

from functools import cache

import typst

from grader.publishing.figures import Figure
from grader.publishing.own_picture import for_typst
from grader.resources import data_folder

_PIXELS_PER_INCH = 192
"""Twice a CSS inch, to stay sharp on dense screens."""


def png_of(figure: Figure) -> bytes:
    """On white. Show it at the figure's `width`."""
    inputs = {"svg": for_typst(figure.svg), "width": str(figure.width)}
    png = _compiler().compile(format="png", ppi=_PIXELS_PER_INCH, sys_inputs=inputs)
    assert isinstance(png, bytes)
    return png


@cache
def _compiler() -> typst.Compiler:
    # Typst's own fonts alone, so that every machine makes the same picture.
    fonts = typst.Fonts(include_system_fonts=False)
    return typst.Compiler(str(data_folder("templates") / "raster.typ"), font_paths=fonts)
