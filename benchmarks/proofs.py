"""How soon the Proofs page follows an edit, in headless Chromium."""

from collections.abc import Iterator
from pathlib import Path
from statistics import median

from playwright.sync_api import sync_playwright

import mfl
from tests.browser.driving import App, launch, link, serve

_PROBES = (Path(__file__).parent / "probes.js").read_text(encoding="utf-8")
_ALGORITHMS = ("metric-primal-dual", "k-primal-dual", "k-flow", "hedged-k-flow", "nonmetric-lazy", "hedged")


def rows(quick: bool) -> Iterator[tuple[str, str]]:
    """A click adds a client, and the frame that counts it brings the new proof too."""
    clicks, scenario = 5 if quick else 15, mfl.generate(20, 100, k=3)
    with serve() as server, sync_playwright() as playwright:
        browser = launch(playwright)
        for algorithm in _ALGORITHMS:
            app = App(browser, server.url).go("proofs" + link(scenario, algorithm=algorithm))
            app.page.evaluate(_PROBES)
            last_step, waits = app.page.get_by_test_id("proof-step").last, []
            for n in range(clicks):
                before = last_step.get_attribute("data-right")
                app.page.evaluate("probe.awaitRedraw()")
                app.click(0.2 + 0.6 * (n * 0.618 % 1), 0.3 + 0.4 * (n * 0.377 % 1))
                waits.append(app.page.evaluate("probe.redrawn"))
                assert last_step.get_attribute("data-right") != before
                app.page.wait_for_timeout(250)
            app.close()
            measured = f"{median(waits):.0f} ms (slowest of {clicks}: {max(waits):.0f})"
            yield f"{algorithm}: click to new proof, 20×100, k = 3", measured
        browser.close()
