"""Groups that are not displayed: Word's `〖PL〗^3` and LaTeX's `{PL}^3` both show PL³."""

import re

from grader.errors import AnswerError

_BRACE = re.compile(r"\\[{}]|[{}〖〗]")
_COMMAND = re.compile(
    r"(?:[_^√]|\\(?:[dtc]?frac|[a-z]*frac|sqrt(?:\[[^\]]*\])?|text\w*|math\w+|operatorname)) *$"
)
_OPERATION = re.compile(r"(?:/|sin|cos|tan|abs|sqrt|[\d)]\^\d)\W?$")
"""Word sets what follows one of these as a whole."""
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
            inside, is_from_word = text[start + 1 : position], brace[0] == "〗"
            if is_argument:
                continue
            if _SCRIPT.match(text, brace.end()):
                is_opened = _can_be_opened(inside, is_from_word, is_latex)
            else:
                is_operand = _OPERATION.search(text, 0, start) or text.startswith("/", brace.end())
                is_opened = is_from_word and not is_operand
            if is_opened:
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
