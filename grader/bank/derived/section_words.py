"""Sentences on the sections from which a student is to work out stiffnesses and stresses."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from grader.bank.derived.prompts import link_words
from grader.bank.derived.unstated import has, names
from grader.bank.draws.shape import Shape
from grader.expressions.printer import to_inline_latex
from grader.expressions.tree import Formula, Pi, Power, Sum, symbols_in, walk
from grader.mechanics.algebra.conversion import square_root
from grader.mechanics.algebra.ratio import Ratio
from grader.mechanics.loads import Gradient
from grader.mechanics.model import Section

_ROUND = "diameter|radius|round|circular"
_RECTANGULAR = r"rectang|square|(?:width|wide).*(?:depth|deep|thick)|(?:depth|deep|thick).*wid"
_DEEP = "depth|deep|height|high|thick"
_HOLLOW = "tube|tubular|pipe|hollow|inner|inside"


@dataclass(frozen=True)
class _Fact:
    sentence: str
    signs: str
    """A pattern for the words with which an author would have said it."""
    symbols: frozenset[str]


def section_sentences(shape: Shape, words: str) -> Iterator[str]:
    """Those that the author's `words` do not make needless."""
    for fact in _facts(shape):
        if not (has(words, fact.signs) and names(words, fact.symbols)):
            yield fact.sentence


@lru_cache(maxsize=2048)
def _facts(shape: Shape) -> list[_Fact]:
    segments, facts = shape.structure.segments, list[_Fact | None]()
    is_uniform = len({(own.section, own.rigidity, own.axial_rigidity) for own in segments}) == 1
    for segment in segments[:1] if is_uniform else segments:
        whose = "" if is_uniform else f" of ${segment.start}{segment.end}$"
        section = _section(shape, segment.section, whose)
        sizes = {
            "flexural rigidity": segment.rigidity,
            "axial rigidity": segment.axial_rigidity,
            "section modulus": segment.section.modulus,
            "area": segment.section.area,
        }
        built = (_built_up(shape, f"The {name}{whose}", size) for name, size in sizes.items())
        facts.append(section)
        facts += (own for own in built if own and not (section and own.symbols <= section.symbols))
    for link in shape.structure.links:
        name, size = ("area", link.area) if link.area else ("axial rigidity", link.axial_rigidity)
        facts.append(_built_up(shape, f"The {name} of {link_words(link)}", size))
    for load in shape.structure.loads_of(Gradient):
        where = f"${load.start}{load.end}$" if segments[1:] else "the beam"
        sentence = f"The depth of {where} is ${to_inline_latex(load.depth)}$."
        facts.append(_Fact(sentence, _DEEP, frozenset(symbols_in(load.depth))))
    return list(dict.fromkeys(filter(None, facts)))


def _section(shape: Shape, section: Section, whose: str) -> _Fact | None:
    """Its shape, told from its properties."""
    if not (section.inertia and section.modulus):
        return None
    layout, is_zero = shape.solver.layout, shape.solver.field.is_zero

    def fact(words: str, signs: str, *sizes: Ratio) -> _Fact:
        formulas = [layout.present(size) for size in sizes]
        text = words.format(*(f"${to_inline_latex(own)}$" for own in formulas))
        return _Fact(f"The section{whose} is {text}.", signs, frozenset(symbols_in(*formulas)))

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


def _built_up(shape: Shape, subject: str, size: Formula | None) -> _Fact | None:
    """A size such as E*pi*d^2/4, which the figure's legend leaves for the student to work out."""
    if size is None:
        return None
    size = shape.conditions.expand(size)
    if not (parts := [own for own in walk(size) if isinstance(own, Power | Sum)]):
        return None
    signs = rf"{_ROUND}|\\pi" if Pi() in walk(size) else _RECTANGULAR
    sentence = f"{subject} is ${to_inline_latex(size)}$."
    return _Fact(sentence, signs, frozenset(symbols_in(*parts)))
