"""Step by step, Compare, the lessons and the games."""

import re

import pytest
from playwright.sync_api import expect

import mfl
from mfl.algorithms.registry import BUILT_IN, title
from mfl.lessons.reader import lesson_files, read_lesson
from mfl.model.words import amount, times
from mfl.scenarios.presets import towns
from tests.browser.driving import case, link, texts


def fractions(app):
    """Row by row, as drawn: the opening edge's, then the client edge's."""
    return [text[:6] for text in texts(app.drawing()[0]) if re.match(r"\d\.\d{4}", text)]


def step_until(app, words):
    for _ in range(12):
        app.key("ArrowRight")
        if words in app.sentence.inner_text():
            return
    raise AssertionError(f"no step said {words}")


@pytest.mark.portable
def test_two_clients_shows_the_worked_fractions(app):
    app.go("steps" + link(case("two-clients"), algorithm="nonmetric", options={"unit": 1, "alpha": 0.5}, cursor=1))
    step_until(app, "After 8 increases")
    assert fractions(app) == ["0.6839", "0.7917", "0.2842", "0.3579", "0.2939", "0.2593"]
    step_until(app, "After 3 increases")
    assert fractions(app) == ["0.6839", "0.7917", "0.5674", "0.5294", "0.4801", "0.5123"]
    step_until(app, "After 4 increases")
    assert fractions(app) == ["0.6839", "0.3530", "0.9528", "0.8889", "0.4801"]
    expect(app.page.locator("[aria-current=step]")).to_contain_text("minimum cut")
    app.press("One increase at a time")
    expect(app.sentence).to_contain_text("Increase 1 of 4")
    step_until(app, "Increase 4 of 4")
    assert fractions(app) == ["0.6839", "0.3530", "0.9528", "0.8889", "0.4801"]
    app.press("← Back")
    expect(app.sentence).to_contain_text("Increase 3 of 4")


@pytest.mark.portable
def test_every_algorithm_steps_on_one_screen(app):
    app.go("steps" + link(mfl.generate(30, 12, k=2, seed=2), cursor=1))
    for kind in BUILT_IN:
        app.choose("Algorithm", title(kind.id))
        for key in ("ArrowRight", "o", "ArrowRight", "ArrowLeft"):
            app.page.keyboard.press(key)
            app.settle()
            expect(app.page.locator("[aria-current=step]")).to_have_count(1)
            assert app.fits(), (kind.id, app.sentence.inner_text())


def test_the_scenario_and_cursor_follow_from_page_to_page(app):
    app.go().click(0.5, 0.3)
    app.has(clients=25)
    app.choose("Algorithm", "Greedy")
    app.page.keyboard.press("ArrowLeft")
    app.visit("Step by step")
    app.has(clients=25, cursor=24)
    app.press("↑ Previous client")
    for page in ("Compare", "Briefing", "Playground"):
        app.visit(page)
        if page == "Briefing":
            app.page.get_by_text("The story").click()
            expect(app.page.get_by_role("combobox", name="Network in the story")).to_have_value("2 connections each")
        else:
            expect(app.page.get_by_label("Connections per client")).to_have_value("2")
        app.has(clients=25, cursor=23)
        expect(app.page.get_by_role("combobox", name="Scenario")).to_have_value("Three towns, edited")
    expect(app.page.get_by_role("combobox", name="Algorithm")).to_have_value("Greedy")


