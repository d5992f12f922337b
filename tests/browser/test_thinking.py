"""The board says why: gauges, the ghost, the shading, fillers and spares."""

import re
from dataclasses import replace
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

import mfl
from mfl.analysis.roles import never_needed
from mfl.board.saving import offline
from mfl.model.words import amount
from mfl.optimum.live.watcher import settled
from mfl.scenarios.edits import amend
from mfl.scenarios.presets import towns
from tests.browser.driving import link, place_of, texts


@pytest.mark.portable
def test_gauges_ghost_and_shading(app):
    app.go(link(towns().prefix(9)))
    mouse, legend = app.page.mouse, app.page.get_by_test_id("legend")
    expect(app.board).to_contain_text("Online multi-facility location: link each client to 2 open facilities")
    expect(app.sidebar).to_contain_text("arXiv 2006.16762")
    for words in (
        "opening cost",
        "a client offers",
        "main facility: opened as if k were 1",
        "filler",
        "on this side only",
    ):
        expect(legend).to_contain_text(words)

    mouse.move(*app.find("A"))
    expect(app.sentence).to_contain_text("drained from 84.7 to 0 when client 3 brought B")
    mouse.move(*app.find("D"))
    costs, payers = towns().matrix[:9], app.page.get_by_test_id("payers")
    offers = (costs[:, [1, 6]].min(axis=1) - costs[:, 3]).clip(0)
    expect(payers.locator("p").first).to_have_text(f"Client {offers.argmax() + 1}{offers.max():.1f}")
    expect(payers.locator("p").last).to_have_text(f"Together{offers.sum():.1f}")
    mouse.move(*app.find("B"))
    expect(app.sentence).to_contain_text("Why facility B is open: Client 3 opened B")
    expect(payers).to_be_hidden()
    app.key("s")
    app.has(shaded="2,3")

    before, (x, y) = app.numbers()[0], app.find("D")
    mouse.move(x, y + 40)
    expect(app.board).to_have_attribute("data-ghost", re.compile(r"\d"))
    promised = float(app.board.get_attribute("data-ghost"))
    mouse.click(x, y + 40)
    expect(app.sentence).to_contain_text("Client 10 opened D")
    assert app.numbers()[0] - before == pytest.approx(promised)
    assert {text.rpartition(" / ")[2] for text in texts(app.drawing()[0]) if "→" in text} >= {"100"}  # C has drained

    app.choose("Algorithm", "Non-metric: independent (ours)")
    waste = never_needed(mfl.run(app.shared().scenario, "nonmetric-independent"))
    expect(app.page.get_by_test_id("waste")).to_have_text(f"bought, never needed: {amount(waste.cost)}")
    expect(legend).to_contain_text("spare link")
    assert app.fits()


def test_stepped_back_the_ghost_is_the_client_after_the_cursor(app):
    app.go(link(towns(), cursor=9))
    x, y = app.find("D")
    app.page.mouse.move(x, y + 40)
    expect(app.board).to_have_attribute("data-ghost", re.compile(r"\d"))
    place = app.page.evaluate("document.querySelector('mfl-board').stage.pointer.place")
    trace = mfl.run(replace(towns(), clients=[*towns().clients[:9], mfl.Client(**place)]))
    assert float(app.board.get_attribute("data-ghost")) == pytest.approx(trace.cost.total - trace.cost_at(9).total)
    app.page.mouse.click(x, y + 40)
    app.has(clients=25, cursor=10)
    assert app.numbers()[0] == pytest.approx(trace.cost.total)

    app.key("ArrowLeft", "ArrowLeft")
    y += 50
    app.page.evaluate("() => { boardSocket.send = () => {}; }")  # the client stays pending
    app.page.mouse.click(x, y + 40)
    with app.page.expect_download() as download:
        app.page.evaluate("document.querySelector('mfl-board').stage.save('svg')")
    left, top = app.spot(0, 0)
    panel = ElementTree.parse(download.value.path()).getroot().find("{*}svg")
    assert place_of(panel, "9") == pytest.approx((x - left, y + 40 - top), abs=1)


