"""Writes a site into a folder, and over nothing but what an earlier build has put there."""

import json
from contextlib import suppress
from pathlib import Path

from mfl.model.validation import InputError
from mfl.website.supplies import Files
from mfl.writing import Output

LIST = ".mfl-site.json"  # of the files that a build has written


class Folder:
    """Make it before the work starts, since that is when it refuses. Hidden entries, such as .git, are no obstacle."""

    def __init__(self, path: str | Path) -> None:
        self.path = Path(path)
        self._ours: list[str] = []
        try:
            if (self.path / LIST).is_file():
                self._ours = self._listed()
            elif self.path.exists() and any(not entry.name.startswith(".") for entry in self.path.iterdir()):
                raise InputError(f"{path} holds other files, and is no site of mfl's. Choose a new or empty folder.")
        except OSError as error:
            raise InputError(f"Cannot use {path}: {error.strerror}. Choose a new or empty folder.") from None

    def _listed(self) -> list[str]:
        with suppress(ValueError, TypeError):
            names = json.loads((self.path / LIST).read_bytes())
            if isinstance(names, list) and all(self._holds(name) for name in names):
                return names
        raise InputError(f"{self.path / LIST} is damaged, so mfl cannot tell its own files. Choose another folder.")

    def _holds(self, name: str) -> bool:
        return self.path.resolve() in (self.path / name).resolve().parents

    def write(self, files: Files) -> None:
        """The pages come last, and the old files go after them, so a build that fails halfway leaves a whole site."""
        for name, content in files.items():
            path = self.path / name
            if name not in self._ours and path.exists() and not (path.is_file() and path.read_bytes() == content):
                raise InputError(f"{path} is not mfl's, and would be lost. Move it, or choose another folder.")
        self._write(LIST, json.dumps(sorted({*self._ours, *files}), indent=0).encode())
        for name in sorted(files, key=lambda name: name.endswith("index.html")):
            self._write(name, files[name])
        for name in set(self._ours) - set(files):
            with suppress(OSError):  # a folder goes only once it is empty
                (self.path / name).unlink(missing_ok=True)
                for parent in Path(name).parents[:-1]:
                    (self.path / parent).rmdir()
        self._write(LIST, json.dumps(sorted(files), indent=0).encode())

    def _write(self, name: str, content: bytes) -> None:
        path = self.path / name
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            if path.is_file() and path.read_bytes() == content:
                return
        except OSError as error:
            raise InputError(f"Cannot write {path}: {error.strerror}. Choose another folder.") from None
        Output(path).write(content)
