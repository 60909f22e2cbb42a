"""Each problem's statement and figure, which take most of the time of a student's first page."""

import time
from functools import lru_cache
from itertools import islice

from markupsafe import Markup

from grader.course.release import Release
from grader.publishing.pages import macro, statement_html
from grader.web.locks import SOLVING

_KEPT = 8192
_QUIET_SECONDS = 0.2


class StatementCache:
    def __init__(self, release: Release) -> None:
        self._release, self._busy_at = release, 0.0
        self.of = lru_cache(_KEPT)(self._drawn)

    def _drawn(self, student: str, name: str) -> Markup:
        variant = self._release.variants[student][name]
        with SOLVING:
            return statement_html(variant) + macro("problem.html.j2", "task", variant)

    def pause(self) -> None:
        self._busy_at = time.monotonic()

    def prepare(self) -> None:
        """Draws them ahead of a rush, but only while nobody is being served."""
        everyone = self._release.variants.references.items()
        for student, name in islice(((s, name) for s, names in everyone for name in names), _KEPT):
            while time.monotonic() < self._busy_at + _QUIET_SECONDS:
                time.sleep(_QUIET_SECONDS)
            self.of(student, name)
