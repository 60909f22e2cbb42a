"""What a part's own question means for its answer: symbols with values, a bound, or a count."""

import re
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

from grader.answers.formula_key import FormulaKey
from grader.bank.derived.questions import Question
from grader.bank.draws.shape import Shape
from grader.errors import InputError
from grader.expressions.printer import to_text
from grader.expressions.tree import Formula, Symbol, symbols_in
from grader.mechanics.design import GREATEST, LEAST
from grader.mechanics.quantity_ref import QuantityKind

_BOUND = (
    r"(?i)\b(?:(least|smallest|shortest|lowest|minim|requir|needed|necessary)"
    r"|allow|permi|safe|great|larg|long|high|heavi|maxim)"
)


@lru_cache(maxsize=4096)
def bound_of(shape: Shape, question: Question) -> int:
    """1 if the least value that will do is asked for, -1 if the greatest, and otherwise 0."""
    problem = shape.problem
    goal = question.goal or next(
        (g for g in problem.design if g.unknown == question.asked.key), None
    )
    if goal and goal.kind in (LEAST, GREATEST):
        return goal.safe_way
    if not (
        goal and goal.kind == "such_that" and question.spec.ask and problem.reading_version > 4
    ):
        return 0
    # An equation does not say which side is safe, so the author's first such word does.
    found = re.search(_BOUND, question.spec.ask.source)
    return 0 if not found else 1 if found[1] else -1


def is_a_count(shape: Shape, question: Question) -> bool:
    return question.kind is QuantityKind.DEGREE and shape.problem.reading_version > 4


@lru_cache(maxsize=1024)
def under_condition(
    shape: Shape, question: Question, key: FormulaKey, answer: Formula
) -> FormulaKey:
    expand = shape.solver.field.conditions.expand
    if goal := question.goal:
        # As in a design, what is sought may stand in the working but not in the answer.
        sought = (name for name in key.symbols if goal.unknown in symbols_in(expand(Symbol(name))))
        return replace(key, forbidden=tuple(dict.fromkeys((*key.forbidden, *sought))))
    # With L doubled, or with a and b exchanged, the symbols still mean the old sizes.
    old = symbols_in(*map(expand, (answer, *question.when.values())))
    when = tuple((n, to_text(expand(value))) for n, value in question.when.items() if n not in old)
    if not (when and symbols_in(*(expand(question.when[n]) for n, _ in when)) <= {*key.symbols}):
        return key
    return replace(key, when=when, general=_asked_in_general(shape, question, key))


def _asked_in_general(shape: Shape, question: Question, key: FormulaKey) -> str | None:
    """The result without `when`, if some other part asks for it and it has a changed symbol."""

    def subject(own: Question) -> tuple[object, ...]:
        return own.asked.key, own.spec.released, own.spec.limit, own.goal

    others = (own for own in shape.questions if "symbolic" in own.spec.forms and not own.when)
    if any(subject(own) == subject(question) and not own.redundants for own in others):
        with suppress(InputError, ArithmeticError):
            formula = replace(question, when={}).formula(shape.solver)
            used = symbols_in(shape.solver.field.conditions.expand(formula))
            if used & question.when.keys() and symbols_in(formula) <= {*key.symbols}:
                return to_text(formula)
    return None
