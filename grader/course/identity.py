"""The one rule that matches a record of a person, from any source, to a student."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal

from grader.course.student import Student
from grader.course.text import alphanumeric, one_line

_MOST_WORDS = 12


@dataclass(frozen=True, slots=True)
class StudentMatch:
    candidates: set[str]
    """The ids of all the students who could be meant."""
    basis: Literal["key", "login", "name"]

    @property
    def student(self) -> str:
        """Empty unless exactly one student is meant."""
        return min(self.candidates) if len(self.candidates) == 1 else ""


class Directory:
    """The class, by every key that it is known under. Records are `Student`s with gaps."""

    def __init__(self, students: Iterable[Student]) -> None:
        self._students: dict[str, Student] = {}
        self._by_id: dict[str, set[str]] = defaultdict(set)
        self._by_alias: dict[str, set[str]] = defaultdict(set)
        self._by_lms_id: dict[str, set[str]] = defaultdict(set)
        self._by_name: dict[str, set[str]] = defaultdict(set)
        self._by_word: dict[str, set[str]] = defaultdict(set)
        self._by_login: dict[str, set[str]] = defaultdict(set)
        for student in students:
            self._students[student.id] = student
            self._by_id[folded(student.id)].add(student.id)
            self._index(student.id, student)

    def match(self, record: Student, *, trusts_domain: bool = False) -> StudentMatch:
        """The students who fit the record's id, address, username and LMS id, or else its name.

        Keys that name different students give them all, so that the caller marks for none. With
        `trusts_domain`, what stands before the address's @ may be a username.
        """
        keyed = self.with_keys(record)
        logins = self.with_login(record.email) if trusts_domain else set()
        if keyed:
            return StudentMatch(keyed | logins, "key")
        if len(logins) == 1:
            return StudentMatch(logins, "login")
        named = self._by_name.get(alphanumeric(record.name), ())
        return StudentMatch({s for s in named if not self.rules_out(record, s)}, "name")

    def learn(self, record: Student) -> None:
        """Adds the keys of a record from another list, if it shares one with a student."""
        if len(found := self.with_keys(record)) == 1:
            known = self._students[min(found)]
            self._students[known.id] = replace(
                known,
                name=known.name or record.name,
                email=known.email or record.email,
                username=known.username or record.username,
                lms_id=known.lms_id or record.lms_id,
            )
            self._index(known.id, record)

    def _index(self, student: str, record: Student) -> None:
        aliases = (record.id, record.email, record.username, without_zeros(record.id))
        others = (*record.other_ids, *map(without_zeros, record.other_ids))
        for index, keys in (
            (self._by_alias, map(folded, (*aliases, *others))),
            (self._by_lms_id, [record.lms_id]),
            (self._by_name, _orders(record.name)),
            (self._by_word, _words(record.name)),
            (self._by_login, [folded(record.username or record.id)]),
        ):
            for key in filter(None, keys):
                index[key].add(student)

    def sharing_keys(self) -> list[list[str]]:
        """The groups of students who may be one person, since an id or an address fits them all."""
        groups = (*self._by_alias.values(), *self._by_lms_id.values())
        return [list(ids) for ids in sorted({tuple(sorted(g)) for g in groups if len(g) > 1})]

    def with_id(self, typed: str) -> set[str]:
        """The students whose id this is, in any letter case."""
        found = self._by_id.get(folded(typed), set())
        return {typed} if typed in found else found

    def name_of(self, student: str) -> str:
        return self._students[student].name if student in self._students else ""

    def sole_with_id(self, typed: str) -> str:
        """Empty unless exactly one student has this id."""
        return StudentMatch(self.with_id(typed), "key").student

    def candidates(self, typed: str) -> set[str]:
        """The students who may be meant by an id, an address or a username."""
        aliases = {folded(typed), without_zeros(typed)}
        return self.with_id(typed) or {
            student for alias in aliases for student in self._by_alias.get(alias, ())
        }

    def with_keys(self, record: Student) -> set[str]:
        """The students whom all the record's known keys fit; all that any fits, if they clash."""
        others = [
            self._by_lms_id.get(record.lms_id),
            *map(self.candidates, (record.id, record.username)),
        ]
        # One student's id can be another's address.
        for addressed in (self.candidates(record.email), self._by_alias.get(folded(record.email))):
            found = [students for students in (*others, addressed) if students]
            if addressed is not None and found and (common := set.intersection(*found)):
                return common
        return self.candidates(record.email).union(*filter(None, others))

    def resembling(self, record: Student) -> set[str]:
        """The students who have its name, with or without middle names, whatever their keys."""
        words = _words(record.name)
        exact = self._by_name.get(alphanumeric(record.name), set())
        # A name that agrees shares two words at least, so the commonest can be left out.
        sharing = sorted(filter(None, map(self._by_word.get, set(words))), key=len)[:-1]
        near = (s for s in set().union(*sharing) if names_agree(self.name_of(s), record.name))
        return exact.union(near)

    def with_login(self, address: str) -> set[str]:
        """The students with no address on record whose username stands before this one's @."""
        found = self._by_login.get(folded(address.partition("@")[0]), set())
        return {student for student in found if not self._students[student].email}

    def rules_out(self, record: Student, student: str) -> bool:
        """Whether the student is known under another key of a kind that the record has."""
        known = self._students[student]
        pairs = [(getattr(record, k), getattr(known, k)) for k in ("lms_id", "email", "username")]
        pairs.append((without_zeros(record.id), without_zeros(known.id)))
        return any(ours and theirs and folded(ours) != folded(theirs) for theirs, ours in pairs)

    def could_be(self, record: Student, student: str) -> bool:
        """Whether the names agree and no key differs."""
        is_called = names_agree(self._students[student].name, record.name)
        return is_called and not self.rules_out(record, student)

    def might_be(self, record: Student, student: str) -> bool:
        """For a record that no key matches: whether nothing shows that it is somebody else.

        Ids show that only if they look alike, as two lists can number one class differently. An
        address does not where the names agree, as people have several.
        """
        known = self._students[student]
        if (record.lms_id and known.lms_id) or _look_alike(record.id, known.id):
            return False
        if known.name and record.name and names_agree(known.name, record.name):
            return True
        has_other_key = self.rules_out(replace(record, id=""), student)
        return not (has_other_key or _have_nothing_alike(known.name, record.name))

    def is_contradicted(self, record: Student, student: str) -> bool:
        """For a record that matches by a key: whether the rest shows somebody else.

        An address or a username can pass to another person, and people can edit their address,
        so that counts for least. The student's own id counts for most.
        """
        known = self._students[student]
        is_stranger = _have_nothing_alike(known.name, record.name)
        if record.lms_id and known.lms_id and record.lms_id != known.lms_id:
            return student not in self.with_id(record.id) or is_stranger
        if student in self.with_id(record.id):
            return is_stranger and self.rules_out(record, student)
        if student not in self.with_keys(replace(record, email="")) and is_stranger:
            return True
        has_other_key = self.rules_out(record, student) or _look_alike(record.id, known.id)
        has_names = bool(known.name and record.name)
        return has_other_key and has_names and not names_agree(known.name, record.name)


