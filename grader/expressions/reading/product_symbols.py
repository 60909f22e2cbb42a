"""Symbols that are products: where `EI` is declared, `E*I` means it too."""

import re
from collections.abc import Collection
from dataclasses import dataclass

from grader.errors import AnswerError, listed
from grader.expressions.conditions import Conditions
from grader.expressions.dimensions import FORCE, RATIO, MixedDimensionsError, dimension_of
from grader.expressions.tree import ONE, Formula, Symbol, substitute, symbols_in

_RIGIDITY = re.compile(r"(EI|EA|AE|GJ|GA|GI)(_\w+|\d+)?")


@dataclass(frozen=True, slots=True)
class ProductSymbols:
    parts: dict[str, Formula]
    """Each undeclared part in terms of declared symbols and the `loose` ones: I is EI/E."""
    loose: frozenset[str]
    """Undeclared parts that have no value of their own, and must cancel."""
    wholes: tuple[str, ...]
    identities: tuple[tuple[str, Formula], ...]
    """Products whose parts are both declared."""

    def joined(self, formula: Formula) -> Formula:
        """The formula in declared symbols. A loose part that does not cancel stays in it."""
        used = symbols_in(formula) & self.parts.keys()
        if not used:
            return formula
        formula = substitute(formula, self.parts)
        names = symbols_in(formula)
        for name in sorted(names & self.loose):
            if _cancels(name, formula, names):
                formula = substitute(formula, {name: ONE})
            elif len(used) == 1:
                raise AnswerError(
                    "unknown-name",
                    f"'{min(used)}' alone is not a symbol here. Use {listed(self.wholes, 'or')}.",
                )
        return formula


def _cancels(name: str, formula: Formula, names: Collection[str]) -> bool:
    """Whether the formula would keep its value if the symbol were measured in another unit."""
    try:
        return dimension_of(formula, dict.fromkeys(names, RATIO) | {name: FORCE}) == RATIO
    except (MixedDimensionsError, ArithmeticError):
        return False


def composites_of(symbols: Collection[str], conditions: Conditions) -> ProductSymbols:
    parts: dict[str, Formula] = {}
    loose, wholes, identities = set[str](), list[str](), list[tuple[str, Formula]]()
    for whole in symbols:
        if not (found := _RIGIDITY.fullmatch(whole)):
            continue
        modulus, section = sorted(found[1], key=lambda letter: letter not in "EG")
        section += found[2] or ""
        known = {name: Symbol(name) for name in symbols} | parts
        wholes.append(whole)
        if modulus in symbols and section in symbols:
            product = Symbol(modulus) * Symbol(section)
            if whole not in {*conditions.definitions, *symbols_in(conditions.expand(product))}:
                identities.append((whole, product))
        elif section not in known:
            if modulus not in known:
                loose.add(modulus)
                known[modulus] = parts[modulus] = Symbol(modulus)
            parts[section] = Symbol(whole) / known[modulus]
        elif modulus not in known:
            parts[modulus] = Symbol(whole) / known[section]
        elif modulus in loose and section in symbols:
            value = {modulus: Symbol(whole) / Symbol(section)}
            parts = {name: substitute(part, value) for name, part in parts.items()}
            loose.remove(modulus)
    return ProductSymbols(parts, frozenset(loose), tuple(wholes), tuple(identities))
