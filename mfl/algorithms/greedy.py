"""The obvious baseline."""

from collections.abc import Sequence

import numpy as np

from mfl.algorithms.base import Algorithm, Decision, Request, cheapest
from mfl.algorithms.pictures import connection_step, price_bars
from mfl.algorithms.steps import Bars, Spotlight, Step
from mfl.model.arrays import Floats
from mfl.model.words import amount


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

    def serve(self, client: Request) -> Decision:
        due = np.where(self.is_open, 0.0, self.opening_costs)
        chosen = cheapest(client.costs + due, client.k)
        opened = [j for j in chosen if not self.is_open[j]]
        if self.explaining:
            self._explain(client, due, chosen, opened)
        if not opened:
            return Decision(opened, chosen, "opening anything would have cost this client more")
        price = amount((client.costs + due)[opened].sum())
        return Decision(opened, chosen, f"at {price} with the opening cost, nothing else was cheaper")

    def _explain(self, client: Request, due: Floats, chosen: list[int], opened: list[int]) -> None:
        def prices(lit: Sequence[int]) -> Bars:
            return price_bars("Each facility's price to this client", client.costs, due, lit)

        best, lit = chosen[0], Spotlight(tuple(chosen))
        parts = f"{amount(client.costs[best])} to connect, and {amount(due[best])} to open"
        self.say(Step("price", f"The lowest price is {self.named([best])}'s: {parts}.", prices([])))
        outcome = f"Opening {self.named(opened)} costs {amount(due[opened].sum())}." if opened else "Nothing opens."
        self.say(Step("open", f"Take {self.named(chosen)}. {outcome}", prices(chosen), tuple(opened), (), lit))
        self.say(connection_step("connect", self, client, chosen, prices(chosen)))
