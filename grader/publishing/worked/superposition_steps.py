"""Superposition in words: the released structure, its movements, and compatibility."""

from collections import defaultdict

from grader.bank.derived.prompts import link_words
from grader.errors import listed
from grader.mechanics.methods.context import MethodContext
from grader.mechanics.methods.equalities import Result
from grader.mechanics.methods.released import LoadCase, ReleasedStructure
from grader.mechanics.methods.superposition import Compatibility, Superposition
from grader.mechanics.methods.symbols import CaseShare
from grader.mechanics.model import LinkType
from grader.mechanics.quantity_ref import QuantityKind
from grader.publishing.worked.equation_latex import line, maths
from grader.publishing.worked.phrases import capital, case_words, enumerated, stretch, symbols
from grader.publishing.worked.statics_steps import write_equilibrium, write_free_body
from grader.publishing.worked.working_figures import WorkingFigures
from grader.publishing.worked.writer import SolutionWriter

_FREEDOMS = {"M": "rotate", "Fx": "move horizontally", "Fy": "move vertically"}
_TABLES = "a table of deflections or an integration"


def write_superposition(
    page: SolutionWriter, method: Superposition, sketches: WorkingFigures
) -> None:
    write_free_body(page, sketches)
    write_equilibrium(page, method.equilibrium)
    if not method.redundants:
        page.say("These give")
        page.state(method.forces)
        return
    as_numbers = any(redundant.is_long for redundant in method.redundants)
    _relations(page, method, sketches, as_numbers=as_numbers)
    page.heading("Compatibility")
    for compatibility in method.compatibility:
        _compatibility(page, method.context, compatibility, as_numbers=as_numbers)
    page.say(f"Solving for {symbols(redundant.symbol for redundant in method.redundants)} gives")
    page.state(method.redundants, as_numbers=as_numbers)
    page.say("The equations of equilibrium then give")
    page.state(method.forces, as_numbers=as_numbers)


def write_loads(page: SolutionWriter, method: Superposition, sketches: WorkingFigures) -> None:
    """The cases of a determinate structure, which only its deflections need."""
    page.heading("The loads, one at a time")
    page.say(f"For each case, {_TABLES} gives the movements, which are then added.")
    for case in method.cases:
        _draw_case(page, method, sketches, case)


def _draw_case(
    page: SolutionWriter, method: Superposition, sketches: WorkingFigures, case: LoadCase
) -> None:
    caption = f"Case {case.number}: {case_words(method.context.structure, case)}."
    page.draw(sketches.case(method.equilibrium.released, case), caption)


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
    page: SolutionWriter, method: Superposition, sketches: WorkingFigures, *, as_numbers: bool
) -> None:
    context, released = method.context, method.equilibrium.released
    movements = dict.fromkeys(
        symbol for compatibility in method.compatibility for symbol in compatibility.movements
    )
    page.heading("Force-displacement relations")
    page.say(
        f"{capital(releasing(released))}. What is left, the released structure, is statically",
        "determinate. Let each load and each redundant act on it alone.",
        f"For each case, {_TABLES} gives {enumerated(context, movements)}.",
    )
    shares = defaultdict[int, list[Result]](list)
    for share in (result for symbol in movements for result in method.shares[symbol]):
        if isinstance(share.symbol, CaseShare):
            shares[share.symbol.case].append(share)
    for case in method.cases:
        _draw_case(page, method, sketches, case)
        own = shares[case.number]
        page.say("" if own else f"This case adds nothing to {symbols(movements)}.")
        page.state(own, as_numbers=as_numbers)
    for step in method.compatibility:
        if step.elongation:
            link = context.structure.link[context.quantity(step.redundant.key).subject]
            page.say(f"{capital(link_words(link))} lengthens by")
            page.state([step.elongation], as_numbers=as_numbers)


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
    if component != "Fy":
        return f"The support at ${point}$ allows no {'rotation' if component == 'M' else 'sway'}"
    if support.gap or support.settlement:
        drops = [("the gap", support.gap), ("the settlement", support.settlement)]
        return f"Point ${point}$ goes down by {listed(words for words, size in drops if size)}"
    return f"The support at ${point}$ allows no deflection"
