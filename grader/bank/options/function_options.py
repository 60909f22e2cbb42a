"""Wrong functions to offer beside one whose coefficients are numbers."""

import random
from dataclasses import replace

from grader.answers.function_key import FunctionKey
from grader.bank.draws.random_choices import pick, shuffled
from grader.bank.options.distractors import UNEXPLAINED
from grader.course.variant import Mistake
from grader.expressions.number_terms import Coefficient, Monomial, formula_from, terms_of
from grader.expressions.printer import to_text
from grader.expressions.strict_parser import parse_formula

_FIGURES = 3
_FACTORS = (-1, 2, 1 / 2, 3, 1 / 3, 3 / 2, 2 / 3)


def function_options(key: FunctionKey, generator: random.Random) -> list[Mistake]:
    """The key first, with and without each of two changes to a term, so that none stands out."""
    terms = terms_of(parse_formula(key.reference), {})
    if not terms:
        name = next(iter(key.variables))
        texts = ["0", name, f"-{name}", f"2*{name}"]
        return [replace(UNEXPLAINED, reference=text) for text in texts]
    first, second = (shuffled(generator, terms) * 2)[:2]
    one = pick(generator, _FACTORS)
    other = pick(generator, [factor for factor in _FACTORS if factor not in (one, 1 / one)])

    def option(*changes: tuple[Monomial, float]) -> Mistake:
        changed = dict(terms)
        for monomial, factor in changes:
            changed[monomial] = Coefficient(changed[monomial].net * factor, 0)
        return replace(UNEXPLAINED, reference=to_text(formula_from(changed, _FIGURES)))

    both = (first, one), (second, other)
    return [option(), option(both[0]), option(both[1]), option(*both)]
