"""An algorithm at work for a room. A plug-in works on a thread of its own, so that it can hold up nobody."""

import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from threading import Event, Lock, Thread

from mfl.algorithms.registry import BUILT_IN, find, title
from mfl.algorithms.runner import Run
from mfl.board.jobs import Job
from mfl.model.checker import RuleError
from mfl.model.scenario import Scenario
from mfl.model.trace import Trace
from mfl.model.validation import InputError

PATIENCE = 5.0  # seconds that a plug-in may take over one client
_GRACE = 0.05  # seconds to wait for a plug-in, so that a quick one never shows as behind


@dataclass(frozen=True)
class Outcome:
    """What became of a `scenario`: its trace, or why it has none."""

    scenario: Scenario
    result: Trace | InputError | RuleError


class LiveRun:
    def __init__(
        self, board: Scenario, algorithm: str, seed: int, options: Mapping[str, float], on_news: Callable[[], None]
    ) -> None:
        """`board` has no clients yet. `on_news` is called, on another thread, when a plug-in has caught up."""
        self._algorithm, self._seed, self._options, self._on_news = algorithm, seed, options, on_news
        self._outcome = Outcome(board, Trace(board, algorithm, seed, options, ()))
        self._run: Run | None = None
        self._lock, self._idle = Lock(), Event()
        self._idle.set()

    def newest(self, scenario: Scenario) -> Outcome:
        """The outcome of `scenario`, or of an earlier one while a plug-in is still at work."""
        with self._lock:
            if not self._idle.is_set() or self._outcome.scenario is scenario:
                return self._outcome
            if not isinstance(self._outcome.result, Trace):
                self._run = None  # it stopped halfway
                if scenario.extends(self._outcome.scenario):  # it would fail in the same place
                    self._outcome = replace(self._outcome, scenario=scenario)
                    return self._outcome
            if find(self._algorithm) in BUILT_IN:
                self._outcome = self._serve(scenario)
            else:
                self._idle.clear()
                Thread(target=self._supervise, args=(scenario,), daemon=True).start()
                self._idle.wait(_GRACE)
            return self._outcome

    def final(self, scenario: Scenario) -> Outcome:
        """The outcome of `scenario` itself. This waits, so hold no lock."""
        while (outcome := self.newest(scenario)).scenario is not scenario:
            self._idle.wait()
        return outcome

    def _serve(self, scenario: Scenario) -> Outcome:
        try:
            if not (self._run and scenario.extends(self._run.scenario)):
                self._run = None
                self._run = Run(scenario, self._algorithm, self._seed, self._options, gauged=True)
            return Outcome(scenario, self._run.advance(scenario))
        except (InputError, RuleError) as failure:
            return Outcome(scenario, failure)

    def _supervise(self, scenario: Scenario) -> None:
        job: Job[Outcome] = Job()
        job.start(lambda _: self._serve(scenario))
        served, since = self._served(), time.monotonic()
        while not job.wait(PATIENCE / 10) and time.monotonic() < since + PATIENCE:
            if served != self._served():
                served, since = self._served(), time.monotonic()
        if job.succeeded:
            self._outcome = job.result()
        else:
            words = f"{title(self._algorithm)} gave no answer for client {self._served() + 1} in {PATIENCE:g} s."
            self._outcome = Outcome(scenario, RuleError(f"{words} It was stopped."))
            job.stop(by_force=True)
        self._idle.set()
        self._on_news()

    def _served(self) -> int:
        run = self._run
        return run.served if run else 0
