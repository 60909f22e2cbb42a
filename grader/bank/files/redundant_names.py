"""Reads the redundants in terms of which a part is answered."""

from collections.abc import Callable, Collection, Sequence

from grader.bank.files.problem import PartSpec
from grader.bank.files.result_formulas import is_linear
from grader.documents import Entry
from grader.errors import suggestion
from grader.expressions.strict_parser import is_symbol_name
from grader.mechanics.quantity_ref import QuantityKind, QuantityRef

MAX_REDUNDANTS = 6
_INTERNAL_FORCES = (
    (QuantityKind.LINK, "N"),
    (QuantityKind.SECTION, "M"),
    (QuantityKind.SECTION, "V"),
)
_LINEAR = (
    QuantityKind.REACTION,
    QuantityKind.MOVEMENT,
    QuantityKind.LINK,
    QuantityKind.SECTION,
    QuantityKind.FUNCTION,
    QuantityKind.CONSTANT,
)


def can_be_redundant(asked: QuantityRef) -> bool:
    return asked.kind is QuantityKind.REACTION or (asked.kind, asked.component) in _INTERNAL_FORCES


def read_in_terms_of(
    entry: Entry,
    part: PartSpec,
    parts: Sequence[PartSpec],
    taken: Collection[str],
    read_part: Callable[[str, Entry], PartSpec],
) -> tuple[PartSpec, ...]:
    """From other parts' ids, or from names with their quantities: `{X: B.moment}`."""
    if part.released or part.when or part.limit or part.goal or part.plot:
        entry.fail("'in_terms_of' releases its own forces, and goes with no other change.")
    is_sum = part.formula is None or is_linear(part.formula, part.results)
    if not is_sum or any(own.kind not in _LINEAR for own in part.quantities):
        entry.fail(
            f"{part.asked.key} is no sum of a term for the loads and one for each redundant."
        )
    by_id, found = {other.id: other for other in parts if other is not part}, []
    if isinstance(entry.value, dict):
        for name, item in entry.mapping().items():
            own = read_part(name, item)
            other = by_id.get(name, own)
            is_other = (other.asked, other.positive) != (own.asked, own.positive)
            if is_other or name in (*taken, "x", part.id) or not is_symbol_name(name):
                item.fail(f"'{name}' cannot name this redundant. Use a free symbol, such as X_1.")
            found.append(own)
    else:
        for item in entry.items():
            if item.text() not in by_id:
                item.fail(
                    f"'{item.text()}' is not another part's id. {suggestion(item.text(), by_id)} "
                    "For a force that no part asks for, write {X: B.Fy}."
                )
            found.append(by_id[item.text()])
    for own in found:
        if not can_be_redundant(own.asked) or own.released or own.when or own.limit or own.plot:
            entry.fail(f"{own.id} is no force or moment such as B.Fy, A.M, rod.N or B.moment.")
    if not 1 <= len(found) == len({own.asked.key for own in found}) <= MAX_REDUNDANTS:
        entry.fail(f"name 1 to {MAX_REDUNDANTS} different redundants.")
    return tuple(found)
