"""`k-primal-dual` with a plan made from a forecast. Ours, not the paper's."""

from dataclasses import replace

from mfl.algorithms.base import Algorithm, Decision, Request
from mfl.algorithms.ours.background import Background
from mfl.algorithms.ours.k_primal_dual import KPrimalDual
from mfl.algorithms.ours.planned_words import Paid, planned_gauges
from mfl.model.gauges import Gauges


class Planned(Algorithm):
    """Runs `k-primal-dual` as if the planned facilities were free, and pays for a facility at its first use.

    If the plan is the only optimum of the clients who come, and `beta` ≥ 1, it pays that optimum in any order.
    """

    id = "planned"
    label = "Planned"
    summary = "k-primal-dual with a plan, the facilities chosen from a forecast: each opens at its first use."
    origin = "ours"
    guarantee = "exact-plan"
    follows_plan = True
    options = KPrimalDual.options
    pseudocode = {
        "In the background, with the plan free": {
            line: text for line, text in KPrimalDual.pseudocode["k-primal-dual"].items() if line != "connect"
        },
        "Paid for": {"pay": "connect to the k cheapest; open a facility at its first use"},
    }

    def start(self) -> None:
        costs = self.opening_costs.copy()
        costs[list(self.setting.planned)] = 0
        self.background = Background(KPrimalDual, replace(self.setting, opening_costs=costs))
        self.opened: list[int] = []  # by the newest client

    def serve(self, client: Request) -> Decision:
        bidding = self.background.algorithm
        bidding.steps = [] if self.explaining else None
        unpaid = self.background.serve(client)
        self.opened = [int(j) for j in unpaid.connected if not self.is_open[j]]
        paid = Paid(self, client, unpaid, bidding.steps or (), bidding.is_open, self.opened)
        self.emit(paid)
        return Decision(self.opened, unpaid.connected, paid.why())

    def gauges(self, client: Request) -> Gauges | None:
        bids = self.background.algorithm.gauges(client)
        return bids and planned_gauges(self, bids, self.opened)
