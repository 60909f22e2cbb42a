"""The writer of one solution's blocks, which states each result only once."""

from collections.abc import Hashable, Iterable, Iterator, Sequence

from grader.expressions.evaluation import Values
from grader.expressions.tree import Formula
from grader.mechanics.methods.equalities import Result
from grader.mechanics.methods.symbols import Derived, QuantitySymbol, derived_in
from grader.publishing.blocks import Block, EquationLines, FigureStack, Heading, Paragraph
from grader.publishing.figures import Figure
from grader.publishing.worked.equation_latex import line
from grader.publishing.worked.substitution import Substitution


class SolutionWriter:
    """`numbers` is None for a symbolic variant, whose `values` are any that it allows."""

    def __init__(self, numbers: Substitution | None = None, values: Values | None = None) -> None:
        self.values = values or {}
        self.blocks: list[Block] = []
        self.numbers = numbers
        self.axes: set[str] = set()
        """The beams for which x and the signs have been explained."""
        self._stated: set[Derived] = set()
        self._met: set[Hashable] = set()

    def heading(self, text: str) -> None:
        self.blocks.append(Heading(text))

    def say(self, *sentences: str) -> None:
        if text := " ".join(filter(None, sentences)):
            self.blocks.append(Paragraph(text))

    def show(self, lines: Iterable[str]) -> None:
        if found := tuple(lines):
            self.blocks.append(EquationLines(found))

    def draw(self, figures: tuple[Figure, ...], caption: str) -> None:
        if figures:
            self.blocks.append(FigureStack(figures, caption))

    def is_first(self, subject: Hashable) -> bool:
        """True only once for each subject, so that nothing is drawn or defined twice."""
        is_new = subject not in self._met
        self._met.add(subject)
        return is_new

    def new(self, results: Iterable[Result]) -> list[Result]:
        return [result for result in results if result.symbol not in self._stated]

    def state(self, results: Iterable[Result], *, as_numbers: bool = False) -> None:
        """In symbols; and in numbers too if that is asked for, or if the symbols would be long."""
        lines: list[str] = []
        for result in results:
            if result.symbol not in self._stated:
                lines += self._lines(result, as_numbers=as_numbers or result.is_long)
        self.show(lines)

    def derive(self, result: Result, sides: Sequence[Formula], *, as_numbers: bool) -> None:
        """With these sides before its own, and with no numbers put into them."""
        *before, last = self._lines(result, as_numbers=as_numbers or result.is_long)
        own = last.split(" = ")
        self.show([*before, " = ".join(dict.fromkeys([own[0], *map(line, sides), *own[1:]]))])

    def conclude(self, result: Result, steps: Sequence[Result] = ()) -> Iterator[str]:
        """As an answer, whether or not it has been stated before."""
        used: list[Derived] = []
        if self.numbers:
            self.numbers.learn(*steps)
            used = derived_in(*filter(None, [self.numbers.recipe(result)]))
        for step in self.new(steps):
            if self.numbers and step.symbol in used:
                self._stated.add(step.symbol)
                yield from self.numbers.lines(step, with_working=True)
            elif step.symbol not in self._stated:
                yield from self._lines(step, as_numbers=step.is_long)
        if self.numbers is None and result.symbol in self._stated and not result.is_long:
            yield line(result.symbol, result.closed)
        else:
            yield from self._lines(result, as_numbers=True)

    def _lines(self, result: Result, *, as_numbers: bool) -> Iterator[str]:
        numbers, is_new = self.numbers, result.symbol not in self._stated
        self._stated.add(result.symbol)
        if numbers:
            numbers.learn(result)
        if numbers is None or not as_numbers:
            yield line(*result.sides)
        elif result.value.symbols or result.has_x:
            for symbol in result.in_working:
                if isinstance(symbol, QuantitySymbol):
                    yield from numbers.prerequisites(symbol)
            unit = numbers.units.of(result.symbol)
            yield f"{line(*result.sides)} = {numbers.coefficients(result.coefficients, unit)}"
        else:
            yield from numbers.lines(result, with_working=is_new)