def test_the_first_screen_is_calm_and_the_rest_is_one_click_away(app):
    controls = app.go().board.locator(":is(button, input, select):visible")
    assert 10 < controls.count() <= 14
    assert 0 < app.page.get_by_test_id("legend").locator("span").count() <= 6
    app.press("More tools")
    for name in ("Redo", "+10", "Clear clients", "Zoom in", "Fill the width"):
        expect(app.page.get_by_role("button", name=name, exact=True).first).to_be_visible()
    app.press("Keys")
    app.key("Home", "Escape")  # while the list is up, keys are not the board's
    expect(app.page.locator(".mfl-keys")).to_be_hidden()
    app.has(cursor=24)


def test_a_named_facility_keeps_its_cost_and_so_do_the_others(app):
    app.go(link(amend(towns(), "facility", 2, name="Hilltop depot")))
    optimum = texts(app.drawing()[1])
    assert {"Hilltop depot", *(amount(cost) for cost in towns().opening_costs)} <= set(optimum)


@pytest.mark.parametrize(("width", "height"), [(1366, 640), (1024, 768)])
def test_the_pseudocode_keeps_to_its_place_and_a_saved_picture_keeps_its_lit_line(app, width, height):
    app.page.set_viewport_size({"width": width, "height": height})
    app.go("steps" + link(towns(), algorithm="metric-fotakis"))
    code, legend = app.page.locator(".mfl-code"), app.page.get_by_test_id("legend").locator("span").first
    assert code.evaluate("code => code.scrollHeight <= code.clientHeight")
    assert code.bounding_box()["y"] + code.bounding_box()["height"] <= legend.bounding_box()["y"]
    lit = code.locator("[aria-current]")
    saved = ElementTree.parse(app.download("SVG")).getroot()
    (band,) = (rect for rect in saved.findall("{*}rect") if rect.get("opacity") == "0.18")
    top, left = float(band.get("y")), float(band.get("x"))
    on_band = [
        text.text
        for text in saved.findall("{*}text")
        if 0 < float(text.get("y")) - top < float(band.get("height")) and 0 < float(text.get("x")) - left < 20
    ]
    assert " ".join(on_band) == lit.inner_text()


def test_a_browser_that_is_too_old_is_told_so(new_app, tmp_path):
    empty = towns().prefix(0)
    (tmp_path / "saved.html").write_text(offline.animation("Run", mfl.run(empty), settled(empty)), encoding="utf-8")
    app = new_app(locale="en-US")  # a tab of its own
    for age, count in (("", 0), ("delete window.HTMLDialogElement", 1)):
        app.page.add_init_script(age)
        app.page.goto((tmp_path / "saved.html").as_uri())
        expect(app.page.get_by_text("This browser is too old")).to_have_count(count)


def test_a_notebook_shows_a_playable_board_without_a_server(app, tmp_path):
    trace = mfl.run(towns())
    (tmp_path / "cell.html").write_text(f'<meta charset="utf-8">{trace._repr_html_()}', encoding="utf-8")
    app.page.goto((tmp_path / "cell.html").as_uri())
    cell = app.page.frame_locator("iframe")
    expect(cell.get_by_test_id("board")).to_have_attribute("data-total", str(trace.cost.total))
    cell.get_by_label("Clients so far").fill("3")
    expect(cell.get_by_test_id("sentence")).to_contain_text("Client 3 opened B")
    expect(cell.get_by_test_id("legend")).to_contain_text("offers / opening cost")


def test_an_answered_question_keeps_its_set_up(app):
    app.go("lessons" + link(towns(), view={"lesson": "10-meyerson"}))
    app.key("1")
    for words in ("Client 2 will be 35 from A", "20 ÷ 80 = 25%"):
        expect(app.page.locator(".st-key-reading")).to_contain_text(words)
    app.has(cursor=2)
