"""Items that are held, by mouse and by finger, and costs that are slid."""

import pytest
from playwright.sync_api import expect

import mfl
from mfl.scenarios.edits import amend
from mfl.scenarios.presets import towns


def totals(scenario):
    return pytest.approx([mfl.run(scenario).cost.total, mfl.solve(scenario).total])


def test_the_numbers_follow_a_drag_and_a_slide_and_each_is_one_undo(app):
    mouse, (x, y) = app.page.mouse, app.go().find("E")
    mouse.move(x, y)
    mouse.down()
    for step in (1, 2):
        mouse.move(x - 40 * step, y - 30 * step, steps=3)
        held = app.page.evaluate("document.querySelector('mfl-board').stage.pointer.held")
        assert app.numbers()[:2] == totals(moved := amend(towns(), "facility", 4, x=held["x"], y=held["y"]))
    mouse.up()
    assert app.shared().scenario == moved
    app.press("Undo")
    assert app.shared().scenario == towns()
    expect(app.page.get_by_role("button", name="Undo")).to_be_disabled()

    app.key("3")
    mouse.click(x, y)
    box = app.page.get_by_label("Slide the cost").bounding_box()
    mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    mouse.down()
    for share in (0.7, 0.9):
        mouse.move(box["x"] + share * box["width"], box["y"] + box["height"] / 2, steps=3)
        cost = float(app.page.get_by_label("Opening cost").input_value())
        assert cost > 200 and app.numbers()[:2] == totals(amend(towns(), "facility", 4, cost=cost))
    mouse.up()
    app.key("Control+z")  # the slider still has the focus
    assert app.shared().scenario == towns()
    expect(app.page.get_by_label("Opening cost")).to_have_count(0)
    mouse.click(x, y)
    app.page.get_by_label("Slide the cost").press("ArrowRight")
    app.press("Apply")
    app.press("Undo")
    assert app.shared().scenario == towns()

    app.page.evaluate("() => { boardSocket.send = () => {}; }")  # as slow as a server can be
    mouse.move(x, y)
    mouse.down()
    mouse.move(x + 30, y)
    expect(app.page.locator(".mfl-totals")).to_have_css("opacity", "0.3")  # these are of the board as it was
    app.has(settled="false")


@pytest.mark.parametrize(("width", "height"), [(390, 844), (1180, 820)], ids=["phone", "tablet"])
def test_tap_drag_and_pinch(new_app, width, height):
    app = new_app(viewport={"width": width, "height": height}, has_touch=True, is_mobile=True).go()
    main, screen = app.page.locator(".stMain"), app.context.new_cdp_session(app.page)

    def touch(*moments):
        for n, points in enumerate([*moments, []]):
            kind = "touchEnd" if not points else "touchMove" if n else "touchStart"
            screen.send(
                "Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": a, "y": b} for a, b in points]}
            )
        app.settle()

    picture = app.board.locator(".mfl-frame").first
    expect(picture).to_be_in_viewport(ratio=1)
    assert main.evaluate("main => main.scrollWidth <= main.clientWidth")
    if width < 900:
        assert (
            picture.bounding_box()["width"] > 340
            and picture.bounding_box()["y"] < app.score.locator("b").first.bounding_box()["y"]
        )
        expect(app.page.get_by_test_id("stSidebar")).to_have_attribute("data-collapsed", "true")
    else:
        assert app.fits()
    touch([app.spot(0.5, 0.2)])
    app.has(clients=25)
    x, y = app.find("E")
    touch(*([(x, y - 15 * n)] for n in range(4)))  # upwards, which would otherwise scroll the page
    assert app.shared().scenario.facilities[4].y > towns().facilities[4].y + 5
    apart, (x, y) = app.find("D")[0] - app.find("B")[0], app.spot(0.5, 0.5)
    touch(*([(x, y - gap), (x, y + gap)] for gap in (40, 44, 48, 52)))
    assert app.find("D")[0] - app.find("B")[0] == pytest.approx(1.3 * apart, rel=0.02)
    assert main.evaluate("main => main.scrollTop") == 0 and len(app.shared().scenario.clients) == 25
