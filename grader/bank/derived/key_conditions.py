"""What a part's own `when` or `such_that` means for the symbols in an answer."""

from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

from grader.answers.formula_key import FormulaKey
from grader.bank.derived.questions import Question
from grader.bank.draws.shape import Shape
from grader.errors import InputError
from grader.expressions.printer import to_text
from grader.expressions.tree import Formula, Symbol, symbols_in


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
