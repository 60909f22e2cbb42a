"""The templates of quizzes, whose maths is LaTeX for the LMS to typeset."""

import hashlib
import re
from collections.abc import Callable
from functools import cache
from typing import Any

from jinja2 import Environment
from markupsafe import Markup, escape

from grader.course.variant import Variant
from grader.expressions.printer import decimal_text
from grader.publishing.figures import Figure
from grader.publishing.maths import MATHS
from grader.publishing.pages import environment

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class QuizFigures:
    """Collects the figures that a text shows. Their names say nothing of which option is right."""

    def __init__(self, folder: str, suffix: str) -> None:
        self._folder, self._suffix = folder, suffix
        self.files: dict[str, Figure] = {}

    def address(self, figure: Figure) -> str:
        name = f"{fingerprint(figure.svg)}.{self._suffix}"
        self.files[name] = figure
        return f"{self._folder}/{name}"


def fingerprint(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:20]


def rendered(template: str, **context: Any) -> str:
    return _NOT_XML.sub(" ", _environment().get_template(f"exports/{template}").render(context))


def macro(name: str) -> Callable[..., str]:
    """One of question.html.j2, giving plain text, which is escaped again on its way into XML."""
    found = getattr(_environment().get_template("exports/question.html.j2").module, name)
    return lambda *arguments: " ".join(str(found(*arguments)).split())


def _maths(latex: str) -> Markup:
    return Markup(r"\({}\)").format(latex)


def _prose(text: str) -> Markup:
    pieces = enumerate(MATHS.split(text))
    return Markup().join(_maths(s) if n % 2 else escape(s.replace("\\$", "$")) for n, s in pieces)


def _needs_convention(variant: Variant) -> bool:
    """Other prompts state their own positive sense."""
    return variant.curve is not None or any(
        "convention" in part.prompt or "$x$" in part.prompt or any(o.sketch for o in part.options)
        for part in variant.parts
    )


@cache
def _environment() -> Environment:
    found = environment().overlay()
    found.filters = found.filters | {
        "prose": _prose,
        "mathml": _maths,
        "decimal": lambda value: decimal_text(value, 30),
        "needs_convention": _needs_convention,
    }
    return found
