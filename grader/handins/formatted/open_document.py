"""The text of an OpenDocument file as it is displayed, with tracked changes accepted."""

from xml.etree.ElementTree import Element

from grader.handins.formatted.equations import mathml
from grader.handins.formatted.package import UNREADABLE, Package, table_row
from grader.handins.formatted.symbol_font import as_shown
from grader.handins.rich_text import LOWERED, RAISED, as_script, with_scripts

_CHARACTERS = {"s": " ", "tab": "\t", "line-break": "\n", "image": UNREADABLE}
_PASSED_OVER = {"tracked-changes", "note-citation", "creator", "date", "desc", "title"}

_Looks = dict[str, str]


def open_document_text(package: Package) -> str:
    content, styles = package.xml("content.xml"), package.xml("styles.xml")
    reader = _OpenDocumentReader(package, [*styles.iter("style"), *content.iter("style")])
    margins = [*styles.iter("header"), *styles.iter("footer")]
    text = "".join(reader.text(node, {}) for node in (*margins, *content.findall("body")))
    return with_scripts("".join(reader.remarks) + text)


class _OpenDocumentReader:
    def __init__(self, package: Package, styles: list[Element]) -> None:
        self.package = package
        self.looks: dict[str, _Looks] = {}
        for style in styles:
            own = next((found.attrib for found in style.findall("text-properties")), {})
            inherited = self.looks.get(style.get("parent-style-name", ""), {})
            self.looks[style.get("name", "")] = inherited | own
        self.remarks: list[str] = []
        """Comments and footnotes, which belong to no part."""

    def text(self, node: Element, looks: _Looks) -> str:
        looks = looks | self.looks.get(node.get("style-name", ""), {})
        match node.tag:
            case "p" | "h":
                return self._inside(node, looks) + "\n"
            case "table-row":
                return table_row([self._inside(cell, {}) for cell in node.findall("table-cell")])
            case "frame" if (formula := node.find("object")) is not None:
                name = formula.get("href", "").removeprefix("./").rstrip("/")
                root = formula[0] if len(formula) else self.package.xml(f"{name}/content.xml")
                return mathml(root) if root.tag == "math" else UNREADABLE
            case "text-box":
                return "\n" + self._inside(node, {})
            case "annotation" | "note":
                self.remarks += [f"# {line}\n" for line in self._inside(node, {}).splitlines()]
                return ""
            case tag if tag in _PASSED_OVER:
                return ""
        return _CHARACTERS.get(node.tag) or self._inside(node, looks)

    def _inside(self, node: Element, looks: _Looks) -> str:
        pieces = (self.text(inner, looks) + _shown(inner.tail, looks) for inner in node)
        return _shown(node.text, looks) + "".join(pieces)


def _shown(text: str | None, looks: _Looks) -> str:
    is_struck = looks.get("text-line-through-style", "none") != "none"
    if not text or is_struck or looks.get("display") == "none":
        return ""
    position = looks.get("text-position", "0")
    level = LOWERED if position.startswith(("sub", "-")) else "" if position[:1] == "0" else RAISED
    return as_script(as_shown(text.replace("\n", " "), looks.get("font-name", "")), level)
