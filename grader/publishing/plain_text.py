"""A variant with its worked solution, for a terminal."""

import textwrap
from collections.abc import Iterator

from grader.course.text import readable
from grader.course.variant import Part, Variant
from grader.publishing.blocks import Block, EquationLines, Heading, Paragraph
from grader.publishing.worked import worked_solution

_WIDTH = 90


def variant_text(variant: Variant) -> str:
    pieces = [f"{readable(variant.title)} ({variant.problem})"]
    pieces += map(_wrapped, variant.statement.split("\n\n"))
    pieces += [_wrapped(f"Picture: {variant.picture_words}")] * bool(variant.picture)
    pieces += map(_part, variant.parts)
    pieces += (text for block in worked_solution(variant) for text in _block(block))
    return "\n\n".join(pieces)


def _wrapped(text: str) -> str:
    return textwrap.fill(readable(text), _WIDTH, break_long_words=False, break_on_hyphens=False)


def _part(part: Part) -> str:
    worded = ((option.letter, option.value or readable(option.text)) for option in part.options)
    options = [f"  ({letter}) {words}" for letter, words in worded if words]
    return "\n".join([_wrapped(part.prompt), *options, f"  {part.id} = {part.key.text(6)}"])


def _block(block: Block) -> Iterator[str]:
    if isinstance(block, Heading):
        heading = readable(block.text)
        yield f"{heading}\n{'-' * len(heading)}"
    elif isinstance(block, Paragraph):
        yield _wrapped(block.text)
    elif isinstance(block, EquationLines):
        yield "\n".join(f"    {readable(f'${line}$')}" for line in block.lines)
