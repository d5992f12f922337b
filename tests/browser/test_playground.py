"""The playground, worked as a user would."""

import io
import json
import math
import re
from contextlib import redirect_stdout
from dataclasses import replace

import pytest
from playwright.sync_api import expect

import mfl
from mfl.cli import main
from tests.browser.driving import case, link, texts

pytestmark = pytest.mark.portable
SCATTERED = [(0.15 + 0.7 * (n * 0.618 % 1), 0.2 + 0.6 * (n * 0.377 % 1)) for n in range(1, 21)]


def command(*arguments):
    with redirect_stdout(io.StringIO()) as printed:
        assert main([*map(str, arguments), "--json"]) == 0
    return json.loads(printed.getvalue())


@pytest.mark.animated
def test_a_board_built_by_hand_has_the_ratio_that_the_command_line_gives(app):
    app.go().choose("Scenario", "Empty board")
    app.has(facilities=0, clients=0)
    app.press("+ Facility")
    for spot in [(0.2, 0.2), (0.8, 0.25), (0.5, 0.5), (0.25, 0.8), (0.8, 0.75)]:
        app.click(*spot)
    app.has(facilities=5)
    app.fill("Connections per client, k", 2)
    app.press("+ Client")
    for spot in SCATTERED[:10]:
        app.click(*spot)
    app.has(clients=10, cursor=10)
    saved = app.download("Scenario file")
    app.page.keyboard.press("Escape")
    assert mfl.load(saved).k == 2
    best = command("optimum", saved)["total"]
    for label, algorithm in [("Non-metric: as printed", "nonmetric"), ("Metric: Fotakis", "metric-fotakis")]:
        app.choose("Algorithm", label)
        online = command("run", saved, "--algorithm", algorithm)["cost"]["total"]
        assert app.numbers() == pytest.approx([online, best, online / best])
        expect(app.score).to_contain_text(f"{online / best:.2f}×")


@pytest.mark.animated
def test_twenty_fast_clicks_give_twenty_clients_in_order(app):
    app.go()
    spots = [app.spot(0.1 + 0.04 * n, 0.5) for n in range(20)]
    for spot in spots:
        app.page.mouse.click(*spot)
    app.has(clients=44, cursor=44)
    app.settle()
    across = [client.x for client in app.shared().scenario.clients[24:]]
    assert across == sorted(set(across)) and len(across) == 20


def test_a_client_lands_under_the_pointer_and_a_zoom_stays(app):
    app.go()
    spot = tuple(map(round, app.spot(0.3, 0.62)))
    app.page.mouse.click(*spot)
    app.has(clients=25)
    assert math.dist(app.find("25"), spot) < 1
    unzoomed = app.find("E")
    app.page.mouse.move(*app.spot(0.45, 0.45))
    app.page.mouse.wheel(0, -400)
    zoomed = app.find("E")
    app.page.mouse.click(*spot)
    app.has(clients=26)
    assert math.dist(app.find("26"), spot) < 1
    assert app.find("E") == zoomed != unzoomed


def test_stepping_back_and_forth_keeps_a_random_run(app):
    scenario = mfl.generate(8, 12, k=2, seed=4)
    app.go(link(scenario, algorithm="metric-meyerson", seed=3))
    trace = mfl.run(scenario, "metric-meyerson", seed=3)
    for key, count in [("ArrowLeft", 11), ("ArrowLeft", 10), ("ArrowRight", 11), ("End", 12)]:
        app.page.keyboard.press(key)
        app.has(cursor=count)
        best = mfl.solve(scenario.prefix(count)).total
        assert app.numbers()[:2] == pytest.approx([trace.cost_at(count).total, best])
        expect(app.sentence).to_contain_text(f"Client {count} ")


