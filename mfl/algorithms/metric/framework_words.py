"""The framework's event, in words and pictures."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from mfl.algorithms.base import Request
from mfl.algorithms.metric.inner import Inner, Verdict
from mfl.algorithms.pictures import connection_step, nearest_bars, price_bars
from mfl.algorithms.steps import Spotlight, Step
from mfl.model.arrays import Flags
from mfl.model.words import amount, called, counted


@dataclass(slots=True)
class Served:
    """The client's main link goes to `first`, and the `rest` to the nearest of the `others`, new `backups` included."""

    inner: Inner
    client: Request
    verdict: Verdict
    first: int
    backups: list[int]
    others: Flags
    rest: list[int]

    def why(self, had_backups: bool) -> str:
        host, opened, nearest = self.inner.host, self.verdict.opened, self.first
        if opened:
            before = np.where(self.inner.is_open, self.client.costs, np.inf)
            before[list(opened)] = np.inf
            nearest = int(before.argmin())
        why = self.verdict.why(f"the nearest {'main' if had_backups else 'open'} facility, {self.inner.names[nearest]}")
        if opened and (promoted := [j for j in opened if host.is_open[j]]):
            why = f"the filler {host.named(promoted)} became a main facility, as {why}"
        if self.backups:
            cost = amount(host.opening_costs[self.backups].sum())
            spare = f"fillers, at {cost} together" if len(self.backups) > 1 else f"filler, at {cost}"
            fillers = called(*(self.inner.names[j] for j in self.backups))
            spare = f"it needs {self.client.k}, so {fillers} came as the cheapest {spare}"
            why = f"{why}; {spare}" if opened else spare
        return why

    def steps(self) -> Iterator[Step]:
        host, client, backups = self.inner.host, self.client, self.backups
        own = nearest_bars("The main facilities, opened as if k were 1", client, self.inner.is_open, [self.first])
        yield connection_step("first", host, client, [self.first], own)
        if backups:
            closed = ~(host.is_open | self.inner.is_open)
            picture = price_bars("What a filler would cost", np.zeros(len(closed)), host.opening_costs, backups, closed)
            text = (
                f"The client needs {counted(client.k, 'facility', 'facilities')}. Open {host.named(backups)} for "
                f"{amount(host.opening_costs[backups].sum())}: the cheapest to open, however far away."
            )
            yield Step("backup", text, picture, tuple(backups), spotlight=Spotlight(tuple(backups)))
        if self.rest:
            picture = nearest_bars("The other open facilities", client, self.others, self.rest)
            yield connection_step("rest", host, client, self.rest, picture)
