"""One case for `check`: a key, an answer and the rules, as a line of JSON gives them."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Any

from grader.answers.base import Key
from grader.answers.formula_key import FormulaKey
from grader.answers.number_key import NumberKey
from grader.answers.rules import Rules
from grader.documents import NOTHING, Entry, from_data
from grader.errors import InputError, listed
from grader.expressions.conditions import conditions_from
from grader.expressions.reading.owners import PartNames
from grader.expressions.senses import SENSES
from grader.expressions.strict_parser import is_symbol_name, parse_formula
from grader.expressions.tree import symbols_in
from grader.expressions.units import is_quantity, parse_quantity

Fields = Mapping[str, Entry]


def read_case(data: Mapping[str, Any]) -> tuple[Key, str, Rules]:
    """Keys that are not known are ignored, and so are those whose value is null."""
    if not isinstance(data, Mapping):
        raise InputError('a case must be an object such as {"reference": "5 kN", "answer": "5kN"}.')
    if data.get("reference") is None or "answer" not in data:
        raise InputError("a case needs 'reference' and 'answer'. Give both.")
    given = [(name, value) for name, value in data.items() if value is not None and name in _KNOWN]
    try:
        key, rules = _cached_key_and_rules(tuple((name, _frozen(value)) for name, value in given))
    except (TypeError, RecursionError):  # Something other than texts and lists of them.
        key, rules = _key_and_rules(given)
    answer = data["answer"]
    return key, "" if answer is None else from_data(answer, name="'answer'").text(), rules


def _frozen(value: object) -> object:
    if type(value) is list:
        return tuple(map(_frozen, value))
    if type(value) is not str:
        raise TypeError(value)
    return value


def _key_and_rules(given: Iterable[tuple[str, object]]) -> tuple[Key, Rules]:
    fields = {name: from_data(value, name=f"'{name}'") for name, value in given}
    key = _key(fields)
    key.check()
    return key, _rules(fields)


_cached_key_and_rules = lru_cache(maxsize=1024)(_key_and_rules)
"""In a batch, many answers share a key."""
_KNOWN = {*FormulaKey.__dataclass_fields__, *Rules.__dataclass_fields__, "part_id"} - {"parts"}


def _key(fields: Fields) -> Key:
    interval = _texts(fields, "interval")
    if interval and len(interval) != 2:
        raise InputError("""'interval' must be the two ends of x's range, such as ["0", "L"].""")
    if interval and "x" in dict(_pairs(fields, "define")):
        raise InputError("x cannot both be defined and have an interval. Keep one.")
    key = FormulaKey(
        reference=fields["reference"].text(),
        symbols=_names(fields, "symbols"),
        define=_pairs(fields, "define"),
        assume=_texts(fields, "assume"),
        signed=_names(fields, "signed"),
        interval=(interval[0], interval[1]) if interval else None,
        unit=_text(fields, "unit"),
        positive=fields["positive"].choice(SENSES) if "positive" in fields else None,
        forbidden=_names(fields, "forbidden"),
        scale=_text(fields, "scale"),
        symbol_units=_pairs(fields, "symbol_units"),
    )
    if is_quantity(key.reference) and (not key.symbols or " " in key.reference):
        return NumberKey(key.reference, unit=key.unit, positive=key.positive, scale=key.scale)
    used, variable = symbols_in(key.value()), ["x"] if interval else []
    if not key.symbols:
        conditions = conditions_from(dict(key.define), key.assume)
        free = conditions.free_symbols(used | symbols_in(*map(parse_formula, interval)))
        return replace(key, symbols=tuple(sorted({*free, *conditions.definitions, *variable})))
    if missing := used - {*key.symbols, *dict(key.define), *variable}:
        raise InputError(f"the reference uses {listed(sorted(missing))}. Add that to 'symbols'.")
    return key


def _rules(fields: Fields) -> Rules:
    rules = Rules(absolute_tolerance=_texts(fields, "absolute_tolerance"))
    for quantity in rules.absolute_tolerance:
        parse_quantity(quantity)
    if "tolerance" in fields:
        rules = replace(rules, tolerance=fields["tolerance"].number(0, 1))
    if "significant_figures" in fields:
        figures = fields["significant_figures"].whole_number(1, 12)
        rules = replace(rules, significant_figures=figures)
    if "decimal_comma" in fields:
        rules = replace(rules, decimal_comma=fields["decimal_comma"].flag())
    if "part_id" in fields:
        rules = replace(rules, parts=PartNames(fields["part_id"].text()))
    return rules


def _text(fields: Fields, name: str) -> str | None:
    return fields[name].text() if name in fields else None


def _texts(fields: Fields, name: str) -> tuple[str, ...]:
    return tuple(item.text() for item in fields.get(name, NOTHING).items())


def _pairs(fields: Fields, name: str) -> tuple[tuple[str, str], ...]:
    return tuple((key, item.text()) for key, item in fields.get(name, NOTHING).mapping().items())


def _names(fields: Fields, name: str) -> tuple[str, ...]:
    names = _texts(fields, name)
    for symbol in names:
        if not is_symbol_name(symbol):
            raise InputError(
                f"""'{symbol}' in '{name}' is no symbol. Write a list: ["q_0", "L"]."""
            )
    return names