@pytest.mark.animated
def test_play_after_a_setting_then_speed_pause_and_an_edit(app):
    app.go(link(mfl.generate(6, 400, k=2, seed=1)))
    start = app.find("A")
    app.choose("Algorithm", "Greedy")
    app.page.get_by_label("Speed").select_option("0.5")
    app.page.get_by_role("button", name="Play", exact=True).click()
    app.has(playing="true", cursor=1)
    app.page.get_by_label("Speed").select_option("20")
    app.page.wait_for_function("Number(document.querySelector('.mfl').dataset.cursor) > 25")  # 50 s at the old speed
    app.press("Pause")
    paused = app.board.get_attribute("data-cursor")
    app.page.evaluate("async () => { for (let n = 0; n < 8; n++) await new Promise(requestAnimationFrame); }")
    app.has(cursor=paused, playing="false")

    app.page.get_by_label("Speed").select_option("2")
    app.page.get_by_role("button", name="Play", exact=True).click()
    app.page.mouse.move(*start)
    app.page.mouse.down()
    app.page.mouse.move(start[0] + 40, start[1] + 30, steps=3)
    app.page.mouse.up()
    app.settle()
    app.has(playing="false", clients=400)
    shared = app.shared()
    assert shared.scenario.facilities[0] != mfl.generate(6, 400, k=2, seed=1).facilities[0]
    assert app.numbers()[0] == pytest.approx(mfl.run(shared.scenario, "greedy").cost_at(shared.cursor).total)


def test_edits_on_the_board_give_the_known_optima_and_can_be_undone(app):
    app.go(link(case("one-client")))
    assert app.numbers()[1] == 80
    second = app.find("B")
    app.press("Erase")
    app.page.mouse.click(*second)
    app.has(facilities=2)
    assert app.numbers()[1] == 180
    assert app.shared().scenario.names == ("A", "C")
    app.page.keyboard.press("Control+z")
    app.has(facilities=3)
    app.press("Move or edit")
    app.page.mouse.click(*second)
    app.page.get_by_label("Opening cost").fill("30")
    app.page.get_by_label("Name", exact=True).fill("<b>x</b> $5 $6")
    app.press("Apply")
    assert app.numbers()[1] == 100
    expect(app.sentence).to_contain_text("<b>x</b> $5 $6")
    app.press("Undo")
    assert app.numbers()[1] == 80
    app.press("More tools")
    app.press("Redo")
    assert app.numbers()[1] == 100
    app.press("Clear clients")
    app.has(clients=0, facilities=3)


def test_a_table_is_a_draft_in_which_a_bad_cell_loses_no_good_one(app):
    app.go(link(case("one-client")))
    app.press("Table")
    for row, cost in enumerate(["20", "-3"]):
        app.type_cost(row, cost)
        app.page.keyboard.press("Enter")
        expect(app.page.get_by_role("dialog")).to_contain_text(f"{row + 1} cell")
    app.press("Done")
    expect(app.page.get_by_role("dialog")).to_contain_text("Facility in row 2")
    expect(app.page.get_by_role("dialog")).to_contain_text("2 cells edited")
    app.key("Escape")
    assert app.numbers()[1] == 80
    app.press("Table")
    app.type_cost(1, "30")  # and no Enter
    app.press("Done")
    expect(app.page.get_by_role("dialog")).to_have_count(0)
    assert app.numbers()[1] == 100


def test_the_first_screen_is_calm(app):
    app.go()
    controls = app.page.locator("button, a[href], input, select, summary").locator("visible=true")
    assert controls.evaluate_all("all => all.filter((one) => !one.closest('[aria-hidden=true]')).length") <= 35


def test_a_click_while_stepped_back_arrives_there_as_the_ghost_promised(app):
    app.go().key(*["ArrowLeft"] * 15)
    before = float(app.board.get_attribute("data-total"))
    app.page.mouse.move(*app.spot(0.75, 0.2))
    app.page.wait_for_function("document.querySelector('.mfl').dataset.ghost")
    promised = float(app.board.get_attribute("data-ghost"))
    app.click(0.75, 0.2)
    app.has(clients=25, cursor=10)
    assert app.numbers()[0] == pytest.approx(before + promised)


def test_pointing_at_a_client_shows_the_costs_of_its_links(app):
    app.go(link(case("one-client")))
    spot = app.find("1")
    app.page.evaluate(
        """() => { window.written = new Set(); const { fillText } = CanvasRenderingContext2D.prototype;
        CanvasRenderingContext2D.prototype.fillText = function (text, ...rest) {
            written.add(text); fillText.call(this, text, ...rest); }; }"""
    )
    app.page.mouse.move(*spot)
    app.page.wait_for_function("written.has('Client 1') && written.has('30')")


