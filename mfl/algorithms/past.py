"""The clients so far, among whom an algorithm may measure. It holds copies, and nothing of those to come."""

import numpy as np

from mfl.model.arrays import Floats, Ints, frozen
from mfl.model.costs import Spatial

_EMPTY = frozen(np.empty((0, 0)))


class Past:
    """One row a client: its position if a `metric` measures between positions, or else its distances."""

    def __init__(self, metric: Spatial | None, table: Floats = _EMPTY) -> None:
        self.metric = metric
        self._table, self._filled = table, len(table)
        self._waiting: list[list[float] | Floats] = []  # for the table, which most algorithms never ask for

    def add(self, point: list[float], distances: Floats) -> None:
        self._waiting.append(point if self.metric else distances)

    def between(self, client: int, others: Ints) -> Floats:
        rows = self._rows()
        if self.metric:
            return self.metric.between(rows[client][None], rows.take(others, axis=0)).ravel()
        return np.where(others == client, 0.0, (rows[others] + rows[client]).min(axis=1))

    def _rows(self) -> Floats:
        for row in self._waiting:
            if self._filled == len(self._table):
                room = np.zeros((self._filled // 8 + 1, len(row)))
                self._table = np.concatenate([self._table.reshape(-1, len(row)), room])
            self._table[self._filled] = row
            self._filled += 1
        self._waiting.clear()
        return self._table[: self._filled]

    def __reduce__(self) -> tuple[object, ...]:
        """A snapshot's copies share this table. It is full, so none of them writes to it."""
        return Past, (self.metric, frozen(self._rows().copy()))
