"""`planned`, with an algorithm for any costs to fall back on. Ours, not the paper's."""

from collections.abc import Sequence
from typing import ClassVar

from mfl.algorithms.base import Algorithm, Decision, Option, Request, cheapest
from mfl.algorithms.ours.background import Background
from mfl.algorithms.ours.hedged_words import Followed, Move, hedged_gauges
from mfl.algorithms.ours.k_flow import KFlow
from mfl.algorithms.ours.lazy import Lazy
from mfl.algorithms.ours.planned import Planned
from mfl.model.gauges import Gauges


def _trust(fallback: str) -> Option:
    told = f"The planned run is followed while it costs at most this many times its fallback, the {fallback} run."
    return Option("trust", told, 2, 1e-6, 1e6, label="Patience with the plan")


def _pseudocode(fallback: str) -> dict[str, dict[str, str]]:
    return {
        "In the background, unpaid": {
            "planned": "the planned run serves the client",
            fallback: f"the {fallback} run serves the client",
        },
        "Paid for": {
            "lead": f"planned leads if its total ≤ trust × {fallback}'s; else {fallback}",
            "pay": "take the k cheapest of the open ones and the leader's",
        },
    }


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
    fallback: ClassVar[type[Algorithm]] = Lazy
    fallback_name: ClassVar[str] = "lazy"
    options: ClassVar[Sequence[Option]] = (_trust(fallback_name), *Planned.options, *Lazy.options)
    pseudocode = _pseudocode(fallback_name)

    def start(self) -> None:
        self.planned, self.other = Background(Planned, self.setting), Background(self.fallback, self.setting)
        self.leader: Move | None = None
        self.opened: list[int] = []  # by the newest client

    def serve(self, client: Request) -> Decision:
        planned = Move("planned", self.planned.algorithm, self.planned.serve(client), self.planned.total)
        other = Move(self.fallback_name, self.other.algorithm, self.other.serve(client), self.other.total)
        self.leader = planned if planned.total <= self.setting.options["trust"] * other.total else other
        on_offer = self.is_open.copy()
        on_offer.put(self.leader.decision.connected, True)
        chosen = cheapest(client.costs, client.k, on_offer)
        self.opened = [j for j in chosen if not self.is_open[j]]
        followed = Followed(self, client, planned, other, self.leader, on_offer, chosen, self.opened)
        self.emit(followed)
        return Decision(self.opened, chosen, followed.why(), {"planned": planned.total, other.name: other.total})

    def gauges(self, client: Request) -> Gauges | None:
        if not self.leader or not (theirs := self.leader.run.gauges(client)):
            return None
        return hedged_gauges(self, self.leader, theirs, self.opened)


class HedgedKFlow(Hedged):
    """The same with `k-flow` to fall back on, and so with a guarantee for any costs and any k."""

    id = "hedged-k-flow"
    label = "Hedged k-flow"
    summary = "Follows the planned algorithm, and turns to k-flow while that is far cheaper."
    fallback = KFlow
    fallback_name = "k-flow"
    options = (_trust(fallback_name), *Planned.options, *KFlow.options)
    pseudocode = _pseudocode(fallback_name)
