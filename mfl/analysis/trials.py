"""Small seeded scenarios, awkward on purpose, to try algorithms on."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from mfl.model.costs import CostModel, Euclidean, Manhattan, Matrix, Roads, Squared, Tariffs
from mfl.model.scenario import Client, Facility, Scenario

_MODELS: tuple[CostModel, ...] = (Euclidean(), Matrix(), Manhattan(), Matrix(), Roads(), Squared(0.02), Tariffs())


@lru_cache(maxsize=256)
def trial(seed: int, *, missing_links: bool = True) -> Scenario:
    """Across seeds: every kind of cost, per-client k, weights, plans, ties, repeats, zeros and extreme scales."""
    rng = np.random.default_rng([seed, 2])
    m, n = int(rng.integers(1, 8)), int(rng.integers(1, 15))
    model, coarse = _MODELS[seed % len(_MODELS)], rng.random() < 0.35
    scale = float(rng.choice([1, 1, 1, 1e-6, 1e7]))

    def draw(*shape: int) -> list[float]:
        values = rng.uniform(0, 100, shape)
        return list((values // 25 * 25 if coarse else values).tolist())

    facilities = [Facility(x=x, y=y, cost=scale * f) for x, y, f in zip(draw(m), draw(m), draw(m), strict=True)]
    k, mixed, weighted = int(rng.integers(1, min(m, 3) + 1)), rng.random() < 0.4, rng.random() < 0.4
    gaps = missing_links and rng.random() < 0.6
    clients = []
    for x, y in zip(draw(n), draw(n), strict=True):
        need = int(rng.integers(1, m + 1)) if mixed else None
        client = Client(x=x, y=y, k=need, weight=scale * (rng.uniform(0.2, 5) if weighted else 1))
        if isinstance(model, Matrix):
            costs = np.array(draw(m))
            if gaps:
                costs[rng.permutation(m)[: rng.integers(m - (need or k) + 1)]] = np.inf
            client = replace(client, x=None, y=None, costs=costs)
        clients.append(client)
    if rng.random() < 0.5:
        facilities = [replace(facility, planned=rng.random() < 0.4) for facility in facilities]
    return Scenario(facilities, clients, k, model)
