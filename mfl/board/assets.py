"""The browser's files: plain JavaScript modules and style sheets, with no build step."""

import posixpath
import re
from functools import cache
from graphlib import TopologicalSorter
from pathlib import Path

from mfl.board.pictures.pieces import key_of

WEB = Path(__file__).parent / "web"
SHARED = WEB / "page"  # what both the app and the static site put around a board
_PACKAGE = Path(__file__).parents[1]
HOME = _PACKAGE / "site" if (_PACKAGE / "site").is_dir() else _PACKAGE.parent  # of app.py, in a wheel or a checkout
STYLES = ("board.css", "chain.css")  # of a live board
IMPORT = re.compile(r'from "(\.[^"]+)";')
_IMPORT_LINE = re.compile(r"^import (?:\* as )?([^;]+) " + IMPORT.pattern, re.MULTILINE)
_EXPORT = re.compile(r"^export ((?:const|class|function) (\w+))", re.MULTILINE)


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
    """A module and all that it imports, each after its own imports."""
    imports = {
        module: [imported(module, path) for path in IMPORT.findall(source)] for module, source in sources().items()
    }
    found = [entry]
    for module in found:
        found += [name for name in dict.fromkeys(imports[module]) if name not in found]
    return list(TopologicalSorter({module: imports[module] for module in found}).static_order())


def bundle(entry: str) -> str:
    """The same as one script, for a page that has no folder. Import maps would need Safari 16.4."""
    return "const modules = {};\n" + "".join(map(_as_function, needed_by(entry)))


def _as_function(module: str) -> str:
    source = sources()[module]
    exported = ", ".join(name for _, name in _EXPORT.findall(source))
    source = _IMPORT_LINE.sub(lambda found: f'const {found[1]} = modules["{imported(module, found[2])}"];', source)
    source = _EXPORT.sub(r"\1", source)
    return f'modules["{module}"] = (() => {{\n{source}return {{ {exported} }};\n}})();\n'
