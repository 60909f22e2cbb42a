"""Multiple choice among words: the author's own options, or the rows of a table."""

import random
from collections.abc import Mapping, Sequence
from dataclasses import replace
from string import ascii_uppercase

from grader.answers.choice_key import ChoiceKey
from grader.bank.derived.prompts import noun_phrase
from grader.bank.draws.chosen_sizes import Row
from grader.bank.draws.draw import Draw
from grader.bank.draws.random_choices import pick, shuffled
from grader.bank.files.problem import PartSpec
from grader.bank.files.text_template import numeric_given
from grader.course.text import readable
from grader.course.variant import Mistake, Option, Part
from grader.errors import InputError

MOST_ROWS = 8


def with_own_options(
    part: Part, spec: PartSpec, context: Mapping[str, object], generator: random.Random
) -> Part:
    """The order does not depend on which is right, so correcting that moves no letter."""
    options = shuffled(generator, spec.options) if spec.shuffle else spec.options
    texts = [" ".join(option.text.render(context)[0].split()) for option in options]
    if len(set(texts)) < len(texts) or not all(texts):
        message = f"part {spec.id}: an option is empty, or reads the same as another."
        raise InputError(message, spec.place)
    remarks = [option.feedback.render(context)[0] if option.feedback else "" for option in options]
    right = [option.is_right for option in options].index(True)
    mistakes = [Mistake("chosen-option", "", words) if words else None for words in remarks]
    part = replace(part, steps=tuple(filter(None, [texts[right], remarks[right]])))
    return _lettered(part, texts, list(map(readable, texts)), right, mistakes)


def offered_rows(draw: Draw, generator: random.Random) -> Sequence[Row]:
    """Neighbours by weight, among which the right one is as likely to be anywhere as it can be."""
    right = [row.will_do for row in draw.rows].index(True)
    last = max(len(draw.rows) - MOST_ROWS, 0)
    start = pick(generator, range(max(right - MOST_ROWS + 1, 0), min(right, last) + 1))
    return draw.rows[start : start + MOST_ROWS]


def with_rows(part: Part, draw: Draw, rows: Sequence[Row]) -> Part:
    goal = draw.shape.table_goal
    assert goal is not None
    texts, mistakes = [], []
    for row in rows:
        sizes = ", ".join(f"${numeric_given(*pair).whole}$" for pair in row.printed.items())
        texts.append(f"{row.label}: {sizes}")
        worst = goal.relations[row.excesses.index(max(row.excesses))].quantities[0][1]
        broken = Mistake("limit-broken", "", noun_phrase(draw.shape.structure, worst))
        mistakes.append(Mistake("oversized", "") if row.will_do else broken)
    right = [row.will_do for row in rows].index(True)
    return _lettered(part, texts, [row.name for row in rows], right, mistakes)


def _lettered(
    part: Part,
    texts: Sequence[str],
    names: Sequence[str],
    right: int,
    mistakes: Sequence[Mistake | None],
) -> Part:
    letters = ascii_uppercase[: len(texts)]
    wrong = ((a, m) for a, m in zip(letters, mistakes, strict=True) if a != letters[right])
    return replace(
        part,
        key=ChoiceKey(letters[right], tuple(letters), names=tuple(names)),
        options=tuple(Option(a, text=text) for a, text in zip(letters, texts, strict=True)),
        mistakes=tuple(replace(mistake, reference=letter) for letter, mistake in wrong if mistake),
    )
