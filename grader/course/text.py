"""Text made plain, to be shown on one line or compared."""

import re
import unicodedata
from functools import cache, lru_cache
from typing import Any

_QUOTED_LENGTH = 60
_MATHS = re.compile(r"(?<!\\)\$+(.+?)(?<!\\)\$+", re.DOTALL)
_COMPOUND_SCRIPT = re.compile(r"([_^])\{([^{}]+[-+/][^{}]+)\}")
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def quoted(text: str) -> str:
    """Typed text for a message: short, and on one line."""
    shown = one_line(text[:_QUOTED_LENGTH])
    return f"'{shown}...'" if len(text) > _QUOTED_LENGTH else f"'{shown}'"


def alphanumeric(title: str) -> str:
    """Letters and digits alone, without case or accents."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", title).casefold()))


def one_line(text: str) -> str:
    """Text that cannot start a line of its own."""
    return " ".join(_UNPRINTABLE.sub(" ", text).split())


@lru_cache(maxsize=4096)
def readable(text: str) -> str:
    """Text with its LaTeX spelled out: `$\\theta_{B}$` becomes `θ_B`."""
    spelled = _MATHS.sub(lambda maths: _spelled(maths[1]), text)
    # LaTeX drops the space after a command, which leaves "0 ≤x".
    spelled = re.sub("( [≤≥≠≈×·±])", r"\1 ", spelled)
    return spelled.replace("^∘", "°").replace(r"\$", "$")


def _spelled(latex: str) -> str:
    prepared = _COMPOUND_SCRIPT.sub(r"\1(\2)", re.sub(r"\\[dt]frac", r"\\frac", latex))
    try:
        # The converter takes two primes for a closing quotation mark.
        return str(_converter().latex_to_text(prepared)).replace("”", "''")
    except (AttributeError, IndexError, KeyError):  # A command that lacks its arguments.
        return latex


@cache
def _converter() -> Any:
    from pylatexenc import latex2text  # Slow to load, and reading hand-ins seldom needs it.

    context = latex2text.get_default_latex_context_db()
    fraction = latex2text.MacroTextSpec("frac", simplify_repl=_fraction)
    context.add_context_category("fractions", macros=[fraction], prepend=True)
    return latex2text.LatexNodes2Text(latex_context=context, strict_latex_spaces=True)


def _fraction(node: Any, l2tobj: Any) -> str:
    """The library's own rule drops the brackets of `(a + b)/2`. It passes `l2tobj` by name."""
    terms = [l2tobj.nodelist_to_text([term]).strip() for term in node.nodeargd.argnlist]
    return "/".join(term if re.fullmatch(r"\d+|\w(_\w+)?", term) else f"({term})" for term in terms)
