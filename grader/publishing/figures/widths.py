"""An upper bound on the width of text in any of the fonts that a figure asks for."""

import unicodedata
from functools import lru_cache

FONTS = "'Times New Roman', 'Liberation Serif', Times, 'Nimbus Roman', 'Libertinus Serif', serif"

# In ems: each class is as wide as its widest member, upright or italic, in Times or Libertinus.
_CLASSES = {
    0.26: " \u00a0.,'",
    0.34: "ijl|/ι:;",
    0.39: "ftI()[]·-!",
    0.43: "rs°",
    0.47: "cezεζ",
    0.53: "0123456789agvxyJγδθλνξρτχ",
    0.57: "bdhknopquSβηκμ⟨⟩",
    0.63: "EFLPTZ√ΓΣαπσφ",
    0.68: "BCR+−=×ψΔ",
    0.77: "ADGHKNOQUVXYwωΘΛΦΨΩ",
    0.82: "m",
    0.97: "MW",
}
_WIDTHS = {letter: width for width, letters in _CLASSES.items() for letter in letters}


@lru_cache(maxsize=1024)
def width_in_ems(text: str) -> float:
    return sum(_WIDTHS.get(letter) or _unlisted(letter) for letter in text)


def _unlisted(letter: str) -> float:
    return 1.05 if letter.isupper() or unicodedata.east_asian_width(letter) in "WF" else 0.85
