"""Blackboard: the assignment zip with its receipts, and the download of test results."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from datetime import datetime, timedelta
from itertools import product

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
    r"(?P<stem>(?P<left>[^/]+?)_(?P<word>[^/_\d]{1,20})_"
    r"(?P<day>\d{4}-\d\d-\d\d)-(?P<clock>\d\d-\d\d-\d\d))(?:(?P<receipt>\.txt)|_.+)",
    re.IGNORECASE,
)
_ATTEMPT = {"attempt", "poging", "versuch", "tentative", "intento", "tentativa"}
_NAME_LINE = re.compile(r"[^:：]{1,30}[:：]\s*(?P<name>.*?) ?[(（](?P<username>[^()（）]+)[)）]")
_FILE_LINE = re.compile(r"^[\t ]+[^:：\n]{1,60}[:：]\s*(.+?)\s*$", re.MULTILINE)
_BLOCK = re.compile(r"\n\n[^\W\d][^\n:：=]{1,40}[:：] *(?=\n|$)")
_ANSWER = re.compile(r"answer(\d*)")
_UNFINISHED = re.compile(r"in progress|not attempted|draft", re.IGNORECASE)
_LONGEST_LINE = 300
_DAY = timedelta(days=1)


def submissions(entries: Mapping[str, File], directory: Directory) -> list[SubmittedFile]:
    matches = {name: match for name in entries if (match := _ENTRY.fullmatch(name))}
    receipts = {m["stem"]: _text(entries[name]) for name, m in matches.items() if m["receipt"]}
    heads = {stem: _head(text) for stem, text in receipts.items()}
    records: dict[str, Student] = {}
    for match in matches.values():
        named = _NAME_LINE.fullmatch(heads.get(match["stem"], [""])[0])
        if named and match["left"].casefold().endswith(f"_{named['username']}".casefold()):
            records[match["left"]] = Student("", named["name"], username=named["username"])
    # In another language, only a receipt tells such a name from one that a student chose.
    words = _ATTEMPT | {m["word"].casefold() for m in matches.values() if m["left"] in records}
    matches = {name: m for name, m in matches.items() if m["word"].casefold() in words}
    matches |= _renamed(matches, receipts, entries)
    title = _title({match["left"] for match in matches.values()}, records, directory)
    times = _times(matches.values(), heads)
    return [
        SubmittedFile(
            name,
            entries[name],
            left := match["left"],
            records.get(left) or Student("", username=left.removeprefix(title)),
            times.get(match["stem"]),
            typed=_typed if match["receipt"] and name == match[0] else None,
        )
        for name, match in matches.items()
    ]


def _text(receipt: File) -> str:
    try:
        return read_text(receipt.read(), receipt.source)[0]
    except InputError:  # Reported when its typed text is read.
        return ""


def _head(receipt: str) -> list[str]:
    return [line[:_LONGEST_LINE].strip() for line in receipt.split("\n", 5)[:5]]


def _renamed(
    matches: Mapping[str, re.Match[str]], receipts: Mapping[str, str], entries: Mapping[str, File]
) -> dict[str, re.Match[str]]:
    """Files with odd names lose the usual prefix. Each gets the match of its one receipt."""
    listings: dict[str, list[re.Match[str]]] = defaultdict(list)
    for match in (match for match in matches.values() if match["receipt"]):
        receipt = receipts[match["stem"]]
        last = max((block.end() for block in _BLOCK.finditer(receipt)), default=len(receipt))
        # Each file has two lines: the student's name for it, and then the zip's.
        for name in _FILE_LINE.findall(receipt, last)[1::2]:
            if name in entries and name not in matches:
                listings[name].append(match)
    return {name: found[0] for name, found in listings.items() if len(found) == 1}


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


def _times(matches: Iterable[re.Match[str]], heads: Mapping[str, list[str]]) -> dict[str, datetime]:
    """By attempt: the time in its name, in the zone that its receipt gives.

    Where all names differ alike from their receipts, they are in another zone, and those count.
    """
    texts = {m["stem"]: f"{m['day']} {m['clock'].replace('-', ':')}" for m in matches}
    named = {stem: t for stem, text in texts.items() if (t := read_time(text, day_first=False))}
    stated = {stem: t for stem in named if (t := _receipt_time(heads.get(stem, []), named[stem]))}
    shifts = {stem: time.replace(tzinfo=None) - named[stem] for stem, time in stated.items()}
    is_alike = len(set(shifts.values())) == 1
    return named | {stem: time for stem, time in stated.items() if is_alike or not shifts[stem]}


def _receipt_time(head: list[str], near: datetime) -> datetime | None:
    """None unless it has a zone."""
    # The second line is the assignment's title, which may hold a date too.
    texts = (re.split("[:：]", line, maxsplit=1)[-1] for line in head[2:])
    for text, day_first in product(texts, (False, True)):
        stated = read_time(text, day_first=day_first)
        if stated and stated.tzinfo and abs(stated.replace(tzinfo=None) - near) < _DAY:
            return stated.replace(second=near.second)
    return None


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
