"""The structure of a frozen variant, read again without the solver."""

import json
from functools import lru_cache

import msgspec

from grader.course.variant import Variant
from grader.documents import from_data
from grader.mechanics.bars import needs_no_rigidity
from grader.mechanics.model import Structure
from grader.mechanics.structure_reader import read_structure

_json = msgspec.json.Encoder(enc_hook=dict).encode


def structure_of(variant: Variant) -> Structure:
    """Where a curve is given, supports and loads are for the student to find: it is a bare beam."""
    if variant.structure is None and variant.curve:
        points = {name: str(x) for x, name in variant.curve.stations}
        bare = {"points": points, "beams": [{"through": list(points), "EI": "1"}]}
        return _structure(_json(bare))
    return _structure(_json(variant.structure))


def assumption_of(variant: Variant) -> str:
    """A bar's working has no use for the EI that it is solved with."""
    return (
        "" if variant.assumed and needs_no_rigidity(structure_of(variant)) else variant.assumption()
    )


@lru_cache(maxsize=1024)
def _structure(written: bytes) -> Structure:
    return read_structure(from_data(json.loads(written)))
