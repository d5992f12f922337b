"""The static site in headless Chromium, on the loopback: its size, its start, its clicks and its memory."""

import gzip
import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import Any
from urllib.parse import urlsplit

import psutil
from playwright.sync_api import Browser, sync_playwright

import mfl
from benchmarks.browser import PROBES, click_times
from tests.browser.driving import launch, link
from tests.browser.site_driving import Site, build, serve_folder

_STOPWATCH = """
window.times = {};
new MutationObserver(() => {
    if (document.querySelector(".mfl[data-total]")) requestAnimationFrame(() => (times.picture ??= performance.now()));
    if (document.querySelector(".mfl[data-live=true]")) times.live ??= performance.now();
}).observe(document, { subtree: true, attributeFilter: ["data-total", "data-live"] });
"""


def rows(quick: bool) -> Iterator[tuple[str, str]]:
    clicks = 7 if quick else 25
    with tempfile.TemporaryDirectory() as temporary, sync_playwright() as playwright:
        folder = build(Path(temporary))
        with serve_folder(folder) as url:
            starts = []
            for _ in range(1 if quick else 5):  # a browser each, so that nothing is cached or compiled
                with launch(playwright) as browser:
                    starts.append(_start(browser, url))
            fetched = {folder / path.strip("/") / ("index.html" if path.endswith("/") else "") for path in starts[0][1]}
            whole = {path for path in folder.rglob("*") if path.is_file()}
            yield "site, compressed: fetched at the start; whole", f"{_size(fetched)}; {_size(whole)}"
            for moment, what in (("picture", "first picture"), ("live", "live")):
                yield f"site, {what}", f"{median(times[moment] for times, _ in starts) / 1000:.2f} s"
            with launch(playwright) as browser:
                site = Site(browser, url)
                hard = mfl.generate(200, 300, k=2, opening_cost=600, costs=mfl.Tariffs(0, 1e3))
                for what, scenario in (("20×100", mfl.generate(20, 100, k=3)), ("200×300, never solved", hard)):
                    site.go(link(scenario)).page.evaluate(PROBES)
                    yield f"site, click to confirmed frame, {what}", click_times(site, clicks)
                site.close()
                yield "site, the tab's memory", _memory(browser, url, 3 if quick else 10)


def _size(paths: set[Path]) -> str:
    return f"{sum(len(gzip.compress(path.read_bytes())) for path in paths) / 1e6:.1f} MB"


def _start(browser: Browser, url: str) -> tuple[dict[str, float], list[str]]:
    site, paths = Site(browser, url), []
    site.context.on("request", lambda request: paths.append(urlsplit(request.url).path))
    site.page.add_init_script(_STOPWATCH)
    site.page.goto(f"{url}/")
    site.page.wait_for_function("times.live", polling=200, timeout=120_000)
    return site.page.evaluate("times"), paths


def _memory(browser: Browser, url: str, rounds: int) -> str:
    """Each round drops 100 clients one by one, and clears them. Undo keeps 100 steps, so it is full after the first."""
    site: Any = Site(browser, url, reduced_motion="reduce").go(link(mfl.generate(20, 0, k=3)))
    site.press("More tools")
    sizes = []
    for lap in range(rounds):
        for n in range(100 * lap, 100 * lap + 100):
            site.click(0.1 + 0.8 * (n * 0.618 % 1), 0.2 + 0.6 * (n * 0.377 % 1))
            site.numbers()
        site.press("Clear clients")
        site.page.request_gc()
        renderers = [
            child for child in psutil.Process().children(True) if "--type=renderer" in " ".join(child.cmdline())
        ]
        sizes.append(max(renderer.memory_info().rss for renderer in renderers) / 1e6)
    site.close()
    return f"{', '.join(f'{size:.0f}' for size in sizes)} MB after each 100 clicks"
