"""The obvious baseline, and the shortest example of an algorithm that explains itself."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from mfl.algorithms.base import Algorithm, Decision, Request, cheapest
from mfl.algorithms.pictures import connection_step, price_bars
from mfl.algorithms.steps import Bars, Spotlight, Step
from mfl.model.arrays import Floats
from mfl.model.gauges import Gauges
from mfl.model.words import amount, compared, listed


class Greedy(Algorithm):
    """Each client takes the k facilities that are cheapest for it alone. No guarantee."""

    id = "greedy"
    label = "Greedy"
    summary = "Each client takes what is cheapest for it alone."
    origin = "baseline"
    pseudocode = {
        "Greedy": {
            "price": "price each facility: connection + opening cost if closed",
            "open": "take the k lowest prices, and open those that are closed",
            "connect": "connect to all k",
        }
    }
    choice: "Chose | None" = None

    def serve(self, client: Request) -> Decision:
        due = np.where(self.is_open, 0.0, self.opening_costs)
        chosen = cheapest(client.costs + due, client.k)
        opened = [j for j in chosen if not self.is_open[j]]
        self.choice = Chose(self, client, due, chosen, opened)
        self.emit(self.choice)
        return Decision(opened, chosen, self.choice.why())

    def gauges(self, client: Request) -> Gauges | None:
        return self.choice.gauges() if self.choice else None


@dataclass(slots=True)
class Chose:
    """The client priced each facility at its connection plus `due`, and took the lowest prices."""

    algorithm: Algorithm
    client: Request
    due: Floats
    chosen: list[int]
    opened: list[int]

    def _price(self, j: int) -> float:
        return float(self.client.costs[j] + self.due[j])

    def _runner_up(self) -> int | None:
        prices = self.client.costs + self.due
        return next(iter(cheapest(prices, self.client.k + 1, np.isfinite(prices))[self.client.k :]), None)

    def why(self) -> str:
        if not self.opened:
            return "no closed facility would have saved it more than the opening cost"
        names, costs, rival = self.algorithm.setting.names, self.client.costs, self._runner_up()
        sums = [f"{amount(costs[j])} + {amount(self.due[j])} at {names[j]}" for j in self.opened]
        rest = "it could reach no other"
        if rival is not None:
            rest = f"the next best, {names[rival]}, would have cost {amount(self._price(rival))}"
        return f"connecting and opening cost it {listed(sums, 3)}, and {rest}"

    def steps(self) -> Iterator[Step]:
        def prices(lit: Sequence[int]) -> Bars:
            return price_bars("Each facility's price to this client", self.client.costs, self.due, lit)

        named, chosen, opened = self.algorithm.named, self.chosen, self.opened
        parts = f"{amount(self.client.costs[chosen[0]])} to connect, and {amount(self.due[chosen[0]])} to open"
        yield Step("price", f"Facility {named(chosen[:1])} has the lowest price: {parts}.", prices([]))
        outcome = f"Opening {named(opened)} costs {amount(self.due[opened].sum())}." if opened else "Nothing opens."
        lit = Spotlight(tuple(chosen))
        yield Step("open", f"Take {named(chosen)}. {outcome}", prices(chosen), tuple(opened), (), lit)
        yield connection_step("connect", self.algorithm, self.client, chosen, prices(chosen))

    def gauges(self) -> Gauges:
        """What each facility would save this client on the dearest price that it would otherwise take."""
        costs, targets = self.client.costs, self.algorithm.opening_costs
        savings = np.maximum(self._price(self.chosen[-1]) - costs, 0)
        savings[self.algorithm.is_open] = np.nan
        if self.opened and (rival := self._runner_up()) is not None:
            savings[self.opened] = self._price(rival) - costs[self.opened]

        def words(j: int) -> str:
            saving, cost = compared(savings[j], targets[j])
            return (
                f"For client {self.client.index + 1:,}, it saves {saving} on the next best choice, and costs {cost} "
                "to open. Greedy weighs each client alone, so nothing is saved up."
            )

        legend = "what it would save the newest client / opening cost"
        return Gauges(
            savings, targets, legend, words, lambda j: {self.client.index: savings[j]} if savings[j] > 0 else {}
        )
