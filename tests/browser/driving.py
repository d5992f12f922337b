"""Starts the app and works it as a user would. The benchmarks and the picture script use this too."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace
from urllib.parse import parse_qsl, urlencode, urlsplit
from urllib.request import ProxyHandler, build_opener
from xml.etree import ElementTree

from playwright.sync_api import expect

import mfl
from mfl.formats import share_link
from mfl.views.pages import PAGES, SECTIONS

PATIENCE = 30_000  # ms; a loaded machine is slow, not wrong
expect.set_options(timeout=PATIENCE)

PROJECTOR = {"width": 1366, "height": 768}
FORGET = "() => { Storage.prototype.setItem = () => {}; localStorage.clear(); sessionStorage.clear(); }"
SETTLING = Path(__file__).with_name("settling.js")


MFL_APP = (sys.executable, "-m", "mfl", "app", "--no-browser", "--port")


def free_port():
    with socket.socket() as probe:
        probe.bind(("localhost", 0))
        return probe.getsockname()[1]


@contextmanager
def serve(command=MFL_APP, *, port=None, base=""):
    """Runs the command, with a port at its end, from an empty folder. Fails if it prints a traceback."""
    port = port or free_port()
    with tempfile.TemporaryDirectory() as folder, (Path(folder) / "log").open("w+") as log:
        process = subprocess.Popen([*command, str(port)], cwd=folder, stdout=log, stderr=log)
        try:
            url = f"http://localhost:{port}{base}"
            _wait_for(url, process, Path(log.name))
            yield SimpleNamespace(url=url, port=port, pid=process.pid)
        finally:
            process.terminate()
            try:
                process.wait(10)
            except subprocess.TimeoutExpired:
                process.kill()
        printed = Path(log.name).read_text()
        assert "Traceback" not in printed, printed[-4000:]


def _wait_for(url, process, log):
    opener = build_opener(ProxyHandler({}))
    for _ in range(600):
        assert process.poll() is None, log.read_text()
        try:
            opener.open(f"{url}/_stcore/health", timeout=2).close()
        except OSError:
            time.sleep(0.1)
        else:
            return
    raise TimeoutError(log.read_text())


def launch(playwright, *, lean=False):
    """The browser that people use; or, if `lean`, the same engine without its window, which starts tabs sooner."""
    names = ["chromium-headless-shell"] * lean + ["chromium", "chromium-browser", "google-chrome"]
    found = os.environ.get("MFL_CHROMIUM") or next(filter(None, map(shutil.which, names)), None)
    no_network = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost"
    short_lived = ["--disable-gpu", "--js-flags=--no-opt --no-maglev"]  # optimising would cost more than it saves
    return playwright.chromium.launch(
        executable_path=found, args=[no_network, "--no-proxy-server", *short_lived * lean]
    )


def new_context(browser, **settings):
    context = browser.new_context(**{"viewport": PROJECTOR, **settings})
    context.set_default_timeout(PATIENCE)
    context.add_init_script(path=SETTLING)
    return context


def link(scenario, **settings):
    """The query that opens a scenario."""
    shared = share_link.Shared(scenario, **{"cursor": len(scenario.clients), **settings})
    return "?" + urlencode({**share_link.settings(shared), "s": share_link.pack(scenario)})


def case(name):
    return mfl.load(Path(__file__).parents[1] / "cases" / f"{name}.json")


def texts(drawing):
    return [text.text for text in drawing.iterfind(".//{*}text")]


def place_of(drawing, label):
    """Where a facility's letter, or the newest client's number, is drawn in its panel."""
    (text,) = (t for t in drawing.iterfind("{*}text") if t.text == label and t.get("font-weight") == "700")
    return float(text.get("x")), float(text.get("y")) - 1


class App:
    scrolling = ".stMain"

    def __init__(self, browser, url, page=None, **settings):
        """A tab of its own, or a borrowed `page`, whose compiled scripts halve the cost of a load."""
        self.url, self.faults, self._borrowed = url, [], page is not None
        self.expected = ()  # the beginnings of console errors that a test brings about on purpose
        self.page = page or new_context(browser, **settings).new_page()
        self.context = self.page.context
        self.page.on("pageerror", self._thrown)
        self.page.on("console", self._logged)
        self.board = self.page.get_by_test_id("board")
        self.score = self.page.get_by_test_id("score")
        self.sentence = self.page.get_by_test_id("sentence")
        self.notice = self.page.locator(".mfl-notice")

    def _thrown(self, error):
        self.faults.append(f"{error}\n{error.stack}")

    def _logged(self, message):
        # No other host can be found, so reaching for the network is such an error too.
        # On a deep link, Streamlit first looks for its server under the page's own path.
        expected = "/_stcore/" in message.location["url"] or message.text.startswith(self.expected)
        if message.type == "error" and not expected:
            self.faults.append(f"{message.text} at {message.location['url'][:200]}")

    def go(self, path=""):
        self.page.goto(f"{self.url}/{path}")
        self.settle()
        return self

    def menu(self, title):
        """A page's link in the navigation bar, with its group opened."""
        group = next(group for group, names in SECTIONS.items() if title in [PAGES[name].title for name in names])
        if group:
            self.page.get_by_test_id("stTopNavSection").get_by_text(group, exact=True).last.click()
        links = self.page.get_by_test_id("stTopNavDropdownLink" if group else "stTopNavLink")
        return links.get_by_text(title, exact=True).last

    def visit(self, title):
        self.menu(title).click()
        expect(self.page).to_have_title(title)
        self.settle()

    def settle(self):
        """Waits until every action so far has had its whole answer, from the board and from Streamlit."""
        amiss = self.page.evaluate("patience => settled(patience)", PATIENCE)
        assert not amiss, amiss

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).first.click()
        self.settle()

    def key(self, *names):
        for name in names:
            self.page.keyboard.press(name)
        self.settle()

    def choose(self, label, option):
        self.page.get_by_role("combobox", name=label).click()
        self.page.get_by_role("option", name=option, exact=True).click()
        self.settle()

    def fill(self, label, value):
        field = self.page.get_by_label(label, exact=True)
        field.fill(str(value))
        field.press("Enter")
        self.settle()

    def type_cost(self, row, cost):
        """In the dialog "Table"."""
        grid = self.page.get_by_test_id("data-grid-canvas").first
        expect(grid).to_be_visible()
        box = grid.bounding_box()
        self.page.mouse.dblclick(box["x"] + 0.42 * box["width"], box["y"] + 52 + 35 * row, delay=60)
        self.page.locator(".gdg-input").fill(cost)

    @property
    def toast(self):
        return self.page.get_by_test_id("stToast")

    @property
    def sidebar(self):
        return self.page.get_by_test_id("stSidebar")

    def spot(self, across, down, panel=0):
        """The pixel at these shares of a panel's width and height."""
        box = self.board.locator(".mfl-frame canvas:visible").nth(panel).bounding_box()
        return box["x"] + across * box["width"], box["y"] + down * box["height"]

    def find(self, label, panel=0):
        """The pixel of a facility, by its letter, or of the newest client, by its number."""
        x, y = place_of(self.drawing()[panel], label)
        left, top = self.spot(0, 0, panel)
        return left + x, top + y

    def click(self, across, down, panel=0):
        self.page.mouse.click(*self.spot(across, down, panel))

    def has(self, **counts):
        for name, count in counts.items():
            expect(self.board).to_have_attribute(f"data-{name}", str(count))

    def numbers(self):
        """The online cost, the optimum and their ratio, once the optimum is proved."""
        self.score.wait_for()
        self.settle()
        self.page.wait_for_function("document.querySelector('.mfl').dataset.best")
        online, best = map(float, self.board.evaluate("board => [board.dataset.total, board.dataset.best]"))
        return [online, best, float(self.score.get_attribute("data-ratio"))]

    def shared(self):
        """What the address bar holds."""
        self.settle()
        query = dict(parse_qsl(urlsplit(self.page.evaluate("location.href")).query))
        return share_link.read(query, share_link.unpack(query["s"]))

    def download(self, name):
        """The file that a button of the sharing dialog gives."""
        self.settle()
        if not self.page.get_by_role("dialog").count():
            self.press("Share or save")
        with self.page.expect_download() as download:
            self.page.get_by_role("button", name=name).click()
        return Path(download.value.path())

    def drawing(self):
        """The saved SVG's panels and charts: what is on the canvas, in a form that can be read."""
        self.settle()
        with self.page.expect_download() as download:
            self.page.evaluate("document.querySelector('mfl-board').stage.save('svg')")  # as the dialog's button does
        return ElementTree.parse(download.value.path()).getroot().findall("{*}svg")

    def fits(self):
        """Whether the page's main part shows whole, with nothing to scroll and no sentence cut short."""
        return self.page.evaluate(
            """main => [...document.querySelectorAll(`${main}, .mfl-sentence, .mfl-note`)].every(
                (part) => part.scrollHeight <= part.clientHeight + 2 && part.scrollWidth <= part.clientWidth + 2)""",
            self.scrolling,
        )

    def close(self):
        tracebacks = self.page.get_by_test_id("stException").all_inner_texts()
        if self._borrowed:
            if self.page.url.startswith("http"):
                self.page.evaluate(FORGET)
            self.page.remove_listener("pageerror", self._thrown)
            self.page.remove_listener("console", self._logged)
            self.page.goto("about:blank")
            self.page.mouse.up()
            self.page.set_viewport_size(PROJECTOR)
            self.context.set_offline(False)
        else:
            self.context.close()
        return self.faults + tracebacks
