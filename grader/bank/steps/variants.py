"""A variant with a prescribed method or redundants, and with its working as marked parts."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from grader.answers.expression_key import base_unit
from grader.answers.step_key import (
    CONDITIONS,
    DEGREE,
    EQUATION,
    MOMENT,
    REAL_MOMENT,
    REDUNDANTS,
    UNIT_MOMENT,
    StepKey,
)
from grader.answers.step_reading import Vocabulary
from grader.bank.derived.answer_keys import in_unit, units_beside
from grader.bank.derived.method_mistakes import with_method_mistakes
from grader.bank.derived.prompts import left_out_words
from grader.bank.derived.variant_shape import VariantShape, shape_and_values
from grader.bank.derived.variant_structure import assumption_of, structure_of
from grader.bank.steps.end_moments import EndMomentSteps
from grader.bank.steps.freezing import MOST_REDUNDANTS, Freezer
from grader.bank.steps.integration import IntegrationSteps
from grader.bank.steps.member_names import size_names
from grader.bank.steps.shape_steps import Pairs, ShapeStep, force_names, force_words, opening_steps
from grader.bank.steps.superposition import conventions, superposition_steps
from grader.bank.steps.unit_loads import CONVENTIONS, UnitLoadSteps, movements_asked
from grader.bank.steps.usual_names import (
    bare_letters,
    free_names,
    length_names,
    load_names,
    reaction_names,
    rigidity_names,
    section_names,
    step_aliases,
    temperature_names,
)
from grader.course.frozen_solution import FrozenSolution
from grader.course.variant import Part, Variant
from grader.errors import InputError, listed
from grader.expressions import dimensions as dim
from grader.expressions.dimensions import Dimension
from grader.expressions.evaluation import Values, evaluate
from grader.expressions.printer import decimal_text, to_text
from grader.expressions.reading.usual_names import EITHER_SIGN
from grader.expressions.strict_parser import parse_formula
from grader.expressions.tree import Formula, symbols_in
from grader.mechanics.methods.end_moments.method import EndMomentMethod
from grader.mechanics.methods.integration import Integration
from grader.mechanics.methods.redundants import release
from grader.mechanics.methods.worked_structure import BY_END_MOMENTS

_LONGEST_EQUATION = 400
_METHODS = {
    "superposition": "superposition",
    "moment-equation": "integrating the bending-moment equation",
    "load-equation": "integrating the load equation",
    "virtual-work": "virtual work (the unit-load method)",
    "slope-deflection": "slope-deflection",
    "three-moment": "the three-moment equation",
}


@dataclass(frozen=True, eq=False)
class _ShapeWorking:
    solution: FrozenSolution
    steps: tuple[ShapeStep, ...]
    paragraph: str
    section_names: Pairs
    reaction_names: Pairs = ()
    aliases: Pairs = ()
    """Other names for the forces and unknowns, in equations and formulas."""


def prescribed(variant: Variant, method: str, redundants: Sequence[str]) -> Variant:
    """To be solved so, and saying so. The redundants go by their names or the solver's."""
    if variant.structure is None:
        raise InputError("it gives its curve, so no method or redundant can be prescribed.")
    if redundants and method == "load-equation":
        raise InputError("the load equation takes no redundants. Prescribe one or the other.")
    if redundants and method in BY_END_MOMENTS:
        raise InputError(f"'method: {method}' takes no redundants. Prescribe one or the other.")
    if redundants and not method and variant.method == "load-equation":
        method = "moment-equation"
    elif redundants and not method and variant.method in BY_END_MOMENTS:
        method = "superposition"
    variant = with_method_mistakes(replace(variant, method=method or variant.method))
    sentences = [f"Solve this by {_METHODS[method]}."] if method else []
    if redundants and (freezer := _freezer(shape_and_values(variant)[0])):
        keys = {force.name: force.key for force in freezer.forces}
        redundants = [name.strip() for names in redundants for name in names.split(",")]
        for name in redundants:
            if name not in keys and "." not in name:
                raise InputError(f"'{name}' cannot be a redundant. Choose from {listed(keys)}.")
        variant = replace(variant, redundants=tuple(keys.get(name, name) for name in redundants))
        chosen = _freezer(shape_and_values(variant)[0])
        assert chosen is not None
        names = listed(force_words(chosen, symbol) for symbol in chosen.redundants)
        sentences.append(f"Take as the redundant{'s' * (len(chosen.redundants) > 1)} {names}.")
    if method in ("moment-equation", "load-equation"):
        _check_integration(shape_and_values(variant)[0])
    return _with_paragraph(variant, " ".join(sentences))


@lru_cache(maxsize=1024)
def _check_integration(shape: VariantShape) -> None:
    if not isinstance(shape.worked().method, Integration):
        raise InputError(
            "integration serves one straight beam only, which bends and keeps its length. Use "
            "'method: superposition'."
        )


