"""A seeded random walk over all pages. The fixture fails it on any traceback or console error."""

import os
import random
from collections import Counter

import pytest
from playwright.sync_api import Error, expect

import mfl

ACTIONS = 500
PAGES = ["Playground"] * 4 + ["Step by step", "Compare", "Lessons", "Play", "Experiments", "Your data", "Briefing"]
KEYS = [
    "ArrowLeft",
    "ArrowRight",
    "ArrowDown",
    "Home",
    "End",
    " ",
    "1",
    "2",
    "3",
    "4",
    "n",
    "o",
    "+",
    "0",
    "Control+z",
    "Control+y",
]
SLOW = ("Find a bad input", "Run", "Download", "template")  # each has a test of its own
BUTTONS = ":is(.stMain .mfl, .stButton) button:visible:enabled:not([aria-disabled]):not([inert] *)"


class Walker:
    def __init__(self, app, seed):
        self.app, self.page, self.rng = app, app.page, random.Random(seed)
        self.tour = []  # the pages yet to visit in this round

    def any_of(self, selector):
        found = self.page.locator(selector)
        count = found.count()
        return found.nth(self.rng.randrange(count)) if count else None

    def spot(self):
        return self.app.spot(self.rng.uniform(0.1, 0.9), self.rng.uniform(0.1, 0.9))

    def click(self):
        if self.app.board.count():
            self.page.mouse.click(*self.spot())
            return True
        return False

    def drag(self):
        if self.app.board.count():
            self.page.mouse.move(*self.spot())
            self.page.mouse.down()
            self.page.mouse.move(*self.spot(), steps=2)
            self.page.mouse.up()
            return True
        return False

    def key(self):
        self.page.keyboard.press(self.rng.choice(KEYS))
        return True

    def button(self):
        button = self.any_of(BUTTONS)
        if button and not any(word in button.inner_text(timeout=3000) for word in SLOW):
            button.click(timeout=3000)
            return True
        return False

    def choice(self):
        if box := self.any_of(".stSidebar .stSelectbox input:visible:enabled"):
            box.click(timeout=3000)
            first = self.page.get_by_role("option").first
            first.wait_for(timeout=3000)
            (self.any_of("[role=option]") or first).click(timeout=3000)
            return True
        return False

    def radio(self):
        if option := self.any_of(".stSidebar [role=radiogroup] label:visible"):
            option.click(timeout=3000)
            return True
        return False

    def number(self):
        if stepper := self.any_of('.stSidebar [data-testid^="stNumberInputStep"]:visible:enabled'):
            stepper.click(timeout=3000)
            return True
        return False

    def visit(self):
        self.tour = self.tour or self.rng.sample(PAGES, len(PAGES))
        title = self.tour.pop()
        self.app.visit(title)
        expect(self.page).to_have_title(title)
        return True

    def reload(self):
        before = self.app.shared()
        self.app.go(self.page.evaluate("location.href").removeprefix(f"{self.app.url}/"))
        after = self.app.shared()
        assert (after.scenario, after.algorithm, after.seed) == (before.scenario, before.algorithm, before.seed)
        return True

    def check_totals(self):
        try:
            return self._check_totals()
        except AssertionError:  # the board and the address are not written in the same instant
            self.app.settle()
            return self._check_totals()

    def _check_totals(self):
        """On the Playground, the scoreboard is the engine's answer for what the address bar holds."""
        if self.page.evaluate("location.pathname") != "/" or not self.app.board.count():
            return False
        self.page.wait_for_function("document.querySelector('.mfl-score').dataset.best")
        cursor, clients, online, best = self.app.board.evaluate(
            """(board) => { const { online, best } = board.querySelector(".mfl-score").dataset;
            return [board.dataset.cursor, board.dataset.clients, online, best]; }"""
        )
        shared = self.app.shared()
        assert int(clients) == len(shared.scenario.clients)
        if not int(cursor) or not best:  # while playing, the cursor may have gone on to an unproved prefix
            return False
        assert float(best) == pytest.approx(mfl.solve(shared.scenario.prefix(int(cursor))).total)
        try:
            trace = mfl.run(shared.scenario, shared.algorithm, seed=shared.seed, options=shared.options)
        except mfl.InputError:
            assert online == ""
        else:
            assert float(online) == pytest.approx(trace.cost_at(int(cursor)).total)
        return True


@pytest.mark.animated
def test_a_random_walk(app):
    walker, done, checked, pages = Walker(app.go(), int(os.environ.get("MFL_WALK_SEED", 1))), Counter(), 0, set()
    weights = {
        "click": 18,
        "drag": 4,
        "key": 22,
        "button": 22,
        "choice": 9,
        "radio": 8,
        "number": 5,
        "visit": 11,
        "reload": 1,
    }
    while done.total() < ACTIONS:
        if done.total() == ACTIONS // 3:  # both ways of drawing get a walk
            app.page.emulate_media(reduced_motion="reduce")
        (action,) = walker.rng.choices(list(weights), list(weights.values()))
        try:
            acted = getattr(walker, action)()
        except Error as error:  # a control may go away under the pointer, or lie under a form
            assert "Timeout 3000ms" in error.message, error
            done["missed"] += 1
            app.page.keyboard.press("Escape")
            continue
        if acted:
            done[action] += 1
            app.settle()
            if app.page.locator("[role=dialog], .mfl-keys:popover-open, .mfl-inspector").count():
                app.page.keyboard.press("Escape")
                app.settle()
            assert not app.faults
            checked += walker.check_totals()
            pages.add(app.page.evaluate("location.pathname"))
    assert len(pages) == 8 and done["reload"] and checked > 50 and done["missed"] < 10, (pages, done, checked)
