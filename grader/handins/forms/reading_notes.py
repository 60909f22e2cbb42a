"""The lines at the end of a form or notebook by which a student previews it without the key.

Grading never relies on them, so editing them changes no mark.
"""

import json
import re
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from functools import lru_cache
from typing import Any

from grader.course.policy import Policy
from grader.course.rules import Rules
from grader.course.variant import Key, Variant
from grader.expressions.dimensions import Dimension, MixedDimensionsError, dimension_of
from grader.expressions.formula import parse_formula
from grader.expressions.senses import SENSES
from grader.expressions.units import parse_unit, symbol_dimensions

NOTE = re.compile(r"# Reading ([\w-]+)\.(\w+): (\{.*\})")
_NAMES = ("symbols", "assume", "signed", "interval", "forbidden", "letters", "values")
_BASE_UNITS = ("N", "m", "K", "s")
_NOT_LINEAR = re.compile(r"\^|[A-Za-z][\w)]*[*/]\(*[A-Za-z]")


def reading_notes(variants: Mapping[str, Variant], policy: Policy | None) -> Iterator[str]:
    for name, variant in variants.items():
        for part in variant.parts:
            rules = policy.problems[name].of_part(part.id).rules if policy else Rules()
            data = _of_key(part.key) | _of_rules(rules)
            text = json.dumps({k: v for k, v in data.items() if v}, separators=(",", ":"))
            # In a notebook the notes stand in an HTML comment, which they must not close.
            yield f"# Reading {name}.{part.id}: " + text.replace(">", r"\u003e")


def _of_key(key: Key) -> dict[str, object]:
    if key.letters:
        return {"kind": "letter", "letters": key.letters, "values": key.values}
    if key.symbols is None:
        base = _base_unit(key.reference.partition(" ")[2])
        return {"kind": "number", "base": base, "unit": key.unit, "positive": key.axis}
    return {
        "kind": "formula",
        "symbols": key.symbols,
        "define": dict(key.define),
        # Beyond an order of lengths, a condition such as "the gap closes" can be a result.
        "assume": [inequality for inequality in key.assume if not _NOT_LINEAR.search(inequality)],
        "signed": key.signed,
        "interval": key.interval,
        "forbidden": key.forbidden,
        "units": dict(key.symbol_units),
        "base": _formula_unit(key),
        "positive": key.axis,
    }


@lru_cache(maxsize=256)
def _base_unit(unit: str) -> str:
    """Not the key's own unit, which would hint at the answer's size."""
    return _in_base_units(parse_unit(unit).dimension)


@lru_cache(maxsize=256)
def _formula_unit(key: Key) -> str:
    reference = parse_formula(key.reference)
    try:
        dimension = dimension_of(reference, symbol_dimensions(key.symbol_units, key.define))
    except (KeyError, MixedDimensionsError):
        return ""
    return _in_base_units(dimension) or "rad"


def _in_base_units(dimension: Dimension) -> str:
    powers = zip(_BASE_UNITS, dimension.exponents, strict=True)
    return "*".join(name if power == 1 else f"{name}^{power}" for name, power in powers if power)


def _of_rules(rules: Rules) -> dict[str, object]:
    return {
        "tolerance": str(rules.tolerance) if rules.tolerance != Rules().tolerance else None,
        "figures": rules.significant_figures,
        "decimal_comma": rules.decimal_comma,
    }


def noted_parts(lines: Iterable[str]) -> dict[tuple[str, str], str]:
    """Each note's data, by problem and part."""
    return {(note[1], note[2]): note[3] for line in lines if (note := NOTE.fullmatch(line))}


def noted_reading(note: str) -> tuple[Key, Rules]:
    """A key that reads as the real one does, with a stand-in for its reference.

    Raises ValueError if the note is damaged.
    """
    try:
        data = json.loads(note)
        tolerance = str(data.get("tolerance", Rules().tolerance))
        if not re.fullmatch(r"\d+(/\d+)?", tolerance):
            raise ValueError(tolerance)
        figures = int(data["figures"]) if "figures" in data else None
        return _key(data), Rules(Fraction(tolerance), (), figures, bool(data.get("decimal_comma")))
    except (LookupError, TypeError, AttributeError, ArithmeticError, RecursionError) as error:
        raise ValueError(note) from error


def _key(data: Mapping[str, Any]) -> Key:
    names = {name: tuple(map(str, data.get(name, ()))) for name in _NAMES}
    if data["kind"] == "letter":
        return Key(names["letters"][0], letters=names["letters"], values=names["values"])
    positive = data.get("positive")
    if positive not in (None, *SENSES) or data["kind"] not in ("number", "formula"):
        raise ValueError(data)
    if data["kind"] == "number":
        unit = str(data.get("unit", "")) or None
        return Key(f"1 {data.get('base', '')}".strip(), unit=unit, positive=positive)
    ends = names["interval"]
    return Key(
        "0",
        names["symbols"],
        define=tuple((name, str(formula)) for name, formula in data.get("define", {}).items()),
        assume=names["assume"],
        signed=names["signed"],
        interval=(ends[0], ends[1]) if ends else None,
        positive=positive,
        forbidden=names["forbidden"],
        unit=str(data.get("base", "")) or None,
        symbol_units=tuple((name, str(unit)) for name, unit in data.get("units", {}).items()),
    )
