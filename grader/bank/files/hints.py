"""An author's own hints, by the kind of step that they are for."""

from collections.abc import Collection

from grader.answers import step_key
from grader.bank.files.text_template import TextTemplate
from grader.documents import Entry

KINDS = {
    "degree": step_key.DEGREE,
    "redundants": step_key.REDUNDANTS,
    "displacements": step_key.DISPLACEMENT,
    "compatibility": step_key.EQUATION,
    "moments": step_key.MOMENT,
    "conditions": step_key.CONDITIONS,
    "constants": step_key.CONSTANT,
    "fixed-end-moments": step_key.FIXED_END,
    "chords": step_key.CHORD,
    "end-moments": step_key.END_MOMENT,
    "equilibrium": step_key.BALANCE,
    "load-terms": step_key.LOAD_TERM,
    "three-moment": step_key.THREE_MOMENT,
    "real-moments": step_key.REAL_MOMENT,
    "virtual-moments": step_key.UNIT_MOMENT,
    "shares": step_key.SHARE,
}


def read_hints(
    entry: Entry, names: Collection[str], *, handed: bool
) -> tuple[tuple[str, TextTemplate], ...]:
    """Each kind has one text or a list. `names` and `handed` are as for the statement."""
    hints = []
    for kind, found in entry.fields(optional=KINDS).items():
        for item in found.items() if isinstance(found.value, list) else [found]:
            if item.value is None or not item.prose().strip():
                item.fail(f"a hint under '{kind}' is empty. Write its text, or remove it.")
            hints.append((KINDS[kind], TextTemplate(item, names, handed=handed)))
    return tuple(hints)
