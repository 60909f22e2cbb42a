"""The order of a step's hints. Unlike their texts, this needs no solver."""

from grader.answers.step_key import CONSTANT, DISPLACEMENT, EQUATION, MOMENT, StepKey
from grader.course.help import LINE
from grader.course.variant import Part, Variant

IDEA, METHOD = "idea", "method"


def step_of(part: Part) -> str:
    return part.key.step if isinstance(part.key, StepKey) else ""


def authors_hints(variant: Variant, part: Part) -> dict[str, str]:
    texts = (text for step, text in variant.hints if step == step_of(part))
    return {f"author {number}": text for number, text in enumerate(texts, 1)}


def hint_names(variant: Variant, part: Part) -> list[str]:
    return [IDEA, *authors_hints(variant, part), METHOD, LINE]


def needs_choice(part: Part, name: str) -> bool:
    """Whether the hint is written for particular redundants."""
    return name in (METHOD, LINE) and step_of(part) in (DISPLACEMENT, EQUATION, MOMENT, CONSTANT)
