"""The optimum by trying every open set. It shares no code with the solver."""

import numpy as np

from mfl.model.scenario import Scenario


def brute_force(scenario: Scenario) -> float:
    places = np.arange(len(scenario.facilities))
    open_sets = (np.arange(2 ** len(places))[:, None] >> places) % 2 == 1
    links = np.sort(np.where(open_sets[:, None], scenario.matrix, np.inf))  # by open set and client, cheapest first
    paid = np.where(places < scenario.needs[:, None], links, 0).sum(axis=(1, 2))
    return float((paid + (open_sets * scenario.opening_costs).sum(axis=1)).min())
