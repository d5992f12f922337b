"""A seeded random walk over all pages. After every few moves, the page's link must show the same in a fresh browser.

The fixture fails it on any traceback or console error. tests/board/test_pages.py walks much farther with no browser.
"""

import csv
import random

import pytest

import mfl
from mfl.views.pages import PAGES
from tests.browser.driving import FORGET

LINKS_A_PAGE, ACTIONS_A_LINK = 2, 4
KEYS = ["ArrowLeft", "ArrowRight", "ArrowDown", "Home", "End", *" 1234no+0", "Control+z", "Control+y"]
# Each has a test of its own. The last ones start an experiment.
SLOW = r"Find a bad input|Download|template|^Run$|^Search|\?$"
BUTTONS = ":is(.stMain .mfl, .stButton) button:enabled:not([aria-disabled])"
WEIGHTS = {"click": 18, "drag": 4, "key": 22, "button": 22, "choice": 9, "radio": 8, "number": 5}

# The middle of one of the controls that a pointer can reach.
REACH = """([selector, share, slow]) => {
    const middle = (element) => {
        const { x, y, width, height } = element.getBoundingClientRect();
        return [x + width / 2, y + height / 2];
    };
    const open = (element) => element.contains(document.elementFromPoint(...middle(element)));
    const found = [...document.querySelectorAll(selector)].filter((e) => open(e) && !e.innerText.match(slow));
    return found.length ? middle(found[Math.floor(share * found.length)]) : null;
}"""

SHOWN = """() => {
    const all = (selector) => [...document.querySelectorAll(selector)];
    const { total, best, cursor, clients, facilities } = document.querySelector(".mfl")?.dataset ?? {};
    const board = ".mfl-figure, .mfl-sentence, .mfl-note, .mfl-headline, .mfl-score, .mfl-code";
    const page = ":is(.stMain :is(.stMarkdown, .stHtml, .stHeading, .stButton), .stSidebar [data-testid*=Caption])";
    const value = (field) => (["radio", "checkbox"].includes(field.type) ? field.checked : field.value);
    return {
        numbers: [total, best, cursor, clients, facilities],
        words: all(`${board}, ${page}`).map((part) => part.textContent),
        fields: all(".stSidebar input").map(value),
    };
}"""


def shown(app):
    """Once the solver has had its say."""
    app.page.wait_for_function("!/Still solving|bounds/.test(document.querySelector('.stMain').innerText)")
    app.page.wait_for_function(
        "document.querySelector('mfl-board')?.stage.picture.panels.every((p) => p.best?.finished ?? true) ?? true"
    )
    app.settle()
    return app.page.evaluate(SHOWN)


