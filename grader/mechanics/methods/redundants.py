"""The choice of redundants: the author's, once checked, or else the one a textbook would make."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from grader.errors import InputError, listed
from grader.mechanics.methods.context import MethodContext
from grader.mechanics.methods.released import ReleasedStructure
from grader.mechanics.methods.symbols import PartTarget
from grader.mechanics.model import SupportType


def release(
    context: MethodContext, chosen: Sequence[str], targets: Sequence[PartTarget]
) -> ReleasedStructure:
    """A determinate released structure. Raises InputError if `chosen` does not leave one."""
    if chosen and not context.solution.released:
        return _checked(context, chosen)
    # The author chose for the state in which every gap is closed, so here it is only a wish.
    wishes = [*chosen, *(key for target in targets for key in target.released)]
    return release_as_wished(context, wishes, targets)


def release_as_wished(
    context: MethodContext, wishes: Sequence[str], targets: Sequence[PartTarget]
) -> ReleasedStructure:
    """With each of the wishes that leaves it stable, and then the most customary forces."""
    released, degree = ReleasedStructure(context, ()), context.solution.degree
    for group in _candidates(context, wishes, [target.key for target in targets]):
        keys = tuple(dict.fromkeys((*released.keys, *group)))
        if len(released.keys) < len(keys) <= degree:
            with suppress(InputError):
                trial = ReleasedStructure(context, keys)
                released = trial if trial.degree == degree - len(keys) else released
    assert len(released.keys) == degree, "the end moments, links and springs fix every force"
    return released


def _checked(context: MethodContext, chosen: Sequence[str]) -> ReleasedStructure:
    degree, names = context.solution.degree, listed(chosen)
    for key in chosen:
        if key not in context.restraints and not _is_internal(context, key):
            raise InputError(
                f"'{key}' cannot be a redundant. Under 'redundants', choose from "
                f"{', '.join(context.restraints)} and internal forces such as B.moment or B.shear."
            )
    if len(set(chosen)) != degree or len(chosen) != degree:
        fault = "too few" if len(set(chosen)) < degree else "too many"
        raise InputError(
            f"'redundants' names {fault} ({names}): the structure's degree of indeterminacy is "
            f"{degree}. Name that many different ones, or leave 'redundants' out."
        )
    released = ReleasedStructure(context, chosen)
    with suppress(InputError):
        if released.degree == 0 and released.cases:
            return released
    raise InputError(
        f"releasing {names} leaves a mechanism, so these cannot be the redundants. Choose others, "
        "or leave 'redundants' out."
    )


def _is_internal(context: MethodContext, key: str) -> bool:
    point, _, rest = key.partition(".")
    return rest.partition(".")[0] in ("moment", "shear") and point in context.structure.on_beams


def _candidates(
    context: MethodContext, wishes: Sequence[str], wanted: Sequence[str]
) -> Iterator[tuple[str, ...]]:
    """Groups of forces to release together, the most customary first."""
    structure, forces = context.structure, list(context.restraints)
    if context.solution.left_out:
        # A force that has a value only once another is left out would be an odd choice.
        forces = [key for key in forces if key not in context.solution.undetermined]
    yield from ((key,) for key in wishes if key in forces or _is_internal(context, key))
    # Releasing a support instead would leave a beam that rocks on the link or the spring.
    yield from (
        (key,) for key in sorted(forces, key=lambda key: key not in wanted) if _yields(context, key)
    )
    over_supports = [f"{point}.moment" for point in structure.support]
    wanted = [key for key in wanted if key in forces or key in over_supports]
    first = wanted[: context.solution.degree]
    others = sorted(
        forces, key=lambda key: (_rank(context, key), key not in wanted, -forces.index(key))
    )
    yield from (_with_companions(context, key) for key in (*first, *others))
    yield from ((key,) for key in forces)
    yield from ((f"{point}.moment",) for point in structure.point if structure.touching(point))
    yield from ((f"{segment.start}.moment.{segment.end}",) for segment in structure.segments)
    yield from ((f"{segment.end}.moment.{segment.start}",) for segment in structure.segments)


def _yields(context: MethodContext, key: str) -> bool:
    point, _, component = key.partition(".")
    return component == "N" or (component == "Fy" and bool(context.structure.support[point].k))


def _rank(context: MethodContext, key: str) -> int:
    """Links and yielding supports, then props, then walls, which leaves a case from the tables."""
    point, _, component = key.partition(".")
    if component == "N":
        return 0
    support, walls = context.structure.support[point], f"{point}.M" in context.restraints
    inner = len(context.structure.touching(point)) > 1
    if support.k or support.gap or support.settlement:
        return 1 if inner else 2
    if component in ("Fy", "R") and not walls:
        return (3 if inner else 4) + 3 * (support.type is SupportType.PIN and not context.is_level)
    return 5 if component == "M" else 6


def _with_companions(context: MethodContext, key: str) -> tuple[str, ...]:
    """The reactions to release with one, if the rest of its support is to be a pin or a roller."""
    point, _, component = key.partition(".")
    companions = {"Fy": ("M", "Fx"), "Fx": ("M",)}.get(component, ())
    keys = [f"{point}.{companion}" for companion in companions]
    return (key, *(other for other in keys if other in context.restraints))
