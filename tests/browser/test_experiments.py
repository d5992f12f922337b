import csv

import pytest
from playwright.sync_api import expect

import mfl


def button(app, name):
    return app.page.get_by_role("button", name=name)


def downloaded(app):
    with app.page.expect_download() as download:
        button(app, "Download CSV").click()
    return list(csv.DictReader(download.value.path().read_text().splitlines()))


def open_page(app):
    app.go("experiments")
    expect(app.page.get_by_text("Choose a question")).to_be_visible()
    expect(app.page.get_by_test_id("stProgress")).to_have_count(0)  # nothing runs unasked


def test_a_stopped_sweep_opens_its_worst_run_with_the_same_ratio(app):
    open_page(app)
    app.fill("Values", "30, 600")
    app.fill("Random instances for each value", 300)
    app.press("Run")
    expect(app.page.get_by_text("of 4,200 runs")).to_be_visible()
    expect(button(app, "Open the worst run")).to_be_enabled()
    app.press("Stop")
    expect(button(app, "Continue")).to_be_visible()
    rows = downloaded(app)
    expect(app.page.get_by_text(f"Stopped: {len(rows):,} of 4,200 runs")).to_be_visible()
    for part in (app.page.locator(".js-plotly-plot"), app.page.locator(".stCode"), button(app, "Other settings")):
        expect(part).to_be_in_viewport(ratio=1)

    worst = max(rows, key=lambda row: float(row["ratio"]))
    button(app, f"Open the worst run: {float(worst['ratio']):.2f}×").click()
    assert app.numbers() == pytest.approx([float(worst[name]) for name in ("total", "optimum", "ratio")])


def test_a_refusal_keeps_the_results_and_a_click_opens_a_run(app):
    open_page(app)
    button(app, "What does rounding cost?").click()
    expect(app.page.get_by_text("of 300 runs")).to_be_visible()
    button(app, "Algorithms: 3 chosen").click()
    app.page.get_by_test_id("stCheckbox").get_by_text("Greedy").click()
    button(app, "Algorithms: 4 chosen").click()
    app.choose("Vary", "Unit of cost, unit")
    app.fill("Values", "30")
    app.fill("Random instances for each value", 2)
    app.press("Run")
    expect(app.page.get_by_text("Finished: 8 of 8 runs")).to_be_visible()

    app.fill("Values", "1,000")
    app.press("Run")
    expect(app.page.get_by_test_id("stAlert")).to_contain_text("is not a number")
    app.page.get_by_label("Values", exact=True).fill("30")  # and no Enter
    app.press("Run")
    expect(app.page.locator(".stCode")).to_contain_text("--option unit=30 --seeds 2")

    box = app.page.locator(".subplot.x3y3 .scatterlayer .trace").nth(1).locator(".point").nth(1).bounding_box()
    app.page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, delay=50)
    expected = mfl.run(mfl.generate(seed=1), "nonmetric-independent", seed=1, options={"unit": 30})
    assert app.numbers()[0] == pytest.approx(expected.cost.total)

    app.visit("Experiments")
    expect(app.page.get_by_text("Finished: 8 of 8 runs")).to_be_visible()
    expect(app.page.get_by_label("Values", exact=True)).to_have_value("30")
