"""Bounds on an answer, far above any honest one. They are checked before any arithmetic."""

from grader.errors import AnswerError

MAX_LENGTH = 2000
MAX_DEPTH = 32
MAX_DIGITS = 100
MAX_EXPONENT = 100
MAX_FACTORS = 3000
"""Symbols and numbers in the answer, with every power written out as a product."""
MAX_KINKS = 20
"""Singularity brackets and absolute values."""
MAX_READINGS = 512
MAX_EFFORT = 30_000
"""Tokens over all readings. Each function or kink counts for `FUNCTION_EFFORT` of them."""
FUNCTION_EFFORT = 40
MAX_STEPS = 8


def too_large(what: str) -> AnswerError:
    return AnswerError("too-large", f"The answer has {what}. Simplify it.")
