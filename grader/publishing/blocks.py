"""The pieces of a derived text, which HTML and PDF both set."""

from dataclasses import dataclass

from grader.publishing.figures import Figure


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Paragraph:
    """Plain text, with LaTeX between dollar signs."""

    text: str


@dataclass(frozen=True)
class EquationLines:
    """Displayed LaTeX, one equation to a line."""

    lines: tuple[str, ...]


@dataclass(frozen=True)
class FigureStack:
    """Figures one above the other, lined up by their `left`, under one caption."""

    figures: tuple[Figure, ...]
    caption: str = ""


Block = Heading | Paragraph | EquationLines | FigureStack
