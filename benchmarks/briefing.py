"""How soon the Briefing shows a changed assumption at 100×2000, in headless Chromium. The customers are known."""

import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import median
from typing import Any

from playwright.sync_api import sync_playwright

import mfl
from tests.browser.driving import App, launch, serve

_PROBE = (Path(__file__).parent / "answer_probe.js").read_text(encoding="utf-8")
_ANSWER, _BARS, _LIMITS = "Is a backup worth it?", ".mfl-bars", ".st-key-limits"
# The part, the field, its values, and what they change. The outage costs pass break-evens.
_CHANGES: Sequence[tuple[str, str, Sequence[float], str]] = (
    (_ANSWER, "Outage cost per customer", (100, 1e3, 1e4, 1e5, 3e3, 50, 500), _BARS),
    (_ANSWER, "Chance that any one site is down, in %", (1, 2, 3, 8, 12, 20, 5), _BARS),
    ("Storms", "Radius of a storm", (3, 5, 8, 12, 20, 30, 50), _BARS),
    (_ANSWER, "An idle connection costs, in % of its price", (90, 70, 50, 30, 20, 0, 10), _BARS),
)


def rows(quick: bool) -> Iterator[tuple[str, str]]:
    count = 3 if quick else 7
    with serve() as server, sync_playwright() as playwright, tempfile.TemporaryDirectory() as folder:
        app = App(launch(playwright), server.url).go()
        mfl.save(mfl.generate(100, 2000, k=3), path := Path(folder) / "board.json")
        app.press("Load")
        app.page.locator("input[type=file]").set_input_files(path)
        app.has(clients=2000)
        app.page.get_by_role("dialog").wait_for(state="detached")
        app.visit("Briefing")
        for part, label, values, changed in _CHANGES:
            _show(app, part)
            yield _row(f"a new “{label}”", [_typed(app, label, value, changed) for value in values[:count]])
        _show(app, "What to build")
        app.board.locator(".mfl-frame").first.hover()
        app.key("b")
        yield _row("a forced site, with backups on standby", [_forced(app, turn) for turn in range(count)])
        app.close()


def _show(app: Any, part: str) -> None:
    app.page.get_by_test_id("stSidebar").get_by_text(part, exact=True).click()
    app.settle()


def _row(what: str, timings: Sequence[Sequence[float]]) -> tuple[str, str]:
    waits, firsts, stalls = zip(*timings, strict=True)
    return (
        f"Briefing at 100×2000: {what}",
        f"{median(waits):.0f} ms (slowest of {len(waits)}: {max(waits):.0f}); first change after "
        f"{median(firsts):.0f} ms; longest frame {max(stalls):.0f} ms",
    )


def _typed(app: Any, label: str, value: float, changed: str) -> list[float]:
    field = app.page.get_by_label(label, exact=True)
    field.fill(str(value))
    return _entered(app, changed)


def _forced(app: Any, turn: int) -> list[float]:
    """The keyboard forces one site open, then shut, and goes on to the next."""
    if turn % 2 == 0:
        app.key("f")
    return _entered(app, _LIMITS)


def _entered(app: Any, changed: str) -> list[float]:
    app.page.evaluate(_PROBE, changed)
    app.page.keyboard.press("Enter")
    timing = list(app.page.evaluate("answered"))
    app.settle()
    return timing
