"""The ways to install and start the app, each away from this checkout."""

import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path
from zipfile import ZipFile

import pytest
from playwright.sync_api import expect

from tests.browser.driving import serve

ROOT = Path(__file__).parents[2]
LIBRARIES = sysconfig.get_path("purelib")
OFFLINE = ["--no-deps", "--no-build-isolation", "--no-index"]
FIND_MFL = "import importlib.util; print(importlib.util.find_spec('mfl').origin)"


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


def install(source, home):
    """Gives the files that it put there."""
    venv.create(home, symlinks=True)
    # The libraries come from this environment. Its own link to the checkout is a .pth file, which is not followed.
    (packages := next(home.glob("lib/*/site-packages"))).joinpath("libraries.pth").write_text(LIBRARIES)
    run(home / "bin/python", "-m", "pip", "install", "--ignore-installed", "--no-compile", *OFFLINE, source)
    return {path.relative_to(packages): path.read_bytes() for path in packages.glob("mfl/**/*") if path.is_file()}


def test_an_app_installed_from_a_wheel_or_from_git_runs_from_any_folder(copy, tmp_path, new_app, monkeypatch):
    monkeypatch.delenv("PYTHONPATH", raising=False)
    run(sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", tmp_path, cwd=copy)
    (wheel,) = tmp_path.glob("*.whl")
    home = tmp_path / "venv"
    with ZipFile(wheel) as archive:
        packed = {Path(name): archive.read(name) for name in archive.namelist() if name.startswith("mfl/")}
    assert install(f"git+{copy.as_uri()}", home) == packed  # so what runs here runs from the wheel too
    shutil.rmtree(copy)
    assert run(home / "bin/python", "-c", FIND_MFL, cwd=tmp_path).startswith(str(home))
    with serve([home / "bin/mfl", "app", "--no-browser", "--port"]) as server:
        app = new_app(server.url).go("lessons")  # a fresh server's first visit is a deep link
        expect(app.page.get_by_role("heading", name="Online against offline")).to_be_visible()
        app.visit("Playground")
        app.choose("Scenario", "US warehouses")
        assert app.numbers()[2] > 1
        assert app.page.evaluate("getComputedStyle(document.querySelector('.stApp')).color") == "rgb(27, 35, 48)"
        app.page.goto("about:blank")
