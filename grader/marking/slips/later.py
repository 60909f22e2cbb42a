"""Slips in the step from the right redundants to one part's answer."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from msgspec.structs import astuple

from grader.course.frozen_solution import Result
from grader.expressions.printer import symbol_latex
from grader.marking.slips.figure import Figure, Load
from grader.marking.slips.givens import Misread
from grader.marking.slips.numbers import NO_VALUE, Choice, Vector, dot
from grader.marking.slips.places import elsewhere
from grader.marking.slips.slip import Cause
from grader.marking.slips.table import neighbours, other_lengths

Values = Iterator[tuple[Cause, float]]


def is_movement(result: Result) -> bool:
    return result.pieces[0].curve.rpartition(".")[2] in ("u", "v", "slope")


def _term(words: str) -> str:
    return f"the share of {words} in this displacement"


class LaterSlips:
    """`x` is the place at which a function of x is taken."""

    def __init__(self, figure: Figure, result: Result, x: float | None, *, is_stress: bool) -> None:
        self.figure, self.numbers, self.result = figure, figure.numbers, result
        self.x, self.is_stress, self.sizes = x, is_stress, figure.numbers.right
        self.frozen = self.numbers.choice(self.numbers.solution.redundants)
        self.key = self.frozen.value(result, self.sizes, x)
        self.piece = result.pieces[0]
        self.component = self.piece.curve.rpartition(".")[2]

    def values(
        self, choices: Sequence[tuple[Choice, float]], misreads: Callable[[], Sequence[Misread]]
    ) -> Values:
        """The misread givens take time to work out, and few parts need them."""
        if self.result.search in ("max", "min", "largest"):
            yield from self._other_peaks()
        elif not self.result.search:
            for choice, share in choices:
                for cause, value in self._terms(choice):
                    code, subject, weight = astuple(cause)
                    yield Cause(code, subject, weight * share), value
            yield from self._one_rigidity()
        if self.is_stress and self.component == "M" and not self.result.wants_place:
            yield Cause("fibre-distance", "", 9), 2 * self.key
            yield Cause("fibre-distance", "", 2), self.key / 2
        if self.frozen.names and (self.is_stress or is_movement(self.result)):
            yield from self._givens(misreads())
        if is_movement(self.result) and not self.result.search and len(self.sizes) > 1:
            yield from self._givens_in_a_term(choices[0][0], misreads())

    def _givens(self, misreads: Sequence[Misread]) -> Values:
        for misread in misreads:
            code, subject, weight = astuple(misread.cause)
            if code != "wrong-length":
                with suppress(*NO_VALUE):
                    choice = misread.numbers.choice(self.frozen.names)
                    yield (
                        Cause(code, subject, weight),
                        choice.value(self.result, self.sizes, self.x),
                    )

    def _givens_in_a_term(self, choice: Choice, misreads: Sequence[Misread]) -> Values:
        piece, sizes = self.piece, choice.own_sizes(self.sizes)

        def shares(choice: Choice) -> Vector:
            number = choice.numbers.number
            row = choice.curve(piece.curve, number(piece.start) if self.x is None else self.x)
            return [number(piece.factor) * a * b for a, b in zip(row, sizes, strict=True)]

        right = shares(choice)
        for misread in misreads:
            code, subject, weight = astuple(misread.cause)
            if code in ("wrong-length", "unconverted"):
                with suppress(*NO_VALUE):
                    wrong = shares(misread.numbers.choice(choice.names))
                    for load in (load for load in self.figure.loads if not load.is_piece):
                        words = _term(load.words) if code == "wrong-length" else subject
                        change = sum(wrong[case] - right[case] for case in load.cases)
                        yield Cause(code, words, weight / 2), self.key + change

    def _other_peaks(self) -> Values:
        """The value at a named point, or at a peak that does not govern."""
        result, found = self.result, list[tuple[float, float]]()
        if result.wants_place or self.component not in ("M", "v"):
            return
        for piece in result.pieces:
            for x in (piece.start, piece.end):
                at_end = Result("", (replace(piece, start=x),))
                found.append((5, self.frozen.value(at_end, self.sizes)))
            for search in ("max", "min"):
                found.append((6, self.frozen.value(Result("", (piece,), search), self.sizes)))
        if self.is_stress:
            # The largest moment, on another section than its own.
            for factor in dict.fromkeys(piece.factor for piece in result.pieces):
                pieces = tuple(replace(piece, factor=factor) for piece in result.pieces)
                found.append((2, self.frozen.value(replace(result, pieces=pieces), self.sizes)))
        code = "wrong-moment" if self.component == "M" else "wrong-point"
        for weight, value in found:
            value = abs(value) if result.search == "largest" else value
            if value * self.key > 1e-9 * self.key**2:
                yield Cause(code, "the deflection" * (code == "wrong-point"), weight), value

    def _terms(self, choice: Choice) -> Values:
        figure, numbers, moves = self.figure, self.numbers, is_movement(self.result)
        x = numbers.number(self.piece.start) if self.x is None else self.x
        factor = numbers.number(self.piece.factor)
        sizes = choice.own_sizes(self.sizes)
        row = choice.curve(self.piece.curve, x)
        shares = [factor * value * size for value, size in zip(row, sizes, strict=True)]
        moments = {force.name for force in numbers.solution.forces if force.is_moment}
        terms: list[tuple[str, tuple[int, ...], str, float, Load | None]]
        terms = [(load.words, load.cases, load.kind, load.peak, load) for load in figure.loads]
        for column, name in enumerate(choice.names, choice.loads):
            kind, size = "couple" if name in moments else "force", abs(sizes[column])
            terms.append((f"${symbol_latex(name)}$", (column,), kind, size, None))
        step = "the sum for this displacement" if moves else "the equation of equilibrium"
        for words, columns, kind, size, load in terms:
            own = sum(shares[column] for column in columns)
            rest, subject = self.key - own, _term(words)
            if abs(own) < 1e-9 * abs(self.key) or (not load and abs(rest) < 1e-9 * abs(own)):
                continue
            share = 0.4 if load and load.is_piece else 1
            options: list[tuple[Cause, float]] = []
            if abs(rest) > 1e-9 * abs(own):
                where = f"{words} in {step}"
                options += [
                    (Cause("later-omitted", where, 3), 0),
                    (Cause("later-sign", where, 3), -1),
                ]
            if moves:
                whole = range(len(figure.stretches))
                entry = figure.entry(own, kind, size, self.component == "slope", whole)
                options += neighbours(entry, subject)
                options += other_lengths(entry, subject, figure.lengths) if entry else []
                share *= 0.6 if choice.names else 1
            elif load and kind != "couple":
                weight = 2 if kind != "force" and self.component == "M" else 0.6
                options += [(Cause("lever-arm", words, weight), times) for times in (2, 0.5)]
            for cause, times in options:
                code, text, weight = astuple(cause)
                yield Cause(code, text, weight * share), rest + times * own
            if self.component == "v" and self.x is None and "-" in self.piece.curve and load:
                for weight, there in self._elsewhere(choice, load):
                    value = rest + factor * sum(there[c] * sizes[c] for c in columns)
                    yield Cause("wrong-point", subject, weight * share), value

    def _elsewhere(self, choice: Choice, load: Load) -> Iterator[tuple[float, Vector]]:
        figure = self.figure
        own = tuple(self.piece.curve.partition(".")[0].split("-"))
        beam = next(b for b in figure.beams if any(figure.stretches[n].points == own for n in b))
        for x, weight in elsewhere(figure, beam, load):
            there = choice.curve(figure.curve(beam, x), x)
            if any(there[case] for case in load.cases):
                yield weight, there

    def _one_rigidity(self) -> Values:
        figure, part = self.figure, self.result.part
        rows = [dict(stretch.in_parts).get(part) for stretch in figure.stretches]
        shares = [dot(self.numbers.row(row), self.sizes) for row in rows if row]
        for taken in figure.flexible if shares else ():
            change = dot(shares, (own / taken - 1 for own in figure.rigidities))
            yield Cause("step-ignored", "", 5), self.key + change
