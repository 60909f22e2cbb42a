"""The record of keys that students have seen or been sent, and the notices about it."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import datetime

import msgspec

from grader.course.packing import DAMAGE
from grader.course.release import Release, ReleaseFolder
from grader.course.revisions import problem_of, split_revision_id
from grader.course.student import HandIn, Notice
from grader.course.submissions import WEB, SeenKey, SeenKeys, Submission, as_attempts
from grader.errors import InputError
from grader.files import write_atomically
from grader.marking.attempts import can_retry, has_extra_attempts
from grader.marking.disclosure import Disclosures, disclosure
from grader.marking.earlier_sheets import is_accepted
from grader.marking.totals import Scorer
from grader.workflows.support.web_records import WebRecords

_VERSION = 1
_Histories = Mapping[str, Sequence[Submission]]
_Sent = dict[str, dict[str, dict[str, datetime]]]
"""By the id on the form, the student and the problem."""


def seen_keys(folder: ReleaseFolder, scorer: Scorer, on_web: Iterable[SeenKey]) -> SeenKeys:
    """Those that `grade` has written into feedback, with those shown on the web."""
    sent = (
        SeenKey(student, split_revision_id(form_id)[1], name, time)
        for form_id, students in _sent(folder).items()
        if split_revision_id(form_id)[0] == scorer.release.id
        for student, times in students.items()
        for name, time in times.items()
    )
    return _first_seen((*on_web, *sent), scorer)


def _first_seen(keys: Iterable[SeenKey], scorer: Scorer) -> SeenKeys:
    found: dict[str, dict[str, datetime]] = {}
    for key in keys:
        if key.student in scorer.release.variants and _still_tells(key, scorer):
            own = found.setdefault(key.student, {})
            own[key.problem] = min(key.time, own.get(key.problem, key.time))
    return found


def _still_tells(key: SeenKey, scorer: Scorer) -> bool:
    """Whether it has answers that can earn marks, or is for the numbers that the student has."""
    if key.student not in scorer.release.revisions:
        return True
    name, revisions = key.problem, scorer.release.revisions_of(key.student)
    if revisions.keeps_problem(key.revision, name):
        return True
    sheet = revisions.sheet_of(key.revision, name)
    if not (sheet and name in revisions.present and (old := revisions.variant_of(sheet))):
        return False
    values = scorer.release.variants[key.student][name].values
    return all(values.get(symbol, text) == text for symbol, text in old.values.items()) or any(
        is_accepted(scorer, revisions, own)
        for own in revisions.sheets(name)
        if any(own.version.keeps_answers(part, sheet.version) for part in sheet.version.keys)
    )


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
    """Those who have been let hand in a key, with when they got it."""
    return {student: min(seen[student].values()) for student in _causes(scorer, seen, histories)}


def _causes(scorer: Scorer, seen: SeenKeys, histories: _Histories) -> dict[str, str]:
    found = {}
    for student, times in seen.items():
        first, deadline = min(times.values()), scorer.deadline(student)
        cause = "Their deadline is extended"
        if not deadline.has_date:
            cause = _cause_of_attempt(scorer, student, times, histories.get(student, ()))
        shown = disclosure("answers", deadline, first, has_answers=True, can_retry=bool(cause))
        if not shown.shows_key:
            found[student] = cause
    return found


def _cause_of_attempt(
    scorer: Scorer, student: str, times: Mapping[str, datetime], history: Sequence[Submission]
) -> str:
    """Empty if they have had no attempt back since their key."""
    revisions = scorer.release.revisions_of(student)
    for name, time in times.items():
        is_extra, corrected = (
            has_extra_attempts(scorer, student, name),
            revisions.corrected_at(name),
        )
        is_reopened = corrected and corrected > time and any(s.problem == name for s in history)
        if (is_extra or is_reopened) and can_retry(scorer, student, name, history):
            return "They have an extra attempt" if is_extra else f"A correction reopens {name}"
    return ""


def reopened_notices(scorer: Scorer, seen: SeenKeys, histories: _Histories) -> Iterator[Notice]:
    for student, cause in _causes(scorer, seen, histories).items():
        message = (
            f"{cause}, but their key was shown or written into feedback on "
            f"{scorer.policy.deadline.shown(min(seen[student].values()))}. For a fresh variant, "
            f"run 'beamgrader generate' again with --fresh {student}."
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
        for name in {problem_of(name) for name, _ in file.answers}
    ]
    work += [(s.student, s.problem, s.submitted, WEB) for own in histories.values() for s in own]
    shown = _first_seen(web.keys_seen, scorer)
    sources = {f.student: f.source for f in files if _may_follow_key(f, shown, histories)}
    for student, name, submitted, source in work:
        if time := seen.get(student, {}).get(name):
            deadline = scorer.deadline(student)
            if deadline.in_utc(submitted) > time and not deadline.is_closed(submitted):
                sources[student] = source
    for student, source in sources.items():
        message = f"{student} handed in answers after their key was shown or written into feedback."
        yield Notice("after-key", message, source, student)


def _may_follow_key(file: HandIn, on_web: SeenKeys, histories: _Histories) -> bool:
    """Whether an undated file changes an answer whose key was shown on the web.

    Keys in feedback do not count here, or every regrade of the same files would be suspect.
    """
    if file.submitted or not (shown := on_web.get(file.student)):
        return False
    attempts = as_attempts(histories.get(file.student, ()))
    before = attempts[-1].answers if attempts else {}
    return any(
        problem_of(part[0]) in shown and answer.split() not in ([], before.get(part, "").split())
        for part, answer in file.answers.items()
    )
