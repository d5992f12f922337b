"""The Proofs page shows `mfl.proof` of the board on show."""

import pytest
from playwright.sync_api import expect

import mfl
from mfl.scenarios.plans import with_plan
from mfl.scenarios.presets import towns
from mfl.scenarios.worst_cases import decoys
from tests.browser.driving import link, texts

SIDES = "rows => rows.flatMap(({ dataset }) => [dataset.left, dataset.right])"


def agrees_with_the_engine(app):
    """Returns the sides of all steps."""
    app.settle()
    app.page.wait_for_function("document.querySelector('.mfl').dataset.best")
    shared = app.shared()
    trace = mfl.run(shared.scenario.prefix(shared.cursor), shared.algorithm, seed=shared.seed, options=shared.options)
    shown = list(map(float, app.page.get_by_test_id("proof-step").evaluate_all(SIDES)))
    assert shown == pytest.approx([side for step in mfl.proof(trace).steps for side in (step.left, step.right)], 1e-12)
    return shown


def lit(app):
    return app.page.locator("[data-testid=proof-step][aria-current]")


@pytest.mark.portable
def test_the_proof_follows_the_cursor_an_edit_and_the_algorithm(app):
    app.go("proofs")
    seen = [agrees_with_the_engine(app)]
    app.key("ArrowDown", "ArrowLeft", "ArrowLeft")
    app.has(cursor=22)
    seen.append(agrees_with_the_engine(app))
    app.click(0.2, 0.8)
    app.has(clients=25, cursor=23)
    seen.append(agrees_with_the_engine(app))
    expect(lit(app)).to_contain_text("Equation 7")
    app.key("Control+z")
    assert agrees_with_the_engine(app) == seen[1] and seen[0] != seen[1] != seen[2]

    app.choose("Algorithm", "Hedged k-flow (ours)")
    agrees_with_the_engine(app)
    expect(lit(app)).to_contain_text("Following the planned run")
    app.key("Home")
    expect(app.sentence).to_contain_text("none has arrived")
    expect(app.page.get_by_test_id("proof-step")).to_have_count(0)


def test_a_link_keeps_the_step_and_the_facility_that_is_picked(app, new_app):
    app.go("proofs" + link(towns(), algorithm="k-primal-dual"))
    app.press("Charges shrink like 1/i")
    app.page.get_by_label("Facility of the optimum").select_option(label="H")
    app.key("ArrowDown")
    other = new_app().go(app.page.url.removeprefix(f"{app.url}/"))
    expect(lit(other)).to_contain_text("Add up")
    expect(other.board).to_contain_text("Charges to facility H")
    assert "1/i of its cost, 90" in texts(other.drawing()[1])


def test_the_step_that_breaks_leads_to_the_decoys(app):
    app.go("proofs" + link(towns(), algorithm="nonmetric-lazy"))
    app.key(*["ArrowDown"] * 5)
    expect(app.page.get_by_test_id("remark")).to_contain_text("For k > 1")
    expect(app.page.get_by_test_id("inequality")).to_contain_text("mean over")
    app.press("See it break on the decoys")
    assert app.shared().scenario == decoys()
    expect(lit(app)).to_have_attribute("data-standing", "fails")
    expect(lit(app)).to_contain_text("Equation 5")
    assert [text for text in texts(app.drawing()[0]) if ", " in text] == ["shared, 100", *["decoys, 99"] * 8]


def test_an_algorithm_without_a_proof_says_so_and_offers_one(app):
    app.go("proofs" + link(towns(), algorithm="greedy"))
    expect(app.sentence).to_contain_text("No bound")
    app.press("See the proof for k-primal-dual")
    assert len(agrees_with_the_engine(app)) == 16


@pytest.mark.parametrize("algorithm", ["metric-primal-dual", "hedged", "k-flow"])
def test_every_step_fits_a_projector_and_leaves_the_board_in_place(app, algorithm):
    app.go("proofs" + link(with_plan(towns(), [0]), algorithm=algorithm))
    heights = set()
    for _ in range(app.page.get_by_test_id("proof-step").count()):
        heights.add(app.page.locator(".mfl-middle").bounding_box()["y"])
        assert app.fits(), lit(app).inner_text()
        app.key("ArrowDown")
    assert len(heights) == 1
