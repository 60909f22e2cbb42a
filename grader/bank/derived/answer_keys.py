"""The key to each part of a draw."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

from grader.answers.base import Key
from grader.answers.expression_key import base_unit
from grader.answers.formula_key import FormulaKey, Pairs
from grader.answers.number_key import NumberKey
from grader.answers.size_key import SizeKey
from grader.bank.derived.key_conditions import bound_of, is_a_count, under_condition
from grader.bank.derived.key_geometry import (
    given_side,
    is_on_both_faces,
    landmarks_of,
    stretched_faces,
)
from grader.bank.derived.key_senses import senses_of
from grader.bank.derived.offered_symbols import offered_symbols
from grader.bank.derived.questions import Question, blamed_on
from grader.bank.draws.chosen_sizes import step_of
from grader.bank.draws.draw import Draw
from grader.bank.draws.shape import Shape
from grader.bank.files.problem import PartSpec
from grader.bank.steps.usual_names import (
    bare_letters,
    force_aliases,
    free_names,
    length_names,
    load_names,
    temperature_names,
)
from grader.errors import InputError
from grader.expressions import dimensions as dim
from grader.expressions.conditions import Conditions
from grader.expressions.evaluation import evaluate
from grader.expressions.printer import decimal_text, to_text
from grader.expressions.senses import SENSES
from grader.expressions.tree import ZERO, Formula, symbols_in
from grader.expressions.units import parse_quantity, parse_unit, split_quantity
from grader.mechanics.item_formulas import formulas_in
from grader.mechanics.loads import Couple, Distributed, Force
from grader.mechanics.model import Structure
from grader.mechanics.quantity_ref import QuantityKind, QuantityRef
from grader.mechanics.results import places_of, value_of

_LIKE_QUANTITIES = {
    dim.FORCE: "V.largest",
    dim.MOMENT: "M.largest",
    dim.LENGTH: "v.largest",
    dim.RATIO: "slope.largest",
}
# The diagnoses of the size before rounding, of one step less, and of one step more.
_MISROUNDED = {
    "up": ("not-rounded", "rounded-down", "oversized"),
    "down": ("not-rounded-down", "undersized", "rounded-up"),
}


def key_of(draw: Draw, question: Question, unit_shown: bool) -> Key:
    positive = question.sense or _own_direction(draw, question, v="up", M="sagging")
    faces, both = stretched_faces(draw, question), is_on_both_faces(draw.shape, question)
    if both and (bend := _own_direction(draw, question, stress="sagging")):
        faces = ("bottom" if bend == "sagging" else "top",)
    bound, is_count = bound_of(draw.shape, question), is_a_count(draw.shape, question)
    if draw.form == "symbolic":
        formula = _symbolic_key(draw.shape, question, positive, _diagonal(draw, question))
        return replace(
            formula,
            is_least=bound > 0,
            is_greatest=bound < 0,
            is_count=is_count,
            faces=faces,
            on_both_faces=both,
            senses=senses_of(draw, question),
        )
    unit, value = unit_of(draw, question), draw.answer(question)
    key = NumberKey(
        reference=in_unit(value, unit),
        unit=unit if (unit_shown and unit) or _is_percent(unit) else None,
        positive=positive,
        diagonal=_diagonal(draw, question),
        scale=None if value else scale_of(draw, question.asked, unit),
        is_least=bound > 0,
        is_greatest=bound < 0,
        is_count=is_count,
        landmarks=landmarks_of(
            draw.shape, question, lambda d: in_unit(evaluate(d, draw.values), unit), draw.values
        ),
        faces=faces,
        on_both_faces=both,
        senses=senses_of(draw, question),
    )
    if not (others := [size for code, size in other_sizes(draw, question) if "not-" not in code]):
        return key
    # A change of unit, to three figures, is all that can move it.
    within = min(abs(value) / 200, *(abs(other - value) / 8 for other in others))
    size = SizeKey(key.reference, in_unit(within, unit, 3), unit=key.unit, positive=positive)
    return replace(
        size, beside=given_side(draw, question), is_greatest=bound < 0, senses=key.senses
    )


def _diagonal(draw: Draw, question: Question) -> str | None:
    """Only a roller's: a sloping rod pulls its two ends in opposite ways."""
    asked, layout = question.asked, draw.shape.solver.layout
    if (asked.kind, asked.component) != (QuantityKind.REACTION, "R") or question.goal:
        return None
    normal = layout.surface_normal(layout.structure.support[asked.subject])
    across, up = (question.sign * evaluate(layout.present(own), draw.values) for own in normal)
    return f"{'up' if up > 0 else 'down'}-{'right' if across > 0 else 'left'}"


