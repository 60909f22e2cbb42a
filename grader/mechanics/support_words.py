"""The words by which a file may name a type of support."""

from grader.documents import Entry
from grader.mechanics.model import SupportType

SUPPORT_WORDS = {
    **dict.fromkeys(("clamped", "built-in", "encastre"), SupportType.FIXED),
    **dict.fromkeys(("pinned", "hinged"), SupportType.PIN),
}
"""What textbooks also call them."""


def support_type(entry: Entry) -> SupportType:
    word = entry.choice([*SupportType, *SUPPORT_WORDS])
    return SUPPORT_WORDS.get(word) or SupportType(word)
