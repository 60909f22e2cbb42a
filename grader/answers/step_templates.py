"""Textbooks' names for displacements, as in `Δ_CO + f_CC C_y = 0` and `δ_B = (δ_B)_1 - (δ_B)_2`."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence

from grader.errors import AnswerError
from grader.expressions.reading.directions import ReadingContext, without_direction

_START, _END = r"(?<![^\W\d])", r"(?:[_ ,]?\{?rel\}?)?\}?(?![a-z\d_}])"
_AT = rf"{_START}(?:Δ|δ|θ|[Dd]elta|theta|[Dd](?=_))_?\{{?([A-Z1-9])([XYxy]?)"
_UNDER_LOADS = re.compile(rf"{_AT},?(?:Δ(?=[Tt]))?([O0oLPSTst]|temp|settle(?:ment)?|load){_END}")
"""Or under the temperature or the settlements, which the step counts with the loads."""
_NO_CAUSE = re.compile(rf"(?<!-)(?<!- ){_AT}()(?:\}}|(?![\w{{}}']))")
_NUMBERED = re.compile(r"(?:f|α|δ|alpha|delta|d)_?\{?[1-9],?[1-9]")
_PER_UNIT = re.compile(
    rf"{_START}(?:f|α|δ|alpha|delta)_?\{{?([A-Z])([XYxy]?),?([A-Z])([XYxy]?){_END}"
)
_MOVEMENT = re.compile(
    rf"{_START}(?:[ΔδθφϕαfvywuDd]|[Dd]elta|theta|phi|alpha)'*(?:_\{{?\w|[A-Z]{{1,2}}\b|\d)"
    r"|[Δδ](?!\w)|∂"
)
_LEADING = re.compile(r"([^,;:]*=[^,;:]*)[,;:] (.*=.*)")
_THEN_ZERO = re.compile(r"(([^\W\d][\w{}]*) ?=[^=,;]+)(?:[,;]|,? (?:and|with)) \2 ?= ?0")
_THEN_SOLVED = re.compile(
    r"(.*=.*?) ?(?P<mark>[,;] |=>|->|→|\b(?:so|hence|thus|therefore|gives?)\b) ?"
    r"[^\W\d][\w{}]* ?= ?(?P<value>-?[\d.]*[1-9][^=,;]*)"
)
_REDUNDANT = re.compile(rf"{_START}(?:X_\{{?([A-Z])|R_?\{{?([1-9]))(?:\}}|(?!\w))")
Place = tuple[str, str]
"""A point, and x or y if the name says along which."""


def with_coefficients(
    text: str, points: Collection[str], is_known: Callable[[str], bool]
) -> tuple[str, dict[str, tuple[Place, ...]]]:
    """With one spelling for each coefficient that is named by its points, and those places."""
    places: dict[str, tuple[Place, ...]] = {}

    def per_unit(found: re.Match[str]) -> str:
        own = tuple(zip(found.groups()[::2], map(str.lower, found.groups()[1::2]), strict=True))
        if is_known(found[0]) or any(point not in points for point, _ in own):
            return found[0]
        name = "f_" + "".join(point + axis for point, axis in own)
        places[name] = own
        return f" {name} "

    def loaded(found: re.Match[str]) -> str:
        point, axis, cause = found[1], found[2].lower(), found[3][:1].upper().replace("0", "O")
        is_numbered = point.isdigit() and bool(points) and cause != "O"
        if is_known(found[0]) or not (is_numbered or point in points) or cause in {*points} - {"O"}:
            return found[0]
        if cause != "O" and _stands_apart(found, text):
            return found[0]
        name = f"Delta_{point}{axis}{cause or 'O'}"
        places[name] = ((point, axis),)
        return f" {name} "

    def redundant(found: re.Match[str]) -> str:
        name = f"X_{found[1] or found[2]}"
        if is_known(found[0]) or not (found[1] in points or (found[2] and _NUMBERED.search(text))):
            return found[0]
        if found[1]:
            places[name] = ((found[1], ""),)
        return f" {name} "

    sides = []
    for side in text.split("="):
        has_flexibility = _PER_UNIT.search(side) or _NUMBERED.search(side)
        # Added to the redundants' shares, a Δ_2 can only be the signed one under the loads.
        is_bare = has_flexibility and not _UNDER_LOADS.search(text)
        own = (_NO_CAUSE if is_bare else _UNDER_LOADS).sub(loaded, side)
        sides.append(_REDUNDANT.sub(redundant, _PER_UNIT.sub(per_unit, own)))
    return "=".join(sides), places


def _stands_apart(found: re.Match[str], text: str) -> bool:
    """In `Δ_B0 + f_BB R_B = Δ_BS`, the last is the support's own movement."""
    here = len(_UNDER_LOADS.findall(found.string))
    return "+" not in found.string and len(_UNDER_LOADS.findall(text)) > here


