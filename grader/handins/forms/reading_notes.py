"""The lines at the end of a form or notebook by which a student previews it without the key.

Grading never relies on them, so editing them changes no mark.
"""

import json
import re
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction

from grader.answers.base import Key
from grader.answers.kinds import noted_key
from grader.answers.rules import Rules
from grader.course.policy import Policy
from grader.course.variant import FORMULA, Part, Variant

NOTE = re.compile(r"# Reading ([\w-]+)\.(\w+): (\{.*\})")
_json_text = json.JSONEncoder(separators=(",", ":")).encode
_USUAL = Rules()


def reading_notes(variants: Mapping[str, Variant], policy: Policy | None) -> Iterator[str]:
    for name, variant in variants.items():
        for part in variant.parts:
            rules = policy.problems[name].of_part(part.id).rules if policy else _USUAL
            data = {"kind": part.key.kind} | part.key.note() | _of_rules(rules)
            is_secret = part.released or part.quantity.startswith(FORMULA)
            data["quantity"] = "" if is_secret else part.quantity
            text = _json_text({k: v for k, v in data.items() if v})
            # In a notebook the notes stand in an HTML comment, which they must not close.
            yield f"# Reading {name}.{part.id}: " + text.replace(">", r"\u003e")


def _of_rules(rules: Rules) -> dict[str, object]:
    return {
        "tolerance": str(rules.tolerance) if rules.tolerance != _USUAL.tolerance else None,
        "figures": rules.significant_figures,
        "decimal_comma": rules.decimal_comma,
    }


def noted_parts(lines: Iterable[str]) -> dict[tuple[str, str], str]:
    """Each note's data, by problem and part."""
    return {(note[1], note[2]): note[3] for line in lines if (note := NOTE.fullmatch(line))}


def named_parts(lines: Iterable[str]) -> list[tuple[str, str]]:
    """Those of the notes, whole or not."""
    starts = (re.match(r"# Reading ([\w-]+)\.(\w+)", line) for line in lines)
    return [(start[1], start[2]) for start in starts if start]


def noted_part(part_id: str, prompt: str, note: str) -> Part:
    """A stand-in for the part, by which its answer is found on the form."""
    key, _ = noted_reading(note)
    key.check()
    return Part(part_id, prompt, str(json.loads(note).get("quantity", "")), key)


def noted_reading(note: str) -> tuple[Key, Rules]:
    """A key that reads as the real one does, with a stand-in for its reference.

    Raises ValueError if the note is damaged.
    """
    try:
        data = json.loads(note)
        tolerance = str(data.get("tolerance", Rules().tolerance))
        if not re.fullmatch(r"\d+(/\d+)?", tolerance):
            raise ValueError(tolerance)
        figures = int(data["figures"]) if "figures" in data else None
        rules = Rules(Fraction(tolerance), (), figures, bool(data.get("decimal_comma")))
        return noted_key(data), rules
    except (LookupError, TypeError, AttributeError, ArithmeticError, RecursionError) as error:
        raise ValueError(note) from error
