"""A seeded random walk over all pages. The fixture fails it on any traceback or console error.

tests/board/test_screens.py walks much farther over the socket alone.
"""

import os
import random

import pytest

import mfl

ACTIONS_A_PAGE = 10
KEYS = ["ArrowLeft", "ArrowRight", "ArrowDown", "Home", "End", *" 1234no+0", "Control+z", "Control+y"]
# Each has a test of its own. The last ones start an experiment.
SLOW = r"Find a bad input|Download|template|^Run$|\?$"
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
        if self.page.locator("[role=dialog], [role=listbox], .mfl-keys:popover-open, .mfl-inspector").count():
            self.app.key("Escape")
        assert not self.app.faults

    def reload(self):
        before = self.app.shared()
        self.page.reload()
        after = self.app.shared()
        assert (after.scenario, after.algorithm, after.seed) == (before.scenario, before.algorithm, before.seed)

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


@pytest.mark.animated
@pytest.mark.parametrize("seed", os.environ.get("MFL_WALK_SEED", "1").split(","))
def test_a_random_walk(app, seed):
    walker = Walker(app.go(), int(seed))
    titles = set(app.page.get_by_test_id("stTopNavLink").all_inner_texts())
    assert len(titles) >= 8
    tour, checked = walker.rng.sample([*sorted(titles), "Playground", "Playground"], len(titles) + 2), 0
    for stop, title in enumerate(["Playground", *tour]):
        if stop == 2:  # both ways of drawing get a walk
            app.page.emulate_media(reduced_motion="reduce")
        app.visit(title)
        for _ in range(ACTIONS_A_PAGE):
            checked += walker.check_totals()
            walker.act()
        if stop % 5 == 4:
            walker.reload()
    assert checked
