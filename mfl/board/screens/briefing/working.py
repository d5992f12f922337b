"""The Briefing's slow work, done so that the page stays alive."""

import time
from weakref import WeakSet

from mfl.algorithms.runner import Run
from mfl.analysis.backups.alternatives import Alternative
from mfl.analysis.backups.briefing import Worker
from mfl.analysis.backups.exact import Found, Problem, solved
from mfl.analysis.backups.online import Method, decided
from mfl.analysis.backups.rules import Rules
from mfl.board.jobs import Job
from mfl.board.results import Results

_QUICK_SOLVE, _QUICK_RUN = 1_000_000, 100_000  # facility-client pairs
_MOMENT = 0.2  # seconds
_RESPITE = 2.0  # seconds after a moment that was not enough, since the other optima will be as hard


class InBackground(Worker):
    """For the screen. The solver's news wakes the tab, and the next briefing asks again."""

    def __init__(self, results: Results) -> None:
        self._results = results
        self._tried: WeakSet[Problem] = WeakSet()
        self._hard_until = 0.0

    def solve(self, problem: Problem) -> Found:
        """Most optima take a moment, and waiting for that spares the page a redraw with networks that are no use."""
        is_new = problem not in self._tried
        self._tried.add(problem)
        if is_new and problem.matrix.size <= _QUICK_SOLVE and time.monotonic() > self._hard_until:
            if not (found := solved(problem, _MOMENT)).gap:
                return found
            self._hard_until = time.monotonic() + _RESPITE
        best = self._results.solver.ask(problem.fingerprint, problem, len(problem.needs), only_cursor=True)
        if not best.finished:
            self._results.waiting = True
        return Found.at_the_end_of(best)

    def decide(self, rules: Rules, k: int | None, method: Method) -> Alternative:
        count = len(rules.scenario.clients)

        def work(job: Job[Alternative]) -> Alternative:
            def watch(run: Run) -> None:
                job.progress = lambda: f", at client {min(run.served + 1, count):,} of {count:,}"
                job.on_stop = run.stop

            return decided(rules, k, method, watch)

        quick = rules.scenario.matrix.size <= _QUICK_RUN and not rules.scenario.forecast
        name = "briefing", k, method, rules.usable.tobytes(), rules.held.tobytes()  # the free run is on show too
        return self._results.awaited(name, rules, work, method.algorithm, quick)


class ForAFile(Worker):
    """A file cannot be told later. It goes on from what the page's solver has found, and then shows a range."""

    def solve(self, problem: Problem) -> Found:
        from mfl.optimum.live.watcher import settled  # late, since it waits for a solver in another process

        return Found.at_the_end_of(settled(problem, self.seconds, only_last=True))
