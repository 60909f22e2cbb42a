"""What a job is given to work with."""

import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TypeVar

from grader.course.course_folder import CourseFolder
from grader.database.jobs import Job, Jobs
from grader.database.store import Store

_Item = TypeVar("_Item")
_SECONDS_BETWEEN_REPORTS = 0.5


class Question(Exception):
    """Ends a job that needs consent. Another job, with `version` as `agreed`, goes ahead."""

    def __init__(self, account: Sequence[str], version: str) -> None:
        super().__init__(account, version)
        self.account, self.version = list(account), version


@dataclass(frozen=True)
class JobContext:
    job: Job
    course: CourseFolder
    store: Store
    """The course's own."""
    database: str | None
    processes: int | None = 1
    """As `jobs` is for `generate`."""

    def progress(self, items: Sequence[_Item], task: str, /) -> Iterator[_Item]:
        reported = 0.0
        for done, item in enumerate(items):
            if time.monotonic() > reported + _SECONDS_BETWEEN_REPORTS:
                reported = time.monotonic()
                text = f"{task}: {done:,} of {len(items):,}"
                Jobs(self.store).update(self.job.number, progress=text)
            yield item
