"""Algorithms from a researcher's own file. Only whoever starts mfl can name one; no page or link does."""

import inspect
import sys
import traceback
from dataclasses import dataclass
from hashlib import blake2b
from itertools import combinations
from pathlib import Path
from threading import RLock
from types import ModuleType

from mfl.algorithms.base import Algorithm
from mfl.algorithms.registry import find, register
from mfl.algorithms.runner import fault
from mfl.model.validation import InputError

_loading: dict[str, RLock] = {}  # by module: a worker's second thread must not see one that is half loaded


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

    @property
    def digest(self) -> str:
        return blake2b(self.source, digest_size=8).hexdigest()

    def install(self) -> list[str]:
        """Register the file's algorithms, and return their ids."""
        return [register(kind).id for kind in self.kinds()]

    def kinds(self) -> list[type[Algorithm]]:
        """The file's algorithms. Its code runs once in a process."""
        name = f"mfl_plugin_{self.digest}"
        with _loading.setdefault(name, RLock()):
            module = sys.modules.get(name) or self._execute(name)
        classes = dict.fromkeys(kind for _, kind in inspect.getmembers(module, inspect.isclass))
        own = [kind for kind in classes if kind.__module__ == name]
        # A class with subclasses and no id of its own is only their base.
        kinds = [k for k in own if issubclass(k, Algorithm) and ("id" in vars(k) or not k.__subclasses__())]
        if not kinds:
            raise InputError(f"{self.path} defines no algorithm. Add a subclass of mfl.Algorithm.")
        for one, other in combinations(map(find, kinds), 2):
            if one.id == other.id:
                names = f"{one.__name__} and {other.__name__}"
                raise InputError(f"In {self.path}, {names} both have the id {one.id}. Give each its own.")
        return kinds

    def _execute(self, name: str) -> ModuleType:
        module = sys.modules[name] = ModuleType(name)
        module.__file__ = self.path
        try:
            exec(compile(self.source, self.path, "exec"), module.__dict__)
        except (Exception, SystemExit) as error:
            del sys.modules[name]
            lines = [f.lineno for f in traceback.extract_tb(error.__traceback__) if f.filename == self.path]
            place = f" at line {lines[-1]}" if lines else ""
            raise InputError(f"{self.path} failed{place}: {fault(error)}. Mend it and retry.") from None
        # Only now may it travel: a file that sweeps its own class would start workers that each start more.
        vars(module)["__plugin__"] = self
        return module
