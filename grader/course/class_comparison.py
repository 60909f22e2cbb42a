"""What a new class list means for the class: who joins, who changes and who is not on it."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from grader.course.class_list import ClassList
from grader.course.identity import Directory, names_agree
from grader.course.student import Student
from grader.errors import InputError

_DETAILS = ("name", "email", "username", "lms_id")


@dataclass(frozen=True)
class Pair:
    """A student of the class, and the row of the list that stands for them."""

    known: Student
    row: Student

    @property
    def updated(self) -> Student:
        updated = with_details(self.known, self.row)
        if not self.has_another_id or Directory([updated]).candidates(self.row.id):
            return updated
        return replace(updated, other_ids=(*updated.other_ids, self.row.id))

    @property
    def differences(self) -> list[tuple[str, str, str]]:
        """Each detail's name, with its old and its new text."""
        found = ((key, getattr(self.known, key), getattr(self.updated, key)) for key in _DETAILS)
        return [(key, old, new) for key, old, new in found if old != new]

    @property
    def has_another_id(self) -> bool:
        return self.known.id != self.row.id

    @property
    def names_differ(self) -> bool:
        old, new = self.known.name, self.row.name
        return bool(old and new) and old != new and not names_agree(old, new)


@dataclass(frozen=True)
class Doubt:
    """A row with a new id, which may stand for a student who is in the class already."""

    row: Student
    candidates: Sequence[Student]


@dataclass(frozen=True)
class Comparison:
    joining: list[Student] = field(default_factory=list)
    known: list[Pair] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    absent: list[Student] = field(default_factory=list)
    """Those enrolled whom no row stands for beyond doubt."""

    def settled(self, answers: Mapping[str, str]) -> "Comparison":
        """`answers` has, by the id of each doubtful row, the id that it is to have."""
        joining, known = list(self.joining), list(self.known)
        for doubt in self.doubts:
            answer = answers.get(doubt.row.id)
            if same := next((s for s in doubt.candidates if s.id == answer), None):
                known.append(Pair(same, doubt.row))
            elif answer == doubt.row.id:
                joining.append(doubt.row)
            else:
                raise InputError(f"say who '{doubt.row.id}' is.")
        taken = Counter(pair.known.id for pair in known)
        if twice := [id_ for id_, count in taken.items() if count > 1]:
            raise InputError(f"only one row can stand for the student '{twice[0]}'.")
        return Comparison(joining, known, [], [s for s in self.absent if s.id not in taken])


def with_details(known: Student, new: Student) -> Student:
    """The id stays, as the variants depend on it. So does whatever `new` lacks."""
    details = {key: getattr(new, key) or getattr(known, key) for key in _DETAILS}
    return replace(
        known, **details, other_ids=tuple(dict.fromkeys(known.other_ids + new.other_ids))
    )


def compare(students: ClassList, rows: Sequence[Student]) -> Comparison:
    """A name alone never makes two records one person: that is for the instructor to say."""
    everyone, listed = students.everyone, {row.id for row in rows}
    others = Directory(student for id_, student in everyone.items() if id_ not in listed)
    keyed = {row.id: others.with_keys(row) for row in rows if row.id not in everyone}
    claims = Counter(id_ for ids in keyed.values() for id_ in ids)
    found = Comparison()
    for row in rows:
        if row.id in everyone:
            found.known.append(Pair(everyone[row.id], row))
            continue
        ids = keyed[row.id] or others.resembling(row) - claims.keys()
        pairs = [Pair(everyone[id_], row) for id_ in sorted(ids)]
        if not pairs:
            found.joining.append(row)
        elif len(pairs) == 1 == claims[pairs[0].known.id] and not pairs[0].names_differ:
            found.known.append(pairs[0])
        else:
            found.doubts.append(Doubt(row, [pair.known for pair in pairs]))
    taken = {pair.known.id for pair in found.known}
    found.absent.extend(s for id_, s in students.enrolled.items() if id_ not in taken)
    return found
