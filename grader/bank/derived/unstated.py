"""Sentences for what a key rests on and the author's words leave out.

Prose can only be searched for signs of a fact. In doubt the fact is said, since a sentence too
many costs nobody a mark.
"""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache

from grader.bank.derived.prompts import (
    changed_givens,
    limit_words,
    link_words,
    noun_phrase,
)
from grader.bank.derived.questions import Question
from grader.bank.derived.result_words import in_words, lettered, maths, thing
from grader.bank.draws.shape import Shape
from grader.errors import listed
from grader.expressions.printer import symbol_latex, to_inline_latex, to_text
from grader.expressions.tree import ZERO, Negative, Symbol, substitute, symbols_in
from grader.mechanics.design import LIGHTEST, WITHIN_LIMITS, Goal, Relation
from grader.mechanics.equations import one_way_unknown
from grader.mechanics.model import Link, LinkType, Support
from grader.mechanics.quantity_ref import Nature
from grader.mechanics.solver import Released

_WORDS = {
    "stress": "stress",
    "v": "deflect|sag|sink|drop|displace|settle|move|rise|lift",
    "u": "deflect|displace|sway|drift|move",
    "slope": "slope|rotat|turn|tilt",
    "M": "moment",
    "V": "shear",
}
_FORCE = "force|reaction|tension|compression|carr|load"
_CONDITION = r"(?:at|for|with) which|(?:so|such) that|until|\bjust\b|\bwhen\b|\bif\b|that \w+s\b"
_LEAST = "minim|as small as|least|smallest"
_SHARE = "half|third|quarter|fifth|twice|double|times|percent|%"
_ENGAGED = r"clos(?:e|ing)|touch|reach|bears? on|rests? on|press|taut|engage|in contact"


def has(words: str, pattern: str) -> bool:
    return bool(re.search(pattern, words, re.IGNORECASE))


def names(words: str, symbols: Iterable[str]) -> bool:
    """Whether the maths in the words has each of these."""
    maths = " ".join(words.split("$")[1::2])
    # A unit, such as m or s, is no symbol.
    maths = re.sub(r"\\(?:mathrm|text)\{[^}]*\}", " ", maths).replace("{", "").replace("}", "")
    bare = (symbol_latex(name).replace("{", "").replace("}", "") for name in symbols)
    maths_alone = re.sub(r"\\[A-Za-z]+(?:_\w+)?", " ", maths)
    return all(
        re.search(re.escape(own) + "(?!_)", maths if "\\" in own else maths_alone) for own in bare
    )


def design_sentences(shape: Shape, words: str) -> Iterator[str]:
    """`words` are all the author's own on the sheet."""
    goals = [designer.goal for designer in shape.designers]
    for goal in [*goals, *filter(None, [shape.table_goal])]:
        name = f"${symbol_latex(goal.unknown)}$"
        if all(_is_said(shape, goal, own, words) for own in goal.relations):
            continue
        if goal.kind == LIGHTEST:
            yield f"Choose the lightest one for which {_conditions(shape, goal)}."
        elif goal.kind in WITHIN_LIMITS:
            yield f"Take the {goal.extreme} {name} for which {_conditions(shape, goal)}."
        else:
            yield f"Choose {name} so that {_conditions(shape, goal)}."


def _is_said(shape: Shape, goal: Goal, relation: Relation, words: str) -> bool:
    sides, asked = (relation.left, relation.right), dict(relation.quantities)
    own = symbols_in(*sides) - asked.keys() - shape.structure.symbols
    text = " ".join(to_text(substitute(side, dict.fromkeys(asked, Symbol("X")))) for side in sides)
    numbers = set(re.findall(r"(?<![\w^.])\d+(?:\.\d+)?", text)) - {"0", "1"}
    has_numbers = numbers <= set(re.findall(r"\d+(?:\.\d+)?", words))
    has_subjects = all(has(words, _WORDS.get(q.component, _FORCE)) for q in asked.values())
    if goal.kind in WITHIN_LIMITS:
        return names(words, own) and has_numbers and has_subjects
    if goal.reason:  # The student is to derive the condition from the statement.
        return True
    if goal.kind == "minimise":
        return has_subjects and has(words, _LEAST)
    return names(words, own) and (has_numbers or has(words, _SHARE)) and has(words, _CONDITION)


def _conditions(shape: Shape, goal: Goal) -> str:
    return listed(_condition(shape, goal.kind, own) for own in goal.relations)


