"""What follows from a tab's state and takes time: runs, optima and the like. Forgetting any of it changes no screen."""

import time
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any, TypeVar, cast

from mfl.algorithms.registry import BUILT_IN, algorithm_ids, find, title
from mfl.algorithms.runner import Run
from mfl.analysis.ranking import Entry, Ranking, entry_of, rank
from mfl.board.jobs import Job
from mfl.board.state import RunSettings
from mfl.model.checker import RuleError
from mfl.model.scenario import Scenario
from mfl.model.trace import Trace
from mfl.model.validation import InputError
from mfl.optimum import Prefixes, Subscription
from mfl.scenarios.edits import with_k

Refusal = (InputError, RuleError)
PATIENCE = 3.0  # seconds that the app waits for an algorithm, before it shows how far that has got
_SPARE_JOBS = 12  # finished ones that are kept, though nothing on show needs them
QUICK = 250_000  # facility-client pairs that an algorithm of ours serves in well under a second
T = TypeVar("T")


class UnfinishedError(InputError):
    """Stands in for a result that is still being worked out. Its message says how far that has got."""


@dataclass(frozen=True)
class _Entry:
    basis: object
    job: Job[Any]
    plugged_in: bool


class Results:
    def __init__(self, solver: Subscription, patience: float | None = None) -> None:
        """A page waits for an algorithm for `patience` seconds. With None there are no threads, and no limit."""
        self.solver, self.patience = solver, patience
        self.waiting = False  # something on show stands in for a result
        self._kept: dict[Hashable, tuple[object, object]] = {}
        self._jobs: dict[Hashable, _Entry] = {}
        self._asked: set[Hashable] = set()
        self._begun = time.monotonic()

    def begin(self) -> None:
        """Before a page is worked out. All that it waits for shares one spell of patience."""
        self._begun, self.waiting = time.monotonic(), False

    @property
    def busy(self) -> bool:
        return not all(entry.job.wait() for entry in self._jobs.values())

    def prune(self) -> None:
        """Stop the work that has not been asked for since the last pruning."""
        self.solver.prune()
        spare = [name for name in self._jobs if name not in self._asked]
        for name in spare:
            if name not in spare[-_SPARE_JOBS:] or not self._jobs[name].job.wait():
                self._drop(name)
        self._asked = set()

    def cancel(self) -> None:
        self.solver.cancel()
        self._asked = set()
        self.prune()

    def _drop(self, name: Hashable) -> None:
        if entry := self._jobs.pop(name, None):
            entry.job.stop(by_force=entry.plugged_in)

    def kept(self, name: Hashable, basis: object, make: Callable[[], T]) -> T:
        """What `make` gives, made again only when its `basis` has changed."""
        if name not in self._kept or self._kept[name][0] != (basis,):  # in a tuple, the same object is equal at once
            self._kept[name] = (basis,), make()
        return cast(T, self._kept[name][1])

    def job(
        self, name: Hashable, basis: object, work: Callable[[Job[T]], T], algorithm: str = "", quick: bool = False
    ) -> Job[T]:
        """Like `kept`, in the background. It is stopped once the page no longer asks for it.

        `work` must not use this object. `algorithm` is the one that it runs; only one of ours can be `quick`.
        """
        self._asked.add(name)
        if (entry := self._jobs.get(name)) is None or entry.basis != (basis,):
            self._drop(name)
            entry = _Entry((basis,), Job(), bool(algorithm) and find(algorithm) not in BUILT_IN)
            if self.patience is None or (quick and not entry.plugged_in):
                entry.job.do(work)
            else:
                entry.job.start(work, self.solver.on_news)
        self._jobs.pop(name, None)
        self._jobs[name] = entry  # the newest last
        return entry.job

    def awaited(
        self, name: Hashable, basis: object, work: Callable[[Job[T]], T], algorithm: str, quick: bool = False
    ) -> T:
        """The result of a `job` that runs an algorithm, or an UnfinishedError once the patience is used up."""
        job, patience = self.job(name, basis, work, algorithm, quick), self.patience or 0.0
        if job.wait(min(job.started, self._begun) + patience - time.monotonic()):
            return job.result()
        self.waiting = True
        if not self._jobs[name].plugged_in:
            raise UnfinishedError(f"{title(algorithm)} is running{job.progress()}.")
        raise UnfinishedError(
            f"{title(algorithm)} is slow: after {time.monotonic() - job.started:.0f} s it is still running"
            f"{job.progress()}. Wait for it, or go on with another algorithm or page."
        )

    def at_k(self, scenario: Scenario, k: int) -> Scenario:
        """The scenario with every client needing `k`."""
        return self.kept(("k", k), scenario, lambda: with_k(scenario, k))

    def trace(self, scenario: Scenario, run: RunSettings, slot: Hashable = None, gauged: bool = False) -> Trace:
        """New clients extend the last such run. Scenarios that are on show together need a `slot` each."""
        if not scenario.clients:
            return Trace(scenario, run.algorithm, run.seed, run.options, ())
        name = ("run", run, slot, gauged)
        last = self._jobs.get(name)
        before: Run | None = last.job.result()[0] if last and last.job.succeeded else None
        if before and before.scenario is not scenario and not scenario.extends(before.scenario):
            before = None

        def work(job: Job[tuple[Run, Trace]]) -> tuple[Run, Trace]:
            going = before or Run(scenario, run.algorithm, run.seed, run.options, gauged=gauged)
            job.progress = lambda: f", at client {min(going.served + 1, count):,} of {count:,}"
            job.on_stop = going.stop
            return going, going.advance(scenario)

        count = len(scenario.clients)
        quick = (count - (before.served if before else 0)) * len(scenario.facilities) <= QUICK
        return self.awaited(name, scenario, work, run.algorithm, quick)[1]

    def last_optimum(self, name: str, scenario: Scenario) -> Prefixes:
        """What is known so far of the optimum of all clients. The solver's news wakes the tab."""
        return self.solver.ask(name, scenario, len(scenario.clients), only_cursor=True)

    def ranking(self, scenario: Scenario, run: RunSettings, seeds: int) -> Ranking:
        """Of all algorithms, over so many seeds from the `run`'s on. One that is slow holds up no other."""

        def entry(algorithm: str) -> Entry:
            basis = scenario, algorithm, run.using(algorithm).options, drawn
            return self.awaited(("ranking", algorithm), basis, lambda _: entry_of(*basis), algorithm)

        drawn = [(run.seed + n) % 2**32 for n in range(seeds)]
        return rank(algorithm_ids(), entry)
