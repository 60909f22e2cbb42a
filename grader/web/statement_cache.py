"""Each problem's statement, figure and opened steps, which take most of a first page's time."""

import time
from contextlib import closing
from functools import lru_cache
from pathlib import Path

from markupsafe import Markup

from grader.course.release import Release
from grader.course.variant import Variant
from grader.publishing.editors import Editor, editors_of, has_drawings
from grader.publishing.pages import macro, statement_html
from grader.web.locks import MARKING, SOLVING
from grader.web.recent import Recent
from grader.workflows.support.drawing_cache import Draw, DrawingCache
from grader.workflows.support.opened_steps import opened_variant
from grader.workflows.support.parallel import Workers

_KEPT = 8192
_QUIET_SECONDS = 0.2
_DRAWN_TOGETHER = 10
_STATEMENTS = Recent[tuple[Markup, dict[str, Editor]]](_KEPT)


class StatementCache:
    def __init__(self, release: Release, drawings: Path) -> None:
        self.release, self._drawings, self._busy_at = release, drawings, 0.0
        self._owner = object()
        self.opened = lru_cache(_KEPT)(self._opened)
        self.can_open = lru_cache(_KEPT)(self._can_open)

    def recall(self, draw: Draw, subject: object) -> Markup:
        """From the release's file, if it is there. Drawing is quicker than waiting for a writer."""
        with closing(DrawingCache(self._drawings, self.release.secret, patience=0.02)) as drawings:
            if found := drawings.stored(draw, subject):
                return found
        with SOLVING:
            return draw(subject)

    def of(self, student: str, name: str) -> tuple[Markup, dict[str, Editor]]:
        """The statement, and the editor of each drawn part."""
        return _STATEMENTS.get((self._owner, student, name), lambda: self._drawn(student, name))

    def _drawn(self, student: str, name: str) -> tuple[Markup, dict[str, Editor]]:
        variant = self.release.variants[student][name]
        html = self.recall(statement_html, variant) + macro("problem.html.j2", "task", variant)
        if not has_drawings([variant]):
            return html, {}
        with SOLVING:
            return html, editors_of(variant)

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

    def draw_missing(self) -> None:
        """Into the file, as after an upgrade, but only while this process serves nobody."""
        from grader.workflows.generate.class_drawings import draw_missing

        students = self.release.students
        with closing(DrawingCache(self._drawings, self.release.secret)) as drawings:
            for start in range(0, len(students), _DRAWN_TOGETHER):
                while time.monotonic() < self._busy_at + _QUIET_SECONDS:
                    time.sleep(_QUIET_SECONDS)
                some = students[start : start + _DRAWN_TOGETHER]
                with SOLVING:
                    draw_missing(drawings, self.release, some, Workers(), solutions=False)
