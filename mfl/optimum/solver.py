"""The exact optimum of a scenario, and of each of its prefixes."""

import time
from collections.abc import Generator
from contextlib import closing
from dataclasses import replace

import numpy as np

from mfl.model.scenario import Scenario, require_scenario
from mfl.model.trace import Cost
from mfl.model.validation import positive
from mfl.optimum.instance import Instance
from mfl.optimum.prefixes.ledger import Ledger
from mfl.optimum.result import Numbers, Optimum


def solve(scenario: Scenario, time_limit: float = 60.0) -> Optimum:
    """The optimum, or bounds on it if `time_limit` seconds are too few.

    >>> import mfl
    >>> sites = [mfl.Facility(x=0, y=0, cost=10), mfl.Facility(x=8, y=0, cost=12)]
    >>> mfl.solve(mfl.Scenario(sites, [mfl.Client(x=7, y=0)]))
    <Optimum, proved: Cost(opening=12, connection=1, total=13), 1 open>
    """
    require_scenario(scenario)
    return replace(solve_numbers(scenario, time_limit), scenario=scenario)


def solve_numbers(numbers: Numbers, time_limit: float) -> Optimum:
    from mfl.optimum.search import Search  # late, so that a board loads without HiGHS

    start = time.perf_counter()
    end = start + positive(time_limit, "The time limit")
    if not len(numbers.needs):
        return Optimum("optimal", Cost(), 0.0, (), 0.0)
    search = Search(Instance(numbers.opening_costs, numbers.matrix, numbers.needs))
    _work(search.steps(), end)
    return _optimum(search.cost, search.lower, tuple(np.flatnonzero(search.opened).tolist()), start)


def solve_prefixes(scenario: Scenario, time_limit: float = 60.0) -> list[Optimum]:
    """Entry t is the optimum of the first t clients. The limit, and each entry's `seconds`, are for the whole call.

    >>> import mfl
    >>> sites = [mfl.Facility(x=0, y=0, cost=10), mfl.Facility(x=8, y=0, cost=12)]
    >>> [best.total for best in mfl.solve_prefixes(mfl.Scenario(sites, [mfl.Client(x=7, y=0)] * 2))]
    [0.0, 13.0, 14.0]
    """
    from mfl.optimum.prefixes.filling import Filler  # late, as above

    require_scenario(scenario)
    start = time.perf_counter()
    end = start + positive(time_limit, "The time limit")
    numbers = scenario.opening_costs, scenario.matrix, scenario.needs
    ledger = Ledger.at_a_glance(*numbers)
    if not ledger.proved.all():
        _work(Filler(Instance(*numbers), ledger).every(), end)
    costs = map(Cost, ledger.opening.tolist(), ledger.connection.tolist())
    entries = zip(costs, ledger.lower.tolist(), ledger.prefixes(True).open, strict=True)
    return [_optimum(cost, lower, opened, start) for cost, lower, opened in entries]


def _work(steps: Generator[object], end: float) -> None:
    with closing(steps):
        for _ in steps:
            if time.perf_counter() > end:
                return


def _optimum(cost: Cost, lower: float, opened: tuple[int, ...], start: float) -> Optimum:
    seconds = time.perf_counter() - start
    return Optimum("optimal" if lower >= cost.total else "bounds", cost, min(lower, cost.total), opened, seconds)
