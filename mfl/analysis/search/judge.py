"""A draft's ratio against its proved optimum, and whether its runs keep the bounds that we call proved."""

import time
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from mfl.algorithms.runner import run
from mfl.analysis.proofs.proof import direct_bound, prove
from mfl.analysis.search.drafts import Draft, Space
from mfl.model.arrays import Flags, Floats
from mfl.model.checker import RuleError
from mfl.model.scenario import Scenario
from mfl.model.trace import Trace
from mfl.model.words import compared
from mfl.optimum import solve

_MOST_ENUMERATED = 400_000  # sets × links; up to here, trying every set of facilities beats the solver
_SOLVE_SECONDS = 10.0
_SLACK = 1 + 1e-9
_ERRORS = 3  # a mean passes a bound only by more than so many standard errors


@dataclass(frozen=True)
class Breach:
    """The run of this `draft` with this `seed` breaks what we call proved."""

    words: str
    draft: Draft
    seed: int


class FailedRunError(RuleError):
    def __init__(self, message: str, scenario: Scenario, seed: int) -> None:
        super().__init__(message)
        self.scenario, self.seed = scenario, seed


class Judge:
    """It keeps the first `breach` that it sees. Another thread may read `running`, to tell of a run that hangs."""

    def __init__(self, space: Space) -> None:
        self.space = space
        self.breach: Breach | None = None
        self.running: tuple[float, Scenario] | None = None  # since when, and on what

    def case(self, draft: Draft) -> "Case | None":
        """None if the draft cannot be served, or its optimum is not proved in time."""
        if not draft.servable:
            return None
        scenario = draft.scenario()
        if scenario.matrix.size * 2 ** len(scenario.facilities) <= _MOST_ENUMERATED:
            return Case(self, draft, scenario, *_enumerated(scenario))
        best = solve(scenario, _SOLVE_SECONDS)
        return Case(self, draft, scenario, best.total, best.open) if best.status == "optimal" else None

    def trace(self, scenario: Scenario, seed: int) -> Trace:
        self.running = time.monotonic(), scenario
        try:
            return run(scenario, self.space.kind, seed=seed, options=self.space.options)
        except RuleError as error:
            raise FailedRunError(str(error), scenario, seed) from error.__cause__
        finally:
            self.running = None


@dataclass(frozen=True)
class Case:
    """A draft with its optimum, which has `opened` these facilities."""

    judge: Judge
    draft: Draft
    scenario: Scenario
    optimum: float
    opened: tuple[int, ...]

    def ratios(self, seeds: Sequence[int]) -> Floats:
        traces = [self.judge.trace(self.scenario, seed) for seed in seeds]
        for trace in traces:
            self.judge.breach = self.judge.breach or self.breach_by(trace)
        return np.array([trace.cost.total / self.optimum for trace in traces])

    def breach_by(self, trace: Trace) -> Breach | None:
        """A random algorithm's whole proof takes many runs, so that is left to `breach_on_average`."""
        kind = self.judge.space.kind
        if not kind.randomised:
            return self._broken_step(trace)
        bound = direct_bound(trace, kind)
        if bound is None or trace.cost.total <= bound * _SLACK:
            return None
        paid, allowed = compared(trace.cost.total, bound)
        return Breach(
            f"With seed {trace.seed} it pays {paid}, and at most {allowed} is proved.", self.draft, trace.seed
        )

    def _broken_step(self, trace: Trace) -> Breach | None:
        for step in prove(trace, self.opened, self.judge.space.kind).steps:
            if not (step.holds or step.gap or step.on_average):
                left, right = compared(step.left, step.right)
                return Breach(f"The step “{step.title}” fails: {left} is more than {right}.", self.draft, trace.seed)
        return None

    def bound(self, seed: int) -> float | None:
        """The ratio that is proved for this input; on average, if the algorithm is random."""
        cost = prove(self.judge.trace(self.scenario, seed), self.opened, self.judge.space.kind).bound
        return None if cost is None else cost / self.optimum

    def breach_on_average(self, mean: float, error: float, seed: int) -> Breach | None:
        """For a `mean` ratio over fresh seeds, with its standard `error`."""
        bound = self.bound(seed)
        if bound is None or mean - _ERRORS * error <= bound * _SLACK:
            return self._broken_step(self.judge.trace(self.scenario, seed))
        paid, allowed = compared(mean, bound)
        return Breach(f"Its mean ratio is {paid}, and at most {allowed} is proved.", self.draft, seed)


@cache
def _all_sets(count: int) -> Flags:
    return np.asarray(np.arange(1, 2**count)[:, None] >> np.arange(count) & 1, dtype=bool)


def _enumerated(scenario: Scenario) -> tuple[float, tuple[int, ...]]:
    """The optimum and its facilities: for every set, each client takes its links in order of cost while it is short."""
    sets, order = _all_sets(len(scenario.facilities)), scenario.matrix.argsort(axis=1)
    costs = np.take_along_axis(scenario.matrix, order, axis=1)
    short, paid = np.tile(scenario.needs, (len(sets), 1)), np.zeros((len(sets), len(order)))
    for facilities, links in zip(order.T, costs.T, strict=True):
        taken = sets[:, facilities] & (short > 0)
        paid += np.where(taken, links, 0)
        short -= taken
    totals = np.where(short.any(axis=1), np.inf, paid.sum(axis=1) + (sets * scenario.opening_costs).sum(axis=1))
    best = int(totals.argmin())
    return float(totals[best]), tuple(np.flatnonzero(sets[best]).tolist())