def test_compare_finds_the_first_difference_and_ranks_all(app):
    scenario = case("line")
    app.go("compare" + link(scenario))
    ours, greedy = (mfl.run(scenario, name).arrivals for name in ("metric-primal-dual", "greedy"))
    first = next(i for i in range(len(ours)) if ours[i].connected != greedy[i].connected) + 1
    app.press(f"Go to the first difference: client {first}")
    app.has(cursor=first)
    app.page.keyboard.press("End")
    expect(app.page.locator(".mfl-figure")).to_have_text(["25 · 1.32×", "29 · 1.53×", "19"])

    app.page.get_by_role("button", name="Algorithms: 2 chosen").click()
    for name in ("independent", "Greedy"):
        app.page.get_by_test_id("stCheckbox").get_by_text(name).click()
        app.settle()
    assert app.shared().view["runs"] == "metric-primal-dual,nonmetric-independent"
    app.key("Escape")

    app.choose("Scenario", "Three towns")
    app.page.get_by_text("Values of k side by side").click()
    optima = [amount(mfl.solve(mfl.Scenario(towns().facilities, towns().clients, k)).total) for k in (1, 2, 3)]
    expect(app.page.locator("[data-role=best] .mfl-figure")).to_have_text(optima)

    app.page.get_by_text("Ranking of all").click()
    cost = mfl.run(towns(), "greedy").cost
    cells = [
        amount(cost.opening),
        amount(cost.connection),
        amount(cost.total),
        times(cost.total / mfl.solve(towns()).total),
    ]
    expect(app.page.get_by_role("row", name="Greedy").locator("td")).to_have_text([*cells, "not random", ""])
    expect(app.page.get_by_role("row", name="Meyerson")).to_contain_text(" to ")
    assert app.fits()


@pytest.mark.parametrize("half", [0, 1])
@pytest.mark.portable
def test_the_lessons_run_to_their_ends(app, half):
    names = list(lesson_files())
    names = names[len(names) // 2 :] if half else names[: len(names) // 2]
    app.go("lessons" + link(case("line"), view={"lesson": names[0]}))
    for name in names:
        lesson = read_lesson(lesson_files()[name])
        for number, screen in enumerate(lesson.screens, 1):
            expect(app.page.get_by_text(f"{number} of {len(lesson.screens)}", exact=True)).to_be_visible()
            expect(app.page.locator(".mfl-panel")).to_have_count(len(screen.show))
            assert app.fits(), (name, number)
            if screen.choices:
                expect(app.page.get_by_role("button", name=re.compile("^Next(?! client)"))).to_be_disabled()
                app.key("1")
                expect(app.page.locator(".st-key-reading")).to_contain_text(re.compile("Right: |Not so"))
                assert app.fits(), (name, number)
            if (name, number) != (names[-1], len(lesson.screens)):
                app.key("n")
    app.press(re.compile("^Open in the Playground"))
    example = lesson.runs[lesson.screens[-1].show[0].partition(".")[0]]
    online = mfl.run(example.scenario, example.algorithm, seed=example.seed, options=example.options).cost.total
    assert app.numbers()[0] == pytest.approx(online)


def test_being_the_algorithm(app):
    scenario = case("far-backup")
    app.go("play" + link(scenario, view={"rounds": "3"}))
    spots = {name: app.find(name) for name in "BC"}
    for client in (1, 2, 3):
        expect(app.sentence).to_contain_text(f"Client {client} of 3")
        for spot in spots.values():
            app.page.mouse.click(*spot)
        expect(app.sentence).to_contain_text("Connecting it to B and C")
        if client == 2:
            app.settle()
            app.page.reload()
            expect(app.sentence).to_contain_text("Client 2 of 3 has arrived. Connecting it to B and C")
        app.press("Connect for good (Space)")
    paid = 10 + 9 + scenario.matrix[:3, 1:].sum()
    best = mfl.solve(scenario.prefix(3)).total
    expect(app.page.get_by_role("row", name="You").locator("td")).to_have_text([amount(paid), times(paid / best)])
    expect(app.page.get_by_role("row", name="Greedy")).to_contain_text("1.00×")
    assert app.fits()
    assert app.download("Decisions as CSV").read_text(encoding="utf-8-sig").count("B; C") == 4  # the player's run
    app.key("Escape")
    app.press("Play again")
    expect(app.sentence).to_contain_text("Client 1 of 3")


def test_being_the_adversary(app):
    app.go("play" + link(towns(), algorithm="greedy", view={"game": "adversary", "budget": "3"}))
    app.has(clients=0, facilities=9)
    for across in (0.2, 0.4, 0.6, 0.8):
        app.click(across, 0.42)
    expect(app.notice).to_contain_text("no clients left")
    app.has(clients=3)
    found = app.numbers()
    assert app.fits()
    app.press("Open in the Playground")
    expect(app.page.get_by_role("button", name="+ Facility")).to_be_visible()
    assert app.numbers() == pytest.approx(found)
