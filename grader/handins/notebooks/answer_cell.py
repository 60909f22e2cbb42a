"""The answer in one answer cell: what was typed there, or else what its code showed."""

import ast
import re
import warnings
from collections.abc import Sequence

from grader.errors import AnswerError
from grader.handins.notebooks.cell_output import Output, of_type, shown_answer, unclear

_LONGEST_LINE = 4_000
_LITERAL = re.compile(
    r"(?:(?P<raw>[rR]?)(?P<quoted>\"{3}[^\"]*\"{3}|'{3}[^']*'{3}|\"[^\"]*\"|'[^']*'|[“„][^“”]*[”“])"
    r"|(?P<number>[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?))\s*(?:;\s*)?(?:#.*)?"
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
    code = [line.rstrip() for line in lines if line.strip() and not line.lstrip().startswith("#")]
    work = [line for line in code if not _SHOWING.fullmatch(line)]
    typed = _typed(part, work, outputs or (), is_code)
    if typed or (typed == "" and len(work) == 1):
        return typed
    if not code:
        raise AnswerError("cell-empty", "holds only comments. Put the answer in that same cell")
    if outputs is None:
        raise unclear("is joined to another answer cell. Split them")
    ends_with_answer = bool(_SHOWING.fullmatch(code[-1]))
    is_set = any(map(_MENTION.search, work))
    if ends_with_answer and not is_set and (not work or any(map(_OTHER_SETTING.match, work))):
        # It would show the answer of whichever cell was run before it.
        raise unclear("shows 'answer' without setting it. Write answer = ...")
    shown = shown_answer(outputs, result_counts=ends_with_answer)
    if not shown:
        raise AnswerError(
            "cell-not-run",
            "has code but no saved result. Make its last line show the answer, run it and save",
        )
    return shown


def _typed(part: str, work: Sequence[str], outputs: Sequence[Output], is_code: bool) -> str | None:
    """A value that needs no running, and so outranks whatever an earlier run left."""
    setting = re.compile(rf"(answer|{re.escape(part)})\s*=(?!=)\s*")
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
    """It is only parsed, and never run."""
    if len(text) > _LONGEST_LINE:
        return True
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            ast.parse(text)
    except SyntaxError:
        return False
    except (ValueError, RecursionError, MemoryError):
        pass
    return True
