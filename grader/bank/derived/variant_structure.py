"""The structure of a frozen variant, read again without the solver."""

import json
from functools import lru_cache

from grader.course.variant import Variant
from grader.documents import from_data
from grader.mechanics.model import Structure
from grader.mechanics.structure_reader import read_structure


def structure_of(variant: Variant) -> Structure:
    return _structure(json.dumps(variant.structure, default=dict))


@lru_cache(maxsize=1024)
def _structure(written: str) -> Structure:
    return read_structure(from_data(json.loads(written)))
