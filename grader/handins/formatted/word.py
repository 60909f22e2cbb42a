"""The text of a Word file as it is displayed, with tracked changes accepted."""

import re
from collections import defaultdict
from xml.etree.ElementTree import Element

from grader.handins.formatted.equations import is_on, word_equation
from grader.handins.formatted.package import UNREADABLE, Package, table_row
from grader.handins.formatted.symbol_font import as_shown
from grader.handins.rich_text import LOWERED, RAISED, as_script, with_scripts

_CHARACTERS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_PASSED_OVER = {"del", "moveFrom", "Fallback", "instrText", "delText"}
_LEVELS = {"superscript": RAISED, "subscript": LOWERED}
_SHIFTED = 4
"""Half-points from the line at which text counts as a script."""


def main_part(package: Package) -> str:
    return min((n for n in package.names if re.fullmatch(r"word/document\d*\.xml", n)), default="")


def word_text(package: Package, main: str) -> str:
    reader = _WordReader(package)

    def texts(kinds: str) -> list[str]:
        names = (n for n in sorted(package.names) if re.fullmatch(rf"word/(?:{kinds})\d*\.xml", n))
        lines = (line for name in names for line in reader.text(package.xml(name)).split("\n"))
        return [*dict.fromkeys(line for line in lines if line.strip(" \t0123456789"))]

    # A remark in the margin belongs to no part, but is reported.
    remarks = [f"# {line}" for line in texts("comments|footnotes|endnotes")]
    lines = [*texts("header|footer"), *remarks, reader.text(package.xml(main))]
    return with_scripts("\n".join(lines))


class _WordReader:
    def __init__(self, package: Package) -> None:
        styles = package.xml("word/styles.xml").findall("style")
        self.styles = {style.get("styleId"): style for style in styles}
        numbering = package.xml("word/numbering.xml")
        lists = {found.get("abstractNumId"): found for found in numbering.findall("abstractNum")}
        self.levels = {
            (used.get("numId"), level.get("ilvl")): level
            for used in numbering.findall("num")
            for level in lists.get(_value(used, "abstractNumId"), used).findall("lvl")[:9]
        }
        self.counts: dict[str, dict[str, int]] = defaultdict(dict)

    def text(self, node: Element) -> str:
        match node.tag:
            case "p":
                is_joined = node.find("pPr/rPr/del") is not None
                inside = self._inside(node)
                return inside if is_joined else f"{self._marker(node)}{inside}\n"
            case "r":
                return self._run(node)
            case "tr":
                cells = node.findall("tc") + node.findall("sdt/sdtContent/tc")
                is_deleted = node.find("trPr/del") is not None
                return "" if is_deleted else table_row([self._inside(cell) for cell in cells])
            case "oMath" | "oMathPara":
                return word_equation(node)
            case "sdt" if node.find("sdtPr/showingPlcHdr") is not None:
                return "\n" * len(node.findall("sdtContent/p"))
            case "drawing" | "pict" | "object" | "contentPart" | "altChunk":
                boxes = "".join(map(self._inside, _outermost(node, "txbxContent")))
                return f"\n{boxes}" if boxes else UNREADABLE
            case tag if tag in _PASSED_OVER or tag.endswith("Pr"):
                return ""
        return self._inside(node)

    def _inside(self, node: Element) -> str:
        return "".join(map(self.text, node))

    def _run(self, run: Element) -> str:
        style = self.styles.get(_value(run, "rPr/rStyle"), run)
        looks = {look.tag: look for holder in (style, run) for look in holder.findall("rPr/*")}
        if any(is_on(looks.get(tag)) for tag in ("strike", "dstrike", "vanish")):
            return ""
        font = looks["rFonts"].get("ascii", "") if "rFonts" in looks else ""
        level, pieces = _level(looks), []
        for node in run:
            if node.tag == "t":
                pieces.append(as_script(as_shown(node.text or "", font), level))
            elif node.tag == "sym":
                character = chr(int(node.get("char", "FFFD"), 16) % 0x10000)
                pieces.append(as_script(as_shown(character, node.get("font", "")), level))
            else:
                pieces.append(_CHARACTERS.get(node.tag) or self.text(node))
        return "".join(pieces)

    def _marker(self, paragraph: Element) -> str:
        """The number or letter of an item in a list, which is not stored with its text."""
        style = self.styles.get(_value(paragraph, "pPr/pStyle"), paragraph)
        holder = paragraph if paragraph.find("pPr/numPr") is not None else style
        name, depth = _value(holder, "pPr/numPr/numId"), _value(holder, "pPr/numPr/ilvl") or "0"
        level = self.levels.get((name, depth))
        if level is None:
            return ""
        counts = self.counts[name]
        count = counts.get(depth, int(_value(level, "start") or 1) - 1) + 1
        self.counts[name] = {d: n for d, n in counts.items() if d < depth} | {depth: count}
        kind = _value(level, "numFmt")
        if kind.endswith("Letter") and 0 < count <= 26:
            return f"({chr(ord('a') + count - 1)}) "
        return f"{count}. " if kind == "decimal" and depth == "0" else "• "


def _value(node: Element, path: str) -> str:
    found = node.find(path)
    return "" if found is None else found.get("val", "")


def _level(looks: dict[str, Element]) -> str:
    if "vertAlign" in looks and (level := _LEVELS.get(looks["vertAlign"].get("val", ""))):
        return level
    shift = (
        re.match(r"-?\d{1,6}", looks["position"].get("val", "")) if "position" in looks else None
    )
    if not shift or abs(int(shift[0])) < _SHIFTED:
        return ""
    return RAISED if int(shift[0]) > 0 else LOWERED


def _outermost(node: Element, tag: str) -> list[Element]:
    if node.tag == tag:
        return [node]
    return [found for inner in node if inner.tag != "Fallback" for found in _outermost(inner, tag)]
