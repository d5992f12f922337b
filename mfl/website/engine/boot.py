"""Starts the engine in a browser. The module `browser` is what web/worker.js offers."""

import sys
from collections.abc import Callable, Mapping
from functools import partial
from importlib import invalidate_caches
from pathlib import Path
from tempfile import mkdtemp

import browser
import msgspec
from pyodide.ffi import JsException

from mfl.model.validation import InputError
from mfl.website.engine import highs_js
from mfl.website.engine.course import Course

ABSENT = ("scipy", "pandas", "plotly", "jinja2")  # the app has these


class AbsentError(InputError, ModuleNotFoundError):
    """A library that only tries the import goes on without it, and a visitor is told why."""


class LateArchives:
    """An import hook that fetches a package's archive when that is first imported."""

    def __init__(self, archives: Mapping[str, str]) -> None:
        """`archives` names the one for each module."""
        self._archives = dict(archives)

    def find_spec(self, name: str, *_: object) -> None:
        if name in ABSENT:
            raise AbsentError(f"This needs {name}, which the site does not have. Use the full app: “mfl app”.")
        if archive := self._archives.get(name):
            try:
                browser.unpack(archive)
            except JsException:
                raise InputError("A part of the site did not load. Check the connection, and reload.") from None
            self._archives = {module: other for module, other in self._archives.items() if other != archive}
            invalidate_caches()


def boot(course_file: str, late: str) -> Callable[[], object]:
    """Gives what makes an `Engine`."""
    sys.modules["highspy"] = highs_js
    sys.meta_path.insert(0, LateArchives(msgspec.json.decode(late)))
    from mfl.website.engine.engine import Engine  # it imports highspy

    course = msgspec.json.decode(course_file, type=Course)
    course.install(Path(mkdtemp()))
    return partial(Engine, course, browser.send)
