"""The rules by which a part follows from earlier ones other than by statics."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from itertools import combinations, islice
from string import ascii_uppercase

from grader.bank.derived.follow_rules import MAX_RULES
from grader.bank.derived.questions import Question
from grader.bank.draws.chosen_sizes import Row, step_of
from grader.bank.draws.draw import Draw
from grader.bank.draws.shape import Shape
from grader.course.variant import FollowRule
from grader.errors import InputError
from grader.expressions.evaluation import Values, evaluate
from grader.expressions.printer import to_text
from grader.expressions.tree import ZERO, Formula, Symbol, number, substitute, symbols_in
from grader.mechanics.algebra.notation import signed
from grader.mechanics.quantity_ref import Nature, QuantityKind
from grader.mechanics.results import formula_of, ratio_near
from grader.mechanics.solver import Released

_MOST_UNKNOWNS = 3


def later_rules(draw: Draw, question: Question, rows: Sequence[Row]) -> Iterator[FollowRule]:
    """`rows` are the options of any earlier part that chooses a row of a table."""
    if not (draw.findings or any(own.results or own.redundants for own in draw.questions)):
        return
    earlier = tuple(draw.questions[: draw.questions.index(question)])
    if question.results and not question.is_changed and not draw.shape.unknowns:
        yield from _from_results(draw.shape, draw.solution.released, question, earlier)
    if question.is_plain and any(other.redundants for other in earlier):
        yield from _by_compatibility(draw.shape, question, earlier)
    if draw.findings and not (question.is_sketch or question.is_changed or question.goal):
        yield from _from_a_size(draw, question, earlier)
        yield from _from_a_row(draw, question, earlier, rows)


def multiple_of(draw: Draw, question: Question) -> tuple[str, str] | None:
    """The result and its factor, if the author's formula is no more than that."""
    shape = draw.shape
    if len(question.results) != 1 or question.is_changed or shape.problem.reading_version < 3:
        return None
    (name, asked), size = question.results[0], question.size
    if size is None or draw.findings or shape.unknowns or asked.wants_place:
        return None
    with suppress(ArithmeticError, LookupError):
        sizes = [evaluate(size, {**draw.values, name: Fraction(n)}) / n for n in (1, -2, 1009)]
        # The search for an extreme takes no account of a factor's sign.
        if len(set(sizes)) == 1 and (sizes[0] > 0 or asked.nature is not Nature.SEARCHED):
            return asked.key, to_text(shape.conditions.expand(substitute(size, {name: number(1)})))
    return None


def summed_results(draw: Draw, question: Question) -> tuple[tuple[str, str], ...]:
    """Each result with its factor, if the author's formula adds up several that are at points."""
    shape, size, results = draw.shape, question.size, dict(question.results)
    if size is None or len(results) < 2 or question.is_changed or shape.problem.reading_version < 4:
        return ()
    if draw.findings or any(own.nature is not Nature.DIRECT for own in results.values()):
        return ()
    factors = {
        name: substitute(size, {other: number(int(other == name)) for other in results})
        for name in results
    }
    with suppress(ArithmeticError, LookupError):
        trials = ({n: Fraction(base) ** i for i, n in enumerate(results, 1)} for base in (-3, 1009))
        if all(
            evaluate(size, {**draw.values, **trial})
            == sum(evaluate(factors[name], draw.values) * own for name, own in trial.items())
            for trial in trials
        ):
            expand = shape.conditions.expand
            return tuple((results[name].key, to_text(expand(f))) for name, f in factors.items())
    return ()


def _own(question: Question) -> Formula:
    """The student's answer to a part, in the solver's sense."""
    return signed(Symbol(question.spec.id), question.sign)


@lru_cache(maxsize=1024)
def _from_results(
    shape: Shape, released: Released, question: Question, earlier: tuple[Question, ...]
) -> list[FollowRule]:
    """The author's formula, with each result that an earlier part asks for as it was answered."""
    asked, solution = {q.asked.key: q for q in earlier if q.is_plain}, shape.solver.state(released)
    given, rules = {n: asked[own.key] for n, own in question.results if own.key in asked}, []
    # The student may have left some of those parts blank, and still have used the right value.
    subsets = (names for count in range(len(given), 0, -1) for names in combinations(given, count))
    for names in islice(subsets, MAX_RULES):
        with suppress(InputError):
            images = {
                name: _own(given[name]) if name in names else formula_of(solution, own)
                for name, own in question.results
            }
            sources = tuple(sorted(given[name].spec.id for name in names))
            rules.append(FollowRule(sources, to_text(substitute(question.size or ZERO, images))))
    return rules


