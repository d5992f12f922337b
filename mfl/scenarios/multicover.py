"""Set multicover, and the two reductions of the paper's Section 2.1."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from mfl.model.costs import Matrix
from mfl.model.scenario import Client, Facility, Scenario
from mfl.model.validation import MAX_FACILITIES, InputError, check_size, whole
from mfl.model.words import counted


@dataclass(frozen=True)
class SetCover:
    """Choose sets, as cheaply as can be, so that element i lies in `needs[i]` of them.

    Where `owners` is given, sets with the same owner count once for an element. Without that, two groups
    of one facility would pass for two connections, and the optimum would fall for k > 1.

    >>> import mfl
    >>> cover = mfl.SetCover(sets=[{0, 1}, {1, 2}], costs=[3, 4], needs=[1, 2, 1])
    >>> cover.is_covered_by([0]), cover.is_covered_by([0, 1])
    (False, True)
    """

    sets: Sequence[Collection[int]]
    costs: Sequence[float]
    needs: Sequence[int]
    owners: Sequence[int] | None = None

    def __post_init__(self) -> None:
        if len(self.costs) != len(self.sets) or (self.owners is not None and len(self.owners) != len(self.sets)):
            raise InputError(f"There are {len(self.sets)} sets. Give one cost for each, and one owner or none.")
        for j, members in enumerate(self.sets):
            for element in members:
                whole(element, f"An element of set {j + 1}", 0, len(self.needs) - 1)

    def __repr__(self) -> str:
        return f"<SetCover: {counted(len(self.sets), 'set')}, {counted(len(self.needs), 'element')}>"

    def is_covered_by(self, chosen: Collection[int]) -> bool:
        owners = range(len(self.sets)) if self.owners is None else self.owners
        return all(len({owners[j] for j in chosen if i in self.sets[j]}) >= k for i, k in enumerate(self.needs))


def from_set_cover(cover: SetCover) -> Scenario:
    """Sets become facilities. A connection is free inside its set, and missing outside it.

    >>> import mfl
    >>> mfl.solve(mfl.from_set_cover(mfl.SetCover([{0, 1}, {1}, {0}], costs=[3, 2, 2], needs=[1, 1]))).open
    (0,)
    """
    if cover.owners is not None and max(cover.needs, default=1) > 1:
        raise InputError("Sets with owners are facilities only for k = 1. Use the scenario that they came from.")
    check_size(len(cover.sets), len(cover.needs))
    links = np.full((len(cover.needs), len(cover.sets)), np.inf)
    for j, members in enumerate(cover.sets):
        links[list(members), j] = 0
    k = min(cover.needs, default=1)
    clients = [Client(costs=row, k=None if need == k else need) for row, need in zip(links, cover.needs, strict=True)]
    return Scenario([Facility(cost=cost) for cost in cover.costs], clients, k, Matrix())


def to_set_cover(scenario: Scenario) -> SetCover:
    """One set for each facility and each group of clients in its reach, priced at opening plus connections.

    >>> import mfl
    >>> mfl.to_set_cover(mfl.generate(facilities=2, clients=3))
    <SetCover: 14 sets, 3 elements>
    """
    reach = [np.flatnonzero(np.isfinite(column)).tolist() for column in scenario.matrix.T]
    if sum(2 ** len(clients) - 1 for clients in reach) > MAX_FACILITIES:
        raise InputError(
            f"Every group of clients becomes a set, which makes over {MAX_FACILITIES:,}. Use fewer clients."
        )
    groups = [
        (j, group)
        for j, clients in enumerate(reach)
        for size in range(1, len(clients) + 1)
        for group in combinations(clients, size)
    ]
    return SetCover(
        [group for _, group in groups],
        [float(scenario.opening_costs[j] + scenario.matrix[list(group), j].sum()) for j, group in groups],
        scenario.needs.tolist(),
        [j for j, _ in groups],
    )
