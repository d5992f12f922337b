"""The primal-dual algorithm's events, in words and pictures."""

from collections.abc import Iterator
from dataclasses import dataclass

from mfl.algorithms.base import Request, cheapest
from mfl.algorithms.bids_words import Tally, bar_legend
from mfl.algorithms.metric.inner import Inner
from mfl.algorithms.pictures import price_bars
from mfl.algorithms.steps import MOST_BARS, Bar, Bars, Spotlight, Step
from mfl.model.arrays import Floats
from mfl.model.words import amount, compared, counted


@dataclass(slots=True)
class Started:
    """The first client opened the facility with the lowest price."""

    inner: Inner
    client: Request
    opened: list[int]

    def why(self, main: str = "") -> str:
        best = self.opened[0]
        price = f"{amount(self.inner.opening_costs[best])} + {amount(self.client.costs[best])}"
        return f"with nothing open, facility {self.inner.names[best]} was the cheapest to open and reach, at {price}"

    def steps(self) -> Iterator[Step]:
        title, best = "Each facility's price to this client", tuple(self.opened)
        picture = price_bars(title, self.client.costs, self.inner.opening_costs, best)
        yield Step("start", f"W{self.why()[1:]}.", picture, best, (), Spotlight(best))


@dataclass(slots=True)
class Offered:
    """The client has made its offers. `surplus` is each facility's offers less its cost."""

    inner: Inner
    client: Request
    tally: Tally
    surplus: Floats
    opened: list[int]

    def why(self, main: str) -> str:
        if not self.tally.wins:
            return "no facility's offers have passed its opening cost"
        return self.tally.paid(self.tally.wins[0]) + self.tally.runner_up()

    def steps(self) -> Iterator[Step]:
        inner, client, bids = self.inner, self.client, self.tally.bids
        if not (leaders := cheapest(-self.surplus, MOST_BARS, ~inner.is_open)):
            yield Step("offer", "Every facility is a main one by now, so no offers are left to make.")
            return
        best, main = leaders[0], cheapest(client.costs, 1, inner.is_open)[0]

        def potentials(lit: int | None) -> Bars:
            bars = tuple(
                Bar(
                    j,
                    tuple(bids.parts(j, client.index)),
                    " of ".join(compared(bids.totals[j], inner.opening_costs[j])),
                    target=inner.opening_costs[j],
                    lit=j == lit,
                )
                for j in leaders
            )
            return Bars("Offers toward becoming a main facility", bars, bar_legend())

        nearer = cheapest(client.costs, len(bids.totals), client.costs < client.costs[main])
        offer = "No other facility is nearer, so it offers nothing."
        if nearer:
            saving = amount(client.costs[main] - client.costs[nearer[0]])
            saving += " at most" if len(nearer) > 1 else ""
            offer = f"It offers what it would save, {saving}, to {inner.host.named(nearer)}."
        text = f"The nearest main facility, {inner.names[main]}, would cost this client {amount(client.costs[main])}."
        yield Step("offer", f"{text} {offer}", potentials(None), spotlight=Spotlight(tuple(nearer)))

        payers, (total, cost) = (
            tuple(bids.bidders(best).tolist()),
            compared(bids.totals[best], inner.opening_costs[best]),
        )
        text = (
            f"Facility {inner.names[best]} is offered {total} by {counted(len(payers), 'client')}, and costs {cost}. "
        )
        text += "That is more than enough: open it." if self.opened else "No other lacks less, so nothing opens."
        yield Step("open", text, potentials(best), tuple(self.opened), (), Spotlight((best,), payers, (), best))
