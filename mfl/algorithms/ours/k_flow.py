"""Section 2.2 of the paper with a flow of k, which mends its proof for k > 1. Ours, not the paper's."""

import math

import numpy as np

from mfl.algorithms.base import Algorithm, Decision, Option, Request, cheapest
from mfl.algorithms.ours.k_flow_lifting import lifts
from mfl.algorithms.ours.k_flow_words import PSEUDOCODE, Rounded, flow_gauges
from mfl.model.gauges import Gauges
from mfl.model.lift import Lift


class KFlow(Algorithm):
    """Raises fractions until the client's paths carry k, and only then looks at the random thresholds.

    O(log n·log m)-competitive on average, for any costs and needs: proof D of docs/proofs.md. It adapts the methods
    of Berman and DasGupta (2008) and of Buchbinder and Naor (2009) for online covering.
    """

    id = "k-flow"
    label = "k-flow"
    summary = "Raises fractions until k units of flow get through, then rounds once."
    origin = "ours"
    guarantee = "k-flow"
    randomised = True
    options = (
        Option(
            "alpha",
            "A path is bought once it carries more. Default: drawn at random.",
            None,
            0,
            1 - 1e-12,
            label="Fixed threshold",
        ),
    )
    pseudocode = PSEUDOCODE

    def start(self) -> None:
        self.fractions = (self.opening_costs == 0).astype(float)
        self.draws = self.rng.random(len(self.fractions))
        self.link_cost = 0.0  # of the fractions on all clients' links
        self.thresholds = np.ones(len(self.fractions))
        self.opened: list[int] = []  # by the newest client
        self.record: list[Lift] | None = None  # kept only for a proof

    def serve(self, client: Request) -> Decision:
        reach = np.isfinite(client.costs)
        start = self.fractions, (client.costs == 0).astype(float)

        # 1. Raise the lighter edge of each path that is not full, until the paths carry k.
        risen = lifts(client, self.opening_costs, *start)
        y, x = (risen[-1].y, risen[-1].x) if risen else start
        if self.record is not None:
            self.record += risen

        # 2. A path is bought if it carries more than its facility's threshold.
        if "alpha" in self.setting.options:
            thresholds = np.full(len(y), self.setting.options["alpha"])
        else:
            thresholds = self.draws / (2 * math.ceil(math.log(client.index + 2)))
        bought = np.minimum(y, x) > thresholds

        # 3. If fewer than k are, fill up with the cheapest others.
        filled: list[int] = []
        if (short := client.k - int(np.count_nonzero(bought))) > 0:
            filled = cheapest(client.costs + np.where(self.is_open, 0, self.opening_costs), short, reach & ~bought)

        # 4. Connect to the k cheapest of these paths and the open facilities, an open one first on a tie.
        on_offer = (bought | self.is_open) & reach
        on_offer[filled] = True
        offers = on_offer.nonzero()[0]
        chosen = offers[np.lexsort((~self.is_open[offers], client.costs[offers]))[: client.k]].tolist()
        opened = [j for j in chosen if not self.is_open[j]]

        self.fractions, self.thresholds, self.opened = y, thresholds, opened
        self.link_cost += float(x[reach] @ client.costs[reach])
        rounded = Rounded(self, client, start, risen, thresholds, bought, filled, on_offer, chosen, opened)
        self.emit(rounded)
        return Decision(opened, chosen, rounded.why(), {"fractional": self.link_cost + float(y @ self.opening_costs)})

    def gauges(self, client: Request) -> Gauges:
        return flow_gauges(self.fractions, self.thresholds, self.is_open, self.opened)
