"""An author's Jinja2 text, filled in with one variant's givens."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cached_property

from jinja2 import StrictUndefined, Template, TemplateError, TemplateSyntaxError, meta, nodes
from jinja2.sandbox import ImmutableSandboxedEnvironment

from grader.documents import Entry
from grader.errors import InputError, suggestion
from grader.expressions.printer import symbol_latex
from grader.expressions.units import quantity_latex

HANDED_WORDS = {
    "left": "right",
    "right": "left",
    "clockwise": "counterclockwise",
    "counterclockwise": "clockwise",
}
FLAGS = ("numeric", "symbolic", "si", "us", "mirrored")

_ENVIRONMENT = ImmutableSandboxedEnvironment(undefined=StrictUndefined)
# With no loops, calls or arithmetic, a statement can neither run long nor compute an answer.
_ALLOWED = (
    nodes.Output, nodes.TemplateData, nodes.Name, nodes.Getattr, nodes.Const,
    nodes.If, nodes.CondExpr, nodes.Not, nodes.And, nodes.Or,
)  # fmt: skip
_HANDED = re.compile(
    r"\b(left|right(?![- ]angle)|(?:counter|anti)?-?clockwise)(?:wards?|most)?\b", re.IGNORECASE
)
_MATHS_OR_GIVEN = re.compile(r"\\.|\$|\x02(\w+)\x1f(.*?)\x03", re.DOTALL)


@dataclass(frozen=True)
class Given:
    """A parameter as LaTeX. `{{ L }}` gives `L = 6 m`, or in symbols just `2L`."""

    name: str
    whole: str
    amount: str
    letter: str

    def __str__(self) -> str:
        return self._marked(self.whole)

    @property
    def value(self) -> str:
        return self._marked(self.amount)

    @property
    def symbol(self) -> str:
        """The letter alone, which does not count as stating the value."""
        return self._marked(self.letter, states_value=False)

    def _marked(self, latex: str, *, states_value: bool = True) -> str:
        return f"\x02{self.name if states_value else '_'}\x1f{latex}\x03"


def numeric_given(name: str, text: str) -> Given:
    letter, amount = symbol_latex(name), quantity_latex(text)
    return Given(name, f"{letter} = {amount}", amount, letter)


class TextTemplate:
    def __init__(self, entry: Entry, names: Collection[str], *, handed: bool) -> None:
        """`handed` says that the problem may be mirrored."""
        self._entry = entry
        self.source = source = entry.prose()
        try:
            tree = _ENVIRONMENT.parse(source)
        except TemplateSyntaxError as error:
            entry.fail(
                f"{entry.name} is not valid Jinja2 on its line {error.lineno}: {error.message}. "
                "Write a parameter as {{ L }}, and keep LaTeX's braces apart, as in { {."
            )
        except RecursionError:
            entry.fail(f"{entry.name} is nested too deeply.")
        for node in tree.find_all(nodes.Node):
            if not isinstance(node, _ALLOWED):
                entry.fail(
                    f"{entry.name} may use only {{{{ name }}}} and {{% if %}}. For a worked-out "
                    "size, add a symbol under 'define' and name that."
                )
            if isinstance(node, nodes.Getattr) and node.attr not in ("value", "symbol"):
                entry.fail(f"a parameter has .value and .symbol, but no .{node.attr}.")
            if handed and isinstance(node, nodes.TemplateData):
                self._check_handedness(node.data)
        known = [*names, *HANDED_WORDS, *FLAGS]
        self._used = meta.find_undeclared_variables(tree)
        for name in sorted(self._used - set(known)):
            entry.fail(
                f"{entry.name} uses '{name}', which is not a parameter. {suggestion(name, known)}"
            )
        if re.sub(r"\\.", "", source).count("$") % 2:
            entry.fail(f"{entry.name} has a $ that is not closed. Write a dollar sign as \\$.")
        words = re.sub(r"(?s)\\.|\$.*?(?<!\\)\$", "", source)
        for name in re.findall(r"(?<!\{)\{ *(\w+) *\}(?!\})", words):
            if name in known:
                entry.fail(f"{entry.name} has {{{name}}}. Write {{{{ {name} }}}}, with two braces.")

    def refuse_rows(self, tables: Collection[str]) -> None:
        """Those that a design chooses, whose names would give the answer away."""
        for name in sorted(self._used.intersection(tables)):
            self._entry.fail(
                f"{self._entry.name} uses '{name}', but that is the row which the student is to "
                "find. Write words such as 'the section' in its place."
            )

    @cached_property
    def _template(self) -> Template:
        return _ENVIRONMENT.from_string(self._entry.prose())

    def _check_handedness(self, words: str) -> None:
        if found := _HANDED.search(re.sub(r"\\[a-zA-Z]+", "", words)):
            word = found[1].lower().replace("anti", "counter").replace("-", "")
            self._entry.fail(
                f"'{found[0]}' would be wrong in a mirrored variant. Write {{{{ {word} }}}}, "
                "or remove 'mirror: true'."
            )

    def render(self, context: Mapping[str, object]) -> tuple[str, set[str]]:
        """The text in paragraphs, and the parameters whose values it states."""
        try:
            marked = self._template.render(context)
        except TemplateError as error:
            raise InputError(f"{self._entry.name}: {error}.", self._entry.place) from None
        stated: set[str] = set()
        in_maths = False

        def place(found: re.Match[str]) -> str:
            nonlocal in_maths
            if found[1] is None:
                in_maths ^= found[0] == "$"
                return found[0]
            stated.add(found[1])
            return f"{{{found[2]}}}" if in_maths else f"${found[2]}$"

        paragraphs = re.split(r"\n\s*\n", _MATHS_OR_GIVEN.sub(place, marked).strip())
        return "\n\n".join(" ".join(paragraph.split()) for paragraph in paragraphs), stated
