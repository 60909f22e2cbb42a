"""The slips that are typical of slope-deflection and of the three-moment equation."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from grader.course.frozen_equations import Relation, Term
from grader.marking.diagnosis import Diagnosis

Slips = Iterator[tuple[Diagnosis, tuple[Term, ...]]]
_TABLE_SLIPS = ("3/2", "2/3", "2", "1/2", "1/6")
"""Such as pL^2/8 for pL^2/12, or a load term without its 6."""
_STIFFNESS_SLIPS = ("1/2", "2", "1/3", "2/3")


def _slip(code: str, subject: str = "") -> Diagnosis:
    return Diagnosis(code, subject, shows_working=True)


def _scaled(terms: tuple[Term, ...], factors: Mapping[Term, str]) -> tuple[Term, ...]:
    return tuple(
        replace(term, size=f"({factors[term]})*({term.size})") if term in factors else term
        for term in terms
    )


def value_slips(
    value: Relation, far: Relation | None, conditions: Sequence[Relation], *, is_fixed_end: bool
) -> Slips:
    """Of a fixed-end moment or a load term."""
    terms = value.terms
    yield _slip("sign"), _scaled(terms, dict.fromkeys(terms, "-1"))
    if far:
        opposite = dict.fromkeys(far.terms, "-1" if is_fixed_end else "1")
        yield _slip("ends-exchanged"), _scaled(far.terms, opposite)
    for term in terms if terms[1:] else ():
        yield _slip("load-omitted", term.words), _scaled(terms, {term: "0"})
        yield _slip("load-reversed", term.words), _scaled(terms, {term: "-1"})
    for share in (t.size for own in conditions for t in own.terms if t.name == value.name):
        yield _slip("rigidity-in-load-term"), _scaled(terms, dict.fromkeys(terms, share))
    for factor in _TABLE_SLIPS:
        for term in terms if terms[1:] else ():
            yield _slip("span-formula", term.words), _scaled(terms, {term: factor})
        yield (
            _slip("span-formula", "this span's load"),
            _scaled(terms, dict.fromkeys(terms, factor)),
        )


def equation_slips(relation: Relation, roles: Mapping[str, str]) -> Slips:
    """`roles` has that of each defined name, and so none of an unknown."""
    terms = relation.terms
    unknowns = [term for term in terms if term.name and term.name not in roles]
    chords = [term for term in terms if roles.get(term.name) == "chord"]
    loads = [term for term in terms if roles.get(term.name) == "load"]
    if relation.role == "moment" and relation.is_far_pinned:
        known = [t for t in terms if t not in (*unknowns, *chords) and t.size != "1"]
        yield _slip("pinned-end"), _scaled(terms, dict.fromkeys(known, "0"))
        fixed = dict.fromkeys(unknowns, "4/3") | dict.fromkeys(chords, "2")
        yield _slip("pinned-end"), _scaled(terms, fixed | dict.fromkeys(known, "0"))
        yield _slip("pinned-end"), _scaled(terms, fixed)
    elif relation.role == "moment" and unknowns:
        # The near end's term has twice the far end's coefficient.
        ends = relation.step.partition("_")[2]
        swap = {t: "1/2" if ends.startswith(t.name.partition("_")[2]) else "2" for t in unknowns}
        slip = _slip("near-and-far")
        is_alike = not chords and [*swap.values()] in (["1/2"], ["2"])
        yield slip.beside(_slip("member-stiffness") if is_alike else None), _scaled(terms, swap)
    if relation.role == "moment":
        for factor in _STIFFNESS_SLIPS:
            moving = dict.fromkeys((*unknowns, *chords), factor)
            yield _slip("member-stiffness"), _scaled(terms, moving)
    if relation.role == "support":
        middle = [term for term in unknowns if term.name == relation.name]
        yield _slip("middle-term"), _scaled(terms, dict.fromkeys(middle, "1/2"))
        yield _slip("equation-sign", "the loads"), _scaled(terms, dict.fromkeys(loads, "-1"))
        yield _slip("span-formula", "the loads"), _scaled(terms, dict.fromkeys(loads, "1/6"))
        # The load terms were not divided by their spans' rigidities.
        undivided = tuple(replace(term, size="1") if term in loads else term for term in terms)
        yield _slip("equation-term", "the known term"), undivided
    if chords[1:]:
        yield (
            _slip("equation-omitted", "the settlement"),
            _scaled(terms, dict.fromkeys(chords, "0")),
        )
        yield _slip("equation-sign", "the settlement"), _scaled(terms, dict.fromkeys(chords, "-1"))
    for term in terms:
        yield _slip("equation-sign", term.words), _scaled(terms, {term: "-1"})
        if terms[1:]:
            yield _slip("equation-omitted", term.words), _scaled(terms, {term: "0"})
