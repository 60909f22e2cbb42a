"""The output options of `generate`, which a release remembers for late students."""

from __future__ import annotations

import json
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from grader.course.release import ReleaseFolder
from grader.errors import InputError, suggestion
from grader.files import write_atomically
from grader.workflows.generate.student_pages import PAGE_FORMATS

FORMATS = (*PAGE_FORMATS, "ipynb")
PAPERS = ("a4", "letter")
LAYOUTS = ("homework", "exam")
SOLUTIONS = ("all", "none")
_NAME = ".outputs.json"


@dataclass(frozen=True)
class Outputs:
    formats: tuple[str, ...] = ("html",)
    solutions: str | None = None
    paper: str | None = None
    fonts: tuple[Path, ...] = ()
    layout: str = LAYOUTS[0]

    def __post_init__(self) -> None:
        for what, given, known in (
            ("a format", self.formats or ("",), FORMATS),
            ("a choice of solutions", [self.solutions], SOLUTIONS),
            ("a size of paper", [self.paper], PAPERS),
            ("a layout", [self.layout], LAYOUTS),
        ):
            for value in given:
                if value is not None and value not in known:
                    raise InputError(f"'{value}' is not {what}. {suggestion(str(value), known)}")
        for folder in self.fonts:
            if not folder.is_dir():
                raise InputError("there is no such folder of fonts.", str(folder))

    @property
    def is_exam(self) -> bool:
        return self.layout == "exam"

    @classmethod
    def last_used(cls, folder: ReleaseFolder) -> Outputs:
        try:
            stored = json.loads((folder.instructor / _NAME).read_bytes())
            fonts = tuple(filter(Path.is_dir, map(Path, stored["fonts"])))
            layout = stored.get("layout", LAYOUTS[0])
            return cls(
                tuple(stored["formats"]), stored["solutions"], stored["paper"], fonts, layout
            )
        except (OSError, ValueError, LookupError, TypeError, InputError):
            return cls()

    def changed(
        self,
        formats: Iterable[str] | None,
        solutions: str | None,
        paper: str | None,
        fonts: list[Path],
        layout: str | None,
    ) -> Outputs:
        return Outputs(
            self.formats if formats is None else tuple(formats),
            self.solutions if solutions is None else solutions,
            self.paper if paper is None else paper,
            tuple(fonts) or self.fonts,
            self.layout if layout is None else layout,
        )

    def remember(self, folder: ReleaseFolder) -> None:
        stored = vars(self) | {"fonts": [str(font.resolve()) for font in self.fonts]}
        write_atomically(folder.instructor / _NAME, json.dumps(stored))
