"""Shared by the browser tests: axe-core, and a look at desktop and phone width."""

import os
from pathlib import Path

from axe_playwright_python.base import AXE_SCRIPT

PHONE = {"width": 375, "height": 740}
# Contrast is slow to judge, and a page has hundreds of symbols, cells and labels that look alike.
# So it is judged for the first text with each kind of element, colour, font and background.
SERIOUS_FAULTS = """async () => {
    const backgrounds = new Map([[null, ""]]);
    const behind = (node) => {
        if (!backgrounds.has(node)) {
            const {backgroundColor, backgroundImage, opacity} = getComputedStyle(node);
            const isPlain = backgroundColor === "rgba(0, 0, 0, 0)" && backgroundImage === "none";
            const own = (isPlain ? "" : backgroundColor + backgroundImage) + (opacity - 1 || "");
            // Axe passes over what is hidden or disabled.
            const state = ["class", "disabled", "aria-disabled"].map((a) => node.getAttribute(a));
            const words = [own, ...state].filter((word) => word !== null).join("");
            backgrounds.set(node, words + behind(node.parentElement));
        }
        return backgrounds.get(node);
    };
    const looks = new Set(), repeats = [];
    for (const node of document.body.querySelectorAll(":not(input, select, textarea)")) {
        const texts = [...node.childNodes].filter((child) => child instanceof Text);
        const text = texts.map((child) => child.data).join("").trim();
        if (!text) continue;
        const {color, fontSize, fontWeight} = getComputedStyle(node);
        // Axe gives no verdict on a lone character, or on punctuation.
        const kind = [node.localName, text.length > 1, /\\w/.test(text), node.checkVisibility()];
        const look = [kind, color, fontSize, fontWeight, behind(node)].join();
        if (looks.has(look)) repeats.push(node);
        looks.add(look);
    }
    for (const node of repeats) node.toggleAttribute("data-repeat");
    axe.configure({rules: [{id: "color-contrast", selector: ":not([data-repeat])"}]});
    const slight = axe._audit.rules.filter((rule) => ["minor", "moderate"].includes(rule.impact));
    const rules = Object.fromEntries(slight.map((rule) => [rule.id, {enabled: false}]));
    const found = await axe.run({rules, resultTypes: ["violations"], selectors: false});
    for (const node of repeats) node.toggleAttribute("data-repeat");
    return found.violations
        .filter((fault) => ["serious", "critical"].includes(fault.impact))
        .map((fault) => [fault.id, fault.nodes[0].html]);
}"""


def audit(page, name):
    page.evaluate(AXE_SCRIPT)
    assert page.evaluate(SERIOUS_FAULTS) == []
    size = page.viewport_size
    for label, view in (("desktop", size), ("phone", PHONE)):
        page.set_viewport_size(view)
        assert page.evaluate("document.documentElement.scrollWidth") <= view["width"], name
        if folder := os.environ.get("BEAMGRADER_SCREENSHOTS"):
            page.screenshot(
                path=Path(folder, f"{name}-{label}.png"), full_page=True, caret="initial"
            )
    page.set_viewport_size(size)
