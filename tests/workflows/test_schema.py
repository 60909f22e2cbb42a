"""The schemas accept just the keys and choices that the readers do."""

import json
import re
from collections import defaultdict
from pathlib import Path

import pytest
import yaml
from jsonschema import Draft7Validator

import grader
from grader.bank.files.library import Library
from grader.bank.files.loader import read_problem
from grader.cli import main
from grader.course.assignment import load_assignment
from grader.course.policy import read_policy
from grader.documents import Entry, FastLoader, parse_document

ROOT = Path(__file__).parents[2]
SAMPLES = ROOT / "tests" / "data" / "schema"
SCHEMAS = {kind: grader.schema(kind) for kind in ("problem", "assignment")}


def loaded(text):
    return json.loads(json.dumps(yaml.load(text, FastLoader), default=str))


def faults(kind, text):
    return [error.message for error in Draft7Validator(SCHEMAS[kind]).iter_errors(loaded(text))]


def problem_files():
    bank = Library()
    return [*map(bank.path, bank.ids), *SAMPLES.glob("problem*.yaml")]


def nodes(schema):
    """Every subschema that says what a value may be, which a condition does not."""
    yield schema
    inner = [schema.get(key) for key in ("items", "additionalProperties", "then", "else")]
    inner += [*schema.get("properties", {}).values(), *schema.get("anyOf", ())]
    for own in (*inner, *schema.get("allOf", ())):
        yield from nodes(own) if isinstance(own, dict) else ()


def applied(schema, entry, value):
    """Each value of a valid document, with each subschema that it is checked by."""
    yield schema, entry
    branches = [own for own in schema.get("anyOf", ()) if Draft7Validator(own).is_valid(value)]
    if "if" in schema:
        branches.append(
            schema.get("then" if Draft7Validator(schema["if"]).is_valid(value) else "else", {})
        )
    for own in (*branches, *schema.get("allOf", ())):
        yield from applied(own, entry, value)
    if isinstance(value, list):
        for item, own in zip(entry.value, value, strict=True):
            yield from applied(schema.get("items", {}), item, own)
    elif isinstance(value, dict):
        for key, item in entry.value.items():
            own = schema.get("properties", {}).get(key, schema.get("additionalProperties"))
            yield from applied(own, item, value[key]) if own else ()


def offered(schema):
    """The keys of a mapping with no others, or the words to choose from."""
    if schema.get("additionalProperties") is False:
        return frozenset(schema["properties"])
    return frozenset(word for word in schema.get("enum", ()) if isinstance(word, str))


@pytest.fixture
def accepted(monkeypatch):
    """What the readers would have taken, by the identity of each entry that they read."""
    found, kept, fields, choice = defaultdict(set), [], Entry.fields, Entry.choice

    def record(entry, words):
        kept.append(entry)
        found[id(entry)] |= set(map(str, words))

    def recorded_fields(entry, required=(), optional=()):
        record(entry, [*required, *optional])
        return fields(entry, required, optional)

    monkeypatch.setattr(Entry, "fields", recorded_fields)
    monkeypatch.setattr(Entry, "choice", lambda e, words: record(e, words) or choice(e, words))
    return found


def read_as_problem(path, monkeypatch):
    text = path.read_text("utf-8")
    document = parse_document(text, str(path))
    monkeypatch.setattr("grader.bank.files.loader.parse_document", lambda *_: document)
    read_problem(text, "", path.stem, "other")
    return document


def read_as_assignment(path, monkeypatch):
    document = parse_document(path.read_text("utf-8"), "")
    monkeypatch.setattr("grader.course.assignment.load_document", lambda _: document)
    assignment = load_assignment(path)
    read_policy(assignment.policy, {item.name: () for item in assignment.items})
    return document


@pytest.mark.parametrize(
    ("kind", "read", "paths"),
    [
        ("problem", read_as_problem, problem_files()),
        ("assignment", read_as_assignment, [SAMPLES / "assignment.yaml"]),
    ],
)
def test_a_schema_and_its_reader_accept_the_same(kind, read, paths, accepted, monkeypatch):
    Draft7Validator.check_schema(SCHEMAS[kind])
    taken = defaultdict(set)
    for path in paths:
        text = path.read_text("utf-8")
        assert faults(kind, text) == [], path.name
        document, checked = read(path, monkeypatch), {}
        for schema, entry in applied(SCHEMAS[kind], document, loaded(text)):
            checked[id(entry)] = entry, checked.get(id(entry), (entry, False))[1] or offered(schema)
            if id(entry) in accepted and offered(schema):
                taken[offered(schema)] |= accepted[id(entry)]
        # These keys are the author's own symbols.
        unchecked = {e.name for key, (e, words) in checked.items() if key in accepted and not words}
        assert unchecked <= {"'symbolic'"}, path.name
    assert [sorted(words ^ read) for words, read in taken.items() if words != read] == []
    mappings = {offered(own) for own in nodes(SCHEMAS[kind]) if "properties" in own}
    assert [sorted(keys) for keys in mappings - {*taken} if keys] == [], "no sample has these"


@pytest.mark.parametrize("kind", SCHEMAS)
def test_every_key_is_described(kind):
    keys = (pair for own in nodes(SCHEMAS[kind]) for pair in own.get("properties", {}).items())
    assert {key for key, schema in keys if not schema.get("description")} == set()
    # A comma in a description that is not in quotes would end it, and start a key.
    keywords = {*Draft7Validator.META_SCHEMA["properties"]}
    assert {key for own in nodes(SCHEMAS[kind]) for key in own} <= keywords


def test_the_examples_of_the_manual_are_valid():
    seen = []
    for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
        for text in re.findall(r"(?s)```yaml\n(.*?)```", page.read_text("utf-8")):
            if re.search("(?m)^title:", text):
                seen.append("problem" if re.search("(?m)^statement:", text) else "assignment")
                assert faults(seen[-1], text) == [], page.name
    assert set(seen) == set(SCHEMAS)


@pytest.mark.parametrize(
    ("right", "wrong"),
    [("through:", "thru:"), ("B: roller", "B: rolller"), ("type: distributed", "type: force")],
)
def test_a_slip_is_caught(right, wrong):
    text = Library().path("propped-uniform").read_text("utf-8")
    assert right in text
    assert faults("problem", text.replace(right, wrong))


def test_new_files_name_a_schema_beside_them(tmp_path, capsys):
    written = [*grader.init(tmp_path), grader.copy("fixed-uniform", tmp_path / "more")]
    for path in (own for own in written if own.suffix == ".yaml"):
        text = path.read_text("utf-8")
        name = re.match(r"# yaml-language-server: \$schema=(\S+)\n", text)[1]
        Draft7Validator(json.loads((path.parent / name).read_text("utf-8"))).validate(loaded(text))
    assert main(["schema", "assignment"]) == 0
    assert capsys.readouterr().out.count('"A beamgrader assignment"') == 1
