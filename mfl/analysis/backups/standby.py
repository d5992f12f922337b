"""What a connection costs if it is paid in full only while it is in use."""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial import Polynomial

from mfl.model.arrays import Floats


@dataclass(frozen=True)
class Standby:
    """A connection costs `share` of its price always, and the rest while it is its client's cheapest that stands.

    A share of 1 is the paper's model. A share of 0 is the reliability model of Snyder and Daskin (Transportation
    Science, 2005), cut off at k. `chance` is that of a facility being down.
    """

    share: float = 1.0
    chance: float = 0.0

    def __post_init__(self) -> None:
        if self.share == 1:  # the chance then moves no cost, and a new one should need no new solve
            object.__setattr__(self, "chance", 0.0)

    def weights(self, count: int) -> Floats:
        """The share of its price that each of a client's connections costs, the cheapest first. They never rise."""
        return self.weights_if((1 - self.chance) * self.chance ** np.arange(count))

    def weights_if(self, in_use: Floats) -> Floats:
        """The same for connections that are in use for these shares of the time."""
        return self.share + (1 - self.share) * in_use

    def cost_by_chance(self, by_rank: Floats) -> Polynomial:
        """What connections cost at any chance, given the full prices of all first ones, all second ones, and so on."""
        return self.share * float(by_rank.sum()) + (1 - self.share) * Polynomial([1, -1]) * Polynomial(by_rank)
