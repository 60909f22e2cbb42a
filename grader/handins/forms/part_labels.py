"""The part that a label names: by its id in any spelling, by a usual name, or in words."""

import re
from collections.abc import Collection, Iterator, Mapping
from functools import lru_cache

from grader.course.text import readable
from grader.course.variant import Part
from grader.errors import AnswerError
from grader.expressions.printer import GREEK
from grader.expressions.reading.characters import plain_text
from grader.expressions.reading.directions import sense_in_label
from grader.expressions.reading.labels import MAX_LABEL

_SPELLED_OUT = str.maketrans({letter: name for name, letter in GREEK.items()})
_SUBSCRIPT = re.compile(r"(?:[_,.]| sub | at | ?@)? ?[({\[](\w+)[)}\]]$| sub | at |@")
_ABBREVIATIONS = {"maximum": "max", "minimum": "min", "positive": "pos", "negative": "neg"}
_USUAL_NAMES = {
    r"(\w+)\.Fy": "{0}y R{0} R{0}y Ry{0} F{0} F{0}y Fy{0} R{0}v",
    r"(\w+)\.Fx": "{0}x H{0} R{0}x Rx{0} F{0}x Fx{0}",
    r"(\w+)\.M": "M{0}z MR{0}",
    r"(\w+)\.v": "v{0} y{0}",
    r"-(\w+)\.v": "delta{0} d{0}",
    r"(\w+)\.slope": "theta{0} phi{0}",
    r"()M\.max": "M+ M^+ Mmax+ M+max Mmax^+ Mposmax Mmaxpos Msag",
    r"()v\.largest": "dmax deltamax",
    r"()stress\.largest": "sigmamax smax",
}
"""By the solver's quantity, so that a name is never taken for a part with the opposite sign."""
_LOOSE_NAMES = {r"(\w+)\.Fy": "V{0}", r"()M\.m(?:ax|in)": "Mmax"}
_SYNONYMS = {
    word: meaning
    for meaning, words in {
        "": "the a of at in on is support point end joint value",
        "largest": "max maximum greatest biggest peak",
        "angle": "slope rotation",
        "deflection": "defl displacement",
        "force": "tension",
    }.items()
    for word in words.split()
}
_SUBJECT = re.compile(r"(.*?)(?: (?:at|in|of|from|on|between|that|for|to)\b|[,.]|$)")


def spelled_as(typed: str, known: Collection[str]) -> str | None:
    """The known name that was typed. Case and underscores count only where they decide."""
    if typed in known:
        return typed
    if len(typed) > MAX_LABEL:
        return None
    # V and V(x) are the shear V_x, though the deflection v differs only in case.
    if f"{typed}_x" in known:
        return f"{typed}_x"
    matches = [name for name in known if name.casefold() == typed.casefold()]
    matches = matches or [name for name in known if _bare(name) == _bare(typed)]
    return matches[0] if len(matches) == 1 else None


def part_with_id(label: str, ids: Collection[str]) -> str | None:
    """Of `theta B`, `θ(B)`, `M_{\\text{pos}}` or `v(x)`."""
    if label in ids:
        return label
    return _respelled(label, tuple(ids)) if 0 < len(label) <= MAX_LABEL else None


@lru_cache(maxsize=4096)
def _respelled(label: str, ids: tuple[str, ...]) -> str | None:
    name = re.sub(r" ?\(x\)$", "", plain_label(label))
    for word, short in _ABBREVIATIONS.items():
        name = re.sub(f"(?<=[_ ]){word}$", short, name)
    return spelled_as(name, ids) or spelled_as(_joined(name), ids)


@lru_cache(maxsize=4096)
def plain_label(label: str) -> str:
    """As the grammar of answers spells it."""
    try:
        return plain_text(label)
    except AnswerError:
        return label


def _joined(name: str) -> str:
    return re.sub(r"(?<=\w)[ ,.-]+(?=\w)| ", "", _SUBSCRIPT.sub(r"_\1", name))


@lru_cache(maxsize=4096)
def _bare(label: str) -> str:
    """The sheet prints delta_max with a Greek letter and a subscript, and students copy that."""
    return re.sub(r"[_\\{}]", "", plain_label(label)).translate(_SPELLED_OUT).casefold()


def parts_called(label: str, parts: Collection[Part]) -> list[str]:
    """The parts that a label other than an id could mean: `By`, `reaction at B`."""
    name = _name(label)
    usual = [part.id for part in parts if name in map(str.casefold, _names(part, _USUAL_NAMES))]
    usual = usual or [part.id for part in parts if name in _link_names(part)]
    return usual or [part.id for part in parts if _describes(label, part)]


def parts_hinted_at(label: str, parts: Collection[Part]) -> list[str]:
    """The same for a name that working may use for something else: `θ`, `V_B`, `M_max`."""
    name, first = _name(label), plain_label(label)[:1]
    return [
        part.id
        for part in parts
        if name == _bare(part.id.partition("_")[0])
        or any(name == own.casefold() and first == own[0] for own in _names(part, _LOOSE_NAMES))
    ]


def _name(label: str) -> str:
    return _bare(re.sub("[()]", "", _joined(plain_label(label))))


def _names(part: Part, by_quantity: Mapping[str, str]) -> Iterator[str]:
    for quantity, names in by_quantity.items() if not part.released else ():
        if found := re.fullmatch(quantity, part.quantity):
            yield from names.format(found[1]).split()


def _link_names(part: Part) -> list[str]:
    """`F_BC` and `T_rod`, for the force in the rod BC."""
    found = re.match(r"The force in the (\w+) (\w+),", readable(part.prompt))
    subscripts = found.groups() if found and not part.released else ()
    return [letter + subscript.casefold() for letter in "ftn" for subscript in subscripts]


def _describes(label: str, part: Part) -> bool:
    """Whether the label has the prompt's subject, and no word that the prompt lacks."""
    prompt = readable(part.prompt)
    subject = _words((_SUBJECT.match(prompt) or [""])[0].rstrip(",."))
    nouns = [word for word in subject if word not in ("from", "between", "that", "for", "to")]
    known = {*_words(prompt), *(["force"] if nouns[-1:] == ["reaction"] else [])}
    # The grammar applies a direction such as "downward", and "at A" must not pass for "at B".
    words = {word for word in _words(label) if word in known or not sense_in_label(word)}
    is_plain = not re.search(r"[-+*/^|]", label)
    return is_plain and bool(nouns) and nouns[-1] in words and words <= known


def _words(text: str) -> list[str]:
    words = (w if w.isupper() and len(w) < 3 else w.lower() for w in re.findall(r"\w+", text))
    return [meaning for word in words if (meaning := _SYNONYMS.get(word, word))]
