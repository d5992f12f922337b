"""The independent rounding, paying only for what a client uses. Ours, not the paper's."""

from dataclasses import replace

import numpy as np

from mfl.algorithms.base import Decision, Request
from mfl.algorithms.nonmetric.narrator import PSEUDOCODE
from mfl.algorithms.nonmetric.rounding import Independent
from mfl.algorithms.steps import MOST_BARS, Bar, Bars, Part, Repeat, Spotlight, Step
from mfl.model.words import amount, counted


class Lazy(Independent):
    """Runs `nonmetric-independent` in the background, and is never dearer."""

    id = "nonmetric-lazy"
    label = "Non-metric: lazy"
    summary = "Rounds in the background, and pays only for the k cheapest connections."
    caveat = "It is never dearer than the independent rounding, which the proof analyses."
    pseudocode = {
        "In the background, unpaid": PSEUDOCODE["Rounds"],
        "Paid for": {"pay": "keep the k cheapest; open a facility at its first use"},
    }

    def start(self) -> None:
        super().start()
        self.background_cost = 0.0

    def serve(self, client: Request) -> Decision:
        background = super().serve(client)
        offered = np.sort(background.connected)
        ranked = offered[client.costs[offered].argsort(kind="stable")]
        chosen = ranked[: client.k].tolist()
        opened = [j for j in chosen if not self.is_open[j]]
        self.background_cost += float(client.costs[offered].sum() + self.opening_costs[background.opened].sum())
        if self.explaining:
            self._explain(client, ranked.tolist(), opened)
        bought = f"the background run bought {counted(len(offered), 'connection')}"
        why = f"{bought}, and only the cheapest {'is' if client.k == 1 else 'are'} paid for"
        return Decision(opened, chosen, why, {**background.measures, "background": self.background_cost})

    def say(self, step: Step | Repeat) -> None:
        if isinstance(step, Step) and step.line != "pay":
            step = replace(step, text=f"(Background) {step.text}", opened=(), connected=())
        super().say(step)

    def _explain(self, client: Request, ranked: list[int], opened: list[int]) -> None:
        chosen = ranked[: client.k]

        def bar(j: int) -> Bar:
            link, opening = client.costs[j], 0.0 if self.is_open[j] else self.opening_costs[j]
            if j in chosen:
                return Bar(j, (Part("connection", link), Part("opening", opening)), amount(link + opening), lit=True)
            return Bar(j, (Part("unpaid", link + opening),), f"{amount(link + opening)} saved")

        legend = {"connection": "connection paid", "opening": "opening paid", "unpaid": "bought, never paid"}
        picture = Bars("What the background run bought, and what is paid", tuple(map(bar, ranked[:MOST_BARS])), legend)
        text = (
            f"The background run made {counted(len(ranked), 'connection')}, for {amount(client.costs[ranked].sum())}. "
            f"Keep {self.named(chosen)}, for {amount(client.costs[chosen].sum())}"
            f"{f', and open {self.named(opened)}' if opened else ''}."
        )
        self.say(Step("pay", text, picture, tuple(opened), tuple(chosen), Spotlight(tuple(chosen))))
