"""Multiple choice among words: the author's own options, or the rows of a table."""

import random
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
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
_OF_THE_OTHERS = re.compile(
    r"\b(?:all|none|both|neither|either|any) of (?:the above|these|them|the others?)\b"
    r"|^(?:both|neither)\.?$",
    re.IGNORECASE,
)


def with_own_options(
    part: Part, spec: PartSpec, context: Mapping[str, object], generator: random.Random
) -> Part:
    """The order does not depend on which is right, so correcting that moves no letter."""
    written = [" ".join(option.text.render(context)[0].split()) for option in spec.options]
    order = _order(spec, list(map(readable, written)), generator)
    options, texts = [spec.options[n] for n in order], [written[n] for n in order]
    if len(set(texts)) < len(texts) or not all(texts):
        message = f"part {spec.id}: an option is empty, or reads the same as another."
        raise InputError(message, spec.place)
    remarks = [option.feedback.render(context)[0] if option.feedback else "" for option in options]
    right = [option.is_right for option in options].index(True)
    mistakes = [Mistake("chosen-option", "", words) if words else None for words in remarks]
    part = replace(part, steps=tuple(filter(None, [texts[right], remarks[right]])))
    return _lettered(part, texts, list(map(readable, texts)), right, mistakes)


def _order(spec: PartSpec, texts: Sequence[str], generator: random.Random) -> Sequence[int]:
    """An option that speaks of letters or of the others must mean the same on every sheet."""
    places, letters = range(len(texts)), ascii_uppercase[: len(texts)]
    lettered = [(n, text.upper()) for n, text in enumerate(texts) if text.upper() in [*letters]]
    for place, letter in lettered:
        if letters[place] != letter:
            raise InputError(
                f"part {spec.id}: the option '{texts[place]}' would be taken for the letter of "
                f"another. Add a word, as in 'Point {letter}'.",
                spec.place,
            )
    if lettered or not spec.shuffle:
        return places
    fixed = {n for n in places if _OF_THE_OTHERS.search(texts[n])}
    order = list(places)
    # What is above such an option stays above it.
    for start, end in pairwise([-1, *sorted(fixed), len(texts)]):
        order[start + 1 : end] = shuffled(generator, order[start + 1 : end])
    return order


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
