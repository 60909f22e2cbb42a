"""Reads the options of an author's own multiple choice."""

from collections.abc import Collection

from grader.bank.files.problem import OwnOption
from grader.bank.files.text_template import TextTemplate
from grader.documents import Entry

MAX_OPTIONS = 10


def read_options(entry: Entry, names: Collection[str], *, handed: bool) -> tuple[OwnOption, ...]:
    options, texts = [], set()
    for item in entry.items():
        found = {"text": item}
        if isinstance(item.value, dict):
            found = dict(item.fields(("text",), ("right", "feedback")))
        if (text := " ".join(found["text"].prose().split())) in texts or not text:
            item.fail("each option needs a text of its own.")
        texts.add(text)
        feedback = found.get("feedback")
        options.append(
            OwnOption(
                TextTemplate(found["text"], names, handed=handed),
                "right" in found and found["right"].flag(),
                TextTemplate(feedback, names, handed=handed) if feedback else None,
            )
        )
    if not 2 <= len(options) <= MAX_OPTIONS:
        entry.fail(f"give a list of 2 to {MAX_OPTIONS} options.")
    if sum(option.is_right for option in options) != 1:
        entry.fail("mark exactly one option as right, as in {text: It doubles, right: true}.")
    return tuple(options)
