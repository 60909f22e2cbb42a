"""The rules by which a part follows from earlier ones, derived by statics alone."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache, partial
from itertools import combinations, islice

from grader.bank.derived.peaks import highest_peaks, largest_magnitude, value_within
from grader.bank.derived.questions import Question
from grader.bank.draws.draw import Draw
from grader.bank.draws.shape import Shape
from grader.course.variant import FollowRule
from grader.errors import InputError
from grader.expressions.evaluation import Values
from grader.expressions.printer import to_text
from grader.expressions.strict_parser import parse_formula
from grader.expressions.tree import Call, Formula, Symbol, number, substitute, symbols_in
from grader.mechanics.algebra.calculus import at
from grader.mechanics.algebra.ratio import Ratio
from grader.mechanics.closed_forms import root_at
from grader.mechanics.curves import CurvePiece, Station
from grader.mechanics.equations import Unknown
from grader.mechanics.quantity_ref import Nature, QuantityKind, QuantityRef
from grader.mechanics.results import gives, pieces, places_of, ratio_of
from grader.mechanics.solver import Released, Solver
from grader.mechanics.statics import LinearForce, Statics

MAX_SOURCES = 3
MAX_RULES = 10

Known = Sequence[tuple[LinearForce, Ratio]]
"""Forces, each with the earlier answer that gives it."""


def follow_rules(draw: Draw) -> dict[str, tuple[FollowRule, ...]]:
    """By part id."""
    deriver = _deriver(draw.shape, draw.solution.released, draw.form)
    rules = {}
    known, defined = {*draw.shape.free, "x"}, draw.shape.conditions.definitions
    known |= {name for name, formula in defined.items() if symbols_in(formula) <= known}
    for question in draw.questions:
        # A part may be left out of this variant, and a design's unknown may never be asked.
        found = deriver.rules(draw, question) if question.is_plain else ()
        if question.kind is QuantityKind.DRAWING and not question.spec.released:
            found = deriver.drawing_rules(question)
        elif question.results and draw.shape.problem.reading_version > 2:
            found = () if question.is_changed or draw.findings else deriver.formula_rules(question)
        elif draw.rows:
            found = tuple(_with_row(rule, draw) for rule in found)
        usable = tuple(rule for rule in found if _symbols(rule.formula) <= known)
        rules[question.spec.id] = found if len(usable) == len(found) else usable
        if not question.spec.before_rounding:  # Its id may be that of the rounded size.
            known.add(question.spec.id)
    return rules


def forces_from(
    shape: Shape, released: Released, form: str, asked: QuantityRef, sources: Sequence[Question]
) -> list[Formula]:
    """Each way in which statics gives a force from the answers to those parts."""
    return list(_deriver(shape, released, form).forces_from(asked, sources))


def _with_row(rule: FollowRule, draw: Draw) -> FollowRule:
    """With the properties of the right row of a table, which are not among the givens."""
    numbers = {name: number(value) for name, value in draw.chosen_row.values.items()}
    return replace(rule, formula=to_text(substitute(parse_formula(rule.formula), numbers)))


@lru_cache(maxsize=8192)
def _symbols(formula: str) -> set[str]:
    return symbols_in(*map(parse_formula, formula.split(";")))


class _RuleDeriver:
    """Has a solver of its own, in whose field the parts' ids are symbols of either sign."""

    def __init__(self, shape: Shape, released: Released, form: str) -> None:
        self.questions = [question for question in shape.questions if form in question.spec.forms]
        self.ids = {question.spec.id for question in self.questions}
        conditions = replace(shape.conditions, signed=shape.conditions.signed | self.ids)
        self.solver = Solver(shape.structure, conditions)
        self.layout, self.field = self.solver.layout, self.solver.field
        self.solution = self.solver.state(released)
        self.statics = Statics(self.solver, released)
        self.balances = list(self.statics.balances())
        self._rules: dict[object, tuple[FollowRule, ...]] = {}

    def rules(self, draw: Draw, question: Question) -> tuple[FollowRule, ...]:
        stations = self._stations(draw, question)
        # For an extreme, the rule depends on where it lies and on its sign.
        case = tuple(
            (station.segment.name, station.point, station.value(draw.values) > 0)
            for station in stations
        )
        if (question, case) not in self._rules:
            formulas = self._at(draw, question, stations) if stations else self._linear(question)
            found = {}
            for formula in (*formulas, *self._proportional(question)):
                if sources := tuple(sorted(symbols_in(formula) & self.ids)):
                    found[to_text(formula)] = sources
            rules = (FollowRule(sources, text) for text, sources in found.items())
            self._rules[question, case] = tuple(rules)[:MAX_RULES]
        return self._rules[question, case]

    def formula_rules(self, question: Question) -> tuple[FollowRule, ...]:
        """The author's formula, if its results are forces that earlier ones give by statics."""
        if question not in self._rules:
            forces, found = {n: self.statics.force(own) for n, own in question.results}, {}
            for subset in self._subsets(question):
                ratios = {n: self.statics.in_terms_of(f, subset) for n, f in forces.items() if f}
                images = {n: self.layout.present(r) for n, r in ratios.items() if r is not None}
                if question.size and len(images) == len(forces):
                    formula = substitute(question.size, images)
                    if sources := tuple(sorted(symbols_in(formula) & self.ids)):
                        found[to_text(formula)] = sources
            rules = (FollowRule(sources, text) for text, sources in found.items())
            self._rules[question] = tuple(rules)[:MAX_RULES]
        return self._rules[question]

    def forces_from(self, asked: QuantityRef, sources: Sequence[Question]) -> Iterator[Formula]:
        if target := self.statics.force(asked):
            for subset in self._subsets_of(self._forces(sources)):
                if (ratio := self.statics.in_terms_of(target, subset)) is not None:
                    yield self.layout.present(ratio)

    def drawing_rules(self, question: Question) -> tuple[FollowRule, ...]:
        """Each has a formula in x for each segment, with semicolons between them."""
        if question not in self._rules:
            found = {}
            for ratios in self._curves(question) if question.asked.segments else ():
                formulas = [self.field.formula(ratio) for ratio in ratios]
                if sources := tuple(sorted(symbols_in(*formulas) & self.ids)):
                    found[";".join(map(to_text, formulas))] = sources
            rules = (FollowRule(sources, text) for text, sources in found.items())
            self._rules[question] = tuple(rules)[:MAX_RULES]
        return self._rules[question]

    def _curves(self, question: Question) -> Iterator[list[Ratio]]:
        """Worked from one end with all the reactions, or from redundants by equilibrium."""
        asked, structure = question.asked, self.solver.structure
        members = (self.solver.members[segment.name] for segment in asked.segments)
        targets = [self.statics.along(member, asked.component) for member in members]
        known = self._reactions(question)
        for end in (p.name for p in structure.points if len(structure.touching(p.name)) == 1):
            yield from filter(None, [self.statics.working_toward(end, targets, known)])
        for subset in self._subsets(question):
            curves = [self.statics.in_terms_of(target, subset) for target in targets]
            if None not in curves:
                yield [curve for curve in curves if curve is not None]

    def _reactions(self, question: Question) -> dict[Unknown, Ratio]:
        """And the links' forces, each by the earlier answer that gives it."""
        return {
            unknown: answer / scale
            for force, answer in self._known(question)
            for unknown, scale in force.coefficients.items()
            if unknown.kind != "segment"
        }

    def _earlier(self, question: Question) -> list[Question]:
        before = self.questions[: self.questions.index(question)]
        return [q for q in before if q.kind is not QuantityKind.FUNCTION and q.is_plain]

    def _answer(self, question: Question) -> Ratio:
        """The student's answer to a part, in the solver's sense."""
        return self.field.generator(Symbol(question.spec.id)) * question.sign

    def _known(self, question: Question) -> Known:
        return self._forces(self._earlier(question))

    def _forces(self, questions: Sequence[Question]) -> Known:
        forces = ((self.statics.force(q.asked), self._answer(q)) for q in questions)
        return [(force, answer) for force, answer in forces if force]

    def _subsets(self, question: Question) -> Iterator[Known]:
        return self._subsets_of(self._known(question))

    def _subsets_of(self, known: Known) -> Iterator[Known]:
        for count in range(1, min(MAX_SOURCES, self.solution.degree) + 1):
            yield from combinations(known, count)

    def _linear(self, question: Question) -> Iterator[Formula]:
        if target := self.statics.force(question.asked):
            by_statics = (self.statics.in_terms_of(target, s) for s in self._subsets(question))
            for ratio in (*self._by_one_balance(target, question), *by_statics):
                if ratio is not None:
                    yield self.layout.present(ratio * question.sign)

    def _by_one_balance(self, target: LinearForce, question: Question) -> Iterator[Ratio]:
        """From a single equation, with as many earlier answers as it holds, agreeing or not."""
        known = self._reactions(question)
        for unknown, scale in target.coefficients.items():
            others = {name: value for name, value in known.items() if name != unknown}
            for balance in self.balances:
                if balance.coefficients.keys() - others.keys() == {unknown}:
                    yield -balance.residual(others) / balance.coefficients[unknown] * scale

    def _stations(self, draw: Draw, question: Question) -> list[Station]:
        """The place of an extreme or inflection point, then those where the largest may move to."""
        asked = question.asked
        if asked.nature is not Nature.SEARCHED or asked.component not in ("x", "V", "M", "stress"):
            return []
        stations = [places_of(draw.solution, asked, draw.values)[0].start]
        if asked.is_magnitude and asked.component != "V" and self.solution.degree:
            curve = pieces(draw.solution, asked.component, asked.segments)
            stations += highest_peaks(curve, draw.values)
        return stations

    def _at(self, draw: Draw, question: Question, stations: list[Station]) -> Iterator[Formula]:
        """An extreme or an inflection point, from the moment curve that earlier answers give."""
        asked, (own, *peaks) = question.asked, stations
        earlier = (q for q in self._earlier(question) if q in draw.questions)
        values = {**draw.values, **{q.spec.id: draw.answer(q) for q in earlier}}
        # A rule counts only if the right earlier answers lead by it to the key.
        gives_key = partial(gives, values=values, expected=draw.answer(question), tolerance=1e-6)
        if asked.component == "stress" and not asked.wants_place:
            yield from filter(gives_key, self._from_moments(question, own))
        for known in self._subsets(question):
            if located := self._located(asked, own, known, values):
                function, x = located
                result = x if asked.wants_place else at(function, x)
                formula = self.layout.present(result * question.sign)
                candidates = [Call("abs", formula) if asked.is_magnitude else formula]
                if heights := [h for p in peaks if (h := self._peak(asked, p, known, values))]:
                    candidates.insert(0, largest_magnitude(heights))
                yield from islice(filter(gives_key, candidates), 1)

    def _located(
        self, asked: QuantityRef, station: Station, known: Known, values: Values
    ) -> tuple[Ratio, Ratio] | None:
        """The curve and the station's x in the known forces, if those give both exactly."""
        member = self.solver.members[station.segment.name]
        curve = self.statics.along(member, "V" if asked.component == "V" else "M")
        if (function := self.statics.in_terms_of(curve, known)) is not None:
            piece = CurvePiece(member, function / self._modulus(asked, station))
            vanishing = piece if asked.kind is QuantityKind.INFLECTION else piece.rate
            with suppress(InputError, ArithmeticError):
                root = root_at(Station(piece, station.share), vanishing, values)
                return (piece.function, root.x) if root.exact else None
        return None

    def _peak(
        self, asked: QuantityRef, station: Station, known: Known, values: Values
    ) -> Formula | None:
        if not (located := self._located(asked, station, known, values)):
            return None
        (function, x), present = located, self.layout.present
        if station.point:
            return present(at(function, x))
        start, end = self.layout.interval(station.segment)
        # Presenting x would evaluate it where its root may not be real.
        return value_within(present(function), self.field.formula(x), present(start), present(end))

    def _modulus(self, asked: QuantityRef, station: Station) -> Ratio:
        if asked.component == "stress" and (modulus := station.segment.section.modulus):
            return self.layout.ratio(modulus)
        return self.field.one

    def _from_moments(self, question: Question, station: Station) -> Iterator[Formula]:
        modulus = self._modulus(question.asked, station)
        for earlier in self._earlier(question):
            if earlier.asked.component == "M" and not earlier.asked.wants_place:
                yield Call("abs", self.layout.present(self._answer(earlier) / modulus))

    def _proportional(self, question: Question) -> Iterator[Formula]:
        """Shortening, and the force and stress that undo it, are multiples of one another."""
        asked = question.asked
        for other in self._earlier(question) if asked.kind is QuantityKind.SHORTENING else ():
            if other.kind is QuantityKind.SHORTENING and other.asked.segments == asked.segments:
                with suppress(ZeroDivisionError):
                    times = ratio_of(self.solution, asked) / ratio_of(self.solution, other.asked)
                    yield self.layout.present(self._answer(other) * times * question.sign)


_deriver = lru_cache(maxsize=2048)(_RuleDeriver)
