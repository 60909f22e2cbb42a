"""Each LMS's import, written from its rules and without the code under test.

Each gives the marks that the LMS would hold afterwards, and asserts what would abort it.
"""

import csv
import io
import re
import zipfile

NUMBER = re.compile(r"\d+(\.\d+)?")
DROPPED = [f"{a} {b}" for a in ("Current", "Final") for b in ("Score", "Points", "Grade")]
DROPPED += ["Override Score", "Override Grade"]
CANVAS_START = re.compile(
    r"Student,ID,(SIS Login ID,|SIS User ID,SIS Login ID,(Integration ID,)?(Root Account,)?)?"
    r"Section,.+"
)
USERS = dict(enumerate(["sone", "edeux", "sthree", "sofour", "xwu", "s_six"], 101))
BY_LOGIN = {login: f"0000{number}" for number, login in USERS.items()}
BY_CANVAS_ID = {f"5{number}": f"0000{number}" for number in USERS}
BY_PARTICIPANT = dict(zip("453126", BY_LOGIN.values(), strict=True))


def rows_of(content):
    header, *rows = csv.reader(io.StringIO(content.decode("utf-8-sig"), newline=""))
    assert all(len(row) == len(header) for row in rows)
    return header, rows


def canvas(content):
    """Marks by the assignment's id or title and by student; None is a cleared cell. And maxima."""
    header, rows = rows_of(content)
    assert CANVAS_START.fullmatch(",".join(header))
    columns = {
        n: found[1] if (found := re.search(r"\((\d+)\)$", title)) else title
        for n, title in enumerate(header)
        if n > header.index("Section") and not any(word in title for word in DROPPED)
    }
    marks, maxima = {name: {} for name in columns.values()}, {}
    for row in rows:
        for n, name in columns.items():
            assert not row[n] or NUMBER.fullmatch(row[n])
            if row[0].strip() == "Points Possible":
                maxima[name] = float(row[n])
            else:
                marks[name][BY_CANVAS_ID[row[1]]] = float(row[n]) if row[n] else None
    return marks, maxima


def moodle(content, item, identity="Email address", decimal_mark="."):
    """The teacher maps `identity` and `item`."""
    header, rows = rows_of(content)
    assert not {"Last downloaded from this course", "Zuletzt aus diesem Kurs geladen"} & {*header}
    users = {f"{login}@example.edu": student for login, student in BY_LOGIN.items()}
    users |= {student: student for student in BY_LOGIN.values()}
    marks = {}
    for row in rows:
        mark = row[header.index(item)]
        assert re.fullmatch(rf"\d+({re.escape(decimal_mark)}\d+)?", mark)
        marks[users[row[header.index(identity)]]] = float(mark.replace(",", "."))
    return marks


def worksheet(content, maximum=10):
    """Marks and comments. Rows that Moodle would skip are skipped."""
    header, rows = rows_of(content)
    assert {"Identifier", "Grade", "Last modified (grade)"} <= {*header}
    marks, comments = {}, {}
    for row in (dict(zip(header, row, strict=True)) for row in rows):
        student = BY_PARTICIPANT[row["Identifier"].removeprefix("Participant ")]
        assert re.fullmatch(r"-|\w+, \d.*", row["Last modified (grade)"])
        comments[student] = row["Feedback comments"]
        if NUMBER.fullmatch(row["Grade"]) and float(row["Grade"]) <= maximum:
            marks[student] = float(row["Grade"])
    return marks, comments


def blackboard(content):
    """Marks by the column's id or title and by student, and the feedback."""
    header, rows = rows_of(content)
    assert header[:3] == ["Last Name", "First Name", "Username"]
    fixed = {*header[:3], "Student ID", "Last Access", "Availability", "Grading Notes"}
    marks, feedback = {}, {}
    for row in rows:
        student = BY_LOGIN[row[2]]
        for title, cell in zip(header, row, strict=True):
            if title.endswith(" Format"):
                assert cell in {"SMART_TEXT", "HTML"}
            elif title.startswith("Feedback to "):
                feedback[student] = cell
            elif title not in fixed:
                assert NUMBER.fullmatch(cell)
                marks.setdefault(title.rpartition("|")[2], {})[student] = float(cell)
    return marks, feedback


def brightspace(content, maximum=10):
    header, rows = rows_of(content)
    keys = [title for title in header if title in ("OrgDefinedId", "Username")]
    assert keys
    assert header[: len(keys)] == keys
    assert header[-1] == "End-of-Line Indicator"
    marks = {}
    for row in rows:
        assert row[-1] == "#"
        (student,) = {BY_LOGIN.get(key := c.removeprefix("#"), key) for c in row[: len(keys)]}
        for title, cell in list(zip(header, row, strict=True))[len(keys) : -1]:
            item = re.fullmatch(r"(.+) Points Grade( <.*>)?", title)[1]
            assert NUMBER.fullmatch(cell)
            marks.setdefault(item, {})[student] = min(float(cell), maximum)
    return marks


def entries(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def canvas_feedback(path, downloaded):
    """By student: the name that the file comes back under, and its content."""

    def ids(name):
        return tuple([field for field in name.split("_") if field.isdigit()][:2])

    attachments = {ids(name): name.partition(f"_{ids(name)[-1]}_")[2] for name in downloaded}
    return {
        BY_CANVAS_ID[ids(name)[0]]: (attachments[ids(name)], content)
        for name, content in entries(path).items()
        if len(ids(name)) == 2 and ids(name) in attachments
    }


def moodle_feedback(path):
    pattern = re.compile(r"[^_.~][^_]*_(\d+)_assignsubmission_file(?:/|_/|_)[^.~/][^/]*")
    return {
        BY_PARTICIPANT[pattern.fullmatch(name)[1]]: data for name, data in entries(path).items()
    }
