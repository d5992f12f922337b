"""What runs in a student's process. It never holds a client to come, and only plain values go back from it."""

import gc
import os
import random
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Literal

import numpy as np

from mfl.algorithms.base import Algorithm
from mfl.algorithms.plugins import Plugin
from mfl.algorithms.runner import Run, fault
from mfl.model.arrays import Floats
from mfl.model.checker import RuleError
from mfl.model.scenario import Scenario
from mfl.model.validation import InputError

Status = Literal["ok", "error", "broke-rule", "timeout"]
MB = 10**6
_LARGEST_FILE = 50 * MB
_LONGEST_NOTE = 300


class FailedError(Exception):
    """Why a run has no total. If the process is `spent`, it is not fit for another run."""

    def __init__(self, status: Status, note: str, spent: bool = False) -> None:
        note = " ".join(note[: 2 * _LONGEST_NOTE].split())
        note = note if len(note) <= _LONGEST_NOTE else note[: _LONGEST_NOTE - 1] + "…"
        super().__init__(status, note, spent)
        self.status, self.note, self.spent = status, note, spent


class _Desk:
    path: Path
    folder: str
    megabytes: int
    reserve: bytes  # given back when memory runs out, so that there is room to say so
    kind: type[Algorithm]
    run: Run


_desk = _Desk()


def prepare(path: Path, folder: str, megabytes: int) -> None:
    """Set the limits, before any of the student's code runs. What that code writes lands in `folder`."""
    _desk.path, _desk.folder, _desk.megabytes, _desk.reserve = path, folder, megabytes, bytes(8 * MB)
    gc.freeze()  # or each collection would go through all of NumPy
    if sys.platform == "win32":
        return
    import resource

    limits = {resource.RLIMIT_CORE: 0, resource.RLIMIT_FSIZE: _LARGEST_FILE}
    if sys.platform == "linux":  # macOS does not hold a process to this one
        with suppress(OSError):
            held = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
            limits[resource.RLIMIT_AS] = held + megabytes * MB
    for which, most in limits.items():
        with suppress(ValueError):  # a stricter limit is set already
            resource.setrlimit(which, (most, most))


def load(seed: int) -> str:
    """Run the file afresh, so that none of its variables remembers a run. Returns any doubt about what it holds."""
    if hasattr(_desk, "kind"):
        sys.modules.pop(_desk.kind.__module__, None)
        del _desk.kind
        vars(_desk).pop("run", None)
        gc.collect()  # what the last run held must not count against this one
    os.chdir(_desk.folder)
    random.seed(seed)  # so that a run repeats even if the student passes over `self.rng`
    np.random.seed(seed)  # noqa: NPY002
    with _reporting():
        kinds = Plugin(_desk.path.name, Plugin.read(_desk.path).source).kinds()
        defined = vars(sys.modules[kinds[0].__module__]).values()
        _desk.kind = [value for value in defined if isinstance(value, type) and value in kinds][-1]
    if len(kinds) == 1:
        return ""
    return f"The file has {len(kinds)} algorithms. The last, {_desk.kind.__name__[:40]}, was graded."


def start(facilities: Scenario, seed: int) -> None:
    with _reporting():
        _desk.run = Run(facilities, _desk.kind, seed)


def serve(point: list[float], distances: Floats, weight: float, need: int) -> tuple[tuple[int, ...], tuple[int, ...]]:
    """What is opened for this client, and what it is connected to."""
    with _reporting():
        if _desk.kind.needs_every_link and np.isinf(distances).any():
            raise InputError(f"It needs every link, and client {_desk.run.served + 1} lacks one.")
        arrival = _desk.run.take(point, distances, weight, need)
    return arrival.opened, arrival.connected


@contextmanager
def _reporting() -> Iterator[None]:
    try:
        yield
    except BaseException as error:
        if isinstance(error, MemoryError) or isinstance(error.__context__, MemoryError):
            _desk.reserve = b""
            raise FailedError("error", f"It ran out of memory: the limit is {_desk.megabytes:,} MB.", True) from None
        if isinstance(error, RuleError):  # one with a cause stands for an exception in the algorithm
            raise FailedError("broke-rule" if error.__cause__ is None else "error", str(error)) from None
        note = str(error) if isinstance(error, InputError) else f"It failed: {fault(error)}"
        raise FailedError("error", note) from None
