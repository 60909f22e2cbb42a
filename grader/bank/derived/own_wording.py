"""What fixes a part's sense, where the author's words have replaced the derived prompt."""

from functools import lru_cache

from grader.bank.derived.prompts import end_words, noun_phrase
from grader.bank.derived.questions import Question, is_end_moment
from grader.bank.derived.result_words import factors_of, in_words, lettered, thing
from grader.bank.derived.unstated import has
from grader.bank.draws.shape import Shape
from grader.expressions.conditions import Conditions
from grader.expressions.tree import Call, symbols_in
from grader.mechanics.algebra.conversion import to_ratio
from grader.mechanics.algebra.field import Field
from grader.mechanics.quantity_ref import QuantityKind

_SIDE = r"(?:left|right) of|just (?:above|below|left|right)"
_ON_THE_STRUCTURE = r"reaction|exerts on the (?:beam|bar|frame)"


def sense_sentence(shape: Shape, question: Question, ask: str) -> str:
    """Empty if a word such as "upward" is enough, or the author's words have the rest."""
    sentence, signs = _sense(shape, question)
    return "" if signs and has(ask, signs) else sentence


@lru_cache(maxsize=4096)
def _sense(shape: Shape, question: Question) -> tuple[str, str]:
    """With a pattern for the words that would make it needless, if any can."""
    asked = question.asked
    if question.results:
        return _formula_sense(shape, question), ""
    if is_end_moment(asked, question.sense):
        return (
            f"This is t{end_words(shape, asked)[1:]}.",
            r"\bon (?:the )?(?:member|beam|column|girder)",
        )
    match asked.kind:
        case QuantityKind.REACTION:
            signs = _ON_THE_STRUCTURE
        case QuantityKind.SECTION if asked.which:
            signs = rf"{_SIDE}|toward \${asked.which}\$"
        case QuantityKind.DEGREE:
            signs = "axial"
        case QuantityKind.CONSTANT:
            signs = ""
        case _:
            return "", ""
    return f"This is {noun_phrase(shape.structure, asked, runs_right=question.runs_right)}.", signs


def _formula_sense(shape: Shape, question: Question) -> str:
    """Of a multiple of one result only the sign is given, as the factor is the student's work."""
    formula, asked = question.size, dict(question.results)
    assert formula is not None
    if isinstance(formula, Call) and formula.function == "abs":
        return "Give its magnitude."
    factors = factors_of(formula, asked)
    if len(factors) == 1:
        [(name, factor)] = factors.items()
        expanded = shape.conditions.expand(factor)
        field = Field(sorted(symbols_in(expanded)), Conditions(signed=shape.conditions.signed))
        sign = field.obvious_sign(to_ratio(field, expanded))
        is_unsigned = asked[name].is_magnitude or asked[name].wants_place
        if sign and (question.sense or (is_unsigned and sign > 0)):
            return ""
        if sign and (words := thing(shape, asked[name], is_opposite=sign < 0)):
            return f"It has the sign of {words}."
    if words := in_words(shape, asked, formula):
        return f"It is {words}."
    [text], meanings = lettered(shape, asked, formula)
    return f"It is ${text}$, where {meanings}."
