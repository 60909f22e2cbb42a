"""The signs of phones, word processors and PDFs, folded to the few characters of the grammar."""

import html
import re
import unicodedata
from functools import lru_cache

from grader.errors import AnswerError
from grader.expressions.reading.braces import without_hidden_groups
from grader.expressions.reading.latex import without_latex
from grader.expressions.reading.limits import MAX_LENGTH, too_large

_VARIANTS = {
    "-": "−‐‑‒–—―⁃﹘﹣➖˗ー",
    "+": "➕",
    "*": "×·⋅∙•∗⁎✕✖✱⨯⨉・･⋆",
    "/": "÷∕⁄⧸⟋➗",
    "^": "ˆ∧‸",
    "=": "≈≃≅≡≒≔∼",
    "=>": "⇒⟹∴",
    "<": "⟨〈\u2329‹❬❮⧼˂",
    ">": "⟩〉\u232a›❭❯⧽˃",
    "(": "⟮❨❪",
    ")": "⟯❩❫",
    "[": "【〔⟦",
    "]": "】〕⟧",
    "|": "∣│ǀ",
    "'": "′’‘´ʹ",
    '"': "″”“ʺ",
    "°": "º˚∘",
    ".": "。٫",
    ",": "、",
    "Δ": "∆△▵",
    "α": "∝ɑ⍺",
    "E": "ᴇ",
    "≤": "⩽≦",
    " ": "`\u2062",
    "↑": "⬆⇧⇑⭡🡑🠕▲⤒↥👆",
    "↓": "⬇⇩⇓⭣🡓🠗▼⤓↧👇∨˅⌄",
    "↖": "⬉⇖⭦🡔",
    "↗": "⬈⇗⭧🡕",
    "↘": "⬊⇘⭨🡖",
    "↙": "⬋⇙⭩🡗",
    "←": "⬅⇦⭠🡐⟵👈",
    "→": "➡⇨⭢🡒⟶➔➜👉",
    "↺": "⟲↶⭯⥀🔄⤹",
    "↻": "⟳↷⭮⥁🔃⤸",
}
_PLAIN = {variant: plain for plain, variants in _VARIANTS.items() for variant in variants}
# Greek and Cyrillic letters that look like Latin ones.
_PLAIN |= zip("ΑΒΕΖΗΙΚΜΝΟΡΤΥΧοАВЕКМНОРСТХаеорсх", "ABEZHIKMNOPTYXoABEKMHOPCTXaeopcx", strict=True)
# Old documents keep the Symbol font's signs at its own codes, moved up to U+F000.
_PLAIN |= {
    chr(0xF000 + ord(code)): plain
    for code, plain in zip("-+=()/´×°abdpqsDÖáñ\xad¯", "-+=()/**°αβδπθσΔ√<>↑↓", strict=True)
}

_RAISED, _LOWERED = "⁰¹²³⁴⁵⁶⁷⁸⁹", "₀₁₂₃₄₅₆₇₈₉"
_VULGAR = re.compile(f"[¼-¾⅐-⅞]|[{_RAISED}]+[⁄/][{_LOWERED}]+")
_SUPERSCRIPT = re.compile(f"\\^?([{_RAISED}⁺⁻⁽⁾ⁿ]+(?:[ᐟ˙][{_RAISED}]+)?)")
_SUBSCRIPT = re.compile(f"_?([{_LOWERED}ₐ-ₜᵢ-ᵪⱼ]+)")
_RAISED_SIGNS = str.maketrans("ᐟ˙", "/.")
_TAG = re.compile(r"<(su[bp])>([^<>]*)</\1>")
_ENTITY = re.compile(r"&(?:[A-Za-z]+\d?|#\d{1,6});")
_CODE = re.compile(
    r"\b(?:np|numpy|math|sp|sym|sympy|Math)\.(?=[A-Za-z])|\.(?=[*/^])|%(?=pi\b)|(?<=[^\W_]_)_(?=\w)"
)
"""The characters that Python, MATLAB, Maxima and Maple add to a name or a sign."""
_EQUATION_IMAGE = re.compile(r"\[LaTeX: (.*?)\](?: ?\(\S*/equation_images/\S*\)|$)")
"""An equation as Canvas's reports have it."""
_WORDS_IN_QUOTES = re.compile(r'(?<=\d) ?" ?([a-wA-Z][A-Za-z·⋅/* -]*)"')
"""Word's way of setting a unit upright."""
_RAISED_POINT = re.compile(r"(?:^|= ?)-?\d+·\d+(?: [^\W\d]+)*$")
_RAISED_MINUS = re.compile(r"(?:^|(?<=[=(:])) *⁻(?=[0-9.A-Za-z])")
"""A calculator's sign of a negative number."""


