"""What the planned algorithm pays for of its background run, in words and pictures."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from mfl.algorithms.base import Algorithm, Decision, Request
from mfl.algorithms.bids_words import times
from mfl.algorithms.pictures import price_bars
from mfl.algorithms.steps import Repeat, Spotlight, Step
from mfl.model.arrays import Flags
from mfl.model.gauges import Gauges
from mfl.model.words import amount, called


@dataclass(slots=True)
class Paid:
    """The client takes the links of the `unpaid` decision, and so makes the first use of those `opened`."""

    algorithm: Algorithm
    client: Request
    unpaid: Decision
    told: Sequence[Step | Repeat]  # by the background run
    on_offer: Flags  # open in the background
    opened: list[int]

    def why(self) -> str:
        named, plan = self.algorithm.named, self.algorithm.setting.planned
        if not self.opened:
            return "no closed facility that is planned, or paid for by bids, would serve it better"
        clauses = []
        if planned := [j for j in self.opened if j in plan]:
            verb, them = ("is", "it") if len(planned) == 1 else ("are", "them")
            subject = called(*(self.algorithm.setting.names[j] for j in planned))
            clauses.append(f"{subject} {verb} in the plan, and this client is the first to use {them}")
        if earlier := [j for j in self.opened if j not in plan and j not in self.unpaid.opened]:
            clauses.append(f"earlier bids had paid for {named(earlier)}")
        if len(planned) + len(earlier) < len(self.opened):
            clauses.append(
                "with the plan counted as free, " * any(j in plan for j in self.unpaid.opened) + self.unpaid.why
            )
        return "; ".join(clauses)

    def steps(self) -> Iterator[Step]:
        algorithm, costs, chosen = self.algorithm, self.client.costs, list(self.unpaid.connected)
        where = "(Background, where the plan is free)" if algorithm.setting.planned else "(Background)"
        for step in self.told:
            if isinstance(step, Step) and not step.connected:
                yield replace(step, text=f"{where} {step.text}", opened=())
        title = "What is open in the background, at its full price"
        yield paying_step(algorithm, self.client, title, self.on_offer & np.isfinite(costs), chosen, self.opened)


def paying_step(
    algorithm: Algorithm, client: Request, title: str, among: Flags, chosen: list[int], opened: list[int]
) -> Step:
    due = np.where(algorithm.is_open, 0.0, algorithm.opening_costs)
    text = f"Connect to {algorithm.named(chosen)} for {amount(client.costs[chosen].sum())}."
    if opened:
        text += f" That is the first use of {algorithm.named(opened)}, so pay {amount(due[opened].sum())} to open."
    picture = price_bars(title, client.costs, due, chosen, among)
    return Step("pay", text, picture, tuple(opened), tuple(chosen), Spotlight(tuple(chosen)))


def planned_gauges(algorithm: Algorithm, bids: Gauges, opened: list[int]) -> Gauges:
    """The background's bids. A gauge is full where the facility only waits for its first use."""
    planned = np.zeros(len(algorithm.is_open), dtype=bool)
    planned[list(algorithm.setting.planned)] = True
    ready = planned | np.isnan(bids.values)

    def words(j: int) -> str:
        if not ready[j] and bids.words:
            return bids.words(j)
        why = "It is in the plan, so it needs no bids" if planned[j] else "Bids have paid for it in the background"
        return f"{why}: it {'has just opened, at' if j in opened else 'opens at'} its first use."

    targets = np.where(planned, algorithm.opening_costs, np.asarray(bids.targets))
    legend = bids.legend
    if planned.any():
        beta = algorithm.setting.options["beta"]
        legend = f"bids / {times(beta)}opening cost; a facility in the plan needs no bids"
    return full_where(ready, replace(bids, targets=targets, legend=legend, words=words), algorithm, opened)


def full_where(ready: Flags, gauges: Gauges, host: Algorithm, opened: list[int]) -> Gauges:
    """A background's gauges for its host: full and without payers where `ready`, and gone where long open."""
    values, hidden = np.where(ready, np.asarray(gauges.targets), gauges.values), host.is_open.copy()
    hidden[opened] = False
    values[hidden] = np.nan
    peaks, payers = None if gauges.peaks is None else np.where(ready, values, gauges.peaks), gauges.payers
    return replace(gauges, values=values, peaks=peaks, payers=payers and (lambda j: () if ready[j] else payers(j)))
