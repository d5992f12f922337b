"""The solver's tasks, each of which gets a short turn at a time."""

import time
from collections.abc import Iterator
from dataclasses import dataclass

from mfl.optimum.instance import Instance
from mfl.optimum.live.messages import Orders, Report, Task
from mfl.optimum.prefixes.filling import Filler
from mfl.optimum.prefixes.ledger import Ledger

TURN = 0.02  # seconds
HEAD_START = 0.25  # seconds that a cursor's prefix has before the other prefixes get turns


@dataclass
class _Job:
    steps: Iterator[Ledger | None]
    spent: float = 0.0


class Rota:
    """The jobs in the order of their next turns."""

    def __init__(self) -> None:
        self._fillers: dict[str, Filler] = {}
        self.jobs: dict[Task, _Job] = {}

    def obey(self, orders: Orders) -> None:
        for fingerprint, (fees, matrix, needs, ledger) in orders.scenarios.items():
            self._fillers[fingerprint] = Filler(Instance(fees, matrix, needs), ledger)
        self._fillers = {task.fingerprint: self._fillers[task.fingerprint] for task in orders.tasks}
        fresh = {}
        for task, cursor in orders.tasks.items():
            filler = self._fillers[task.fingerprint]
            if task.prefix is None:
                filler.cursor = cursor
            if task not in self.jobs:
                fresh[task] = _Job(filler.every() if task.prefix is None else filler.one(task.prefix))
        self.jobs = fresh | {task: job for task, job in self.jobs.items() if task in orders.tasks}

    def turn(self, length: float = TURN) -> Report:
        urgent = {
            task.fingerprint for task, job in self.jobs.items() if task.prefix is not None and job.spent < HEAD_START
        }
        task = next(task for task in self.jobs if task.prefix is not None or task.fingerprint not in urgent)
        job, start = self.jobs.pop(task), time.perf_counter()
        ledger = self._fillers[task.fingerprint].ledger
        ends: list[int] = []
        for news in job.steps:
            if news:
                ends += news.start, news.stop
            if time.perf_counter() > start + length:
                self.jobs[task] = job
                break
        else:  # it may have had nothing to add, and the server waits until it hears of the proof
            ends += (0, ledger.stop) if task.prefix is None else (task.prefix, task.prefix + 1)
        seconds = time.perf_counter() - start
        job.spent += seconds
        return Report(task, seconds, ledger.part(min(ends), max(ends)) if ends else None)
