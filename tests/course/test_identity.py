import pytest

from grader.course.identity import Directory
from grader.course.student import Student

CLASS = Directory(
    [
        Student("0000101", "Student One", "one@example.edu", "sone", "5101"),
        Student("0000102", "Student Two", "", "stwo"),
        Student("0000103", "Same Name", "three@example.edu"),
        Student("0000104", "Same Name", "four@example.edu"),
    ]
)


@pytest.mark.parametrize(
    ("record", "last_digits", "basis"),
    [
        (Student("0000101"), "1", "key"),
        (Student("101"), "1", "key"),
        (Student("101.0"), "1", "key"),
        (Student("SOne"), "1", "key"),
        (Student("One@Example.edu"), "1", "key"),
        (Student("", lms_id="5101"), "1", "key"),
        (Student("5101"), "", "name"),
        (Student("999", email="one@example.edu"), "1", "key"),
        (Student("0000101", "Student Two"), "1", "key"),
        (Student("stwo", email="one@example.edu"), "12", "key"),
        (Student("", "Two, Student"), "2", "name"),
        (Student("999", "Student Two"), "", "name"),
        (Student("", "Same Name"), "34", "name"),
        (Student("", email="stwo@example.edu"), "", "name"),
        (Student(""), "", "name"),
    ],
)
def test_who_a_record_could_be(record, last_digits, basis):
    match = CLASS.match(record)
    assert (match.candidates, match.basis) == ({f"000010{n}" for n in last_digits}, basis)
    assert match.student == (f"000010{last_digits}" if len(last_digits) == 1 else "")


@pytest.mark.parametrize(
    ("record", "last_digits"),
    [
        (Student("", email="stwo@example.edu"), "2"),
        (Student("", email="sone@example.edu"), ""),  # That student has another address.
        (Student("0000103", email="stwo@example.edu"), "23"),
    ],
)
def test_a_trusted_address_may_start_with_a_username(record, last_digits):
    match = CLASS.match(record, trusts_domain=True)
    assert match.candidates == {f"000010{n}" for n in last_digits}


def test_an_id_settles_an_address_that_is_also_another_students_id():
    directory = Directory([Student("a@example.edu"), Student("7", email="a@example.edu")])
    assert directory.match(Student("7", email="a@example.edu")).student == "7"
    assert directory.match(Student("", email="a@example.edu")).student == "a@example.edu"
