"""The board's socket in a real page: breaks, restarts, prefixes, and races with Streamlit's own controls."""

import shutil
import sys
from pathlib import Path
from urllib.parse import urlsplit
from xml.etree.ElementTree import tostring

import pytest
from playwright.sync_api import expect

import mfl
from mfl.scenarios.edits import add_client
from mfl.scenarios.presets import towns
from tests.browser.driving import case, free_port, link, serve

ROOT = Path(__file__).parents[2]
LOST_CONNECTION = (
    "WebSocket connection to",
    "Failed to load resource",
    "Cannot send rerun",
    "Client Error",
    "Is Streamlit",
)
NGINX = """
daemon off; master_process off; pid nginx.pid; error_log stderr;
events {{}}
http {{
    access_log off; large_client_header_buffers 4 64k;
    client_body_temp_path .; proxy_temp_path .; fastcgi_temp_path .; uwsgi_temp_path .; scgi_temp_path .;
    server {{
        listen 127.0.0.1:{port};
        location /course/mfl/ {{
            proxy_pass {server}/;
            proxy_http_version 1.1;
            proxy_set_header Upgrade $http_upgrade;
            proxy_set_header Connection upgrade;
        }}
    }}
}}
"""


def cut(app):
    """The board's line breaks, and new ones fail until `mend`."""
    app.page.evaluate(
        """() => {
            window.Real = WebSocket;
            window.WebSocket = class { constructor() { queueMicrotask(() => this.onclose({})); } close() {} };
            boardSocket.close();
        }"""
    )


def mend(app):
    app.page.evaluate("() => { window.WebSocket = Real; }")


def test_a_broken_line_says_so_keeps_the_clicks_and_takes_them_to_the_next_page(app):
    app.go().key("ArrowLeft")
    cut(app)
    expect(app.notice).to_contain_text("Your clicks are kept")
    for across in (0.2, 0.4, 0.6):
        app.click(across, 0.3)
    app.has(clients=24, pending=3, settled="false")
    app.menu("Compare").click()
    expect(app.page).to_have_title("Compare")
    mend(app)
    across = [client.x for client in app.shared().scenario.clients[23:-1]]
    assert across == sorted(set(across)) and len(across) == 3
    app.has(clients=27, cursor=26)
    expect(app.notice).to_be_hidden()
    expect(app.page.get_by_role("combobox", name="Scenario")).to_have_value("Three towns, edited")
    app.page.go_back()
    expect(app.page).to_have_title("Playground")
    assert len(app.shared().scenario.clients) == 27


def test_an_edit_does_not_swallow_a_button_or_a_change_of_page_in_the_same_instant(app):
    at_once = """(control) => {
        document.body.dispatchEvent(new KeyboardEvent("keydown", { key: "z", ctrlKey: true, bubbles: true }));
        control.click();
    }"""
    app.go()
    for control in ("Share or save", "Compare"):
        app.click(0.5, 0.3)
        app.settle()
        found = app.menu(control) if control == "Compare" else app.page.get_by_role("button", name=control)
        found.evaluate(at_once)  # the undo renames the scenario
        assert app.shared().scenario == towns()
        if control == "Compare":
            expect(app.page).to_have_title("Compare")
        else:
            expect(app.page.get_by_role("dialog").locator("code")).to_contain_text(urlsplit(app.page.url).query)
            app.key("Escape")
        expect(app.page.get_by_role("combobox", name="Scenario")).to_have_value("Three towns")


def test_the_boards_call_for_a_rerun_waits_for_a_button_that_is_at_work(app):
    app.go().page.evaluate("""boardSocket.addEventListener("message", ({ data }) => {
        if (JSON.parse(data).message.type === "frame") window.newest = JSON.parse(data).message;
    })""")
    app.click(0.2, 0.42)
    app.press("Share or save")
    with app.page.expect_download() as download:
        app.page.get_by_role("button", name="Animation that plays offline").evaluate("""(button) => {
            button.click();
            const message = { ...newest, run: Number(document.documentElement.dataset.pageRun), stale: true };
            const data = JSON.stringify({ message, pieces: {}, drop: [] });
            boardSocket.dispatchEvent(new MessageEvent("message", { data }));
        }""")
    assert download.value.suggested_filename == "animation.html"