class Walker:
    """Each action says whether the page had anything for it to do."""

    def __init__(self, app, seed):
        self.app, self.page, self.rng = app, app.page, random.Random(seed)

    def press_any(self, selector):
        if spot := self.page.evaluate(REACH, [selector, self.rng.random(), SLOW]):
            self.page.mouse.click(*spot)
        return bool(spot)

    def spot(self):
        return self.app.spot(self.rng.uniform(0.1, 0.9), self.rng.uniform(0.1, 0.9))

    def click(self):
        if has_board := self.app.board.count():
            self.page.mouse.click(*self.spot())
        return has_board

    def drag(self):
        if has_board := self.app.board.count():
            start, end = self.spot(), self.spot()
            self.page.mouse.move(*start)
            self.page.mouse.down()
            self.page.mouse.move(*end, steps=2)
            self.page.mouse.up()
        return has_board

    def key(self):
        self.page.keyboard.press(self.rng.choice(KEYS))
        return True

    def button(self):
        return self.press_any(BUTTONS)

    def choice(self):
        if opened := self.press_any(".stSidebar .stSelectbox input:enabled"):
            self.page.get_by_role("option").first.wait_for()
            self.press_any("[role=option]")
        return opened

    def radio(self):
        return self.press_any(".stSidebar [role=radiogroup] label")

    def number(self):
        return self.press_any('.stSidebar [data-testid^="stNumberInputStep"]:enabled')

    def act(self):
        while not getattr(self, *self.rng.choices(list(WEIGHTS), list(WEIGHTS.values())))():
            pass
        self.app.settle()
        if self.page.get_by_role("dialog").count():
            before = self.page.url
            if self.press_any('[role=dialog] [data-testid^="stNumberInputStep"]:enabled'):
                self.app.settle()
            self.app.key("Escape")
            assert self.page.url == before
        if self.page.locator("[role=listbox], .mfl-keys:visible, .mfl-inspector").count():
            self.app.key("Escape")
        assert not self.app.faults

    def come_to_rest(self):
        if self.page.locator('.mfl[data-playing="true"]').count():
            self.page.evaluate("document.querySelector('mfl-board').stage.playback.pause()")
        self.page.mouse.move(600, 2)
        self.page.keyboard.press("Escape")
        self.app.settle()

    def check_link(self, other):
        self.come_to_rest()
        other.page.goto(self.page.evaluate("location.href"))
        other.settle()
        assert shown(other) == shown(self.app), self.page.url
        other.page.evaluate(FORGET)

    def check_download(self):
        """The decisions of a page that shows one run add up to the total on it."""
        offered = self.page.get_by_role("button", name="Share or save").count()
        if not offered or self.page.locator(".mfl-panel[data-role=online]").count() != 1:
            return False
        total, cursor = (self.app.board.get_attribute(f"data-{name}") for name in ("total", "cursor"))
        self.app.press("Share or save")
        if checked := float(total or 0) and self.page.get_by_role("button", name="Decisions as CSV").count():
            rows = list(csv.DictReader(self.app.download("Decisions as CSV").read_text("utf-8-sig").splitlines()))
            assert float(rows[: int(cursor)][-1]["running_total"]) == pytest.approx(float(total)), self.page.url
        self.app.key("Escape")
        return bool(checked)

    def reload(self):
        self.come_to_rest()
        before = shown(self.app)
        self.page.reload()
        self.app.settle()
        assert shown(self.app) == before

    def check_totals(self):
        """On the Playground, the board's numbers are the engine's for what the address bar holds."""
        if self.page.title() != "Playground":
            return False
        read = "() => { const { dataset } = document.querySelector('.mfl'); return dataset.best && { ...dataset }; }"
        shown, shared = self.page.wait_for_function(read).json_value(), self.app.shared()
        assert int(shown["clients"]) == len(shared.scenario.clients)
        if not (cursor := int(shown["cursor"])):
            return False
        assert float(shown["best"]) == pytest.approx(mfl.solve(shared.scenario.prefix(cursor)).total)
        try:
            trace = mfl.run(shared.scenario, shared.algorithm, seed=shared.seed, options=shared.options)
        except mfl.InputError:
            assert "total" not in shown
        else:
            assert float(shown["total"]) == pytest.approx(trace.cost_at(cursor).total)
        return True


@pytest.mark.parametrize("half", [0, 1])
def test_a_random_walk(new_app, walk_seed, half):
    app, other = new_app(), new_app()
    walker, totals, downloads = Walker(app.go(), 2 * walk_seed + half), 0, 0
    titles = [entry.title for name, entry in PAGES.items() if name not in ("playground", "data")][half::2]
    app.page.emulate_media(reduced_motion="no-preference")
    for title in ["Playground", *walker.rng.sample(titles, len(titles))]:
        app.visit(title)
        for stop in range(LINKS_A_PAGE):
            if title == "Play":
                app.page.locator(".stSidebar [role=radiogroup] label").nth(stop).click()
                app.settle()
            for _ in range(ACTIONS_A_LINK):
                totals += walker.check_totals()
                walker.act()
            walker.check_link(other)
        downloads += walker.check_download()
        app.page.emulate_media(reduced_motion="reduce")  # both ways of drawing get a walk
    walker.reload()
    assert totals and downloads