@lru_cache(maxsize=1024)
def _by_compatibility(
    shape: Shape, question: Question, earlier: tuple[Question, ...]
) -> list[FollowRule]:
    """A redundant, from the displacements at the releases as the student wrote them."""

    def names(other: Question) -> frozenset[str]:
        return frozenset(own.spec.id for own in other.redundants)

    rules = []
    for group in dict.fromkeys(names(q) for q in earlier if question.spec.id in names(q)):
        parts = [other for other in earlier if names(other) == group]
        equations = list(_conditions(shape, parts))
        if len(equations) == len(group) <= _MOST_UNKNOWNS:
            sources = tuple(sorted(symbols_in(*equations) & {other.spec.id for other in parts}))
            unknowns = (question.spec.id, *sorted(group - {question.spec.id}))
            rules.append(FollowRule(sources, ";".join(map(to_text, equations)), unknowns=unknowns))
    return rules


def _conditions(shape: Shape, parts: Sequence[Question]) -> Iterator[Formula]:
    """Each is zero: a released support's movement less its own, or a kink at a released moment."""
    slopes: dict[str, list[Question]] = {}
    for part in parts:
        if part.asked.component == "slope" and part.kind is QuantityKind.SECTION:
            slopes.setdefault(part.asked.subject, []).append(part)
    for redundant in parts[0].redundants:
        asked = redundant.asked
        if asked.kind is QuantityKind.REACTION:
            support = shape.structure.support[asked.subject]
            way = {"Fx": "u", "Fy": "v", "M": "slope"}[asked.component]
            moved = (q for q in parts if (q.asked.subject, q.asked.component) == (support.at, way))
            drops = (support.settlement, support.gap) if way == "v" else ()
            stiffness = {"v": support.k, "slope": support.k_rotation}.get(way)
            if movement := next(moved, None):
                given = [*drops, _own(redundant) / stiffness if stiffness else None]
                yield sum(filter(None, given), _own(movement))
        elif asked.component == "M":
            sides = slopes.get(asked.subject, [])
            own = [side for side in sides if side.asked.segments[0] in asked.segments]
            if own and (others := [side for side in sides if side is not own[0]]):
                yield _own(own[0]) - _own(others[0])
    for part in parts:
        if part.results and _is_a_kink(shape, part):
            yield _own(part)


def _is_a_kink(shape: Shape, part: Question) -> bool:
    """Whether a formula in results is zero in the structure itself."""
    assert part.size is not None
    solution = shape.solver.state()
    results = {name: formula_of(solution, asked) for name, asked in part.results}
    whole = shape.solver.field.conditions.expand(substitute(part.size, results))
    return shape.solver.layout.present(shape.solver.layout.ratio(whole)) == ZERO


def _near(draw: Draw, question: Question, values: Values) -> Formula:
    """In the structure's free symbols, and the design's unknowns among them."""
    solution = draw.shape.solver.solution_for(values)

    def result(key: str) -> Formula:
        return solution.field.formula(ratio_near(solution, draw.shape.solver.quantity(key), values))

    if question.size:
        whole = substitute(question.size, {name: result(own.key) for name, own in question.results})
    else:
        whole = signed(result(question.asked.key), question.sign)
    return draw.shape.conditions.expand(whole)


def _from_a_size(
    draw: Draw, question: Question, earlier: Sequence[Question]
) -> Iterator[FollowRule]:
    """With the size that the student chose, or from the one that they found before rounding."""
    for goal in (designer.goal for designer in draw.shape.designers if designer.goal.steps):
        size = Symbol(goal.unknown)
        for source in (other for other in earlier if other.size == size and not other.goal):
            ids = (source.spec.id,)
            if source.spec.before_rounding != question.spec.before_rounding:
                if question.size == size and source.spec.before_rounding:
                    step = step_of(goal, draw.units)
                    up, down = (step, "") if goal.safe_way > 0 else ("", step)
                    yield FollowRule(ids, ids[0], round_up=up, round_down=down)
                continue
            with suppress(InputError):
                formula = _near(draw, question, draw.values)
                if symbols_in(formula) & {*draw.shape.unknowns} == {goal.unknown}:
                    yield FollowRule(
                        ids, to_text(substitute(formula, {goal.unknown: _own(source)}))
                    )


def _from_a_row(
    draw: Draw, question: Question, earlier: Sequence[Question], rows: Sequence[Row]
) -> Iterator[FollowRule]:
    for source in (other for other in earlier if other.spec.table):
        for letter, row in zip(ascii_uppercase, rows, strict=False):
            if row.name == draw.chosen_row.name:
                continue
            with suppress(InputError):
                formula = _near(
                    draw, question, draw.shape.conditions.complete({**draw.values, **row.values})
                )
                if symbols_in(formula) & row.values.keys():
                    numbers = {name: number(value) for name, value in row.values.items()}
                    yield FollowRule(
                        (source.spec.id,), to_text(substitute(formula, numbers)), letter
                    )
