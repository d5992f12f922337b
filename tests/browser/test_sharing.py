"""Links, reloads, and the files that leave the app."""

import csv
import io
import re
import shutil
from dataclasses import replace
from xml.etree import ElementTree

import pytest
from PIL import Image
from playwright.sync_api import expect

import mfl
from mfl.model.scenario import Wording
from tests.browser.driving import case, link, texts

NAMES = ["<b>x</b>", "**x**", "$5 $6", "=1+1", "</script><i>", ":red[x] :smile: a -> b"]


def oddly_named():
    scenario = mfl.generate(len(NAMES), 8, k=len(NAMES), seed=3)
    return replace(
        scenario,
        facilities=[replace(facility, name=name) for facility, name in zip(scenario.facilities, NAMES, strict=True)],
        clients=[replace(client, name="<i>c</i>") for client in scenario.clients],
    )


def open_offline(app, path, tmp_path):
    shutil.copy(path, tmp_path / "saved.html")
    app.context.set_offline(True)
    app.page.goto((tmp_path / "saved.html").as_uri())


def test_a_reload_loses_nothing_and_edits_leave_no_history(app):
    app.go()
    entries = app.page.evaluate("history.length")
    app.press("More tools")
    app.press("+10")
    app.page.evaluate("() => { history.replaceState = () => { throw new DOMException('', 'SecurityError'); }; }")
    app.click(0.5, 0.3)  # as in Safari, the address no longer follows
    app.has(cursor=35)
    app.page.keyboard.press("ArrowLeft")
    app.has(cursor=34)
    before = float(app.board.get_attribute("data-total"))
    assert app.page.evaluate("history.length") == entries
    app.page.reload()
    app.has(clients=35, cursor=34)
    assert app.numbers()[0] == before and len(app.shared().scenario.clients) == 35
    for count in (34, 24):
        app.press("Undo")
        app.has(clients=count)


@pytest.mark.portable
def test_a_scenario_too_large_for_a_link_offers_the_file_and_outlasts_a_reload(app, tmp_path):
    large = mfl.generate(5, 3000, seed=1)
    mfl.save(large, tmp_path / "large.json")
    app.go().press("Load")
    app.page.locator("input[type=file]").set_input_files(tmp_path / "large.json")
    app.has(clients=3000)
    app.settle()
    app.page.reload()
    app.has(clients=3000)
    assert mfl.load(app.download("Scenario file")) == large
    expect(app.page.get_by_role("dialog")).to_contain_text("too large for a link")


@pytest.mark.portable
def test_a_damaged_link_is_refused_in_words(app):
    app.go(link(case("scatter"))[:-40])
    expect(app.toast).to_contain_text("This link is damaged")
    app.has(clients=24)


def test_a_link_with_an_unknown_algorithm_still_opens_its_board(app):
    app.go(link(case("scatter"), algorithm="theirs"))
    expect(app.toast).to_contain_text("There is no algorithm")
    assert app.shared().scenario == case("scatter")


@pytest.mark.portable
def test_names_stay_text_in_every_file_and_page(app, tmp_path):
    scenario = oddly_named()
    app.go(link(scenario))
    expect(app.sentence).to_contain_text("Client 8 (<i>c</i>)")
    assert set(NAMES[:5]) <= set(texts(ElementTree.parse(app.download("Picture as SVG")).getroot()))
    assert r"\textless{}i\textgreater{}c" in app.download("TikZ for a paper").read_text(encoding="utf-8")
    frame = app.download("Beamer frame that plays").read_text(encoding="utf-8")
    told = re.findall(r"\\only<(\d+)>\{\\node.*\{Client (\d+) ", frame)
    assert sorted((int(overlay), int(client)) for overlay, client in told) == [(n + 1, n) for n in range(1, 9)]
    app.has(cursor=8)
    rows = list(csv.DictReader(io.StringIO(app.download("Decisions as CSV").read_text(encoding="utf-8-sig"))))
    assert float(rows[-1]["running_total"]) == mfl.run(scenario).cost.total

    with Image.open(app.download("Picture as PNG")) as picture:
        colours = {colour[:3] for _, colour in picture.getcolors(10**6)}
    assert {(0, 0x66, 0xA6), (0, 0x79, 0x5A), (0xC2, 0x4E, 0)} <= colours  # online, optimum, newest client

    open_offline(app, app.download("Animation that plays offline"), tmp_path)
    app.has(playing="true")
    expect(app.sentence).to_contain_text("<i>c</i>")
    app.page.keyboard.press("End")
    app.has(cursor=8)
    assert app.numbers()[:2] == pytest.approx([mfl.run(scenario).cost.total, mfl.solve(scenario).total])


@pytest.mark.parametrize("word", ["**x** $5 $6 <b>y</b>", ":red[x] :smile: a -> b www.example.org"])
def test_a_users_words_stay_text_in_markdown(app, word):
    scenario = replace(case("scatter"), wording=Wording(site=word, customer=word, currency="<i>$"))
    app.go("briefing" + link(scenario, view={"part": "build"}))
    headline = app.page.locator(".st-key-headline").inner_text().replace("\u2060", "")
    assert f" {word}" in headline and " for <i>$" in headline
    expect(app.page.locator(".st-key-briefing .stMarkdown").locator("a, b, i, .katex")).to_have_count(0)
    expect(app.page.locator(".st-key-briefing .stMarkdown strong")).to_have_text(["Open:"])
