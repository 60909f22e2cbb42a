"""Sentences that say which member has which size, wherever two could be exchanged.

No search of an author's prose can show that it ties each symbol to the right member. So a size is
said unless the figure letters it, or there is nothing to take it for.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby
from operator import attrgetter

from grader.bank.derived.prompts import link_words
from grader.bank.derived.result_words import maths
from grader.bank.derived.section_words import section_symbols
from grader.bank.derived.unstated import has, names
from grader.bank.draws.shape import Shape
from grader.errors import listed
from grader.expressions.printer import symbol_latex, to_inline_latex
from grader.expressions.tree import Formula, Power, Sum, symbols_in, walk
from grader.mechanics.bars import needs_no_rigidity
from grader.mechanics.item_formulas import formulas_in
from grader.mechanics.loads import BeamTemperature, Gradient, LinkTemperature
from grader.mechanics.model import Structure
from grader.mechanics.quantity_ref import QuantityKind
from grader.mechanics.stiffnesses import has_one_rigidity, lettered_stiffness

_BENDING = r"[^.]*(?:rigidity|stiffness|section|shape|inertia|EI)"
_ALL_ALIKE = rf"(?=[^.]*\b(?:(?:all|both|every)(?: \w+)? members?|both beams)\b){_BENDING}"
_CONSTANT = (
    r"(?:(?:^|[.;]\s+)(?:(?:assume|take) (?:that )?)?\$?E ?I\$? (?:is|as) constant(?: throughout)?"
    r"(?:\.|$))|\b(?:frame|portal|structure) has (?:a )?constant \$?E ?I\$?(?:\.|, and |$)"
)
"""A textbook's way to say that of the whole structure."""
_PRISMATIC = rf"(?=[^.]*\b(?:same|constant|throughout)\b){_BENDING}|prismatic"
_OF_A_SEGMENT = {
    "flexural rigidity": "rigidity",
    "axial rigidity": "axial_rigidity",
    "section modulus": "section.modulus",
    "moment of inertia": "section.inertia",
    "area": "section.area",
}


@dataclass(frozen=True)
class _Size:
    name: str
    member: str
    """Empty if all the beams have it."""
    formula: Formula
    is_lettered: bool = False


def member_sentences(shape: Shape, words: str, *, in_numbers: bool) -> Iterator[str]:
    """`words` are the author's own."""
    structure = shape.structure
    yield from _size_sentences(shape, in_numbers)
    if in_numbers:
        yield from _definitions(shape, words)
    is_said = has(words, _ALL_ALIKE if structure.beams[1:] else _PRISMATIC)
    is_said = is_said or (shape.problem.reading_version > 5 and has(words, _CONSTANT))
    if has_one_rigidity(structure) and not is_said:
        if structure.beams[1:]:
            members = "members that bend" if structure.links else "members"
            yield f"All {members} have the same flexural rigidity."
        elif in_numbers and shape.problem.assumed:
            yield "The flexural rigidity is the same throughout."
    is_frame = len(structure.bodies) < len(structure.beams)
    if is_frame and not structure.stretches and not has(words, "axial|changes? of length|inextens"):
        yield "Neglect the changes of length that axial forces cause in the beams and columns."


@lru_cache(maxsize=2048)
def derived_givens(shape: Shape) -> tuple[str, ...]:
    """Defined sizes such as b = L - a. One such as A = pi*d^2/4 is the student's to work out."""
    dimensions = shape.problem.dimensions
    used = shape.structure.symbols - {spec.asked.key for spec in shape.problem.parts}
    return tuple(
        name
        for name, formula in shape.conditions.define
        if name in used and all(dimensions[n] == dimensions[name] for n in symbols_in(formula))
    )


def _unprinted(shape: Shape) -> set[str]:
    """The defined symbols that a numeric sheet's givens do not settle."""
    define = dict(shape.conditions.define)
    plain = (name for name in derived_givens(shape) if not symbols_in(define[name]) & {*define})
    return define.keys() - plain


