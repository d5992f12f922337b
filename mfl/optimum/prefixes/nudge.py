"""Mending a neighbour's prices without the linear solver.

Prices prove an open set optimal when each lies between the client's last connection and its next open link, the
open facilities are offered their opening costs, and the closed ones are not. Prices that do so with room to spare
also prove more of the prefixes around.
"""

import numpy as np

from mfl.model.arrays import Flags, Floats
from mfl.optimum.instance import Instance

ROUNDS = 25
ROOM = 0.05  # the part of each opening cost to keep spare at first; every round settles for less


def nudge(instance: Instance, opened: Flags, prices: Floats) -> Floats | None:
    """Prices near these under which every margin has the right sign, if a few rounds find any."""
    m, shares = len(opened), opened.astype(float)
    least = instance.prices(shares)
    if np.isinf(least).any():
        return None
    most = np.minimum(instance.prices(shares, spare=1), least + instance.fees.max())
    facilities, costs = instance.links_below(most)
    ranks, clients = np.nonzero(costs < most)
    facilities, costs = facilities[ranks, clients], costs[ranks, clients]
    signs, room = np.where(opened, 1.0, -1.0), ROOM * instance.fees
    for rounds in range(ROUNDS):
        prices = prices.clip(least, most)
        offers = np.maximum(prices[clients] - costs, 0)
        wrong = signs * (instance.fees - np.bincount(facilities, offers, m))
        if rounds >= 2 and wrong.max() <= 0:
            return prices
        # Share each facility's shortfall among the clients whose prices can still move its way.
        movable = np.where(opened[facilities], (prices < most)[clients], (offers > 0) & (prices > least)[clients])
        steps = signs * np.maximum(wrong + room, 0) / np.maximum(np.bincount(facilities, movable, m), 1)
        prices = prices + np.bincount(clients, steps[facilities] * (opened[facilities] | (offers > 0)), len(prices))
        room = room * 0.85
    return None
