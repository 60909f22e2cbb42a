"""A key made ready for use. What many answers share is prepared once."""

from functools import lru_cache

from grader.course.variant import Key
from grader.errors import InputError
from grader.expressions.conditions import conditions_from
from grader.expressions.equivalence import Comparand
from grader.expressions.evaluation import UndefinedError
from grader.expressions.formula import parse_formula
from grader.expressions.printing import to_text
from grader.expressions.reading.formulas import FormulaReader
from grader.expressions.reading.quantities import Suffix
from grader.expressions.tree import Formula
from grader.expressions.units import Quantity, parse_quantity, parse_unit, unit_formula

stored_quantity = lru_cache(maxsize=16384)(parse_quantity)


def reference_of(key: Key, text: str | None = None) -> Formula | Quantity:
    """The key's reference, or another text of the same kind, such as a mistake's."""
    text = key.reference if text is None else text
    return stored_quantity(text) if key.symbols is None else parse_formula(text)


def reader_of(key: Key) -> FormulaReader:
    """The reader for a symbolic key. Its `region` holds the conditions and the interval."""
    return _reader(
        key.symbols or (), key.define, key.assume, key.signed, key.interval, key.forbidden
    )


@lru_cache(maxsize=1024)
def _reader(
    symbols: tuple[str, ...],
    define: tuple[tuple[str, str], ...],
    assume: tuple[str, ...],
    signed: tuple[str, ...],
    interval: tuple[str, str] | None,
    forbidden: tuple[str, ...],
) -> FormulaReader:
    ends = (parse_formula(interval[0]), parse_formula(interval[1])) if interval else None
    return FormulaReader(symbols, conditions_from(dict(define), assume, signed), ends, forbidden)


@lru_cache(maxsize=4096)
def stored_comparand(text: str, reader: FormulaReader) -> Comparand:
    try:
        return Comparand(parse_formula(text), reader.region)
    except UndefinedError as error:
        raise InputError(f"the reference '{text[:80]}' has no value: it holds {error}.") from None


@lru_cache(maxsize=256)
def shown_unit(text: str) -> Suffix:
    formula = unit_formula(text)
    return Suffix(text, formula, parse_unit(text), to_text(formula))


def check_key(key: Key) -> None:
    """Raise InputError for a key that no answer could be judged by."""
    if key.letters:
        return
    if key.symbols is not None:
        reader = reader_of(key)
        # The points come first, since their absence would explain any other fault.
        if reader.region.inner_points:
            stored_comparand(key.reference, reader)
        return
    dimension = stored_quantity(key.reference).dimension
    for name, text, read in (("unit", key.unit, parse_unit), ("scale", key.scale, parse_quantity)):
        if text and (found := read(text).dimension) != dimension:
            raise InputError(
                f"the {name} '{text}' measures {found}, but the reference measures {dimension}. "
                "Make them agree."
            )
