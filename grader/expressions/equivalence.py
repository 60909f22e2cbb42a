"""The equivalence of two formulas throughout a region: exact, or within a tolerance."""

from contextlib import suppress
from fractions import Fraction

from grader.expressions.evaluation import UndefinedError, Values, evaluate
from grader.expressions.exactness import has_rounded_decimal, is_inexact
from grader.expressions.fingerprint import are_equal, constant_ratio, fingerprint
from grader.expressions.kinks import (
    dips,
    has_symbolic_root,
    kinks_in,
    root_probes,
    smoothed,
    with_kinks_shown,
)
from grader.expressions.region import Probe, Region
from grader.expressions.terms import terms_agree
from grader.expressions.tree import Formula, symbols_in

_EXACT_POINTS = 2
_EXACT = Fraction(1, 10**45)
"""Roots and sines are good to sixty digits; the rest is room for cancellation."""
_SUSPECT = 1e-9


class PreparedFormula:
    """A formula made ready for comparing. Raises UndefinedError if it has a value nowhere."""

    __slots__ = ("_is_inexact", "fingerprint", "formula", "outline", "region")

    def __init__(self, formula: Formula, region: Region) -> None:
        self.formula, self.region = formula, region
        definitions = region.conditions.definitions
        self.fingerprint = fingerprint(formula, definitions)
        self._is_inexact: bool | None = None
        self.outline = self.fingerprint or fingerprint(formula, definitions, calls=True)
        if self.outline is None:
            _check_defined(formula, region)

    @property
    def is_inexact(self) -> bool:
        """Whether it has a rounded decimal or is irrational, so that no answer need equal it."""
        if self._is_inexact is None:
            self._is_inexact = is_inexact(self.formula)
        return self._is_inexact


def _check_defined(formula: Formula, region: Region) -> None:
    *others, last = region.inner_points
    for values in others:
        with suppress(UndefinedError):
            evaluate(formula, values)
            return
    evaluate(formula, last)


def are_plainly_equal(answer: PreparedFormula, reference: PreparedFormula) -> bool:
    """Equal by algebra alone, with no identity of roots or sines and no tolerance."""
    first, second = answer.outline, reference.outline
    return first is not None and second is not None and are_equal(first, second)


def are_equivalent(
    answer: PreparedFormula, reference: PreparedFormula, tolerance: Fraction | int = 0
) -> bool:
    """The tolerance applies to each term's coefficient, and only where something is rounded.

    Raises AnswerError if the answer is too large to be multiplied out.
    """
    if are_plainly_equal(answer, reference):
        return True
    if answer.fingerprint and reference.fingerprint:
        if not tolerance or not _is_tolerant(answer, reference):
            return False
        # Most rounding is of one overall factor, which puts every term off by the same share.
        if (ratio := constant_ratio(answer.fingerprint, reference.fingerprint)) is not None:
            return abs(ratio - 1) <= tolerance
        return _terms_agree(answer.formula, reference.formula, answer.region, tolerance)
    if not (tolerance and _is_tolerant(answer, reference)):
        tolerance = 0
    try:
        return _agree_in_every_cell(answer.formula, reference.formula, answer.region, tolerance)
    except UndefinedError:
        return False


def are_near(
    answer: PreparedFormula, reference: PreparedFormula, tolerance: Fraction, *, by_terms: bool
) -> bool:
    """Whether exact fractions would pass as decimals. `by_terms` tries more than one factor."""
    if not (answer.fingerprint and reference.fingerprint):
        return False
    if (ratio := constant_ratio(answer.fingerprint, reference.fingerprint)) is not None:
        return abs(ratio - 1) <= tolerance
    return by_terms and _terms_agree(answer.formula, reference.formula, answer.region, tolerance)


def _is_tolerant(answer: PreparedFormula, reference: PreparedFormula) -> bool:
    """The pi in A = pi*d^2/4 makes the reference irrational only to an answer without A."""
    if reference.is_inexact or has_rounded_decimal(answer.formula):
        return True
    defined = answer.region.conditions.definitions
    return bool(defined) and any(
        is_inexact(defined[name])
        for name in symbols_in(reference.formula) - symbols_in(answer.formula)
        if name in defined
    )


