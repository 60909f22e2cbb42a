"""Names that a problem does not declare but that textbooks use, as a key stores them."""

from collections.abc import Callable, Iterable

from grader.errors import AnswerError
from grader.expressions.strict_parser import parse_formula
from grader.expressions.tree import Formula, substitute, symbols_in

Pairs = tuple[tuple[str, str], ...]
"""Names with spaces between them, beside the formula that each stands for."""
EITHER_SIGN = "±"
"""Leads the formula of a name whose sense may be the opposite one, and which is refused."""


def only_free(usual: Iterable[tuple[str, str]], is_taken: Callable[[str], bool]) -> Pairs:
    """Less the names that mean something already, or that would get two meanings."""
    pairs = dict.fromkeys((name, meaning) for names, meaning in usual for name in names.split())
    given = [name for name, _ in pairs]
    grouped: dict[str, list[str]] = {}
    for name, meaning in pairs:
        if given.count(name) == 1 and not is_taken(name):
            grouped.setdefault(meaning, []).append(name)
    return tuple((" ".join(names), meaning) for meaning, names in grouped.items())


class UsualNames:
    def __init__(self, usual: Pairs = ()) -> None:
        self.meanings = {name: meaning for names, meaning in usual for name in names.split()}

    def replaced(self, formula: Formula) -> Formula:
        """In the names that the problem declares."""
        if not self.meanings or not (used := sorted(symbols_in(formula) & self.meanings.keys())):
            return formula
        for name in used:
            if (meaning := self.meanings[name]).startswith(EITHER_SIGN):
                own = meaning.removeprefix(EITHER_SIGN)
                raise AnswerError(
                    "unknown-name",
                    f"'{name}' can mean {own} or -{own} here. Write {own}, in the sense that the "
                    "question gives it.",
                )
        return substitute(formula, {name: parse_formula(self.meanings[name]) for name in used})
