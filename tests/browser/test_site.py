"""What only the static site has. The tests that are marked "portable" run on it too."""

import gzip
import html
import re
from dataclasses import replace
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

import mfl
from mfl.algorithms.plugins import Plugin
from mfl.algorithms.registry import BUILT_IN
from mfl.formats import share_link
from mfl.model.costs import COST_MODELS
from mfl.scenarios.edits import ON_THE_PLANE, with_cost_model
from mfl.scenarios.presets import towns
from mfl.scenarios.worst_cases import lower_bound_tree
from tests.browser.driving import case, link
from tests.browser.site_driving import STARTER, UNDER

SERVE = "        due = "  # the first line of the starter's `serve`
EACH_ALGORITHM = """async (ids) => {
    const list = document.querySelector("aside select:has(optgroup)");
    const found = [];
    for (const id of [null, ...ids]) {
        if (id) Object.assign(list, { value: id }).dispatchEvent(new Event("change"));
        await settled(30000);
        const { run, data } = document.querySelector("mfl-board").stage.grid.panels[0];
        const decided = (one) => [one.opened, [...one.connected].sort()];
        found.push([list.value, data.problem ? null : run.arrivals.map(decided)]);
    }
    return found;
}"""


@pytest.fixture
def host():
    return "site"


def board_with(model):
    scenario = mfl.generate(7, 14, k=2, seed=5, mixed_k=True)
    if model == "matrix":
        return mfl.Scenario(
            scenario.facilities, [mfl.Client(costs=row) for row in scenario.matrix.round()], 2, mfl.Matrix()
        )
    if model in ON_THE_PLANE:
        return with_cost_model(scenario, model)
    return lower_bound_tree(3) if model == "tree" else replace(scenario, costs=mfl.GreatCircle(), **halved(scenario))


def halved(scenario):
    places = {"facilities": scenario.facilities, "clients": scenario.clients}
    return {name: [replace(place, y=place.y / 2) for place in items] for name, items in places.items()}


def scenario_of(app):
    return share_link.unpack(dict(parse_qsl(urlsplit(app.page.evaluate("location.href")).query))["s"])


def decisions(scenario, algorithm):
    try:
        return [[list(one.opened), sorted(one.connected)] for one in mfl.run(scenario, algorithm, seed=11).arrivals]
    except mfl.InputError:  # a link is missing
        return None


@pytest.mark.parametrize("model", COST_MODELS)
def test_every_algorithm_decides_as_in_the_app(app, model):
    scenario, ids = board_with(model), [kind.id for kind in BUILT_IN]
    scenario = mfl.plan(scenario, scenario.prefix(4))
    first = ids.pop(list(COST_MODELS).index(model))
    app.go(link(scenario, algorithm=first, seed=11))
    assert app.page.evaluate(EACH_ALGORITHM, ids) == [[name, decisions(scenario, name)] for name in [first, *ids]]
    app.page.get_by_label("Optima proved").wait_for(state="hidden")
    optima = app.page.evaluate(
        """() => { const { best, count } = document.querySelector("mfl-board").stage.grid.panels[1];
        return Array.from({ length: count + 1 }, (_, t) => best.costAt(t).total); }"""
    )
    assert optima == pytest.approx([best.total for best in mfl.solve_prefixes(scenario)], rel=1e-9)


def test_an_optimum_that_needs_branching_is_exact_and_a_hard_one_holds_up_no_click(app):
    branching = mfl.generate(30, 60, k=2, seed=1, opening_cost=600, costs=mfl.Tariffs(spread=1000))
    app.go(link(branching))
    assert app.numbers()[1] == pytest.approx(mfl.solve(branching).total, rel=1e-9)
    app.go(link(mfl.generate(200, 300, k=2, opening_cost=600, costs=mfl.Tariffs(0, 1e3))))
    app.click(0.5, 0.5)
    app.has(clients=301, pending=0)
    expect(app.score).to_contain_text("bounds")
    assert app.board.get_attribute("data-best") is None
    app.choose("Scenario", "Three towns")


