"""The two families of error: an author's or instructor's, and a student's."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(Exception):
    """A mistake in a file or an argument. The message names the cause and the remedy."""

    def __init__(self, message: str, place: str = "") -> None:
        super().__init__(message, place)
        self.message = message
        self.place = place

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message


class AnswerError(Exception):
    """A student's answer that cannot be read or is refused. `code` is stable; wording is not."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(code, message)
        self.code = code
        self.message = message

    def __str__(self) -> str:
        return self.message


def listed(names: Iterable[str], conjunction: str = "and") -> str:
    """Names as a phrase: "A, B and C"."""
    *others, last = [*names] or ["none"]
    return f"{', '.join(others)} {conjunction} {last}" if others else last


def first_few(items: list[str], most: int = 6) -> str:
    more = len(items) - most
    return listed([*items[:most], *([f"{more} more"] if more > 0 else [])])


def suggestion(name: str, known: Iterable[str]) -> str:
    """The sentence that follows "unknown name": the nearest known one, or else all of them."""
    by_lower_case = {candidate.lower(): candidate for candidate in known}
    close = get_close_matches(name.lower(), by_lower_case, n=1, cutoff=0.7)
    if close:
        return f"Did you mean '{by_lower_case[close[0]]}'?"
    choices = list(by_lower_case.values())
    if not choices:
        return "There are none."
    if len(choices) > 20:
        return f"Choose from {', '.join(choices[:20])} and {len(choices) - 20} more."
    return f"Choose from {listed(choices, 'or')}."
