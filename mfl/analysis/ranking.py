"""All algorithms on one scenario, and where two runs part."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from statistics import fmean

from mfl.algorithms.registry import find
from mfl.algorithms.runner import run
from mfl.model.checker import RuleError
from mfl.model.scenario import Scenario
from mfl.model.trace import Cost, Trace
from mfl.model.validation import InputError


@dataclass(frozen=True)
class Entry:
    """`cost` is the mean of the runs, one for each seed; `totals` are theirs."""

    algorithm: str
    cost: Cost
    totals: tuple[float, ...]


@dataclass(frozen=True)
class Ranking:
    entries: tuple[Entry, ...]  # cheapest first
    refusals: Mapping[str, Exception]


def entry_of(scenario: Scenario, algorithm: str, options: Mapping[str, float], seeds: Sequence[int]) -> Entry:
    """Only a randomised algorithm runs on more than the first seed."""
    used = seeds if find(algorithm).randomised else seeds[:1]
    costs = [run(scenario, algorithm, seed=seed, options=options).cost for seed in used]
    mean = Cost(fmean(cost.opening for cost in costs), fmean(cost.connection for cost in costs))
    return Entry(algorithm, mean, tuple(cost.total for cost in costs))


def rank(algorithms: Iterable[str], entry: Callable[[str], Entry]) -> Ranking:
    entries, refusals = [], {}
    for algorithm in algorithms:
        try:
            entries.append(entry(algorithm))
        except (InputError, RuleError) as refusal:
            refusals[algorithm] = refusal
    return Ranking(tuple(sorted(entries, key=lambda entry: entry.cost.total)), refusals)


def differences(traces: Sequence[Trace]) -> list[int]:
    """The indices of the clients for which some two of the runs decide differently."""
    return [
        i
        for i, arrivals in enumerate(zip(*(trace.arrivals for trace in traces), strict=True))
        if len({(frozenset(arrival.opened), frozenset(arrival.connected)) for arrival in arrivals}) > 1
    ]
