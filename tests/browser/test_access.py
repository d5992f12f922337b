"""Without a mouse, with a screen reader, and on other screens."""

import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

import mfl
from mfl.scenarios.presets import towns
from tests.browser.driving import link

VIEWS = [
    ("", {}),
    ("steps", {}),
    ("proofs", {}),
    *(("compare", {"compare": part}) for part in ("algorithms", "ks", "ranking")),
    ("lessons", {"lesson": "7-multicover"}),
    *(("play", {"game": game}) for game in ("algorithm", "adversary")),
    ("experiments", {}),
    ("data", {}),
    *(("briefing", {"part": part, "question": "known"}) for part in ("story", "drill", "price", "storms", "build")),
]
OURS = ".mfl, .stHtml, .stMarkdown"


def test_every_page_fits_and_axe_finds_nothing_serious_in_our_markup(app):
    schemes = ["light", "dark"]
    for path, view in VIEWS:
        app.go(path + link(towns(), view=view))
        if path == "experiments":
            assert app.fits()
            app.fill("Random instances for each value", 2)
            app.press("Run")
            expect(app.page.get_by_text("Finished:")).to_be_visible()
            expect(app.page.locator(".boxlayer .box").first).to_be_attached()
        for scheme in schemes:
            app.page.emulate_media(color_scheme=scheme)
            for part in app.page.locator(".stApp, .mfl").all():
                expect(part).to_have_css("color-scheme", scheme)
            app.settle()
            assert app.fits(), (path, view, scheme)
            found = Axe().run(app.page, context=OURS).response
            assert found["passes"] or not app.board.count()
            serious = [fault for fault in found["violations"] if fault["impact"] in ("serious", "critical")]
            assert not [(fault["id"], node["html"]) for fault in serious for node in fault["nodes"]], (path, scheme)
        schemes.reverse()  # the next page loads in the scheme that this one was switched to


@pytest.mark.animated
def test_a_lecture_by_keyboard_alone(app):
    keys = app.page.keyboard

    def tab_to(locator):
        for _ in range(60):
            if locator.evaluate("element => element === document.activeElement"):
                return
            keys.press("Tab")
        raise AssertionError(f"Tab never reached {locator}")

    def enter(role, name):
        tab_to(app.page.get_by_role(role, name=name, exact=True).last)
        keys.press("Enter")
        app.settle()

    def visit(group, title):
        enter("button", group)
        link = app.page.get_by_test_id("stTopNavDropdownLink").filter(has_text=title)
        for _ in range(8):
            if not link.evaluate("element => element === document.activeElement"):
                keys.press("ArrowDown")
        keys.press("Enter")
        expect(app.page).to_have_title(title)
        app.settle()

    def press(*names):
        for name in names:
            keys.press(name)
        app.settle()

    app.go()
    tab_to(app.page.get_by_role("combobox", name="Scenario"))
    press("Control+a")
    keys.type("Empty")
    press("ArrowDown", "Enter")
    app.has(facilities=0)

    press(
        "Escape",
        "2",
        "b",
        "Enter",
        *6 * ["ArrowLeft"],
        "Enter",
        *6 * ["ArrowUp"],
        "Enter",
        *9 * ["ArrowRight"],
        "Enter",
    )
    app.has(facilities=4)
    press("f")
    expect(app.page.locator(".mfl-spoken")).to_have_text(re.compile("^[A-D]: closed, opening cost 80"))
    press("Delete")
    app.has(facilities=3)
    tab_to(app.page.get_by_label("Connections per client, k"))
    press("ArrowUp")
    press("Escape", "1", "b", "ArrowDown", "ArrowDown", "Enter", "ArrowLeft", "Enter", "ArrowDown", "Enter")
    app.has(clients=3)
    before = app.shared().scenario
    press("c", "m", "ArrowRight", "Enter")
    scenario = app.shared().scenario
    assert scenario.k == 2 and scenario.clients[0].x > before.clients[0].x
    assert app.numbers()[:2] == pytest.approx([mfl.run(scenario).cost.total, mfl.solve(scenario).total])
    press("Escape", "Home", "ArrowRight", "ArrowRight")
    expect(app.sentence).to_contain_text("Client 2")
    expect(app.sentence).to_have_attribute("aria-live", "polite")

    visit("Learn", "Step by step")
    press("ArrowRight")
    expect(app.board).to_contain_text("Client 2, step 2")
    visit("Explore", "Compare")
    press("End")
    app.has(cursor=3)
    visit("Learn", "Lessons")
    press("n")
    press("1")
    expect(app.page.get_by_test_id("stAlert")).to_contain_text("Right")
    enter("button", "Share or save")
    expect(app.page.get_by_role("dialog").locator("code")).to_contain_text("/lessons?")


def test_reduced_motion_skips_the_rush(app):
    app.go()
    app.page.evaluate(
        """() => { window.seen = new Set(); const board = document.querySelector(".mfl");
        new MutationObserver(() => seen.add(board.dataset.cursor)).observe(board, {attributes: true}); }"""
    )
    app.press("More tools")
    app.press("+100")
    app.has(cursor=124)
    assert set(app.page.evaluate("[...seen]")) <= {"24", "124"}


@pytest.mark.parametrize("path", ["briefing", "lessons"])
def test_a_phone_reads_a_link_without_scrolling_sideways(new_app, path):
    app = new_app(viewport={"width": 390, "height": 844}, has_touch=True, is_mobile=True).go(path + link(towns()))
    assert app.page.locator(".stMain").evaluate("main => main.scrollWidth <= main.clientWidth")
    assert app.board.locator(".mfl-frame").first.bounding_box()["width"] > 340
    expect(app.page.get_by_test_id("stSidebar")).to_have_attribute("data-collapsed", "true")
