"""Proof D: k-flow is O(log n·log m)-competitive on average, for any costs and needs."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from mfl.analysis.proofs import figures
from mfl.analysis.proofs.figures import Columns, Role
from mfl.analysis.proofs.fractions import FIXED_THRESHOLDS, Budgets, Fractions, seeds_for
from mfl.analysis.proofs.rival import Rival
from mfl.analysis.proofs.steps import Argument, ProofStep, Side, Spot
from mfl.model.arrays import Floats
from mfl.model.lift import Lift
from mfl.model.trace import Trace
from mfl.model.words import amount

CLAIM = (
    "For any costs and any k, the mean ratio is O(log n·log m), with n clients and m facilities. Growing fractions "
    "from 1/m to 1 costs the log m. Rounding them so that hardly any of n clients is left short costs the log n."
)
CREDIT = (
    "Our own result: model-written, and not peer reviewed. It adapts Berman and DasGupta (2008), and Buchbinder and "
    "Naor (2009)."
)
_MOMENTS = 11
_FILLING = 3.5  # more than the sum of (t + 1)^−1.26 over all t ≥ 1


def _boost(count: int) -> int:
    """L for the client of this number: each draw is divided by it."""
    return 2 * math.ceil(math.log(count + 1))


class FlowProof:
    def __init__(self, trace: Trace, lifts: Sequence[Lift], rival: Rival) -> None:
        self.trace, self.scenario, self.rival = trace, trace.scenario, rival
        self.fractions = Fractions(trace.scenario, lifts)
        self.log_m = math.log(len(self.scenario.facilities) + 1)

    def argument(self) -> Argument:
        return Argument("k-flow", CLAIM, CREDIT, (*self._fractional(), *self._rounding()))

    def _fractional(self) -> Iterator[ProofStep]:
        fractions, scenario, m = self.fractions, self.scenario, len(self.scenario.facilities)
        reach = np.isfinite(scenario.matrix).sum(axis=1)
        effort = sum(
            (scenario.needs[lift.client] - (reach[lift.client] - np.count_nonzero(lift.rising))) * lift.length
            for lift in fractions.lifts
        )
        budgets = Budgets.of(fractions, self.rival, np.multiply)
        limits = budgets.costs * self.log_m
        yield ProofStep(
            "The fractions' cost grows slowly",
            Side("the fractions' cost: each edge's cost × its fraction", fractions.cost),
            Side("2 × the effort: k − s, added up over the time of rising", 2 * effort),
            "A path has two edges, a facility's opening and the client's link to it, and carries the lesser of their "
            "fractions; at 1 it is full. Until the paths carry k, the lighter edge of each other path rises. Time is a "
            "clock that runs only then: in one unit, the fractions' cost grows by what the rising paths carry, plus 1. "
            "With s paths full they carry less than k − s, so that is less than 2·(k − s).",
            self._flow_figure(),
            Spot(clients=[fractions.latest]),
        )
        yield ProofStep(
            "The optimum is in every cut",
            Side("the effort", effort),
            Side("the time that the optimum's edges spend rising", budgets.used.sum()),
            "The rising edges form a cut: one edge on each path that is not full. The optimum has k paths for this "
            "client, and only s paths are full. So at any time at least k − s of the rising edges are the optimum's "
            "own, and their time covers the effort.",
            *fractions.cut(self.rival),
        )
        edge, name, spot = budgets.fullest(limits)
        figure = budgets.figure("Time spent rising", limits, "its budget: cost × ln(m + 1)")
        yield ProofStep(
            "Each edge has a budget: the log m",
            Side(f"the time of {name}, the fullest", budgets.used[edge]),
            Side(f"its cost, {amount(budgets.costs[edge])}, × ln({m} + 1)", limits[edge]),
            "An edge rises in proportion to its fraction plus a head start, without which 0 would never grow. The "
            f"rising edges share a head start of 1, so with m = {m} facilities each has at least 1/{m}. For an edge of "
            "cost c, its fraction plus 1/m is so multiplied by e or more in each c units of time. It stops for good at "
            "1, after at most ln(m + 1) such spells: this is the log m.",
            figure,
            spot,
        )
        yield ProofStep(
            "So the fractions cost O(log m)",
            Side("the fractions' cost", fractions.cost),
            Side(f"2 × ln({m} + 1) × the optimum", 2 * self.log_m * self.rival.total),
            "Chain the three steps. The budgets of the optimum's edges add up to ln(m + 1) times the optimum. No "
            "random draw has been looked at so far, so the fractions are the same for every seed.",
            figure,
            self.rival.spot,
        )

    def _flow_figure(self) -> Columns:
        """The latest client's flow, at even steps of time."""
        client = self.fractions.latest
        span = sum(lift.length for lift in self.fractions.lifts if lift.client == client)
        times = np.linspace(0, span, _MOMENTS if span else 1)
        carried = np.array([self._carried_at(client, time) for time in times])
        need, best = int(self.scenario.needs[client]), self.rival.uses[client]
        return figures.columns(
            f"The flow of client {client + 1} rises to k",
            "time for which its edges have risen",
            [amount(time) for time in times],
            [
                ("best", "on the optimum's paths", carried[:, best].sum(axis=1)),
                ("earlier", "on others", carried[:, ~best].sum(axis=1)),
            ],
            (f"k = {need}", np.full(len(times), float(need))),
            joined=True,
        )

    def _carried_at(self, client: int, time: float) -> Floats:
        """What each path carries, so long after the client's arrival."""
        fractions = self.fractions
        for lift, (y, x) in zip(fractions.lifts, fractions.before, strict=True):
            if lift.client != client:
                continue
            if time < lift.length:
                floor, carried = 1 / np.count_nonzero(lift.rising), np.minimum(y, x)
                opening, link = self.scenario.opening_costs, fractions.links[client]
                lighter, heavier = np.where(y <= x, (opening, link), (link, opening))[:, lift.rising]
                gap = np.log1p(np.abs(y - x) / (carried + floor))[lift.rising]
                alone = np.minimum(time, lighter * gap)  # until the lighter edge has caught up
                rise = alone / lighter + (time - alone) / (lighter + heavier)
                carried[lift.rising] += (carried[lift.rising] + floor) * np.expm1(rise)
                return np.asarray(carried)
            time -= lift.length
        return np.asarray(np.minimum(fractions.y[client], fractions.x[client]))

    def _round_off(self, seeds: Sequence[int]) -> tuple[Floats, Floats]:
        """For each seed, the cost of the bought paths' edges, and that of filling up, at full price."""
        scenario, fractions, alpha = self.scenario, self.fractions, self.trace.options.get("alpha")
        draws = np.array([np.random.default_rng(seed).random(len(scenario.facilities)) for seed in seeds])
        ever, links, filling = np.zeros(draws.shape, dtype=bool), np.zeros(len(seeds)), np.zeros(len(seeds))
        for i, (carried, need) in enumerate(zip(np.minimum(fractions.y, fractions.x), scenario.needs, strict=True)):
            bought = carried > (draws / _boost(i + 1) if alpha is None else np.full(draws.shape, alpha))
            ever |= bought
            links += bought @ fractions.links[i]
            short = need - bought.sum(axis=1)
            for seed in np.flatnonzero(short > 0):
                prices = (scenario.opening_costs + scenario.matrix[i])[~bought[seed]]
                filling[seed] += np.sort(prices)[: short[seed]].sum()
        return ever @ scenario.opening_costs + links, filling

    def _rounding(self) -> Iterator[ProofStep]:
        n, seeds, best = len(self.scenario.clients), seeds_for(self.scenario, self.trace.seed), self.rival.total
        (bought, filling), boost = self._round_off(seeds), _boost(n)
        gap = FIXED_THRESHOLDS if "alpha" in self.trace.options else ""
        layers: list[tuple[Role, str, Floats]] = [("failed", "filled up", filling), ("earlier", "bought", bought)]
        both = figures.by_seed("Bought and filled", layers)
        yield ProofStep(
            "Rounding multiplies by L: the log n",
            Side("the edges of the bought paths", bought.mean()),
            Side(f"L = {boost}, × the fractions' cost", boost * self.fractions.cost),
            "“Bought” only means set aside: the run pays just for what it uses. A path is bought if it carries more "
            "than its facility's threshold, a random number between 0 and 1/L. So an edge is bought with a chance of "
            f"at most L times its fraction. The t-th client has L = 2⌈ln(t + 1)⌉, which is {boost} for the last of "
            f"these n = {n}: this is the log n. The next step shows why L must be so large.",
            figures.by_seed("What is bought, whether paid for or not", [("earlier", "bought", bought)]),
            seeds=len(seeds),
            gap=gap,
        )
        yield ProofStep(
            "Filling up is rare",
            Side("the paths that fill up a client left short", filling.mean()),
            Side(f"{_FILLING} × the optimum", _FILLING * best),
            "A client with fewer than k bought paths fills up with the cheapest others, for at most the optimum. Its "
            "paths carry k and are bought independently, so by a Chernoff bound the chance of that is at most exp(−(1 "
            "− 1/e)·L), about exp(−0.63·L). With the t-th client's L = 2⌈ln(t + 1)⌉, that is at most 1/(t + 1)^1.26. "
            f"Added up over t = 1, 2, 3, …, these chances stay below {_FILLING}.",
            figures.by_seed("Bought and filled", layers, lowest=True),
            seeds=len(seeds),
            gap=gap,
        )
        yield ProofStep(
            "A run pays for no more than these",
            Side("this run's cost", self.trace.cost.total),
            Side("the paths bought and filled with its seed", bought[0] + filling[0]),
            "A client keeps its k cheapest links among these paths and the open facilities, and a facility opens only "
            "when it is used. The rest of what was bought is never paid for.",
            both,
        )
        ratio = 2 * boost * self.log_m + _FILLING
        yield ProofStep(
            "So the mean cost is bounded",
            Side("the paths bought and filled", (bought + filling).mean()),
            Side(f"(2 × L × ln(m + 1) + {_FILLING}) × the optimum", ratio * best),
            f"The fractions cost a log m, and rounding them a log n. The mean ratio is at most {amount(ratio)} here, "
            "with no k in it. This is what the paper's bound for any costs (Theorem 1) aims for. It takes clients that "
            "are chosen without seeing the draws.",
            both,
            seeds=len(seeds),
            gap=gap,
        )
