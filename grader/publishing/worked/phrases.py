"""Forces, movements and loads in words."""

from collections.abc import Collection, Iterable, Sequence

from grader.bank.derived.prompts import describe, link_words, load_words
from grader.bank.derived.questions import solver_sense
from grader.errors import listed
from grader.expressions.senses import DIRECTIONS, SENSES
from grader.expressions.tree import Formula
from grader.mechanics.bars import needs_no_rigidity
from grader.mechanics.methods.context import BeamRegion, MethodContext
from grader.mechanics.methods.released import Cause, LoadCase
from grader.mechanics.methods.symbols import QuantitySymbol
from grader.mechanics.model import Beam, Link, Structure, Support
from grader.mechanics.quantity_ref import QuantityKind, QuantityRef
from grader.publishing.worked.equation_latex import maths
from grader.publishing.worked.writer import SolutionWriter

_COUNTS = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
_PAIRS = {
    "moment": ", a couple on each side of the hinge",
    "shear": ", a force on each side of the cut",
}


def counted(count: int, noun: str) -> str:
    number = _COUNTS[count] if count < len(_COUNTS) else str(count)
    return f"{number} {noun if count == 1 else noun + 's'}"


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def symbols(formulas: Iterable[Formula]) -> str:
    return listed(map(maths, formulas))


def stretch(points: Sequence[str]) -> str:
    return f"${points[0]}{points[-1]}$"


def extent(context: MethodContext, region: BeamRegion) -> str:
    low, high = (maths(context.present(end)).strip("$") for end in region.interval)
    return rf"{stretch(region.ends)} (${low} \le x \le {high}$)"


def runs_right(context: MethodContext, beams: Iterable[Beam]) -> bool:
    directions = (context.layout.axes[beam].direction for beam in beams)
    return all(context.field.sign(across) == 1 and not up for across, up in directions)


def enumerated(context: MethodContext, named: Collection[QuantitySymbol]) -> str:
    """Each symbol with what it stands for and its positive sense."""
    senses = [_sense(context, symbol) for symbol in named]
    shared = senses[0] if len(senses) > 1 and len(set(senses)) == 1 else ""
    phrases = []
    for symbol, sense in zip(named, senses, strict=True):
        ref = context.quantity(symbol.key)
        if ref.component == "slip":
            end = stretch((ref.segments[0].start, ref.segments[0].end))
            phrases.append(
                f"{maths(symbol)}, how far the cut end of {end} slips past ${ref.subject}$"
            )
            continue
        words = describe(context.structure, ref, runs_right=True)
        words = words[0].lower() + words[1:].replace(", on the side", " on the side")
        phrases.append(f"{maths(symbol)}, {words}" + f" ({sense})" * bool(sense and not shared))
    *others, last = phrases
    text = f"{'; '.join(others)}; and {last}" if others else last
    return text + f" (each {shared})" * bool(shared)


def _sense(context: MethodContext, symbol: QuantitySymbol) -> str:
    asked = context.quantity(symbol.key)
    if asked.component == "slip":
        return ""
    beams = (context.layout.beam_of[segment.name] for segment in asked.segments)
    sense = solver_sense(asked, runs_right=runs_right(context, beams))
    if sense is None:
        return _member_sense(asked, symbol.sign) if asked.kind is QuantityKind.SECTION else ""
    return f"positive {DIRECTIONS[sense if symbol.sign > 0 else SENSES[sense]].words}"


def _member_sense(asked: QuantityRef, sign: int) -> str:
    """For a shear force, or for a moment in a member that has no top and bottom."""
    if asked.component == "V":
        return f"positive when it turns a piece {'clockwise' if sign > 0 else 'counterclockwise'}"
    side, member = "right" if sign > 0 else "left", asked.segments[0]
    return (
        f"positive when it stretches the {side} side, going from ${member.start}$ to ${member.end}$"
    )


def case_words(structure: Structure, case: LoadCase) -> str:
    if case.redundant:
        pair = _PAIRS.get(case.redundant.key.split(".")[1], "")
        return f"the redundant {maths(case.redundant)}{pair}"
    return listed(_cause(structure, cause) for cause in case.causes)


def _cause(structure: Structure, cause: Cause) -> str:
    match cause:
        case Support():
            noun = "settlement" if cause.settlement else "closing of the gap"
            return f"the {noun} at ${cause.at}$"
        case Link():
            return f"the closing of the gap at {link_words(cause)}"
    return load_words(structure, cause)


def axis_note(page: SolutionWriter, context: MethodContext, beam: Beam) -> str:
    """The origin of x and the sign convention, stated only once for each beam."""
    if beam.name in page.axes:
        return ""
    is_first = not page.axes
    page.axes.add(beam.name)
    along = f" along {stretch(beam.through)}" if len(context.structure.beams) > 1 else ""
    note = f"Measure $x$ from ${beam.start}${along}."
    if needs_no_rigidity(context.structure):
        return note + " Tension is positive." * is_first
    if not runs_right(context, [beam]):
        return (
            f"{note} With the page turned so that $x$ runs to the right, deflection is positive "
            "upward and a sagging moment is positive."
        )
    signs = " Deflection is positive upward, and a sagging moment is positive."
    return note + signs * is_first