def _with_paragraph(variant: Variant, text: str) -> Variant:
    return replace(variant, statement=f"{variant.statement}\n\n{text}") if text else variant


def can_have_steps(variant: Variant) -> bool:
    """Much quicker than making them."""
    if variant.structure is None:
        return False
    shape = shape_and_values(variant)[0]
    if _is_by_unit_loads(shape):
        return bool(movements_asked(shape))
    return 0 < shape.solver.state(shape.released).degree <= MOST_REDUNDANTS


def _is_by_unit_loads(shape: VariantShape) -> bool:
    """Not where only an open gap has left it determinate, as its author asks for no such steps."""
    is_whole = shape.method == "virtual-work" and not shape.released
    return is_whole and not shape.solver.state(shape.released).degree


def with_steps(variant: Variant, *, is_prescribed: bool = False, is_marked: bool = True) -> Variant:
    """A determinate structure has steps only by virtual work. Otherwise it comes back as it is."""
    if variant.structure is None:
        return variant
    shape, values = shape_and_values(variant)
    working = _working(shape, is_prescribed)
    if working is None:
        return variant
    units = units_beside(variant.units, variant.values) if shape.numeric else None
    dimensions = variant.dimensions()
    symbols = tuple((name, base_unit(dimension)) for name, dimension in dimensions.items())
    system = variant.units if variant.values else ""
    common = Vocabulary(symbols, system=system, define=working.section_names)
    usual = working.reaction_names if variant.has_usual_names else ()
    if variant.has_usual_names:
        heat = temperature_names(structure_of(variant), (*dimensions, *shape.taken))
        common = replace(common, define=(*common.define, *heat), is_loose=True)
    points = tuple(shape.solver.structure.point) if variant.has_usual_names else ()
    points = tuple(dict(working.solution.beam.points)) if working.solution.beam else points
    others = _other_names(shape, working, (*dimensions,)) if variant.has_usual_names else {}
    steps = tuple(
        _part(step, replace(common, usual=others.get(step.id, ())), usual, points, values, units)
        for step in working.steps
    )
    if clash := {step.id for step in steps} & {part.id for part in variant.parts}:
        raise InputError(f"its part '{min(clash)}' has the name of a step. Rename the part.")
    if not is_marked:
        steps = tuple(replace(step, weight=0) for step in steps)
    variant = replace(variant, parts=(*steps, *variant.parts), solution=working.solution)
    opening = f"The first parts {'mark' if is_marked else 'check'}"
    return _with_paragraph(
        variant, f"{opening} {working.paragraph} {assumption_of(variant)}".strip()
    )


@lru_cache(maxsize=1024)
def _other_names(
    shape: VariantShape, working: _ShapeWorking, symbols: tuple[str, ...]
) -> dict[str, Pairs]:
    """For each step, those whose meaning is in names that it may use."""
    solver, found = shape.solver, {}
    common = (*load_names(solver.structure), *length_names(solver.layout), *working.aliases)
    # In slope-deflection, K is a member's I/L.
    sizes = size_names(solver.layout, "k" if working.solution.equations else "k K")
    common += (*rigidity_names(solver.structure), *free_names(sizes, ()))
    factors = {letter for name in ("EI", "EA") if name in symbols for letter in name}
    forces = [force.name for force in working.solution.forces]
    for step in working.steps:
        own = {*symbols, *factors, *dict(step.unknowns), *step.earlier, *dict(step.define)}
        # In `M + 54 - 45x = 0`, M is the function itself.
        is_moment = step.step in (MOMENT, REAL_MOMENT)
        bare = [pair for pair in bare_letters(forces) if not (pair[0] == "M" and is_moment)]
        if len(working.solution.redundants) == 1:
            bare = [pair for pair in bare if pair[0] != "R"] + [("R", "X_1")]
        usable = (
            (names, meaning)
            for names, meaning in (*common, *bare)
            if symbols_in(parse_formula(meaning.removeprefix(EITHER_SIGN))) <= own
        )
        found[step.id] = free_names(usable, (*own, *forces, *shape.taken))
    return found


@lru_cache(maxsize=1024)
def _freezer(shape: VariantShape) -> Freezer | None:
    if not shape.solver.state(shape.released).degree:
        return None
    return Freezer(release(shape.context(), shape.redundants, shape.targets), shape.targets)


