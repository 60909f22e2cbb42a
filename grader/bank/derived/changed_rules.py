"""Follow-through to the parts that have `when`, `limit` or `such_that`."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import islice, product

from grader.bank.derived.follow_rules import MAX_RULES, forces_from
from grader.bank.derived.questions import Question
from grader.bank.draws.draw import Draw
from grader.bank.draws.shape import Shape
from grader.course.variant import FollowRule
from grader.expressions.printer import to_text
from grader.expressions.tree import Formula, Symbol, substitute, symbols_in
from grader.mechanics.algebra.notation import signed
from grader.mechanics.quantity_ref import Nature
from grader.mechanics.solver import Released


def changed_rules(draw: Draw, question: Question) -> Sequence[FollowRule]:
    shape = draw.shape
    if not question.varied or question.spec.released or shape.problem.reading_version < 4:
        return ()
    earlier = tuple(draw.questions[: draw.questions.index(question)])
    state = (draw.solution.released - question.engages) | question.lets_go
    return _rules(shape, draw.form, state, question, earlier) if not shape.unknowns else ()


@lru_cache(maxsize=1024)
def _rules(
    shape: Shape, form: str, state: Released, question: Question, earlier: tuple[Question, ...]
) -> list[FollowRule]:
    rules, limit, expand = [], question.spec.limit, shape.conditions.expand
    usable = [
        q for q in earlier if not (q.is_sketch or q.size or q.has_variables or q.spec.released)
    ]
    ids = {own.spec.id for own in usable}

    def rule(formula: Formula) -> FollowRule:
        return FollowRule(tuple(sorted(symbols_in(formula) & ids)), to_text(formula))

    # Results for the same other values are in equilibrium with one another.
    alike = [q for q in usable if (q.when, q.spec.limit) == (question.when, limit)]
    for formula in () if question.goal else _formulas(shape, form, state, question, alike):
        if symbols_in(changed := substitute(expand(formula), question.when)).isdisjoint(
            dict(limit)
        ):
            rules.append(rule(changed))
    # Only a formula says how a result varies, and only in the state for which it was found.
    if form == "symbolic" and not state:
        when = tuple((name, to_text(expand(value))) for name, value in question.when.items())
        solves = question.goal.unknown if question.goal else ""
        for formula in _formulas(shape, form, state, question, [q for q in usable if q.is_plain]):
            rules.append(replace(rule(formula), when=when, limit=limit, solves=solves))
    return [own for own in dict.fromkeys(rules) if own.sources][:MAX_RULES]


def _formulas(
    shape: Shape, form: str, state: Released, question: Question, sources: Sequence[Question]
) -> Iterator[Formula]:
    """Its result, or what its condition makes zero, in the answers to the `sources`."""
    if question.goal:
        relation = question.goal.relations[0]
        whole, results = relation.left - relation.right, relation.quantities
    elif question.size:
        whole, results = question.size, question.results
    else:
        whole, results = signed(Symbol("result"), question.sign), (("result", question.asked),)
    ways = []
    for _, asked in results:
        same = [signed(Symbol(q.spec.id), q.sign) for q in sources if q.asked.key == asked.key]
        is_direct = sources and asked.nature is Nature.DIRECT
        ways.append(
            [*same, *(forces_from(shape, state, form, asked, sources) if is_direct else ())]
        )
    for chosen in islice(product(*ways), MAX_RULES):
        yield substitute(whole, dict(zip(dict(results), chosen, strict=True)))
