"""The board says why: gauges, the ghost, the shading, backups and spares."""

import re

import pytest
from playwright.sync_api import expect

import mfl
from mfl.analysis.roles import never_needed
from mfl.model.words import amount
from mfl.scenarios.presets import towns
from tests.browser.driving import link, texts


def test_gauges_ghost_and_shading(app):
    app.go(link(towns().prefix(9)))
    mouse, legend = app.page.mouse, app.page.get_by_test_id("legend")
    expect(app.board).to_contain_text("Online multi-facility location: link each client to 2 open facilities")
    expect(app.page.get_by_test_id("stSidebar")).to_contain_text("arXiv 2006.16762")
    for words in ("opening cost", "a client offers", "backup link", "on this side only"):
        expect(legend).to_contain_text(words)

    mouse.move(*app.find("A"))
    expect(app.sentence).to_contain_text("drained from 84.7 to 0 when client 3 brought B")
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
