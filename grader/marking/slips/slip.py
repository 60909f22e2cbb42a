"""A single slip, and the ways of writing one down."""

from collections.abc import Callable, Iterable, Sequence

from msgspec import Struct, field

from grader.marking.slips.numbers import Choice, Matrix, Vector

Cell = tuple[int, int]
"""An equation and a column."""
Cells = dict[Cell, float]


class Cause(Struct, frozen=True, gc=False):
    code: str
    subject: str
    weight: float
    """How likely it is beside the others. A common slip has about 4, and a rare one under 1."""


class Slip(Struct):
    """A slip on the way to the redundants."""

    cause: Cause
    choice: Choice
    """With the values that the student went on to use for statics and the later steps."""
    equations: Matrix
    loads: Sequence[float] = ()
    """The multiple of each load case that the student went on with, if any is not 1."""
    source: Choice | None = None
    """With the values that the equations were written with, if those are others."""
    sizes: Vector = field(default_factory=list)
    """Of the choice's columns, once the equations are solved."""
    weight: float = 0
    """That of the cause, times that of the choice."""


def changed(choice: Choice, cause: Cause, cells: Cells, factor: float = 2) -> Slip:
    """With the term that has these cells multiplied by the factor; without one, with it added."""
    equations = list(map(list.copy, choice.equations))
    for (i, column), value in cells.items():
        equations[i][column] += (factor - 1) * value
    return Slip(cause, choice, equations)


def cells_of(matrices: Iterable[Matrix], is_wanted: Callable[[int, int], bool]) -> Cells:
    found: Cells = {}
    for matrix in matrices:
        for i, row in enumerate(matrix):
            for column, value in enumerate(row):
                if value and is_wanted(i, column):
                    found[i, column] = found.get((i, column), 0.0) + value
    return found
