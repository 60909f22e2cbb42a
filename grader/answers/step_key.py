"""One step of the working. Its key reads it; `marking.steps` judges it beside the other steps."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from typing import Any

import msgspec

from grader.answers.base import CORRECT, INCORRECT, INVALID, KEY_FIGURES, Judgement, Key
from grader.answers.number_key import NumberKey
from grader.answers.rules import DEFAULT_RULES, Rules
from grader.answers.step_choices import read_degree, read_names
from grader.answers.step_equations import read_conditions, read_equation
from grader.answers.step_laws import read_balance, read_law, read_worked
from grader.answers.step_reading import (
    Vocabulary,
    WrittenStep,
    read_any_value,
)
from grader.errors import AnswerError
from grader.expressions import dimensions as dim
from grader.expressions.records import record

DEGREE, REDUNDANTS, DISPLACEMENT, EQUATION = "degree", "redundants", "displacement", "equation"
MOMENT, CONDITIONS, CONSTANT = "moment", "conditions", "constant"
FIXED_END, LOAD_TERM, CHORD, SPRING = "fixed-end-moment", "load-term", "chord", "spring"
KNOWN_MOMENT, END_MOMENT = "known-moment", "end-moment"
BALANCE, THREE_MOMENT = "balance", "three-moment"
REAL_MOMENT, UNIT_MOMENT, SHARE = "real-moment", "unit-moment", "share"
LAWS = (CHORD, SPRING, KNOWN_MOMENT, END_MOMENT)
"""The equations that give one quantity, which is the first force of their vocabulary."""
EQUATIONS = (EQUATION, BALANCE, THREE_MOMENT, *LAWS)
LISTS = (REDUNDANTS, CONDITIONS)
"""The steps that have several items. Each is also its part's id."""

_READERS = {
    DEGREE: read_degree,
    REDUNDANTS: read_names,
    **dict.fromkeys(EQUATIONS, read_equation),
    CONDITIONS: read_conditions,
}
_DIMENSIONS = {
    **dict.fromkeys((MOMENT, REAL_MOMENT, FIXED_END), (dim.MOMENT,)),
    LOAD_TERM: (dim.RIGIDITY,),
    UNIT_MOMENT: (dim.LENGTH, dim.RATIO),
    SHARE: (dim.LENGTH, dim.RATIO),
    CONSTANT: (dim.RIGIDITY, dim.RIGIDITY * dim.LENGTH, dim.MOMENT, dim.FORCE),
    DISPLACEMENT: (
        *(dim.LENGTH, dim.RATIO),
        *(dim.LENGTH / dim.FORCE, dim.RATIO / dim.FORCE, dim.RATIO / dim.MOMENT),
    ),
}
"""Those that each kind of value may have."""


@record
class StepKey(Key):
    """The reference is that of one right path."""

    reference: str
    step: str
    vocabulary: Vocabulary
    indices: tuple[int, ...] = ()
    """Of a displacement, the numbers of its release and its cause; of a moment, of its stretch."""
    has_own_numbers: bool = False

    kind = "step"
    stored_field = "step"

    @property
    def is_shared(self) -> bool:
        return not self.has_own_numbers

    @property
    def holds_equations(self) -> bool:
        return self.step in (*EQUATIONS, CONDITIONS)

    def is_item(self, text: str) -> bool:
        return self.step in LISTS and self.judge(text).verdict != INVALID

    def read(self, typed: str, rules: Rules = DEFAULT_RULES) -> WrittenStep:
        """Raises AnswerError."""
        if self.step in (CHORD, KNOWN_MOMENT) and typed.strip():
            return read_law(self.vocabulary, typed, rules, is_known=True)
        if self.step in (SPRING, END_MOMENT, BALANCE, THREE_MOMENT) and typed.strip():
            read = partial(read_law, is_known=False) if self.step in LAWS else read_balance
            return read_worked(read, self.vocabulary, typed, rules)
        if self.step in _READERS:
            return _READERS[self.step](self.vocabulary, typed, rules)
        return read_any_value(self.vocabulary, typed, rules, _DIMENSIONS[self.step])

    def judge(self, typed: str, rules: Rules = DEFAULT_RULES) -> Judgement:
        """Alone, a step is known to be right only if it reads as the reference does."""
        try:
            read_as = self.read(typed, rules).text
        except AnswerError as error:
            return Judgement(INVALID, error.code, message=error.message)
        if typed in (self.reference, self.text()):
            return Judgement(CORRECT, read_as=read_as)
        message = "This is not the key's text, but may be right: mark it beside the other steps."
        return Judgement(INCORRECT, "needs-other-steps", read_as, message)

    def preview(self, typed: str, rules: Rules) -> str:
        return self.read(typed, rules).latex

    def text(self, figures: int = KEY_FIGURES, *, padded: bool = False) -> str:
        if self.has_own_numbers and self.step != EQUATION:
            return NumberKey(self.reference).text(max(figures, KEY_FIGURES))
        return self.reference

    def latex(self) -> str:
        return self.read(self.text()).latex

    def is_given_away_by(self, other: Key) -> bool:
        return False

    @property
    def instruction(self) -> str:
        forces = ", ".join(name for name, _ in self.vocabulary.forces)
        return {
            REDUNDANTS: f"Write names from: {forces}",
            **dict.fromkeys(EQUATIONS, "Write one equation, with its own = sign."),
            **dict.fromkeys((CHORD, KNOWN_MOMENT), "Write it by itself, or as an equation."),
            CONDITIONS: "Write equations with commas between them, such as: v'(c) = 0, v(d) = e",
        }.get(self.step, "")

    def note(self) -> dict[str, object]:
        vocabulary = {k: v for k, v in msgspec.to_builtins(self.vocabulary).items() if v}
        return {"step": self.step, "vocabulary": vocabulary}

    @classmethod
    def from_note(cls, note: Mapping[str, Any]) -> StepKey:
        return msgspec.convert({"vocabulary": {}, **note, "reference": "0"}, cls)
