"""A shading's lattice of labels as smooth outlines."""

from collections import defaultdict

import numpy as np

from mfl.analysis.what_if.shading import NOTHING, SIDE, Shading
from mfl.board.what_if.messages import Point, Region
from mfl.model.arrays import Flags, Floats, Ints

_CLEAR = 11  # lattice points around a facility that its marker and its numbers take up


def regions(shading: Shading, facilities: Floats, clients: Floats) -> list[Region]:
    """Each region's name goes where it is farthest from the region's edge, the facilities and the clients."""
    across, up = np.meshgrid(np.arange(SIDE), np.arange(SIDE))
    free = (up > _CLEAR) & (up < SIDE - _CLEAR)  # the caption and the ghost's words stand at the edges
    for points, reach in ((facilities[:100], _CLEAR), (clients if len(clients) <= 100 else clients[:0], 2)):
        for x, y in shading.places(points):
            free &= np.hypot(across - x, up - y) > reach
    found = []
    for facility in np.setdiff1d(shading.labels, NOTHING).tolist():
        inside = shading.labels == facility
        depth = depths(inside & free)
        row, column = divmod(int(depth.argmax()), SIDE)
        loops = [shading.points(_smooth(loop)).ravel().tolist() for loop in outlines(inside)]
        middle = Point(*shading.points(np.array([column, row], dtype=float)).tolist())
        found.append(Region(facility, loops, middle, float(depth.max()) / SIDE))
    return found


def depths(inside: Flags) -> Floats:
    """Each cell's distance to the nearest that is outside, or beyond the lattice."""
    padded = np.pad(inside, 1)
    rows = np.arange(len(padded))[:, None]
    below = np.maximum.accumulate(np.where(padded, 0, rows))
    above = np.minimum.accumulate(np.where(padded, len(padded), rows)[::-1])[::-1]
    in_column = np.minimum(rows - below, above - rows) ** 2
    squares, shift = in_column.copy(), 1
    while shift**2 < squares.max():  # a column that is farther off holds nothing nearer
        squares[:, shift:] = np.minimum(squares[:, shift:], in_column[:, :-shift] + shift**2)
        squares[:, :-shift] = np.minimum(squares[:, :-shift], in_column[:, shift:] + shift**2)
        shift += 1
    return np.asarray(np.sqrt(squares[1:-1, 1:-1]))


def outlines(inside: Flags) -> list[Floats]:
    """Closed loops of (column, row) around the cells that are inside. Filled by the even-odd rule, they give those."""
    padded = np.pad(inside, 1)
    onward: dict[tuple[int, int], list[tuple[int, int]]] = defaultdict(list)
    # Each side of a cell that faces outside is an edge from corner to corner, with the cell on its left.
    for (right, above), start, end in (
        ((0, -1), (0, 0), (1, 0)),
        ((1, 0), (1, 0), (1, 1)),
        ((0, 1), (1, 1), (0, 1)),
        ((-1, 0), (0, 1), (0, 0)),
    ):
        cells: Ints = np.argwhere(padded & ~np.roll(padded, (-above, -right), axis=(0, 1)))
        for row, column in cells.tolist():
            onward[column + start[0], row + start[1]].append((column + end[0], row + end[1]))
    loops = []
    for corner in list(onward):
        loop = []
        while onward[corner]:
            loop.append(corner := onward[corner].pop())
        if loop:
            loops.append(np.array(loop) - 1.5)
    return loops


def _smooth(loop: Floats) -> Floats:
    """Without the lattice's steps. Along the window's own edge, the outline stays just out of sight."""
    beyond = (loop > SIDE - 1).astype(float) - (loop < 0)
    loop = loop + 2 * beyond
    for _ in range(min(16, len(loop) // 12)):
        loop = np.where(beyond, loop, (np.roll(loop, 1, axis=0) + 2 * loop + np.roll(loop, -1, axis=0)) / 4)
    return np.asarray(loop)
