"""The Python that a browser loads, as archives of byte code. Compiling there would take half of its time to start."""

import lzma
import subprocess
from collections.abc import Callable, Mapping
from contextlib import suppress
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZipFile

from mfl.board.pictures.pieces import key_of
from mfl.model.validation import InputError
from mfl.website.supplies import Files, cache_folder, node_tool, store, supplies

LIBRARY = "library"  # Python's own, which stays a ZIP file
LATE = dict.fromkeys(("charset_normalizer", "xlrd", "openpyxl"), "readers")  # the archive that an import fetches
_WHEELS = {
    "packages": ("numpy", "msgspec", "cachetools", "networkx"),
    "readers": ("charset-normalizer", "xlrd", "openpyxl", "et-xmlfile"),
}
_KEPT = 5  # forms of each archive, in the cache
_HERE = Path(__file__).parent
_UNUSED = {"tests", "f2py", "_pyinstaller", "_examples"}  # folders of the wheels
_NO_USE = ("_pyrepl/", "wsgiref/", "xmlrpc/", "mailbox", "imaplib", "smtplib", "poplib", "ftplib")  # in a browser
_NATIVE = ("cli/", "views/", "classroom/", "grading/", "site/", "website/web/", "data/templates/")  # folders of ours
_CITIES = "mfl/data/cities.json.gz"  # only the readers need it


def archives(pyodide: Files, tell: Callable[[str], None]) -> Files:
    """By name. Each is compiled once, and kept in the cache under a key of its content."""
    ours = _ours()
    sources = {name: _wheels(wheels) for name, wheels in _WHEELS.items()} | {"mfl": ours}
    sources["readers"][_CITIES] = ours.pop(_CITIES)
    with ZipFile(BytesIO(pyodide["python_stdlib.zip"])) as library:
        sources[LIBRARY] = {name: library.read(name) for name in library.namelist() if not name.startswith(_NO_USE)}
    compiler = supplies()["pyodide"].sha256, (_HERE / "compiling.py").read_bytes()
    paths = {
        name: cache_folder() / f"{name}-{key_of(*compiler, list(files), *files.values())}"
        for name, files in sources.items()
    }
    if missing := {name: sources[name] for name, path in paths.items() if not path.is_file()}:
        tell(f"Compiling for the browser, once: {', '.join(missing)}.")
        for name, content in _compile(pyodide, missing).items():
            store(paths[name], content if name == LIBRARY else lzma.compress(content))
            _forget_older(name)
    return {name: path.read_bytes() for name, path in paths.items()}


def _forget_older(name: str) -> None:
    """Ours is another with every change to mfl."""
    with suppress(OSError):
        for path in sorted(cache_folder().glob(f"{name}-*"), key=lambda path: path.stat().st_mtime)[:-_KEPT]:
            path.unlink()


def _wheels(names: tuple[str, ...]) -> Files:
    files = {path: content for name in names for path, content in supplies()[name].files().items()}
    return {
        path: content
        for path, content in files.items()
        if path.endswith((".py", ".so")) and not _UNUSED.intersection(path.split("/"))
    }


def _ours() -> Files:
    package = _HERE.parent
    paths = {path.relative_to(package).as_posix(): path for path in sorted(package.rglob("*")) if path.is_file()}
    return {
        f"mfl/{name}": path.read_bytes()
        for name, path in paths.items()
        if not (name.startswith(_NATIVE) or name.endswith((".pyc", ".ts")))
    }


def _compile(pyodide: Files, sources: Mapping[str, Files]) -> Files:
    with TemporaryDirectory() as temporary:
        (work := (folder := Path(temporary)) / "work").mkdir()
        tools = {"compiling.py": _HERE / "compiling.py", "compiling.mjs": _HERE / "compiling.js"}
        for name, content in (pyodide | {name: path.read_bytes() for name, path in tools.items()}).items():
            (folder / name).write_bytes(content)
        for name, files in sources.items():
            with ZipFile(work / f"{name}.zip", "w") as archive:
                for path, content in files.items():
                    archive.writestr(path, content)
        command = [*node_tool("node"), "--liftoff-only", "compiling.mjs"]  # optimising would cost more than it saves
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
        if done.returncode:
            raise InputError(f"Node.js could not run Pyodide. Try version 22 or later. It said: {done.stderr[-600:]}")
        return {name: (work / f"{name}.out").read_bytes() for name in sources}
