"""Algorithms from a researcher's own file. Only whoever starts mfl can name one; no page or link does."""

import inspect
import sys
import traceback
from dataclasses import dataclass
from hashlib import blake2b
from pathlib import Path
from types import ModuleType

from mfl.algorithms.base import Algorithm
from mfl.algorithms.registry import register
from mfl.model.validation import InputError


@dataclass(frozen=True)
class Plugin:
    """A file's content, so that it can travel to workers that do not have the file."""

    path: str
    source: bytes

    @classmethod
    def read(cls, path: str | Path) -> "Plugin":
        try:
            return cls(str(path), Path(path).read_bytes())
        except OSError as error:
            raise InputError(f"Cannot read {path}: {error.strerror}. Check the file's name and folder.") from None

    @staticmethod
    def of(kind: type[Algorithm]) -> "Plugin | None":
        """The file that an algorithm was installed from, if any."""
        return getattr(sys.modules.get(kind.__module__), "__plugin__", None)

    def install(self) -> list[str]:
        """Register the file's algorithms, and return their ids. The code runs once in a process."""
        name = f"mfl_plugin_{blake2b(self.source, digest_size=8).hexdigest()}"
        module = sys.modules.get(name) or self._execute(name)
        own = [kind for _, kind in inspect.getmembers(module, inspect.isclass) if kind.__module__ == name]
        # A class with subclasses and no id of its own is only their base.
        kinds = [k for k in own if issubclass(k, Algorithm) and ("id" in vars(k) or not k.__subclasses__())]
        if not kinds:
            raise InputError(f"{self.path} defines no algorithm. Add a subclass of mfl.Algorithm.")
        return [register(kind).id for kind in kinds]

    def _execute(self, name: str) -> ModuleType:
        module = sys.modules[name] = ModuleType(name)
        vars(module).update(__file__=self.path, __plugin__=self)
        try:
            exec(compile(self.source, self.path, "exec"), module.__dict__)
        except Exception as error:
            del sys.modules[name]
            lines = [f.lineno for f in traceback.extract_tb(error.__traceback__) if f.filename == self.path]
            place = f" at line {lines[-1]}" if lines else ""
            raise InputError(
                f"{self.path} failed{place}: {type(error).__name__}: {error}. Mend it and retry."
            ) from None
        return module