def _have_nothing_alike(first: str, second: str) -> bool:
    """Whether two names share no word. One may be the other in Latin letters."""
    ours, theirs = set(_words(first)), set(_words(second))
    is_same_script = any(map(str.isascii, ours)) == any(map(str.isascii, theirs))
    return bool(ours and theirs) and is_same_script and ours.isdisjoint(theirs)


def _look_alike(first: str, second: str) -> bool:
    """Whether two ids differ only in their digits, or are numbers of about one length."""
    if (ours := without_zeros(first)) and (theirs := without_zeros(second)):
        return len(first) == len(second) or abs(len(ours) - len(theirs)) <= 1
    shapes = {re.sub(r"\d", "0", folded(id_)) for id_ in (first, second)}
    return bool(first) and len(shapes) == 1


def names_agree(known: str, name: str) -> bool:
    """Whether two names are one, but for order, accents, and middle names or other additions."""
    ours, theirs = _words(known), _words(name)
    if alphanumeric(name) in _orders(known):
        return True
    if len(theirs) == 1:  # Canvas runs the family name and the given names together.
        return len(ours) > 1 and theirs[0] == ours[-1] + ours[0]
    return len(ours) > 1 < len(theirs) and ({*ours} <= {*theirs} or {*theirs} <= {*ours})


def folded(text: str) -> str:
    return one_line(text).casefold()


def without_zeros(text: str) -> str:
    """An all-digit id as a spreadsheet's number; empty for any other id."""
    digits = text.removesuffix(".0")
    return (digits.lstrip("0") or "0") if digits.isdecimal() else ""


def _words(name: str) -> list[str]:
    return [
        word for word in map(alphanumeric, name.replace(",", " ").split()[:_MOST_WORDS]) if word
    ]


def _orders(name: str) -> set[str]:
    """The name run together, starting from each word, as any may begin the family name."""
    words = _words(name)
    return {"".join(words[start:] + words[:start]) for start in range(len(words))}
