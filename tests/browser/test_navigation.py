"""The board's messages, raced by a change of page or by one of Streamlit's controls."""

import sys

import pytest
from playwright.sync_api import expect

import mfl
from tests.browser.driving import case, link, serve


def overhear(app):
    """Keeps the latest message to the server in `window.latest`."""
    app.page.evaluate(
        """() => {
            const { send } = WebSocket.prototype;
            WebSocket.prototype.send = function (data) {
                window.latest = [this, data.slice()];
                send.call(this, data);
            };
        }"""
    )


def lose_the_next_message(app):
    """As the server does when it merges two: only the later one, from the page before, says which page to run."""
    app.page.evaluate(
        """() => {
            const [socket, fromTheBoard] = window.latest;
            socket.send = () => {
                delete socket.send;
                socket.send(fromTheBoard);
            };
        }"""
    )


def test_a_late_message_leaves_no_blank_page(app):
    overhear(app.go(link(mfl.generate(30, 600, k=2))))
    app.page.keyboard.press("ArrowLeft")
    app.page.get_by_label("Optima proved").wait_for(state="hidden")
    app.settle(quiet=500)
    app.page.evaluate(
        """() => {
            const [socket, fromTheBoard] = window.latest;
            socket.addEventListener("message", () => socket.send(fromTheBoard), { once: true });
        }"""
    )
    app.visit("Compare")
    app.settle(quiet=1000)
    expect(app.page.get_by_text("Values of k side by side")).to_be_visible(timeout=10_000)
    app.has(clients=600, cursor=599)


@pytest.mark.parametrize("way", ["link", "back"])
def test_a_late_message_does_not_undo_the_change_of_page(app, way):
    app.go("compare").visit("Playground")
    overhear(app)
    app.numbers()
    app.page.keyboard.press("ArrowLeft")
    app.settle(quiet=500)
    lose_the_next_message(app)
    if way == "link":
        app.visit("Compare")
    else:
        app.page.go_back()
    expect(app.page).to_have_title("Compare", timeout=10_000)
    app.has(cursor=23)


def test_a_page_that_was_asked_for_can_be_left_by_its_own_button(app):
    app.go(link(mfl.generate(5, 10, k=2), view={"game": "adversary"})).visit("Play")
    app.page.get_by_role("button", name="Open in the Playground").click()
    expect(app.page).to_have_title("Playground")
    app.settle(quiet=1200)
    assert app.page.title() == "Playground"


@pytest.mark.parametrize("way", ["pointer", "keyboard"])
@pytest.mark.parametrize(
    ("act", "kept"),
    [
        pytest.param(lambda app: app.page.keyboard.press("ArrowLeft"), {"clients": 24, "cursor": 23}, id="cursor"),
        pytest.param(lambda app: app.click(0.5, 0.3), {"clients": 25, "cursor": 25}, id="edit"),
    ],
)
def test_the_next_page_has_what_the_server_had_yet_to_hear(app, act, kept, way):
    overhear(app.go())
    app.choose("Algorithm", "Greedy")
    app.numbers()
    app.settle(quiet=500)
    app.page.evaluate("() => { const [socket] = window.latest; socket.send = () => delete socket.send; }")
    act(app)
    app.page.wait_for_function("!Object.hasOwn(window.latest[0], 'send')")  # its message is lost
    if way == "pointer":
        app.visit("Compare")
    else:
        app.page.get_by_test_id("stTopNavLink").filter(has_text="Compare").last.press("Enter")
    expect(app.page.get_by_text("Values of k side by side")).to_be_visible()
    app.has(**kept)


def keep_pressing_the_sidebar(app):
    """The board keeps quiet for a moment after each such press. This makes the moment last."""
    app.page.evaluate(
        """() => {
            const press = () => document.querySelector(".stSidebar").dispatchEvent(new PointerEvent("pointerdown"));
            press();
            window.pressing = setInterval(press, 50);
        }"""
    )


def test_the_answer_to_a_control_does_not_cancel_the_cursors_report(app):
    app.go().numbers()
    app.settle(quiet=500)
    keep_pressing_the_sidebar(app)
    app.page.keyboard.press("ArrowLeft")
    app.choose("Algorithm", "Greedy")
    app.page.evaluate("clearInterval(window.pressing)")
    app.page.wait_for_function("new URLSearchParams(location.search).get('cursor') === '23'")


def test_an_edit_just_after_a_control_keeps_the_cursor(app):
    keep_pressing_the_sidebar(app.go())
    app.page.keyboard.press("ArrowLeft")
    app.page.keyboard.press("2")
    app.click(0.5, 0.3)
    app.has(facilities=10, cursor=23)


@pytest.mark.parametrize("way", ["pointer", "keyboard"])
def test_a_button_pressed_just_after_the_cursors_report_is_heard(app, way):
    app.go("lessons" + link(case("line"), view={"lesson": "4-metric"}))
    app.settle(quiet=700)
    app.page.get_by_test_id("stBaseButton-primary").evaluate(
        """(next, way) => {
            const key = (key, code) => {
                for (const type of ["keydown", "keyup"])
                    document.body.dispatchEvent(new KeyboardEvent(type, { key, code, bubbles: true }));
            };
            key("ArrowLeft", "ArrowLeft");
            if (way === "pointer") next.click();
            else key("n", "KeyN");
        }""",
        way,
    )
    expect(app.page.get_by_text("2 of 2", exact=True)).to_be_visible(timeout=10_000)


def test_a_button_pressed_just_after_an_edit_is_heard(app):
    app.go().click(0.5, 0.3)
    app.has(clients=25)
    app.settle(quiet=700)
    app.page.get_by_role("button", name="Share or save").evaluate(
        """(share) => {
            document.body.dispatchEvent(new KeyboardEvent("keydown", { key: "z", ctrlKey: true, bubbles: true }));
            share.click();
        }"""
    )
    expect(app.page.get_by_role("dialog")).to_be_visible(timeout=10_000)
    app.has(clients=24)


# Slow to send, and slower to redraw the board alone: what a loaded machine is now and then.
BUSY_SERVER = """
import time
from streamlit.runtime import runtime, scriptrunner
from mfl.cli import main
from mfl.views.shared.stage import Stage

def show(*args, promptly=Stage.show, **parts):
    if scriptrunner.get_script_run_ctx().fragment_ids_this_run:
        time.sleep(0.6)
    promptly(*args, **parts)

Stage.show = show
assert runtime.MESSAGE_FLUSH_INTERVAL_SECS < 0.3
runtime.MESSAGE_FLUSH_INTERVAL_SECS = 0.3
main()
"""


def test_the_board_stays_when_its_message_waits_behind_a_rerun_of_the_page(new_app):
    with serve([sys.executable, "-c", BUSY_SERVER, "app", "--no-browser", "--port"]) as busy:
        app = new_app(busy.url).go()
        app.click(0.5, 0.3)
        app.has(clients=25)
        app.page.keyboard.press("2")
        app.settle(quiet=700)
        board = app.board.element_handle()
        for key in "zy":  # each changes the scenario's name in the sidebar, and so reruns the page
            app.page.keyboard.press(f"Control+{key}")
            app.page.wait_for_timeout(100)
            app.page.keyboard.press("ArrowLeft")
            app.settle(quiet=700)
            assert board.evaluate("board => board.isConnected")
        app.has(clients=25, tool="facility")
        app.page.goto("about:blank")
