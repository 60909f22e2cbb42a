"""Shared by the browser tests: axe-core, and a look at desktop and phone width."""

import os
from pathlib import Path

from axe_playwright_python.base import AXE_SCRIPT

PHONE = {"width": 375, "height": 740}
# Filtered in the page, as carrying all the results out takes longer than the audit.
SERIOUS_FAULTS = """async () => {
    const found = await axe.run({resultTypes: ["violations"], selectors: false});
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
