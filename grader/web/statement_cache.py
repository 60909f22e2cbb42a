"""Each problem's statement, figure and opened steps, which take most of a first page's time."""

import time
from functools import lru_cache
from itertools import islice

from markupsafe import Markup

from grader.course.release import Release
from grader.course.variant import Variant
from grader.publishing.editors import Editor, editors_of
from grader.publishing.pages import macro, statement_html
from grader.web.locks import MARKING, SOLVING
from grader.workflows.support.opened_steps import opened_variant

_KEPT = 8192
_QUIET_SECONDS = 0.2


class StatementCache:
    def __init__(self, release: Release) -> None:
        self.release, self._busy_at = release, 0.0
        self.of = lru_cache(_KEPT)(self._drawn)
        self.editors = lru_cache(_KEPT)(self._editors)
        self.opened = lru_cache(_KEPT)(self._opened)
        self.can_open = lru_cache(_KEPT)(self._can_open)

    def _drawn(self, student: str, name: str) -> Markup:
        variant = self.release.variants[student][name]
        with SOLVING:
            return statement_html(variant) + macro("problem.html.j2", "task", variant)

    def _editors(self, student: str, name: str) -> dict[str, Editor]:
        variant = self.release.variants[student][name]
        with SOLVING:
            return editors_of(variant)

    def _opened(self, student: str, name: str) -> Variant | None:
        with SOLVING, MARKING:
            return opened_variant(self.release, student, name)

    def _can_open(self, student: str, name: str) -> bool:
        from grader.bank.steps.variants import can_have_steps  # This loads the solver.

        variant = self.release.variants[student][name]
        with SOLVING:
            return variant.results == variant.parts and can_have_steps(variant)

    def pause(self) -> None:
        self._busy_at = time.monotonic()

    def prepare(self) -> None:
        """Draws them ahead of a rush, but only while nobody is being served."""
        everyone = self.release.variants.references.items()
        for student, name in islice(((s, name) for s, names in everyone for name in names), _KEPT):
            while time.monotonic() < self._busy_at + _QUIET_SECONDS:
                time.sleep(_QUIET_SECONDS)
            self.of(student, name)
            self.editors(student, name)
