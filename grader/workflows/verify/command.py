"""Trying problems over many seeds, before a class does."""

from collections.abc import Hashable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import chain
from pathlib import Path

from grader.bank.derived.notes import problem_notes
from grader.bank.derived.variant_structure import structure_of
from grader.bank.derived.variants import draw_variant
from grader.bank.draws.draw import check_offered, plausible_draws
from grader.bank.files.library import SUFFIXES, Folders, Library
from grader.bank.files.problem import Problem
from grader.course.assignment import FORMS
from grader.course.variant import Part, Variant
from grader.errors import InputError
from grader.files import Paths, expanded
from grader.publishing.diagrams import diagrams_of
from grader.publishing.figures import figure_of
from grader.publishing.figures.length_order import shared_proportions
from grader.publishing.worked import worked_solution
from grader.workflows.show import find_problem
from grader.workflows.support.parallel import Progress, Workers, silently
from grader.workflows.verify.blind_guesses import KeyRanks, key_ranks
from grader.workflows.verify.design_checks import design_faults, parts_checked
from grader.workflows.verify.exchange_checks import exchange_faults
from grader.workflows.verify.hint_checks import hint_faults
from grader.workflows.verify.key_checks import key_faults, parts_not_resolved
from grader.workflows.verify.sheet_checks import (
    definition_notes,
    size_faults,
    solution_faults,
    symbol_faults,
)
from grader.workflows.verify.variety import BlindSpot, Variety, blind_spots, variety_of

DEFAULT_SEEDS = 20
_MOST_PAGES = 3
_ONLY_IN_SYMBOLS = (
    "Only the symbolic form fails. To do without it, give the part or the problem "
    "'forms: [numeric]'."
)


@dataclass(frozen=True)
class Verified:
    id: str
    source: str
    faults: tuple[str, ...] = ()
    """The first of each form and system of units, with its seed. None if the problem passes."""
    variety: tuple[Variety, ...] = ()
    blind_spots: tuple[BlindSpot, ...] = ()
    not_resolved: tuple[str, ...] = ()
    """Parts that are no plain result of the structure, so that no second solve checks them."""
    key_ranks: tuple[KeyRanks, ...] = ()
    """Of its multiple-choice parts. `best_guesses` scores blind rules from them."""
    notes: tuple[str, ...] = ()
    """On parts that are left out and ranges that shrink. They fail no problem."""


def verify(
    problems: Paths = (),
    *,
    seeds: int = DEFAULT_SEEDS,
    folders: Folders = (),
    jobs: int | None = 1,
    progress: Progress = silently,
) -> list[Verified]:
    """Check problems given by id or file; with none, the whole bank and the `folders`.

    With `jobs` above 1, new processes import the calling script, which needs a `__main__` guard.
    """
    if seeds < 1:
        raise InputError(f"{seeds} seeds would check nothing. Ask for 1 or more.")
    own = [Path(folder) for folder in folders]
    library = Library(own)
    names = list(dict.fromkeys(expanded(problems))) or library.ids
    work, seconds = partial(_all_verified, seeds, own), 0.5 * seeds * len(names)
    with Workers(jobs, progress) as workers:
        return [verified for _, verified in workers.map(work, names, tuple, seconds, "Verifying")]


def _all_verified(seeds: int, folders: Sequence[Path], names: Sequence[str]) -> list[Verified]:
    return [_verified(name, seeds, folders) for name in names]


