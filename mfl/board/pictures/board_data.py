"""A scenario, a run and its optima as the browser is sent them. Clients, arrivals and optima travel in chunks."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from mfl.board.pictures.pieces import Piece

CHUNK = 32
Lines = Sequence[Sequence[float]]  # each x, y, x, y…


@dataclass(frozen=True)
class DrawnFacility:
    name: str
    x: float | None
    y: float | None
    cost: float
    node: int | None  # where it joins a network
    planned: bool


@dataclass(frozen=True)
class Block:
    """The facilities from `start` on that are drawn together, as they cost the same to open and to each client."""

    name: str
    start: int
    count: int


@dataclass(frozen=True)
class Ground:
    facilities: Sequence[DrawnFacility]
    range: float | None
    spatial: bool  # a new point would have costs
    blocks: Sequence[Block]  # of all the facilities, or none


@dataclass(frozen=True)
class DrawnClient:
    x: float | None
    y: float | None
    name: str | None
    k: int | None
    weight: float
    node: int | None


@dataclass(frozen=True)
class ClientChunk:
    clients: Sequence[DrawnClient]
    costs: bytes  # clients × facilities, as little-endian 32-bit floats


@dataclass(frozen=True)
class Blank:
    kind: Literal["plane", "bipartite"]


@dataclass(frozen=True)
class WorldMap:
    land: Lines
    lakes: Lines
    borders: Lines
    regions: Lines
    kind: Literal["map"] = "map"


@dataclass(frozen=True)
class NetworkMap:
    kind: Literal["roads", "tree"]
    nodes: Sequence[Sequence[float]]
    edges: Sequence[tuple[int, int]]
    lengths: Sequence[float]
    previous: Sequence[Sequence[int]]
    river: Sequence[Sequence[float]] | None


Backdrop = Blank | WorldMap | NetworkMap


@dataclass(frozen=True)
class BoardData:
    ground: Piece[Ground]
    backdrop: Piece[Backdrop]
    clients: Sequence[Piece[ClientChunk]]
    extent: Sequence[Sequence[float]]  # the lower left and upper right corners


@dataclass(frozen=True)
class DrawnArrival:
    """`opening` and `connection` are running totals."""

    opened: Sequence[int]
    connected: Sequence[int]  # so many `main` links, then backup links up to the `needed`, then spare ones
    main: int
    needed: int
    spare_cost: float
    backups: Sequence[int]
    opening: float
    connection: float
    sentence: str


@dataclass(frozen=True)
class DrawnLevels:
    """The gauges after one arrival, as places in its chunk's `rows` and `legends`. Without targets, they are odds."""

    values: int
    targets: int | None
    peaks: int | None
    radius: float | None
    legend: int


@dataclass(frozen=True)
class GaugeChunk:
    levels: Sequence[DrawnLevels | None]
    rows: bytes  # each with one little-endian 32-bit float for each facility; NaN is no gauge
    legends: Sequence[str]


@dataclass(frozen=True)
class RunChunk:
    arrivals: Sequence[DrawnArrival]
    gauges: GaugeChunk | None


@dataclass(frozen=True)
class OptimaChunk:
    """An entry for each prefix. Its best known solution opens `sets[chosen]`."""

    lower: Sequence[float]
    upper: Sequence[float]
    opening: Sequence[float]
    proved: Sequence[bool]
    chosen: Sequence[int]
    needs: Sequence[int]  # of the prefix's last client
    sets: Sequence[Sequence[int]]


@dataclass(frozen=True)
class Optima:
    chunks: Sequence[Piece[OptimaChunk]]
    finished: bool
