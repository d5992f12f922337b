"""The non-metric algorithm's events, in words, as the paper's graph, and as gauges."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from mfl.algorithms.base import Algorithm, cheapest
from mfl.algorithms.nonmetric.fractions import Increases
from mfl.algorithms.nonmetric.paths import Paths
from mfl.algorithms.steps import Edges, FlowGraph, Repeat, Spotlight, Step
from mfl.model.arrays import Flags, Floats
from mfl.model.gauges import Gauges
from mfl.model.words import amount, compared, counted, listed

PSEUDOCODE = {
    "Rounds": {
        "round": "until the client has k connections:",
        "raise": "1. until the paths carry 1: raise each one's lighter edge (the minimum cut)",
        "buy": "2. buy each edge whose fraction is past the threshold",
        "force": "3. if no whole path is bought, buy the cheapest",
        "connect": "4. connect along bought paths; take them out of play",
    }
}


def _graph(paths: Paths) -> FlowGraph:
    none = np.zeros(len(paths.y), dtype=bool)
    return FlowGraph(
        Edges(paths.y_costs, paths.y.copy(), paths.y_bought, none),
        Edges(paths.x_costs, paths.x.copy(), paths.x_bought, none),
        paths.thresholds,
        paths.live,
        float(np.minimum(paths.y, paths.x)[paths.live].sum()),
    )


@dataclass(slots=True)
class Raising:
    """A round begins, and needs `count` increases."""

    paths: Paths
    round: int
    increases: Increases
    count: int
    unit: float

    def steps(self) -> Iterator[Step | Repeat]:
        start, increases, count = _graph(self.paths), self.increases, self.count
        text = (
            f"Round {self.round}. The graph still in play, G′, has {counted(increases.paths, 'path')}. Each "
            f"carries the lesser of its two fractions, so the flow is {start.flow:.4f}."
        )
        yield Step("round", text if count else f"{text} Nothing needs raising.", start)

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
                f"After {counted(count, 'increase')}, the flow is {end.flow:.4f}. Each lifts only the lighter edge of "
                f"a path, so its two edges climb by turns, at a pace set by both costs "
                f"(in units of {amount(self.unit)})."
            )
            yield Repeat(count, each, Step("raise", text, end))


@dataclass(slots=True)
class Bought:
    """Edges were bought since the flags were `y_before` and `x_before`: those past their thresholds, or one path."""

    algorithm: Algorithm
    paths: Paths
    y_before: Flags
    x_before: Flags
    paid: bool  # not if it runs in the background
    forced: int | None = None

    def steps(self) -> Iterator[Step]:
        paths, j = self.paths, self.forced
        opened = tuple(np.flatnonzero(paths.y_bought & ~self.y_before).tolist())
        if j is None:
            line, text = "buy", self._past_thresholds(opened)
        else:
            due = paths.y_costs[j] * (not self.y_before[j]) + paths.x_costs[j] * (not self.x_before[j])
            finish = f"The cheapest to finish, through {self.algorithm.named([j])}, costs {amount(due)}."
            line, text = "force", f"No path in play is wholly bought. {finish}"
        yield Step(line, text, _graph(paths), opened, (), Spotlight(opened))

    def _past_thresholds(self, opened: Sequence[int]) -> str:
        links, thresholds = int((self.paths.x_bought & ~self.x_before).sum()), self.paths.thresholds
        line = f"the threshold of {amount(thresholds[0])}" if np.ptp(thresholds) == 0 else "its threshold"
        if not (opened or links):
            return f"No new edge is past {line}, so nothing is bought."
        edges = [counted(n, kind) for n, kind in ((len(opened), "opening edge"), (links, "client edge")) if n]
        text = f"Buy what is past {line}: {' and '.join(edges)}."
        if opened and self.paid:
            return f"{text} That opens {self.algorithm.named(opened)}."
        return f"{text} Nothing opens or is paid for yet." if opened else text


@dataclass(slots=True)
class Connected:
    """The `new` paths were whole, and bring the client to `count` of the connections that it needs."""

    algorithm: Algorithm
    paths: Paths
    new: list[int]
    count: int
    need: int

    def steps(self) -> Iterator[Step]:
        leave = "that path leaves" if len(self.new) == 1 else "those paths leave"
        text = (
            f"Connect to {self.algorithm.named(self.new)}; {leave} play. "
            f"The client has {counted(self.count, 'connection')} and needs {self.need}."
        )
        yield Step("connect", text, _graph(self.paths), (), tuple(self.new), Spotlight(tuple(self.new)))


def passed(names: Sequence[str], fractions: Floats, thresholds: Floats, facilities: Sequence[int]) -> str:
    """A clause with the numbers of facilities whose fractions have passed their thresholds."""
    if len(facilities) == 1:
        fraction, threshold = compared(fractions[facilities[0]], thresholds[facilities[0]])
        return f"facility {names[facilities[0]]}'s fraction, {fraction}, passed its threshold of {threshold}"
    if np.ptp(thresholds) == 0:
        least, threshold = compared(fractions[list(facilities)].min(), thresholds[0])
        return f"their fractions, {least} or more, passed the shared threshold of {threshold}"
    pairs = [f"{' > '.join(compared(fractions[j], thresholds[j]))} at {names[j]}" for j in facilities[:4]]
    return f"each fraction passed its threshold ({listed([*pairs, *[''] * (len(facilities) - 4)])})"


@dataclass(slots=True)
class Rise:
    """The opening fractions `before` a client, and the `counts` of increases in its rounds."""

    before: Floats
    counts: list[int]

    def why(self, names: Sequence[str], paths: Paths, opened: list[int]) -> str:
        """A clause on what lifted the first of `opened` that rose, and the nearest facility that is not bought."""
        rises = paths.y - self.before
        if not (risen := [j for j in opened if rises[j] > 0]):
            return ""

        def priced(j: int) -> str:
            return f"{names[j]} (link {amount(paths.x_costs[j])}, opening {amount(paths.y_costs[j])})"

        rounds = np.count_nonzero(self.counts)
        words = (
            f"; the client raised its paths' fractions, cheap paths fastest, until they added up to 1"
            f"{f' in each of {rounds} rounds' * bool(rounds > 1)}, and {counted(sum(self.counts), 'increase')} lifted "
            f"{priced(risen[0])} by {amount(rises[risen[0]])}"
        )
        for j in cheapest(paths.x_costs, 1, paths.live & ~paths.y_bought):
            level = " of ".join(compared(paths.y[j], paths.thresholds[j]))
            if rises[j] > 0:
                return f"{words}, and {priced(j)} by {amount(rises[j])}, to only {level}"
            return f"{words}; facility {priced(j)} stayed at {level}, as its link's own fraction had to catch up first"
        return words


def why(
    algorithm: Algorithm, paths: Paths, rise: Rise, need: int, opened: list[int], count: int, forced: list[int]
) -> str:
    """The reason for an arrival that made `count` connections."""
    told, names = [], algorithm.setting.names
    if rounded := [j for j in opened if j not in forced]:
        told.append(passed(names, paths.y, paths.thresholds, rounded) + rise.why(names, paths, rounded))
    if forced and (len(rounded) < len(opened) or not opened):
        through = algorithm.named(forced)
        told.append(f"too few whole paths passed the threshold, so it bought the cheapest to finish, through {through}")
    if told:
        return "; ".join(told)
    if count > need:
        return f"it needs {need}, but every link whose fraction passes the threshold is bought"
    return "those links' fractions passed the threshold"


def fraction_gauges(fractions: Floats, thresholds: Floats, bought: Flags, hidden: Flags) -> Gauges:
    """Each opening edge's fraction against its threshold."""

    def words(j: int) -> str:
        fraction, threshold = compared(fractions[j], thresholds[j])
        numbers = f"Clients have raised its fraction to {fraction}"
        if not bought[j]:
            return f"{numbers}. It is bought once that passes its random threshold, {threshold}. Fractions never fall."
        if fractions[j] > thresholds[j]:
            return f"{numbers}, past its random threshold of {threshold}."
        return f"{numbers}, short of its threshold of {threshold}, but a client needed it."

    legend = "the fraction that clients have claimed / a random threshold, past which it opens"
    return Gauges(np.where(hidden, np.nan, fractions), thresholds, legend, words)
