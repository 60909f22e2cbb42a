"""The statement and the prompts of a draw, with every given stated."""

import re
from collections.abc import Iterator
from functools import lru_cache

from grader.bank.derived.answer_keys import in_unit, interval_of
from grader.bank.derived.function_keys import system_of, unit_in
from grader.bank.derived.heat_words import heat_sentences
from grader.bank.derived.member_sizes import derived_givens, member_sentences
from grader.bank.derived.own_wording import sense_sentence
from grader.bank.derived.prompts import (
    ALONG_THE_MEMBER,
    degree_words,
    describe,
    end_words,
    is_sloping,
    member_sense,
    origin,
    qualified,
    redundant_words,
    with_sense,
)
from grader.bank.derived.questions import Question, is_end_moment
from grader.bank.derived.section_words import section_sentences
from grader.bank.derived.unstated import design_sentences, part_sentences, symbolic_sentences
from grader.bank.draws.chosen_sizes import step_of
from grader.bank.draws.draw import Draw
from grader.bank.draws.shape import Shape
from grader.bank.files.text_template import HANDED_WORDS, Given, numeric_given
from grader.errors import listed
from grader.expressions import dimensions as dim
from grader.expressions.evaluation import evaluate
from grader.expressions.printer import decimal_text, symbol_latex, to_inline_latex
from grader.expressions.tree import Formula, Symbol, symbols_in
from grader.expressions.units import (
    parse_quantity,
    parse_unit,
    quantity_latex,
    split_quantity,
    unit_label,
)
from grader.mechanics.quantity_ref import QuantityKind

_ORIGIN = re.compile(r"\bfrom (?:[a-z]+ ){0,3}(\$\w+\$)")
_AMOUNT = re.compile(r"(?<![\w{])\d[\d.]*(?=\\,| \\times|\\text|\$)")
_ALONG = (QuantityKind.FUNCTION, QuantityKind.EXTREME)


