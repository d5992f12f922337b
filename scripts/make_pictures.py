"""Remakes the pictures in docs/pictures from the running app: python -m scripts.make_pictures"""

import io
from pathlib import Path
from typing import Any

from PIL import Image
from playwright.sync_api import sync_playwright

from tests.browser.driving import App, launch, serve

FOLDER = Path(__file__).parents[1] / "docs" / "pictures"


def _shot(app: Any) -> Image.Image:
    return Image.open(io.BytesIO(app.page.screenshot())).convert("RGB")


def _still(app: Any, name: str) -> None:
    app.page.mouse.move(1300, 20)
    app.page.wait_for_timeout(900)
    _shot(app).save(FOLDER / name, optimize=True)


def _animation(app: Any) -> None:
    """The whole board first, since some viewers show only that frame; then every arrival."""
    app.go().numbers()
    frames = [_shot(app)]
    app.page.keyboard.press("Home")
    for _ in range(int(app.board.get_attribute("data-clients"))):
        app.page.keyboard.press("ArrowRight")
        app.page.wait_for_timeout(800)
        frames.append(_shot(app))
    palette = frames[0].quantize(255, Image.Quantize.FASTOCTREE)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    first.save(
        FOLDER / "playground.gif", save_all=True, append_images=rest, duration=[2500] + [700] * len(rest), loop=0
    )


def main() -> None:
    FOLDER.mkdir(exist_ok=True)
    with serve() as server, sync_playwright() as playwright:
        browser = launch(playwright)
        _animation(App(browser, server.url))
        app = App(browser, server.url).go("proofs")
        app.choose("Algorithm", "k-primal-dual (ours)")
        app.press("Charges shrink like 1/i")
        _still(app, "proofs.png")
        app = App(browser, server.url).go("briefing")
        app.page.get_by_text("Storms", exact=True).click()
        app.settle()
        _still(app, "briefing.png")


if __name__ == "__main__":
    main()
