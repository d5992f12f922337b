"""Section 2.2 of the paper: raise fractions until a unit of flow gets through, then round at random."""

import math
from typing import ClassVar

import numpy as np

from mfl.algorithms.base import Algorithm, Decision, Option, Origin, Request
from mfl.algorithms.nonmetric.fractions import Increases, strides, unit_of
from mfl.algorithms.nonmetric.paths import Paths
from mfl.algorithms.nonmetric.rounding_words import PSEUDOCODE, Bought, Connected, Raising, Rise, fraction_gauges, why
from mfl.model.gauges import Gauges
from mfl.model.lift import Lift
from mfl.model.validation import MAX_NUMBER


class NonMetric(Algorithm):
    """The algorithm as printed, with one threshold for all edges. Theorem 1 claims O(log(kn)·log m)."""

    id = "nonmetric"
    label = "Non-metric: as printed"
    summary = "Clients claim fractions of facilities and links; all that pass one random threshold are bought."
    origin: ClassVar[Origin] = "paper"
    guarantee = "theorem-1"
    caveat = (
        "In the arXiv version, the proof takes independent draws, while the printed rule shares one threshold. "
        "In our own measurement on the staircase, that makes the ratio grow like the number of facilities."
    )
    randomised = True
    options = (
        Option(
            "unit",
            "Fractions rise in steps that depend on costs in this unit. Default: a hundredth of the cheapest opening.",
            None,
            1 / MAX_NUMBER,
            label="Unit of cost",
        ),
        Option(
            "horizon",
            "A threshold is the least of several random draws. The more clients are expected, the more draws.",
            100,
            1,
            1e9,
            whole=True,
            label="Clients expected",
        ),
        Option(
            "alpha",
            "An edge is bought once its fraction passes this. Default: drawn at random.",
            None,
            0,
            1 - 1e-12,
            label="Fixed threshold",
        ),
    )
    pseudocode = PSEUDOCODE
    one_threshold: ClassVar[bool] = True
    pays: ClassVar[bool] = True  # for all that it buys

    def start(self) -> None:
        costs, options = self.opening_costs, self.setting.options
        self.unit = unit_of(costs, options)
        self.strides = strides(costs, self.unit)
        self.fractions = (costs == 0).astype(float)
        self.bought = np.zeros(len(costs), dtype=bool)
        self.thresholds = np.full(len(costs), options.get("alpha", 1.0), dtype=float)
        self.draws = self.largest_need = self.last_increases = 0
        self.client_edge_cost = 0.0
        self.opened: list[int] = []  # by the newest client
        self.record: list[Lift] | None = None  # kept only for a proof

    def serve(self, client: Request) -> Decision:
        self._draw_thresholds(client)
        paths = Paths(self.opening_costs, client.costs, self.fractions, self.bought, self.thresholds)
        client_strides = strides(client.costs, self.unit)
        connected: list[int] = []
        forced: list[int] = []
        rise = Rise(self.fractions.copy(), [])
        while len(connected) < client.k:
            # 1. Raise the minimum cut until the flow is 1.
            live = paths.live.nonzero()[0]
            increases = Increases(paths.y[live], paths.x[live], self.strides[live], client_strides[live])
            count = increases.needed(self.last_increases)
            self.last_increases = count or self.last_increases
            rise.counts.append(count)
            self.emit(Raising(paths, len(rise.counts), increases, count, self.unit))
            paths.y[live], paths.x[live] = increases.after(count)
            if self.record is not None:
                self.record.append(Lift(client.index, paths.live, count, paths.y.copy(), paths.x.copy()))

            # 2. Buy every edge whose fraction is past its threshold.
            before = paths.y_bought, paths.x_bought
            paths.buy_above_thresholds()
            self.emit(Bought(self, paths, *before, self.pays))

            # 3. If no live path is wholly bought, buy the cheapest.
            if not paths.whole().any():
                before = paths.y_bought, paths.x_bought
                forced.append(paths.buy_cheapest())
                self.emit(Bought(self, paths, *before, self.pays, forced[-1]))

            # 4. Connect along the bought paths, and take them out of G′.
            connected += (new := paths.take_whole())
            self.emit(Connected(self, paths, new, len(connected), client.k))

        self.opened, self.bought = (paths.y_bought ^ self.bought).nonzero()[0].tolist(), paths.y_bought
        self.client_edge_cost += float(paths.x @ np.where(paths.x > 0, client.costs, 0))
        fractional = self.client_edge_cost + float(self.fractions @ self.opening_costs)
        reason = why(self, paths, rise, client.k, self.opened, len(connected), forced) if self.pays else ""
        return Decision(self.opened, connected, reason, {"fractional": fractional})

    def _draw_thresholds(self, client: Request) -> None:
        """A threshold is the least of 2⌈ln(kn + 1)⌉ draws. Draws are only added, so the past stands."""
        self.largest_need = max(self.largest_need, client.k)
        clients = max(self.setting.options["horizon"], client.index + 1)
        while "alpha" not in self.setting.options and self.draws < 2 * math.ceil(
            math.log(self.largest_need * clients + 1)
        ):
            draw = self.rng.random(1 if self.one_threshold else len(self.thresholds))
            self.thresholds = np.minimum(self.thresholds, draw)
            self.draws += 1

    def gauges(self, client: Request) -> Gauges:
        hidden = self.is_open.copy()
        hidden[self.opened] = False
        return fraction_gauges(self.fractions, self.thresholds, self.bought, hidden)


class Independent(NonMetric):
    """One threshold for each facility: the rounding that the proof of Theorem 1 analyses."""

    id = "nonmetric-independent"
    label = "Non-metric: independent"
    summary = "The printed algorithm with a threshold of its own for each facility."
    origin = "ours"
    caveat = "One threshold for each facility is the rounding that the proof of Theorem 1 analyses."
    one_threshold = False
