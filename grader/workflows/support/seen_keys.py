"""The record of keys that students have seen or been sent, and the notices about it."""

import json
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime

import msgspec

from grader.course.packing import DAMAGE
from grader.course.release import Release, ReleaseFolder
from grader.course.revisions import split_revision_id
from grader.course.student import HandIn, Notice
from grader.course.submissions import WEB, SeenKey, SeenKeys, Submission, as_attempts
from grader.errors import InputError
from grader.files import write_atomically
from grader.marking.attempts import can_retry, has_extra_attempts
from grader.marking.disclosure import Disclosures, disclosure
from grader.marking.totals import Scorer
from grader.workflows.support.web_records import WebRecords, first_seen

_VERSION = 1
_Histories = Mapping[str, Sequence[Submission]]
_Sent = dict[str, dict[str, dict[str, datetime]]]
"""By the id on the form, the student and the problem."""


def seen_keys(folder: ReleaseFolder, release: Release, on_web: SeenKeys) -> SeenKeys:
    """Those that `grade` has written into feedback, with those shown on the web."""
    sent = (
        SeenKey(student, split_revision_id(form_id)[1], name, time)
        for form_id, students in _sent(folder).items()
        if split_revision_id(form_id)[0] == release.id
        for student, times in students.items()
        for name, time in times.items()
    )
    shown = (
        SeenKey(student, release.revisions_of(student).latest, name, time)
        for student, times in on_web.items()
        for name, time in times.items()
    )
    return first_seen((*shown, *sent), release)


def record_sent_keys(
    folder: ReleaseFolder, release: Release, sent: Mapping[str, Disclosures], time: datetime
) -> list[Notice]:
    """A notice if it cannot be written, which must not cost the marks."""
    record, is_new = _sent(folder), False
    for student, problems in sent.items():
        for name in (name for name, shown in problems.items() if shown.shows_key):
            times = record.setdefault(release.id_for(student), {}).setdefault(student, {})
            is_new |= name not in times
            times.setdefault(name, time)
    if is_new:
        text = json.dumps({"version": _VERSION, "sent": record}, default=datetime.isoformat)
        try:
            write_atomically(folder.keys_sent, text)
        except OSError as error:
            message = f"Who is sent their key could not be recorded: {error.strerror}."
            return [Notice("keys-unrecorded", message, str(folder.keys_sent))]
    return []


def _sent(folder: ReleaseFolder) -> _Sent:
    if not folder.keys_sent.exists():
        return {}
    place = str(folder.keys_sent)
    try:
        stored = json.loads(folder.keys_sent.read_bytes())
        if stored["version"] > _VERSION:
            raise InputError("this file is from a newer beamgrader. Upgrade to read it.", place)
        return msgspec.convert(stored["sent"], _Sent)
    except DAMAGE:
        raise InputError(
            "the file is damaged. Restore it, or delete it to forget who was sent their key.", place
        ) from None


def reopened(scorer: Scorer, seen: SeenKeys, histories: _Histories) -> dict[str, datetime]:
    """Those whom an extension or an extra attempt lets hand in a key, with when they got it."""
    found = {}
    for student, times in seen.items():
        first, deadline = min(times.values()), scorer.deadline(student)
        has_attempt = not deadline.has_date and any(
            has_extra_attempts(scorer, student, name)
            and can_retry(scorer, student, name, histories.get(student, ()))
            for name in times
        )
        shown = disclosure("answers", deadline, first, has_answers=True, can_retry=has_attempt)
        if not shown.shows_key:
            found[student] = first
    return found


def reopened_notices(scorer: Scorer, seen: SeenKeys, histories: _Histories) -> Iterator[Notice]:
    is_dated = scorer.policy.deadline.has_date
    cause = "Their deadline is extended" if is_dated else "They have an extra attempt"
    for student, time in reopened(scorer, seen, histories).items():
        message = (
            f"{cause}, but their key was shown or written into feedback on "
            f"{scorer.policy.deadline.shown(time)}. For a fresh variant, run 'beamgrader "
            f"generate' again with --fresh {student}."
        )
        yield Notice("key-seen", message, student=student)


def after_key_notices(
    scorer: Scorer, seen: SeenKeys, files: Sequence[HandIn], web: WebRecords
) -> Iterator[Notice]:
    """Without `closes`, work that comes after the key is still marked."""
    histories = web.histories
    work = [
        (file.student, name, file.submitted, file.source)
        for file in files
        if file.submitted and file.student in seen
        for name in {name for name, _ in file.answers}
    ]
    work += [(s.student, s.problem, s.submitted, WEB) for own in histories.values() for s in own]
    sources = {file.student: file.source for file in files if _may_follow_key(file, web)}
    for student, name, submitted, source in work:
        if time := seen.get(student, {}).get(name):
            deadline = scorer.deadline(student)
            if deadline.in_utc(submitted) > time and not deadline.is_closed(submitted):
                sources[student] = source
    for student, source in sources.items():
        message = f"{student} handed in answers after their key was shown or written into feedback."
        yield Notice("after-key", message, source, student)


def _may_follow_key(file: HandIn, web: WebRecords) -> bool:
    """Whether an undated file changes an answer whose key was shown on the web.

    Keys in feedback do not count here, or every regrade of the same files would be suspect.
    """
    if file.submitted or not (shown := web.keys_seen.get(file.student)):
        return False
    attempts = as_attempts(web.histories.get(file.student, ()))
    before = attempts[-1].answers if attempts else {}
    return any(
        part[0] in shown and answer.split() not in ([], before.get(part, "").split())
        for part, answer in file.answers.items()
    )
