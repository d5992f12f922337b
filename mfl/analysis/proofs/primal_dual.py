"""Proof A: k-primal-dual is O(log n)-competitive on metric costs."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from mfl.analysis.proofs import figures
from mfl.analysis.proofs.figures import MOST_COLUMNS, ByFacility, Columns
from mfl.analysis.proofs.payments import Payments
from mfl.analysis.proofs.rival import Rival
from mfl.analysis.proofs.steps import Argument, ProofStep, Side, Spot, in_all, tightest
from mfl.model.arrays import Floats, Ints
from mfl.model.scenario import Scenario
from mfl.model.words import amount

_CLAIM = (
    "If costs are distances, the ratio is O(log n) for n clients, whatever k. While a facility of the optimum stays "
    "closed, its i-th client pays at most 1/i of its cost beyond what the optimum's links cover, and 1 + 1/2 + … + 1/n "
    "is about ln n."
)
_WEIGHTED_CLAIM = (
    "If costs are distances, the ratio is O(log W) whatever k, where W is the total weight over the least. While a "
    "facility of the optimum stays closed, each client pays at most a share of its cost, by the weight so far, beyond "
    "what the optimum's links cover."
)
CREDIT = "Our proof: model-written, and not peer reviewed. The algorithm extends Fotakis's primal-dual (2007)."


def harmonic(scenario: Scenario) -> float:
    """H: 1 + 1/2 + … + 1/n, or what takes its place with unequal weights."""
    weights = scenario.weights
    if weights.min() == weights.max():
        return float((1 / np.arange(1, len(weights) + 1)).sum())
    return min(len(weights), 1 + math.log(weights.sum()) - math.log(weights.min()))


@dataclass(frozen=True)
class _Charged:
    """The `clients` that the rival links to one facility. The first `waiting` came while it was closed."""

    clients: Ints
    waiting: int
    charges: Floats
    by_links: Floats  # the part of step 5's limit that the rival's links pay for
    by_opening: Floats  # and the part that falls like 1/i


class PrimalDualProof:
    """`not_metric` says why the costs may break the triangle inequality, if they may."""

    def __init__(self, scenario: Scenario, beta: float, run: Payments, rival: Rival, not_metric: str) -> None:
        self.scenario, self.beta, self.run, self.rival, self.not_metric = scenario, beta, run, rival, not_metric
        self.harmonic = harmonic(scenario)
        self.weighted = scenario.weights.min() < scenario.weights.max()
        self.one_k = scenario.needs.min() == scenario.needs.max()
        self.opening = float(scenario.opening_costs[run.opened_by < len(scenario.clients)].sum())
        self.times = "" if beta == 1 else f"{amount(beta)} × "

    def argument(self, name: str) -> Argument:
        claim = _WEIGHTED_CLAIM if self.weighted else _CLAIM
        middle = self._charging() if self.one_k else [self._at_each_scale()]
        return Argument(
            name, claim, CREDIT, (self._overbid(), self._uses_all(), *self._covered(), *middle, self._end())
        )

    def _closed_until(self, j: int) -> str:
        """The board shows the facility as it is now, and a step may be about the time before it opened."""
        opener = self.run.opened_by[j]
        return f"closed until client {opener + 1}" if opener < len(self.scenario.clients) else "still closed"

    def _overbid(self) -> ProofStep:
        names, peak, targets = self.scenario.names, self.run.peak, self.beta * self.scenario.opening_costs
        z = tightest(peak, targets)
        figure = figures.columns(
            "The most bid for each facility while it was closed",
            "facility",
            names,
            [("earlier", "bids", peak)],
            (f"{self.times}opening cost", targets),
            np.sort(np.argsort(-peak, kind="stable")[:MOST_COLUMNS]),
        )
        return ProofStep(
            "No facility is overbid",
            Side(f"the most bid for facility {names[z]} while closed, the closest case", peak[z]),
            Side(f"{self.times}its opening cost", targets[z]),
            "A client's bid for a closed facility is what it would save on its dearest link if that opened. A "
            "newcomer's price for the facility is its own link to it, plus what the bids leave unpaid of "
            f"{self.times}the opening cost. The newcomer opens facilities as long as a price is below its dearest "
            "link, and only then bids. So its bid is never more than what is left unpaid.",
            figure,
            Spot({z: self._closed_until(z)}),
        )

    def _uses_all(self) -> ProofStep:
        run = self.run
        u = tightest(run.level, run.unused)
        unused = Side("its cheapest link to an open facility that it does not use", run.unused[u])
        if math.isinf(run.unused[u]):
            unused = Side("the same, as no open facility is left unused", run.level[u])
        return ProofStep(
            "A client uses all that it opens",
            Side(f"the level of client {u + 1}, the closest case", run.level[u]),
            unused,
            "A client makes one payment for each link: the price, if it opened that facility, or else just the link's "
            "cost. Its level is its largest payment. It opens the lowest prices first, and only while they are below "
            "its dearest link. So it uses all that it opens, and an open facility that it leaves unused would cost it "
            "at least its level.",
            figures.by_client(
                "Each client's level", [("earlier", "level", run.level)], ("cheapest open link unused", run.unused)
            ),
            Spot(clients=[u]),
        )

    def _covered(self) -> Iterator[ProofStep]:
        run, everyone = self.run, range(len(self.scenario.clients))
        figure = figures.by_client(
            "Each client's payments",
            [("connection", "for links", run.links), ("opening", "for openings", np.maximum(run.paid - run.links, 0))],
        )
        openers = Spot(clients=np.flatnonzero(run.paid > run.links).tolist())
        yield ProofStep(
            "The payments cover the links",
            *in_all("the connection cost", run.links, "all payments", run.paid, everyone),
            "A payment is a link's cost, or a price: that cost plus what the bids left unpaid. No facility is overbid, "
            "so that part is never negative, and each payment covers its link.",
            figure,
            openers,
        )
        yield ProofStep(
            "They cover the openings too",
            Side(f"{self.times}the opening cost", self.beta * self.opening),
            Side("all payments", run.paid.sum()),
            "An opening cost is met by the opener, with the part of its payment above its link, and by the bids. A bid "
            "is what a client would save on its links, and in all it cannot save more than they cost. So the bids come "
            "to at most the other part of the payments, that for links.",
            figure,
            openers,
        )

    def _charged(self, o: int) -> _Charged:
        clients = np.flatnonzero(self.rival.uses[:, o])
        links, weights, opener = self.scenario.matrix[clients, o], self.scenario.weights[clients], self.run.opened_by[o]
        charges = np.select([clients > opener, clients == opener], [links, self.run.price[o]], self.run.level[clients])
        shares, earlier = weights / weights.cumsum(), np.concatenate([[0], links.cumsum()[:-1]])
        by_opening = shares * self.beta * self.scenario.opening_costs[o]
        return _Charged(clients, int((clients <= opener).sum()), charges, links + 2 * shares * earlier, by_opening)

    def _curve(self, o: int, charged: _Charged) -> Columns:
        on_links = np.minimum(charged.charges, charged.by_links)
        share = "the client's share, by weight," if self.weighted else "1/i"
        cost = f"{self.times}{amount(self.scenario.opening_costs[o])}"
        return figures.columns(
            f"Charges to facility {self.scenario.names[o]} of the optimum",
            "i: its clients in the optimum, in order of arrival",
            [str(i + 1) for i in range(len(charged.clients))],
            [
                ("opening", "charged to its opening", charged.charges - on_links),
                ("connection", "to the optimum's links", -on_links),
            ],
            (f"{share} of its cost, {cost}", charged.by_opening),
            np.arange(len(charged.clients))[:MOST_COLUMNS],
            joined=True,
        )

    def _charging(self) -> Iterator[ProofStep]:
        run, rival, n = self.run, self.rival, len(self.scenario.clients)
        lists = {o: self._charged(o) for o in rival.opened if rival.uses[:, o].any()}
        charges = np.zeros(n)
        for charged in lists.values():
            charges[charged.clients] += charged.charges
        yield ProofStep(
            "Charge them to the optimum's links",
            *in_all("all payments", run.paid, "all charges", charges, range(n)),
            "To compare with the optimum, the proof charges each client's payments to that client's facilities in the "
            "optimum. One that the client really uses is charged the payment for it. One that was open but unused is "
            "charged its link, and one that was closed the client's level, its largest payment. By the second step, "
            "neither is less than any of its payments.",
            figures.by_client("Payments and charges", [("earlier", "payments", run.paid)], ("charges", charges)),
            rival.spot,
        )

        order = sorted(
            lists, key=lambda o: (-np.count_nonzero(lists[o].charges > lists[o].by_links), -lists[o].waiting)
        )
        # A mark on a client that stands at the facility would hide its name.
        apart = {o: np.flatnonzero(rival.uses[:, o] & (self.scenario.matrix[:, o] > 0)).tolist() for o in order}
        notes = {o: self._closed_until(o) for o in order}
        curves = ByFacility({o: self._curve(o, lists[o]) for o in order}, apart, notes)
        early = np.concatenate([c.charges[: c.waiting] for c in lists.values()])
        limits = np.concatenate([(c.by_links + c.by_opening)[: c.waiting] for c in lists.values()])
        clients = np.concatenate([c.clients[: c.waiting] for c in lists.values()]).tolist()
        share, twice = ("its weight's share", "twice that share") if self.weighted else ("1/i", "2/i")
        yield ProofStep(
            "Charges shrink like 1/i",
            *in_all("the charges to facilities while they were closed", early, "their limits", limits, clients),
            "Take the i-th client that found a facility of the optimum closed. By the triangle inequality the earlier "
            "ones are served about as badly, so each bids about what this one is charged. Those bids fit in one "
            f"opening cost. So the charge is at most {share} of that cost, plus some of the optimum's links: this "
            f"client's own, and {twice} of each earlier client's.",
            curves,
            gap=self.not_metric,
        )

        h = self.harmonic
        sums = f"1 + 1/2 + … + 1/{n} = {amount(h)}" if n > 3 else amount(h)
        told = (
            f"Above the axis, the columns add up to at most H = {sums} opening costs. H is about ln n: this is the log "
            "n."
        )
        if self.weighted:
            told = (
                f"The shares add up to at most H = {amount(h)}, the less of n and 1 + ln(total weight / least weight)."
            )
        yield ProofStep(
            "Add up: here is the log n",
            Side("all charges", charges.sum()),
            Side(f"{self.times}H × the optimum's openings + (2H − 1) × its links", sum(self._charged_at_most())),
            f"{told} Below the axis, a link counts once for its own client, and {twice} for each later one, as "
            "comparing two clients crosses it twice. That makes at most 2H − 1 times.",
            curves,
            gap=self.not_metric,
        )

    def _charged_at_most(self) -> tuple[float, float]:
        return self.beta * self.harmonic * self.rival.opening, (2 * self.harmonic - 1) * self.rival.connection

    def _paid_at_most(self) -> tuple[float, float]:
        """The limit on the payments that holds for any needs, for the rival's openings and its links."""
        return (self.harmonic + 7) * self.beta * self.rival.opening, (self.harmonic + 7) * self.rival.connection

    def _at_each_scale(self) -> ProofStep:
        return ProofStep(
            "Unequal needs: the same log n",
            Side("all payments", self.run.paid.sum()),
            Side(f"(H + 7) × ({self.times}the optimum's openings + its links)", sum(self._paid_at_most())),
            "These clients need different numbers of connections, so the proof counts the payments above each height "
            "in turn; docs/proofs.md has that argument. Bids that would overfill a closed facility again give a sum "
            f"like 1 + 1/2 + … + 1/n, here H = {amount(self.harmonic)}. Give all clients one k to see it drawn.",
            figures.by_client("Each client's payments", [("earlier", "payments", self.run.paid)]),
            self.rival.spot,
            gap=self.not_metric,
        )

    def _end(self) -> ProofStep:
        links, rival = float(self.run.links.sum()), self.rival
        by_charges = self.one_k and sum(self._charged_at_most()) <= sum(self._paid_at_most())
        limit = self._charged_at_most() if by_charges else self._paid_at_most()
        factor, gap = math.inf, "The option beta is 0, so the payments say nothing of the openings."
        if self.beta > 0:
            factor, gap = 1 + 1 / self.beta, self.not_metric
        bound = [factor * part if self.beta > 0 else math.inf for part in limit]
        why = (
            f"The payments cover both the links and the openings, so the run costs at most {amount(factor)} times them."
        )
        if self.one_k and not by_charges:
            why += " With so large an H, the limit for any needs is the lower: (H + 7) times the optimum's parts."
        if self.beta == 1:
            ratio, value = ("4H − 2", 4 * self.harmonic - 2) if by_charges else ("2H + 14", 2 * self.harmonic + 14)
            why += f" The ratio is at most {ratio} = {amount(value)}."
            if self.scenario.needs.max() > 1:
                why += " Neither k nor the spread of the costs is in it."
        totals = {"optimum": (rival.opening, rival.connection), "this run": (self.opening, links)}
        return ProofStep(
            "So the cost is bounded",
            Side("the run's cost", self.opening + links),
            Side(f"{amount(factor)} × the limit on the payments", sum(bound)),
            why,
            figures.costs("The run, between the optimum and the bound", {**totals, "bound": (bound[0], bound[1])}),
            gap=gap,
        )
