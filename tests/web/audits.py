"""Shared by the browser tests: axe-core, and a look at desktop and phone width."""

import os
from pathlib import Path

from axe_playwright_python.base import AXE_SCRIPT

PHONE = {"width": 375, "height": 740}
# Contrast is slow to judge, and a page's formulas have thousands of symbols that look alike. So
# it is judged for the first with each colour, size and background, and for all other text.
SERIOUS_FAULTS = """async () => {
    const behind = (node) => {
        if (!node) return "";
        const {background, opacity} = getComputedStyle(node);
        return `${background} ${opacity} ${behind(node.parentElement)}`;
    };
    const looks = new Set(), repeats = [];
    for (const math of document.querySelectorAll("math")) {
        const place = `${math.checkVisibility()} ${behind(math)}`;
        for (const node of math.querySelectorAll("*")) {
            const {color, backgroundColor, fontSize} = getComputedStyle(node);
            // Axe gives no verdict on a lone character.
            const kind = `${node.localName} ${node.textContent.length > 1}`;
            const look = [place, kind, color, backgroundColor, fontSize].join();
            if (looks.has(look)) repeats.push(node);
            looks.add(look);
        }
    }
    for (const node of repeats) node.toggleAttribute("data-repeat");
    axe.configure({rules: [{id: "color-contrast", selector: ":not([data-repeat])"}]});
    const found = await axe.run({resultTypes: ["violations"], selectors: false});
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
