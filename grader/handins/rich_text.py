"""Plain text from what an LMS's editor saves, with the meaning of its formatting kept."""

import html
import re
from html.parser import HTMLParser

_BLOCKS = {"p", "div", "br", "li", "tr", "pre", "hr", "blockquote", *(f"h{n}" for n in range(1, 7))}
_EMPTY = {"br", "hr", "img", "meta", "link", "col", "wbr", "input"}
_HIDDEN = {"head", "title", "script", "style", "s", "del", "strike"}
_OTHERS = """html body span a b i u em strong font code tt small big mark ins sup sub ul ol
    table thead tbody tfoot td th colgroup caption figure section math svg o:p"""
_TAGS = _BLOCKS | _EMPTY | _HIDDEN | set(_OTHERS.split())
_MARKUP = re.compile(rf"</({'|'.join(_TAGS)})>|<(p|div|br|img)( [^<>]*|/)?>", re.IGNORECASE)
_BREAKS = re.compile(r"<(p|div|br|li|tr)\b", re.IGNORECASE)
_ENTITY = re.compile(r"&#?\w+;")
_SCRIPT = re.compile(r"([_^])\x02([^\x02\x03]*)\x03(?=(\w?))")
_PIECES = re.compile(r"([_^])\x02[^\x02\x03]*\x03(?:\1\x02[^\x02\x03]*\x03)+")
_STYLES = {"line-through": "del", "vertical-align:super": "sup", "vertical-align:sub": "sub"}
_UNREADABLE = " (a picture or formula object) "
_DEEPEST = 200
RAISED, LOWERED = "^", "_"


def plain_text(text: str) -> str:
    """`L<sup>2</sup>` becomes `L^2`, and struck-out text goes. `<x-a>` is no tag, and stays."""
    if _MARKUP.search(text):
        parser = _Text(keeps_lines=not _BREAKS.search(text))
        # The parser fails on marked sections that it does not know.
        parser.feed(re.sub("[\x02\x03]", "", text).replace("<![", "<!-["))
        parser.close()
        text = parser.text()
    elif "&" in text:
        text = _ENTITY.sub(lambda entity: html.unescape(entity[0]), text)
    return text.replace("\xa0", " ").strip()


def as_script(text: str, level: str) -> str:
    """Text that is raised, lowered or neither, marked for `with_scripts`."""
    return f"{level}\x02{text}\x03" if level and text else text


def with_scripts(text: str) -> str:
    """Marked text as it would be typed. A script that came in pieces is one."""
    text, count = _PIECES.sub(lambda run: run[0].replace(f"\x03{run[1]}\x02", ""), text), 1
    while count:
        text, count = _SCRIPT.subn(_script, text)
    return re.sub("[\x02\x03]", "", text)


def _script(found: re.Match[str]) -> str:
    mark, content, following = found[1], found[2].strip(), found[3]
    if not content:
        return found[2]
    if mark == RAISED and content in ("o", "°", "º"):
        return "°"
    is_simple = content.isdecimal() if mark == "^" else content.isalnum()
    # Without the space, q<sub>0</sub>L would be one name.
    return (
        mark
        + (content if is_simple else f"({content})")
        + (" " if following or found[2][-1].isspace() else "")
    )


class _Text(HTMLParser):
    def __init__(self, *, keeps_lines: bool) -> None:
        super().__init__()
        self.keeps_lines = keeps_lines
        self.pieces: list[str] = []
        self.open: list[tuple[str, str]] = []
        """Each open tag, and the tag that it acts as."""

    def text(self) -> str:
        self._close_from(0)
        lines = (line.strip() for line in with_scripts("".join(self.pieces)).split("\n"))
        return "\n".join(filter(None, lines))

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag not in _TAGS:
            self.handle_data(self.get_starttag_text() or "")
            return
        attributes = dict(attrs)
        style = (attributes.get("style") or "").replace(" ", "")
        role = next((role for rule, role in _STYLES.items() if rule in style), tag)
        if tag in {"img", "math", "svg"}:
            # Canvas keeps the LaTeX of its equation editor.
            self.handle_data(attributes.get("data-equation-content") or _UNREADABLE)
            role = "del"
        self._write("\n" if tag in _BLOCKS else " " if tag in {"td", "th"} else "")
        if tag not in _EMPTY and len(self.open) < _DEEPEST:
            self.open.append((tag, role))
            self._write({"sup": "^\x02", "sub": "_\x02"}.get(role, ""))

    def handle_endtag(self, tag: str) -> None:
        depths = [depth for depth, (name, _) in enumerate(self.open) if name == tag]
        if depths:
            self._close_from(depths[-1])
        if tag in _BLOCKS:
            self._write("\n")

    def handle_data(self, data: str) -> None:
        keeps_lines = self.keeps_lines or ("pre", "pre") in self.open
        self._write(data if keeps_lines else data.replace("\n", " "))

    def _close_from(self, depth: int) -> None:
        while len(self.open) > depth:
            if self.open.pop()[1] in {"sup", "sub"}:
                self._write("\x03")

    def _write(self, text: str) -> None:
        if not any(role in _HIDDEN for _, role in self.open):
            self.pieces.append(text)
