"""Changes values in a YAML file, and keeps its comments, its order and its other values' spelling.

A comment goes with the entry that it stands before or beside. Round-trip libraries tie it to the
entry above, so that moving or removing one problem would take the next one's comment along.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import Any, NamedTuple

import yaml
from yaml import MappingNode, Node, ScalarNode, SequenceNode

from grader.documents import parse_document
from grader.errors import InputError

_TAG = "tag:yaml.org,2002:"
_NEEDS_QUOTES = re.compile("[“„‘‚].*|<<|=|[!&*]")


class _Comment(NamedTuple):
    line: int
    text: str
    """Empty for a blank line."""
    has_own_line: bool


class _Dumper(yaml.SafeDumper):
    def increase_indent(self, flow: bool = False, indentless: bool = False) -> None:
        super().increase_indent(flow, False)


def with_data(text: str, wanted: Mapping[str, Any]) -> str:
    """The text, changed so that `Entry.plain` gives `wanted`. It may be empty."""
    text = text.replace("\u00a0", " ")
    old = parse_document(text, "").plain() if text else None
    if old == wanted:
        return text
    root = _node(yaml.compose(text, yaml.SafeLoader), old, wanted)
    body: str = yaml.serialize(root, Dumper=_Dumper, allow_unicode=True, width=10**6)
    lines: dict[int, int] = {}
    written: Any = yaml.compose(body, yaml.SafeLoader)
    for before, after in _moves(root, written):
        lines.setdefault(before, after)
    comments = list(_comments(text))
    # In or after a text of several lines, a comment could become part of that text.
    safer = [_Comment(c.line, c.text.strip(), True) for c in comments if c.text]
    for kept in (comments, safer):
        result = _with_comments(body, kept, lines)
        if parse_document(result, "").plain() == wanted:
            return result
    raise InputError("this cannot be written as it was typed. Remove any unusual characters.")


def _node(node: Node | None, old: Any, wanted: Any, *, is_item: bool = False) -> Node:
    """Nodes are never changed in place, as an alias may share them."""
    if node is not None and old == wanted:
        return node
    mark: Any = node and node.start_mark
    is_flow = bool(node.flow_style) if isinstance(node, yaml.CollectionNode) and old else None
    if isinstance(wanted, Mapping):
        had = {k.value: (k, v) for k, v in node.value} if isinstance(node, MappingNode) else {}
        pairs = [
            (had[key][0], _node(had[key][1], old.get(key), value))
            if key in had
            else (_scalar(key, None), _node(None, None, value))
            for key, value in wanted.items()
        ]
        is_flow = is_item if is_flow is None else is_flow
        return MappingNode(f"{_TAG}map", pairs, mark, flow_style=is_flow)
    if isinstance(wanted, list):
        left = list(zip(node.value, old, strict=True)) if isinstance(node, SequenceNode) else []
        items = [_node(*_take(left, item), item, is_item=True) for item in wanted]
        return SequenceNode(f"{_TAG}seq", items, mark, flow_style=bool(is_flow))
    return _scalar(wanted, mark)


def _take(left: list[tuple[Node, Any]], item: Any) -> tuple[Node | None, Any]:
    """The item of the old list that has become this one."""
    alike = [pair for pair in left if _identity(pair[1]) == _identity(item)]
    if not alike:
        return None, None
    left.remove(alike[0])
    return alike[0]


def _identity(item: Any) -> Any:
    if not isinstance(item, Mapping):
        return item
    if isinstance(members := item.get("from"), list):
        return list(map(_identity, members))
    family = "family" in item and (item["family"], item.get("difficulty"))
    return item.get("name") or item.get("id") or family or item


def _scalar(text: str | None, mark: Any) -> ScalarNode:
    if text is None:
        return ScalarNode(f"{_TAG}null", "", mark)
    # Every scalar is read back as text, so 10 and off need no quotes.
    tag = yaml.resolver.Resolver().resolve(ScalarNode, text, (True, False))  # type: ignore[no-untyped-call]
    if "\n" in text or _NEEDS_QUOTES.fullmatch(text) or tag.endswith(":null"):
        return ScalarNode(f"{_TAG}str", text, mark, style="|" if "\n" in text else '"')
    return ScalarNode(tag, text, mark)


def _moves(node: Node, written: Node) -> Iterator[tuple[int, int]]:
    """The old and the new line of each value. A block begins with whichever entry comes first."""
    if node.start_mark and getattr(node, "flow_style", True):
        yield node.start_mark.line, written.start_mark.line
    for pair in zip(_children(node), _children(written), strict=True):
        yield from _moves(*pair)


def _children(node: Node) -> list[Node]:
    if isinstance(node, MappingNode):
        return [child for pair in node.value for child in pair]
    return list(node.value) if isinstance(node, SequenceNode) else []


def _comments(text: str) -> Iterator[_Comment]:
    """They are what lies between the tokens."""
    spans = [(t.start_mark.index, t.end_mark.index) for t in yaml.scan(text, yaml.SafeLoader)]
    spans = [(a, a + len(text[a:b].rstrip())) for a, b in spans if b > a]
    line, counted = 0, 0
    for (_, start), (end, _) in pairwise([(0, 0), *spans, (len(text), 0)]):
        line, counted = line + text.count("\n", counted, start), start
        pieces = text[start:end].split("\n")
        for number, piece in enumerate(pieces):
            has_own_line = number > 0 or start == 0
            if piece.strip() or (has_own_line and number < len(pieces) - 1):
                yield _Comment(line + number, piece.rstrip(), has_own_line)


def _with_comments(body: str, comments: list[_Comment], moved: Mapping[int, int]) -> str:
    """One whose entry is gone stands before the next entry."""
    lines, above = body.split("\n"), defaultdict[int, list[str]](list)
    for comment in comments:
        if not comment.has_own_line and comment.line in moved:
            lines[moved[comment.line]] += comment.text
        else:
            following = min((line for line in moved if line >= comment.line), default=None)
            place = len(lines) - 1 if following is None else moved[following]
            above[place].append(comment.text if comment.has_own_line else comment.text.strip())
    return "\n".join(text for n, line in enumerate(lines) for text in (*above[n], line))


def flattened(data: Any, path: str = "") -> dict[str, str]:
    """Each value under a name such as late.penalty."""
    if isinstance(data, Mapping):
        pieces = (flattened(value, f"{path}.{key}" if path else key) for key, value in data.items())
        return {name: text for piece in pieces for name, text in piece.items()}
    if isinstance(data, list):
        data = ", ".join(" ".join(flattened(item).values()) for item in data)
    return {path: data} if data else {}


def value_changes(before: Any, after: Any, verb: str = "") -> dict[str, str]:
    """A phrase for each value that differs, by its name."""
    old, new = flattened(before), flattened(after)
    return {
        name: f"{name} {verb}from {old.get(name, 'not set')} to {new.get(name, 'not set')}"
        for name in old | new
        if old.get(name) != new.get(name)
    }
