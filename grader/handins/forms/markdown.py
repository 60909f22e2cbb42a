"""The markup of Markdown, LaTeX and JSON, taken off a line of a form."""

import re
from functools import lru_cache

_LONGEST = 3_000
_CLUE = re.compile(r'[*`~\\]|^[>$_=+|:{}"-]|^##|__|[=:] ?_')
_LAYOUT = re.compile(
    r"(?:```|~~~) ?\w*|\$\$|\\[\[\]]|\\(?:begin|end)\{\w+\*?\}|[-_*= ]{3,}|\|?(?: ?:?-+:? ?\|)+"
    r"|[{}]|\\(?:hline|(?:top|mid|bottom)rule|maketitle|newpage)"
)
_QUOTE = re.compile(r"^(?:> +|>(?=[^\W\d]))+")
_CODE = re.compile(r"(`{1,3})([^`]+)\1")
_STRUCK = re.compile(r"~~(?=[^\s~])[^~]+~~ ?")
_BOLD = re.compile(r"(?<![\w)\]}*])(\*\*\*?|__)(?=[^\s*])(.+?)(?<=\S)\1(?:(?![\w(*])|(?<=[=:]..))")
"""Not the power in `L**2`, which follows a name or a bracket."""
_ITALIC = re.compile(
    r"(?:^|(?<=[=:] )|(?<=^[-*+] ))([*_])(?=[^\s*_])(.+?)(?<=\S)\1(?=$| ?[=:]|(?<=:.) )"
)
_DISPLAYED = re.compile(r"(?:\$\$?([^$]+)\$\$?|\\\[(.+)\\\]|\\\(((?:(?!\\\)).)+)\\\))[.,]?")
_BOXED = re.compile(r"\\boxed\{([^=]+=.+)\}")
_ESCAPED = re.compile(r"\\([_*#])")
_COMMAND = re.compile(
    r"\\(?:(?:sub)*section\*?|paragraph|textbf|emph)\{([^{}]*)\}"
    r"|^\\(?:item(?: |\[(.*?)\])|noindent )"
)
_BANNER = re.compile(r"([-=*~#])\1{2,} ?([^-=*~#]+?) ?\1{3,}")
_PAIR = re.compile(r'(?:^\{ ?)?"([^"]+)": ?(?:"([^"]*)"|([-\d.e]+))(?: ?\}$|,$)?')


def without_markdown(line: str) -> str:
    """The line as it would be displayed. A heading keeps one `#`, and struck-out text goes."""
    if len(line) > _LONGEST or line.startswith("# Reading "):
        return line
    return _displayed(line)


@lru_cache(maxsize=4096)
def _displayed(line: str) -> str:
    """Most lines are the same on every form."""
    if not _CLUE.search(line):
        return line
    if _LAYOUT.fullmatch(line):
        return ""
    if banner := _BANNER.fullmatch(line):
        line = banner[2]
    line = _PAIR.sub(r"\1: \2\3", _COMMAND.sub(r"\1\2", line))
    line = _CODE.sub(r"\2", _STRUCK.sub("", _QUOTE.sub("", line)))
    line = _ITALIC.sub(r"\2", _BOLD.sub(r"\2", _ESCAPED.sub(r"\1", line)))
    for wrapper in (_DISPLAYED, _BOXED):
        if found := wrapper.fullmatch(line.strip()):
            line = "".join(filter(None, found.groups()))
    line = re.sub(r"&(?==|\\approx)", "", line.removesuffix("\\\\"))
    return re.sub("^#+", "#", line).strip()
