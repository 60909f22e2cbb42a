"""Drawing a release, or extending one without moving what has been handed out."""

import hashlib
import secrets
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from grader.bank.composer import composed_ids
from grader.bank.derived.notes import problem_notes
from grader.bank.derived.variants import check_choice
from grader.bank.draws.draw import check_offered
from grader.bank.files.library import Library
from grader.bank.files.problem import Problem
from grader.course.assignment import Assignment, AssignmentItem
from grader.course.identity import Directory
from grader.course.image import Image
from grader.course.packing import PackedVariants
from grader.course.policy import MARKING_VERSION, problem_tolerance
from grader.course.release import READING_VERSION, FrozenItem, Release, check_new_ids
from grader.course.student import Student
from grader.documents import parse_document
from grader.errors import InputError, listed
from grader.workflows.generate.class_variants import ProblemSource, VariantGenerator
from grader.workflows.generate.corrections import newcomers
from grader.workflows.generate.only_settings import with_only_settings
from grader.workflows.support.parallel import Workers


@dataclass
class ReleaseBuilder:
    assignment: Assignment
    earlier: Release | None
    force: bool
    notes: list[str] = field(default_factory=list)

    def release(self, roster: Sequence[Student], workers: Workers) -> Release:
        earlier, assignment = self.earlier, self.assignment
        secret = assignment.secret or (earlier.secret if earlier else secrets.token_hex(16))
        library = Library(assignment.folders)
        items, notes = with_only_settings(assignment, library, earlier)
        self.notes += notes
        sources = [self._source(item, library, secret) for item in items]
        self.notes += library.notes(item.problem for item in assignment.items)
        if assignment.reference_sheet and (
            tabled := [item.name for item in assignment.items if _is_tabled(item, library)]
        ):
            self.notes.append(f"The reference sheet may hold the formulas for {listed(tabled)}.")
        students = self._students(roster)
        had = earlier.variants if earlier else PackedVariants()
        generator = VariantGenerator(tuple(sources), secret, earlier)
        variants = generator.draw_class(students, had, workers)
        return Release(
            id=earlier.id if earlier else _short_hash(secret, assignment.title),
            secret=secret,
            title=assignment.title,
            instructions=assignment.instructions,
            items=tuple(source.frozen for source in sources),
            settings=assignment.policy.plain(),
            students=students,
            variants=variants,
            revisions=earlier.revisions if earlier else {},
            replaced=earlier.replaced if earlier else PackedVariants(),
            newcomers=newcomers(earlier, students) if earlier and earlier.revisions else (),
            reference_sheet=assignment.reference_sheet,
            marking_version=earlier.marking_version if earlier else MARKING_VERSION,
        )

    def _source(self, item: AssignmentItem, library: Library, secret: str) -> ProblemSource:
        earlier = self.earlier
        old = earlier and next((e for e in earlier.items if e.item.name == item.name), None)
        is_same = earlier and old and old.item == item and secret == earlier.secret
        same = replace(old, item=item) if old and is_same else None
        # An upgrade of the bank, or a file that has moved, must not keep a late student out.
        upgraded = same and same.built_in and library.is_built_in(item.problem) and not self.force
        if same and same.text and (upgraded or not library.has(item.problem)):
            return ProblemSource(same)
        found = item_problem(item, library)
        text, file, family = (found.text, found.source, found.family) if found else ("", "", "")
        pictures = tuple(found.picture.images.items()) if found and found.picture else ()
        is_as_frozen = same and found and _content(same.text) == _content(text)
        if same and (found is None or (is_as_frozen and _are_alike(same, pictures))):
            return ProblemSource(same, file=file, family=family)
        own = problem_tolerance(self.assignment.policy, item.name)
        tolerance = old.tolerance if old else float(own)
        version = old.reading_version if old else READING_VERSION
        frozen = FrozenItem(
            item, text, library.is_built_in(item.problem), tolerance, version, pictures
        )
        source = ProblemSource(frozen, redraw=True, file=file, family=family, was=old or None)
        if found and item.problem in library.own:
            as_set = found if version == READING_VERSION else source.problem(0)
            notes = problem_notes(as_set, item.form, item.units)
            self.notes += [f"{item.name}: {note}" for note in notes]
        return source

    def _students(self, roster: Sequence[Student]) -> tuple[Student, ...]:
        had = {student.id: student for student in self.earlier.students} if self.earlier else {}
        now = {s.id: _with_known_ids(s, had.get(s.id, s)) for s in roster}
        gone = [student for student in had.values() if student.id not in now]
        self._check_ids_are_kept(gone, [student for student in roster if student.id not in had])
        if gone:
            self.notes.append(
                f"{len(gone)} released student(s) are not on this roster and keep their variants: "
                f"{', '.join(student.id for student in gone[:10])}{', ...' * (len(gone) > 10)}"
            )
        return _distinct(tuple((had | now).values()))

    def _check_ids_are_kept(self, gone: Sequence[Student], new: Sequence[Student]) -> None:
        """A spreadsheet that drops leading zeros would otherwise give everyone a second variant."""
        known = Directory(gone)
        for student in new if not self.force else ():
            if same := known.with_keys(student):
                raise InputError(
                    f"'{student.id}' on this roster seems to be the released student "
                    f"'{min(same)}', and would get a second, different variant. Restore "
                    "the id, or use --force if they are two people."
                )


def _with_known_ids(row: Student, known: Student) -> Student:
    """A plain list has no LMS's ids and no further ids, and must not erase them."""
    return replace(
        row, lms_id=row.lms_id or known.lms_id, other_ids=row.other_ids or known.other_ids
    )


def with_students(release: Release, new: Sequence[Student], workers: Workers) -> Release:
    """Their variants are drawn from the release's own copies of its problems."""
    students = _distinct((*release.students, *new))
    sources = tuple(map(ProblemSource, release.items))
    generator = VariantGenerator(sources, release.secret, release)
    variants = generator.draw_class(students, release.variants, workers)
    return replace(release, students=students, variants=variants)


def _distinct(students: tuple[Student, ...]) -> tuple[Student, ...]:
    check_new_ids((), (student.id for student in students), "spell the id as it was released")
    return students


def _is_tabled(item: AssignmentItem, library: Library) -> bool:
    found = not item.difficulty and library.has(item.problem) and library.problem(item.problem)
    return bool(found and found.family in ("cantilever", "simple-beam"))


def item_problem(item: AssignmentItem, library: Library) -> Problem | None:
    """Refused unless it can be set like this. None stands for composed problems."""
    try:
        if item.difficulty:
            composed_ids(item.problem, item.difficulty)
            return None
        problem = library.problem(item.problem)
        check_offered(problem, item.form, item.units)
        check_choice(problem, item.choice)
    except InputError as error:
        raise InputError(error.message, error.place or item.place) from None
    return problem


def _are_alike(frozen: FrozenItem, pictures: Sequence[tuple[str, Image]]) -> bool:
    """Whether each is from the same file, or from one that was written back from the release."""
    pairs = zip(frozen.pictures, pictures, strict=False)
    return all(old == new or old.data == new.data for (_, old), (_, new) in pairs)


def _content(text: str) -> object:
    """Comments and layout aside."""
    return parse_document(text, "").plain()


def _short_hash(secret: str, text: str) -> str:
    return hashlib.sha256(f"release\0{secret}\0{text}".encode()).hexdigest()[:8]
