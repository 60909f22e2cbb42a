"""Integration in words: the differential equation, each integral, each condition, the constants."""

from itertools import chain

from grader.bank.derived.prompts import link_words
from grader.errors import listed
from grader.mechanics.methods.context import MethodContext
from grader.mechanics.methods.integration import Condition, Integrals, Integration
from grader.mechanics.methods.worked_structure import WorkedStructure
from grader.publishing.worked.equation_latex import line
from grader.publishing.worked.phrases import axis_note, counted, extent, symbols
from grader.publishing.worked.statics_steps import (
    degree_sentence,
    write_cut,
    write_equilibrium,
    write_free_body,
)
from grader.publishing.worked.working_figures import WorkingFigures
from grader.publishing.worked.writer import SolutionWriter

_NOUNS = {"v": "deflection", "slope": "slope", "M": "bending moment", "V": "shear force"}


def write_integration(page: SolutionWriter, method: Integration, sketches: WorkingFigures) -> None:
    context, equilibrium = method.context, method.equilibrium
    write_free_body(page, sketches)
    if equilibrium is None:
        page.say(
            f"The beam is {degree_sentence(context)}. The load equation needs no choice of",
            "redundants: the reactions follow from the shear force and the bending moment.",
        )
    else:
        write_equilibrium(page, equilibrium)
        if not method.redundants:
            page.say("These give")
            page.state(method.forces)
    page.heading("The bending-moment equation" if equilibrium else "The load equation")
    page.say(axis_note(page, context, context.structure.beams[0]))
    for integral in method.integrals:
        _integrals(page, sketches, integral)
    _conditions(page, method)
    _results(page, method, sketches.working)


def _integrals(page: SolutionWriter, sketches: WorkingFigures, step: Integrals) -> None:
    context = sketches.context
    where = f"For {extent(context, step.region)},"
    is_heated = bool(step.region.first.thermal_curvature)
    if step.moment:
        page.say(where, "cut the beam at $x$.")
        write_cut(page, sketches, step.region.first.segment)
        page.say("The moments about the cut give")
        page.show([line(*step.moment)])
        heat = " and the temperature difference" * is_heated
        page.say(f"The curvature is due to this moment{heat}. Integrate twice:")
    else:
        load = "the load per length counts as negative when it acts downward"
        reason = load if step.region.first.load else "there is no distributed load"
        page.say(where, f"{reason}. Integrate four times:")
    page.show(line(*equation) for equation in (step.equation, *step.integrals))
    if step.forces:
        page.say("Part of the curvature is due to the temperature difference, and needs no moment:")
        page.show(line(*force) for force in step.forces)


def _conditions(page: SolutionWriter, method: Integration) -> None:
    several = len(method.integrals) > 1
    page.heading("Boundary and continuity conditions" if several else "Boundary conditions")
    unknowns = [result.symbol for result in (*method.constants, *method.redundants)]
    page.say(f"The unknowns {symbols(unknowns)} need {counted(len(unknowns), 'condition')}.")
    for point in dict.fromkeys(condition.constraint.point for condition in method.conditions):
        here = [condition for condition in method.conditions if condition.constraint.point == point]
        reasons = dict.fromkeys(_reason(method.context, condition) for condition in here)
        page.say(f"At ${point}$, {listed(reasons)}:")
        page.show(
            rf"{line(*condition.statement)} \quad\Rightarrow\quad {line(*condition.equation)}"
            for condition in here
        )


def _reason(context: MethodContext, condition: Condition) -> str:
    demand = condition.constraint
    noun = _NOUNS["slope" if demand.curve.order else demand.curve.key.rpartition(".")[2]]
    if demand.kind == "held":
        return f"the {noun} is {'set by the support' if demand.value.terms else 'zero'}"
    if demand.kind == "hinged":
        return "the hinge carries no moment"
    if demand.kind == "elastic":
        links = context.structure.link
        subjects = (force.key.partition(".") for force in demand.forces)
        holders = [link_words(links[name]) if c == "N" else "the spring" for name, _, c in subjects]
        if noun in ("deflection", "slope"):
            return f"the beam moves with {listed(holders)}"
        return f"the {noun} takes up what the movement causes in {listed(holders)}"
    is_loaded = len(demand.value.terms) > len(demand.value.symbols)
    if demand.value.symbols:
        return f"the {noun} {'jumps by the applied load' if is_loaded else 'is continuous'}"
    return f"the {noun} {'balances the applied load' if is_loaded else 'is zero'}"


def _results(page: SolutionWriter, method: Integration, working: WorkedStructure) -> None:
    context, unknowns = method.context, (*method.redundants, *method.constants)
    as_numbers = any(unknown.is_long for unknown in unknowns)
    page.say("With the numbers put in, these give" if as_numbers else "Together these give")
    page.state(unknowns, as_numbers=as_numbers)
    if method.redundants:
        page.say("The equations of equilibrium then give")
        page.state(method.forces, as_numbers=as_numbers)
    page.heading("The curves")
    components = ("slope", "v") if method.equilibrium else ("V", "M", "slope", "v")
    for region in context.regions:
        page.say(f"For {extent(context, region)}, with these values put back:")
        curves = (working.curve(region.first.segment, component) for component in components)
        page.state(chain.from_iterable(curves), as_numbers=as_numbers)
    if not method.equilibrium:
        page.heading("Reactions")
        page.say("Each reaction balances the shear force or the bending moment beside it:")
        page.state(method.forces, as_numbers=as_numbers)