@lru_cache(maxsize=2048)
def _condition(shape: Shape, kind: str, relation: Relation) -> str:
    asked, left, right = dict(relation.quantities), relation.left, relation.right
    verb, sign = ("is", "=") if kind == "such_that" else ("is at most", r"\le")
    subject = left.operand if isinstance(left, Negative) else left
    if isinstance(subject, Symbol) and [subject.name] == [*asked.keys() - symbols_in(right)] == [
        *asked
    ]:
        words = thing(shape, asked[subject.name], is_opposite=subject is not left)
        if words and kind == "minimise":
            return f"{words} is as small as it can be"
        if words:
            return f"{words} {verb} {'zero' if right == ZERO else maths(right)}"
    if shape.problem.reading_version > 4:
        first, second = (in_words(shape, asked, side) for side in (left, right))
        if not symbols_in(right) & asked.keys():
            second = "zero" if right == ZERO else maths(right)
        elif kind == "such_that":
            verb = "equals"
        if first and second and kind != "minimise":
            return f"{first} {verb} {second}"
    (first, second), meanings = lettered(shape, asked, left, right)
    claim = f"${first}$ is least" if kind == "minimise" else f"${first} {sign} {second}$"
    return f"{claim} (where {meanings})"


def symbolic_sentences(shape: Shape, words: str) -> Iterator[str]:
    """What numbers would settle, and symbols leave open."""
    if not has(words, _ENGAGED) and (states := _states_in_doubt(shape)):
        yield f"Under these loads {listed(states)}."
    asked = (
        own for q in shape.questions if "symbolic" in q.spec.forms for own in q.spec.quantities
    )
    if any(
        own.nature is Nature.SEARCHED or own.key.endswith((".diagram", ".draw")) for own in asked
    ):
        rules = [
            f"${to_inline_latex(own.smaller)} {sign} {to_inline_latex(own.larger)}$"
            for own in shape.conditions.assume
            for sign in ["<" if own.strict else r"\le"]
            if not _is_compared(words, symbols_in(own.smaller, own.larger))
        ]
        yield from [f"Assume that {listed(rules)}."] if rules else ()


def _is_compared(words: str, symbols: set[str]) -> bool:
    comparisons = (own for own in words.split("$")[1::2] if has(own, r"[<>]|\\[lg]eq?\b"))
    return any(names(f"${own}$", symbols) for own in comparisons)


@lru_cache(maxsize=1024)
def _states_in_doubt(shape: Shape) -> list[str]:
    solver = shape.solver
    doubtful = (
        own
        for own in shape.structure.one_way
        if solver.field.sign(solver.state().unknown(one_way_unknown(own))) is None
    )
    return [_state(own, is_engaged=True) for own in doubtful]


def _state(connection: Support | Link, *, is_engaged: bool) -> str:
    if isinstance(connection, Link) and connection.type is LinkType.CABLE:
        return f"{link_words(connection)} is {'taut' if is_engaged else 'slack'}"
    name = (
        f"the gap at ${connection.at}$"
        if isinstance(connection, Support)
        else link_words(connection)
    )
    return f"{name} is {'closed' if is_engaged else 'open'}"


def part_sentences(
    shape: Shape, question: Question, released: Released, ask: str, statement: str
) -> Iterator[str]:
    """`ask` is the author's wording of the part, if any, which has replaced the derived one."""
    spec, structure = question.spec, shape.structure
    if ask:
        if question.goal:
            relation, words = question.goal.relations[0], f"{ask} {statement}"
            if not (has(ask, _CONDITION) and _is_said(shape, question.goal, relation, words)):
                yield f"With that value, {_conditions(shape, question.goal)}."
        if spec.released and not has(ask, "remov|without|taken away|too small"):
            gone = (noun_phrase(structure, shape.solver.quantity(key)) for key in spec.released)
            yield f"Take the released structure, without {listed(gone)}."
        squeezed = re.sub(r"[\s{}$]", "", ask)
        changes = changed_givens(question)
        if any(re.sub(r"[\s{}$]", "", own) not in squeezed for own in changes):
            yield f"For this part, take {listed(changes)}."
        for name, grows in spec.limit:
            if not (names(ask, [name]) and has(ask, "infin|infty" if grows else r"zero|\b0")):
                yield f"Take the limit {limit_words(name, grows)}."
    if question.redundants or spec.released:
        cut = {*spec.released, *(own.asked.key for own in question.redundants)}
        state = (released - question.engages) | question.lets_go
        kept = [
            _state(own, is_engaged=one_way_unknown(own) not in state)
            for own in structure.one_way
            if one_way_unknown(own).key not in cut
        ]
        yield from [f"Take it that {listed(kept)}."] if kept else ()
    if (question.varied or spec.plot) and (sizes := _kept_sizes(shape, question)):
        yield f"Keep {listed(sizes)} as designed."


def _kept_sizes(shape: Shape, question: Question) -> list[str]:
    if shape.table_goal:
        return ["the section"]
    return [f"${symbol_latex(n)}$" for n in shape.unknowns if n not in question.varied]