def test_undo_brings_the_sidebars_seed_and_options_back(app):
    app.go("lessons" + link(towns(), algorithm="nonmetric", seed=7, options={"unit": 2}))
    while not (leave := app.page.get_by_role("button", name="Open in the Playground")).count():
        app.key("1" if app.page.locator(".st-key-reading button").count() else "n")
    leave.click()
    expect(app.page).to_have_title("Playground")
    app.page.get_by_text("More", exact=True).click()
    expect(app.page.get_by_label("Seed", exact=True)).to_have_value("0")
    app.press("Undo")
    expect(app.page.get_by_label("Seed", exact=True)).to_have_value("7")
    expect(app.page.get_by_label("Unit of cost, unit", exact=True)).to_have_value("2")


def test_streamlit_run_under_a_base_path_survives_a_restart_and_opens_another_servers_link(app, new_app):
    app.go().choose("Scenario", "Two banks of a river")
    app.choose("Algorithm", "Non-metric: lazy (ours)")
    app.page.get_by_text("More", exact=True).click()
    app.fill("Seed", 7)
    app.fill("Unit of cost, unit", 2.5)
    app.click(0.3, 0.3)
    app.has(clients=27)
    app.key("ArrowLeft")
    app.visit("Compare")
    app.press("Share or save")
    shared = app.page.get_by_role("dialog").locator("code").inner_text()
    assert "seed=7" in shared and "option.unit=2.5" in shared

    flags = ["--server.headless=true", "--server.baseUrlPath=teach", "--server.port"]
    command = [sys.executable, "-m", "streamlit", "run", ROOT / "app.py", *flags]
    with serve(command, base="/teach") as first:
        other = new_app(first.url).go(shared.removeprefix(f"{app.url}/"))
        other.has(clients=27, cursor=26)
        expect(other.page.get_by_test_id("stTopNavLink").first).to_have_text("Playground")
        expect(other.page.locator(".mfl-figure")).to_have_text(app.page.locator(".mfl-figure").all_inner_texts())
        assert list(map(tostring, other.drawing())) == list(map(tostring, app.drawing()))
        other.visit("Playground")
        other.click(0.6, 0.6)
        before, other.expected = other.shared(), LOST_CONNECTION
    expect(other.notice).to_contain_text("No answer from the server")
    # Not by the mouse, since Streamlit's own notice may cover the board by now.
    other.page.evaluate("document.querySelector('mfl-board').stage.send({ type: 'client', x: 70, y: 70 })")
    with serve(command, port=first.port, base="/teach"):
        other.has(clients=29)
        after = other.shared()
        assert after.scenario == add_client(before.scenario, 70, 70, before.cursor)
        assert (after.seed, after.options) == (7, {"unit": 2.5})
        run = mfl.run(after.scenario, "nonmetric-lazy", seed=7, options=after.options)
        best = mfl.solve(after.scenario.prefix(after.cursor))
        assert other.numbers()[:2] == pytest.approx([run.cost_at(after.cursor).total, best.total])
        expect(other.page.get_by_role("combobox", name="Algorithm")).to_have_value("Non-metric: lazy (ours)")
        other.page.goto("about:blank")


@pytest.mark.skipif(not shutil.which("nginx"), reason="needs nginx")
def test_behind_a_proxy_that_strips_a_prefix(server, new_app, tmp_path):
    (tmp_path / "nginx.conf").write_text(NGINX.format(port=(port := free_port()), server=server))
    command = ["sh", "-c", 'exec nginx -p "$0" -c nginx.conf', tmp_path]
    with serve(command, port=port, base="/course/mfl") as proxy:
        app = new_app(proxy.url).go("compare" + link(case("scatter")))
        app.visit("Playground")
        app.click(0.5, 0.5)
        scenario = app.shared().scenario
        assert len(scenario.clients) == len(case("scatter").clients) + 1
        assert app.numbers()[1] == pytest.approx(mfl.solve(scenario).total)
        app.page.goto("about:blank")
