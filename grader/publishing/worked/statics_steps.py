"""The opening of every solution: what is engaged, the degree, the redundants and equilibrium."""

from grader.bank.derived.prompts import left_out_words, link_words
from grader.errors import listed
from grader.mechanics.bars import noun_for
from grader.mechanics.equations import one_way_unknown
from grader.mechanics.methods.context import MethodContext
from grader.mechanics.methods.equalities import Result
from grader.mechanics.methods.equilibrium import Equilibrium
from grader.mechanics.methods.free_bodies import Balance
from grader.mechanics.methods.symbols import QuantitySymbol
from grader.mechanics.methods.worked_structure import WorkedStructure
from grader.mechanics.model import Link, Segment, Support
from grader.publishing.worked.equation_latex import line
from grader.publishing.worked.phrases import capital, counted, enumerated, stretch, symbols
from grader.publishing.worked.shared_working import SharedWorking
from grader.publishing.worked.working_figures import WorkingFigures
from grader.publishing.worked.writer import SolutionWriter


def write_free_body(page: SolutionWriter, sketches: WorkingFigures) -> None:
    context = sketches.context
    page.heading("Free-body diagram")
    page.say(*(_state(page, context, connection) for connection in context.structure.one_way))
    page.say(left_out_words(context.solution))
    page.draw(sketches.free_body, "Each unknown is drawn in its positive sense.")


def write_cut(
    page: SolutionWriter, sketches: WorkingFigures, cut: Segment, point: str = ""
) -> None:
    """The free body to one side of a section, at x or at a point, unless it has been drawn."""
    if page.is_first((cut, point)):
        where = f"just beside ${point}$" if point else f"at $x$ in {stretch((cut.start, cut.end))}"
        page.draw(sketches.cut(cut, point), f"The free body to one side of a cut {where}.")


def _words(connection: Support | Link) -> str:
    if isinstance(connection, Support):
        return f"the support at ${connection.at}$"
    return link_words(connection)


def _state(page: SolutionWriter, context: MethodContext, connection: Support | Link) -> str:
    name = _words(connection)
    if isinstance(connection, Support):
        engaged, loose = f"the beam bears on {name}", f"the beam does not bear on {name}"
    elif connection.type.force_sign > 0:
        engaged, loose = f"{name} is taut", f"{name} is slack"
    else:
        engaged, loose = f"{name} is closed", f"{name} is open"
    if one_way_unknown(connection) in context.solution.released:
        return f"With these numbers {loose}, so that connection carries nothing and is left out."
    return f"With these numbers {engaged}." if page.numbers else f"Take it that {engaged}."


def _clearances(context: MethodContext, connection: Support | Link) -> list[QuantitySymbol]:
    if one_way_unknown(connection) not in context.solution.released:
        return []
    ends = (connection.at,) if isinstance(connection, Support) else connection.ends
    return [context.symbol(f"{end}.v") for end in ends if end in context.structure.on_beams]


def clearance_steps(working: WorkedStructure) -> list[Result]:
    context = working.context
    named = (
        s for connection in context.structure.one_way for s in _clearances(context, connection)
    )
    return [step for s in named for step in working.derive(s, context.quantity(s.key), s.sign)]


def write_clearances(page: SolutionWriter, shape: SharedWorking) -> None:
    """The movements which show that a connection that was left out is indeed idle."""
    working, context = shape.working, shape.working.context
    for connection in context.structure.one_way:
        if named := _clearances(context, connection):
            movements = enumerated(context, named)
            page.say(f"That {_words(connection)} is idle is borne out by {movements}:")
        for symbol in named:
            *steps, result = working.derive(symbol, context.quantity(symbol.key), symbol.sign)
            shape.write_shares(page, steps)
            page.show(page.conclude(result, steps))


def degree_sentence(context: MethodContext) -> str:
    if not context.solution.degree:
        return "statically determinate"
    return f"statically indeterminate to degree {context.solution.degree}"


def write_equilibrium(page: SolutionWriter, equilibrium: Equilibrium) -> None:
    context, redundants = equilibrium.context, equilibrium.redundants
    page.say(_count(equilibrium))
    if redundants:
        noun = "redundants" if redundants[1:] else "redundant"
        page.say(f"Take as the {noun} {enumerated(context, redundants)}.")
    write_balances(page, equilibrium)
    if redundants:
        page.say(f"In terms of {symbols(redundants)}, the other forces are")
        page.show(line(*redundant) for redundant in equilibrium.in_redundants)


def write_balances(page: SolutionWriter, equilibrium: Equilibrium) -> None:
    page.heading("Equilibrium")
    several = len(equilibrium.bodies.bodies) > 1
    has_moments = any(balance.kind == "M" for balance in equilibrium.balances)
    page.say("Counterclockwise moments count as positive." * has_moments)
    page.show(
        rf"{_label(balance, several=several)}: \quad {line(*balance.equality)}"
        for balance in equilibrium.balances
    )


def _count(equilibrium: Equilibrium) -> str:
    context, structure = equilibrium.context, equilibrium.context.structure
    unknowns = [restraint.symbol for restraint in context.restraints.values()]
    is_one = len(structure.beams) == 1 and not structure.links
    noun = noun_for(structure) if is_one else "structure"
    verdict = f"the {noun} is {degree_sentence(context)}."
    equations = len(unknowns) - context.solution.degree
    if rings := len(structure.segments) - len(structure.on_beams) + len(structure.bodies):
        return (
            f"The members form {counted(rings, 'closed ring')}, and a cut through a ring shows "
            f"three internal forces that equilibrium cannot give. Counting these, {verdict}"
        )
    cuts = sum(key not in context.restraints for key in equilibrium.released.keys)
    if equations != len(equilibrium.balances) - cuts:
        return capital(verdict)
    is_held = any("Fx" in support.reactions for support in structure.beam_supports)
    idle = is_held and not any(key.endswith(".Fx") for key in context.restraints)
    opening = "No horizontal reaction arises. " if idle and not context.solution.left_out else ""
    hinges = [f"${point}$" for point in structure.hinges if len(structure.touching(point)) > 1]
    counting = f", counting zero moment at {listed(hinges)}" if hinges else ""
    return (
        f"{opening}There {'are' if unknowns[1:] else 'is'} {counted(len(unknowns), 'unknown')} "
        f"({symbols(unknowns)}) and {counted(equations, 'independent equation')} of equilibrium"
        f"{counting}, so {verdict}"
    )


def _label(balance: Balance, *, several: bool) -> str:
    if balance.kind == "M":
        label = rf"\Sigma M \;\text{{about}}\; {balance.centre}"
    elif balance.kind == "V":
        label = rf"\Sigma F \;\text{{across the member at}}\; {balance.centre}"
    else:
        label = rf"\Sigma F_{{{balance.kind[1]}}}"
    if several or balance.is_part:
        body = stretch(balance.body).strip("$") if balance.body[1:] else balance.body[0]
        label += rf" \;\text{{for}}\; {body}"
    return label
