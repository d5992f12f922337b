"""The page's speed in headless Chromium, and the server's memory under many tabs."""

import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import Any

import psutil
from playwright.sync_api import Browser, sync_playwright

import mfl
from mfl.scenarios.presets import towns
from tests.browser.driving import App, launch, link, serve

PROBES = (Path(__file__).parent / "probes.js").read_text(encoding="utf-8")


def rows(quick: bool) -> Iterator[tuple[str, str]]:
    clicks, seconds = (7, 1) if quick else (25, 3)
    small, large = mfl.generate(20, 100, k=3), mfl.generate(100, 2000, k=3)
    with serve() as server, sync_playwright() as playwright:
        browser = launch(playwright)
        yield from _shading(browser, server.url)
        app = _loaded(browser, server.url, small, solved=True)
        yield "pointer to ghost, 20×100", _ghost(app, clicks)
        yield "click to confirmed frame, 20×100", click_times(app, clicks)
        yield "new exact optima a second in a drag, 20×100", _live_drag(app, seconds)
        app.close()
        app = _loaded(browser, server.url, large, solved=True)
        yield "click to confirmed frame, 100×2000", click_times(app, clicks)
        yield "pointer to ghost, 100×2000", _ghost(app, clicks)
        yield "playback, 100×2000, frames a second", _playback(app, seconds)
        yield "dragging, 100×2000, frames a second", _dragging(app, seconds)
        app.close()
        yield from _with_the_solver_busy(browser, server.url, [small, mfl.generate(100, 2000, k=3, seed=1)], clicks)
        yield "server's memory, 10 tabs dropping clients", _memory(browser, server, 3 if quick else 6)
        browser.close()


def _with_the_solver_busy(
    browser: Browser, url: str, scenarios: list[mfl.Scenario], clicks: int
) -> Iterator[tuple[str, str]]:
    """A neighbour has a board that cannot be finished, and each board is clicked from the moment it is loaded."""
    neighbour = _loaded(browser, url, mfl.generate(200, 300, k=2, opening_cost=600, costs=mfl.Tariffs(0, 1e3)))
    neighbour.page.add_style_tag(content=".mfl-grid, .mfl-chart { display: none }")  # it would draw on its own machine
    for scenario in scenarios:
        app = _loaded(browser, url, scenario)
        measured = click_times(app, clicks)
        idle = not neighbour.page.get_by_label("Optima proved").is_visible()
        size = f"{len(scenario.facilities)}×{len(scenario.clients)}"
        yield f"click to confirmed frame, {size}, solver busy", measured + " (solver idle)" * idle
        app.close()
    neighbour.close()


def _loaded(browser: Browser, url: str, scenario: mfl.Scenario, solved: bool = False) -> Any:
    app = App(browser, url).go()
    with tempfile.TemporaryDirectory() as folder:
        mfl.save(scenario, Path(folder) / "board.json")
        app.press("Load")
        app.page.locator("input[type=file]").set_input_files(Path(folder) / "board.json")
        app.has(clients=len(scenario.clients))
    app.page.get_by_role("dialog").wait_for(state="detached")
    if solved:
        app.page.get_by_label("Optima proved").wait_for(state="hidden", timeout=120_000)
    app.settle()
    app.page.evaluate(PROBES)
    return app


def click_times(app: Any, count: int) -> str:
    waits = []
    for n in range(count):
        app.page.evaluate("probe.awaitRedraw()")
        app.click(0.2 + 0.6 * (n * 0.618 % 1), 0.3 + 0.4 * (n * 0.377 % 1))
        waits.append(app.page.evaluate("probe.redrawn"))
        app.page.wait_for_timeout(250)
    return f"{median(waits):.0f} ms (slowest of {count}: {max(waits):.0f})"


def _ghost(app: Any, count: int) -> str:
    """From a move of the pointer to the frame after its ghost is drawn. The first also copies the run."""
    waits = [app.page.evaluate("share => probe.ghostWait(share)", 0.1 + 0.8 * (n * 0.618 % 1)) for n in range(count)]
    app.page.locator(".mfl-frame canvas").first.dispatch_event("pointerleave")
    return f"{median(waits):.0f} ms (first: {waits[0]:.0f}; slowest of the other {count - 1}: {max(waits[1:]):.0f})"


def _shading(browser: Browser, url: str) -> Iterator[tuple[str, str]]:
    """The opening scenario as the page first shows it, and at client 9, where it has regions to refine."""
    for what, query in (("the opening scenario", ""), ("the same at client 9", link(towns(), cursor=9))):
        app = App(browser, url).go(query)
        app.page.evaluate(PROBES)
        yield f"whole shading of {what}", f"{app.page.evaluate('probe.shadingWait()'):.0f} ms"
        app.close()


def _playback(app: Any, seconds: int) -> str:
    """At the fastest speed, on the last and most crowded stretch of the run."""
    app.page.get_by_label("Speed").select_option("500")
    app.page.get_by_label("Clients so far").fill(str(2000 - 500 * seconds))
    app.settle()
    app.page.get_by_role("button", name="Play", exact=True).click()
    rate = app.page.evaluate("ms => probe.frameRate(ms)", 1000 * seconds - 100)
    app.press("Last client")
    return f"{rate:.0f}"


def _live_drag(app: Any, seconds: int) -> str:
    x, y = app.page.evaluate("probe.openFacility()")
    app.page.mouse.move(x, y)
    app.page.mouse.down()
    rate = app.page.evaluate("([x, y, ms]) => probe.optimaRate(ms, [x, y])", [x, y, 1000 * seconds])
    app.page.mouse.up()
    return f"{rate:.0f}"


def _dragging(app: Any, seconds: int) -> str:
    rates = []
    for what, button in (("facility", "left"), ("view", "middle")):
        x, y = app.page.evaluate("probe.openFacility()")
        app.page.mouse.move(x, y)
        app.page.mouse.down(button=button)
        rate = app.page.evaluate("([x, y, ms]) => probe.frameRate(ms, [x, y])", [x, y, 1000 * seconds])
        app.page.mouse.up(button=button)
        app.settle()
        rates.append(f"{rate:.0f} ({what})")
    return ", ".join(rates)


def _memory(browser: Browser, server: Any, rounds: int) -> str:
    """Each round, every tab drops 40 clients one by one and clears them. Undo keeps 100 steps, so it fills in three."""
    tabs = [
        App(browser, server.url, reduced_motion="reduce").go(link(mfl.generate(20, 0, k=3, seed=n))) for n in range(10)
    ]
    process, sizes = psutil.Process(server.pid), []
    for tab in tabs:
        tab.press("More tools")
    for _ in range(rounds):
        spots = [tab.spot(0.1, 0.3) for tab in tabs]
        for turn in range(40):
            for tab, (x, y) in zip(tabs, spots, strict=True):
                tab.page.mouse.click(x + 8 * turn, y + time.monotonic() * 997 % 200)
        for tab in tabs:
            tab.has(clients=40)
            tab.press("Clear clients")
        sizes.append(sum(part.memory_info().rss for part in [process, *process.children()]) / 1e6)
    return f"{', '.join(f'{size:.0f}' for size in sizes)} MB after each 400 clicks"
