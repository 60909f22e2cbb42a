"""The equations of slope-deflection or of three moments, as a release stores them."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Term:
    size: str
    name: str = ""
    """What `size` multiplies, if anything."""
    words: str = ""
    """What it stands for, such as "the couple at $B$"."""


@dataclass(frozen=True)
class Relation:
    """A definition says that `name` is the sum of the terms. A condition says that it is zero."""

    role: str
    """That of a definition or the kind of a condition in `mechanics.methods.end_moments`. An alias
    is a part or a redundant in the method's names; a reaction is a part in the end moments."""
    name: str
    """Of a condition, the unknown that goes with it."""
    terms: tuple[Term, ...] = ()
    step: str = ""
    """The part that asks for it, if any."""
    far: str = ""
    """Of a fixed-end moment or a load term: that at the span's other end."""
    is_far_pinned: bool = False


@dataclass(frozen=True)
class FrozenEquations:
    unknowns: tuple[str, ...]
    definitions: tuple[Relation, ...]
    """Each uses only the unknowns and earlier ones."""
    conditions: tuple[Relation, ...]
