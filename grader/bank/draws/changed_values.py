"""Parts that give a parameter another value, by `when`, `limit` or `such_that`.

A formula belongs to one order of the points, and to one state of the gaps, cables and contacts.
Both are decided again with the other value.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from itertools import combinations, islice

from grader.bank.derived.questions import Question, blamed_on
from grader.bank.draws.shape import ExcludedError, Shape
from grader.errors import InputError, listed
from grader.expressions.conditions import sample_points
from grader.expressions.evaluation import Values, evaluate
from grader.expressions.printer import to_text
from grader.expressions.tree import ZERO, Call, Number, Power, symbols_in, walk
from grader.mechanics.closed_forms import NoFormulaError
from grader.mechanics.design import DesignedSize, Designer
from grader.mechanics.equations import one_way_unknown
from grader.mechanics.item_formulas import formulas_in
from grader.mechanics.solver import Released, Solver, connection_name

_HAIR = Fraction(1, 10**9)
_SAMPLES = 48
_MOST_STATES = 16
_ONLY_NUMBERS = "Give the part 'forms: [numeric]'"


def as_asked(
    shape: Shape, question: Question, form: str, values: Values, released: Released
) -> Question:
    """In the state that its own values give. `released` is that of the draw."""
    if not question.varied:
        return question
    with blamed_on(question.spec):
        if question.spec.plot:
            _check_graph(shape, question)
            return question
        if question.goal:
            state, released = _state_at_root(shape, question, values), frozenset()
        else:
            state = _state_after_change(shape, question, values)
        question = _switched(question, state - released, released - state)
        if form == "symbolic" and shape.problem.reading_version > 3:
            _check_in_symbols(shape, question)
    return question


@lru_cache(maxsize=4096)
def _switched(question: Question, lets_go: Released, engages: Released) -> Question:
    """Always the same object, so that its formula is found once."""
    return replace(question, lets_go=lets_go, engages=engages) if lets_go or engages else question


def _stages(shape: Shape, question: Question, values: Values) -> Iterator[Values]:
    """The values after `when`, and then close to the limit.

    They stop a hair short of the new ones, at which two points may coincide.
    """
    complete = shape.conditions.complete
    new = {name: evaluate(formula, values) for name, formula in question.when.items()}
    values = complete({**values, **{n: v + (values[n] - v) * _HAIR for n, v in new.items()}})
    yield values
    for name, grows in question.spec.limit:
        yield complete({**values, name: values[name] * (1 / _HAIR if grows else _HAIR)})


def _state_after_change(shape: Shape, question: Question, values: Values) -> Released:
    states = []
    for changed in _stages(shape, question, values):
        if fault := _fault(shape, question, changed):
            raise ExcludedError(f"{_change(question)}, {fault}")
        try:
            states.append(shape.solver.released_at(changed))
        except InputError as error:
            raise ExcludedError(f"{_change(question)}, {error.message}") from None
    if states[0] != states[-1]:
        name = question.spec.limit[0][0]
        raise ExcludedError(f"a cable, gap or contact changes in the limit of {name}")
    if question.when:
        _check_stands(shape, question, values, states[0])
    return states[0]


def _check_stands(shape: Shape, question: Question, values: Values, state: Released) -> None:
    """A stiffness of zero may leave a mechanism, whose forces still have formulas."""
    new = {name: evaluate(formula, values) for name, formula in question.when.items()}
    solution = shape.solver.state(state)
    try:
        exact = shape.conditions.complete({**values, **new})
        sizes = (size for size in shape.solver.sizes if size.must_be_positive)
        if any(
            size.symbols <= exact.keys() and not evaluate(size.formula, exact) for size in sizes
        ):
            for key in solution.keys:
                evaluate(solution.formula(key), {**exact, "x": Fraction(1)})
        if not question.spec.limit:
            question.value(shape.solver, state, values)
    except ArithmeticError:
        raise ExcludedError(
            f"{_change(question)}, the structure has no solution. For a limit, use 'limit'"
        ) from None


def _state_at_root(shape: Shape, question: Question, values: Values) -> Released:
    """The first state that holds at the root which it gives."""
    assert question.goal is not None
    solver, failures = shape.solver.seeking(question.goal.unknown), list[InputError]()
    unknowns = list(map(one_way_unknown, shape.structure.one_way))
    states = (frozenset(own) for n in range(len(unknowns) + 1) for own in combinations(unknowns, n))
    for state in islice(states, _MOST_STATES):
        try:
            designer = _switched(question, state, frozenset()).designer(solver)
            near = _around(designer, values, designer.find(values, {}).value)
        except InputError as error:
            failures.append(error)
            continue
        faults = [_fault(shape, question, own) for own in near]
        if all(faults):
            failures.append(NoFormulaError(f"{_change(question)}, {faults[0]}."))
        elif any(solver.holds(state, own) for own in near):
            return state
        else:
            message = "no value meets the condition, once gaps, cables and contacts may let go."
            failures.append(NoFormulaError(message))
    raise failures[0]


def _around(designer: Designer, values: Values, size: Fraction) -> list[Values]:
    """A root often lies just where a gap closes, or at the end of a span."""
    return [designer.at(values, size * (1 + way * _HAIR)) for way in (1, -1)]


def _change(question: Question) -> str:
    if question.goal:
        return f"with the {question.goal.unknown} that meets its condition"
    changes = [f"{name} = {to_text(formula)}" for name, formula in question.when.items()]
    changes += [f"{n} near {'infinity' if grows else '0'}" for n, grows in question.spec.limit]
    return f"with {listed(changes)}"


def _fault(shape: Shape, question: Question, values: Values) -> str:
    """Why the structure's formulas do not hold with these values, if they do not."""
    solver, delicate = shape.solver, _delicate(shape, question)
    for order in solver.layout.orders:
        if order.holds.is_broken_by(values):
            return f"{order.before} no longer comes before {order.after}"
    for size in (own for own in solver.sizes if own.must_be_positive):
        if size.symbols <= values.keys() and evaluate(size.formula, values) <= 0:
            return f"{size.name} is not positive"
    for name in sorted(question.varied & delicate - shape.conditions.signed):
        if values[name] <= 0:
            return f"{name} is not positive"
    for rule in shape.conditions.assume:
        sides = map(shape.conditions.expand, (rule.smaller, rule.larger))
        if symbols_in(*sides) & delicate and rule.is_broken_by(values):
            return f"the assumption {rule} does not hold"
    return ""


