"""Step 1 of the non-metric algorithm in closed form, so that its time does not grow with the costs.

An increase maps a cut edge's f to f·(1 + 1/c) + 1/(q·c), which adds log1p(1/c) to its *level* log1p(q·f).
On each path the lower level rises, so the state after any number of increases can be written down.
"""

import math
from collections.abc import Mapping

import numpy as np

from mfl.model.arrays import Floats

_FULL = 1 - 1e-12  # a flow of exactly 1 may come back from the logarithms a hair short
_TIE = 1e-9  # likewise for a tie between a path's edges, which goes to the opening edge
# With so few paths, the time goes into calling NumPy, which takes longer over a Python number than over an array.
_ZERO, _TOP_LEVEL, _LEAST, _MOST = (np.array(number) for number in (0.0, 100.0, 1e-150, 1e150))


def unit_of(opening_costs: Floats, options: Mapping[str, float]) -> float:
    """The option `unit`, or a hundredth of the least positive opening cost."""
    paid = opening_costs[opening_costs > 0]
    return options.get("unit", max(float(paid.min()) / 100, 1e-300) if len(paid) else 1.0)


def strides(costs: Floats, unit: float) -> Floats:
    """How far one increase lifts each edge's level. A free edge starts at fraction 1 and never moves."""
    ratios = unit / np.maximum(costs, max(unit * 1e-151, 5e-324))  # never a division by 0, nor an overflow
    return np.where(costs > _ZERO, np.log1p(np.minimum(np.maximum(ratios, _LEAST), _MOST)), _ZERO)


class Increases:
    """One round's increases on the live paths, from opening fractions `y` and client fractions `x`."""

    def __init__(self, y: Floats, x: Floats, y_strides: Floats, x_strides: Floats) -> None:
        self.y, self.x, self.paths = y, x, len(y)
        paths = np.array(float(self.paths))
        self._a, self._b = np.log1p(paths * y), np.log1p(paths * x)
        self._da, self._db = y_strides, x_strides
        both = np.maximum(y_strides + x_strides, 1e-300)
        self._offset = (self._b - self._a - x_strides) / both + 1 + _TIE
        self._share = x_strides / both
        self._tried: dict[int, tuple[Floats, Floats]] = {}  # the splits of the search, which ends on one of them

    def _split(self, count: int) -> tuple[Floats, Floats]:
        """How many of `count` increases go to each opening edge, and how many to each client edge."""
        total = np.array(float(count))
        to_opening = np.minimum(np.maximum(np.floor(self._offset + total * self._share), _ZERO), total)
        if count < 2**50:
            return to_opening, total - to_opening
        # Past a float's whole numbers, subtracting would lose the few increases of a far cheaper edge.
        to_client = np.ceil((self._a - self._b + total * self._da) / np.maximum(self._da + self._db, 1e-300))
        return to_opening, np.clip(to_client, 0, total)

    def after(self, count: int) -> tuple[Floats, Floats]:
        """The fractions y and x after `count` increases."""
        to_opening, to_client = self._tried.get(count) or self._split(count)
        rise_y, rise_x = np.expm1(to_opening * self._da), np.expm1(to_client * self._db)
        return self.y + (self.y + 1 / self.paths) * rise_y, self.x + (self.x + 1 / self.paths) * rise_x

    def _flow(self, count: int) -> float:
        to_opening, to_client = self._tried[count] = self._split(count)
        levels = np.minimum(self._a + to_opening * self._da, self._b + to_client * self._db)
        return float(np.add.reduce(np.expm1(np.minimum(levels, _TOP_LEVEL)))) / self.paths

    def needed(self, guess: int = 1) -> int:
        """The least number of increases that brings the flow to 1. `guess` only speeds the search."""
        low, low_flow = 0, float(np.add.reduce(np.minimum(self.y, self.x)))
        if low_flow >= _FULL:
            return 0
        high, last, last_flow, count, tries = None, low, low_flow, max(guess, 1), 0
        while True:
            flow = self._flow(count)
            low, high = (low, count) if flow >= _FULL else (count, high)
            if high is not None and high - low <= max(1, high >> 50):
                return high
            # log1p(flow) is nearly linear in the count, so secants land close; halving is the safety net.
            slope = (math.log1p(flow) - math.log1p(last_flow)) / (count - last)
            last, last_flow, tries = count, flow, tries + 1
            if slope > 1e-200 and tries < 10:
                count = max(count + math.ceil((math.log(2) - math.log1p(flow)) / slope), low + 1)
                count = count if high is None else min(count, high - 1)
            else:
                count = 2 * low if high is None else (low + high) // 2
