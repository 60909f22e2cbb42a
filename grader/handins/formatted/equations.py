"""Equations from Word's editor and in MathML, as text in the grammar of answers."""

import re
from xml.etree.ElementTree import Element

UNKNOWN = " (a formula that could not be read) "


def fraction(top: str, bottom: str) -> str:
    return rf"\frac{{{top.strip()}}}{{{bottom.strip()}}}"


def scripted(base: str, below: str = "", above: str = "") -> str:
    """A power applies to what it is displayed on, so a base is never put in brackets."""
    lowered = f"_{{{below.strip()}}}" if below.strip() else ""
    is_sign = above.strip() in ("°", "∘", "'", "′", "''", "′′", "″")
    return base + lowered + (above.strip() if is_sign or not above else f"^{{{above.strip()}}}")


def root(radicand: str, degree: str = "") -> str:
    return f"(({radicand})^(1/({degree})))" if degree.strip() else f"√({radicand})"


def word_equation(node: Element) -> str:
    """Of an element of Office Math. Text that a tracked change deleted is left out."""

    def child(tag: str) -> str:
        return "".join(word_equation(found) for found in node.findall(tag))

    def setting(path: str, default: str) -> str:
        found = node.find(f"{node.tag}Pr/{path}")
        return default if found is None else found.get("val", "")

    if node.find(f"{node.tag}Pr/ctrlPr/del") is not None:
        return "".join(text.text or "" for text in _kept_text(node))
    match node.tag:
        case "t":
            return node.text or ""
        case "br":
            return "\n"
        case "r" if is_on(node.find("rPr/strike")):
            return ""
        case "f" if setting("type", "bar") != "noBar":
            return fraction(child("num"), child("den"))
        case "sSub" | "sSup" | "sSubSup":
            return scripted(child("e"), child("sub"), child("sup"))
        case "rad":
            return root(child("e"), child("deg"))
        case "d":
            inside = setting("sepChr", "|").join(map(word_equation, node.findall("e")))
            return setting("begChr", "(") + inside + setting("endChr", ")")
        case "func":
            return f" {child('fName')}({child('e')})"
        case "eqArr":
            return "\n".join(word_equation(row).replace("&", "") for row in node.findall("e"))
        case "oMathPara":
            return "\n" + "\n".join(map(word_equation, node.iter("oMath"))) + "\n"
        case "nary":
            return scripted(setting("chr", "∫"), child("sub"), child("sup")) + child("e")
        case "m" if all(len(row.findall("e")) == 1 for row in node.findall("mr")):
            return "\n".join(map(word_equation, node.findall("mr")))
        case "f" | "m" | "sPre" | "limLow" | "limUpp" | "groupChr" | "phant":
            return UNKNOWN
        case tag if tag in ("del", "moveFrom") or tag.endswith("Pr"):
            return ""
    return "".join(map(word_equation, node))


def is_on(switch: Element | None) -> bool:
    return switch is not None and switch.get("val") not in ("0", "false", "off")


def _kept_text(node: Element) -> list[Element]:
    if node.tag == "t":
        return [node]
    return [] if node.tag == "del" else [text for inner in node for text in _kept_text(inner)]


def mathml(node: Element) -> str:
    inner = [mathml(child) for child in node]
    match node.tag, inner:
        case (("mi" | "mn" | "mo" | "mtext"), _):
            text = node.text or ""
            return f" {text} " if len(text) > 1 and text.isalpha() and node.tag == "mtext" else text
        case "mspace", _:
            return " "
        case "annotation", _:
            return ""
        case "mfrac", [top, bottom]:
            return fraction(top, bottom)
        case "msub", [base, below]:
            return scripted(base, below)
        case "msup", [base, above]:
            return scripted(base, above=above)
        case "msubsup", [base, below, above]:
            return scripted(base, below, above)
        case "msqrt", _:
            return root("".join(inner))
        case "mroot", [radicand, degree]:
            return root(radicand, degree)
        case "mtable", _:
            return "\n".join(inner)
        case (("math" | "semantics" | "mrow" | "mstyle" | "mtr" | "mtd"), _):
            # Two numbers side by side must not run together.
            return re.sub(r"(?<=\d)\0(?=\d)", " ", "\0".join(inner)).replace("\0", "")
    return UNKNOWN
