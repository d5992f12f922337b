"""The hedged algorithm's two runs and its choice between them, in words and pictures."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from mfl.algorithms.base import Algorithm, Decision, Request
from mfl.algorithms.ours.planned_words import full_where, paying_step
from mfl.algorithms.pictures import nearest_bars, price_bars
from mfl.algorithms.steps import Spotlight, Step
from mfl.model.arrays import Flags
from mfl.model.gauges import Gauges
from mfl.model.words import amount, compared


@dataclass(slots=True)
class Move:
    """What one background run did for the client, and its total since the start."""

    name: str
    run: Algorithm
    decision: Decision
    total: float


@dataclass(slots=True)
class Followed:
    """The client takes the `chosen` from what is `on_offer`: the open facilities and the leader's links."""

    algorithm: Algorithm
    client: Request
    planned: Move
    fallback: Move
    leader: Move
    on_offer: Flags
    chosen: list[int]
    opened: list[int]

    def _lead(self) -> str:
        trust = self.algorithm.setting.options["trust"]
        planned, limit = compared(self.planned.total, trust * self.fallback.total)
        allowed = f"{limit}, which is {amount(trust)} × the {self.fallback.name} run's {amount(self.fallback.total)}"
        if self.leader is self.planned:
            return f"the planned run leads, as its total of {planned} is within {allowed}"
        return f"the {self.fallback.name} run leads, as the planned run's total of {planned} is over {allowed}"

    def why(self) -> str:
        sign, trust = "≤" if self.leader is self.planned else ">", self.algorithm.setting.options["trust"]
        fallback = f"{self.fallback.name} {amount(self.fallback.total)}"
        totals = f"planned {amount(self.planned.total)} {sign} {trust:g} × {fallback}"
        why = f"the {self.leader.name} run leads (totals: {totals})"
        if earlier := [j for j in self.opened if j not in self.leader.decision.opened]:
            why += f", and has {self.algorithm.named(earlier)} open already"
        return why + f"; in that run, {self.leader.decision.why}" * (len(earlier) < len(self.opened))

    def steps(self) -> Iterator[Step]:
        algorithm, client = self.algorithm, self.client
        for move in self.planned, self.fallback:
            opened, links = move.decision.opened, list(move.decision.connected)
            text = f"(Background) The {move.name} run {f'opens {algorithm.named(opened)} and ' * bool(len(opened))}"
            text += f"connects to {algorithm.named(links)}. Its total is now {amount(move.total)}."
            picture = nearest_bars(f"What the {move.name} run has open", client, move.run.is_open, links)
            yield Step(move.name, text, picture, spotlight=Spotlight(tuple(links)))
        title, among = "The open facilities, and those that the leader uses", self.on_offer & np.isfinite(client.costs)
        due = np.where(algorithm.is_open, 0.0, algorithm.opening_costs)
        yield Step("lead", f"So {self._lead()}.", price_bars(title, client.costs, due, [], among))
        yield paying_step(algorithm, client, title, among, self.chosen, self.opened)


def hedged_gauges(algorithm: Algorithm, leader: Move, theirs: Gauges, opened: list[int]) -> Gauges:
    """The leader's gauges. One is full where the leader has the facility open already."""
    ready, name = np.isnan(theirs.values), leader.name

    def words(j: int) -> str:
        if not ready[j] and theirs.words:
            return f"In the {name} run, which leads: {theirs.words(j)}"
        when = "It has just opened here" if j in opened else "It opens here once it is among a client's cheapest"
        return f"The {name} run leads, and has it open. {when}, as one of that run's links."

    legend = f"{name} run's {theirs.legend}"
    return full_where(ready, replace(theirs, legend=legend, words=words), algorithm, opened)
