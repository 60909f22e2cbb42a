"""Groups that are not displayed: Word's `〖PL〗^3` and LaTeX's `{PL}^3` both show PL³."""

import re

from grader.errors import AnswerError

_BRACE = re.compile(r"\\[{}]|[{}〖〗]")
_COMMAND = re.compile(
    r"(?:[_^√]|\\(?:[dtc]?frac|[a-z]*frac|sqrt(?:\[[^\]]*\])?|text\w*|math\w+|operatorname)) *$"
)
_SCRIPT = re.compile(r" *[_^]")
_INNER_BRACKETS = re.compile(r"\([^()]*\)|\[[^\[\]]*\]|\{[^{}]*\}|<[^<>]*>|\\langle.*?\\rangle")
_OPERATOR = re.compile(r"[-+/]|\\over")
_LAST_POWER = re.compile(r"\^ *(?:\w|\{[^{}]*\}|\([^()]*\)) *$")


def without_hidden_groups(text: str) -> str:
    """A power or a subscript after such a group then belongs to its last factor alone."""
    is_latex = "\\" in text or "$" in text
    characters = list(text)
    opened: list[tuple[int, bool]] = []
    numerator_end = -1
    for brace in _BRACE.finditer(text):
        position = brace.start()
        if brace[0] in "{〖":
            is_denominator = numerator_end >= 0 and not text[numerator_end:position].strip()
            command = _COMMAND.search(text, max(0, position - 30), position)
            opened.append((position, is_denominator or bool(command)))
        elif brace[0] in "}〗" and opened:
            start, is_argument = opened.pop()
            numerator_end = brace.end() if text[:start].rstrip().endswith("frac") else -1
            if is_argument or not _SCRIPT.match(text, brace.end()):
                continue
            if _can_be_opened(text[start + 1 : position], brace[0] == "〗", is_latex):
                characters[start], characters[position] = " ", ""
    return "".join(characters).replace("〖", "(").replace("〗", ")")


def _can_be_opened(inside: str, is_from_word: bool, is_latex: bool) -> bool:
    if not inside.strip() or _LAST_POWER.search(inside):
        return False
    outermost, count = inside, 1
    while count:
        outermost, count = _INNER_BRACKETS.subn("", outermost)
    if is_from_word or not _OPERATOR.search(outermost):
        return True
    if is_latex and "\\over" not in outermost:
        raise AnswerError(
            "bracket",
            f"LaTeX does not show the braces round '{inside[:30]}', so the power can be read in "
            "two ways. Use round brackets.",
        )
    return False  # Typed by hand, the braces are brackets.
