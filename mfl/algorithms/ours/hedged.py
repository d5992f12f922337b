"""`planned`, with `nonmetric-lazy` to fall back on. Ours, not the paper's."""

import numpy as np

from mfl.algorithms.base import Algorithm, Decision, Option, Request, cheapest
from mfl.algorithms.ours.background import Background
from mfl.algorithms.ours.lazy import Lazy
from mfl.algorithms.ours.planned import Planned
from mfl.algorithms.pictures import nearest_bars, price_bars
from mfl.algorithms.steps import Spotlight, Step
from mfl.model.arrays import Flags
from mfl.model.words import amount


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
    options = (
        Option("trust", "The planned run leads while it costs at most this many times the lazy run.", 2, 1e-6, 1e6),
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
        self.trust = self.setting.options["trust"]

    @property
    def plan_leads(self) -> bool:
        return self.planned.total <= self.trust * self.lazy.total

    def serve(self, client: Request) -> Decision:
        by_plan, by_lazy = self.planned.serve(client), self.lazy.serve(client)
        on_offer = self.is_open.copy()
        on_offer.put((by_plan if self.plan_leads else by_lazy).connected, True)
        chosen = cheapest(client.costs, client.k, on_offer)
        opened = [j for j in chosen if not self.is_open[j]]
        if self.explaining:
            self._tell_run("planned", client, by_plan, self.planned.total, self.planned.algorithm.is_open)
            self._tell_run("lazy", client, by_lazy, self.lazy.total, self.lazy.algorithm.is_open)
            self._tell_choice(client, on_offer, chosen, opened)
        why = self._lead() + (f", and it uses {self.named(opened)}" if opened else "")
        return Decision(opened, chosen, why, {"planned": self.planned.total, "lazy": self.lazy.total})

    def _lead(self) -> str:
        planned, lazy, trust = map(amount, (self.planned.total, self.lazy.total, self.trust))
        if self.plan_leads:
            return f"the planned run leads, as its {planned} is within {trust} times the lazy run's {lazy}"
        return f"the lazy run leads, as the planned run's {planned} is over {trust} times its {lazy}"

    def _tell_run(self, run: str, client: Request, decision: Decision, total: float, is_open: Flags) -> None:
        links = [int(j) for j in decision.connected]
        opens = f"opens {self.named(decision.opened)} and " if len(decision.opened) else ""
        text = f"(Background) The {run} run {opens}connects to {self.named(links)}. Its total is now {amount(total)}."
        picture = nearest_bars(f"What the {run} run has open", client, is_open, links)
        self.say(Step(run, text, picture, spotlight=Spotlight(tuple(links))))

    def _tell_choice(self, client: Request, on_offer: Flags, chosen: list[int], opened: list[int]) -> None:
        due, among = np.where(self.is_open, 0.0, self.opening_costs), on_offer & np.isfinite(client.costs)
        title = "The open facilities, and those that the leader uses"
        self.say(Step("lead", f"So {self._lead()}.", price_bars(title, client.costs, due, [], among)))
        text = f"Connect to {self.named(chosen)} for {amount(client.costs[chosen].sum())}."
        text += f" Open {self.named(opened)} for {amount(due[opened].sum())}." if opened else ""
        picture = price_bars(title, client.costs, due, chosen, among)
        self.say(Step("pay", text, picture, tuple(opened), tuple(chosen), Spotlight(tuple(chosen))))
