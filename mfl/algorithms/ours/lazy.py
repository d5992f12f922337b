"""The independent rounding, paying only for what a client uses. Ours, not the paper's."""

from mfl.algorithms.base import Decision, Request
from mfl.algorithms.nonmetric.rounding import Independent
from mfl.algorithms.nonmetric.rounding_words import PSEUDOCODE
from mfl.algorithms.ours.lazy_words import Kept, in_background, with_waiting
from mfl.algorithms.steps import Repeat, Step
from mfl.model.gauges import Gauges


class Lazy(Independent):
    """Runs `nonmetric-independent` in the background, and is never dearer."""

    id = "nonmetric-lazy"
    label = "Non-metric: lazy"
    summary = "Rounds in the background, and pays only for the k cheapest connections."
    caveat = "It is never dearer than the independent rounding, which the proof of Theorem 1 analyses."
    pseudocode = {
        "In the background, unpaid": PSEUDOCODE["Rounds"],
        "Paid for": {"pay": "keep the k cheapest; open a facility at its first use"},
    }
    pays = False

    def start(self) -> None:
        super().start()
        self.background_cost = 0.0

    def serve(self, client: Request) -> Decision:
        background = super().serve(client)
        offered = sorted(background.connected)
        ranked = sorted(offered, key=client.costs.item)
        chosen = ranked[: client.k]
        self.opened = [j for j in chosen if not self.is_open[j]]
        self.background_cost += float(client.costs.take(offered).sum() + self.opening_costs[background.opened].sum())
        kept = Kept(self, client, ranked, self.opened, self.fractions, self.thresholds)
        self.emit(kept)
        return Decision(self.opened, chosen, kept.why(), {**background.measures, "background": self.background_cost})

    def say(self, step: Step | Repeat) -> None:
        super().say(in_background(step))

    def gauges(self, client: Request) -> Gauges:
        return with_waiting(super().gauges(client), self.bought, self.is_open)
