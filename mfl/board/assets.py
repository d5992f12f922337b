"""The browser's files: plain JavaScript modules and style sheets, with no build step."""

import posixpath
import re
from functools import cache
from pathlib import Path

from mfl.board.pictures.pieces import key_of

WEB = Path(__file__).parent / "web"
IMPORT = re.compile(r'from "(\.[^"]+)";')


@cache
def sources() -> dict[str, str]:
    """By their paths under web/."""
    paths = sorted(path for path in WEB.rglob("*") if path.suffix in (".js", ".css", ".html"))
    return {path.relative_to(WEB).as_posix(): path.read_text(encoding="utf-8") for path in paths}


@cache
def version() -> str:
    """Changes with the code, so that no browser runs a cached module of another release."""
    return key_of(sources())


def imported(module: str, path: str) -> str:
    """The name of what `module` imports from the relative `path`."""
    return posixpath.normpath(posixpath.join(posixpath.dirname(module), path))


def needed_by(entry: str) -> list[str]:
    """A module, and all that it imports."""
    found = [entry]
    for module in found:
        names = (imported(module, path) for path in IMPORT.findall(sources()[module]))
        found += [name for name in dict.fromkeys(names) if name not in found]
    return found
