"""The command that checks problem files."""

from __future__ import annotations

from dataclasses import asdict
from typing import TYPE_CHECKING

import grader
from grader.cli.console import (
    Commands,
    Options,
    add_flags,
    count,
    print_json,
    print_table,
    printable,
    problem_folders,
    progress,
    warn_of_encodings,
)
from grader.errors import listed

if TYPE_CHECKING:
    from grader.workflows.verify.command import Verified
    from grader.workflows.verify.variety import BlindSpot, Variety

_MOST_IN_DETAIL = 5

_PARTS_NAMED = 5


def register(commands: Commands) -> None:
    parser = commands.add(
        "verify", _verify, "check problems over many seeds", "problems/my-overhang.yaml"
    )
    parser.add_argument(
        "names", metavar="ID", nargs="*", help="problems' ids or files (default: every problem)"
    )
    parser.add_argument(
        "--seeds", metavar="N", type=int, help="variants to try in each form (default: 20)"
    )
    add_flags(parser, "--problems", "--jobs", "--json")


def _verify(options: Options) -> int:
    from grader.workflows.verify.command import DEFAULT_SEEDS

    seeds = DEFAULT_SEEDS if options.seeds is None else options.seeds
    warn_of_encodings(options, options.names)
    results = grader.verify(
        options.names,
        seeds=seeds,
        folders=problem_folders(options),
        jobs=options.jobs,
        progress=progress,
    )
    failed = [result for result in results if result.faults]
    if options.json:
        print_json([asdict(result) | {"passed": not result.faults} for result in results])
        return 2 if failed else 0
    passed = [result for result in results if not result.faults]
    if options.names and len(results) <= _MOST_IN_DETAIL:
        for verified in passed:
            _print_in_detail(verified)
    elif passed:
        _print_in_brief(passed, seeds)
    _print_guesses(passed)
    for result in failed:
        print(printable(f"{result.id}: FAILED  {result.source}".strip()))
        print("".join(f"  {printable(fault)}\n" for fault in result.faults))
    print(f"{count(len(passed), 'problem')} passed and {len(failed):,} failed.")
    return 2 if failed else 0


def _print_in_detail(result: Verified) -> None:
    print(f"{result.id}: passed")
    rows = [
        (
            _setting(variety),
            f"{variety.seen} in {count(variety.seeds, 'seed')}",
            f"{'likely over' if variety.is_lower_bound else 'about'} {variety.estimate:,}",
            f"{variety.parts_shared:.0%} of parts, {variety.wholes_shared:.0%} of problems",
        )
        for variety in result.variety
    ]
    print_table([("form", "variants seen", "estimate of all", "a copy is right in"), *rows], "  ")
    if result.blind_spots:
        print("  Mistakes that a part cannot tell from its key:")
        print_table(_blind_rows(result.blind_spots), "    ")
    if result.not_resolved:
        print(f"  Not checked by a second solve: {', '.join(result.not_resolved)}")
    for note in result.notes:
        print(f"  Note: {printable(note)}")
    print()


def _print_in_brief(results: list[Verified], seeds: int) -> None:
    rows = [
        (
            result.id,
            ", ".join(f"{variety.seen} {_setting(variety)}" for variety in result.variety),
            f"{max(variety.wholes_shared for variety in result.variety):.0%}",
            len(result.blind_spots),
            len(result.notes),
        )
        for result in results
    ]
    seen = f"variants seen in {count(seeds, 'seed')}"
    print_table([("passed", seen, "copy right", "hidden mistakes", "notes"), *rows])
    print("\n'beamgrader verify ID' explains a row.\n")


def _print_guesses(results: list[Verified]) -> None:
    from grader.workflows.verify.blind_guesses import MOST, best_guesses

    guesses = best_guesses(ranks for result in results for ranks in result.key_ranks)
    guesses, few = [g for g in guesses if g.can_tell], [g.kind for g in guesses if not g.can_tell]
    rows = [
        (guess.kind, f"{guess.parts:,}", guess.rule, f"{guess.score:.0%} ± {guess.margin:.0%}")
        for guess in guesses
    ]
    if rows:
        print("If set as multiple choice, guessed from the options alone (chance is 25%):")
        print_table([("options", "parts", "best blind rule", "score"), *rows], "  ")
        for guess in guesses:
            if guess.score - guess.margin > MOST:
                print(f"  Among {guess.kind} that is over {MOST:.0%}, by more than luck.")
                print("  This matters only if an assignment sets 'choice'. Have such parts typed.")
        print()
    if few:
        print(f"Too few samples to tell if a choice among {listed(few, 'or')} can be guessed.\n")


def _setting(variety: Variety) -> str:
    return variety.units.upper() if variety.form == "numeric" else variety.form


def _blind_rows(spots: tuple[BlindSpot, ...]) -> list[tuple[str, str, str]]:
    """One for each kind of mistake."""
    rows = []
    for mistake in sorted({spot.mistake for spot in spots}):
        own = [spot for spot in spots if spot.mistake == mistake]
        parts, shares = list(dict.fromkeys(s.part for s in own)), [s.share for s in own]
        more = f" and {len(parts) - _PARTS_NAMED} more" * (len(parts) > _PARTS_NAMED)
        share = f"in {'up to ' * (min(shares) < max(shares))}{max(shares):.0%} of draws"
        share = "in every draw" if min(shares) == 1 else share
        rows.append((mistake, ", ".join(parts[:_PARTS_NAMED]) + more, share))
    return rows
