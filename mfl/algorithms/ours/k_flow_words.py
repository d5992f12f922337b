"""One arrival of k-flow, in words, as the paper's graph, and as gauges."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from mfl.algorithms.base import Algorithm, Request
from mfl.algorithms.ours.planned_words import paying_step
from mfl.algorithms.steps import Edges, FlowGraph, Spotlight, Step
from mfl.model.arrays import Flags, Floats
from mfl.model.gauges import Gauges
from mfl.model.lift import Lift
from mfl.model.words import called, compared, counted

PSEUDOCODE = {
    "Fractions, before any draw": {
        "flow": "a path carries the lesser of its two fractions",
        "lift": "1. while flow < k: raise each path's lighter edge",
    },
    "Rounding, once": {
        "buy": "2. a path is bought if it carries more than its threshold",
        "fill": "3. if fewer than k are, fill up with the cheapest",
        "pay": "4. take the k cheapest of these and the open ones",
    },
}


@dataclass(slots=True)
class Rounded:
    """The fractions rose from `start` through `lifts`. The client takes the `chosen` of what is `on_offer`."""

    algorithm: Algorithm
    client: Request
    start: tuple[Floats, Floats]
    lifts: list[Lift]
    thresholds: Floats
    bought: Flags
    filled: list[int]
    on_offer: Flags
    chosen: list[int]
    opened: list[int]

    @property
    def end(self) -> tuple[Floats, Floats]:
        return (self.lifts[-1].y, self.lifts[-1].x) if self.lifts else self.start

    def why(self) -> str:
        if not self.opened:
            return "no closed facility whose path passed its threshold would serve it better"
        named, told = self.algorithm.named, []
        if passed := [j for j in self.opened if j not in self.filled]:
            j = passed[0]
            carried, threshold = compared(min(self.end[0][j], self.end[1][j]), self.thresholds[j])
            told.append(
                f"once its paths carried {self.client.k} in all, the one through facility {named([j])} carried "
                f"{carried}, past its threshold of {threshold}"
            )
            if passed[1:]:
                told.append(f"likewise for {named(passed[1:])}")
        if filled := [j for j in self.opened if j in self.filled]:
            told.append(f"too few paths passed their thresholds, so it filled up with {named(filled)}")
        return "; ".join(told)

    def _graph(self, y: Floats, x: Floats, bought: Flags | None = None) -> FlowGraph:
        """Until anything is `bought`, it marks the cut."""
        reach, carried = np.isfinite(self.client.costs), np.minimum(y, x)
        none = np.zeros(len(y), dtype=bool)
        rising = reach & (carried < 1) if bought is None else none
        bought = none if bought is None else bought
        opening = Edges(self.algorithm.opening_costs, y, bought, rising & (y <= x))
        links = Edges(self.client.costs, x, bought, rising & (x <= y))
        return FlowGraph(opening, links, self.thresholds, reach, float(carried.sum()), self.client.k)

    def steps(self) -> Iterator[Step]:
        algorithm, client = self.algorithm, self.client
        graph = self._graph(*self.start)
        text = (
            f"The client has {counted(int(graph.live.sum()), 'path')}, one through each facility that it can reach. "
            f"Each carries the lesser of its two fractions. That is a flow of {graph.flow:.4f}, and it needs "
            f"{client.k}."
        )
        yield Step("flow", text if self.lifts else f"{text} Nothing needs raising.", graph)

        for lift in self.lifts:
            graph = self._graph(lift.y, lift.x)
            full = tuple(np.flatnonzero(lift.rising & (np.minimum(lift.y, lift.x) == 1)).tolist())
            text = f"On {counted(int(lift.rising.sum()), 'path')} the lighter edge rises, a cheap one fastest"
            if full:
                text += f", until the flow through {called(*(algorithm.setting.names[j] for j in full))} is full"
                text += ". Such a path carries 1, and rises no more"
            yield Step("lift", f"{text}. In all, the flow is now {graph.flow:.4f}.", graph, spotlight=Spotlight(full))

        bought = tuple(np.flatnonzero(self.bought).tolist())
        text = "No path carries more than its threshold."
        if bought:
            text = (
                f"Buy each path that carries more than its threshold: {algorithm.named(bought)}. That makes "
                f"{len(bought)}, and the client needs {client.k}. Nothing is paid for yet."
            )
        yield Step("buy", text, self._graph(*self.end, self.bought), spotlight=Spotlight(bought))

        if self.filled:
            both = self.bought.copy()
            both[self.filled] = True
            text = f"Fill up with {algorithm.named(self.filled)}, the cheapest of the others to open and reach."
            yield Step("fill", text, self._graph(*self.end, both), spotlight=Spotlight(tuple(self.filled)))

        title = "The open facilities, and the paths bought or filled"
        yield paying_step(algorithm, client, title, self.on_offer, self.chosen, self.opened)


def flow_gauges(fractions: Floats, thresholds: Floats, is_open: Flags, opened: list[int]) -> Gauges:
    """Each opening edge's fraction against its threshold. A full gauge waits for a client who uses the path."""

    def words(j: int) -> str:
        fraction, threshold = compared(fractions[j], thresholds[j])
        numbers = f"Clients have raised its fraction to {fraction}"
        if fractions[j] > thresholds[j]:
            rest = (
                "" if is_open[j] else " It opens when a link to it passes that too, and is among a client's cheapest."
            )
            return f"{numbers}, past its threshold of {threshold}.{rest}"
        if is_open[j]:
            return f"{numbers}, short of its threshold of {threshold}, but a client needed it."
        return f"{numbers}. Its threshold is {threshold}. Fractions never fall, and thresholds never rise."

    hidden = is_open.copy()
    hidden[opened] = False
    legend = "fraction / threshold: the share that clients have claimed; past the threshold, it opens if used"
    return Gauges(np.where(hidden, np.nan, fractions), thresholds, legend, words)
