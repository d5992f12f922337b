"""The ground that equal discs cover between them, on the plane or on the Earth, in closed form.

Each disc is given the part of itself that is nearer to its own centre than to any other. Seen from that centre, the
part is a fan of wedges, and each wedge ends either at the rim or at the straight line halfway to another centre.
"""

from dataclasses import dataclass

import numpy as np

from mfl.model.arrays import Floats, Ints
from mfl.model.costs import EARTH_RADIUS_KM, CostModel, GreatCircle
from mfl.model.validation import MAX_NUMBER

SMALLEST_RADIUS = 1e-6
_SAME_PLACE = 1e-9  # of the radius
_BATCH = 2_000


def largest_radius(costs: CostModel) -> float:
    """On the Earth, the method needs a disc to be less than a hemisphere."""
    return 5_000 if isinstance(costs, GreatCircle) else MAX_NUMBER


@dataclass(frozen=True, eq=False)
class Discs:
    """On the Earth, `centres` are in degrees and `radius` is in km."""

    centres: Floats
    radius: float
    on_earth: bool

    def covered(self, sets: Ints) -> Floats:
        """For each row of indices, the area under any of those discs. One disc has area 1."""
        if sets.shape[1] == 1:
            return np.ones(len(sets))
        return np.concatenate([self._covered(sets[n : n + _BATCH]) for n in range(0, len(sets), _BATCH)])

    def _covered(self, sets: Ints) -> Floats:
        radius = self.radius / EARTH_RADIUS_KM if self.on_earth else self.radius
        size = sets.shape[1]
        others = np.array([[other for other in range(size) if other != own] for own in range(size)])
        distance, bearing = self._seen(sets[:, :, None], sets[:, others])  # set × disc × other disc
        same = distance < _SAME_PLACE * radius
        counts = ~(same & (others < np.arange(size)[:, None])).any(axis=2)  # of discs in one place, only the first
        half = np.where(same, radius, np.minimum(distance / 2, radius))  # a line that only touches cuts nothing
        # In direction φ, a line lies at 1 / (nearness × cos(φ − bearing)) radii; on a sphere, by their tangents.
        nearness = np.tan(radius) / np.tan(half) if self.on_earth else radius / half

        to_rim = np.arccos(np.minimum(1 / nearness, 1))
        normals, (a, b) = nearness * np.exp(1j * bearing), np.triu_indices(size - 1, 1)
        corners = np.angle(normals[..., a] - normals[..., b]) + np.pi / 2
        edges = np.sort(np.dstack([bearing - to_rim, bearing + to_rim, corners, corners + np.pi]) % (2 * np.pi))
        widths = np.diff(edges, append=edges[..., :1] + 2 * np.pi)

        closeness = nearness[..., None, :] * np.cos((edges + widths / 2)[..., None] - bearing[..., None, :])
        line = closeness.argmax(axis=3)
        start, height = edges - np.take_along_axis(bearing, line, 2), np.take_along_axis(half, line, 2)
        triangles = self._right_triangle(height, start + widths) - self._right_triangle(height, start)
        disc = 4 * np.pi * np.sin(radius / 2) ** 2 if self.on_earth else np.pi * radius**2
        wedges = np.where(closeness.max(axis=3) > 1, triangles / disc, widths / (2 * np.pi))
        return np.asarray((wedges.sum(axis=2) * counts).sum(axis=1))

    def _seen(self, origins: Ints, targets: Ints) -> tuple[Floats, Floats]:
        """How far each target is from its origin, and in which direction. On the Earth, both are angles."""
        here, there = self.centres[origins], self.centres[targets]
        east, north = np.moveaxis(there - here, -1, 0)
        if not self.on_earth:
            return np.hypot(east, north), np.arctan2(north, east)
        east, north, start, end = map(np.radians, (east, north, here[..., 1], there[..., 1]))
        drop = 2 * np.cos(end) * np.sin(east / 2) ** 2
        x, y = np.cos(end) * np.sin(east), np.sin(north) + np.sin(start) * drop
        return np.arctan2(np.hypot(x, y), np.cos(north) - np.cos(start) * drop), np.arctan2(y, x)

    def _right_triangle(self, side: Floats, angle: Floats) -> Floats:
        """The signed area of a triangle with this angle at one end of `side`, and a right angle at the other."""
        if not self.on_earth:
            return side**2 * np.tan(angle) / 2
        opposite = np.arctan(np.sin(side) * np.tan(angle))
        return np.asarray(2 * np.arctan(np.tan(side / 2) * np.tan(opposite / 2)))
