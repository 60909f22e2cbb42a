"""Reads a problem file and checks all that can be checked without solving it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from grader.bank.files.given_curve import read_curve
from grader.bank.files.goals import read_design
from grader.bank.files.hints import read_hints
from grader.bank.files.parameters import (
    check_structure,
    declared_dimensions,
    read_inequalities,
    read_parameters,
    systems_of,
    unused_parameters,
    with_acute_angles,
)
from grader.bank.files.part_reader import PartReader, read_quantity
from grader.bank.files.pictures import read_picture
from grader.bank.files.problem import Limits, PartSpec, Problem
from grader.bank.files.redundant_names import can_be_redundant
from grader.bank.files.stand_ins import completed
from grader.bank.files.summary import read_summary
from grader.bank.files.text_template import TextTemplate
from grader.course.image import Image
from grader.course.release import READING_VERSION
from grader.documents import NOTHING, Entry, parse_document
from grader.mechanics.bars import needs_no_rigidity, with_walls
from grader.mechanics.design import Goal
from grader.mechanics.model import Structure
from grader.mechanics.quantity_ref import QuantityKind
from grader.mechanics.structure_reader import read_conditions, read_structure

_SIZES = ("slope", "deflection", "strain")


def read_problem(
    text: str,
    source: str,
    problem_id: str,
    family: str,
    version: int = READING_VERSION,
    pictures: Mapping[str, Image] | None = None,
) -> Problem:
    """`problem_id` and `family` are the names of the file and of its folder.

    A release gives its own `version` of the defaults, and its copies of any `pictures`.
    """
    document = parse_document(text, source)
    summary, found = read_summary(document, problem_id, family), document.mapping()
    conditions = read_conditions(found)
    mirror = "mirror" in found and found["mirror"].flag()
    if ("structure" in found) == ("curve" in found) or (mirror and "curve" in found):
        document.fail("give either a 'structure', or a 'curve' that is not mirrored.")
    own = read_structure(found["structure"]) if "structure" in found else None
    if own and version > 2:
        own = with_walls(own)
    ranged = completed(found, own, conditions, summary.forms)
    summary, parameters = replace(summary, forms=ranged.forms), read_parameters(ranged.parameters)
    dimensions = declared_dimensions(found.get("define", NOTHING), conditions, parameters)
    structure = own or read_curve(found["curve"], conditions, dimensions)
    check_structure(structure, conditions, parameters, dimensions)
    read_inequalities(found.get("assume", NOTHING), dimensions)
    if version > 1:
        conditions = with_acute_angles(structure, conditions, parameters)
    systems = systems_of(ranged.parameters, structure, conditions, parameters)
    tables = [parameter.table for parameter in parameters.values() if parameter.table]
    goals = found.get("design", NOTHING)
    design = read_design(
        goals, structure, dimensions, parameters, ranged.parameters, mirror, version
    )
    forms, forbid = summary.forms, found.get("forbid", NOTHING).items()
    reader = PartReader(
        structure, dimensions, tuple(parameters), design, conditions, forms, forbid, mirror, version
    )
    reader = replace(reader, has_end_moments=version > 3 and summary.method == "slope-deflection")
    parts = reader.parts(found["parts"])
    of_parts = {part.id: part.asked.dimension for part in parts}
    # The worked solution releases what the parts do, and so derives their terms.
    in_answers = max((tuple(own.asked.key for own in p.in_terms_of) for p in parts), key=len)
    picture = None
    if "picture" in found:
        picture = read_picture(found["picture"], [*dimensions, *tables], pictures, handed=mirror)
    statement = TextTemplate(found["statement"], [*dimensions, *tables], handed=mirror)
    hints = read_hints(found.get("hints", NOTHING), [*dimensions, *tables], handed=mirror)
    for words in (statement, *(hint for _, hint in hints), *([picture.alt] if picture else ())):
        words.refuse_rows(reader.tables)
    limits = _limits(found.get("limits", NOTHING), _may_ease(parts, design) if version > 3 else ())
    # The EI that a beam has by default is not in the file's text. A bar has no use for one.
    implied = set(structure.symbols)
    if needs_no_rigidity(structure):
        implied -= {*found.get("parameters", NOTHING).mapping()}
    return Problem(
        **vars(summary),
        redundants=_redundants(found.get("redundants", NOTHING), structure) or in_answers,
        structure=structure,
        is_curve="curve" in found,
        design=design,
        conditions=conditions,
        parameters=parameters,
        unused=tuple(name for name in unused_parameters(found, parameters) if name not in implied),
        dimensions=dimensions,
        require=read_inequalities(found.get("require", NOTHING), {**dimensions, **of_parts}),
        limits=limits.lifted() if ranged.assumed else limits,
        statement=statement,
        parts=parts,
        systems=systems,
        mirror=mirror,
        crossing="crossing" in found and found["crossing"].flag(),
        hints=hints,
        picture=picture,
        source=source,
        text=text,
        assumed=ranged.assumed,
        reading_version=version,
    )


def _redundants(entry: Entry, structure: Structure) -> tuple[str, ...]:
    for item in entry.items():
        if not can_be_redundant(read_quantity(item, structure)):
            item.fail("a redundant is a force or moment such as B.Fy, A.M, rod.N or B.moment.")
    return entry.texts()


def _may_ease(parts: Sequence[PartSpec], design: Sequence[Goal]) -> tuple[str, ...]:
    """Shortening is a second-order effect, whose formula holds only for small slopes."""
    goals = (*design, *(part.goal for part in parts if part.goal))
    asked = [own for part in parts for own in part.quantities]
    asked += (own for goal in goals for rule in goal.relations for _, own in rule.quantities)
    return ("strain",) if any(own.kind is QuantityKind.SHORTENING for own in asked) else _SIZES


def _limits(entry: Entry, may_ease: Sequence[str]) -> Limits:
    found = entry.fields(optional=(*_SIZES, "engaged"))
    engaged = "engaged" not in found or found["engaged"].flag()
    sizes = {key: float(size.number(0, 1)) for key, size in found.items() if key != "engaged"}
    defaults = tuple(name for name in may_ease if name not in found)
    return Limits(**sizes, engaged=engaged, may_ease=defaults, stated=tuple(sizes))
