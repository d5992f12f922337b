"""One prefix's solution and prices, carried over to the prefixes around it.

One client more or less seldom changes the sign of a margin, so this often proves the neighbours outright.
"""

import numpy as np

from mfl.model.arrays import Flags, Floats
from mfl.optimum import proof
from mfl.optimum.instance import Instance
from mfl.optimum.prefixes.ledger import Ledger, running

CELLS = 250_000  # the most margins to work out; a wider stretch is bounded at every few prefixes


def extend(instance: Instance, opened: Flags, prices: Floats) -> Floats:
    """`prices` for all the clients: each one beyond them pays for its last connection to `opened`."""
    n = len(instance.needs)
    if len(prices) >= n:
        return prices[:n]
    later = instance.part(len(prices), n)
    paying = later.prices(opened.astype(float))
    if np.isinf(paying).any():
        paying = np.where(np.isinf(paying), later.prices(np.ones(len(opened))), paying)
    return np.concatenate([prices, paying])


def carry(instance: Instance, opened: Flags, prices: Floats, start: int) -> Ledger:
    """Bounds for the instance's prefixes from `start` on."""
    (n, m), fees = instance.matrix.shape, instance.fees
    ledger = Ledger.of_plan(fees, *instance.connect(opened), start)
    prices = extend(instance, opened, prices)
    stride = (n - start) * m // CELLS + 1
    marks = np.arange(start, n + 1, stride)
    facilities, offers = instance.offers(prices)
    next_mark = ((np.arange(n) - start) // stride + 1).clip(0)
    offered = np.bincount((next_mark * m + facilities).ravel(), offers.ravel(), (len(marks) + 1) * m)
    margins = proof.margins(fees, offered.reshape(-1, m)[:-1].cumsum(axis=0, dtype=float))
    bounds = proof.dues(running(instance.needs * prices)[marks]) + np.minimum(margins, 0).sum(axis=1)
    ledger.lower = bounds.repeat(stride)[: n + 1 - start]  # more clients never cost less
    return ledger