def _verified(name: str, seeds: int, folders: Sequence[Path]) -> Verified:
    try:
        problem = find_problem(name, folders)
    except Exception as error:
        is_file = Path(name).suffix.lower() in SUFFIXES
        return Verified(Path(name).stem if is_file else name, name * is_file, (_cause(error),))
    faults: dict[str, str] = {}
    variety, drawn = list[Variety](), list[tuple[int, Variant]]()
    chosen, notes = list[Variant](), list[str]()
    for form, units in _settings(problem):
        variants, seen = list[Variant](), set[Hashable]()
        try:
            for seed in range(seeds):
                variant = _checked_variant(problem, seed, form, units)
                is_new = (
                    form != "choice" and len(seen) < _MOST_PAGES and _looks(variant) not in seen
                )
                if is_new or not seed:
                    seen.add(_looks(variant))
                    _check_pages(variant)
                    if form != "choice":
                        _check_exchanges(problem, form, units, seed)
                variants.append(variant)
            if form != "choice":  # Its draws are those of the problem's first form.
                variety.append(variety_of(problem, form, units, variants))
                drawn += enumerate(variants)
                notes += problem_notes(problem, form, units)
                notes += definition_notes(variants[0])
            else:
                chosen += variants
            if form == "symbolic" and form != problem.forms[0]:
                chosen += (_checked_variant(problem, n, form, units, "*") for n in range(seeds))
        except Exception as error:
            setting = f"--form {form} --units {units} --seed {min(len(variants), seeds - 1)}"
            cause = _cause(error)
            if form == "symbolic" and variety and not faults and "forms: [numeric]" not in cause:
                cause += f" {_ONLY_IN_SYMBOLS}"
            faults.setdefault(cause, setting)
    return Verified(
        problem.id,
        problem.source,
        tuple(f"{cause} ({setting})" for cause, setting in faults.items()),
        tuple(variety),
        blind_spots(problem, drawn),
        _not_checked(problem, [variant for _, variant in drawn]),
        key_ranks(_different_choices(chosen)),
        tuple(dict.fromkeys(notes)),
    )


def _not_checked(problem: Problem, variants: Sequence[Variant]) -> tuple[str, ...]:
    checked = {part for variant in variants for part in parts_checked(problem, variant)}
    parts = (part for variant in variants for part in parts_not_resolved(variant))
    return tuple(dict.fromkeys(part for part in parts if part not in checked))


def _different_choices(variants: Sequence[Variant]) -> list[Part]:
    """The same options in another order are no further evidence that they can be guessed."""
    parts = (part for variant in variants for part in variant.parts)
    return [*{(p.id, frozenset((o.value, o.sketch) for o in p.options)): p for p in parts}.values()]


def _settings(problem: Problem) -> list[tuple[str, str]]:
    settings = []
    for form in FORMS:
        in_symbols = (problem.forms[0] if form == "choice" else form) == "symbolic"
        for units in problem.systems[:1] if in_symbols else problem.systems:
            with suppress(InputError):
                check_offered(problem, form, units)
                settings.append((form, units))
    return settings


def _checked_variant(
    problem: Problem, seed: int, form: str, units: str, choice: str = ""
) -> Variant:
    variant = draw_variant(problem, seed, form, units, choice=choice)
    if fault := next(key_faults(variant, problem.limits.eased()), None):
        raise InputError(fault)
    if fault := next(design_faults(problem, variant), None):
        raise InputError(fault)
    if fault := next(hint_faults(variant), None):
        raise InputError(fault)
    try:
        figure_of(variant)
    except Exception as error:
        raise InputError(f"its figure cannot be made: {_cause(error)}") from None
    if fault := next(symbol_faults(variant), None):
        raise InputError(fault)
    return variant


def _check_pages(variant: Variant) -> None:
    """The slower checks, of the sheet and the solution."""
    try:
        blocks = (*worked_solution(variant), *diagrams_of(variant))
    except Exception as error:
        raise InputError(f"its worked solution cannot be made: {_cause(error)}") from None
    if fault := next(chain(size_faults(variant), solution_faults(variant, blocks)), None):
        raise InputError(fault)


def _check_exchanges(problem: Problem, form: str, units: str, seed: int) -> None:
    if fault := next(exchange_faults(next(plausible_draws(problem, form, units, seed))), None):
        raise InputError(fault)


def _looks(variant: Variant) -> Hashable:
    """Variants that differ in this have figures of other kinds, as mirror images do."""
    if variant.structure is None:
        return None
    return tuple(beam.through for beam in structure_of(variant).beams), shared_proportions(variant)


def _cause(error: Exception) -> str:
    """Whatever goes wrong with one problem must not keep the others from being checked."""
    if isinstance(error, InputError):
        return str(error)
    return f"beamgrader itself failed, with {type(error).__name__}: {error}"