def test_bad_input_gets_one_message_and_leaves_the_board(app):
    app.go(link(case("one-client")))
    app.fill("Connections per client, k", 4)
    expect(app.notice).to_contain_text("4 connections need 4 facilities, and there are 3")
    expect(app.page.get_by_label("Connections per client, k")).to_have_value("2")
    app.press("Load")
    newer = json.dumps({"format": "mfl-scenario", "version": 99})
    for content, message in [('{"format": "mfl-scenario", ', "not valid JSON"), (newer, "Upgrade mfl")]:
        upload = {"name": "board.json", "mimeType": "application/json", "buffer": content.encode()}
        app.page.locator("input[type=file]").set_input_files(upload)
        expect(app.page.get_by_role("dialog")).to_contain_text(message)
    app.page.keyboard.press("Escape")
    assert app.shared().scenario == case("one-client")

    app.choose("Scenario", "Empty board")
    expect(app.page.get_by_role("button", name="+ Facility")).to_have_attribute("aria-pressed", "true")
    app.press("+ Client")
    app.click(0.5, 0.5)
    expect(app.notice).to_contain_text("Add a facility first")
    app.has(clients=0)


def test_a_random_board_keeps_the_cost_model_and_clears_an_old_refusal(app):
    app.go().choose("Connection costs", "Manhattan")
    app.fill("Connections per client, k", 20)
    expect(app.notice).to_contain_text("there are 9")
    app.press("Random")
    app.press("Fill the board")
    app.has(facilities=12, clients=40)
    assert app.shared().scenario == mfl.generate(12, 40, k=2, costs=mfl.Manhattan())
    expect(app.notice).to_be_hidden()


def test_a_saved_file_opens_again(app):
    app.go()
    app.press("Load")
    app.page.locator("input[type=file]").set_input_files("tests/cases/scatter.json")
    app.has(clients=len(case("scatter").clients))
    assert app.numbers()[:2] == pytest.approx([4458.517, 3028.475], abs=1e-3)


def test_a_range_limit_offers_an_algorithm_and_names_a_client_out_of_reach(app):
    app.go()
    expect(app.page.get_by_text("Guarantee applies")).to_be_visible()
    app.choose("Connection costs", "Range limit")
    expect(app.page.get_by_text("Guarantee does not apply")).to_be_visible()
    expect(app.score).to_have_attribute("data-online", "")
    app.press("Use Hedged k-flow (ours)")
    assert app.numbers()[0] == pytest.approx(mfl.run(app.shared().scenario, "hedged-k-flow").cost.total)
    assert any(circle.get("stroke-dasharray") for circle in app.drawing()[0].iterfind("{*}circle"))
    app.click(0.02, 0.98)
    expect(app.notice).to_contain_text("Client 25 needs 2 facilities")
    app.has(clients=24)


@pytest.mark.animated
def test_one_facility_and_random_drops(app):
    app.go(link(mfl.Scenario([mfl.Facility(x=50, y=50, cost=10)])))
    app.press("More tools")
    for label, count in [("+1", 1), ("+10", 11), ("+100", 111)]:
        app.press(label)
        app.has(clients=count, cursor=count)
        assert app.numbers()[2] == pytest.approx(1)


def test_an_unsolved_optimum_shows_as_a_range(app, tmp_path):
    hard = replace(mfl.generate(150, 400, k=2, seed=1, opening_cost=600), costs=mfl.Tariffs(spread=1000))
    mfl.save(hard, tmp_path / "hard.json")
    app.go().press("Load")
    app.page.evaluate(
        """() => { window.seen = []; const score = document.querySelector('.mfl-score');
        const note = () => seen.push([score.dataset.best, score.innerText]);
        new MutationObserver(note).observe(score, {attributes: true}); }"""
    )
    app.page.locator("input[type=file]").set_input_files(tmp_path / "hard.json")
    app.has(clients=400)
    unproved = [text for best, text in app.page.evaluate("seen") if not best]
    assert unproved and all(re.search(r"Optimum\n.*[–≈].*\nbounds", text) for text in unproved)


def test_a_scenario_without_positions_is_drawn_in_two_columns(app):
    app.go(link(case("two-clients"), algorithm="greedy"))
    app.has(backdrop="bipartite")
    assert {"A", "B", "C", "1", "2"} <= set(texts(app.drawing()[0]))
    expect(app.page.get_by_role("button", name="+ Client")).to_have_count(0)
