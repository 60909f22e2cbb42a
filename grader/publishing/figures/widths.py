"""How wide text is, at most, in any of the fonts that a figure asks for."""

import unicodedata

FONTS = "'Times New Roman', 'Liberation Serif', Times, 'Nimbus Roman', 'Libertinus Serif', serif"

# In ems: each class is as wide as its widest member, upright or italic, in Times or Libertinus.
_CLASSES = {
    0.26: " \u00a0.,:;'",
    0.33: "ijl|/ι",
    0.37: "ftI()[]·-!",
    0.43: "rs°",
    0.47: "cezJεζ",
    0.52: "0123456789agvxyγδθλνξρτχ",
    0.56: "bdhknopquSαβηκμπσφ⟨⟩",
    0.63: "EFLPTZ+−=×√ΓΣ",
    0.70: "ABCRVXYψωΔ",
    0.76: "DGHKNOQUwΘΛΦΨΩ",
    0.82: "m",
    0.97: "MW",
}
_WIDTHS = {letter: width for width, letters in _CLASSES.items() for letter in letters}


def width_in_ems(text: str) -> float:
    return sum(_WIDTHS.get(letter) or _unlisted(letter) for letter in text)


def _unlisted(letter: str) -> float:
    return 1.05 if letter.isupper() or unicodedata.east_asian_width(letter) in "WF" else 0.85