def test_pages_have_the_apps_addresses_and_back_keeps_the_board(app):
    app.go().click(0.5, 0.3)
    app.has(clients=25, live="true")
    app.visit("Step by step")
    assert app.page.url.startswith(f"{app.url}/steps/?")
    app.page.reload()
    app.has(clients=25)
    app.visit("Proofs")
    app.page.go_back()
    expect(app.page.get_by_role("button", name="Next step")).to_be_visible()
    app.page.go_back()
    expect(app.page.get_by_role("button", name="+ Client")).to_be_visible()
    app.settle()
    app.click(0.4, 0.3)
    app.has(clients=26)
    assert len(app.shared().scenario.clients) == 26 and app.page.url.startswith(f"{app.url}/?")


def test_a_table_loads_and_a_file_that_needs_scipy_says_so(app):
    def upload(name, content):
        app.press("Load")
        app.page.locator("input[type=file]").set_input_files({"name": name, "mimeType": "", "buffer": content})

    table = Path(mfl.__file__).parent / "data" / "templates" / "cities.csv"
    app.go()
    upload("graph.txt", b"3 2 1\n1 2 5\n2 3 7\n")
    expect(app.page.get_by_role("dialog")).to_contain_text("This needs scipy")
    app.key("Escape")
    upload("cities.csv", table.read_bytes())
    app.has(backdrop="map")
    assert app.numbers()[1] == pytest.approx(mfl.solve(mfl.load(table)).total)


def test_a_lecturers_lesson_has_text_formulas_and_a_file(app):
    app.go("lessons").sidebar.get_by_text("Week one").click()
    expect(app.page.locator(".katex annotation")).to_have_text(r"\sum_{e \in Q} f_e")
    expect(app.page.get_by_text("<b>not bold</b>")).to_be_visible()
    expect(app.board).to_have_count(0)
    app.key("n")
    expect(app.page.get_by_text("The optimum is 60, and ours pays 60.")).to_be_visible()
    app.has(clients=2)


def test_the_line_to_embed_shows_only_the_board_and_its_player(app):
    app.go(link(case("line"), algorithm="greedy", cursor=2)).press("Share or save")
    line = app.page.locator("code", has_text="<iframe").text_content()
    app.page.goto(f"{app.url}/licences/")
    app.page.set_content(line)
    frame = app.page.frame_locator("iframe")
    board = frame.get_by_test_id("board")
    expect(board).to_have_attribute("data-total", re.compile(f"^{mfl.run(case('line'), 'greedy').cost_at(2).total:g}$"))
    expect(frame.get_by_role("button", name="Play", exact=True)).to_be_in_viewport(ratio=1)
    expect(frame.locator("nav a, aside *, .mfl-toolbar").locator("visible=true")).to_have_count(0)
    board.locator(".mfl-frame canvas").first.click(position={"x": 100, "y": 60})
    expect(board).to_have_attribute("data-cursor", "3")
    assert app.page.frames[1].url == html.unescape(re.search('src="(.*?)"', line)[1])


def test_every_page_fits_and_axe_finds_nothing_serious(app):
    app.go()
    for title, scheme in [("Playground", "dark"), ("Lessons", "light"), ("Your algorithm", "dark")]:
        app.visit(title)
        app.page.emulate_media(color_scheme=scheme)
        expect(app.board).to_have_css("color-scheme", scheme)
        assert app.fits()
        found = Axe().run(app.page).response["violations"]
        serious = [fault for fault in found if fault["impact"] in ("serious", "critical")]
        assert not [(fault["id"], node["html"]) for fault in serious for node in fault["nodes"]], title


