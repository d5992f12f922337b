"""Which facility the next client would open, for a whole rectangle of the plane."""

from collections.abc import Iterator

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from mfl.analysis.what_if.lookout import Lookout
from mfl.model.arrays import Flags, Floats, Ints
from mfl.model.costs import GreatCircle

NOTHING = -1  # opens there, or a client could not be served
SIDE = 129  # points of the finest lattice
_STEPS = (8, 4, 2)


class Shading:
    """`labels[row, column]` is the facility that opens at a point of a lattice from `low` to `high`, row 0 lowest.

    It tries a coarse lattice and the facilities' own places, then halves each cell in which the answers differ.
    So a region is missed only if it is narrower than a sixteenth of the side, and holds no facility.
    """

    def __init__(self, lookout: Lookout, low: Floats, high: Floats) -> None:
        self._lookout, self._low, self._pitch = lookout, low, (high - low) / (SIDE - 1)
        # A map across 180° goes on to the east with the western longitudes.
        self._wraps = isinstance(lookout.scenario.costs, GreatCircle) and high[0] > 180
        self.labels: Ints = np.full((SIDE, SIDE), NOTHING, dtype=np.intp)
        self._tried = np.zeros((SIDE, SIDE), dtype=bool)

    def places(self, points: Floats) -> Floats:
        """Points of the plane as (column, row)."""
        turns = np.outer(self._wraps & (points[:, 0] < self._low[0]), (360, 0))
        return np.asarray((points + turns - self._low) / self._pitch)

    def points(self, places: Floats) -> Floats:
        return self._low + self._pitch * places

    def work(self) -> Iterator[bool]:
        """Yields after each point, so that the caller can stop or pause; True when a coarse picture is ready."""
        wanted = np.zeros_like(self._tried)
        wanted[:: _STEPS[0], :: _STEPS[0]] = True
        places = np.rint(self.places(self._lookout.scenario.facility_points))
        columns, rows = places[((places >= 0) & (places < SIDE)).all(axis=1)].astype(int).T
        wanted[rows, columns] = True
        yield from self._try(wanted)
        self._fill(_STEPS[0])
        for step in _STEPS:
            yield True
            while (wanted := self._in_mixed_cells(step) & ~self._tried).any():
                yield from self._try(wanted)
            self._fill(step // 2)

    def _try(self, wanted: Flags) -> Iterator[bool]:
        rows, columns = wanted.nonzero()
        points = self.points(np.column_stack([columns, rows]).astype(float))
        for row, column, arrival in zip(rows, columns, self._lookout.what_ifs(points), strict=True):
            self.labels[row, column] = arrival.opened[0] if arrival and arrival.opened else NOTHING
            self._tried[row, column] = True
            yield False

    def _in_mixed_cells(self, step: int) -> Flags:
        """The points that halve the cells with more than one label."""
        cells = sliding_window_view(self.labels, (step + 1, step + 1))[::step, ::step]
        wanted = np.zeros_like(self._tried)
        for row, column in step * np.argwhere(cells.min(axis=(2, 3)) != cells.max(axis=(2, 3))):
            wanted[row : row + step + 1 : step // 2, column : column + step + 1 : step // 2] = True
        return wanted

    def _fill(self, step: int) -> None:
        """Points not tried take the label of the nearest point of the lattice with this step."""
        nearest = (np.arange(SIDE) + step // 2) // step * step
        self.labels = np.where(self._tried, self.labels, self.labels[np.ix_(nearest, nearest)])
