"""Slips in the terms of the compatibility equations, for one choice of redundants."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import permutations, product

from grader.marking.slips.figure import Figure, Load, Places, distinct
from grader.marking.slips.numbers import Choice
from grader.marking.slips.slip import Cause, Cells, Slip, cells_of, changed
from grader.marking.slips.table import Entry, neighbours, other_lengths

FLEXIBILITY = "the displacement under the redundant"
_LEFT_OUT = {
    "stretch": "treated-as-rigid",
    "gap": "gap-ignored",
    "settlement": "settlement-ignored",
}
_NOTHING = 1e-9


@dataclass(frozen=True)
class _Term:
    """A term in one equation, as a student would look it up."""

    words: str
    cells: Cells
    entry: Entry | None
    weight: float


def under(load: Load) -> str:
    return f"the displacement under {load.words}"


def term_slips(figure: Figure, choice: Choice) -> Iterator[Slip]:
    slips = _TermSlips(figure, choice)
    yield from slips.of_laws()
    yield from slips.of_members()
    yield from slips.of_lengths()
    yield from slips.of_rigidities()
    terms = list(slips.flexibilities())
    for load in figure.loads:
        yield from slips.of_load(load)
        terms += slips.load_terms(load)
    yield from slips.of_flexibility()
    yield from slips.of_twins()
    yield from slips.from_the_table(terms)


class _TermSlips:
    def __init__(self, figure: Figure, choice: Choice) -> None:
        self.figure, self.choice, self.loads = figure, choice, choice.loads
        moments = {force.name for force in figure.terms.solution.forces if force.is_moment}
        self.turns = [name in moments for name in choice.names]
        self.whole = tuple(range(len(figure.stretches)))
        self.spans = figure.spans(choice.names)
        self._found: dict[object, Cells] = {}
        self._twins: dict[object, list[tuple[str, Cells, float]]] = {}
        self.sizes = [max(map(abs, row[: self.loads]), default=0) for row in choice.equations]

    def _cells(self, run: Places, columns: Sequence[int], i: int | None = None) -> Cells:
        if (known_as := (run, i, *columns)) not in self._found:
            found, rows = Cells(), range(len(self.turns)) if i is None else (i,)
            for n, row, column in product(run, rows, columns):
                if value := self.choice.bending[n][row][column]:
                    found[row, column] = found.get((row, column), 0.0) + value
            self._found[known_as] = {c: v for c, v in found.items() if self._counts(*c, v)}
        return self._found[known_as]

    def _counts(self, i: int, column: int, value: float) -> bool:
        """Whether it is more than what rounding leaves of a zero."""
        size = self.sizes[i] if column < self.loads else self.choice.equations[i][self.loads + i]
        return column == len(self.choice.columns) or abs(value) > _NOTHING * abs(size)

    def _parts(self, columns: Sequence[int], i: int | None = None) -> list[tuple[Places, Cells]]:
        """The share of each beam and of each span, if more than one has any."""
        runs = dict.fromkeys([*self.figure.beams, *self.spans])
        found = [(run, cells) for run in runs if (cells := self._cells(run, columns, i))]
        whole = self._cells(self.whole, columns, i)
        return [(run, cells) for run, cells in found if not _is_same(cells, whole)]

    def _sign_and_omission(
        self, words: str, cells: Cells, weight: float, code: str = "term-omitted"
    ) -> Iterator[Slip]:
        if cells:
            sizes = sorted([f"{abs(v):.8e}" for c, v in cells.items() if self._counts(*c, v)])
            without_names = words.split("$")[::2]
            self._twins.setdefault((*without_names, *sizes), []).append((words, cells, weight))
            yield changed(self.choice, Cause("term-sign", words, weight), cells, -1)
            yield changed(self.choice, Cause(code, words, weight), cells, 0)

    def of_twins(self) -> Iterator[Slip]:
        """By symmetry a student writes two equal terms as one, and so slips in both."""
        for twins in list(self._twins.values()):
            named = {words: cells for words, cells, _ in twins}
            if len(named) == 2:
                cells = _summed(named.values())
                yield from self._sign_and_omission(" and ".join(named), cells, max(twins[0][2], 3))

    def of_laws(self) -> Iterator[Slip]:
        figure, choice = self.figure, self.choice
        alike: dict[str, Cells] = {}
        for law, matrix in zip(figure.terms.laws, choice.laws, strict=True):
            cells = cells_of([matrix], lambda _, __: True)
            code = _LEFT_OUT.get(law.kind, "term-omitted")
            yield from self._sign_and_omission(law.words, cells, 7, code)
            if law.kind == "stretch":
                for factor in (2, 0.5):
                    cause = Cause("table-case", f"the stiffness of {law.words}", 0.7)
                    yield changed(choice, cause, cells, factor)
            if law.length:
                both = alike.setdefault(law.force, {})
                both |= cells
                # Its stretch and its thermal lengthening may have one wrong length, or only one.
                for term in (cells, dict(both)) if both != cells else (cells,):
                    yield from self._link_lengths(law.words, law.length, term)
        for kind, words in (("stretch", "each spring or link"), ("settlement", "each settlement")):
            laws = zip(figure.terms.laws, choice.laws, strict=True)
            if len(matrices := [matrix for law, matrix in laws if law.kind == kind]) > 1:
                cells = cells_of(matrices, lambda _, __: True)
                yield from self._sign_and_omission(words, cells, 4, _LEFT_OUT[kind])

    def _link_lengths(self, words: str, length: str, cells: Cells) -> Iterator[Slip]:
        numbers = self.figure.numbers
        own, subject = numbers.number(length), f"the term for {words}"
        givens = (numbers.values[name] for name in numbers.terms.lengths)
        others = distinct([*self.figure.lengths, *givens])[:6]
        weights = [(other, 6 / (n + 1)) for n, other in enumerate(others)]
        for other, weight in (*weights, (own * 2, 0.7), (own / 2, 0.7)):
            yield changed(self.choice, Cause("wrong-length", subject, weight), cells, other / own)

    def of_members(self) -> Iterator[Slip]:
        """All the terms that the bending of one beam or span gives."""
        for run, cells in self._parts(range(self.loads + len(self.turns))):
            weight = 4 if run in self.figure.beams else 1.5
            words = f"the bending of {self.figure.name(run)}"
            yield from self._sign_and_omission(words, cells, weight)

    def of_lengths(self) -> Iterator[Slip]:
        """The terms that the axial forces of one beam give. Its heating is a load's term."""
        figure, shares = self.figure, self.choice.lengthening
        heated = [n for n, case in enumerate(figure.terms.cases) if case.kind == "heating"]
        for run in figure.beams if shares else ():
            own = [shares[n] for n in run if n in shares]
            cells = cells_of(own, lambda _, column: column not in heated) if own else Cells()
            words = f"the stretching of {figure.name(run)}"
            yield from self._sign_and_omission(words, cells, 4)

    def of_rigidities(self) -> Iterator[Slip]:
        figure, loads, count = self.figure, self.loads, len(self.turns)
        is_stepped = any(len({figure.rigidities[n] for n in beam}) > 1 for beam in figure.beams)
        values = figure.flexible
        options = [(5.0, dict.fromkeys(values, value)) for value in values[:3]] * (len(values) > 1)
        options += [(2.5, dict(zip(values, values[::-1], strict=True)))] * (len(values) == 2)
        heated = [n for n, case in enumerate(figure.terms.cases) if case.kind == "heat"]
        scopes = (
            (1, range(loads + count)),
            (0.5, range(loads)),
            (0.5, range(loads, loads + count)),
        )
        for weight, taken in options:
            for share, scope in scopes:
                columns, cells = [column for column in scope if column not in heated], Cells()
                for n, own in enumerate(figure.rigidities):
                    factor = own / taken[min(values, key=lambda value: abs(value - own))]
                    for cell, value in self._cells((n,), columns).items():
                        cells[cell] = cells.get(cell, 0.0) + (factor - 1) * value
                cause = Cause("step-ignored", "", weight * share)
                if not is_stepped:
                    cause = Cause("wrong-stiffness", "the members' values of $EI$", weight * share)
                yield changed(self.choice, cause, cells)

    def of_load(self, load: Load) -> Iterator[Slip]:
        choice = self.choice
        is_apart = load.stretches in self.spans or self.figure.root_of(load) is not None
        overhangs = self.figure.root_of(load, choice.names) is not None
        weight = 5 if is_apart or not load.is_piece else 1.5
        cells = cells_of([choice.equations], lambda _, column: column in load.cases)
        yield from self._sign_and_omission(load.words, cells, weight)
        for i in range(len(self.turns)) if len(self.turns) > 1 else ():
            own = {cell: value for cell, value in cells.items() if cell[0] == i}
            yield from self._sign_and_omission(load.words, own, weight / 3)
        for run, part in self._parts(load.cases):
            if overhangs and not set(load.stretches) & set(run):
                for factor in (0, -1):
                    yield changed(choice, Cause("overhang-couple", load.words, 4), part, factor)
            else:
                words = f"the bending of {self.figure.name(run)} under {load.words}"
                yield from self._sign_and_omission(words, part, 2)

    def load_terms(self, load: Load) -> Iterator[_Term]:
        for i, turns in enumerate(self.turns):
            whole = [(self.whole, self._cells(self.whole, load.cases, i))]
            for n, (run, cells) in enumerate(whole + self._parts(load.cases, i)):
                if cells:
                    value = sum(cells.values())
                    entry = self.figure.entry(value, load.kind, load.peak, turns, run)
                    if entry or not (n or load.is_piece):
                        yield _Term(under(load), cells, entry, 0.7 if n else 1)

    def flexibilities(self) -> Iterator[_Term]:
        for j, is_couple in enumerate(self.turns):
            for i, turns in enumerate(self.turns[: j + 1]):
                column = [self.loads + j]
                whole = [(self.whole, self._cells(self.whole, column, i))]
                for n, (run, cells) in enumerate(whole + self._parts(column, i)):
                    if not cells:
                        continue
                    value, kind = cells[i, column[0]], "couple" if is_couple else "force"
                    entry = self.figure.entry(value, kind, 1, turns, run)
                    words = f"{FLEXIBILITY} from {self.figure.name(run)}" if n else FLEXIBILITY
                    yield _Term(words, cells | {(j, self.loads + i): value}, entry, 0.8)

    def of_flexibility(self) -> Iterator[Slip]:
        columns = range(self.loads, self.loads + len(self.turns))
        cells = self._cells(self.whole, columns)
        if self.figure.terms.laws:
            yield from self._sign_and_omission("the bending under the redundant", cells, 2)
        for run, part in self._parts(columns):
            words = f"the bending of {self.figure.name(run)} under the redundant"
            yield from self._sign_and_omission(words, part, 2.5)
        across = {(i, c): value for (i, c), value in cells.items() if c != self.loads + i}
        yield from self._sign_and_omission("one redundant's effect at another", across, 3)

    def from_the_table(self, terms: Sequence[_Term]) -> Iterator[Slip]:
        choice, lengths = self.choice, self.figure.lengths
        alike: dict[object, list[_Term]] = {}
        for term in terms:
            size = sum(term.cells.values())
            is_load = min(column for _, column in term.cells) < self.loads
            row = id(term.entry.factors) if term.entry else f"{abs(size):.8e}"
            alike.setdefault((row, is_load), []).append(term)
            alike.setdefault((row, is_load, f"{abs(size):.8e}"), []).append(term)
        # Whoever misreads a row of the table does so wherever that row is used.
        groups = {tuple(map(id, group)): group for group in alike.values() if len(group) > 1}
        together = list(map(_joined, groups.values()))
        for term in (*terms, *together):
            options = list(neighbours(term.entry, term.words))
            if term.entry:
                options += other_lengths(term.entry, term.words, lengths)
            for own, factor in options:
                cause = Cause(own.code, own.subject, own.weight * term.weight)
                yield changed(choice, cause, term.cells, factor)
        for first, second in permutations(terms, 2):
            yield from self._exchanged(first, second)

    def _exchanged(self, first: _Term, second: _Term) -> Iterator[Slip]:
        """Two spans with like terms, each given the other's length."""
        one, two = first.entry, second.entry
        if one and two and one.factors is two.factors and one.length < two.length:
            cells = Cells()
            for term, ratio in (
                (first, two.length / one.length),
                (second, one.length / two.length),
            ):
                for cell, value in term.cells.items():
                    cells[cell] = cells.get(cell, 0.0) + (ratio**one.power - 1) * value
            yield changed(
                self.choice, Cause("wrong-length", _joined([first, second]).words, 1), cells
            )


def _summed(terms: Iterable[Cells]) -> Cells:
    found = Cells()
    for cells in terms:
        for cell, value in cells.items():
            found[cell] = found.get(cell, 0.0) + value
    return found


def _joined(terms: Sequence[_Term]) -> _Term:
    cells = _summed(term.cells for term in terms)
    words = terms[0].words
    if any(term.words != words for term in terms):
        words = (
            FLEXIBILITY if words.startswith(FLEXIBILITY) else "the displacements under the loads"
        )
    entries = [term.entry for term in terms if term.entry]
    entry = entries[0] if entries else None
    if entry and len(distinct(other.length for other in entries)) > 1:
        entry = entry._replace(power=0, arm_power=0)
    return _Term(words, cells, entry, 1)


def _is_same(first: Cells, second: Cells) -> bool:
    return first.keys() == second.keys() and all(
        abs(value - second[cell]) <= _NOTHING * abs(value) for cell, value in first.items()
    )