@lru_cache(maxsize=4096)
def _delicate(shape: Shape, question: Question) -> set[str]:
    """The symbols whose signs may have settled a direction, a magnitude or a root."""
    formulas = [*formulas_in(shape.structure), question.size or ZERO]
    nodes = (node for own in formulas for node in walk(shape.conditions.expand(own)))
    roots = [
        node
        for node in nodes
        if (isinstance(node, Call) and node.function in ("abs", "sqrt"))
        or (isinstance(node, Power) and not isinstance(node.exponent, Number))
    ]
    return {*shape.structure.geometry(shape.conditions), *symbols_in(*roots)}


def _check_graph(shape: Shape, question: Question) -> None:
    if shape.structure.one_way or question.varied & _delicate(shape, question):
        key = "when" if question.when else "limit"
        raise InputError(
            f"a graph cannot have '{key}' where that may move a point, or change a gap, cable or "
            "contact."
        )


@lru_cache(maxsize=4096)
def _check_in_symbols(shape: Shape, question: Question) -> None:
    """What was decided with the figure's proportions must hold for any sizes."""
    solver = shape.solver
    for name, formula in shape.design.items():
        if shared := sorted(question.varied & symbols_in(shape.conditions.expand(formula))):
            raise InputError(
                f"it varies {shared[0]}, which in symbols would change the designed {name} too. "
                f"{_ONLY_NUMBERS}."
            )
    if question.goal and not shape.structure.one_way:
        return
    for point in sample_points(shape.free, solver.field.conditions, _SAMPLES):
        with suppress(ArithmeticError, NoFormulaError):
            if solver.holds(frozenset(), point):
                _check_sample(shape, question, point)


def _check_sample(shape: Shape, question: Question, point: Values) -> None:
    solver, state = shape.solver, question.lets_go
    if question.goal:
        solver = solver.seeking(question.goal.unknown)
        designer = question.designer(solver)
        near = _around(designer, point, designer.find_exactly(point, {}).value)
        is_same = any(solver.holds(state, own) for own in near)
    else:
        stages = list(_stages(shape, question, point))
        for fault in filter(None, (_fault(shape, question, own) for own in stages)):
            raise InputError(
                f"{_change(question)}, for some sizes of the symbols {fault}. Narrow them with "
                "'assume', or give the part 'forms: [numeric]'."
            )
        is_same = all(solver.holds(state, own) for own in stages)
    if not is_same:
        names = listed(map(connection_name, shape.structure.one_way), "or")
        raise InputError(
            f"{_change(question)}, whether {names} is engaged depends on the sizes of the "
            f"symbols. {_ONLY_NUMBERS}."
        )


def check_design(solver: Solver, designer: Designer, values: Values, found: DesignedSize) -> None:
    """A size is found with every connection engaged. No other state may give a better one."""
    goal, size = designer.goal, found.before_rounding or found.value
    if not any(solver.holds(frozenset(), own) for own in _around(designer, values, size)):
        raise ExcludedError(f"a cable, gap or contact is not engaged with that {goal.unknown}")
    if goal.kind == "such_that":
        return
    least = goal.relations[0].sides(designer.solution, designer.at(values, size))[0]
    for step in range(-12, 13 if goal.kind == "minimise" else 0):
        other = designer.at(values, size * Fraction(5, 4) ** (step * goal.safe_way))
        with suppress(InputError, ArithmeticError):
            if solver.holds(frozenset(), other):
                continue
            sides = [own.sides(solver.solution_for(other), other) for own in goal.relations]
            if sides[0][0] < least if goal.kind == "minimise" else all(a <= b for a, b in sides):
                break
    else:
        return
    raise ExcludedError(f"another {goal.unknown} does better, as a cable, gap or contact lets go")
