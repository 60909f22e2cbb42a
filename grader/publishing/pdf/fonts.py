"""The choice of fonts for scripts that need more than the right characters."""

import unicodedata
from collections.abc import Iterable

from fontTools.ttLib import TTFont
from typst import FontInfo

_CJK = ("HIRAGANA", "KATAKANA", "HANGUL", "IDEOGRAPHIC", "CJK")


def script_of(character: str) -> str:
    first = unicodedata.name(character, "").replace("-", " ").partition(" ")[0]
    return "CJK" if first in _CJK else first.title()


def font_with(character: str) -> str:
    """A free font to suggest."""
    if unicodedata.category(character) in ("So", "Sk") and ord(character) > 0x2500:
        return "Noto Emoji"
    script = script_of(character)
    return f"Noto Sans {script}" if script else f"one that has U+{ord(character):04X}"


def devanagari_family(fonts: Iterable[FontInfo]) -> str | None:
    """One that can join the letters. A font that comes with Typst has them, but cannot."""
    installed = sorted((font.family, font.path, font.index) for font in fonts if font.path)
    return next((family for family, path, index in installed if _joins(path, index)), None)


def _joins(path: str, index: int) -> bool:
    try:
        with TTFont(path, fontNumber=index, lazy=True) as font:
            scripts = {script.ScriptTag for script in font["GSUB"].table.ScriptList.ScriptRecord}
            return bool(scripts & {"deva", "dev2"}) and ord("क") in font.getBestCmap()
    except Exception:  # A font without that table, or one damaged in any of many ways.
        return False
