"""Proof B: the paper's Theorem 2, for its metric framework."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from mfl.analysis.proofs import figures
from mfl.analysis.proofs.figures import MOST_COLUMNS
from mfl.analysis.proofs.rival import Rival
from mfl.analysis.proofs.steps import Argument, ProofStep, Side, Spot, in_all
from mfl.model.trace import Trace, ratio
from mfl.model.words import amount

CLAIM = (
    "The paper's metric bound (Theorem 2): an inner algorithm for one connection, with ratio r, gives "
    "O(r·k·max(f_max/f_min, c_max/c_min)). f is an opening cost and c a link's cost, each at its largest and its "
    "smallest."
)
CREDIT = "From Section 3.3 of the paper (arXiv version), with its equations' numbers."


@dataclass(frozen=True)
class InnerRatio:
    """The inner algorithm's ratio, `value` None if we know no constant, and a sentence on where it comes from."""

    value: float | None
    why: str
    gap: str = ""


def inner_decisions(trace: Trace) -> list[tuple[list[int], list[int]]]:
    """What the inner algorithm opened for each client, and the one link that it made."""
    is_open: set[int] = set()
    main: set[int] = set()
    decisions = []
    for arrival in trace.arrivals:
        is_open.update(arrival.opened)
        gained = sorted(is_open - main - set(arrival.backups))
        main.update(gained)
        decisions.append((gained, [arrival.connected[0]]))
    return decisions


def equation_8(trace: Trace, inner_cost: float) -> float:
    """Its right side, which is ∞ where it would divide by 0."""
    scenario = trace.scenario
    spare = int(scenario.needs.max()) - 1
    spreads = (_spread(float(costs.max()), float(costs.min())) for costs in (scenario.opening_costs, scenario.matrix))
    factor = 2 + spare * sum(spreads) if spare else 2
    return inner_cost * factor if math.isfinite(factor) else math.inf


def _spread(most: float, least: float) -> float:
    return most / least if least else math.inf


