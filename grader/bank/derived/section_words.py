"""Sentences on the sections from which a student is to work out stiffnesses and stresses."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from itertools import groupby
from operator import attrgetter

from grader.bank.derived.prompts import link_words
from grader.bank.derived.unstated import has, names
from grader.bank.draws.shape import Shape
from grader.expressions.conditions import Conditions
from grader.expressions.printer import to_inline_latex
from grader.expressions.tree import Formula, Pi, Power, Sum, symbols_in, walk
from grader.mechanics.algebra.conversion import square_root
from grader.mechanics.algebra.ratio import Ratio
from grader.mechanics.loads import Gradient
from grader.mechanics.model import Section, Segment, Structure

_ROUND = "diameter|radius|round|circular"
_RECTANGULAR = r"rectang|square|(?:width|wide).*(?:depth|deep|thick)|(?:depth|deep|thick).*wid"
_DEEP = "depth|deep|height|high|thick"
_SIZES = attrgetter("section", "rigidity", "axial_rigidity")
_NEVER = "(?!)"
"""Prose cannot be shown to give each of several members its own section."""
_HOLLOW = "tube|tubular|pipe|hollow|inner|inside"


@dataclass(frozen=True)
class _Fact:
    sentence: str
    signs: str
    """A pattern for the words with which an author would have said it."""
    symbols: frozenset[str]
    roles: tuple[str, ...] = ()
    """Patterns that tie each of its sizes to its own word, as in "width b"."""


def section_sentences(shape: Shape, words: str, *, in_symbols: bool) -> Iterator[str]:
    """Those that the author's `words` do not make needless."""
    is_strict = shape.problem.reading_version > 4
    for fact in _facts(shape, expands=not (is_strict and in_symbols)):
        is_tied = not is_strict or all(re.search(role, words) for role in fact.roles)
        if not (has(words, fact.signs) and names(words, fact.symbols) and is_tied):
            yield fact.sentence


def section_symbols(shape: Shape) -> set[str]:
    """Those that the sentence on a section's shape ties to their roles."""
    facts = (_section(shape, segment.section, "") for segment in shape.structure.segments)
    return {name for fact in facts if fact for name in fact.symbols}


@lru_cache(maxsize=2048)
def _facts(shape: Shape, *, expands: bool) -> list[_Fact]:
    """A symbolic sheet has the definitions, and so need not put them in."""
    built_up = partial(_built_up, shape.conditions if expands else Conditions())
    segments, facts = shape.structure.segments, list[_Fact | None]()
    is_uniform = len(set(map(_SIZES, segments))) == 1
    runs = _runs(shape.structure) if shape.problem.reading_version > 4 else segments
    for segment in segments[:1] if is_uniform else runs:
        whose = "" if is_uniform else f" of ${segment.start}{segment.end}$"
        section = _section(shape, segment.section, whose)
        sizes = {
            "flexural rigidity": segment.rigidity,
            "axial rigidity": segment.axial_rigidity,
            "section modulus": segment.section.modulus,
            "area": segment.section.area,
        }
        built = (built_up(f"The {name}{whose}", size) for name, size in sizes.items())
        facts.append(section)
        facts += (own for own in built if own and not (section and own.symbols <= section.symbols))
    for link in shape.structure.links:
        name, size = ("area", link.area) if link.area else ("axial rigidity", link.axial_rigidity)
        facts.append(built_up(f"The {name} of {link_words(link)}", size))
    for load in shape.structure.loads_of(Gradient):
        where = f"${load.start}{load.end}$" if segments[1:] else "the beam"
        sentence = f"The depth of {where} is ${to_inline_latex(load.depth)}$."
        facts.append(_Fact(sentence, _DEEP, frozenset(symbols_in(load.depth))))
    return list(dict.fromkeys(filter(None, facts)))


def _runs(structure: Structure) -> Iterator[Segment]:
    """Neighbours that are alike, as one."""
    for beam in structure.beams:
        for _, like in groupby(beam.segments, _SIZES):
            run = list(like)
            yield replace(run[0], end=run[-1].end)


def _role(noun: str, size: Formula) -> str:
    noun = noun.replace("inner", "in(?:ner|side)").replace("outer", "out(?:er|side)")
    noun = noun.replace("depth", "(?:depth|height|thickness)")
    return rf"{noun}(?: is| of)? \$\{{?{re.escape(to_inline_latex(size))}\}}?(?: =|\$)"


def _section(shape: Shape, section: Section, whose: str) -> _Fact | None:
    """Its shape, told from its properties."""
    if not (section.inertia and section.modulus):
        return None
    layout, is_zero = shape.solver.layout, shape.solver.field.is_zero

    def fact(words: str, signs: str, *sizes: Ratio) -> _Fact:
        formulas = [layout.present(size) for size in sizes]
        text = words.format(*(f"${to_inline_latex(own)}$" for own in formulas))
        nouns = re.findall(r"(width|depth|(?:inner |outer )?diameter) \{\}", words)
        roles = (_NEVER,) if whose else tuple(map(_role, nouns, formulas))
        sentence = f"The section{whose} is {text}."
        return _Fact(sentence, signs, frozenset(symbols_in(*formulas)), roles)

    inertia = layout.ratio(section.inertia)
    depth = inertia * 2 / layout.ratio(section.modulus)
    if section.area:
        area = layout.ratio(section.area)
        if is_zero(area * depth**2 - inertia * 12):
            return fact("a rectangle of width {} and depth {}", _RECTANGULAR, area / depth, depth)
        bore = depth**2 - area * 4 / layout.ratio(Pi())
        if is_zero(area * (depth**2 + bore) - inertia * 16):
            if is_zero(bore):
                return fact("a solid circle of diameter {}", _ROUND, depth)
            words = "a round tube of outer diameter {} and inner diameter {}"
            return fact(words, _HOLLOW, depth, square_root(bore))
    if symbols_in(section.inertia) < symbols_in(section.modulus):
        return fact("symmetric, with the depth {}", _DEEP, depth)
    return None


def _built_up(conditions: Conditions, subject: str, size: Formula | None) -> _Fact | None:
    """A size such as E*pi*d^2/4, which the figure's legend leaves for the student to work out."""
    if size is None:
        return None
    size = conditions.expand(size)
    if not (parts := [own for own in walk(size) if isinstance(own, Power | Sum)]):
        return None
    signs = rf"{_ROUND}|\\pi" if Pi() in walk(size) else _RECTANGULAR
    sentence = f"{subject} is ${to_inline_latex(size)}$."
    return _Fact(sentence, signs, frozenset(symbols_in(*parts)))
