"""What is known about the optimum of every prefix. It only ever improves."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import overload

import numpy as np
from numpy.typing import NDArray

from mfl.model.arrays import Flags, Floats, Ints, frozen
from mfl.optimum.proof import TOLERANCE
from mfl.optimum.result import Prefixes

_FEW = 10  # so many passes over a matrix are quicker than sorting it


@dataclass(eq=False)
class Ledger:
    """Entry i is about the first `start` + i clients.

    Its best known solution opens the first `sizes[i]` facilities of `plans[i]`. A plan lists facilities in the
    order in which clients first use them, so that one plan serves many prefixes.
    """

    start: int
    lower: Floats
    opening: Floats
    connection: Floats
    plans: NDArray[np.object_]
    sizes: Ints

    @classmethod
    def of_plan(cls, fees: Floats, paid: Floats, first: Ints, start: int = 0) -> "Ledger":
        """The prefixes from `start` on under one solution, given each client's costs and facility's first client."""
        order = first.argsort(kind="stable")
        sizes = np.searchsorted(first[order], np.arange(start, len(paid) + 1))
        plans = np.empty(len(sizes), object)
        plans.fill(tuple(order[: sizes[-1]].tolist()))
        return cls(start, np.zeros(len(sizes)), running(fees[order])[sizes], running(paid)[start:], plans, sizes)

    @classmethod
    def at_a_glance(cls, fees: Floats, matrix: Floats, needs: Ints) -> "Ledger":
        """Bounds without solving: every client takes its cheapest links, and the fewest facilities must open."""
        ledger = cls.of_plan(fees, *_cheapest_links(matrix, needs))
        ledger.lower = ledger.connection + running(np.sort(fees))[np.maximum.accumulate(np.append(0, needs))]
        ledger._settle(slice(None))
        return ledger

    @classmethod
    def of_open_set(cls, fees: Floats, matrix: Floats, needs: Ints, opened: Sequence[int]) -> "Ledger":
        """Every client on its cheapest of these facilities, which must be as many as any client needs."""
        first = np.full(len(fees), len(needs))
        paid, first[list(opened)] = _cheapest_links(matrix.take(opened, axis=1), needs)
        return cls.of_plan(fees, paid, first)

    @property
    def stop(self) -> int:
        return self.start + len(self.lower)

    @property
    def upper(self) -> Floats:
        return self.opening + self.connection

    @property
    def proved(self) -> Flags:
        return self.lower >= self.upper

    def part(self, start: int, stop: int) -> "Ledger":
        """A copy of the entries for these prefixes."""
        at = np.arange(start, stop) - self.start
        return Ledger(start, self.lower[at], self.opening[at], self.connection[at], self.plans[at], self.sizes[at])

    def learn(self, other: "Ledger") -> None:
        """Take whatever is better in `other`, which covers some of these prefixes. A proved entry stays as it is."""
        at = slice(other.start - self.start, other.stop - self.start)
        upper = self.opening[at] + self.connection[at]
        better = (other.upper < upper) & (self.lower[at] < upper)
        for column in ("opening", "connection", "plans", "sizes"):
            getattr(self, column)[at][better] = getattr(other, column)[better]
        self.lower[at] = np.maximum(self.lower[at], other.lower)
        self._settle(at)

    def _settle(self, at: slice) -> None:
        upper = self.opening[at] + self.connection[at]
        self.lower[at] = np.where(self.lower[at] >= upper - TOLERANCE * upper, upper, self.lower[at])

    def prefixes(self, finished: bool) -> Prefixes:
        lower, opening = frozen(self.lower.copy()), frozen(self.opening.copy())
        opened = _OpenSets(self.plans.tolist(), self.sizes.tolist())
        return Prefixes(lower, frozen(self.upper), opening, frozen(self.proved), opened, finished)


def _cheapest_links(matrix: Floats, needs: Ints) -> tuple[Floats, Ints]:
    """What each client pays for its cheapest links, and each facility's first client among those."""
    n, m = matrix.shape
    paid, first = np.zeros(n), np.full(m, n)
    if n:
        nearest, costs = _nearest(matrix, int(needs.max()))
        used = np.arange(nearest.shape[1]) < needs[:, None]
        paid = np.where(used, costs, 0).sum(axis=1)
        np.minimum.at(first, nearest[used], np.nonzero(used)[0])
    return paid, first


def _nearest(matrix: Floats, depth: int) -> tuple[Ints, Floats]:
    """Each row's `depth` cheapest columns and their costs, the cheapest first."""
    if depth > _FEW:
        nearest = matrix.argsort(axis=1)[:, :depth]
        return nearest, np.take_along_axis(matrix, nearest, axis=1)
    left, rows = matrix.copy(order="C"), np.arange(len(matrix))
    nearest, costs = np.empty((len(rows), depth), np.intp), np.empty((len(rows), depth))
    for rank in range(depth):
        nearest[:, rank] = columns = left.argmin(axis=1)
        costs[:, rank], left[rows, columns] = left[rows, columns], np.inf
    return nearest, costs


def running(values: Floats) -> Floats:
    """Entry t is the sum of the first t values."""
    return np.concatenate([[0.0], values.cumsum()])


class _OpenSets(Sequence[tuple[int, ...]]):
    """Each prefix's open facilities, listed only when asked for."""

    def __init__(self, plans: list[tuple[int, ...]], sizes: list[int]) -> None:
        self._plans, self._sizes = plans, sizes

    def __len__(self) -> int:
        return len(self._plans)

    @overload
    def __getitem__(self, index: int) -> tuple[int, ...]: ...
    @overload
    def __getitem__(self, index: slice) -> "_OpenSets": ...
    def __getitem__(self, index: int | slice) -> "tuple[int, ...] | _OpenSets":
        if isinstance(index, slice):
            return _OpenSets(self._plans[index], self._sizes[index])
        return tuple(sorted(self._plans[index][: self._sizes[index]]))

    def __iter__(self) -> Iterator[tuple[int, ...]]:
        opened: tuple[int, ...] = ()
        last = None
        for t, (plan, size) in enumerate(zip(self._plans, self._sizes, strict=True)):
            if plan is not last or size != len(opened):
                opened, last = self[t], plan
            yield opened