class FrameworkProof:
    def __init__(self, trace: Trace, rival: Rival, inner: InnerRatio) -> None:
        self.trace, self.scenario, self.rival, self.inner = trace, trace.scenario, rival, inner
        decisions = inner_decisions(trace)
        self.main = [j for opened, _ in decisions for j in opened]
        self.firsts = np.array([self.scenario.matrix[i, links[0]] for i, (_, links) in enumerate(decisions)])
        self.inner_opening = float(self.scenario.opening_costs[self.main].sum())
        self.inner_cost = self.inner_opening + float(self.firsts.sum())
        self.spare = int(self.scenario.needs.max()) - 1

    def argument(self) -> Argument:
        steps = self._equation_6(), self._equation_7(), self._equation_8(), *self._against_the_optimum()
        return Argument("The metric framework", CLAIM, CREDIT, steps)

    def _equation_6(self) -> ProofStep:
        costs, names = self.scenario.opening_costs, self.scenario.names
        dearest, everyone = int(costs.argmax()), np.arange(len(costs))
        is_main, is_open = np.isin(everyone, self.main), np.isin(everyone, self.trace.open)
        figure = figures.columns(
            "Opening costs",
            "facility",
            names,
            [
                ("opening", "the inner algorithm's", costs * is_main),
                ("earlier", "fillers", costs * (is_open & ~is_main)),
                ("unpaid", "closed", costs * ~is_open),
            ],
            (f"f_max, set by facility {names[dearest]}", np.full(len(costs), costs[dearest])),
            np.sort(np.lexsort((-costs, ~is_open & (everyone != dearest)))[:MOST_COLUMNS]),
            joined=True,
        )
        return ProofStep(
            "Equation 6: the openings",
            Side("the opening cost", self.trace.cost.opening),
            Side(
                f"the inner algorithm's, {amount(self.inner_opening)}, + {self.spare} × f_max",
                self.inner_opening + self.spare * costs[dearest],
            ),
            "An inner algorithm gives each client one link. The framework adds k − 1 further links, and "
            "opens at most k − 1 facilities, the fillers, to make up k. No filler costs more than the dearest, f_max: "
            f"facility {names[dearest]}, at {amount(costs[dearest])}.",
            figure,
            Spot({dearest: "f_max"}),
        )

    def _equation_7(self) -> ProofStep:
        costs, names, n = self.scenario.matrix, self.scenario.names, len(self.firsts)
        (far, far_end), (near, near_end) = (divmod(int(at), len(names)) for at in (costs.argmax(), costs.argmin()))
        most, least = float(costs[far, far_end]), float(costs[near, near_end])
        links = np.array([costs[i, list(arrival.connected)].sum() for i, arrival in enumerate(self.trace.arrivals)])
        factor = 1 + self.spare * _spread(most, least) if self.spare else 1
        limits = self.firsts * factor if math.isfinite(factor) else np.full(n, np.inf)
        words = f"the first links, {amount(self.firsts.sum())}, × (1 + {self.spare} × {amount(most)}/{amount(least)})"
        notes = {far_end: "c_max", near_end: "c_min"} if far_end != near_end else {far_end: "c_max, c_min"}
        return ProofStep(
            "Equation 7: here is c_max/c_min",
            *in_all("the connection cost", links, words, limits, range(n)),
            "Nothing is done to keep a further link short. It may be as long as the dearest link, c_max (client "
            f"{far + 1} to facility {names[far_end]}), while the client's first link is as short as the cheapest, "
            f"c_min (client {near + 1} to facility {names[near_end]}). So the proof can only say that each further "
            "link costs at most c_max/c_min times the first link.",
            figures.by_client(
                "Each client's links",
                [
                    ("connection", "first link", self.firsts),
                    ("earlier", "further links", np.maximum(links - self.firsts, 0)),
                ],
            ),
            Spot(notes, [far, near], [(far, far_end), (near, near_end)]),
            gap="" if math.isfinite(factor) else "The cheapest link costs 0, so this step says nothing.",
        )

    def _equation_8(self) -> ProofStep:
        costs, cost, bound = self.scenario.opening_costs, self.trace.cost, equation_8(self.trace, self.inner_cost)
        cheapest, dearest = int(costs.argmin()), int(costs.argmax())
        totals = {
            "inner algorithm": (self.inner_opening, self.firsts.sum()),
            "this run": (cost.opening, cost.connection),
        }
        return ProofStep(
            "Equation 8: their sum",
            Side("the run's cost", cost.total),
            Side(f"the inner cost, {amount(self.inner_cost)}, × (2 + (k − 1)·(f_max/f_min + c_max/c_min))", bound),
            "Add the two equations. The inner algorithm opens something, so it pays at least the cheapest opening "
            f"cost, f_min: facility {self.scenario.names[cheapest]}, at {amount(costs[cheapest])}. So each f_max is at "
            "most f_max/f_min times the inner cost.",
            figures.costs("What making up k adds", totals),
            Spot({cheapest: "f_min", dearest: "f_max"} if cheapest != dearest else {dearest: "f_max, f_min"}),
            gap="" if math.isfinite(bound) else "The cheapest facility or link costs 0, so this step says nothing.",
        )

    def _against_the_optimum(self) -> Iterator[ProofStep]:
        rival, cost = self.rival, self.trace.cost
        nearest = float(self.scenario.matrix[:, list(rival.opened)].min(axis=1).sum())
        trimmed, r, gap = rival.opening + nearest, self.inner.value, self.inner.gap
        if r is None:
            r = ratio(self.inner_cost, trimmed)
            gap = gap or "We know no constant for this inner algorithm, so r is only what this run measures."
        allowed = r * trimmed if math.isfinite(r) else math.inf
        trimmed_costs = {"trimmed optimum": (rival.opening, nearest)}
        inner_costs = {"inner algorithm": (self.inner_opening, self.firsts.sum())}
        yield ProofStep(
            "The inner algorithm has ratio r",
            Side("the inner cost", self.inner_cost),
            Side(f"r = {amount(r)}, × the optimum trimmed to one link a client", allowed),
            f"The inner algorithm pays at most r times any solution with one link a client. {self.inner.why}",
            figures.costs("With one link a client", trimmed_costs | inner_costs),
            gap=gap,
        )
        best = {"optimum": (rival.opening, rival.connection)}
        yield ProofStep(
            "One link costs no more than k",
            Side("the optimum trimmed to one link a client", trimmed),
            Side("the optimum", rival.total),
            "Keep the optimum's facilities, and only each client's cheapest link. That serves everyone once, for no "
            "more.",
            figures.costs("The optimum, trimmed and whole", trimmed_costs | best),
            rival.spot,
        )
        bound = equation_8(self.trace, r * rival.total if math.isfinite(r) else math.inf)
        yield ProofStep(
            "So the cost is bounded",
            Side("the run's cost", cost.total),
            Side("equation 8's factor × r × the optimum", bound),
            "Chain the last three steps. One client beside a facility makes c_min small, and the bound huge. The proof "
            "for k-primal-dual needs no such factor, because there clients bid for all their k links.",
            figures.costs("The run beside the optimum", best | {"this run": (cost.opening, cost.connection)}),
            gap=gap or ("" if math.isfinite(bound) else "Equation 8 says nothing here."),
        )
