"""The answer in one answer cell: what was typed there, or else what its code showed."""

import ast
import re
import warnings
from collections.abc import Sequence

from grader.answers.step_key import LISTS
from grader.errors import AnswerError
from grader.handins.notebooks.cell_output import Output, of_type, shown_answer, unclear

MAX_ANSWER_CELL = 20_000

_LONGEST_LINE = 4_000
_LITERAL = re.compile(
    r"(?:(?P<raw>[rR]?)(?P<quoted>\"{3}[^\"]*\"{3}|'{3}[^']*'{3}|\"[^\"]*\"|'[^']*'|[“„][^“”]*[”“])"
    r"|(?P<number>[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?))\s*(?:;\s*)?(?P<comment>#.*)?"
)
_SHOWING = re.compile(r"(?:(?:print|display)\(answer\)|answer)\s*(?:#.*)?")
_MENTION = re.compile(r"\banswer\b")
_OTHER_SETTING = re.compile(r"[^\W\d]\w*\s*=(?!=)")


def answer_in(
    part: str, lines: Sequence[str], outputs: Sequence[Output] | None, *, is_code: bool
) -> str:
    """Empty if there is none. `outputs` is None if they could be another answer's.

    Raises AnswerError with the rest of a sentence that starts "The cell".
    """
    if sum(map(len, lines)) > MAX_ANSWER_CELL:
        message = f"is longer than {MAX_ANSWER_CELL:,} characters. Move the working to another cell"
        raise unclear(message)
    code, work = code_lines(lines), _work(lines)
    if (typed := _final_text(part, work, outputs or (), is_code)) is not None:
        return typed
    if not code:
        raise AnswerError("cell-empty", "holds only comments. Put the answer in that same cell")
    if outputs is None:
        raise unclear("is joined to another answer cell. Split them")
    is_shown = ends_with_answer(code)
    is_set = any(map(_MENTION.search, work))
    if is_shown and not is_set and (not work or any(map(_OTHER_SETTING.match, work))):
        # It would show the answer of whichever cell was run before it.
        raise unclear("shows 'answer' without setting it. Write answer = ...")
    shown = shown_answer(outputs, result_counts=is_shown, is_list=part in LISTS)
    if not shown:
        raise AnswerError(
            "cell-not-run",
            "has code but no saved result. Make its last line show the answer, run it and save",
        )
    return shown


def code_lines(lines: Sequence[str]) -> list[str]:
    return [line.rstrip() for line in lines if line.strip() and not line.lstrip().startswith("#")]


def _work(lines: Sequence[str]) -> list[str]:
    return [line for line in code_lines(lines) if not _SHOWING.fullmatch(line)]


def _setting(part: str) -> re.Pattern[str]:
    return re.compile(rf"(answer|{re.escape(part or 'answer')})\s*=(?!=)\s*")


def sets_answer(lines: Sequence[str], part: str = "") -> bool:
    return any(map(_setting(part).match, lines))


def ends_with_answer(lines: Sequence[str]) -> bool:
    return any(map(_SHOWING.fullmatch, code_lines(lines)[-1:]))


def is_typed(part: str, lines: Sequence[str], outputs: Sequence[Output], *, is_code: bool) -> bool:
    """Whether its answer, or its blank, is read without its output."""
    if sum(map(len, lines)) > MAX_ANSWER_CELL:
        return False
    return _final_text(part, _work(lines), outputs, is_code) is not None


def _final_text(
    part: str, work: Sequence[str], outputs: Sequence[Output], is_code: bool
) -> str | None:
    """Empty quotes beside other code are no answer, as that code may print one."""
    typed = _typed(part, work, outputs, is_code)
    return None if typed == "" and len(work) > 1 else typed


def remarks_in(part: str, lines: Sequence[str], *, is_typed: bool) -> list[str]:
    """The comments, and beside a typed answer the other lines too."""
    remarks = [line.strip() for line in lines if line.lstrip().startswith("#")]
    remarks += [line for line in lines if "#" in line and _SHOWING.fullmatch(line)]
    if not is_typed:
        return remarks
    work, setting = _work(lines), _setting(part)
    start = max((n for n, line in enumerate(work) if setting.match(line)), default=0)
    value = setting.sub("", work[start].strip(), count=1)
    literal, rest = _LITERAL.fullmatch(value), work[start + 1 :]
    if not literal and (literal := _LITERAL.fullmatch(" ".join([value, *rest]))):
        rest = []  # They are within its triple quotes.
    comment = [literal["comment"]] if literal and literal["comment"] else []
    return [*remarks, *work[:start], *comment, *rest]


def _typed(part: str, work: Sequence[str], outputs: Sequence[Output], is_code: bool) -> str | None:
    """A value that needs no running, and so outranks whatever an earlier run left."""
    setting = _setting(part)
    starts = [n for n, line in enumerate(work) if setting.match(line)]
    if not starts and len(work) != 1:
        return None
    first, *rest = work[starts[-1] if starts else 0 :]
    name = setting.match(first := first.strip())
    value = first[name.end() :] if name else first
    if value.lstrip("rR").startswith(('"""', "'''")) and (whole := _literal([value, *rest])):
        return whole
    if name and any(re.search(rf"\b{name[1]}\b", line) for line in rest):
        return None
    if (literal := _literal([value])) is not None:
        return literal
    errors = {str(output.get("ename")) for output in of_type("error", outputs)}
    could_not_run = not outputs or errors == {"SyntaxError"}
    if len(work) == 1 and (not is_code or (could_not_run and not _is_python(value))):
        # As in `answer = 22.5 kN`, with the quotes forgotten.
        return re.sub(r'^["“”](.*)["“”]$|^""', r"\1", value).strip()
    return None


def _literal(lines: Sequence[str]) -> str | None:
    """A literal's text as typed: to Python, the start of `"\\frac"` would be a form feed."""
    found = _LITERAL.fullmatch(" ".join(lines))
    if not found or found["number"]:
        return found and found["number"]
    marks = 3 if found["quoted"][:3] in ('"""', "'''") else 1
    text = found["quoted"][marks:-marks].strip()
    return text if found["raw"] else text.replace("\\\\", "\\")


def _is_python(text: str) -> bool:
    return len(text) > _LONGEST_LINE or parsed(text) is not None


def parsed(text: str) -> ast.Module | None:
    """None if it is not Python, and empty if it is too large. It is never run."""
    nothing = ast.Module([], [])
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return ast.parse(text) if len(text) <= MAX_ANSWER_CELL else nothing
    except SyntaxError:
        return None
    except (ValueError, RecursionError, MemoryError):
        return nothing