def _is_percent(unit: str) -> bool:
    """That unit is always shown, since a bare 35 means 35% where a percentage is asked for."""
    return unit in ("percent", "%")


def other_sizes(draw: Draw, question: Question) -> Iterator[tuple[str, Fraction]]:
    """Of a part that asks for a rounded size, its value if that is rounded in some other way."""
    if not question.size or question.results or question.goal or question.spec.before_rounding:
        return
    for designer in (own for own in draw.shape.designers if own.goal.steps):
        found = draw.findings[designer.goal.unknown]
        step = parse_quantity(step_of(designer.goal, draw.units)).value
        sizes = (found.before_rounding, found.value - step, found.value + step)
        for code, size in zip(_MISROUNDED[designer.goal.rounding], sizes, strict=True):
            other = evaluate(question.size, designer.at(draw.values, size)) if size else None
            if other is not None and other != draw.answer(question):
                yield code, other


def in_unit(value: Fraction | float, unit: str, figures: int = 12) -> str:
    return f"{decimal_text(value / parse_unit(unit).value, figures)} {unit}".strip()


def unit_of(draw: Draw, question: Question) -> str:
    """The customary unit, in keeping with the givens and not with the answer's size."""
    asked = question.asked
    if draw.units in question.spec.units:
        return question.spec.units[draw.units]
    if asked.kind is QuantityKind.DEGREE or (question.size and asked.dimension == dim.RATIO):
        return "rad" if _is_an_angle(draw, question) else ""
    parameters, size = draw.shape.problem.parameters, question.size or ZERO
    sizes = symbols_in(draw.shape.conditions.expand(size)) if not question.results else set()
    for name in sorted(sizes & parameters.keys()):
        if parameters[name].dimension == asked.dimension:
            return draw.unit(name)
    units = units_beside(draw.units, draw.printed)
    if all(own.wants_place for own in question.spec.quantities) and asked.dimension == dim.LENGTH:
        return units["place"]
    small, force = units[dim.LENGTH], units[dim.FORCE]
    of_sections: dict[object, str] = {dim.LENGTH**n: f"{small}^{n}" for n in (2, 3, 4)}
    units = {**units, **of_sections, dim.FORCE / dim.LENGTH: f"{force}/{units['place']}"}
    if asked.dimension not in units:
        raise InputError(f"part {question.spec.id} needs a 'unit'.", question.spec.place)
    return units[asked.dimension]


def _is_an_angle(draw: Draw, question: Question) -> bool:
    """Whether a formula has slopes in it, which do not just divide one another."""
    slopes = {name for name, asked in question.results if asked.component == "slope"}
    if not (slopes and question.size):
        return False
    known = {n: dim.FORCE if n in slopes else dim.RATIO for n in symbols_in(question.size)}
    try:
        return dim.dimension_of(question.size, known) != dim.RATIO
    except dim.MixedDimensionsError:
        return True


def units_beside(system: str, printed: Mapping[str, str]) -> dict[object, str]:
    """The customary units of a sheet with these givens."""
    return customary_units(system, tuple(split_quantity(text)[1] for text in printed.values()))


