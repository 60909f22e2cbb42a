"""Writes a composition as a problem file. Each piece brings its structure and its words."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from functools import reduce
from typing import Any

import yaml

from grader.bank.composer.arrangement import Arrangement, arrange
from grader.bank.composer.catalogue import Composition, Fragment, LayoutGroup, composer_data
from grader.errors import listed


def problem_text(composition: Composition) -> str:
    # Filling in nothing makes a copy, so that no two places share a list and become a YAML alias.
    content = _filled(problem_content(composition), {})
    return yaml.safe_dump(content, sort_keys=False, default_flow_style=None, width=100)


def problem_content(composition: Composition) -> Fragment:
    group, arrangement = composition.group, arrange(composition)
    asked = {part: _asked(part, arrangement) for part in group.parts}
    beam = {"through": list(arrangement.points), "EI": "E*I"}
    additions = [item.piece.beam for item in arrangement.pieces] + [
        a.get("beam", {}) for a in asked.values()
    ]
    degree = sum(support.piece.holds for support in arrangement.supports) - 2
    head = {
        "title": _title(group, arrangement),
        "family": group.family,
        "difficulty": group.difficulty,
        "method": group.method,
        "mirror": True,
        "structure": {"points": arrangement.points, "beams": [reduce(_merged, additions, beam)]},
    }
    tail = {
        "redundants": [item["part"]["quantity"] for item in asked.values()][:degree],
        "parameters": dict(_parameters(group, arrangement)),
        "require": [f"abs({part}) > {a['least']}" for part, a in asked.items() if "least" in a],
        "statement": _statement(arrangement),
        "parts": {part: item["part"] for part, item in asked.items()},
    }
    fragments = [_filled(item.piece.file, item.names) for item in arrangement.pieces]
    content = reduce(_merged, [*fragments, tail], head)
    return {key: value for key, value in content.items() if value}


def _filled(fragment: Any, names: Mapping[str, str]) -> Any:
    if isinstance(fragment, str):
        return re.sub(r"<(\w+)>", lambda found: names[found[1]], fragment)
    if isinstance(fragment, Mapping):
        return {_filled(key, names): _filled(value, names) for key, value in fragment.items()}
    return [_filled(item, names) for item in fragment] if isinstance(fragment, list) else fragment


def _merged(old: Any, new: Any) -> Any:
    if isinstance(old, Mapping) and isinstance(new, Mapping):
        return {**old, **{key: _merged(old.get(key), value) for key, value in new.items()}}
    return old + new if isinstance(old, list) and isinstance(new, list) else new


def _asked(part: str, arrangement: Arrangement) -> Fragment:
    kinds = composer_data("pieces")["parts"]
    kind, _, at = (part, "", "") if part in kinds else part.partition("_")
    if kind == "M" and any(
        s.names["at"] == at and s.piece.holds == 2 for s in arrangement.supports
    ):
        kind = "M at a fixed end"
    sizes = (_filled(a.piece.size, a.names) for a in arrangement.actions if a.piece.size)
    found: Fragment = _filled(kinds[kind], {"at": at, "size": f"({' + '.join(sizes)})"})
    return found


def _parameters(group: LayoutGroup, arrangement: Arrangement) -> Iterator[tuple[str, Fragment]]:
    data = composer_data("pieces")
    ranges = _merged(data["parameters"], data["short"] if group.short else {})
    for action in arrangement.actions:
        if action.piece.symbol:
            yield action.names["s"], _filled(ranges[action.piece.symbol], action.names)
    used = [name for placed in arrangement.pieces for name in placed.piece.uses]
    for name in (*(bay.length for bay in arrangement.bays), *used, "E", "I"):
        yield name, ranges[name]


def _words(key: str, **names: str) -> str:
    return str(_filled(composer_data("pieces")["sentences"][key], names))


def _title(group: LayoutGroup, arrangement: Arrangement) -> str:
    counts = Counter(item.piece.name for item in arrangement.pieces if item.piece.name)
    names = (
        name if count == 1 else _words("two", name=name.removeprefix("a "))
        for name, count in counts.items()
    )
    return _words("title", kind=group.kind, pieces=listed(names))


def _statement(arrangement: Arrangement) -> str:
    """One paragraph for the structure, and one for what happens to it."""
    acting = [action for action in arrangement.actions if action.piece.size]
    built = [*(a for a in arrangement.actions if not a.piece.size), *arrangement.supports]
    structure = [
        *_geometry(arrangement),
        _words("material"),
        *(_filled(placed.piece.sentence, placed.names) for placed in built),
        *dict.fromkeys(placed.piece.note for placed in built),
    ]
    actions = [
        _filled(words, placed.names)
        for placed in acting
        for words in (placed.piece.sentence, placed.piece.note)
    ]
    return "\n\n".join(" ".join(filter(None, lines)) for lines in (structure, actions))


def _geometry(arrangement: Arrangement) -> Iterator[str]:
    joints = "".join(support.names["at"] for support in arrangement.supports)
    yield _words("beam", beam=joints, supports=listed(_support_phrases(arrangement)))
    yield listed(_words("bay", **bay.names, s=bay.length) for bay in arrangement.bays) + "."
    for bay in arrangement.bays:
        if shares := " and ".join(map(str, bay.stations.values())):
            yield _words(shares, **bay.names)


def _support_phrases(arrangement: Arrangement) -> Iterator[str]:
    for support in dict.fromkeys(placed.piece for placed in arrangement.supports):
        alike = [placed.names for placed in arrangement.supports if placed.piece is support]
        everywhere = listed(f"${names['at']}$" for names in alike)
        phrase = support.plural if len(alike) > 1 else support.phrase
        yield _filled(phrase, {**alike[0], "all": everywhere})
