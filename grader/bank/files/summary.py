"""The keys of a problem file that a list of problems shows. Reading them loads no solver."""

from dataclasses import dataclass

from grader.course.assignment import METHODS, read_method
from grader.documents import NOTHING, Entry, Fields

DIFFICULTIES = (1, 2, 3)
PROBLEM_FORMS = ("numeric", "symbolic")

_OPTIONAL = (
    "id", "family", "difficulty", "method", "define", "assume", "signed", "require", "limits",
    "structure", "curve", "design", "redundants", "forms", "mirror", "crossing", "forbid",
    "hints", "picture", "parameters",
)  # fmt: skip


@dataclass(frozen=True)
class ProblemSummary:
    id: str
    family: str
    title: str
    difficulty: int
    method: str
    forms: tuple[str, ...]


def read_summary(document: Entry, problem_id: str, family: str) -> ProblemSummary:
    """`problem_id` and `family` are the names of the file and of its folder."""
    found = document.fields(("title", "statement", "parts"), _OPTIONAL)
    if "id" in found and found["id"].text() != problem_id:
        found["id"].fail(f"a problem's id is its file's name, '{problem_id}'. Remove this line.")
    return ProblemSummary(
        id=problem_id,
        family=found["family"].text() if "family" in found else family,
        title=found["title"].prose(),
        difficulty=found["difficulty"].whole_number(1, 3) if "difficulty" in found else 2,
        method=read_method(found["method"]) if "method" in found else METHODS[0],
        forms=read_forms(found, PROBLEM_FORMS),
    )


def read_forms(found: Fields, offered: tuple[str, ...]) -> tuple[str, ...]:
    chosen = {item.choice(offered) for item in found.get("forms", NOTHING).items()}
    return tuple(form for form in offered if form in chosen) or offered