@lru_cache(maxsize=256)
def customary_units(system: str, given: tuple[str, ...]) -> dict[object, str]:
    """By dimension, and under "place" the unit of distances along a beam."""
    stems = [unit.replace("*", "/").split("/")[0] for unit in given]
    if system == "si":
        force = "N" if "N" in stems and "kN" not in stems else "kN"
        span = "mm" if "mm" in given and "m" not in given else "m"
        arm, small, stress = "m", "mm", "MPa"
    else:
        force = "lb" if "lb" in stems and "kip" not in stems else "kip"
        span = arm = "in" if "in" in given and "ft" not in given else "ft"
        small, stress = "in", "psi" if force == "lb" else "ksi"
    return {
        "place": span,
        dim.FORCE: force,
        dim.MOMENT: f"{force}*{arm}",
        dim.RIGIDITY: f"{force}*{arm}^2",
        dim.RIGIDITY * dim.LENGTH: f"{force}*{arm}^3",
        dim.LENGTH: small,
        dim.STRESS: stress,
        dim.RATIO: "rad",
    }


def _own_direction(draw: Draw, question: Question, **senses: str) -> str | None:
    """The way that a magnitude points, so that "12 mm down" is read, and judged, as meant."""
    asked = question.asked
    natural = senses.get(asked.component)
    if not (asked.is_magnitude and natural and question.runs_right):
        return None
    solution = question.solution(draw.shape.solver, draw.solution.released)
    places = places_of(solution, asked, draw.values)
    signs = {place.start.value(draw.values) > 0 for place in places}
    return None if len(signs) > 1 else natural if signs.pop() else SENSES[natural]


def scale_of(draw: Draw, asked: QuantityRef, unit: str) -> str | None:
    """What the tolerance of a key of zero is relative to."""
    has_no_scale = asked.wants_place or asked.kind is QuantityKind.DEGREE
    if has_no_scale or asked.dimension not in _LIKE_QUANTITIES:
        return None
    like = draw.shape.solver.quantity(_LIKE_QUANTITIES[asked.dimension])
    size = value_of(draw.solution, like, draw.values)
    return in_unit(size, unit) if size else None


def _symbolic_scale(shape: Shape, asked: QuantityRef) -> str | None:
    """Some result of the same dimension that is not zero."""
    if asked.kind is QuantityKind.DEGREE:
        return None
    solution = shape.solver.state()
    for key in solution.keys:
        like = shape.solver.quantity(key)
        is_alike = like.dimension == asked.dimension and like.kind is not QuantityKind.FUNCTION
        if is_alike and solution.ratio(key):
            return to_text(solution.formula(key))
    return None


def design_of(draw: Draw) -> dict[str, str]:
    if draw.form == "symbolic":
        return {name: to_text(formula) for name, formula in draw.shape.design.items()}
    return {name: in_unit(found.value, draw.unit(name)) for name, found in draw.findings.items()}


def interval_of(shape: Shape, asked: QuantityRef) -> tuple[Formula, Formula]:
    layout = shape.solver.layout
    first, last = layout.interval(asked.segments[0]), layout.interval(asked.segments[-1])
    return layout.present(first[0]), layout.present(last[1])


def symbols_key(shape: Shape, spec: PartSpec) -> FormulaKey:
    """A key of zero that reads the symbols in which the part is answered."""
    problem, solved = shape.problem, shape.solver.field.conditions
    # A symbol defined by an unknown is as much the student's to find as the unknown itself.
    sought = {
        n for n, f in shape.conditions.definitions.items() if symbols_in(f) & {*shape.unknowns}
    }
    define = tuple(pair for pair in shape.conditions.define if pair[0] not in sought)
    conditions = Conditions(define, solved.assume, solved.signed)
    forbid = [name for name in spec.forbid if name in shape.free or name in conditions.definitions]
    units = {name: problem.parameters[name].ranges[problem.systems[0]].unit for name in shape.free}
    part_ids = (part.id for part in problem.parts if part.id not in shape.free)
    taken = (*shape.free, *shape.conditions.definitions, *(part.id for part in problem.parts))
    usual = (
        pair
        for pair in temperature_names(shape.structure, taken)
        if pair[1] not in {*forbid, *shape.unknowns, *sought}
    )
    return FormulaKey(
        reference="0",
        symbols=(*offered_symbols(shape), *conditions.definitions),
        define=tuple((name, to_text(formula)) for name, formula in conditions.define),
        assume=tuple(map(str, conditions.assume)),
        signed=tuple(sorted(conditions.signed)),
        forbidden=tuple(dict.fromkeys((*forbid, *shape.unknowns, *sorted(sought), *part_ids))),
        symbol_units=tuple(units.items()),
        usual=tuple(usual) if problem.reading_version > 2 else (),
    )


