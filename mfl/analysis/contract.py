"""The rules that every algorithm keeps, ours and yours."""

import math
from collections.abc import Mapping
from functools import lru_cache
from itertools import chain

from mfl.algorithms.base import Algorithm
from mfl.algorithms.explanation import explain, explain_all
from mfl.algorithms.registry import find
from mfl.algorithms.runner import Run, run
from mfl.analysis.trials import trial
from mfl.model.checker import RuleError, check
from mfl.model.scenario import Scenario
from mfl.model.trace import Trace
from mfl.model.validation import whole
from mfl.optimum import solve

_REPEATABLE = "the same seed must give the same run, so use self.rng, keep state on self, and change none in gauges"


def check_algorithm(
    algorithm: str | type[Algorithm], *, trials: int = 40, options: Mapping[str, float] | None = None
) -> None:
    """Try an algorithm on small, awkward scenarios. A RuleError says which rule it broke, at which client.

    The error's `scenario` and `seed` repeat the fault.

    >>> import mfl
    >>> mfl.check_algorithm("greedy", trials=3)
    """
    kind = find(algorithm)
    for seed in range(whole(trials, "The number of trials", 1)):
        scenario = trial(seed, missing_links=not kind.needs_every_link)
        try:
            _check_run(kind, Run(scenario, kind, seed, options, gauged=True).advance(scenario))
        except RuleError as error:
            raise TrialError(str(error), scenario, seed) from error.__cause__


class TrialError(RuleError):
    def __init__(self, message: str, scenario: Scenario, seed: int) -> None:
        super().__init__(f"{message} This was trial {seed}; the error's .scenario and .seed repeat it.")
        self.scenario, self.seed = scenario, seed


def _check_run(kind: type[Algorithm], trace: Trace) -> None:
    """The runner has checked each decision. These rules need the whole run, or a second one."""
    scenario, count = trace.scenario, len(trace.arrivals)

    def broke(index: int, rule: str) -> RuleError:
        return RuleError(f"{kind.id} broke a rule at client {index + 1}: {rule}.")

    def require_same(again: Scenario, seed: int, rule: str) -> None:
        for i, arrival in enumerate(run(again, kind, seed=seed, options=trace.options).arrivals):
            if (arrival.opened, arrival.connected) != (trace.arrivals[i].opened, trace.arrivals[i].connected):
                raise broke(i, rule)

    require_same(scenario, trace.seed, _REPEATABLE)
    require_same(scenario.prefix(count // 2), trace.seed, "a decision must not depend on the clients still to come")
    if not kind.randomised:
        require_same(scenario, trace.seed + 1, "an algorithm that draws at random must say randomised = True")
    if not math.isclose(check(scenario, trace.solution).total, trace.cost.total, rel_tol=1e-9):
        raise broke(count - 1, "the total must agree with the checker's")
    if trace.cost.total < _least_cost(scenario) * (1 - 1e-9):
        raise broke(count - 1, "the total cannot be below the optimum")
    # The last arrival is also told as a page asks for it: alone, after a silent replay.
    for i, told in chain(enumerate(explain_all(trace, kind)), [(count - 1, explain(trace, count - 1, kind))]):
        arrival = trace.arrivals[i]
        opened, connected = told.decided(told.count() - 1)
        if (sorted(opened), sorted(connected)) != (sorted(arrival.opened), sorted(arrival.connected)):
            raise broke(i, "the explained steps must open and connect what the decision does")
        lines = {name for section in told.pseudocode.values() for name in section}
        if not {told.step(position).line for position in range(told.count())} <= lines:
            raise broke(i, "each explained step must name a line of the pseudocode")


@lru_cache(maxsize=256)
def _least_cost(scenario: Scenario) -> float:
    return solve(scenario).lower
