"""YAML as authors write it, kept with line numbers so that every complaint has a place.

Scalars stay text. YAML's own typing would turn `0.1` into a binary float, `007` into 7 and a
point called `NO` into False.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any, NoReturn

import yaml

from grader.errors import InputError, suggestion
from grader.files import decode, read_bytes

MAX_BYTES = 1_000_000
MAX_ENTRIES = 50_000
MAX_DEPTH = 30

FastLoader = yaml.CSafeLoader if yaml.__with_libyaml__ else yaml.SafeLoader

_FLAGS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
_AFTER_DECIMAL_COMMA = "If it follows a decimal comma, write a point, or put the value in quotes."
_CURLY_QUOTED = re.compile("[“„]([^“”„]*)[”“]|[‘‚]([^‘’‚]*)[’‘]")
# Where libyaml accepts more than PyYAML does, or counts characters in another way.
_NOT_FOR_LIBYAML = re.compile(r"(?m)[\t?!\ufeff]|^%|[|>][-+\d]*#")
_UNSPACED = re.compile(r" *\w+:[^\s:][^:]*")
# "Homework #4" and "problem # 2", as opposed to "# A remark".
_HASH_IN_TEXT = re.compile(r"[ \t]+(#(?:[^\s#]| ?\d).*)")


@dataclass(frozen=True)
class Entry:
    """One value of a document: text, a list, a mapping or nothing."""

    value: str | list[Entry] | dict[str, Entry] | None
    name: str = "the file"
    source: str = ""
    line: int = 0
    cut_off: str = ""
    """A YAML comment after unquoted text that reads like more of that text."""

    @property
    def place(self) -> str:
        return f"{self.source}, line {self.line}" if self.line else self.source

    def fail(self, message: str) -> NoReturn:
        raise InputError(message, self.place)

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Give this entry's place to any error raised inside that has none."""
        try:
            yield
        except InputError as error:
            if error.place:
                raise
            raise InputError(error.message, self.place) from None

    def text(self) -> str:
        if self.value is None:
            self.fail(f"{self.name} has no value. Write one after the colon.")
        if not isinstance(self.value, str):
            self.fail(
                f"{self.name} must be a single value, not a list or mapping. If it is text with "
                "a colon, comma or bracket in it, put it in quotes."
            )
        return self.value.strip()

    def prose(self) -> str:
        """Text for people to read, in which a # may well be meant."""
        if self.cut_off:
            self.fail(
                f"'{self.cut_off[:40]}' would be lost, as # starts a comment. Put the text of "
                f"{self.name} in quotes."
            )
        return self.text()

    def choice(self, options: Collection[str]) -> str:
        text = self.text()
        if text.lower() not in options:
            self.fail(f"{self.name} cannot be '{text}'. {suggestion(text, options)}")
        return text.lower()

    def flag(self) -> bool:
        text = self.text().lower()
        if text not in _FLAGS:
            self.fail(f"{self.name} must be true or false, not '{self.text()}'.")
        return _FLAGS[text]

    def number(self, low: int = 0, high: int = 10**6) -> Fraction:
        """An exact number, which may be written as a percentage."""
        text = self.text()
        digits = text.removesuffix("%").strip()
        try:
            # Checked as a float first: an exact 1e999999999 would take minutes to build.
            number = Fraction(repr(float(digits))) / (1 if digits == text else 100)
        except ValueError:
            example = "a share such as 2% or 0.5%" if high == 1 else "a number such as 2 or 0.5"
            self.fail(f"{self.name} must be {example}, not '{text}'.")
        if number < low == 0:
            self.fail(f"{self.name} cannot be negative, but is {text}.")
        if not low <= number <= high:
            ends = f"{low} and {high}" if digits == text else f"{low:.0%} and {high:.0%}"
            self.fail(f"{self.name} must lie between {ends}, but is {text}.")
        return number

    def whole_number(self, low: int = 0, high: int = 10**6) -> int:
        number = self.number(low, high)
        if number.denominator != 1:
            self.fail(f"{self.name} must be a whole number, not {self.text()}.")
        return int(number)

    def items(self) -> list[Entry]:
        """The list's items. A lone value counts as a list of one, and nothing as an empty one."""
        if self.value is None:
            return []
        return self.value if isinstance(self.value, list) else [self]

    def texts(self) -> tuple[str, ...]:
        return tuple(item.text() for item in self.items())

    def mapping(self) -> dict[str, Entry]:
        if self.value is None:
            return {}
        if not isinstance(self.value, dict):
            self.fail(f"{self.name} must be a mapping, written 'name: value' with a space.")
        return self.value

    def fields(
        self, required: Collection[str] = (), optional: Collection[str] = ()
    ) -> dict[str, Entry]:
        """The mapping, which must have every required key and no unknown one."""
        found = self.mapping()
        for key, entry in found.items():
            if key not in required and key not in optional:
                hint = suggestion(key, [*required, *optional])
                if entry.value is None and ":" in key:
                    hint = "Put a space after the colon."
                elif entry.value is None and key[:1].isdigit():
                    hint = _AFTER_DECIMAL_COMMA
                elif entry.value is None:
                    hint += " If it is part of a text with a comma, put that text in quotes."
                entry.fail(f"{self.name} has an unknown key '{key}'. {hint}")
        for key in required:
            if key not in found:
                self.fail(f"{self.name} needs '{key}'. Add it.")
        return found

    def plain(self) -> Any:
        """The value as ordinary strings, lists and dictionaries."""
        if isinstance(self.value, list):
            return [item.plain() for item in self.value]
        if isinstance(self.value, dict):
            return {key: entry.plain() for key, entry in self.value.items()}
        return self.value


