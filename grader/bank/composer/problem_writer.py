"""Writes a composition as a problem file. Each piece brings its structure and its words."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from functools import reduce
from typing import Any

import yaml

from grader.bank.composer.arrangement import Arrangement, arrange
from grader.bank.composer.catalogue import Composition, LayoutGroup
from grader.bank.composer.pieces import Fragment, composer_data
from grader.errors import listed


def problem_text(composition: Composition) -> str:
    # Filling in nothing makes a copy, so that no two places share a list and become a YAML alias.
    content = _filled(problem_content(composition), {})
    return yaml.safe_dump(content, sort_keys=False, default_flow_style=None, width=100)


def problem_content(composition: Composition) -> Fragment:
    setting, placing = composition.setting, arrange(composition)
    placed = (*placing.supports, *placing.actions)
    asked = {part: _asked(part, placing) for part in setting.parts}
    beam = {"through": list(placing.points), "EI": "E*I"}
    additions = [each.piece.beam for each in placed] + [a.get("beam", {}) for a in asked.values()]
    degree = sum(support.piece.holds for support in placing.supports) - 2
    head = {
        "title": _title(setting, placing),
        "family": setting.family,
        "difficulty": setting.difficulty,
        "method": setting.method,
        "mirror": True,
        "structure": {"points": placing.points, "beams": [reduce(_merged, additions, beam)]},
    }
    tail = {
        "redundants": [mapping["part"]["quantity"] for mapping in asked.values()][:degree],
        "parameters": dict(_parameters(setting, placing)),
        "require": [f"abs({part}) > {a['least']}" for part, a in asked.items() if "least" in a],
        "statement": _statement(placing),
        "parts": {part: mapping["part"] for part, mapping in asked.items()},
    }
    fragments = [_filled(each.piece.file, each.names) for each in placed]
    content = reduce(_merged, [*fragments, tail], head)
    return {key: value for key, value in content.items() if value}


def _filled(fragment: Any, names: Mapping[str, str]) -> Any:
    if isinstance(fragment, str):
        return re.sub(r"<(\w+)>", lambda found: names[found[1]], fragment)
    if isinstance(fragment, Mapping):
        return {_filled(key, names): _filled(value, names) for key, value in fragment.items()}
    return [_filled(each, names) for each in fragment] if isinstance(fragment, list) else fragment


def _merged(old: Any, new: Any) -> Any:
    if isinstance(old, Mapping) and isinstance(new, Mapping):
        return {**old, **{key: _merged(old.get(key), value) for key, value in new.items()}}
    return old + new if isinstance(old, list) and isinstance(new, list) else new


def _asked(part: str, placing: Arrangement) -> Fragment:
    kinds = composer_data("pieces")["parts"]
    kind, _, at = (part, "", "") if part in kinds else part.partition("_")
    if kind == "M" and any(s.names["at"] == at and s.piece.holds == 2 for s in placing.supports):
        kind = "M at a fixed end"
    sizes = (
        _filled(action.piece.size, action.names) for action in placing.actions if action.piece.size
    )
    found: Fragment = _filled(kinds[kind], {"at": at, "size": f"({' + '.join(sizes)})"})
    return found


def _parameters(setting: LayoutGroup, placing: Arrangement) -> Iterator[tuple[str, Fragment]]:
    data = composer_data("pieces")
    ranges = _merged(data["parameters"], data["short"] if setting.short else {})
    for action in placing.actions:
        if action.piece.symbol:
            yield action.names["s"], _filled(ranges[action.piece.symbol], action.names)
    used = [name for placed in (*placing.supports, *placing.actions) for name in placed.piece.uses]
    for name in (*(bay.length for bay in placing.bays), *used, "E", "I"):
        yield name, ranges[name]


def _words(key: str, **names: str) -> str:
    return str(_filled(composer_data("pieces")["sentences"][key], names))


def _title(setting: LayoutGroup, placing: Arrangement) -> str:
    counts = Counter(e.piece.name for e in (*placing.supports, *placing.actions) if e.piece.name)
    names = (
        name if count == 1 else _words("two", name=name.removeprefix("a "))
        for name, count in counts.items()
    )
    return _words("title", kind=setting.kind, pieces=listed(names))


def _statement(placing: Arrangement) -> str:
    """One paragraph for the structure, and one for what happens to it."""
    built = [action for action in placing.actions if not action.piece.size] + list(placing.supports)
    acting = [action for action in placing.actions if action.piece.size]
    structure = [
        *_geometry(placing),
        _words("material"),
        *(_filled(placed.piece.sentence, placed.names) for placed in built),
        *dict.fromkeys(placed.piece.note for placed in built),
    ]
    actions = [
        _filled(words, placed.names)
        for placed in acting
        for words in (placed.piece.sentence, placed.piece.note)
    ]
    return "\n\n".join(" ".join(filter(None, each)) for each in (structure, actions))


def _geometry(placing: Arrangement) -> Iterator[str]:
    joints = "".join(support.names["at"] for support in placing.supports)
    yield _words("beam", beam=joints, supports=listed(_support_phrases(placing)))
    yield listed(_words("bay", **bay.names, s=bay.length) for bay in placing.bays) + "."
    for bay in placing.bays:
        if shares := " and ".join(map(str, bay.stations.values())):
            yield _words(shares, **bay.names)


def _support_phrases(placing: Arrangement) -> Iterator[str]:
    for support in dict.fromkeys(placed.piece for placed in placing.supports):
        alike = [placed.names for placed in placing.supports if placed.piece is support]
        everywhere = listed(f"${names['at']}$" for names in alike)
        phrase = support.plural if len(alike) > 1 else support.phrase
        yield _filled(phrase, {**alike[0], "all": everywhere})
