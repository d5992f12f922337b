"""Proof C: the paper's Theorem 1, for its non-metric algorithm. It holds at k = 1, and two steps break beyond."""

import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from mfl.analysis.proofs import figures
from mfl.analysis.proofs.figures import Role
from mfl.analysis.proofs.fractions import FIXED_THRESHOLDS, Budgets, Fractions, seeds_for
from mfl.analysis.proofs.rival import Rival
from mfl.analysis.proofs.steps import Argument, ProofStep, Side, Spot
from mfl.model.arrays import Floats
from mfl.model.lift import Lift
from mfl.model.trace import Trace
from mfl.model.words import amount

CLAIM = (
    "The paper's bound for any costs (Theorem 1): the mean ratio is O(log(kn)·log m), with n clients and m facilities. "
    "Growing fractions from 1/m to 1 costs the log m, and rounding them the log n. We can follow its proof at k = 1."
)
CREDIT = "From Section 2.3 of the paper (arXiv version). Our remarks are model-written, not peer reviewed."
_UNPROVED = "For k > 1 this step is unproved: the draws decide which paths stay in play, and so the fractions."
_BROKEN = (
    "For k > 1 this step can fail, as later rounds have only the paths that the draws passed over. So the bound is "
    "unproved for this algorithm. Measurements on the decoys indicate that it fails too; we have no proof of that."
)
_MOST_ROUNDS, _MOST_RERUNS = 320, 20  # for k > 1, each seed takes a whole run


