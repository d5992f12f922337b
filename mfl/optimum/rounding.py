"""From shares of facilities to an open set that serves everyone."""

import numpy as np

from mfl.model.arrays import Flags, Floats
from mfl.optimum.instance import Instance


def rounded(instance: Instance, shares: Floats) -> Flags:
    """As many facilities as the shares add up to, the largest shares first; then what unserved clients need."""
    order = np.lexsort((instance.fees, -shares))
    opened = np.zeros(len(shares), bool)
    opened[order[: max(round(shares.sum()), instance.needs.max())]] = True
    if instance.complete:
        return opened
    reach = np.isfinite(instance.matrix)
    lacking = instance.needs - reach[:, opened].sum(axis=1)
    for j in order[~opened[order]]:
        if lacking.max() <= 0:
            break
        if (lacking[reach[:, j]] > 0).any():
            opened[j] = True
            lacking -= reach[:, j]
    return opened
