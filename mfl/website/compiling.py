"""Runs in Pyodide under Node.js, since byte code suits only the Python that made it. It imports nothing of ours."""

import io
import marshal
import sys
import tarfile
import warnings
import zipfile
from importlib import import_module
from importlib.util import MAGIC_NUMBER
from pathlib import Path

# Byte code is twice the size. So of Python's own library, only what the engine loads at its start is compiled.
_AT_START = """
    argparse ctypes csv datetime decimal fractions graphlib hashlib html html.entities importlib.resources numbers
    pickle platform secrets statistics tarfile tomllib urllib.parse uuid encodings.utf_8_sig encodings.cp437 zoneinfo
    difflib gzip importlib.metadata importlib.readers queue xml.etree.ElementTree
"""
_WORDY = ("networkx/", "openpyxl/", "asyncio/")  # these go without their docstrings


def compiled(name: str, content: bytes) -> tuple[str, bytes]:
    """A module as byte code that needs no source; any other file as it is."""
    if not name.endswith(".py"):
        return name, content
    code = compile(content, name, "exec", dont_inherit=True, optimize=2 if name.startswith(_WORDY) else 0)
    return name + "c", MAGIC_NUMBER + bytes(12) + marshal.dumps(code)


def library(source: zipfile.ZipFile, target: Path) -> None:
    for name in _AT_START.split():
        import_module(name)
    loaded = {(getattr(module, "__file__", None) or "").partition(".zip/")[2] for module in list(sys.modules.values())}
    with zipfile.ZipFile(target, "w") as packed:
        for name in source.namelist():
            name, content = compiled(name, source.read(name)) if name in loaded else (name, source.read(name))
            packed.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED, 9)


def packages(source: zipfile.ZipFile, target: Path) -> None:
    with tarfile.open(target, "w", format=tarfile.GNU_FORMAT) as packed:
        for name in source.namelist():
            name, content = compiled(name, source.read(name))
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            packed.addfile(entry, io.BytesIO(content))


def main(folder: str) -> None:
    """Each NAME.zip becomes NAME.out."""
    warnings.simplefilter("ignore")
    for path in sorted(Path(folder).glob("*.zip"), key=lambda path: path.stem != "library"):
        with zipfile.ZipFile(path) as source:
            (library if path.stem == "library" else packages)(source, path.with_suffix(".out"))