class RoundingProof:
    """`lifts_with(seed)` runs the algorithm again. `shared` is for one threshold in all, as printed."""

    def __init__(
        self, trace: Trace, lifts_with: Callable[[int], Sequence[Lift]], rival: Rival, unit: float, shared: bool
    ) -> None:
        self.trace, self.scenario, self.lifts_with, self.rival = trace, trace.scenario, lifts_with, rival
        self.unit, self.shared = unit, shared
        self.fractions = Fractions(trace.scenario, lifts_with(trace.seed))
        self.budgets = Budgets.of(self.fractions, rival, lambda rises, costs: np.rint(rises / self._strides(costs)))
        self.limits = np.ceil(math.log(len(self.scenario.facilities) + 1) / self._strides(self.budgets.costs))
        self.limits[self.budgets.costs == 0] = 0
        self.most_fractional = 2 * unit * float(self.limits.sum())
        expected = np.maximum(np.arange(1, len(trace.arrivals) + 1), trace.options["horizon"])
        self.draws = 2 * np.ceil(np.log(np.maximum.accumulate(self.scenario.needs) * expected + 1)).astype(int)

    def argument(self) -> Argument:
        return Argument("The paper's rounding", CLAIM, CREDIT, (*self._fractional(), *self._rounding()))

    def _strides(self, costs: Floats) -> Floats:
        """How far one increase raises log(f + 1/q). A free edge never rises."""
        return np.asarray(np.log1p(self.unit / np.maximum(costs, self.unit * 1e-150)).clip(1e-150))

    def _fractional(self) -> Iterator[ProofStep]:
        fractions, budgets, n, m = self.fractions, self.budgets, len(self.trace.arrivals), len(self.scenario.facilities)
        lifts, unit = fractions.lifts, amount(self.unit)
        increases = np.bincount([lift.client for lift in lifts], [float(lift.length) for lift in lifts], n).astype(
            float
        )
        yield ProofStep(
            "Equation 2: an increase is cheap",
            Side("the fractions' cost: each edge's cost × its fraction", fractions.cost),
            Side(
                f"2 × {amount(increases.sum())} increases × the unit of cost, {unit}", 2 * self.unit * increases.sum()
            ),
            "A path has two edges, a facility's opening and the client's link to it, and carries the lesser of their "
            f"fractions; together the paths carry the flow. Costs count in units of {unit} (“Unit of cost”, under "
            "More). An increase raises the lighter edge of each of q paths, from f by (f + 1/q) ÷ its cost. The f's "
            "add up to the flow, which is below 1, and the 1/q's to 1. So it costs less than 2 units.",
            figures.by_client(
                "What each client adds to the fractions' cost",
                [("opening", "openings", fractions.added_opening), ("connection", "links", fractions.added_links)],
                ("2 units an increase", 2 * self.unit * increases),
            ),
            Spot(clients=[n - 1]),
        )
        yield ProofStep(
            "Lemma 1: the optimum is in every cut",
            Side("the increases", increases.sum()),
            Side("the times that an edge of the optimum was raised", budgets.used.sum()),
            "The edges of one increase form a cut: one edge on each path still in play. Until the client has k "
            "connections, one of its k paths in the optimum is in play. So every increase raises an edge of the "
            "optimum, which can be charged for it.",
            *fractions.cut(self.rival),
        )
        edge, name, spot = budgets.fullest(self.limits)
        figure = budgets.figure("Increases", self.limits, "its budget: about cost × ln(m + 1)")
        units = amount(budgets.costs[edge] / self.unit)
        yield ProofStep(
            "Each edge has a budget: the log m",
            Side(f"the increases of {name}, the fullest", budgets.used[edge]),
            Side(
                f"⌈ln({m} + 1) / ln(1 + 1/c)⌉, for c = {units} units",
                self.limits[edge],
            ),
            f"The 1/q in an increase is a head start, without which a fraction of 0 would never grow. With m = {m} "
            f"facilities it is at least 1/{m}. So an increase multiplies an edge's fraction plus 1/m by at least 1 + "
            "1/c, where c is its cost in units. The edge is never raised once its fraction is 1, and growing so from "
            "1/m takes about c·ln(m + 1) increases: this is the log m.",
            figure,
            spot,
        )
        yield ProofStep(
            "Equation 3: fractions cost O(log m)",
            Side("the fractions' cost", fractions.cost),
            Side("2 units × the budgets of the optimum's edges", self.most_fractional),
            "Chain the three steps. The budgets add up to about ln(m + 1) times the optimum, in units. A budget is a "
            "whole number of increases, so an edge that costs less than a unit is counted as if it cost one.",
            figure,
            self.rival.spot,
        )

    def _round_off(self, lifts: Sequence[Lift], seeds: Sequence[int]) -> tuple[Floats, Floats]:
        """For each seed, the cost of the edges past their thresholds, and that of the paths bought for want of one."""
        scenario, m, alpha = self.scenario, len(self.scenario.facilities), self.trace.options.get("alpha")
        shape = self.draws[-1], 1 if self.shared else m
        draws = np.array([np.random.default_rng(seed).random(shape) for seed in seeds])
        least = np.minimum.accumulate(draws, axis=1) if alpha is None else np.full(draws.shape, alpha)
        past, is_bought = np.zeros((2, len(seeds), m), dtype=bool)  # the opening edges
        links, forced = np.zeros((2, len(seeds)))
        for lift, following in zip(lifts, [*lifts[1:], None], strict=True):
            thresholds, costs = least[:, self.draws[lift.client] - 1], self.fractions.links[lift.client]
            past, link_past = lift.y > thresholds, lift.x > thresholds
            is_bought |= past
            for seed in np.flatnonzero(~(lift.rising & is_bought & link_past).any(axis=1)):
                due = np.where(
                    lift.rising, scenario.opening_costs * ~is_bought[seed] + costs * ~link_past[seed], np.inf
                )
                forced[seed] += due.min()
                is_bought[seed, due.argmin()] = True
            if following is None or following.client != lift.client:
                links += link_past @ costs
        return past @ scenario.opening_costs + links, forced

    def _over_seeds(self) -> tuple[Floats, Floats, float]:
        """What `_round_off` gives for many seeds, the run's own first, and the mean cost of the fractions."""
        own, first = self.fractions, self.trace.seed
        if self.scenario.needs.max() == 1:  # then no fraction depends on a draw
            return *self._round_off(own.lifts, seeds_for(self.scenario, first)), own.cost
        count = min(max(_MOST_ROUNDS // len(own.lifts), 2), _MOST_RERUNS)
        seeds = seeds_for(self.scenario, first)[:count]
        runs = [own, *(Fractions(self.scenario, self.lifts_with(seed)) for seed in seeds[1:])]
        rounded, forced = np.hstack([self._round_off(run.lifts, [seed]) for run, seed in zip(runs, seeds, strict=True)])
        return rounded, forced, float(np.mean([run.cost for run in runs]))

    def _gaps(self) -> tuple[str, str]:
        """Why equations 1 and 5 do not cover this run, if they do not."""
        if "alpha" in self.trace.options:
            return FIXED_THRESHOLDS, FIXED_THRESHOLDS
        if self.scenario.needs.max() > 1:
            return _UNPROVED, _BROKEN
        if self.shared:
            return "", "This step needs a threshold for each facility. The printed algorithm has one for all."
        return "", ""

    def _rounding(self) -> Iterator[ProofStep]:
        rounded, forced, fractional = self._over_seeds()
        draws, seeds, needs = int(self.draws[-1]), len(rounded), self.scenario.needs
        most_forced = float(needs @ np.exp(-self.draws)) * self.rival.total
        rounding_gap, failing_gap = self._gaps()
        layers: list[tuple[Role, str, Floats]] = [
            ("failed", "for want of a path", forced),
            ("earlier", "past a threshold", rounded),
        ]
        both = figures.by_seed("All that is bought", layers)
        n, expected = len(needs), int(self.trace.options["horizon"])
        which_n = f"Here n = {n}, the clients so far."
        if expected > n:
            which_n = (
                f"The algorithm cannot know n, so it takes {expected:,} (“Clients expected”, under More), not the {n} "
                "so far."
            )
        yield ProofStep(
            "Equation 1: rounding, the log n",
            Side("the edges past their thresholds", rounded.mean()),
            Side(f"L = {draws}, × the fractions' cost", draws * fractional),
            "An edge is bought, though not always paid for, once its fraction passes the least of L random numbers "
            f"between 0 and 1: a chance of at most L times the fraction. L = 2⌈ln(k·n + 1)⌉ = {draws}: this is the log "
            f"n. {which_n}",
            figures.by_seed("What rounding buys", [("earlier", "past a threshold", rounded)]),
            seeds=seeds,
            gap=rounding_gap,
        )
        yield ProofStep(
            "Equation 5: rounding rarely fails",
            Side("the paths bought because none passed", forced.mean()),
            Side("k·n rounds × a chance of exp(−L) × the optimum", most_forced),
            "If no path passes its threshold, the cheapest is bought, for at most the optimum. The paths carry 1, so "
            "with fresh draws that has a chance of at most exp(−L). L is chosen to make this tiny over all k·n rounds.",
            figures.by_seed("All that is bought", layers, lowest=True),
            seeds=seeds,
            gap=failing_gap,
        )
        yield ProofStep(
            "A run pays for no more than these",
            Side("this run's cost", self.trace.cost.total),
            Side("all that is bought with its seed", rounded[0] + forced[0]),
            "Nothing is paid for that was not bought in one of these two ways. A link to a facility that stays closed "
            "is not paid for, and the lazy form pays only for each client's k cheapest links.",
            both,
        )
        yield ProofStep(
            "So the mean cost is bounded",
            Side("all that is bought", (rounded + forced).mean()),
            Side("L × equation 3's limit + equation 5's", draws * self.most_fractional + most_forced),
            "The fractions cost a log m, and rounding them a log n. The bound takes clients that are chosen without "
            "seeing the draws. k-flow reaches it for every k, by raising the flow to k before it looks at a draw.",
            both,
            seeds=seeds,
            gap="This step rests on equation 5, so the bound is not proved for this run." if failing_gap else "",
        )
