"""An author's own picture, as a release keeps it."""

from dataclasses import dataclass, field


@dataclass(frozen=True, slots=True)
class Image:
    digest: str
    """Of the author's file, which may have been turned upright or made smaller since."""
    media_type: str = field(compare=False)
    data: str = field(compare=False, repr=False)
    """In base 64."""
    width: int = field(compare=False)
    height: int = field(compare=False)
