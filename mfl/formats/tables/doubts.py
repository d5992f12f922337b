"""Positions and costs that can be read, and are probably not what was meant."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from mfl.formats.contents import Contents, Point
from mfl.formats.tables.cells import row_numbers
from mfl.formats.tables.geography.cities import MOSTLY, inhabited_share
from mfl.formats.tables.table import Table
from mfl.model.arrays import Flags, Floats
from mfl.model.costs import GreatCircle, side_by_side
from mfl.model.validation import shown
from mfl.model.words import counted, listed

SWAPPED = "Latitude and longitude look swapped"
_SIGNS = {"longitude": (-1, 1), "latitude": (1, -1), "latitude and longitude": (-1, -1)}


def on_earth(table: Table, points: Sequence[Point], notes: list[str]) -> None:
    at, (north, east) = np.array(points), (table.fields[field] for field in table.position)
    placed = np.any(at, axis=1)
    if not placed.all():
        cause = "That is in the Atlantic, and usually means that a look-up failed. Correct or remove it."
        notes.append(f"Latitude and longitude are 0, 0 in {_rows(table, ~placed)}. {cause}")

    def mends(other: Floats) -> bool:
        return inhabited_share(other[:2000].tolist()) >= max(MOSTLY, 2 * inhabited_share(points[:2000]))

    if mends(at[:, ::-1]):
        row = next(row for row, point in zip(table.rows, points, strict=True) if not inhabited_share([point]))
        exchanged = f"exchanged with column {east}, they lie near cities"
        notes.append(f"{SWAPPED}. {north.where(row)} puts it far from any city, like most rows; {exchanged}.")
    elif placed.sum() > 2:
        if at.min() >= 0 and (lost := next((what for what, signs in _SIGNS.items() if mends(at * signs)), None)):
            cure = "West and south need a minus, or a heading such as 'Longitude (W)'."
            notes.append(f"Most rows lie far from any city, and near one with a minus on the {lost}. {cure}")
        _strays(table, at, placed, notes)


def _rows(table: Table, which: Flags) -> str:
    return row_numbers([table.rows[i] for i in np.flatnonzero(which)])


def _strays(table: Table, at: Floats, placed: Flags, notes: list[str]) -> None:
    """Rows far from the others, and the slip that would bring them back."""
    some = at[placed][:: 1 + len(at) // 200]
    middle = some[np.median(GreatCircle().between(some, some), axis=1).argmin()][None]

    def away(points: Floats) -> Floats:
        return GreatCircle().between(points, middle)[:, 0]

    distance = away(at)
    usual = max(float(np.median(distance[placed])), 1.0)
    near = 4 * usual + 20  # km
    swapped = placed & (distance > near) & (away(at[:, ::-1]) < np.minimum(distance / 3, near))
    swapped &= np.abs(at[:, 0]) <= 90
    far = placed & ~swapped & (distance > 2 * near)
    unsigned = far & (np.minimum(away(at * [1, -1]), away(at * [-1, 1])) < np.minimum(distance / 4, near))
    for rows, doubt in (
        (swapped, f"{SWAPPED} in {{}}: exchanged, they lie among the other rows."),
        (unsigned, "A sign looks wrong in {}: far from the other rows as it stands, among them with the other sign."),
        (far & ~unsigned & (distance > max(15 * usual, 1000)), "Far from all other rows: {}. Check the position."),
    ):
        if rows.any():
            notes.append(doubt.format(_rows(table, rows)))


def on_the_plane(table: Table, points: Sequence[Point], notes: list[str]) -> None:
    at, (x, y) = np.array([point for point in points if any(point)] or points), map(table.fields.get, table.position)
    if np.abs(at).max() > 360 or (np.abs(at * 10 - np.round(at * 10)) > 1e-6).mean() < MOSTLY:
        return
    ways = {columns: way for columns, way in (((x, y), at), ((y, x), at[:, ::-1])) if np.abs(way[:, 1]).max() <= 90}
    for (east, north), way in sorted(ways.items(), key=lambda item: -inhabited_share(item[1].tolist())):
        span, across_180 = max(np.ptp(side_by_side(way[:, 0])), np.ptp(way[:, 1])), np.ptp(way[:, 0]) > 300
        huddled = span < min(np.abs(at).max() / 4, 45 if across_180 else 10) and len(at) > 2
        if huddled or inhabited_share(way.tolist()) >= MOSTLY:
            cure = f"For distances in km, choose {east} as the longitude and {north} as the latitude."
            notes.append(f"Columns {x} and {y} look like degrees, and are read as points on a plane. {cure}")
            return


def of_the_whole(found: Contents, notes: list[str]) -> None:
    """What only shows once the tables are put together."""
    keys = [(site.name or "").casefold() if found.links is not None else site.point for site in found.sites]
    counts = Counter(keys)
    if twice := [shown(its.name or key) for its, key in zip(found.sites, keys, strict=True) if key and counts[key] > 1]:
        cure = "Each counts as a site of its own, and can back up its twin. If it is one site, remove the repeat."
        notes.append(f"Sites listed twice, or at one place: {listed([*dict.fromkeys(twice)], 6)}. {cure}")
    if found.links is not None and (cost := placeholder(found.links)):
        said = f"The cost {cost:.15g} ({counted(int((found.links == cost).sum()), 'pair')}) is far above all others"
        notes.append(f"{said}, and is counted. If it means no route, make it no link (--no-link {cost:.15g}).")
    if found.links is None and found.on_earth and found.sites and found.customers:
        some = (side[:: 1 + len(side) // 500] for side in (found.sites, found.customers))
        ours, theirs = (np.array([place.point for place in side]) for side in some)
        slips = {f"the other sign on the {what}": theirs * signs for what, signs in _SIGNS.items()}
        slips |= {"latitude and longitude swapped": theirs[:, ::-1], "": theirs}
        km = {slip: float(np.median(GreatCircle().between(at, ours).min(axis=1))) for slip, at in slips.items()}
        if km[""] > max(300, 4 * km[slip := min(km, key=km.__getitem__)]):
            said = f"The customers lie far from every site, about {km['']:,.0f} km; with {slip}, {km[slip]:,.0f} km"
            notes.append(f"{said}. Correct the rows of the sites or of the customers.")


def placeholder(links: Floats) -> float | None:
    """The largest cost, if it is like those that programs and people write for "no route"."""
    top = float(links.max(initial=0, where=np.isfinite(links)))
    below = float(links.max(initial=0, where=links < top))
    usual = re.fullmatch(r"9{3,}(?:\.9+)?|32767|65535|2147483\.?647|4294967\.?295", f"{top:.15g}")
    odd = re.fullmatch(r"99|10{3,}", f"{top:.15g}") or (links == top).sum() > 1
    clear = top > 1.5 * below and links.min() < top if usual else below and top > below * (8 if odd else 100)
    return top if clear else None
