"""Positions that can be read, and are probably not what was meant."""

from collections.abc import Sequence

import numpy as np

from mfl.formats.contents import Point
from mfl.formats.tables.cells import Row
from mfl.formats.tables.geography import cities
from mfl.formats.tables.table import Table, row_numbers
from mfl.formats.tables.values.vocabulary import Field
from mfl.model.arrays import Flags, Floats
from mfl.model.costs import GreatCircle
from mfl.model.validation import shown

SWAPPED = "Latitude and longitude look swapped"
_MOSTLY = 0.7


def on_earth(table: Table, points: Sequence[Point], notes: list[str]) -> None:
    at = np.array(points)
    unplaced = (at[:, 0] == 0) & (at[:, 1] == 0)
    if unplaced.any():
        notes.append(
            f"Latitude and longitude are 0, 0 in {row_numbers(_rows(table, unplaced))}. That is in the Atlantic, "
            "and usually means that a look-up failed. Correct the position, or remove the row."
        )
    as_given, exchanged = cities.inhabited_share(points), cities.inhabited_share([(y, x) for x, y in points])
    if exchanged >= _MOSTLY and as_given <= exchanged / 2:
        row = next(row for row, point in zip(table.rows, points, strict=True) if not cities.inhabited_share([point]))
        notes.append(
            f"{SWAPPED}. {table.where(row, table.columns[Field.LATITUDE])} puts it far from any city, like most rows; "
            f"exchanged with {table.source(Field.LONGITUDE)}, they lie near cities."
        )
    elif (~unplaced).sum() > 2:
        _strays(table, at, ~unplaced, notes)


def _rows(table: Table, which: Flags) -> list[Row]:
    return [table.rows[i] for i in np.flatnonzero(which)]


def _strays(table: Table, at: Floats, placed: Flags, notes: list[str]) -> None:
    """Rows far from the others, and the slip that would bring them back."""
    some = at[placed][:: 1 + len(at) // 200]
    middle = some[np.median(GreatCircle().between(some, some), axis=1).argmin()][None]

    def away(points: Floats) -> Floats:
        return GreatCircle().between(points, middle)[:, 0]

    distance = away(at)
    usual = max(float(np.median(distance[placed])), 1.0)
    near = 4 * usual + 20  # km
    swapped = (
        placed & (distance > near) & (np.abs(at[:, 0]) <= 90) & (away(at[:, ::-1]) < np.minimum(distance / 3, near))
    )
    far = placed & ~swapped & (distance > 2 * near)
    unsigned = far & (np.minimum(away(at * [1, -1]), away(at * [-1, 1])) < np.minimum(distance / 4, near))
    lost = far & ~unsigned & (distance > max(15 * usual, 1000))
    for rows, doubt in (
        (swapped, f"{SWAPPED} in {{}}: exchanged, they lie among the other rows."),
        (
            unsigned,
            "A sign looks wrong in {}: far from the other rows as it stands, and among them with the other sign.",
        ),
        (lost, "Far from all other rows: {}. Check the latitude and longitude."),
    ):
        if rows.any():
            notes.append(doubt.format(row_numbers(_rows(table, rows))))


def on_the_plane(table: Table, points: Sequence[Point], notes: list[str]) -> None:
    at = np.array([point for point in points if any(point)] or points)
    if np.abs(at).max() > 360 or (np.abs(at * 10 - np.round(at * 10)) > 1e-6).mean() < _MOSTLY:
        return
    x, y = (shown(table.heading(table.columns[field])) for field in (Field.X, Field.Y))
    huddled = np.ptp(at, axis=0).max() < min(np.abs(at).max() / 4, 10) and len(at) > 2
    shares = [
        cities.inhabited_share([(a, b) for a, b in way.tolist()]) if np.abs(way[:, 1]).max() <= 90 else -1
        for way in (at, at[:, ::-1])
    ]
    if max(shares) >= (0 if huddled else _MOSTLY):
        east, north = (x, y) if shares[0] >= shares[1] else (y, x)
        notes.append(
            f"Columns {x} and {y} look like degrees, and are read as points on a plane. "
            f"For distances in km, choose {east} as the longitude and {north} as the latitude."
        )
