"""The last step for each part, from the solved structure to the answer."""

from grader.answers.formula_key import FormulaKey
from grader.answers.function_key import FunctionKey
from grader.answers.number_key import NumberKey
from grader.bank.derived.prompts import noun_phrase
from grader.course.variant import Part
from grader.errors import listed
from grader.expressions.printer import symbol_latex
from grader.expressions.strict_parser import parse_formula
from grader.expressions.tree import symbols_in
from grader.expressions.units import is_quantity, quantity_latex, split_quantity
from grader.mechanics.methods.context import MethodContext
from grader.mechanics.methods.derivation import Derivation
from grader.mechanics.methods.equalities import Result
from grader.mechanics.methods.free_bodies import FreeBodies
from grader.mechanics.methods.released import Share
from grader.mechanics.methods.searches import Search
from grader.mechanics.methods.superposition import AtCut, Superposed
from grader.mechanics.methods.symbols import CaseShare, Curve, Integral
from grader.mechanics.quantity_ref import QuantityKind
from grader.publishing.worked.display_units import rounded
from grader.publishing.worked.equation_latex import latex, line
from grader.publishing.worked.phrases import axis_note, capital, case_words, stretch
from grader.publishing.worked.shared_working import SharedWorking
from grader.publishing.worked.statics_steps import write_cut
from grader.publishing.worked.superposition_steps import releasing
from grader.publishing.worked.writer import SolutionWriter

_APPROACHES = {
    QuantityKind.SECTION: "From the forces to one side of the section:",
    QuantityKind.SHORTENING: "The beam must stretch by as much as its curvature would shorten it:",
    QuantityKind.CONSTANT: "It is what the integral adds to the terms in $x$:",
}
_RATES = {"M": "the shear force", "stress": "the shear force", "v": "the slope", "V": "the load"}


def reference_of(part: Part) -> str:
    """The key's value, which a multiple-choice part keeps in its right option."""
    return part.value_key.reference if part.value_key else ""


def is_number(part: Part) -> bool:
    return isinstance(part.value_key, NumberKey)


def reference_latex(text: str) -> str:
    is_decimal = is_quantity(text) and "/" not in split_quantity(text)[0]
    return quantity_latex(rounded(text)) if is_decimal else latex(parse_formula(text))


def write_given_steps(page: SolutionWriter, part: Part, *, prompted: bool = False) -> None:
    """For a part that brings its own derivation."""
    page.say("" if prompted else part.prompt)
    for paragraph in part.steps:
        page.say(paragraph)
    if not part.steps and (text := reference_of(part)):
        page.show([f"{symbol_latex(part.id)} = {reference_latex(text)}"])
    _name_option(page, part)


def write_answer(
    page: SolutionWriter, part: Part, answer: Derivation, shape: SharedWorking, *, by_design: bool
) -> None:
    if lines := _derivation(page, part.prompt, answer, shape):
        if (
            not page.numbers
            and not is_number(part)
            and _needs_key(part, answer.steps[-1], by_design=by_design)
        ):
            lines[-1] += f" = {reference_latex(reference_of(part))}"
        page.show(lines)
    if isinstance(key := part.key, FunctionKey):
        units = f"{key.system[0]} and {key.system[1]}"
        page.say(f"With the numbers in {units}, ${symbol_latex(part.id)} = {key.latex()}$.")
    _name_option(page, part)


def write_ground(
    page: SolutionWriter,
    key: str,
    answer: Derivation,
    shape: SharedWorking,
    *,
    in_symbols: bool = True,
) -> None:
    """A result that a part starts from; for a design in symbols, as the size is not yet known."""
    context, numbers = shape.working.context, page.numbers
    if not page.new(answer.steps[-1:]):
        return
    page.numbers = None if in_symbols else numbers
    subject = noun_phrase(context.structure, context.quantity(key))
    page.show(_derivation(page, f"Find {subject}.", answer, shape))
    page.numbers = numbers
    if numbers:
        numbers.learn(
            *answer.all_steps, *filter(None, [answer.search.place if answer.search else None])
        )