def _definitions(shape: Shape, words: str) -> Iterator[str]:
    """Of loads and lengths. An author may put one in words, which must then have its symbols."""
    structure, dimensions = shape.structure, shape.problem.dimensions
    used = symbols_in(*formulas_in((structure.points, structure.supports, structure.loads)))
    used -= {spec.asked.key for spec in shape.problem.parts}
    hidden = {n: shape.conditions.definitions[n] for n in sorted(used & _unprinted(shape))}
    like = Counter(dimensions[name] for name in hidden)
    said = [
        f"${symbol_latex(name)} = {to_inline_latex(formula)}$"
        for name, formula in hidden.items()
        if like[dimensions[name]] > 1 or not names(words, symbols_in(formula))
    ]
    yield from [f"Here {listed(said)}."] if said else ()


def _size_sentences(shape: Shape, in_numbers: bool) -> Iterator[str]:
    dimensions, expand = shape.problem.dimensions, shape.conditions.expand
    hidden = _unprinted(shape) if in_numbers else set()
    sizes = list(dict.fromkeys((*_of_beams(shape), *_of_others(shape))))
    written = [expand(s.formula) if symbols_in(s.formula) & hidden else s.formula for s in sizes]
    # A section's own sentence tells its width from its depth.
    told = section_symbols(shape)
    untold = {*symbols_in(*written), *shape.problem.unused} - told - {"x"}
    like = Counter(dimensions[name] for name in untold)
    for size, formula in zip(sizes, written, strict=True):
        symbols = symbols_in(formula) - {"x"}
        is_built = any(isinstance(node, Power | Sum) for node in walk(formula))
        if not size.name.endswith("rigidity") and symbols <= told and "$" not in size.member:
            continue
        is_hidden = formula != size.formula
        differs = any(own.name == size.name and own.formula != size.formula for own in sizes)
        has_rival = any(like[dimensions[name]] > 1 for name in symbols - told)
        if (is_hidden and not is_built) or (
            (differs or has_rival) and (is_hidden or not size.is_lettered)
        ):
            whose = f" of {size.member}" * bool(size.member)
            yield f"The {size.name}{whose} is {maths(formula)}."


def _of_beams(shape: Shape) -> Iterator[_Size]:
    structure, needed = shape.structure, _needed(shape)
    for name, field in _OF_A_SEGMENT.items():
        size_of = attrgetter(field)
        is_uniform = len(set(map(size_of, structure.segments))) == 1
        is_lettered = name.endswith("rigidity") and not has_one_rigidity(structure)
        for beam in structure.beams if name in needed else ():
            for size, run in groupby(beam.segments, size_of):
                segments = list(run)
                member = "" if is_uniform else f"${segments[0].start}{segments[-1].end}$"
                yield from [_Size(name, member, size, is_lettered)] if size else ()


def _of_others(shape: Shape) -> Iterator[_Size]:
    structure, has_stress = shape.structure, "section modulus" in _needed(shape)
    for link in structure.links:
        member, lettered = link_words(link), lettered_stiffness(link)
        for name, size in (("axial rigidity", link.axial_rigidity), ("stiffness", link.k)):
            yield from [_Size(name, member, size, size == lettered)] if size else ()
        if link.area and has_stress:
            is_factor = lettered is not None and link.area in walk(lettered)
            yield _Size("area", member, link.area, is_factor)
    for load in structure.loads:
        if isinstance(load, Gradient | BeamTemperature | LinkTemperature):
            member = heated_words(structure, load)
            yield _Size("coefficient of thermal expansion", member, load.alpha)
            yield from [_Size("depth", member, load.depth)] if isinstance(load, Gradient) else ()


def heated_words(structure: Structure, load: Gradient | BeamTemperature | LinkTemperature) -> str:
    if isinstance(load, LinkTemperature):
        return link_words(structure.link[load.link])
    return f"${load.start}{load.end}$"


def _needed(shape: Shape) -> set[str]:
    """The kinds of size on which some answer can depend."""
    problem = shape.problem
    goals = (*problem.design, *(part.goal for part in problem.parts if part.goal))
    asked = [own for part in problem.parts for own in part.quantities]
    asked += (own for goal in goals for rule in goal.relations for _, own in rule.quantities)
    needed = {"axial rigidity"}
    if not needs_no_rigidity(shape.structure):
        needed.add("flexural rigidity")
    if any(own.component == "stress" for own in asked):
        needed.add("section modulus")
    if any(own.kind is QuantityKind.SHORTENING for own in asked):
        needed |= {"moment of inertia", "area"}
    return needed
