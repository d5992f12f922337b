"""How soon the Briefing shows a changed assumption at 100×2000, in headless Chromium."""

import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import median
from typing import Any

from playwright.sync_api import sync_playwright

import mfl
from tests.browser.driving import App, launch, serve

_PROBE = (Path(__file__).parent / "answer_probe.js").read_text(encoding="utf-8")
_CAPTION = ".stMain [data-testid=stCaptionContainer]"
# The part, the field, its values, and the last thing on the page that they change. The outage costs pass break-evens.
_CHANGES: Sequence[tuple[str, str, Sequence[float], str]] = (
    ("Is a backup worth it?", "Outage cost per customer", (100, 1e3, 1e4, 1e5, 3e3, 500, 50), _CAPTION),
    ("Is a backup worth it?", "Chance that any one site is down, in %", (1, 2, 3, 8, 12, 20, 5), ".stMain ul"),
    ("Storms", "Radius of a storm", (3, 5, 8, 12, 20, 30, 50), ".mfl-bars"),
    ("What to build", "What counts as near, in distance", (3, 5, 7, 9, 11, 13, 15), ".st-key-nearness"),
)


def rows(quick: bool) -> Iterator[tuple[str, str]]:
    with serve() as server, sync_playwright() as playwright, tempfile.TemporaryDirectory() as folder:
        app = App(launch(playwright), server.url).go()
        mfl.save(mfl.generate(100, 2000, k=3), path := Path(folder) / "board.json")
        app.press("Load")
        app.page.locator("input[type=file]").set_input_files(path)
        app.has(clients=2000)
        app.page.get_by_role("dialog").wait_for(state="detached")
        app.visit("Briefing")
        for part, label, values, changed in _CHANGES:
            app.page.get_by_test_id("stSidebar").get_by_text(part, exact=True).click()
            app.settle()
            waits = [_wait(app, label, value, changed) for value in values[: 3 if quick else None]]
            measured = f"{median(waits):.0f} ms (slowest of {len(waits)}: {max(waits):.0f})"
            yield f"Briefing at 100×2000: a new “{label}”, from Enter to the redraw", measured
        app.close()


def _wait(app: Any, label: str, value: float, changed: str) -> float:
    app.page.evaluate(_PROBE, changed)
    app.fill(label, value)
    return float(app.page.evaluate("answered"))
