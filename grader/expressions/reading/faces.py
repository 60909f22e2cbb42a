"""A sense that is given by a member's face, as a prompt gives it: `stretches the left face of AB`.

Few answers have one, so the patterns are compiled when they are first needed.
"""

import re
from typing import NamedTuple

from grader.errors import AnswerError
from grader.expressions.senses import FACES

_FACE_WORDS = {
    "top": "top|upper",
    "bottom": "bottom|lower|underside",
    "left": "left",
    "right": "right",
    "inside": "inside|inner",
    "outside": "outside|outer",
}
_NOUN = "(?:member|beam|column|girder|rafter|leg|frame)"
_MEMBER = r"(?-i:[A-Z][\d']{0,2}-?[A-Z][\d']{0,2})"
_SIDE = rf"(?:the )?(?:{'|'.join(_FACE_WORDS.values())})(?:-hand)?"
_OF = rf"(?: of (?:(?:the )?(?:{_NOUN} )?{_MEMBER}|the {_NOUN}))?"
_FACE = rf"{_SIDE}(?: (?:face|side|fib(?:er|re)s?|flange))?{_OF}"
_STATE = "(?:tension|tensile|compression|compressive)"
_STRAINED = (
    rf"(?:(?:{_STATE}(?: (?:on|at|in))?|(?:stretch|compress)(?:es|ing)) {_FACE}"
    rf"|{_FACE} (?:is |are )?(?:(?:in )?{_STATE}|stretched|compressed))"
)
_OPENING = r"(?:,? | ?(?P<open>\())"
_WHEN = "(?:when |if )?(?:it |which |that )?"
_ON_A_FACE = (
    rf"{_OPENING}(?:(?P<bend>sagging|hogging)[,:;]? )?(?P<positive>positive )?{_WHEN}"
    rf"(?:with |causing )?(?:(?P<one>{_STRAINED})(?:(?:,| and) (?P<two>{_STRAINED}))?"
    rf"|(?P<way>towards? {_SIDE} face{_OF}))(?(open)\))$"
)
_TURNS = rf"\b{_WHEN}turn(?:s|ing) (?:a piece of the member|(?:a|the) piece|the {_NOUN}) "


class Face(NamedTuple):
    name: str
    """The one that is stretched, or toward which the member moves."""
    members: tuple[str, ...]
    """Those that the answer names."""
    is_way: bool
    is_convention: bool
    """Whether it only says what is positive, so that the value has a sign."""


def without_face(text: str) -> tuple[str, Face | None]:
    """The text less `(tension on the bottom)`, and that face."""
    plain = text.lower()
    if "turn" in plain:  # Of a shear's words, only `clockwise` bears on the sign.
        return re.sub(_TURNS + r"(?=\S*clock|[ac]?cw)", "", text, flags=re.IGNORECASE), None
    if not ("ens" in plain or "ompr" in plain or "stretch" in plain or "toward" in plain):
        return text, None
    found = re.compile(_ON_A_FACE, re.IGNORECASE).search(text.rstrip("."), max(1, len(text) - 140))
    if not found:
        return text, None
    faces = {"bottom" if found["bend"].lower() == "sagging" else "top"} if found["bend"] else set()
    for phrase in map(str.lower, filter(None, found.group("one", "two", "way"))):
        side = next(name for name, words in _FACE_WORDS.items() if re.search(words, phrase))
        faces.add(FACES[side] if "compr" in phrase else side)
    if len(faces) > 1:
        raise AnswerError("two-answers", "The answer has two directions. Give one.")
    members = re.findall(rf"(?i) of (?:the )?(?:{_NOUN} )?({_MEMBER})(?![a-z])", found[0])
    face = Face(faces.pop(), tuple(members), bool(found["way"]), bool(found["positive"]))
    return text[: found.start()], face