@lru_cache(maxsize=1024)
def other_names(shape: Shape, question: Question) -> Pairs:
    """Textbooks' names for a symbol or a redundant. None stands for a formula: that is work."""
    if shape.problem.reading_version < 3:
        return ()
    layout, asked = shape.solver.layout, [own.asked.key for own in shape.questions]
    symbols = {*shape.free, *shape.conditions.definitions}
    given = symbols - {*shape.unknowns, *question.spec.forbid, *shape.problem.assumed}
    sizes = (*load_names(shape.structure), *length_names(layout))
    found = [pair for pair in sizes if pair[1] in given]
    names = [own.spec.id for own in question.redundants]
    for name, own in zip(names, question.redundants, strict=True):
        found += force_aliases(layout, name, own.asked.key, own.sign, asked)
    found += ((f"X_{number}", name) for number, name in enumerate(names, 1))
    is_curve = question.kind is QuantityKind.FUNCTION
    if len(names) == 1 and not is_curve:
        found += [("X R", names[0]), *bare_letters(names)]
    elif len(names) == 1:
        found += (pair for pair in bare_letters(names) if pair[0] != "M")
    if shape.problem.reading_version > 5:
        # A bare M could also be a redundant, or the function that is asked for.
        results = {name[0] for name in names} | {question.asked.component * is_curve}
        bare = _bare_loads(shape.structure)
        found += (pair for pair in bare if pair[1] in given and pair[0] not in results)
    return free_names(found, (*symbols, *names, *(part.id for part in shape.problem.parts)))


def _bare_loads(structure: Structure) -> Iterator[tuple[str, str]]:
    """w for w_0, or M for M_0, where no other load of its kind has another symbol."""
    for kind in (Distributed, Force, Couple):
        names = symbols_in(*formulas_in(tuple(structure.loads_of(kind))))
        if len(names) == 1 and (found := re.fullmatch(r"([A-Za-z])_?[0o]", min(names))):
            yield found[1], found[0]


def allowed_text(shape: Shape, spec: PartSpec, key: FormulaKey, answer: Formula) -> str:
    """With any symbol written out that the answer may not use."""
    if symbols_in(answer).intersection(key.forbidden):
        answer = shape.solver.field.conditions.expand(answer)
        if used := sorted(symbols_in(answer).intersection(key.forbidden)):
            raise InputError(f"part {spec.id} cannot be answered without {used[0]}.", spec.place)
    return to_text(answer)


def _symbolic_key(
    shape: Shape, question: Question, positive: str | None, diagonal: str | None
) -> FormulaKey:
    asked, spec, key = question.asked, question.spec, symbols_key(shape, question.spec)
    with blamed_on(spec):
        answer = question.formula(shape.solver)
    if asked.kind is QuantityKind.FUNCTION:
        low, high = map(to_text, interval_of(shape, asked))
        key = replace(key, symbols=(*key.symbols, "x"), interval=(low, high))
    if names := {own.spec.id: base_unit(own.asked.dimension) for own in question.redundants}:
        key = replace(
            key,
            symbols=(*names, *key.symbols),
            redundants=tuple(names),
            signed=(*key.signed, *names),
            forbidden=tuple(name for name in key.forbidden if name not in names),
            symbol_units=(*key.symbol_units, *names.items()),
        )
    scale = _symbolic_scale(shape, asked) if answer == ZERO else None
    reference = allowed_text(shape, spec, key, answer)
    allowed = {*key.symbols} - {*key.forbidden}
    landmarks = landmarks_of(shape, question, lambda d: to_text(d) * (symbols_in(d) <= allowed))
    key = replace(key, landmarks=landmarks) if landmarks else key
    usual = key.usual + other_names(shape, question)
    if question.varied and shape.problem.reading_version > 4:
        key = under_condition(shape, question, key, answer)
    return replace(
        key, reference=reference, positive=positive, diagonal=diagonal, scale=scale, usual=usual
    )
