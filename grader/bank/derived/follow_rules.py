"""How each part follows from earlier ones without compatibility, derived from the model."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from itertools import combinations

from grader.bank.derived.questions import Question
from grader.bank.draws.draw import Draw
from grader.bank.draws.shape import Shape
from grader.course.variant import FollowRule
from grader.errors import InputError
from grader.expressions.evaluation import evaluate
from grader.expressions.printer import to_text
from grader.expressions.strict_parser import parse_formula
from grader.expressions.tree import Call, Formula, Symbol, symbols_in
from grader.mechanics.algebra.calculus import at
from grader.mechanics.algebra.ratio import Ratio
from grader.mechanics.closed_forms import root_at
from grader.mechanics.curves import CurvePiece, Station
from grader.mechanics.quantity_ref import QuantityKind
from grader.mechanics.results import places_of, ratio_of
from grader.mechanics.solver import Released, Solver
from grader.mechanics.statics import Force, Statics

MAX_SOURCES = 3
MAX_RULES = 10


def follow_rules(draw: Draw) -> dict[str, tuple[FollowRule, ...]]:
    """By part id."""
    deriver = _deriver(draw.shape, draw.solution.released, draw.form)
    rules = {}
    known = {*draw.shape.free, "x"}
    known |= {
        name for name, f in draw.shape.conditions.definitions.items() if symbols_in(f) <= known
    }
    for question in draw.questions:
        # A part may be left out of this variant, and a design's unknown may never be asked.
        found = deriver.rules(draw, question) if question.is_plain else ()
        usable = tuple(rule for rule in found if _symbols(rule.formula) <= known)
        rules[question.spec.id] = found if len(usable) == len(found) else usable
        known.add(question.spec.id)
    return rules


@lru_cache(maxsize=8192)
def _symbols(formula: str) -> set[str]:
    return symbols_in(parse_formula(formula))


@lru_cache(maxsize=2048)
def _deriver(shape: Shape, released: Released, form: str) -> "_Deriver":
    return _Deriver(shape, released, form)


class _Deriver:
    """Has a solver of its own, in whose field the parts' ids are symbols of either sign."""

    def __init__(self, shape: Shape, released: Released, form: str) -> None:
        self.questions = [question for question in shape.questions if form in question.spec.forms]
        self.ids = {question.spec.id for question in self.questions}
        conditions = replace(shape.conditions, signed=shape.conditions.signed | self.ids)
        self.solver = Solver(shape.structure, conditions)
        self.layout, self.field = self.solver.layout, self.solver.layout.field
        self.solution = self.solver.state(released)
        self.statics = Statics(self.solver, released)
        self.balances = [
            force
            for body in self.solver.structure.bodies
            for _, force in self.statics.balances(body)
        ]
        self._rules: dict[object, tuple[FollowRule, ...]] = {}

    def rules(self, draw: Draw, question: Question) -> tuple[FollowRule, ...]:
        spot = self._spot(draw, question)
        # For an extreme, the rule depends on where it lies and on its sign.
        case = spot and (spot.piece.member.segment.name, spot.point, spot.value(draw.values) > 0)
        if (question, case) not in self._rules:
            formulas = self._at_spot(draw, question, spot) if spot else self._linear(question)
            found = {}
            for formula in (*formulas, *self._proportional(question)):
                if sources := tuple(sorted(symbols_in(formula) & self.ids)):
                    found[to_text(formula)] = sources
            rules = (FollowRule(sources, text) for text, sources in found.items())
            self._rules[question, case] = tuple(rules)[:MAX_RULES]
        return self._rules[question, case]

    def _earlier(self, question: Question) -> list[Question]:
        before = self.questions[: self.questions.index(question)]
        return [
            each
            for each in before
            if each.asked.kind is not QuantityKind.FUNCTION and each.is_plain
        ]

    def _answer(self, question: Question) -> Ratio:
        """The student's answer to a part, in the solver's sense."""
        return self.field.generator(Symbol(question.spec.id)) * question.sign

    def _known(self, question: Question) -> list[tuple[Force, Ratio]]:
        forces = ((self.statics.force(q.asked), self._answer(q)) for q in self._earlier(question))
        return [(force, answer) for force, answer in forces if force]

    def _expressions(self, target: Force, question: Question) -> Iterator[Ratio]:
        known = self._known(question)
        for count in range(1, min(MAX_SOURCES, self.solution.degree) + 1):
            for subset in combinations(known, count):
                if (found := self.statics.in_terms_of(target, subset)) is not None:
                    yield found

    def _linear(self, question: Question) -> Iterator[Formula]:
        if target := self.statics.force(question.asked):
            for ratio in (
                *self._by_one_balance(target, question),
                *self._expressions(target, question),
            ):
                yield self.layout.present(ratio * question.sign)

    def _by_one_balance(self, target: Force, question: Question) -> Iterator[Ratio]:
        """From a single equation, with as many earlier answers as it holds, agreeing or not."""
        known = {
            unknown: answer / scale
            for force, answer in self._known(question)
            for unknown, scale in force.coefficients.items()
            if unknown.kind != "segment"
        }
        for unknown, scale in target.coefficients.items():
            others = {name: value for name, value in known.items() if name != unknown}
            for balance in self.balances:
                if balance.coefficients.keys() - others.keys() == {unknown}:
                    yield -balance.residual(others) / balance.coefficients[unknown] * scale

    def _spot(self, draw: Draw, question: Question) -> Station | None:
        asked = question.asked
        if asked.kind is QuantityKind.EXTREME and asked.component in ("V", "M", "stress"):
            return places_of(draw.solution, asked, draw.values)[0].start
        if asked.kind is QuantityKind.INFLECTION:
            places = places_of(draw.solution, asked, draw.values)
            return places[int(asked.which) - 1].start
        return None

    def _at_spot(self, draw: Draw, question: Question, spot: Station) -> Iterator[Formula]:
        """An extreme or an inflection point, from the moment curve that earlier answers give."""
        asked, segment = question.asked, spot.piece.member.segment
        member = self.solver.members[segment.name]
        values = {
            **draw.values,
            **{q.spec.id: draw.answer(q) for q in self._earlier(question) if q in draw.questions},
        }
        over = self.field.one
        if asked.component == "stress" and segment.section and segment.section.modulus:
            over = self.layout.ratio(segment.section.modulus)
        candidates = []
        if asked.component == "stress" and not asked.wants_place:
            candidates += list(self._from_moments(question, over))
        curve = self.statics.along(member, "V" if asked.component == "V" else "M")
        for function in self._expressions(curve, question):
            piece = CurvePiece(member, function / over)
            vanishing = piece if asked.kind is QuantityKind.INFLECTION else piece.rate
            with suppress(InputError, ArithmeticError):
                root = root_at(Station(piece, spot.share), vanishing, values)
                if root.exact:
                    result = root.x if asked.wants_place else at(piece.function, root.x)
                    formula = self.layout.present(result * question.sign)
                    magnitude = asked.which == "largest" and not asked.wants_place
                    candidates.append(Call("abs", formula) if magnitude else formula)
        return _that_give(draw.answer(question), candidates, values)

    def _from_moments(self, question: Question, modulus: Ratio) -> Iterator[Formula]:
        for each in self._earlier(question):
            if each.asked.component == "M" and not each.asked.wants_place:
                yield Call("abs", self.layout.present(self._answer(each) / modulus))

    def _proportional(self, question: Question) -> Iterator[Formula]:
        """Shortening, and the force and stress that undo it, are multiples of one another."""
        asked = question.asked
        for each in self._earlier(question) if asked.kind is QuantityKind.SHORTENING else ():
            if each.asked.kind is QuantityKind.SHORTENING and each.asked.segments == asked.segments:
                with suppress(ZeroDivisionError):
                    times = ratio_of(self.solution, asked) / ratio_of(self.solution, each.asked)
                    yield self.layout.present(self._answer(each) * times * question.sign)


def _that_give(
    key: Fraction, candidates: Sequence[Formula], values: dict[str, Fraction]
) -> Iterator[Formula]:
    """A rule counts only if the right earlier answers lead by it to the key."""
    for formula in candidates:
        with suppress(ArithmeticError, KeyError):
            if abs(evaluate(formula, values) - key) <= abs(key) / 10**6:
                yield formula
