"""From an assignment file or a release to a file that another system imports."""

import json
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from importlib import import_module
from pathlib import Path

from grader.course.assignment import load_assignment
from grader.course.help import class_help
from grader.course.overrides import Overrides
from grader.course.policy import Policy, read_policy
from grader.course.release import FrozenItem, Release, ReleaseFolder, seed_of
from grader.course.release_file import load_release
from grader.course.variant import Variant
from grader.errors import InputError, listed, suggestion
from grader.files import StrPath, write_atomically
from grader.lms.quizzes.quiz import ExportFile, Pool, Quiz, question_of
from grader.lms.registry import export_targets
from grader.lms.system import ExportTarget
from grader.marking.totals import Scorer
from grader.mechanics.quantity_ref import QuantityKind
from grader.workflows.generate.class_variants import ProblemSource
from grader.workflows.generate.release_builder import ReleaseBuilder
from grader.workflows.grade.kept_hand_ins import with_kept_extensions
from grader.workflows.support.parallel import Progress, Workers, silently
from grader.workflows.support.policy_file import load_policy
from grader.workflows.support.web_records import scorer_of, web_records

DEFAULT_VARIANTS, MAX_VARIANTS = 20, 500
_PATIENCE = 60
"""After so many draws in a row that are not new, a problem is taken to have no more variants."""

Drawn = dict[str, Variant]
"""By the variant's code."""


@dataclass(frozen=True)
class Exported:
    path: Path
    points: float
    limits: tuple[str, ...]
    """The features of this assignment that the target cannot hold."""
    steps: tuple[str, ...]
    """The settings to make by hand in the target."""
    notes: tuple[str, ...]


def export(
    source: StrPath,
    to: str,
    out: StrPath,
    *,
    variants: int | None = None,
    database: str | None = None,
    progress: Progress = silently,
) -> Exported:
    """Write an assignment file or a release folder for a target such as `moodle` or `qti`.

    `variants` is the size of each problem's pool in a quiz. It avoids a release's own variants.
    `database` is the web page's, whose decisions count as they do in `grade`.
    """
    source, out = Path(source), Path(out)
    target = _checked_target(source, to, out, variants)
    write = import_module(target.module).write_export
    notes: list[str] = []
    if database and not source.is_dir():
        raise InputError("only a release has a database. Leave out --database.", str(source))
    scorer = _scorer(source, database, notes) if source.is_dir() else None
    if target.is_quiz:
        size = variants or DEFAULT_VARIANTS
        package = _quiz_package(source, scorer, write, size, notes, progress)
    else:
        package = write(ReleaseFolder(source), scorer)
    write_atomically(out, package.content)
    return Exported(out, float(package.points), package.limits, package.steps, tuple(notes))


def _checked_target(source: Path, to: str, out: Path, variants: int | None) -> ExportTarget:
    if to not in (targets := export_targets()):
        raise InputError(f"'{to}' is not a target. {suggestion(to, targets)}")
    system, target = targets[to]
    if not source.exists():
        raise InputError("there is no such assignment file or release folder.", str(source))
    if out.is_dir() or out.suffix.lower() != target.suffix:
        raise InputError(f"for {to}, give a file whose name ends in {target.suffix}.", str(out))
    if out.resolve().is_relative_to(ReleaseFolder(source).students.resolve()):
        raise InputError("students/ is handed out, so answers cannot go there.", str(out))
    if variants is not None and not target.is_quiz:
        raise InputError(f"{system.name} marks each student's own variant. Leave out --variants.")
    if variants is not None and not 1 <= variants <= MAX_VARIANTS:
        raise InputError(f"ask for 1 to {MAX_VARIANTS} variants, not {variants}.")
    if not target.is_quiz and not source.is_dir():
        raise InputError(
            f"{system.name} marks each student's own variant, so it needs a release. Run "
            "'beamgrader generate', and export the folder that it makes.",
            str(source),
        )
    return target


def _scorer(source: Path, database: str | None, notes: list[str]) -> Scorer:
    folder = ReleaseFolder(source)
    release = load_release(folder)
    web = web_records(folder, release, load_policy(folder, release), database)
    notes += web.doubts
    # No export has boxes for opened steps, so only their cost goes with it.
    taken = class_help(web.help, release)
    return with_kept_extensions(folder, scorer_of(folder, release, web.decisions)).with_help(taken)


def _quiz_package(
    source: Path,
    scorer: Scorer | None,
    write: Callable[[Quiz], ExportFile],
    size: int,
    notes: list[str],
    progress: Progress,
) -> ExportFile:
    release = scorer.release if scorer else _unreleased(source, notes)
    items = progress(release.items, "Drawing variants")
    drawn = {frozen.item.name: _pool(frozen, release, size) for frozen in items}
    policy = scorer.policy if scorer else _policy(source, drawn)
    overrides = scorer.overrides if scorer else Overrides()
    latest = max(overrides.extensions.values(), default=None)
    deadline = policy.deadline.extended_to(latest) if latest else policy.deadline
    notes += _drop_drawings(drawn)
    pools = _pools(release, policy, drawn)
    quiz = Quiz(release.title, release.instructions, policy, pools, deadline)
    notes += _shortfalls(quiz, drawn, size, is_released=scorer is not None)
    if not quiz.pools:
        raise InputError(f"there is nothing to export. {' '.join(notes)}", str(source))
    package = write(quiz)
    limits = _limits(release, quiz, overrides)
    return replace(package, limits=(*package.limits, *limits))


