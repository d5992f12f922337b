"""Without positions facilities stand in one column, where many are mere specks. Those that are alike share a block."""

from itertools import pairwise

import numpy as np

from mfl.board.pictures.board_data import Block
from mfl.model.scenario import Scenario
from mfl.model.words import amount

_MOST_IN_A_COLUMN, _MOST_BLOCKS = 40, 20


def blocks_of(scenario: Scenario) -> list[Block]:
    """Empty, unless there are many unnamed facilities of a few kinds, and some serve one client alone."""
    costs, links = scenario.opening_costs, scenario.matrix
    if (
        len(costs) <= _MOST_IN_A_COLUMN
        or scenario.has_positions
        or any(facility.name for facility in scenario.facilities)
    ):
        return []
    differs = (costs[1:] != costs[:-1]) | (links[:, 1:] != links[:, :-1]).any(axis=0)
    starts = [0, *(np.flatnonzero(differs) + 1).tolist()]
    if len(starts) > _MOST_BLOCKS:
        return []
    reached = np.isfinite(links[:, starts]).sum(axis=0)
    if not (reached == 1).any() or not (reached > 1).any():
        return []
    cheapest_shared = costs[starts][reached > 1].min()

    def name(clients: int, cost: float) -> str:
        alone = "decoys" if cost < cheapest_shared else "private"
        return f"{'shared' if clients > 1 else alone if clients else 'unused'}, {amount(cost)}"

    spans = zip(pairwise([*starts, len(costs)]), reached, strict=True)
    return [Block(name(clients, costs[start]), start, end - start) for (start, end), clients in spans]