def names_a_movement(text: str) -> bool:
    return bool(_MOVEMENT.search(text))


def without_template(text: str) -> str:
    """Less an equation in names, after which the same follows with its values put in."""
    if (found := _THEN_ZERO.fullmatch(text)) and names_a_movement(found[2]):
        return f"{found[1]} = 0"
    found = _LEADING.fullmatch(text)
    is_template = found and names_a_movement(found[1]) and not names_a_movement(found[2])
    return found[2] if found and is_template else text


def without_result(text: str) -> str:
    """Less the `, B_y = 22.5 kN` or `=> B_y = 22.5 kN ↑` after an equation."""
    found = _THEN_SOLVED.fullmatch(text)
    if not found or re.search(r"\bor\b", text) or not re.search(r"[-+*/]|\d ?\w.*=", found[1]):
        return text
    is_listed = found["mark"][0] in ",;" and not names_a_movement(found[1])
    has_sense = without_direction(found["value"], ReadingContext())[1]
    return found[1].rstrip(" ,;") if is_listed or has_sense else text


def values_wanted(fault: str, steps: Collection[str]) -> AnswerError:
    pattern = [name for name in steps if name.endswith(("_10", "_11"))]
    other = f", or use your own {' and '.join(pattern)}" * bool(pattern)
    return AnswerError(
        "unknown-name", f"{fault} Put each displacement's value or formula in its place{other}."
    )


def redundants_named(
    coefficients: Mapping[str, tuple[Place, ...]], redundants: Mapping[str, str]
) -> dict[str, str]:
    """The force that each name such as X_B is. `redundants` has the solver's key for each."""
    found = {}
    for name, ((point, _), *_) in coefficients.items():
        fits = [force for force, key in redundants.items() if key.startswith(f"{point}.")]
        if name.startswith("X") and len(fits) != 1:
            raise AnswerError("unknown-name", f"{name} is not one redundant. Use the force's name.")
        if name.startswith("X"):
            found[name] = fits[0]
    return found


def step_named(
    name: str,
    coefficients: Mapping[str, tuple[Place, ...]],
    redundants: Sequence[str],
    steps: Collection[str],
) -> str:
    """The step that gives this displacement. The redundants go by the solver's keys."""
    digits = "" if name in coefficients else name[-2:]
    for point, axis in coefficients.get(name, ()):
        if point.isdigit() and int(point) <= len(redundants):
            digits += point
            continue
        start = f"{point}.F{axis}" if axis else f"{point}."
        fits = [number for number, key in enumerate(redundants, 1) if key.startswith(start)]
        if len(fits) != 1:
            count = "several redundants" if fits else "no redundant"
            raise values_wanted(f"{name} is at {point}, where you have {count}.", steps)
        digits += str(fits[0])
    digits = digits.ljust(2, "0")
    return next((step for step in steps if step.endswith((digits, digits[::-1]))), name)


def no_value_for(name: str, step: str) -> AnswerError:
    return AnswerError(
        "missing-step",
        f"The equation uses {name}, for which you have given no usable value. Put its value or "
        f"formula in its place, or give that as {step}.",
    )
