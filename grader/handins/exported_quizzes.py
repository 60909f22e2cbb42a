"""Tells the questions of a quiz that `export` wrote, whose variants are no student's own."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from grader.errors import InputError
from grader.handins.collector import Collector
from grader.handins.download_records import Reply, Response
from grader.handins.rich_text import plain_text

# As in templates/exports/question.html.j2. A report may run one paragraph into the next.
_CODE = re.compile(r"Variant\s*[0-9A-F]{6}")
_WORDING = re.compile(r"Find the following\.|Use only what this question gives|Type only a number")
_REASON = (
    "came from 'beamgrader export', so their numbers are not those of the students' sheets, and "
    "they cannot be marked against this release. The LMS has marked them: use its marks."
)


class ExportedQuizError(InputError):
    """Responses to nothing but exported questions."""


def without_exported(rows: Sequence[Response], source: str, collector: Collector) -> list[Response]:
    """The responses to any other questions of the quiz. If it has none, it is refused."""
    if not any(_is_exported(reply) for row in rows for reply in row.replies):
        return list(rows)
    others = (replace(r, replies=[a for a in r.replies if not _is_exported(a)]) for r in rows)
    kept = [row for row in others if any(reply.text for reply in row.replies)]
    if not kept:
        raise ExportedQuizError(f"this quiz's questions {_REASON}", source)
    collector.notice("exported-quiz", f"Some of this quiz's questions {_REASON}", source)
    return kept


def _is_exported(reply: Reply) -> bool:
    return any(map(_is_exported_text, reply.titles))


@lru_cache(maxsize=4096)
def _is_exported_text(question: str) -> bool:
    text = " ".join(plain_text(question).split())
    return bool(_CODE.search(text) and _WORDING.search(text))
