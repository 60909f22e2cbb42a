"""Superposition in words: the released structure, its movements, and compatibility."""

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache

from grader.bank.derived.prompts import link_words
from grader.errors import listed
from grader.expressions.evaluation import evaluate
from grader.mechanics.bars import is_bar
from grader.mechanics.loads import Gradient, LinkTemperature
from grader.mechanics.methods.context import MethodContext
from grader.mechanics.methods.released import LoadCase, ReleasedStructure, Share
from grader.mechanics.methods.superposition import Compatibility, Superposition
from grader.mechanics.methods.symbols import CaseShare, QuantitySymbol
from grader.mechanics.model import Link, LinkType
from grader.mechanics.quantity_ref import QuantityKind
from grader.publishing.worked.displacement_steps import DisplacementWriter
from grader.publishing.worked.equation_latex import line, maths
from grader.publishing.worked.phrases import (
    axis_note,
    capital,
    case_words,
    enumerated,
    stretch,
    symbols,
)
from grader.publishing.worked.statics_steps import write_equilibrium, write_free_body
from grader.publishing.worked.working_figures import temperature_change
from grader.publishing.worked.writer import SolutionWriter

_FREEDOMS = {
    "M": "rotate",
    "Fx": "move horizontally",
    "Fy": "move vertically",
    "R": "leave its slope",
}


def write_superposition(
    page: SolutionWriter, method: Superposition, writer: DisplacementWriter
) -> None:
    write_free_body(page, writer.sketches)
    write_equilibrium(page, method.equilibrium)
    if not method.redundants:
        page.say("These give")
        page.state(method.forces)
        return
    as_numbers = any(redundant.is_long for redundant in method.redundants)
    _relations(page, method, writer, as_numbers=as_numbers)
    page.heading("Compatibility")
    for compatibility in method.compatibility:
        _compatibility(page, method.context, compatibility, as_numbers=as_numbers)
    page.say(f"Solving for {symbols(redundant.symbol for redundant in method.redundants)} gives")
    page.state(method.redundants, as_numbers=as_numbers)
    page.say("The equations of equilibrium then give")
    page.state(method.forces, as_numbers=as_numbers)


def write_loads(page: SolutionWriter, writer: DisplacementWriter, shares: Sequence[Share]) -> None:
    """The cases of a determinate structure, which only its deflections need."""
    page.heading("The loads, one at a time")
    _write_cases(page, writer, shares, "Let each load act alone, and add the results afterwards.")


def write_other_displacements(
    page: SolutionWriter, writer: DisplacementWriter, shares: Sequence[Share]
) -> None:
    """Those that a method which finds the end moments does not give."""
    released = writer.released
    forces = symbols(map(writer.context.symbol, released.keys))
    page.heading("Other displacements")
    opening = (
        f"{capital(releasing(released))}, and let {forces} act there. What is left is statically "
        "determinate, and moves as the real structure does. Take what acts on it one at a time."
    )
    _write_cases(page, writer, shares, opening)


def _write_cases(
    page: SolutionWriter, writer: DisplacementWriter, shares: Sequence[Share], opening: str
) -> None:
    wholes = dict.fromkeys(s.symbol.whole for s in shares if isinstance(s.symbol, CaseShare))
    named = [
        whole for whole in wholes if isinstance(whole, QuantitySymbol) and "-" not in whole.key
    ]
    wanted = f" For each, find {enumerated(writer.context, named)}." if named else ""
    page.say(f"{opening}{wanted}")
    for case in writer.released.cases:
        own = [s for s in shares if s.case is case and s.ref.kind is not QuantityKind.FUNCTION]
        curves = [s for s in shares if s.case is case and s not in own]
        if curves:
            beams = (writer.context.layout.beam_of[s.ref.segments[0].name] for s in curves)
            page.say(*(axis_note(page, writer.context, beam) for beam in beams))
        write_case(page, writer, case, [*own, *curves])


def write_case(
    page: SolutionWriter,
    writer: DisplacementWriter,
    case: LoadCase,
    shares: Sequence[Share],
    *,
    as_numbers: bool = False,
) -> None:
    """Its figure, and the working of each of these displacements."""
    caption = f"Case {case.number}: {case_words(writer.context.structure, case)}."
    for cause in case.causes:
        if isinstance(cause, Gradient) and (change := temperature_change(cause)):
            warmer = "bottom" if evaluate(change, page.values) > 0 else "top"
            caption += f" It is drawn with the {warmer} face the warmer."
    page.draw(writer.sketches.case(writer.released, case, shares, page.values), caption)
    page.say("" if shares else "This case adds nothing.")
    for working in writer.workings(shares):
        writer.write(page, working, as_numbers=as_numbers, is_one_of_several=len(shares) > 1)
    page.state(shares, as_numbers=as_numbers)