class VariantText:
    def __init__(self, draw: Draw) -> None:
        self.draw, shape = draw, draw.shape
        numeric = draw.form == "numeric"
        self.givens = {name: self._given(name) for name in shape.problem.dimensions}
        tables = (parameter.table for parameter in shape.problem.parameters.values())
        self.context = {
            **self.givens,
            **dict.fromkeys(filter(None, tables), ""),
            **(draw.row_names if numeric or shape.problem.reading_version > 3 else {}),
            **{word: other if shape.is_mirrored else word for word, other in HANDED_WORDS.items()},
            "numeric": numeric,
            "symbolic": not numeric,
            "si": draw.units == "si",
            "us": draw.units == "us",
            "mirrored": shape.is_mirrored,
        }

    def statement(self) -> str:
        """The author's text, and then any givens and conditions that it leaves out."""
        draw, shape = self.draw, self.draw.shape
        text, stated = shape.problem.statement.render(self.context)
        if draw.form == "numeric":
            stated.update(shape.problem.assumed)
            givens = (*draw.printed, *derived_givens(shape))
            unstated, verb = [name for name in givens if name not in stated], "Take"
        else:
            unstated, verb = [n for n in shape.conditions.definitions if n not in stated], "Here"
        own = self._unsaid(text) if shape.problem.reading_version > 3 else ()
        rest = listed(f"${self.givens[name].whole}$" for name in unstated)
        text = f"{text} {verb} {rest}." if unstated else text
        return self._with_single_stops(" ".join([text, *own, *self._choosing()]))

    def _with_single_stops(self, text: str) -> str:
        """The point of the unit `in.` also ends a sentence."""
        return text.replace(".}$.", ".}$") if self.draw.shape.problem.reading_version > 5 else text

    def _unsaid(self, statement: str) -> list[str]:
        shape, asks = self.draw.shape, (own.spec.ask for own in self.draw.questions)
        words = statement
        if shape.problem.design:
            words = " ".join([statement, *(ask.render(self.context)[0] for ask in asks if ask)])
        bare = statement
        for row in self.draw.row_names.values():
            bare = bare.replace(row, "")
        found = list(_structure_sentences(shape, _AMOUNT.sub("", bare), self.draw.form))
        found += design_sentences(shape, words)
        if self.draw.form == "symbolic":
            found += symbolic_sentences(shape, statement)
        return found

    def _place(self, x: Formula) -> str:
        """As a number where that is exact and gives no designed size away."""
        draw = self.draw
        if draw.form == "numeric" and symbols_in(draw.shape.conditions.expand(x)) <= {
            *draw.printed
        }:
            value = evaluate(x, draw.values)
            text = in_unit(value, system_of(draw)[1], 5)
            if value and parse_quantity(text).value == value:
                return quantity_latex(text)
        return to_inline_latex(x)

    def _choosing(self) -> Iterator[str]:
        """How a size is chosen, on which every answer rests."""
        draw, shape = self.draw, self.draw.shape
        for goal in (designer.goal for designer in shape.designers if designer.goal.steps):
            yield (
                f"Round ${symbol_latex(goal.unknown)}$ {goal.rounding} to a multiple of "
                f"${quantity_latex(step_of(goal, draw.units))}$, and go on with the rounded "
                f"{'size' if goal.safe_way > 0 else 'value'}."
            )

    def _with_variables(self, question: Question, prompt: str) -> str:
        if question.redundants:
            words = (redundant_words(self.draw.shape, own) for own in question.redundants)
            prompt += f" Give it in terms of {listed(words)}."
        if self.draw.form != "numeric":
            return prompt
        system, asked = system_of(self.draw), question.asked
        variables = [("x", dim.LENGTH)] * (asked.kind is QuantityKind.FUNCTION)
        variables += [(own.spec.id, own.asked.dimension) for own in question.redundants]
        units = [
            f"${symbol_latex(name)}$ in {unit_label(unit_in(system, dimension)) or 'rad'}"
            for name, dimension in (*variables, (question.spec.id, asked.dimension))
        ]
        return (
            f"{prompt} Use the problem's symbols, or numbers in {system[0]} and {system[1]}: "
            f"{listed(units)}."
        )

    def prompt(self, question: Question) -> str:
        shape, asked = self.draw.shape, question.asked
        if question.spec.ask:
            phrase = question.spec.ask.render(self.context)[0]
        else:
            phrase = describe(shape.structure, asked, runs_right=question.runs_right)
            if asked.kind is QuantityKind.DEGREE and self.draw.solution.left_out:
                phrase = degree_words(shape.structure, leaves_out=True)
            phrase = end_words(shape, asked) if is_end_moment(asked, question.sense) else phrase
            phrase = qualified(phrase, shape.structure, question)
        if question.spec.options:
            return phrase
        phrase = phrase.rstrip(". ")
        if question.spec.table:
            return f"{phrase}. These are listed from the lightest to the heaviest."
        if question.spec.before_rounding and "round" not in phrase:
            phrase += ", before rounding"
        is_recent = shape.problem.reading_version > 4
        is_along = asked.wants_place or asked.kind is QuantityKind.FUNCTION
        is_along = is_along and is_recent and is_sloping(shape.solver.layout, asked)
        if asked.kind is QuantityKind.FUNCTION:
            low, high = map(self._place, interval_of(shape, asked))
            start = origin(shape.structure, asked)
            phrase += rf", with $x$ from ${start}${' along the member' * is_along}"
            phrase += rf" (${low} \le x \le {high}$)"
        if asked.wants_place:
            start = f"${origin(shape.structure, asked)}$"
            if start not in (_ORIGIN.findall(phrase) if is_recent else phrase):
                phrase += f", measured from {start}{' along the member' * is_along}"
            elif is_along:
                phrase += f", {ALONG_THE_MEMBER}"
        if asked.component == "v" and asked.kind in _ALONG and not asked.wants_place:
            rises = (shape.solver.layout.axis(own).direction[1] for own in asked.segments)
            phrase += ", square to the member" * any(rises)
        on_member = "" if question.runs_right else member_sense(shape.solver.layout, asked)
        prompt = with_sense(phrase, asked, question.sense, on_member)
        if is_recent and question.spec.ask:
            prompt = f"{prompt} {sense_sentence(shape, question, phrase)}".rstrip()
        if shape.problem.reading_version > 3 and not question.is_plain:
            ask, state = phrase if question.spec.ask else "", self.draw.solution.released
            statement = shape.problem.statement.render(self.context)[0] if question.goal else ""
            prompt = " ".join([prompt, *part_sentences(shape, question, state, ask, statement)])
        prompt = self._with_single_stops(prompt)
        return self._with_variables(question, prompt) if question.has_variables else prompt

    def _given(self, name: str) -> Given:
        draw, shape = self.draw, self.draw.shape
        is_given = draw.form == "numeric" and name not in shape.problem.assumed
        if is_given and (text := draw.printed.get(name) or self._worked_out(name)):
            return numeric_given(name, text)
        letter = to_inline_latex(shape.images.get(name, Symbol(name)))
        formula = dict(shape.conditions.define).get(name)
        whole = f"{symbol_latex(name)} = {to_inline_latex(formula)}" if formula else letter
        return Given(name, whole, letter, letter)

    def _worked_out(self, name: str) -> str | None:
        """A defined symbol as a number, if that is exact in the unit of a given like it."""
        draw, problem = self.draw, self.draw.shape.problem
        sources = symbols_in(problem.conditions.definitions.get(name, Symbol(name)))
        for source in sorted(sources) if sources <= draw.printed.keys() else ():
            if problem.dimensions[source] == problem.dimensions[name]:
                unit = split_quantity(draw.printed[source])[1]
                text = f"{decimal_text(draw.values[name] / parse_unit(unit).value, 5)} {unit}"
                if parse_quantity(text).value == draw.values[name]:
                    return text
        return None


@lru_cache(maxsize=4096)
def _structure_sentences(shape: Shape, words: str, form: str) -> tuple[str, ...]:
    """`words` are the author's without their numbers, so that a class shares the result."""
    found = list(section_sentences(shape, words, in_symbols=form == "symbolic"))
    if shape.problem.reading_version > 4 and not shape.problem.is_curve:
        found += member_sentences(shape, words, in_numbers=form == "numeric")
        found += heat_sentences(shape, words)
    return tuple(dict.fromkeys(found))
