"""The ways to install and start the app, each away from this checkout."""

import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser.driving import serve

ROOT = Path(__file__).parents[2]


def run(*command, **more):
    return subprocess.run(list(map(str, command)), check=True, capture_output=True, text=True, **more).stdout


@pytest.fixture
def copy(tmp_path):
    """The working tree, as a repository of its own."""
    folder = tmp_path / "copy"
    for name in run("git", "ls-files", "--cached", "--others", "--exclude-standard", cwd=ROOT).splitlines():
        if (ROOT / name).is_file():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, folder / name)
    for step in (
        ["init"],
        ["add", "."],
        ["-c", "user.name=test", "-c", "user.email=test@example.org", "commit", "-m", "Copy"],
    ):
        run("git", *step, cwd=folder)
    return folder


@pytest.mark.parametrize("way", ["wheel", "git"])
def test_an_installed_app_runs_from_any_folder(way, copy, tmp_path, new_app):
    source = f"git+{copy.as_uri()}"
    if way == "wheel":
        run(sys.executable, "-m", "pip", "wheel", "--no-deps", "-w", tmp_path, copy)
        (source,) = tmp_path.glob("*.whl")
    home = tmp_path / "venv"
    venv.create(home, symlinks=True)
    run(sys.executable, "-m", "pip", "--python", home / "bin/python", "install", "--no-deps", source)
    shutil.rmtree(copy)
    # The libraries come from this environment. Its own link to the checkout is a .pth file, which is not followed.
    (next(home.glob("lib/*/site-packages")) / "libraries.pth").write_text(sysconfig.get_path("purelib"))
    assert run(home / "bin/python", "-c", "import mfl; print(mfl.__file__)", cwd=tmp_path).startswith(str(home))
    with serve([home / "bin/mfl", "app", "--no-browser", "--port"]) as server:
        app = new_app(server.url).go("lessons")  # a fresh server's first visit is a deep link
        expect(app.page.get_by_role("heading", name="Online against offline")).to_be_visible()
        app.visit("Playground")
        app.choose("Scenario", "US warehouses")
        assert app.numbers()[2] > 1
        assert app.page.evaluate("getComputedStyle(document.querySelector('.stApp')).color") == "rgb(27, 35, 48)"
        app.page.goto("about:blank")


def test_streamlit_run_opens_the_playground(new_app):
    with serve(
        [sys.executable, "-m", "streamlit", "run", ROOT / "app.py", "--server.headless=true", "--server.port"]
    ) as server:
        app = new_app(server.url).go()
        assert app.numbers()[2] > 1
        app.page.goto("about:blank")