def _derivation(
    page: SolutionWriter, prompt: str, answer: Derivation, shape: SharedWorking
) -> list[str]:
    """Returns the last lines, still to be shown."""
    sketches, search = shape.sketches, answer.search
    *steps, result = answer.steps
    note = _axis_note(page, sketches.context, answer)
    page.say(prompt, note, _approach(page, shape.working.bodies, answer))
    if answer.released:
        marked = [result] if isinstance(result, Share) else []
        figures = sketches.case(answer.released, answer.released.whole, marked, page.values)
        page.draw(figures, "The released structure.")
    elif isinstance(shape.working.method, Superposed):
        for step in page.new(answer.all_steps):
            if isinstance(step, AtCut):
                write_cut(page, sketches, step.segment, step.point)
    if shape.write_shares(page, answer.all_steps, answer.released) and page.new([result]):
        page.say("Together:")
    if search and search.vanishing and search.place and page.new([search.place]):
        page.state(search.curves)
        *before, place = page.conclude(search.place)
        page.show([*before, rf"{line(*search.vanishing)} \quad\Rightarrow\quad {place}"])
        if search.place.symbol == result.symbol:
            return []
    return [*page.conclude(result, steps)]


def _needs_key(part: Part, result: Result, *, by_design: bool) -> bool:
    """Whether the key goes on from the result, by writing out a symbol that it may not use."""
    written_out = symbols_in(result.closed) - symbols_in(parse_formula(reference_of(part)))
    forbidden = part.key.forbidden if isinstance(part.key, FormulaKey) else ()
    return result.is_long or bool(written_out if by_design else written_out & {*forbidden})


def _name_option(page: SolutionWriter, part: Part) -> None:
    if part.options:
        page.say(f"The right option is {part.key.reference}.")


def _axis_note(page: SolutionWriter, context: MethodContext, answer: Derivation) -> str:
    curves = [s for step in answer.all_steps for s in step.in_sides if isinstance(s, Curve)]
    beams = (context.layout.beam_of[curve.key.partition(".")[0]] for curve in curves)
    return " ".join(filter(None, (axis_note(page, context, beam) for beam in beams)))


def _approach(page: SolutionWriter, bodies: FreeBodies, answer: Derivation) -> str:
    result, context = answer.steps[-1], bodies.context
    if answer.released:
        cases = answer.released.load_cases
        loads = listed(f"({c.number}) {case_words(context.structure, c)}" for c in cases)
        adding = f" Add the effects of {loads}." if len(answer.steps) > 1 else ""
        return f"{capital(releasing(answer.released))}.{adding}"
    if not page.new([result]):
        return ""
    if answer.search:
        return _place(page, context, answer.search)
    used = result.in_working
    if any(isinstance(symbol, Integral) for symbol in used):
        return (
            "An element is longer than its projection by half the square of its slope, times $dx$:"
        )
    if any(isinstance(step.symbol, CaseShare) for step in answer.steps):
        return "Add what each case contributes."
    if isinstance(result, AtCut) and bodies.side(result.segment, result.segment.start) is None:
        return "In a ring, add what the loads and the redundants give when it is released:"
    is_restated = bool(answer.steps[1:]) and not isinstance(result, AtCut)
    is_movement = isinstance(result, Share) or any(isinstance(symbol, Curve) for symbol in used)
    if answer.kind is QuantityKind.SECTION and (is_movement or is_restated):
        return ""
    return _APPROACHES.get(answer.kind, "")


def _place(page: SolutionWriter, context: MethodContext, search: Search) -> str:
    asked, within = search.quantity, stretch(context.region_of[search.segment].ends)
    if asked.kind is QuantityKind.INFLECTION:
        if search.point:
            return f"The curvature changes sign at ${search.point}$."
        return f"The curvature passes through zero within {within}:"
    if search.place and not page.new([search.place]):
        return "At the place found above:"
    rate = _RATES.get(asked.component, "the derivative")
    also = "" if search.is_alone else " (and recurs elsewhere)"
    if search.is_flat:
        return f"It holds along a whole stretch that starts at ${search.point}${also}:"
    where = f"at ${search.point}$" if search.point else f"at such a zero, within {within}"
    return f"Compare the ends of the segments with the zeros of {rate}. It lies {where}{also}:"
