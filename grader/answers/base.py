"""The interface of a kind of answer, and the verdict that it gives."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import TYPE_CHECKING, Any, ClassVar

from grader.answers.rules import DEFAULT_RULES, Rules
from grader.expressions.records import record

if TYPE_CHECKING:
    from grader.answers.reader import ReadAnswer

CORRECT, INCORRECT, INVALID = "correct", "incorrect", "invalid"
COMMA, TWO_VALUES = "comma", "two-values"
KEY_FIGURES = 4
"""The significant figures to which a key is shown to a student."""


@dataclass(frozen=True, slots=True)
class Fault:
    """One wrong feature of an answer that has several."""

    code: str
    place: str
    words: str
    """With maths between dollar signs."""


@record
class Judgement:
    verdict: str
    code: str = ""
    """The reason, for scripts: stable, and empty when there is nothing to say."""
    read_as: str = ""
    message: str = ""
    review: bool = False
    """A person should look: the text is right by one of its two values, or would be by the other
    reading of a comma, as in `7,110`."""
    figures_ok: bool = True
    """False if the number breaks the rule on significant figures. The verdict ignores that."""
    answer: ReadAnswer[Any] | None = field(default=None, compare=False, repr=False)
    """A number or a formula as it was read, unless it is invalid."""
    credit: Fraction = Fraction(0)
    """The share that a wrong drawing earns for its right features."""
    faults: tuple[Fault, ...] = ()

    @property
    def share(self) -> Fraction:
        return Fraction(1) if self.verdict == CORRECT else self.credit

    def with_doubtful_comma(self, rules: Rules) -> Judgement:
        """For a text that would earn more if its commas were read the other way."""
        meaning = "is a decimal mark" if rules.decimal_comma else "separates thousands"
        message = f"{self.message} The comma here {meaning}.".lstrip()
        return replace(self, code=self.code or COMMA, message=message, review=True)

    def review_reason(self, *, earns_credit: bool) -> str:
        """The code under which the answer goes on the review list, if it does."""
        if earns_credit and self.answer and self.answer.has_two_values:
            return TWO_VALUES
        return COMMA if self.review and self.verdict != CORRECT else ""


class Key(ABC):
    """The key to one part, which judges answers to it. A subclass is stored as its fields."""

    __slots__ = ()

    kind: ClassVar[str]
    """Its name in the notes at the end of a form."""
    stored_field: ClassVar[str]
    """A field that tells its stored form from those of the kinds after it in `KINDS`."""
    is_drawn: ClassVar[bool] = False
    """Whether pages offer an editor for its text."""
    item_separator: ClassVar[str] = ","
    """What joins the items that a form gives on a line each."""
    takes_figures: ClassVar[bool] = False
    """Whether a rule on significant figures applies."""

    if TYPE_CHECKING:

        @property
        def reference(self) -> str:
            """The right answer, as text that `judge` accepts."""

    @property
    def is_shared(self) -> bool:
        """Whether many students have the same key, so that a release stores it once."""
        return False

    @abstractmethod
    def judge(self, typed: str, rules: Rules = DEFAULT_RULES) -> Judgement:
        """Any text gets a verdict. Only a faulty key raises an error, an InputError."""

    def without_secrets(self, typed: str, rules: Rules) -> tuple[Key, Rules]:
        """The key and rules for saying how the text is read, which must give no answer away."""
        return self, rules

    def refusal(self, typed: str, rules: Rules) -> str:
        """The web page's reason not to take the text, which then uses no attempt; or else empty.

        This must not depend on what is right, or a refusal would be a free guess.
        """
        judgement = self.judge(typed, rules)
        return judgement.message if judgement.verdict == INVALID else ""

    def preview(self, typed: str, rules: Rules) -> str:
        """As LaTeX, how a text that is not refused is read; empty if that needs no showing."""
        return ""

    def check(self) -> None:  # noqa: B027
        """Raise InputError for a key that no answer could be judged by."""

    def text(self, figures: int = KEY_FIGURES, *, padded: bool = False) -> str:
        """The right answer as a student might type it."""
        return self.reference

    def latex(self) -> str:
        return rf"\text{{{self.reference}}}"

    @property
    @abstractmethod
    def instruction(self) -> str:
        """A line for a form or a notebook, such as `Unit: kN`. It may be empty."""

    @property
    def holds_equations(self) -> bool:
        """Whether an = sign is part of the answer, and not the end of a label."""
        return False

    def is_item(self, text: str) -> bool:
        """Whether the answer is a list in which the text could stand, on a line of its own."""
        return False

    @property
    def unit_shown(self) -> str:
        return ""

    @property
    def offered_symbols(self) -> list[str]:
        return []

    def is_given_away_by(self, other: Key) -> bool:
        """Whether one who knows the other key can answer this part."""
        return self.judge(other.reference).verdict == CORRECT

    @abstractmethod
    def note(self) -> dict[str, object]:
        """The data for reading an answer offline, with no hint at the right one."""

    @classmethod
    @abstractmethod
    def from_note(cls, note: Mapping[str, Any]) -> Key:
        """A key that reads as the real one does, with a stand-in for its reference."""