NOTHING = Entry(None)

Fields = Mapping[str, Entry]


def load_document(path: Path) -> Entry:
    return parse_document(read_source(path), str(path))


def read_source(path: Path) -> str:
    return decode(read_bytes(path, MAX_BYTES), str(path))[0]


def encoding_warnings(path: Path) -> list[str]:
    return decode(read_bytes(path, MAX_BYTES), str(path))[1]


def parse_document(text: str, source: str) -> Entry:
    # Word processors and web pages put no-break spaces where YAML needs plain ones.
    text = text.replace("\u00a0", " ")
    try:
        node = _root_node(text, source)
    except yaml.MarkedYAMLError as error:
        raise _syntax_error(error, text, source) from None
    except yaml.YAMLError:
        raise InputError("this is not a YAML text file.", source) from None
    if node is None:
        raise InputError("the file is empty.", source)
    return _Converter(source, text).convert(node, "the file", node.start_mark.line + 1, 0)


def _root_node(text: str, source: str) -> yaml.Node | None:
    """libyaml is several times faster, but PyYAML's own parser explains an error better."""
    if not _NOT_FOR_LIBYAML.search(text):
        with suppress(yaml.YAMLError, UnicodeError):
            return _Composer(FastLoader(text), source).get_single_node()
    return _Composer(yaml.SafeLoader(text), source).get_single_node()


class _Composer(yaml.composer.Composer, yaml.resolver.Resolver):
    """Builds nodes from a parser's events, and stops at the limits without reading the rest."""

    def __init__(self, parser: Any, source: str) -> None:
        yaml.composer.Composer.__init__(self)
        yaml.resolver.Resolver.__init__(self)
        self.check_event, self.peek_event = parser.check_event, parser.peek_event
        self.get_event = parser.get_event
        self._source, self._count, self._depth = source, 0, -1

    def compose_node(self, parent: yaml.Node | None, index: Any) -> Any:
        is_key = isinstance(parent, yaml.MappingNode) and index is None
        self._count, self._depth = self._count + (not is_key), self._depth + 1
        _check_size(self._count, self._depth, self._source)
        node = super().compose_node(parent, index)
        self._depth -= 1
        return node


