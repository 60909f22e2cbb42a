"""Writes the plain-text form on which a student hands in answers."""

import re
import textwrap
from collections.abc import Mapping
from functools import cache, lru_cache
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined, Template
from pylatexenc import latex2text

from grader.course.policy import Policy
from grader.course.reading_notes import reading_notes
from grader.course.student import Student
from grader.course.variant import Key, Variant
from grader.resources import data_folder

_WIDTH = 78
_MATHS = re.compile(r"(?<!\\)\$+(.+?)(?<!\\)\$+", re.DOTALL)
_COMPOUND_SCRIPT = re.compile(r"([_^])\{([^{}]+[-+/][^{}]+)\}")
_NOTES = re.compile(rb"(?m)^# (?:Reading [^ ]+: \{|For beamgrader preview\.).*\n")
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def write_form(
    title: str,
    release_id: str,
    student: Student,
    variants: Mapping[str, Variant],
    policy: Policy | None = None,
) -> str:
    """The blank form. `variants` are in order, by each problem's name in the assignment."""
    notes = reading_notes(variants, policy)
    return _template().render(
        title=title, release_id=release_id, student=student, variants=variants, notes=notes
    )


def without_notes(form: bytes) -> bytes:
    """Less the lines for `preview`, which follow the policy."""
    return _NOTES.sub(b"", form).rstrip()


def one_line(text: str) -> str:
    """Text that cannot start a line of its own."""
    return " ".join(_UNPRINTABLE.sub(" ", text).split())


@cache
def _template() -> Template:
    environment = Environment(
        loader=FileSystemLoader(data_folder("templates")),
        undefined=StrictUndefined,
        trim_blocks=True,
    )
    environment.filters.update(
        comment=_comment, one_line=one_line, readable=readable, symbols=allowed_symbols
    )
    return environment.get_template("answer_form.txt.j2")


@lru_cache(maxsize=4096)
def _comment(text: str) -> str:
    lines = textwrap.wrap(one_line(text), _WIDTH - 2, break_on_hyphens=False)
    return "\n".join(f"# {line}" for line in lines) or "#"


def allowed_symbols(key: Key) -> list[str]:
    variable = ["x"] if key.interval else []
    names = dict.fromkeys([*(key.symbols or ()), *(name for name, _ in key.define), *variable])
    return [name for name in names if name not in key.forbidden]


@lru_cache(maxsize=4096)
def readable(text: str) -> str:
    """Text with its LaTeX spelled out: `$\\theta_{B}$` becomes `θ_B`."""
    spelled = _MATHS.sub(lambda maths: _spelled(maths[1]), text)
    # LaTeX drops the space after a command, which leaves "0 ≤x".
    spelled = re.sub("( [≤≥≠≈×·±])", r"\1 ", spelled)
    return spelled.replace("^∘", "°").replace(r"\$", "$")


def _spelled(latex: str) -> str:
    prepared = _COMPOUND_SCRIPT.sub(r"\1(\2)", re.sub(r"\\[dt]frac", r"\\frac", latex))
    try:
        return str(_converter().latex_to_text(prepared))
    except (AttributeError, IndexError, KeyError):  # A command that lacks its arguments.
        return latex


@cache
def _converter() -> Any:
    context = latex2text.get_default_latex_context_db()
    fraction = latex2text.MacroTextSpec("frac", simplify_repl=_fraction)
    context.add_context_category("fractions", macros=[fraction], prepend=True)
    return latex2text.LatexNodes2Text(latex_context=context, strict_latex_spaces=True)


def _fraction(node: Any, l2tobj: Any) -> str:
    """The library's own rule drops the brackets of `(a + b)/2`. It passes `l2tobj` by name."""
    terms = [l2tobj.nodelist_to_text([term]).strip() for term in node.nodeargd.argnlist]
    return "/".join(term if re.fullmatch(r"\d+|\w(_\w+)?", term) else f"({term})" for term in terms)
