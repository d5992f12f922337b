"""One student's file, seen from outside its process: it is sent one client at a time, and nothing is taken on trust."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TypeVar

from mfl.experiments.worker import Crew, EndedError, OvertimeError, Worker
from mfl.grading import desk
from mfl.grading.desk import MB, FailedError
from mfl.model.checker import RuleError, check
from mfl.model.scenario import Scenario
from mfl.model.trace import Solution
from mfl.model.validation import InputError

T = TypeVar("T")
_MOST_PRINTED = 5 * MB  # in one run
_FOR_IMPORTS = 5.0  # seconds that loading may take beyond a run's limit


@dataclass(frozen=True)
class Limits:
    seconds: float = 10.0
    megabytes: int = 1000


class Submission:
    """Its process works in `folder`. One that has ended is replaced for the next run."""

    def __init__(self, path: Path, folder: str, limits: Limits, crew: Crew) -> None:
        self.doubt = ""
        self._path, self._folder, self._limits, self._crew = path, folder, limits, crew
        self._worker: Worker | None = None
        self._loaded_once = False
        self._unloadable: FailedError | None = None

    def total(self, scenario: Scenario, seed: int) -> float:
        """What the student's algorithm pays, or a FailedError."""
        self._load(seed)
        self._ask("on starting", desk.start, replace(scenario, clients=(), forecast=()), seed)
        opened: list[int] = []
        connections = []
        points, weights, needs = scenario.client_points.tolist(), scenario.weights.tolist(), scenario.needs.tolist()
        for number, client in enumerate(zip(points, scenario.distances, weights, needs, strict=True), start=1):
            new, connected = self._ask(f"at client {number}", desk.serve, *client)
            opened += new
            if not set(opened).issuperset(connected):  # the checker sees only the end
                raise FailedError("broke-rule", f"Client {number} is connected to a facility that is not open yet.")
            connections.append(connected)
        try:
            return check(scenario, Solution(tuple(opened), tuple(connections))).total
        except RuleError as error:
            raise FailedError("broke-rule", str(error)) from None

    def end(self) -> None:
        if self._worker:
            self._worker.end()

    def _load(self, seed: int) -> None:
        """A file that has never loaded is not tried again, so one that hangs there costs its time once."""
        if self._unloadable:
            raise self._unloadable
        if self._worker is None or self._worker.ended:
            self._worker = self._started()
        self._worker.seconds, self._worker.printed = 0, 0
        try:
            self.doubt = self._ask("while loading", desk.load, seed, extra=_FOR_IMPORTS)
        except FailedError as failure:
            self._unloadable = None if self._loaded_once else failure
            raise
        self._worker.seconds, self._loaded_once = 0, True

    def _started(self) -> Worker:
        try:
            worker = self._crew.start(_MOST_PRINTED)
            worker.call(desk.prepare, self._path, self._folder, self._limits.megabytes)
        except (EndedError, OSError) as error:  # no code of the student's has run, so this is no mark of theirs
            raise InputError(f"Cannot start Python for {self._path.name}: {error}. Use fewer --workers.") from None
        return worker

    def _ask(self, where: str, function: Callable[..., T], *args: object, extra: float = 0) -> T:
        assert self._worker
        allowed = self._limits.seconds + extra
        try:
            return self._worker.call(function, *args, limit=allowed - self._worker.seconds)
        except OvertimeError:
            raise FailedError("timeout", f"It was stopped {where}, after {allowed:g} s.") from None
        except EndedError as error:
            raise FailedError("error", f"It ended {where}: {error}.") from None
        except FailedError as failure:
            if failure.spent:
                self.end()
            raise
        except Exception as error:  # ours, after the student's code has changed what ours relies on
            self.end()
            raise FailedError("error", f"It damaged its process {where}: {type(error).__name__}.") from None
