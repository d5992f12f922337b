"""`planned`, with `nonmetric-lazy` to fall back on. Ours, not the paper's."""

from mfl.algorithms.base import Algorithm, Decision, Option, Request, cheapest
from mfl.algorithms.ours.background import Background
from mfl.algorithms.ours.hedged_words import Followed, Move, hedged_gauges
from mfl.algorithms.ours.lazy import Lazy
from mfl.algorithms.ours.planned import Planned
from mfl.model.gauges import Gauges


class Hedged(Algorithm):
    """Follows `planned` while its total A is at most `trust` times the total B of `nonmetric-lazy`.

    After every client it has paid at most min((1 + 1/trust)·A, (1 + trust)·B). Following the cheaper of two online
    algorithms is a known device: Fiat, Rabani and Ravid (1990); Mahdian, Nazerzadeh and Saberi (2012).
    """

    id = "hedged"
    label = "Hedged"
    summary = "Follows the planned algorithm, and turns to the lazy non-metric one while that is far cheaper."
    origin = "ours"
    guarantee = "hedge"
    randomised = True
    follows_plan = True
    options = (
        Option(
            "trust",
            "The planned run is followed while it costs at most this many times its fallback, the lazy run.",
            2,
            1e-6,
            1e6,
            label="Patience with the plan",
        ),
        *Planned.options,
        *Lazy.options,
    )
    pseudocode = {
        "In the background, unpaid": {
            "planned": "the planned run serves the client",
            "lazy": "the lazy run serves the client",
        },
        "Paid for": {
            "lead": "planned leads if its total ≤ trust × lazy's; else lazy",
            "pay": "take the k cheapest of the open ones and the leader's",
        },
    }

    def start(self) -> None:
        self.planned, self.lazy = Background(Planned, self.setting), Background(Lazy, self.setting)
        self.leader: Move | None = None
        self.opened: list[int] = []  # by the newest client

    def serve(self, client: Request) -> Decision:
        planned = Move("planned", self.planned.algorithm, self.planned.serve(client), self.planned.total)
        lazy = Move("lazy", self.lazy.algorithm, self.lazy.serve(client), self.lazy.total)
        self.leader = planned if planned.total <= self.setting.options["trust"] * lazy.total else lazy
        on_offer = self.is_open.copy()
        on_offer.put(self.leader.decision.connected, True)
        chosen = cheapest(client.costs, client.k, on_offer)
        self.opened = [j for j in chosen if not self.is_open[j]]
        followed = Followed(self, client, planned, lazy, self.leader, on_offer, chosen, self.opened)
        self.emit(followed)
        return Decision(self.opened, chosen, followed.why(), {"planned": planned.total, "lazy": lazy.total})

    def gauges(self, client: Request) -> Gauges | None:
        if not self.leader or not (theirs := self.leader.run.gauges(client)):
            return None
        return hedged_gauges(self, self.leader, theirs, self.opened)