def _terms_agree(
    answer: Formula, reference: Formula, region: Region, tolerance: Fraction | int
) -> bool:
    """As they are written, or else with the defined symbols written out."""
    conditions = region.conditions
    signed = {*conditions.signed, *conditions.definitions}
    return terms_agree(answer, reference, float(tolerance), signed) or (
        bool(conditions.define)
        and terms_agree(
            conditions.expand(answer), conditions.expand(reference), float(tolerance), signed
        )
    )


def _agree_in_every_cell(
    answer: Formula, reference: Formula, region: Region, tolerance: Fraction | int
) -> bool:
    """Kinks cut the region into cells, and within each both formulas are smooth."""
    if region.conditions.define:
        answer, reference = (with_kinks_shown(formula, region) for formula in (answer, reference))
    kinks = list(dict.fromkeys(kinks_in(answer, reference)))
    if not kinks:
        return _agree_smoothly(answer, reference, region, None, tolerance)
    # Most wrong answers are wrong at once, before the cells need be found.
    if not _agree_in_cell(answer, reference, region, region.starts[:1], tolerance):
        return False
    probes = region.probes(*kinks)
    probes += dips(kinks, region)
    if has_symbolic_root(answer, reference, region):
        probes += root_probes(answer, reference, region)
    cells = region.cells(kinks, probes)
    return all(_agree_in_cell(answer, reference, region, cell, tolerance) for cell in cells)


def _agree_in_cell(
    answer: Formula,
    reference: Formula,
    region: Region,
    cell: list[Probe],
    tolerance: Fraction | int,
) -> bool:
    inside = next(filter(None, map(region.values_at, cell)), None)
    return not inside or _agree_smoothly(
        smoothed(answer, inside), smoothed(reference, inside), region, cell, tolerance
    )


def _agree_smoothly(
    answer: Formula,
    reference: Formula,
    region: Region,
    cell: list[Probe] | None,
    tolerance: Fraction | int,
) -> bool:
    first, second = (
        fingerprint(formula, region.conditions.definitions) for formula in (answer, reference)
    )
    if first and second and are_equal(first, second):
        return True
    if tolerance and _terms_agree(answer, reference, region, tolerance):
        return True
    return not (first and second) and _are_proportional(answer, reference, region, cell, tolerance)


def _are_proportional(
    answer: Formula,
    reference: Formula,
    region: Region,
    cell: list[Probe] | None,
    tolerance: Fraction | int,
) -> bool:
    """Whether the answer is the reference times one constant, which is 1 within the tolerance.

    Every term is then off by that constant, whatever identities lie between the two forms.
    """
    points = region.inner_points if cell is None else filter(None, map(region.values_at, cell))
    factor: Fraction | None = None
    for _, values in zip(range(_EXACT_POINTS), points, strict=False):
        found = _factor_at(answer, reference, values)
        if found is None:
            continue
        factor = found if factor is None else factor
        if abs(factor - 1) > tolerance + _EXACT or abs(found - factor) > _EXACT:
            return False
    if cell is None and not has_symbolic_root(answer, reference, region):
        return True
    # Floats pick out the probes that are worth an exact look.
    probes = root_probes(answer, reference, region) if cell is None else cell
    given, wanted = region.function(answer), region.function(reference * (factor or 1))
    for probe in probes:
        if abs(given(probe) - (size := wanted(probe))) <= _SUSPECT * abs(size):
            continue
        edge = region.values_at(probe)
        found = _factor_at(answer, reference, edge) if edge else None
        # At the edges cancellation eats digits, and a hidden kink shows in the first ones.
        if found is not None and abs(found - (factor or 1)) > _SUSPECT:
            return False
    return True


def _factor_at(answer: Formula, reference: Formula, values: Values) -> Fraction | None:
    """The answer over the reference; None where the reference has no value or both are zero."""
    try:
        wanted = evaluate(reference, values)
    except UndefinedError:
        return None
    given = evaluate(answer, values)
    if not wanted:
        return Fraction(-1) if given else None
    return Fraction(1) if abs(given - wanted) <= _EXACT * abs(wanted) else given / wanted
