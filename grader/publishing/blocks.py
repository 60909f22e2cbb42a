"""The pieces of a derived text, which HTML and PDF both set."""

from msgspec import Struct

from grader.publishing.figures import Figure


class Heading(Struct, frozen=True):
    text: str


class Paragraph(Struct, frozen=True):
    """Plain text, with LaTeX between dollar signs."""

    text: str


class EquationLines(Struct, frozen=True):
    """Displayed LaTeX, one equation to a line."""

    lines: tuple[str, ...]


class FigureStack(Struct, frozen=True):
    """Figures one above the other, lined up by their `left`, under one caption."""

    figures: tuple[Figure, ...]
    caption: str = ""


Block = Heading | Paragraph | EquationLines | FigureStack
