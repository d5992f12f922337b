"""The constructions behind the lower bounds."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from mfl.model.costs import Matrix, Tree
from mfl.model.scenario import Client, Facility, Scenario
from mfl.model.validation import InputError, shown, whole


def staircase(size: int = 25) -> Scenario:
    """Client t reaches facilities t and later, for free. The last facility alone is optimal."""
    return Scenario(
        [Facility(cost=100 + 0.001 * j) for j in range(size)],
        [Client(costs=np.where(np.arange(size) >= t, 0.0, np.inf)) for t in range(size)],
        costs=Matrix(),
    )


def decoys(clients: int = 8, shared: int = 40, own: int = 10, k: int = 20) -> Scenario:
    """Every client reaches the `shared` facilities, and its `own` slightly cheaper ones, for free.

    Any k shared facilities are optimal, unless there is only one client. Buying greedily opens the decoys instead.
    """
    owners = np.concatenate([np.full(shared, -1), np.repeat(np.arange(clients), own)])
    return Scenario(
        [Facility(cost=100 if owner < 0 else 99) for owner in owners],
        [Client(costs=np.where((owners < 0) | (owners == i), 0.0, np.inf)) for i in range(clients)],
        k,
        Matrix(),
    )


def lower_bound_tree(height: int = 3, opening_cost: float = 100.0, leaf: int = -1) -> Scenario:
    """Fotakis (2008): ever more clients on the way from the root to one `leaf`.

    Ties open the lowest leaf, so the last one is where an adversary turns against a deterministic algorithm.
    """
    model = Tree(height, opening_cost / height)
    nodes, leaves = model.network.nodes.tolist(), 2**height
    clients = []
    for depth in range(height + 1):
        x, y = nodes[((leaves + leaf % leaves) >> (height - depth)) - 1]
        clients += [Client(x=x, y=y)] * height**depth
    return Scenario([Facility(x=x, y=y, cost=opening_cost) for x, y in nodes[-leaves:]], clients, costs=model)


class Family(NamedTuple):
    build: Callable[[int], Scenario]
    size: str  # what the size counts
    usual: int
    most: int  # within the limits of a scenario


FAMILIES = {
    "tree": Family(lower_bound_tree, "height", 3, 6),
    "staircase": Family(staircase, "number of facilities", 25, 4_000),
    "decoys": Family(decoys, "number of clients", 8, 496),
}


def family_size(family: object, size: object = None) -> int:
    """The size, checked, or else the family's usual one."""
    if not isinstance(family, str) or family not in FAMILIES:
        raise InputError(f"There is no family {shown(family)}. Use one of: {', '.join(FAMILIES)}.")
    own = FAMILIES[family]
    return own.usual if size is None else whole(size, f"The size of the {family} (the {own.size})", 1, own.most)


def worst_case(family: str, size: int | None = None) -> Scenario:
    """A scenario from a family that is built to be hard.

    - "tree": Fotakis's lower bound for metric costs. `size` is its height, at most 6.
    - "staircase": each client reaches one facility fewer than the last. `size` counts the facilities.
    - "decoys": 40 facilities serve everyone, 10 cheaper ones serve each client alone, and k = 20. `size` counts the
      clients.

    >>> import mfl
    >>> stairs = mfl.worst_case("staircase", 10)
    >>> round(mfl.run(stairs, "greedy").cost.total / mfl.solve(stairs).total)
    10
    """
    size = family_size(family, size)
    return FAMILIES[family].build(size)