@lru_cache(maxsize=1024)
def _working(shape: VariantShape, is_prescribed: bool) -> _ShapeWorking | None:
    taken = {*shape.taken, *shape.solver.field.conditions.definitions}
    names = tuple(section_names(shape.solver.structure, taken))
    if _is_by_unit_loads(shape):
        unit = UnitLoadSteps(shape)
        paragraph = f"{_opening(shape, shape.method)} {CONVENTIONS}"
        return _ShapeWorking(unit.solution(), tuple(unit.steps), paragraph, names)
    freezer = _freezer(shape)
    if freezer is None:
        return None
    if len(freezer.redundants) > MOST_REDUNDANTS:
        raise InputError(f"steps serve at most {MOST_REDUNDANTS} redundants. Set 'steps: false'.")
    method = shape.worked().method if shape.method != "superposition" else None
    with_choice = not is_prescribed
    if isinstance(method, EndMomentMethod):
        freezer = Freezer(method.equilibrium.released, shape.targets)
        own = EndMomentSteps(method, freezer)
        solution = freezer.frozen(with_shifts=True, multiples=shape.multiples, sums=shape.sums)
        solution = replace(solution, is_prescribed=True, equations=own.frozen())
        paragraph = f"{_opening(shape, shape.method)} {own.conventions()}"
        return _ShapeWorking(
            solution,
            tuple(own.steps()),
            paragraph,
            names,
            aliases=(*step_aliases(freezer), *own.usual_names()),
        )
    if isinstance(method, Integration):
        released = method.equilibrium.released if method.equilibrium else None
        released = released or release(method.context, shape.redundants, shape.targets)
        freezer = Freezer(released, shape.targets)
        integration, with_choice = (
            IntegrationSteps(method, freezer),
            with_choice and bool(method.equilibrium),
        )
        solution = replace(
            freezer.frozen(with_shifts=False, multiples=shape.multiples, sums=shape.sums),
            beam=integration.frozen(),
        )
        steps, rules = integration.steps(taken), integration.conventions()
        name = "moment-equation" if method.equilibrium else "load-equation"
    else:
        name = shape.method if shape.method == "virtual-work" else "superposition"
        solution = freezer.frozen(with_shifts=True, multiples=shape.multiples, sums=shape.sums)
        steps = superposition_steps(freezer, taken, is_prescribed=is_prescribed)
        rules = conventions(freezer)
    rules = f"{rules} {left_out_words(freezer.context.solution)}".rstrip()
    return _ShapeWorking(
        replace(solution, is_prescribed=is_prescribed),
        (*opening_steps(freezer, with_choice=with_choice), *steps),
        f"{_opening(shape, name)} {force_names(freezer)} {rules}",
        names,
        tuple(reaction_names(freezer)),
        tuple(step_aliases(freezer)),
    )


def _opening(shape: VariantShape, method: str) -> str:
    numbers = ", or its numbers in consistent units" * shape.numeric
    results = " A result must be worked out, with no symbol left in, not even a rigidity."
    steps = f"your working, by {_METHODS[method]}. They may use the problem's symbols{numbers}."
    return steps + results * shape.numeric


def _unit(dimension: Dimension, units: Mapping[object, str]) -> str:
    if dimension in units:
        return units[dimension]
    force, moment = units[dim.FORCE], units[dim.MOMENT]
    return {
        dim.LENGTH / dim.FORCE: f"{units[dim.LENGTH]}/{force}",
        dim.RATIO / dim.FORCE: f"rad/{force}",
        dim.RATIO / dim.MOMENT: f"rad/({moment})",
    }[dimension]


def _part(
    step: ShapeStep,
    common: Vocabulary,
    reactions: tuple[tuple[str, str], ...],
    points: tuple[str, ...],
    values: Values,
    units: Mapping[object, str] | None,
) -> Part:
    vocabulary = replace(
        common,
        forces=step.unknowns,
        earlier=step.earlier,
        define=common.define + step.define,
        shears=step.shears,
    )
    if step.step in (DEGREE, REDUNDANTS):
        vocabulary = Vocabulary(forces=step.unknowns, define=reactions * (step.step == REDUNDANTS))
    elif step.step in (MOMENT, REAL_MOMENT, UNIT_MOMENT):
        vocabulary = replace(vocabulary, symbols=(*common.symbols, ("x", "m")))
    elif step.step in (CONDITIONS, EQUATION):
        vocabulary = replace(vocabulary, points=points)
    answer, has_own_numbers = step.answer, False
    if units and isinstance(answer, Formula) and step.step != DEGREE:
        answer, has_own_numbers = (
            in_unit(evaluate(answer, values), _unit(step.dimension, units)),
            True,
        )
    elif units and step.terms and len(str(answer)) > _LONGEST_EQUATION:
        answer, has_own_numbers = _in_numbers(step, values), True
    reference = answer if isinstance(answer, str) else to_text(answer)
    key = StepKey(reference, step.step, vocabulary, step.indices, has_own_numbers)
    return Part(step.id, step.prompt, step.step, key, step.weight)


def _in_numbers(step: ShapeStep, values: Values) -> str:
    """In newtons and metres."""
    sums = {
        name: sum(evaluate(c, values) for c, n in step.terms if n == name) for _, name in step.terms
    }
    terms = (
        f"{decimal_text(size, 6)}{'*' * bool(name)}{name}" for name, size in sums.items() if size
    )
    return " + ".join(terms).replace("+ -", "- ") + " = 0"
