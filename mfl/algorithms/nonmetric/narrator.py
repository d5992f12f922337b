"""The non-metric algorithm's steps, in words and as the paper's graph."""

from dataclasses import replace

import numpy as np

from mfl.algorithms.base import Algorithm
from mfl.algorithms.nonmetric.fractions import Increases
from mfl.algorithms.nonmetric.paths import Paths
from mfl.algorithms.steps import Edges, FlowGraph, Repeat, Spotlight, Step
from mfl.model.words import amount, counted

PSEUDOCODE = {
    "Rounds": {
        "round": "until the client has k connections:",
        "raise": "1. while flow < 1: raise the minimum cut's fractions",
        "buy": "2. buy each edge whose fraction is past the threshold",
        "force": "3. if no whole path is bought, buy the cheapest",
        "connect": "4. connect along bought paths; take them out of G′",
    }
}


class Narrator:
    """Watches the paths, and tells each change as the algorithm makes it."""

    def __init__(self, algorithm: Algorithm, paths: Paths, need: int, unit: float) -> None:
        self.algorithm, self.paths, self.need, self.unit = algorithm, paths, need, unit
        self.rounds = 0
        self.told = self._graph()

    def _graph(self) -> FlowGraph:
        paths, none = self.paths, np.zeros(len(self.paths.y), dtype=bool)
        return FlowGraph(
            Edges(paths.y_costs, paths.y.copy(), paths.y_bought.copy(), none),
            Edges(paths.x_costs, paths.x.copy(), paths.x_bought.copy(), none),
            paths.thresholds,
            paths.live.copy(),
            float(np.minimum(paths.y, paths.x)[paths.live].sum()),
        )

    def _newly_open(self) -> tuple[int, ...]:
        return tuple(np.flatnonzero(self.paths.y_bought & ~self.told.opening.bought).tolist())

    def _tell(self, line: str, text: str, connected: tuple[int, ...] = ()) -> None:
        opened = self._newly_open()
        self.told = self._graph()
        self.algorithm.say(Step(line, text, self.told, opened, connected, Spotlight(opened + connected)))

    def increases(self, increases: Increases, count: int) -> None:
        self.rounds += 1
        start = self._graph()
        text = (
            f"Round {self.rounds}. The graph still in play, G′, has {counted(increases.paths, 'path')}. Each "
            f"carries the lesser of its two fractions, so the flow is {start.flow:.4f}."
        )
        self._tell("round", text if count else f"{text} Nothing needs raising.")

        def graph(done: int) -> FlowGraph:
            y, x = start.opening.fractions.copy(), start.client.fractions.copy()
            y[start.live], x[start.live] = increases.after(done)
            cut = start.live & (y <= x)
            opening = replace(start.opening, fractions=y, in_cut=cut)
            client = replace(start.client, fractions=x, in_cut=start.live & ~cut)
            return replace(start, opening=opening, client=client, flow=float(np.minimum(y, x)[start.live].sum()))

        def each(index: int) -> Step:
            after = graph(index + 1)
            text = f"Increase {index + 1:,} of {count:,} raised the lighter edge of each path."
            return Step("raise", f"{text} The lighter ones now, the minimum cut, carry {after.flow:.4f}.", after)

        if count:
            end = graph(count)
            text = (
                f"After {counted(count, 'increase')} of the minimum cut, the flow is {end.flow:.4f}. "
                f"Cheap edges rise fastest (costs count in units of {amount(self.unit)})."
            )
            self.algorithm.say(Repeat(count, each, Step("raise", text, end)))

    def rounded(self) -> None:
        opened = self._newly_open()
        links = int((self.paths.x_bought & ~self.told.client.bought).sum())
        thresholds = self.paths.thresholds
        line = f"the threshold of {thresholds[0]:.3g}" if np.ptp(thresholds) == 0 else "their thresholds"
        text = f"No new edge is past {line}, so nothing is bought."
        if opened or links:
            edges = [counted(n, kind) for n, kind in ((len(opened), "opening edge"), (links, "client edge")) if n]
            text = f"Buy what is past {line}: {' and '.join(edges)}."
            text += f" That opens {self.algorithm.named(opened)}." if opened else ""
        self._tell("buy", text)

    def forced(self, facility: int) -> None:
        due = sum(e.costs[facility] for e in (self.told.opening, self.told.client) if not e.bought[facility])
        name = self.algorithm.named([facility])
        self._tell(
            "force", f"No path in G′ is wholly bought. Finishing the cheapest, through {name}, costs {amount(due)}."
        )

    def connected(self, so_far: list[int]) -> None:
        new = tuple(j for j in so_far if self.told.live[j])
        leave = "that path leaves" if len(new) == 1 else "those paths leave"
        text = (
            f"Connect to {self.algorithm.named(new)}; {leave} G′. "
            f"The client has {counted(len(so_far), 'connection')} and needs {self.need}."
        )
        self._tell("connect", text, new)
