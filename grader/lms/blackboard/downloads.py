"""Blackboard: the assignment zip with its receipts, and the download of test results."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from datetime import datetime

from grader.course.identity import Directory
from grader.course.student import Student
from grader.errors import InputError
from grader.handins.containers import File
from grader.handins.download_records import Reply, Response, SubmittedFile
from grader.handins.times import read_time
from grader.tables.column_roles import ColumnRole
from grader.tables.headed_table import HeadedTable
from grader.tables.table_reader import Row, read_text

_ENTRY = re.compile(
    r"(?P<stem>(?P<left>[^/]+?)_(?:attempt|poging|versuch|tentative|intento|tentativa)_"
    r"(?P<day>\d{4}-\d\d-\d\d)-(?P<clock>\d\d-\d\d-\d\d))(?:(?P<receipt>\.txt)|_.+)",
    re.IGNORECASE,
)
_NAME_LINE = re.compile(r"[^:]{1,30}: *(?P<name>.*) \((?P<username>[^()]+)\)")
_BLOCK = re.compile(r"\n\n[^\W\d][^\n:=]{2,40}: *(?=\n|$)")
_ANSWER = re.compile(r"answer(\d*)")
_UNFINISHED = re.compile(r"in progress|not attempted|draft", re.IGNORECASE)
_LONGEST_LINE = 300


def submissions(entries: Mapping[str, File], directory: Directory) -> list[SubmittedFile]:
    matches = {name: match for name in entries if (match := _ENTRY.fullmatch(name))}
    heads = {m["stem"]: _head(entries[name]) for name, m in matches.items() if m["receipt"]}
    records: dict[str, Student] = {}
    for match in matches.values():
        named = _NAME_LINE.fullmatch(heads.get(match["stem"], [""])[0])
        if named and match["left"].casefold().endswith(f"_{named['username']}".casefold()):
            records[match["left"]] = Student("", named["name"], username=named["username"])
    title = _title({match["left"] for match in matches.values()}, records, directory)
    return [
        SubmittedFile(
            name,
            entries[name],
            left := match["left"],
            records.get(left) or Student("", username=left.removeprefix(title)),
            _time(match, heads.get(match["stem"], [])),
            typed=_typed if match["receipt"] else None,
        )
        for name, match in matches.items()
    ]


def _head(receipt: File) -> list[str]:
    try:
        text, _ = read_text(receipt.read(), receipt.source)
    except InputError:  # Reported when its typed text is read.
        return [""]
    return [line[:_LONGEST_LINE].strip() for line in text.split("\n", 5)[:5]]


def _title(lefts: Iterable[str], records: Mapping[str, Student], directory: Directory) -> str:
    """Title and username may both hold `_`. The title is what leaves most usernames known."""
    votes = Counter(left[: -len(record.username)] for left, record in records.items())
    votes = votes or Counter(
        left[: gap.end()]
        for left in lefts
        for gap in re.finditer("_", left)
        if directory.candidates(left[gap.end() :])
    )
    best = [title for title, count in votes.items() if count == max(votes.values())]
    return best[0] if len(best) == 1 else ""


def _time(match: re.Match[str], head: list[str]) -> datetime | None:
    """The time in the entry's name, in the zone that the receipt gives for it."""
    time = read_time(f"{match['day']} {match['clock'].replace('-', ':')}", day_first=False)
    stated = (read_time(line.partition(":")[2], day_first=False) for line in head)
    return next(
        (moment for moment in stated if moment and moment.replace(tzinfo=None) == time), time
    )


def _typed(receipt: str) -> str:
    """The first block. Its title may be translated; those of comments and files come last."""
    blocks = list(_BLOCK.finditer(receipt))
    if not blocks:
        return ""
    ends = [block for block in blocks[1:] if block[0].strip() == "Comments:"] or blocks[1:][-2:]
    return receipt[blocks[0].end() : ends[0].start() if ends else None]


def results(sheet: HeadedTable) -> list[Response] | None:
    """A test's results: by user in numbered columns, or with a row for each answer."""
    columns = {
        n: question
        for n, title in enumerate(sheet.titles)
        if (match := _ANSWER.fullmatch(title))
        and (question := sheet.column(f"question{match[1]}")) is not None
    }
    if not columns or ColumnRole.USERNAME not in sheet.roles or ColumnRole.PART in sheet.roles:
        return None
    is_long, question_id = "answer" in sheet.titles, sheet.column("questionid", "question")
    state = sheet.column("status", "gradingstatus", "attemptstatus")
    responses: list[Response] = []
    latest: dict[Student, tuple[set[str], list[Reply]]] = {}
    for row in sheet.rows:
        record = sheet.record(row)
        if not is_long or record not in latest or row.text(question_id) in latest[record][0]:
            latest[record] = set(), []
            is_finished = not _UNFINISHED.search(row.text(state))
            responses.append(Response(row, record, latest[record][1], is_finished=is_finished))
        latest[record][0].add(row.text(question_id))
        latest[record][1].extend(_reply(row, *pair) for pair in columns.items())
    return responses


def _reply(row: Row, answer: int, question: int) -> Reply:
    text = row.text(answer)
    return Reply(row.text(question), (row.text(question),), "" if text == "<Unanswered>" else text)