def _check_size(count: int, depth: int, source: str) -> None:
    if count > MAX_ENTRIES or depth > MAX_DEPTH:
        message = f"the file has more than {MAX_ENTRIES:,} values or {MAX_DEPTH} levels."
        raise InputError(message, source)


def from_data(data: object, source: str = "", name: str = "the data") -> Entry:
    """A document from Python values, for callers that have no file."""
    if isinstance(data, Mapping):
        entries = {str(key): from_data(value, source, f"'{key}'") for key, value in data.items()}
        return Entry(entries, name, source)
    if isinstance(data, list | tuple):
        return Entry([from_data(item, source, f"an item of {name}") for item in data], name, source)
    return Entry(None if data is None else str(data), name, source)


def _syntax_error(error: yaml.MarkedYAMLError, text: str, source: str) -> InputError:
    mark = error.problem_mark or error.context_mark
    line = mark.line + 1 if mark else 1
    lines = text.split("\n")
    for number in (error.context_mark.line + 1 if error.context_mark else line, line - 1):
        if _UNSPACED.fullmatch("".join(lines[number - 1 : number])):
            return InputError("put a space after the colon.", f"{source}, line {number}")
    written = "".join(lines[line - 1 : line])
    if "\t" in written:
        remedy = "Use spaces, not tabs."
    elif written.lstrip().startswith("```"):
        remedy = "Remove the lines of backticks that were copied with it."
    elif _CURLY_QUOTED.search(written):
        remedy = 'Use straight quotes ("), not curly ones.'
    elif error.context_mark and "flow" in (error.context or ""):
        remedy = (
            f"Check the bracket opened on line {error.context_mark.line + 1}, and put text with "
            "colons, commas or brackets in quotes."
        )
    else:
        remedy = "Check the indentation, and put text with a colon in quotes."
    return InputError(
        f"this is not valid YAML: {error.problem}. {remedy}", f"{source}, line {line}"
    )


def _unquoted(node: yaml.ScalarNode) -> str:
    """Word processors curl the quotes that were typed round a value."""
    quoted = None if node.style else _CURLY_QUOTED.fullmatch(node.value)
    return str(quoted[1] or quoted[2] or "") if quoted else str(node.value)


@dataclass
class _Converter:
    source: str
    text: str
    count: int = 0

    def convert(self, node: yaml.Node, name: str, line: int, depth: int) -> Entry:
        self.count += 1
        _check_size(self.count, depth, self.source)  # Again, as aliases repeat values.
        if isinstance(node, yaml.MappingNode):
            return Entry(self._mapping(node, depth), name, self.source, line)
        if isinstance(node, yaml.SequenceNode):
            items = [
                self.convert(item, f"item {number} of {name}", item.start_mark.line + 1, depth + 1)
                for number, item in enumerate(node.value, 1)
            ]
            return Entry(items, name, self.source, line)
        assert isinstance(node, yaml.ScalarNode)
        value = None if node.tag.endswith(":null") else _unquoted(node)
        rest = None if node.style else _HASH_IN_TEXT.match(self.text, node.end_mark.index)
        return Entry(value, name, self.source, line, rest[1] if rest else "")

    def _mapping(self, node: yaml.MappingNode, depth: int) -> dict[str, Entry]:
        merged: dict[str, Entry] = {}
        entries: dict[str, Entry] = {}
        for key_node, value_node in node.value:
            line = key_node.start_mark.line + 1
            place = f"{self.source}, line {line}"
            if not isinstance(key_node, yaml.ScalarNode):
                raise InputError("text that starts with a bracket must be put in quotes.", place)
            key = _unquoted(key_node).strip()
            if key in entries:
                raise InputError(
                    f"'{key}' is given twice (first on line {entries[key].line}). Keep one.", place
                )
            entry = self.convert(value_node, f"'{key}'", line, depth + 1)
            if key == "<<":
                for item in reversed(entry.items()):
                    merged.update(item.mapping())
            else:
                entries[key] = entry
        return merged | entries
