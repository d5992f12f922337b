"""`k-primal-dual` with a plan made from a forecast. Ours, not the paper's."""

from dataclasses import replace

import numpy as np

from mfl.algorithms.base import Algorithm, Decision, Request
from mfl.algorithms.ours.background import Background
from mfl.algorithms.ours.k_primal_dual import KPrimalDual
from mfl.algorithms.pictures import price_bars
from mfl.algorithms.steps import Spotlight, Step
from mfl.model.words import amount, counted


class Planned(Algorithm):
    """Runs `k-primal-dual` as if the planned facilities were free, and pays for a facility at its first use.

    If the plan is the only optimum of the clients who come, and `beta` ≥ 1, it pays that optimum in any order.
    """

    id = "planned"
    label = "Planned"
    summary = "k-primal-dual with a plan: a planned facility needs no bids, and opens at its first use."
    origin = "ours"
    guarantee = "exact-plan"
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
        self.earned_at: dict[int, int] = {}  # the client at which the background opened each facility

    def serve(self, client: Request) -> Decision:
        self.background.algorithm.steps = [] if self.explaining else None
        unpaid = self.background.serve(client)
        self.earned_at.update((int(j), client.index) for j in unpaid.opened)
        chosen = [int(j) for j in unpaid.connected]
        opened = [j for j in chosen if not self.is_open[j]]
        if self.explaining:
            self._explain(client, chosen, opened)
        return Decision(opened, chosen, self._reason(client, unpaid, opened))

    def _reason(self, client: Request, unpaid: Decision, opened: list[int]) -> str:
        if not opened:
            return "no closed facility that is planned, or paid for by offers, would serve it more cheaply"
        planned = [j for j in opened if j in self.setting.planned]
        earned = [j for j in opened if j not in planned]
        clauses = []
        if planned:
            verb, them = ("is", "it") if len(planned) == 1 else ("are", "them")
            clauses.append(f"{self.named(planned)} {verb} in the plan, and this client is the first to use {them}")
        if len(unpaid.opened) and unpaid.opened[0] in earned:  # the background's reason is about its first opening
            clauses.append(unpaid.why)
        elif earned:
            last = max(self.earned_at[j] for j in earned)
            when = "" if last == client.index else f" by client {last + 1}"
            clauses.append(f"the offers had paid for {self.named(earned)}{when}")
        return "; ".join(clauses)

    def _explain(self, client: Request, chosen: list[int], opened: list[int]) -> None:
        for step in self.background.algorithm.steps or ():
            if isinstance(step, Step) and step.line != "connect":
                self.say(replace(step, text=f"(Background) {step.text}", opened=()))
        due = np.where(self.is_open, 0.0, self.opening_costs)
        among = self.background.algorithm.is_open & np.isfinite(client.costs)
        picture = price_bars("What is open in the background, at its full price", client.costs, due, chosen, among)
        text = f"Connect to {self.named(chosen)} for {amount(client.costs[chosen].sum())}."
        if opened:
            first_use = counted(len(opened), "facility", "facilities")
            text += f" That is the first use of {first_use}: open {self.named(opened)} for {amount(due[opened].sum())}."
        self.say(Step("pay", text, picture, tuple(opened), tuple(chosen), Spotlight(tuple(chosen))))
