"""An algorithm's own state, or a set system, as the browser is sent it. A `description` is for screen readers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from mfl.algorithms.steps import Part


@dataclass(frozen=True)
class DrawnBar:
    name: str
    parts: Sequence[Part]
    note: str
    target: float | None
    mark: float | None
    lit: bool


@dataclass(frozen=True)
class BarsDiagram:
    bars: Sequence[DrawnBar]
    legend: Mapping[str, str]
    empty: str  # what to say if there are no bars
    description: str
    kind: Literal["bars"] = "bars"


@dataclass(frozen=True)
class DrawnEdge:
    cost: float
    fraction: float
    bought: bool
    cut: bool


@dataclass(frozen=True)
class DrawnPath:
    name: str
    opening: DrawnEdge | None
    client: DrawnEdge | None
    threshold: float | None
    live: bool
    open: bool  # a background run buys without opening
    best: bool  # the optimum uses it


@dataclass(frozen=True)
class FlowDiagram:
    paths: Sequence[DrawnPath]
    more: int  # paths not shown
    full: float  # the fraction that fills a gauge
    description: str
    kind: Literal["flow"] = "flow"


@dataclass(frozen=True)
class DrawnSet:
    name: str
    members: Sequence[int]
    cost: float
    chosen_at: Sequence[int]  # the prefixes whose cheapest cover has it


@dataclass(frozen=True)
class SetsDiagram:
    sets: Sequence[DrawnSet]
    elements: int
    description: str
    kind: Literal["sets"] = "sets"


@dataclass(frozen=True)
class DrawnLayer:
    role: str
    name: str
    values: Sequence[float]


@dataclass(frozen=True)
class DrawnLimit:
    name: str
    values: Sequence[float | None]
    joined: bool


@dataclass(frozen=True)
class ColumnsDiagram:
    axis: str
    labels: Sequence[str]
    layers: Sequence[DrawnLayer]
    limit: DrawnLimit | None
    description: str
    kind: Literal["columns"] = "columns"


Diagram = BarsDiagram | FlowDiagram | SetsDiagram | ColumnsDiagram
