"""Derivatives and integrals in x, of polynomials times sines and cosines."""

from math import lcm

from grader.errors import InputError
from grader.expressions.printer import to_text
from grader.expressions.tree import Call, Pi, symbols_in
from grader.mechanics.algebra.conversion import cosine, sine, substituted, to_ratio
from grader.mechanics.algebra.factors import grouped, lowest, plus, product, variables
from grader.mechanics.algebra.field import X_INDEX
from grader.mechanics.algebra.ratio import Ratio

_QUARTER_TURN = Pi() / 2


def at(function: Ratio, x: Ratio) -> Ratio:
    if not function:
        return function
    groups = grouped(function.top, [X_INDEX])
    is_plain = not (function.bottom or x.bottom or function.field.irrationals) and x.size < 3
    if not is_plain or min(groups) < (0,):
        return substituted(function, {"x": x})
    # Horner's rule on the bare polynomials, as much of all the arithmetic comes here.
    if not x:
        return function.with_top(groups.get((0,), {}))
    [degree], step = max(groups), x.top
    total = groups[degree,]
    for power in range(1, degree + 1):
        total = product(total, step)
        if group := groups.get((degree - power,)):
            total = plus(total, group, 1, x.scale**power)
    return function.with_top(total, x.scale**degree)


def waves_in(function: Ratio) -> list[int]:
    """The generators other than x that depend on x."""
    field = function.field
    used = field.irrationals and field.irrationals & function.generators()
    return [index for index in sorted(used) if "x" in symbols_in(field.generators[index])]


def check_integrable(function: Ratio, place: str = "") -> None:
    field, waves = function.field, waves_in(function)
    varying = {X_INDEX, *waves}
    divides = any(varying.intersection(variables(field.factors[i])) for i in function.bottom) or (
        function and any(lowest(function.top)[index] < 0 for index in varying)
    )
    if divides or not all(_is_plain_wave(function, index) for index in waves):
        raise InputError(
            "a size may vary with x only as a polynomial, as sines and cosines of a multiple of x, "
            f"or as sums and products of these; {to_text(field.formula(function))} does not.",
            place,
        )


def _is_plain_wave(function: Ratio, index: int) -> bool:
    wave = function.field.generators[index]
    if not isinstance(wave, Call) or wave.function not in ("sin", "cos"):
        return False
    angle = to_ratio(function.field, wave.argument)
    return (
        not waves_in(angle)
        and X_INDEX not in angle.denominator().generators()
        and set(angle.by_powers([X_INDEX])) <= {(0,), (1,)}
    )


def _angle(function: Ratio, index: int) -> Ratio:
    """The wave numbered `index`, as the sine of this angle."""
    wave = function.field.generators[index]
    assert isinstance(wave, Call)
    angle = wave.argument + _QUARTER_TURN if wave.function == "cos" else wave.argument
    return to_ratio(function.field, angle)


def _partial(function: Ratio, index: int) -> Ratio:
    terms = function.top.items()
    return function.with_top({_shifted(m, index, -1): n * m[index] for m, n in terms if m[index]})


def _shifted(monomial: tuple[int, ...], index: int, step: int) -> tuple[int, ...]:
    return (*monomial[:index], monomial[index] + step, *monomial[index + 1 :])


def derivative(function: Ratio) -> Ratio:
    total = _partial(function, X_INDEX)
    for index in waves_in(function):
        angle = _angle(function, index)
        total += _partial(function, index) * cosine(angle) * _partial(angle, X_INDEX)
    return total


def integral(function: Ratio, start: Ratio) -> Ratio:
    """The integral from `start` to x."""
    if not function:
        return function
    primitive = antiderivative(function)
    return primitive - at(primitive, start)


def antiderivative(function: Ratio) -> Ratio:
    if not function:
        return function
    if not (waves := waves_in(function)):
        top = function.top
        scale = lcm(*[monomial[X_INDEX] + 1 for monomial in top])
        terms = {_shifted(m, X_INDEX, 1): n * scale // (m[X_INDEX] + 1) for m, n in top.items()}
        return function.with_top(terms, scale)
    total = function.field.zero
    for powers, polynomial in function.by_powers(waves).items():
        angles = [_angle(function, i) for i, n in zip(waves, powers, strict=True) for _ in range(n)]
        if not angles:
            total += antiderivative(polynomial)
        elif len(angles) == 1:
            total += _by_parts(polynomial, angles[0])
        else:
            first, second, *others = angles
            product = polynomial * (cosine(first - second) - cosine(first + second)) / 2
            for angle in others:
                product *= sine(angle)
            total += antiderivative(product)
    return total


def _by_parts(polynomial: Ratio, angle: Ratio) -> Ratio:
    """The antiderivative of polynomial * sin(angle)."""
    field = polynomial.field
    rate, quarter_turn = _partial(angle, X_INDEX), to_ratio(field, _QUARTER_TURN)
    total = field.zero
    while polynomial:
        angle -= quarter_turn
        polynomial /= rate
        total += polynomial * sine(angle)
        polynomial = -_partial(polynomial, X_INDEX)
    return total
