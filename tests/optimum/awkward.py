"""Small seeded scenarios with everything that has tripped a solver."""

import numpy as np

from mfl import Client, Facility, Matrix, Scenario

KINDS = ("plane", "grid", "ties", "cover", "weak", "wide", "scaled", "outliers")


def awkward(kind, seed, most_facilities=8, most_clients=14):
    rng = np.random.default_rng([seed, KINDS.index(kind)])
    m, n = rng.integers(most_facilities // 2, most_facilities + 1), rng.integers(1, most_clients + 1)
    fees, matrix = _costs(kind, rng, m, n)
    needs = rng.integers(1, rng.integers(1, min(m, 4) + 1) + 1, n)
    missing = rng.random((n, m)) < (0.6 if kind == "cover" else rng.choice([0, 0, 0.3, 0.7]))
    for row, need in zip(missing, needs, strict=True):
        row[rng.permutation(m)[: need + rng.integers(2)]] = False
    weights = rng.choice([1, 1, 3, 0.37], n) if rng.random() < 0.3 else np.ones(n)
    rows = np.where(missing, np.inf, matrix)
    clients = [Client(costs=row, k=int(k), weight=w) for row, k, w in zip(rows, needs, weights, strict=True)]
    return Scenario([Facility(cost=float(fee)) for fee in fees], clients, 1, Matrix())


def _costs(kind, rng, m, n):
    if kind == "plane":
        return rng.uniform(0, 2, m), np.linalg.norm(rng.random((n, 1, 2)) - rng.random((m, 2)), axis=2)
    if kind == "grid":  # duplicate points, and so zero costs
        return np.full(m, 1.5), np.linalg.norm(rng.integers(3, size=(n, 1, 2)) - rng.integers(3, size=(m, 2)), axis=2)
    if kind == "ties":
        return rng.integers(4, size=m), rng.integers(4, size=(n, m))
    if kind == "cover":
        return 5 * rng.integers(2, 4, m), np.zeros((n, m))
    if kind == "wide":
        return 10 ** rng.uniform(-6, 9, m), 10 ** rng.uniform(-6, 9, (n, m))
    # Each client likes a few facilities, which makes the relaxation weak.
    fees, matrix = rng.uniform(2, 3, m), rng.random((n, m)) / 4 + 3 * (rng.random((n, m)) < 0.65)
    if kind == "scaled":
        scale = rng.choice([1e-6, 1e8])
        return fees * scale, matrix * scale
    if kind == "outliers":
        far = rng.choice([0, 1e9], (n, 1), p=[0.95, 0.05]) + rng.choice([0, 1e9], (n, m), p=[0.8, 0.2])
        return fees + rng.choice([0, 1e9], m, p=[0.8, 0.2]), matrix + far
    return fees, matrix


def from_costs(fees, matrix, k=1):
    return Scenario([Facility(cost=float(fee)) for fee in fees], [Client(costs=row) for row in matrix], k, Matrix())


def hopeless(seed=0):
    """Random costs make the relaxation so weak that no test could wait for the proof."""
    rng = np.random.default_rng(seed)
    return from_costs(rng.uniform(1000, 2000, 150), rng.uniform(0, 1000, (300, 150)))


def triangles(count, seed=0):
    """Separate odd cycles: each client can use two of its triangle's three corners, so two corners must open."""
    fees = np.random.default_rng(seed).uniform(10, 11, 3 * count)
    matrix = np.full((3 * count, 3 * count), np.inf)
    for i, row in enumerate(matrix):
        row[[i, i // 3 * 3 + (i + 1) % 3]] = 0
    return from_costs(fees, matrix)
