"""Step 1 of k-flow in closed form.

With q paths that are not full, an edge of cost c rises at the rate df/dt = (f + 1/q)/c. So its *level*, log(f + 1/q),
rises at the steady rate 1/c. A path's lighter edge rises alone until it has caught up, and then both rise as one.
"""

import math
from bisect import bisect_left

import numpy as np

from mfl.algorithms.base import Request
from mfl.model.arrays import Floats
from mfl.model.lift import Lift

_DUST = 1e-12  # an exact flow or an exact tie may come back from the logarithms this far off
_LEAST_COST = 1e-290  # a level's rate must not overflow


def lifts(client: Request, opening_costs: Floats, y: Floats, x: Floats) -> list[Lift]:
    """The stretches that bring the flow to k. Each but the last ends when a path fills, which changes q."""
    reach = np.isfinite(client.costs)
    done: list[Lift] = []
    while (short := client.k - float((carried := np.minimum(y, x)).sum())) > _DUST * client.k:
        rising = reach & (carried < 1)
        paths = _Rising(y[rising], x[rising], opening_costs[rising], client.costs[rising])
        time = paths.time_to_gain(short)
        carried[rising] = paths.carried_at(time)
        y, x = np.maximum(y, carried), np.maximum(x, carried)
        done.append(Lift(client.index, rising, time, y, x))
    return done


class _Rising:
    """The paths that are not full, from now until the first of them fills."""

    def __init__(self, y: Floats, x: Floats, y_costs: Floats, x_costs: Floats) -> None:
        self.carried = np.minimum(y, x)
        self.base = self.carried + 1 / len(y)
        self.lighter_cost = np.maximum(np.where(y <= x, y_costs, x_costs), _LEAST_COST)
        heavier_cost = np.where(y <= x, x_costs, y_costs)
        self.both_costs = self.lighter_cost + heavier_cost
        gap = np.log1p(np.abs(y - x) / self.base)  # between the two edges' levels
        self.caught_up = self.lighter_cost * gap
        to_full = np.log1p((1 - self.carried) / self.base)
        self.full = self.lighter_cost * to_full + heavier_cost * np.maximum(to_full - gap, 0)

    def _gains(self, time: float) -> Floats:
        """How much more each path carries after `time`."""
        alone = np.minimum(self.caught_up, time)
        return np.asarray(self.base * np.expm1(alone / self.lighter_cost + (time - alone) / self.both_costs))

    def _gain(self, time: float) -> float:
        return float(np.add.reduce(self._gains(time)))

    def carried_at(self, time: float) -> Floats:
        return np.where(self.full <= time * (1 + _DUST), 1.0, np.minimum(self.carried + self._gains(time), 1))

    def time_to_gain(self, wanted: float) -> float:
        """When the flow has risen by `wanted`, or the first path is full if that is sooner."""
        first_full = float(self.full.min())
        if self._gain(first_full) <= wanted + _DUST:
            return first_full
        # Between two moments at which an edge catches up, the flow is a sum of exponentials. Find that stretch.
        moments = [0.0, *np.sort(self.caught_up[self.caught_up < first_full]).tolist(), first_full]
        end = bisect_left(moments, wanted, 1, len(moments) - 1, key=self._gain)
        earliest, time = moments[end - 1], moments[end]
        # The logarithm of such a sum is convex, so Newton's method from the right never overshoots.
        rates = 1 / np.where(self.caught_up >= time, self.lighter_cost, self.both_costs)
        goal = float(self.base.sum()) + wanted
        while True:
            heights = self.base + self._gains(time)
            height = float(np.add.reduce(heights))
            sooner = max(time - math.log(height / goal) * height / float(heights @ rates), earliest)
            if height <= goal * (1 + _DUST / 100) or sooner >= time:
                return time
            time = sooner
