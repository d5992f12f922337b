"""What a step of a proof shows beside the board."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from mfl.model.arrays import Flags, Floats, Ints

MOST_COLUMNS = 40  # what a projector can show

Role = Literal["opening", "connection", "best", "earlier", "unpaid", "failed"]


@dataclass(frozen=True)
class Layer:
    """One value for each column. Its role picks its colour, and negative values hang below the axis."""

    role: Role
    name: str
    values: Sequence[float]


@dataclass(frozen=True)
class Limit:
    """A height for each column: marks, or one `joined` line."""

    name: str
    values: Sequence[float]
    joined: bool = False


@dataclass(frozen=True)
class Columns:
    """Stacked columns, with the limit that a step puts on them. `axis` says what the labels are."""

    title: str
    axis: str
    labels: Sequence[str]
    layers: Sequence[Layer]
    limit: Limit | None = None


@dataclass(frozen=True)
class ByFacility:
    """A figure for each facility of the optimum, the most telling first, with its clients and a note on it."""

    figures: Mapping[int, Columns]
    clients: Mapping[int, Sequence[int]]
    notes: Mapping[int, str]


@dataclass(frozen=True)
class Cut:
    """One client's paths at one moment. The cut is the lighter edge of each `rising` path; `best` are the optimum's."""

    client: int
    y: Floats
    x: Floats
    rising: Flags
    best: Flags


Figure = Columns | ByFacility | Cut


def columns(
    title: str,
    axis: str,
    labels: Sequence[str],
    layers: Sequence[tuple[Role, str, Floats]],
    limit: tuple[str, Floats] | None = None,
    shown: Ints | None = None,
    joined: bool = False,
) -> Columns:
    """Columns from arrays, of which only those `shown` are kept. A layer of zeros is left out."""
    at = np.arange(len(labels)) if shown is None else shown
    return Columns(
        title,
        axis if len(at) == len(labels) else f"{axis} ({len(at)} of {len(labels):,})",
        [labels[i] for i in at],
        [Layer(role, name, values[at].tolist()) for role, name, values in layers if values[at].any()],
        None if limit is None else Limit(limit[0], limit[1][at].tolist(), joined),
    )


def by_client(
    title: str, layers: Sequence[tuple[Role, str, Floats]], limit: tuple[str, Floats] | None = None
) -> Columns:
    """A column for each of the newest clients."""
    count = len(layers[0][2])
    numbers = [str(i + 1) for i in range(count)]
    return columns(title, "client", numbers, layers, limit, np.arange(count)[-MOST_COLUMNS:])


def by_seed(title: str, layers: Sequence[tuple[Role, str, Floats]], lowest: bool = False) -> Columns:
    """A column for each seed, the cheapest first, and a line at their mean, or at that of the `lowest` layer alone."""
    totals = np.sum([values for _, _, values in layers], axis=0)
    name, averaged = (f"{layers[0][1]}: the mean", layers[0][2]) if lowest else ("the mean", totals)
    mean = name, np.full(len(totals), averaged.mean())
    figure = columns(title, "", [""] * len(totals), layers, mean, totals.argsort(kind="stable"), joined=True)
    return replace(figure, axis=f"{len(totals)} seeds, the cheapest first")


def costs(title: str, named: Mapping[str, tuple[float, float]]) -> Columns:
    """A few totals side by side, each as its opening and its connection cost."""
    opening, connection = np.array(list(named.values()), dtype=float).T
    finite = np.flatnonzero(np.isfinite(opening + connection))
    layers: list[tuple[Role, str, Floats]] = [("opening", "openings", opening), ("connection", "links", connection)]
    return replace(columns(title, "", list(named), layers, shown=finite), axis="")
