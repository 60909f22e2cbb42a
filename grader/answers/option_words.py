"""An option in words, given in slightly other words. Nothing that bears on its meaning may go."""

import re
from collections.abc import Mapping

_SAME_WORDS = [
    (re.compile(rf"\b(?:{pattern})\b"), plain)
    for pattern, plain in (
        (r"can ?not|can't", "can not"),
        (r"(?:does|do|is|are|will|would)n't|won't", "not"),
        (
            r"(?:stays?|remains?) (?:the same|unchanged|constant)|unchanged|no change|not change",
            "same",
        ),
        (r"(?:gets?|becomes?) (?:larger|bigger|greater)|increase[sd]?", "increase"),
        (r"(?:gets?|becomes?) (?:smaller|less)|decrease[sd]?", "decrease"),
        (r"bigger|larger", "greater"),
        (r"simply[- ]supported", "simple"),
        (r"(?:anti|counter)[- ]?clockwise|ccw", "counterclockwise"),
        (r"cw", "clockwise"),
        (r"upwards?", "up"),
        (r"downwards?", "down"),
        (r"(?:at|over|on)(?= (?:point |support |joint )?[a-z]\b)", ""),
        (r"(?:point|support|joint)(?= [a-z]\b)", ""),
        (r"an|the|it'?s?|they|is|are|be|will|would|does|do|that|which|with|statically", ""),
        *zip(("zero", "one", "two", "three", "four", "five", "six"), "0123456", strict=True),
    )
]
_WORD = re.compile(r"[^\W\d_]+|\d+(?:\.\d+)?|(?<![a-z])-|-(?![a-z])|[^\w\s,.;:'\"$(){}-]")
_ARTICLE = re.compile(r"(?:^A|\ba) (?!(?:is|and|to|or)\b)(?=[^\W\d_]{2})")
"""Any other A is a point."""
_CLAUSE = re.compile(r",? (?=(?:which|because|since)\b)")
_DENIALS = {"no", "not", "never", "none", "without", "only", "unless", "except", "but", "if", "or"}


def options_meant(typed: str, options: Mapping[str, str]) -> list[str]:
    """The letter of the option that the text restates, unless its words fit another one too."""
    words = _words(typed)
    whole = [letter for letter, text in options.items() if words == _words(text)]
    fitting = whole or [letter for letter, text in options.items() if {*words} <= {*_words(text)}]
    is_one = words and len(fitting) == 1 and _restates(words, options[fitting[0]])
    return fitting if is_one else []


def _restates(words: list[str], option: str) -> bool:
    """It has the main clause whole, and some or none of a clause that explains it."""
    main, *others = map(_words, _CLAUSE.split(option, maxsplit=1))
    given, explanation = words[len(main) :], others[0] if others else []
    rest = iter(explanation)
    is_within = all(word in rest for word in given)
    keeps_denials = not given or _DENIALS.intersection(explanation) <= {*given}
    return bool(main) and words[: len(main)] == main and is_within and keeps_denials


def _words(text: str) -> list[str]:
    text = text.replace("’", "'").replace("$", "")
    text = _ARTICLE.sub("", text).casefold()
    for pattern, plain in _SAME_WORDS:
        text = pattern.sub(plain, text)
    return [re.sub(r"(?<=[a-z]{2}[^s])s$", "", word) for word in _WORD.findall(text)]
