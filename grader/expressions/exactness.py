"""Tests for rounded decimals and irrational numbers in a formula."""

from grader.expressions.fingerprint import fingerprint
from grader.expressions.tree import Call, Formula, Number, Pi, Power, Singularity, Symbol, children

_SMALL = 10


def has_rounded_decimal(formula: Formula) -> bool:
    """`0.0026` may have been rounded. `385.0` was not, and neither was an exponent.

    Nor was the half in `0.5qL^4/193EI`: who keeps 193 has not rounded anything else to 0.5.
    So halves, quarters and the like count as rounded only where no whole number exceeds ten.
    """
    return is_inexact(formula, irrational=False)


def is_inexact(formula: Formula, *, irrational: bool = True) -> bool:
    has_halves = has_large_number = False
    pending = [formula]
    for node in pending:
        if type(node) is Symbol:
            continue
        if type(node) is Number:
            top, bottom = node.value.as_integer_ratio()
            if bottom == 1:
                has_large_number |= top > _SMALL
            elif node.written:
                if bottom.bit_count() != 1 or top > _SMALL * bottom:
                    return True
                has_halves = True
        elif type(node) is Power or type(node) is Singularity:
            if irrational and is_root(node.exponent):
                return True
            pending.append(node.base if type(node) is Power else children(node)[0])
        elif irrational and (type(node) is Pi or (type(node) is Call and node.function != "abs")):
            return True
        else:
            pending += children(node)
    return has_halves and not has_large_number


def is_root(exponent: Formula) -> bool:
    value = fingerprint(exponent, {})
    return value is None or value[0] % value[1] != 0
