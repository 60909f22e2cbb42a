"""Shared by the browser tests: axe-core, and a look at desktop and phone width."""

import os
from pathlib import Path

from axe_playwright_python.sync_playwright import Axe

PHONE = {"width": 375, "height": 740}


def audit(page, name):
    found = Axe().run(page).response["violations"]
    assert [
        (v["id"], v["nodes"][0]["html"]) for v in found if v["impact"] in ("serious", "critical")
    ] == []
    size = page.viewport_size
    for label, view in (("desktop", size), ("phone", PHONE)):
        page.set_viewport_size(view)
        assert page.evaluate("document.documentElement.scrollWidth") <= view["width"], name
        if folder := os.environ.get("BEAMGRADER_SCREENSHOTS"):
            page.screenshot(
                path=Path(folder, f"{name}-{label}.png"), full_page=True, caret="initial"
            )
    page.set_viewport_size(size)