def test_a_first_picture_takes_clicks_and_a_students_code_runs_fails_and_is_stopped(new_app):
    """In a worker of its own, since it ends that."""

    def write(line):
        editor.fill(STARTER.read_text().replace(SERVE, f"        {line}\n{SERVE}"))

    def run(line):
        write(line)
        app.page.keyboard.press("Control+Enter")
        app.settle()

    app, held = new_app(locale="en"), []
    app.context.route("**/mfl.bin", lambda route: held.append(route), times=1)
    app.page.goto(f"{app.url}/")
    app.has(clients=24, live="false")
    expect(app.page.get_by_role("status")).to_contain_text("Loading the engine")
    assert float(app.board.get_attribute("data-best")) == pytest.approx(mfl.solve(towns()).total)
    app.click(0.5, 0.3)
    while not held:
        app.page.wait_for_timeout(20)
    held[0].continue_()
    app.has(clients=25, live="true")

    app.visit("Your algorithm")
    editor, error = app.page.get_by_label("Your code"), app.page.locator(".st-key-workbench .error")
    line = STARTER.read_text().partition(SERVE)[0].count("\n") + 1
    run("print('client', client.index)")
    scenario = scenario_of(app)
    (kind,) = Plugin.read(STARTER).kinds()
    assert float(app.board.get_attribute("data-total")) == pytest.approx(mfl.run(scenario, kind).cost.total)
    expect(app.page.locator(".st-key-printed")).to_contain_text("client 24")
    app.press("Check the rules")
    expect(app.page.get_by_text("kept every rule")).to_be_visible()
    for fault, words in [("if", "SyntaxError"), ("1 / 0", "ZeroDivisionError"), ("while True: pass", "never ends")]:
        run(fault)
        expect(error).to_contain_text(re.compile(f"{words}.*line {line}"))
        expect(app.page.locator(".faulty")).to_contain_text(fault)

    write("import time; list(map(time.sleep, [999]))")  # one call, within which no line is run
    app.page.get_by_role("button", name="Run").click()
    expect(app.toast).to_contain_text("it was stopped")
    app.settle()
    assert scenario_of(app) == scenario
    with app.page.expect_download() as download:
        app.press("Download")
    assert "time.sleep" in Path(download.value.path()).read_text()


def test_code_outlasts_a_reload_and_no_link_runs_it(app):
    app.go("code").page.get_by_label("Your code").fill(STARTER.read_text().replace('"bold"', '"mine"'))
    app.page.reload()
    expect(app.page.get_by_label("Your code")).to_have_value(re.compile('"mine"'))
    app.go("code" + link(towns(), algorithm="mine"))
    expect(app.toast).to_contain_text("There is no algorithm")
    expect(app.sentence).to_contain_text("Press Run")


def test_a_file_and_a_browser_that_cannot_run_it_are_told_what_to_do(new_app, site_folder):
    app = new_app(locale="en")
    app.expected = ("Access to", "Failed to load resource", "ReferenceError")
    app.page.goto((site_folder / UNDER / "index.html").as_uri())
    expect(app.page.get_by_role("alert")).to_contain_text("python -m http.server")
    app.context.route("**/pyodide.js", lambda route: route.fulfill(content_type="text/javascript", body="tooNew()"))
    app.page.goto(f"{app.url}/")
    expect(app.page.get_by_role("status")).to_contain_text("It needs Safari or iOS 16.4")
    app.has(clients=24, live="false")


def test_the_folder_is_small_has_its_licences_and_names_no_path_of_this_machine(site_folder):
    files = {path: path.read_bytes() for path in (site_folder / UNDER).rglob("*") if path.is_file()}
    assert (
        sum(len(content if path.suffix == ".bin" else gzip.compress(content, 4)) for path, content in files.items())
        < 15e6
    )
    licences = {path.name: content for path, content in files.items() if path.parent.name == "licences"}
    named = re.findall(r"[\w-]+\.txt", licences["README.txt"].decode())
    assert len(named) > 15 and all(len(licences[name]) > 1000 for name in named)
    assert not [path for path, content in files.items() if str(Path(__file__).parent).encode() in content]
