"""All algorithms on one scenario, and where two runs part."""

from collections.abc import Mapping, Sequence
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


def rank(scenario: Scenario, options: Mapping[str, Mapping[str, float]], seeds: Sequence[int]) -> Ranking:
    """Rank the algorithms that `options` names. Only a randomised one runs on more than the first seed."""
    entries, refusals = [], {}
    for algorithm, own in options.items():
        try:
            used = seeds if find(algorithm).randomised else seeds[:1]
            costs = [run(scenario, algorithm, seed=seed, options=own).cost for seed in used]
        except (InputError, RuleError) as refusal:
            refusals[algorithm] = refusal
        else:
            mean = Cost(fmean(cost.opening for cost in costs), fmean(cost.connection for cost in costs))
            entries.append(Entry(algorithm, mean, tuple(cost.total for cost in costs)))
    return Ranking(tuple(sorted(entries, key=lambda entry: entry.cost.total)), refusals)


def differences(traces: Sequence[Trace]) -> list[int]:
    """The indices of the clients for which some two of the runs decide differently."""
    return [
        i
        for i, arrivals in enumerate(zip(*(trace.arrivals for trace in traces), strict=True))
        if len({(frozenset(arrival.opened), frozenset(arrival.connected)) for arrival in arrivals}) > 1
    ]
