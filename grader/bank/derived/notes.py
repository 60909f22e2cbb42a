"""What a problem's sheets lack that its file would lead the author to expect."""

from collections.abc import Iterator, Sequence
from itertools import islice

from grader.bank.derived.variants import variant_of
from grader.bank.draws.draw import Draw, exclusions_of, limits_in_force, plausible_draws
from grader.bank.files.problem import PartSpec, Problem
from grader.documents import parse_document
from grader.mechanics.quantity_ref import QuantityKind

_DRAWS = 200
_DRAWS_FOR_PARTS = 6
_MOST_LOST = 0.25
"""Of a range's values. Fewer may be missed by chance."""
_OUT_OF_ORDER = "Other draws break 'assume' or the order of the points, or have no answer."


def problem_notes(problem: Problem, form: str, units: str) -> list[str]:
    """On parts that are left out or unfair, ranges that shrink, and limits that give way."""
    form = problem.forms[0] if form == "choice" else form
    count = _DRAWS if form == "numeric" else _DRAWS_FOR_PARTS
    draws = list(islice(plausible_draws(problem, form, units, 0), count))
    notes = list(_dropped_parts(problem, form, draws[:_DRAWS_FOR_PARTS]))
    notes += _guessable_parts(problem)
    for question in draws[0].questions if form == "numeric" else ():
        if question.has_variables and units in question.spec.units:
            part = question.spec.id
            notes.append(
                f"Part {part} is a formula, so it has the sheet's units and not its 'unit'."
            )
    if form != "numeric":
        return notes
    limits = limits_in_force(draws[0].shape, units)
    if limits != problem.limits:
        notes.append(exclusions_of(problem, form, units, problem.limits).easing())
    if shrunk := list(_shrunk_ranges(problem, units, draws)):
        excluded = exclusions_of(problem, form, units, limits)
        causes = "; ".join(excluded.causes())
        why = f"Other draws are dropped: {causes}. {excluded.remedy()}" if causes else _OUT_OF_ORDER
        notes.append(f"{' '.join(shrunk)} {why}")
    return notes


def _dropped_parts(problem: Problem, form: str, draws: Sequence[Draw]) -> Iterator[str]:
    written = parse_document(problem.text, problem.source).plain()["parts"]
    may_drop = problem.design or any(problem.may_lack_formula(p) or p.plot for p in problem.parts)
    asked = [{part.id for part in variant_of(draw).parts} for draw in draws] if may_drop else []
    for spec in problem.parts:
        if form not in spec.forms:
            is_chosen = isinstance(own := written.get(spec.id), dict) and "forms" in own
            if not is_chosen:
                yield f"Part {spec.id} is left out of {form} sheets: it needs numbers."
        elif not spec.is_peak and (missing := sum(spec.id not in ids for ids in asked)):
            some = "" if missing == len(asked) else "some "
            yield f"Part {spec.id} is left out of {some}{form} sheets: {_why_dropped(spec, form)}."


def _guessable_parts(problem: Problem) -> Iterator[str]:
    """The wrong diagrams are those of common beams, among which a frame's member stands out."""
    structure = problem.structure
    for spec in problem.parts if len(structure.bodies) < len(structure.beams) else ():
        if spec.asked.kind is QuantityKind.DIAGRAM:
            yield (
                f"Part {spec.id} is easy to guess, as its wrong options are diagrams of single "
                "beams. For a frame, ordinates or a drawn diagram are fairer."
            )


def _why_dropped(spec: PartSpec, form: str) -> str:
    in_symbols = ", or depends on the sizes of the symbols" * (form == "symbolic")
    if spec.plot or spec.asked.kind is QuantityKind.DIAGRAM:
        return f"its curve is zero, or looks like the wrong ones{in_symbols}"
    if spec.formula and not spec.results:
        return "it needs numbers"
    return f"it has no single answer{in_symbols}"


def _shrunk_ranges(problem: Problem, units: str, draws: Sequence[Draw]) -> Iterator[str]:
    for name, parameter in problem.parameters.items():
        span = parameter.ranges[units]
        seen = {draw.printed.get(name) for draw in draws} - {None}
        offered = [text for _, text in sorted({*zip(span.amounts, span.texts, strict=True)})]
        used = [text for text in offered if text in seen]
        kept = offered.index(used[-1]) - offered.index(used[0]) + 1 if used else len(offered)
        if len(offered) - kept >= _MOST_LOST * len(offered):
            ends = (" to " if kept > 2 else " or ").join(dict.fromkeys((used[0], used[-1])))
            yield f"{name} is only {ends}, though its range is {offered[0]} to {offered[-1]}."
