"""Builds the static site, serves it, and works it as `driving` works the app. The benchmarks use this too."""

import os
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path
from zipfile import ZipFile

from tests.browser.driving import App, free_port

ROOT = Path(__file__).parents[2]
STARTER = ROOT / "examples" / "my_algorithm.py"
UNDER = "courses/online"
_LENDING = Path(__file__).with_name("lending.js").read_text(encoding="utf-8")


def build(folder, *flags):
    """From a wheel, away from the checkout. Gives the folder to serve, which has the site `UNDER` a path."""
    wheel = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", folder]
    subprocess.run(wheel, cwd=ROOT, check=True, capture_output=True)
    with ZipFile(next(folder.glob("*.whl"))) as archive:
        archive.extractall(folder / "installed")
    command = [sys.executable, "-m", "mfl", "site", "-o", folder / "www" / UNDER, *flags]
    environment = os.environ | {"PYTHONPATH": str(folder / "installed")}
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return folder / "www"


@contextmanager
def serve_folder(folder):
    """Gives the site's address."""
    port = free_port()
    command = [sys.executable, "-m", "http.server", "--bind", "127.0.0.1", "--directory", folder, str(port)]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        try:
            while process.poll() is None:
                with suppress(OSError), socket.create_connection(("127.0.0.1", port)):
                    break
                time.sleep(0.05)
            yield f"http://localhost:{port}/{UNDER}"
        finally:
            process.terminate()


class Lender:
    """Keeps one loaded worker in a tab of its own, and lends it to each page that is loaded in `page`.

    Loading Python takes seconds. Each page still gets a new engine, as it asks for one.
    """

    def __init__(self, context, url):
        self._logged = []
        keeper, self.page = context.new_page(), context.new_page()
        self._keeper = keeper
        keeper.on("console", lambda message: message.type == "error" and self._logged.append(message.text))
        keeper.route("**/keeper.html", lambda route: route.fulfill(content_type="text/html", body="<title>-</title>"))
        keeper.goto(f"{url}/keeper.html")
        keeper.evaluate(f"() => {{ {_LENDING}; return keepWorker().then(() => null); }}")
        self.page.add_init_script(f"{_LENDING}; if (location.protocol === 'http:') borrowWorker();")

    def take_back(self):
        """Ends the last page's engine, whose solver may still be at work. Gives the errors that were logged."""
        self._keeper.evaluate("restWorker()")
        logged, self._logged = self._logged, []
        return logged


class Site(App):
    scrolling = "main"

    def menu(self, title):
        return self.page.get_by_role("navigation").get_by_role("link", name=title, exact=True)

    def choose(self, label, option):
        self.page.get_by_role("combobox", name=label).select_option(label=option)
        self.settle()

    def type_cost(self, row, cost):
        self.page.get_by_label(f"Facilities, row {row + 1}: Opening cost").fill(cost)

    @property
    def toast(self):
        return self.page.locator(".toast")

    @property
    def sidebar(self):
        return self.page.get_by_role("complementary")
