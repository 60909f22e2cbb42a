"""The supports and actions that problems are composed of, from templates/composer/."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import yaml

from grader.documents import FastLoader
from grader.resources import data_folder

Fragment = Mapping[str, Any]
"""Part of a problem file, with placeholders such as <at>."""


@dataclass(frozen=True, eq=False)
class ProblemPiece:
    """pieces.yaml explains the fields."""

    id: str
    name: str = ""
    phrase: str = ""
    plural: str = ""
    sentence: str = ""
    note: str = ""
    symbol: str = ""
    uses: Sequence[str] = ()
    size: str = ""
    holds: int = 0
    stations: str = ""
    twin: str = ""
    joins: bool = False
    beam: Fragment = field(default_factory=dict)
    file: Fragment = field(default_factory=dict)


@cache
def composer_data(name: str) -> Fragment:
    path = data_folder("templates") / "composer" / f"{name}.yaml"
    data: Fragment = yaml.load(path.read_text("utf-8"), FastLoader)
    return data


@cache
def piece(piece_id: str) -> ProblemPiece:
    data = composer_data("pieces")
    return ProblemPiece(piece_id, **(data["supports"] | data["actions"])[piece_id])