def plain_text(typed: str) -> str:
    """The answer with one spelling for each sign, and single spaces."""
    if len(typed) > MAX_LENGTH:
        raise too_large(f"more than {MAX_LENGTH:,} characters")
    text = _without_html(typed) if "&" in typed or "</" in typed else typed
    if "[LaTeX:" in text:
        text = _EQUATION_IMAGE.sub(r"$\1$", text)
    if '"' in text:
        text = _WORDS_IN_QUOTES.sub(r" \1", text)
    if not text.isascii() or "`" in text:
        text = _without_variants(text)
    if "}" in text or "〖" in text or "〗" in text:
        text = without_hidden_groups(text)
    if "\\" in text or "$" in text:
        text = without_latex(text)
    if "." in text or "%" in text or "__" in text:
        text = _CODE.sub("", text)
    if text.startswith("**") and text.endswith("**"):
        text = text[2:-2]
    text = " ".join(text.replace("**", "^").split())
    if not text:
        raise AnswerError("blank", "No answer was given.")
    return text


def _without_html(text: str) -> str:
    """The markup that the text box of a course site leaves in its export."""
    text = _TAG.sub(lambda found: f"{'^' if found[1] == 'sup' else '_'}{{{found[2]}}}", text)
    return _ENTITY.sub(lambda found: html.unescape(found[0]), text)


def _without_variants(text: str) -> str:
    if "·" in text and _RAISED_POINT.search(text):
        raise AnswerError("syntax", "The raised dot can be a decimal point or times. Type . or *.")
    # Raised and lowered digits come first, because Unicode's own folding would level them.
    text = _VULGAR.sub(_fraction, _RAISED_MINUS.sub("-", text))
    text = _SUPERSCRIPT.sub(lambda found: f"^({found[1].translate(_RAISED_SIGNS)})", text)
    text = _SUBSCRIPT.sub(lambda found: f"_{{{found[1]}}}", text)
    return "".join(map(_plain_character, text))


def _fraction(found: re.Match[str]) -> str:
    top, bottom = re.split("[⁄/]", unicodedata.normalize("NFKC", found[0]))
    return rf"\frac{{{top}}}{{{bottom}}}"


@lru_cache(maxsize=4096)
def _plain_character(character: str) -> str:
    if character in _PLAIN:
        return _PLAIN[character]
    category = unicodedata.category(character)
    if category == "Cf" or "\ufe00" <= character <= "\ufe0f":
        return ""
    if category == "Cs":  # Half a character, which no file of messages could hold.
        return "\ufffd"
    if category == "Nd":
        return str(unicodedata.decimal(character))
    if category in ("No", "Lm") and character not in _RAISED + _LOWERED + "ⁿₐₑₒₓₕₖₗₘₙₚₛₜᵢᵣᵤᵥⱼ":
        # Folding a circled digit or a raised letter would pass it off as an ordinary one.
        return character
    return "".join(
        _PLAIN.get(folded, folded) for folded in unicodedata.normalize("NFKC", character)
    )
