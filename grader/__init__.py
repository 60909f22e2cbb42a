"""Homework generator and auto-grader for statically indeterminate beams.

The names here are the public interface. They are imported on first use, so that grading never
loads the solver.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from grader.answers.base import Judgement
    from grader.course.student import Notice, Student
    from grader.course.variant import Variant
    from grader.errors import InputError
    from grader.lms.roster import Roster, read_roster
    from grader.marking.marks import Mark
    from grader.marking.totals import StudentMarks
    from grader.web.server import create_app, links, serve
    from grader.workflows.backup import backup
    from grader.workflows.check import check
    from grader.workflows.copy import copy
    from grader.workflows.demo import demo
    from grader.workflows.export import export
    from grader.workflows.gallery import gallery
    from grader.workflows.generate.command import Generated, generate
    from grader.workflows.grade.command import Graded, grade
    from grader.workflows.grade_course import grade_course
    from grader.workflows.init import init
    from grader.workflows.key import KeyRow, key
    from grader.workflows.list_problems import list_problems
    from grader.workflows.preview import preview
    from grader.workflows.restore import restore
    from grader.workflows.schema import schema
    from grader.workflows.show import show
    from grader.workflows.solve import Solved, solve
    from grader.workflows.verify.command import verify

_HOMES = {
    "answers.base": ("Judgement",),
    "course.student": ("Notice", "Student"),
    "course.variant": ("Variant",),
    "errors": ("InputError",),
    "lms.roster": ("Roster", "read_roster"),
    "marking.marks": ("Mark",),
    "marking.totals": ("StudentMarks",),
    "web.server": ("create_app", "links", "serve"),
    "workflows.generate.command": ("Generated", "generate"),
    "workflows.grade.command": ("Graded", "grade"),
    "workflows.key": ("KeyRow",),
    "workflows.solve": ("Solved",),
    "workflows.verify.command": ("verify",),
}
"""Any other name is a function in the module of `workflows` that has its name."""

__all__ = [
    "Generated", "Graded", "InputError", "Judgement", "KeyRow", "Mark", "Notice", "Roster",
    "Solved", "Student", "StudentMarks", "Variant", "backup", "check", "copy", "create_app",
    "demo", "export", "gallery", "generate", "grade", "grade_course", "init", "key", "links",
    "list_problems", "preview", "read_roster", "restore", "schema", "serve", "show", "solve",
    "verify",
]  # fmt: skip


def __dir__() -> list[str]:
    return __all__


if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'grader' has no attribute '{name}'")
        homes = (home for home, names in _HOMES.items() if name in names)
        return getattr(import_module(f"grader.{next(homes, f'workflows.{name}')}"), name)