def releasing(released: ReleasedStructure) -> str:
    """Such as "remove the support at $B$"."""
    context, steps = released.context, defaultdict[str, list[str]](list)
    for asked in map(context.quantity, released.keys):
        point = asked.subject
        if asked.kind is QuantityKind.LINK:
            steps["remove {}"].append(link_words(context.structure.link[point]))
        elif asked.kind is QuantityKind.SECTION:
            what = "put a hinge" if asked.component == "M" else "put a sliding joint"
            is_end = released.under(()).is_released(point, asked.segments[0], asked.component)
            end = f" in {stretch((point, asked.which))}" if is_end and asked.which else ""
            steps[f"{what} at {{}}"].append(f"${point}${end}")
        elif all(key in released.keys for key in context.restraints if key.startswith(f"{point}.")):
            steps["remove the support at {}"].append(f"${point}$")
        else:
            steps[f"let {{}} {_FREEDOMS[asked.component]}"].append(f"${point}$")
    return listed(step.format(listed(dict.fromkeys(names))) for step, names in steps.items())


def _relations(
    page: SolutionWriter, method: Superposition, writer: DisplacementWriter, *, as_numbers: bool
) -> None:
    context, released = method.context, method.equilibrium.released
    movements = dict.fromkeys(
        symbol for compatibility in method.compatibility for symbol in compatibility.movements
    )
    page.heading("Force-displacement relations")
    page.say(
        f"{capital(releasing(released))}. What is left, the released structure, is statically",
        "determinate. Let each load and each redundant act on it alone.",
        f"For each case, find {enumerated(context, movements)}." if movements else "",
    )
    for symbol in movements:
        page.is_first(symbol)
    shares = [share for symbol in movements for share in method.shares[symbol]]
    for case in method.cases:
        own = [share for share in shares if share.case is case]
        write_case(page, writer, case, own, as_numbers=as_numbers)
    for step in method.compatibility:
        if step.elongation:
            link = context.structure.link[context.quantity(step.redundant.key).subject]
            page.say(f"{capital(link_words(link))} lengthens by {_lengthening(context, link)}:")
            page.state([step.elongation], as_numbers=as_numbers)


@lru_cache(maxsize=256)
def _lengthening(context: MethodContext, link: Link) -> str:
    length, causes = maths(context.present(context.layout.distance(*link.ends))), []
    if link.axial_rigidity is not None:
        rigidity = maths(link.axial_rigidity)
        causes.append(f"its tension times its length {length}, over its axial rigidity {rigidity}")
    elif link.k is not None:
        causes.append(f"its tension over its stiffness {maths(link.k)}")
    for load in context.structure.loads_of(LinkTemperature):
        if load.link == link.name:
            change = f"its change of temperature, {maths(load.change)},"
            causes.append(f"{maths(load.alpha)} times {change} times its length")
    return ", and by ".join(causes)


def _compatibility(
    page: SolutionWriter, context: MethodContext, step: Compatibility, *, as_numbers: bool
) -> None:
    page.say(f"{_reason(context, step)}:")
    lines = [line(*step.condition), line(*step.in_shares)]
    if as_numbers and page.numbers:
        unit = page.numbers.units.of_result(step.dimension)
        lines.append(f"{page.numbers.coefficients(step.coefficients, unit)} = 0")
    elif step.in_redundants:
        lines.append(line(*step.in_redundants))
    page.show(dict.fromkeys(lines))


def _reason(context: MethodContext, step: Compatibility) -> str:
    asked = context.quantity(step.redundant.key)
    if asked.kind is QuantityKind.SECTION:
        point, touching = asked.subject, context.structure.touching(asked.subject)
        if asked.component == "V":
            return f"The two sides of the cut at ${point}$ stay together"
        if len(touching) == 2 and context.structure.beam_through(
            *(s.other_end(point) for s in touching), point
        ):
            return f"The beam has no kink at ${point}$"
        member = stretch((point, asked.segments[0].other_end(point)))
        holder = "joint" if touching[1:] else "support"
        return f"The end of {member} turns with the {holder} at ${point}$"
    if asked.kind is QuantityKind.LINK:
        link = context.structure.link[asked.subject]
        if link.type is not LinkType.CONTACT:
            return f"The ends of {link_words(link)} move apart by as much as it lengthens"
        apart = [words for words, size in (("gap", link.gap), ("change in length", link.k)) if size]
        rest = f", but for the {' and the '.join(apart)} between them" if apart else ""
        return f"Points ${link.ends[0]}$ and ${link.ends[1]}$ move together{rest}"
    return _support_law(context, asked.subject, asked.component, maths(step.redundant))


def _support_law(context: MethodContext, point: str, component: str, force: str) -> str:
    support = context.structure.support[point]
    if support.k_rotation if component == "M" else support.k and component == "Fy":
        return f"The spring at ${point}$ yields in proportion to {force}"
    if component == "R":
        drops = [("the gap", support.gap), ("the settlement", support.settlement)]
        lower = " and ".join(words for words, size in drops if size)
        return (
            f"Point ${point}$ moves only along its slope"
            + f", which is lower by {lower}" * bool(lower)
        )
    if component != "Fy":
        movement = "rotation" if component == "M" else "horizontal movement"
        return f"The support at ${point}$ allows no {movement}"
    if support.gap or support.settlement:
        drops = [("the gap", support.gap), ("the settlement", support.settlement)]
        return f"Point ${point}$ goes down by {listed(words for words, size in drops if size)}"
    movement = "vertical movement" if is_bar(context.structure) else "deflection"
    return f"The support at ${point}$ allows no {movement}"
