"""The exact optimum of a scenario, and of each of its prefixes."""

import time

from mfl.model.scenario import Scenario
from mfl.model.validation import positive
from mfl.optimum.result import Optimum
from mfl.optimum.textbook import textbook


def solve(scenario: Scenario, time_limit: float = 60.0) -> Optimum:
    """The optimum, or bounds on it if `time_limit` seconds are too few."""
    return textbook(scenario, positive(time_limit, "The time limit"))


def solve_prefixes(scenario: Scenario, time_limit: float = 60.0) -> list[Optimum]:
    """Entry t is the optimum of the first t clients. The limit is for the whole call."""
    end = time.monotonic() + positive(time_limit, "The time limit")
    counts = range(len(scenario.clients) + 1)
    return [textbook(scenario.prefix(t), max(end - time.monotonic(), 1e-6)) for t in counts]