def _unreleased(source: Path, notes: list[str]) -> Release:
    """The assignment's problems, frozen for a class of nobody."""
    assignment = load_assignment(source)
    # A random secret would give another pool each time.
    assignment = replace(assignment, secret=assignment.secret or assignment.title)
    return ReleaseBuilder(assignment, None, False, notes).release((), Workers())


def _policy(source: Path, drawn: dict[str, Drawn]) -> Policy:
    parts = {
        name: tuple(dict.fromkeys(part.id for variant in pool.values() for part in variant.parts))
        for name, pool in drawn.items()
    }
    return read_policy(load_assignment(source).policy, parts)


def _drop_drawings(drawn: dict[str, Drawn]) -> list[str]:
    """Gives a note if there were any."""
    names = []
    for name, pool in drawn.items():
        for code, variant in pool.items():
            parts = tuple(part for part in variant.parts if not part.key.is_drawn)
            names += [name] * (parts != variant.parts and name not in names)
            pool[code] = replace(variant, parts=parts)
    return (
        [f"No quiz can mark a drawing, so those of {listed(names)} are left out."] if names else []
    )


def _pool(frozen: FrozenItem, release: Release, size: int) -> Drawn:
    item, pool = frozen.item, Drawn()
    taken = {_givens(own[item.name]) for own in release.variants.values() if item.name in own}
    # No quiz can judge a formula.
    choice = ("*",) if item.form == "symbolic" else (*item.choice, *_functions(frozen))
    item = replace(item, choice=choice, unit_shown=False, steps=False)
    source = ProblemSource(replace(frozen, item=item))
    draws = last_new = 0
    while len(pool) < size and draws < last_new + _PATIENCE:
        draws += 1
        # No student's id holds a NUL, so these seeds are nobody's.
        seed = seed_of(release.secret, f"pool\0{draws}", item.name)
        variant, code = source.variant(seed), f"{seed % 16**6:06X}"
        if _givens(variant) not in taken and code not in pool:
            taken.add(_givens(variant))
            pool[code], last_new = variant, draws
    return pool


def _functions(frozen: FrozenItem) -> list[str]:
    """The parts that are formulas even in numeric form."""
    parts = ProblemSource(frozen).problem(0).parts if frozen.text else ()
    functions = (p for p in parts if p.in_terms_of or p.asked.kind is QuantityKind.FUNCTION)
    return [part.id for part in functions if "numeric" in part.forms]


def _givens(variant: Variant) -> str:
    """A mirror image with the same numbers has the same answers, and counts as the same variant."""
    given = dict(variant.values) or [variant.statement, variant.structure]
    return json.dumps([variant.problem, given], sort_keys=True)


def _pools(release: Release, policy: Policy, drawn: dict[str, Drawn]) -> tuple[Pool, ...]:
    pools = []
    for item in (frozen.item for frozen in release.items):
        own = policy.problems[item.name]
        questions = (question_of(code, variant, own) for code, variant in drawn[item.name].items())
        if counted := tuple(question for question in questions if question.boxes):
            pools.append(Pool(item, own.points, counted))
    return tuple(pools)


def _shortfalls(
    quiz: Quiz, drawn: dict[str, Drawn], size: int, *, is_released: bool
) -> Iterator[str]:
    pools = {pool.item.name: pool.questions for pool in quiz.pools}
    for name, variants in drawn.items():
        if not variants:
            yield (
                f"{name} is left out: every variant that was drawn is a student's. Export the "
                "assignment file if they may be used again."
            )
        elif name not in pools:
            yield f"{name} is left out, as it carries no points."
        elif len(pools[name]) < size:
            others = " besides the students'" * is_released
            yield f"Only {len(pools[name])} of {size} variants of {name} were found{others}."
    if stepped := [pool.item.name for pool in quiz.pools if pool.item.steps]:
        yield f"No quiz can mark working, so the steps of {listed(stepped)} are left out."
    for name, questions in pools.items():
        asked = {p.id for q in questions for p in q.variant.parts}
        if unasked := sorted(asked - {box.part.id for q in questions for box in q.boxes}):
            yield f"Left out of {name}, for carrying no points: {listed(unasked)}."


def _limits(release: Release, quiz: Quiz, overrides: Overrides) -> Iterator[str]:
    items = (pool.item for pool in quiz.pools)
    if symbolic := [e.name for e in items if e.form == "symbolic" and "*" not in e.choice]:
        yield f"Formulas: every part of {listed(symbolic)} has become multiple choice."
    for frozen in (own for own in release.items if own.item.form == "numeric"):
        item, functions = frozen.item, _functions(frozen)
        if "*" not in item.choice and (changed := [p for p in functions if p not in item.choice]):
            yield f"Formulas: in {item.name}, multiple choice stands in for {listed(changed)}."
    if quiz.policy.web.steps_cost is not None:
        yield "Opened steps and hints: a quiz neither offers nor charges them."
    if release.reference_sheet:
        yield "The reference sheet: hand it out separately."
    if overrides.marks or overrides.accepted or overrides.extensions or overrides.extra_attempts:
        yield "Overrides: only 'drop' applies."
