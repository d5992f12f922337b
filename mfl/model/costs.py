"""Cost models. A pair's cost depends on the model and that pair's two positions, and on nothing else."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from numpy.typing import NDArray

from mfl.model.arrays import Flags, Floats, Ints
from mfl.model.networks import ROAD_GRID, Network, river_x, road_network, tree_network
from mfl.model.validation import number, positive, whole

EARTH_RADIUS_KM = 6371.0088


@dataclass(frozen=True)
class CostModel:
    """How connections are priced. A subclass's fields are its settings in the scenario file."""

    id: ClassVar[str]
    label: ClassVar[str]
    metric: ClassVar[bool] = False

    def _set(self, name: str, value: float) -> None:
        object.__setattr__(self, name, value)


@dataclass(frozen=True)
class Matrix(CostModel):
    """Each client lists its own costs.

    >>> import mfl
    >>> mfl.Scenario([mfl.Facility(cost=5)] * 2, [mfl.Client(costs=[3, None])], costs=mfl.Matrix()).matrix
    array([[ 3., inf]])
    """

    id = "matrix"
    label = "Cost matrix"


@dataclass(frozen=True)
class Spatial(CostModel, ABC):
    @abstractmethod
    def between(self, a: Floats, b: Floats) -> Floats:
        """The cost from each point of `a` (rows) to each point of `b` (columns); ∞ for no link."""


def _straight(a: Floats, b: Floats) -> Floats:
    dx, dy = a[:, :1] - b[:, 0], a[:, 1:] - b[:, 1]
    dx *= dx  # in place, since fresh memory would cost more than the sums
    dx += np.square(dy, out=dy)
    return np.sqrt(dx, out=dx)


@dataclass(frozen=True)
class Euclidean(Spatial):
    """The straight-line distance.

    >>> import mfl
    >>> site, client = mfl.Facility(x=0, y=0, cost=1), mfl.Client(x=3, y=4)
    >>> mfl.Scenario([site], [client], costs=mfl.Euclidean()).matrix
    array([[5.]])
    """

    id = "euclidean"
    label = "Straight line"
    metric = True

    def between(self, a: Floats, b: Floats) -> Floats:
        return _straight(a, b)


@dataclass(frozen=True)
class Manhattan(Spatial):
    """The distance across plus the distance up.

    >>> import mfl
    >>> site, client = mfl.Facility(x=0, y=0, cost=1), mfl.Client(x=3, y=4)
    >>> mfl.Scenario([site], [client], costs=mfl.Manhattan()).matrix
    array([[7.]])
    """

    id = "manhattan"
    label = "Manhattan"
    metric = True

    def between(self, a: Floats, b: Floats) -> Floats:
        return np.abs(a[:, :1] - b[:, 0]) + np.abs(a[:, 1:] - b[:, 1])


@dataclass(frozen=True)
class GreatCircle(Spatial):
    """x is longitude and y latitude, in degrees; a connection costs `price` per km.

    >>> import mfl
    >>> site, client = mfl.Facility(x=0, y=0, cost=1), mfl.Client(x=1, y=0)
    >>> mfl.Scenario([site], [client], costs=mfl.GreatCircle(price=2)).matrix.round()
    array([[222.]])
    """

    id = "great-circle"
    label = "Distance on Earth"
    metric = True
    price: float = 1.0

    def __post_init__(self) -> None:
        self._set("price", positive(self.price, "The price per km"))

    def between(self, a: Floats, b: Floats) -> Floats:
        a, b = np.radians(a), np.radians(b)
        across = np.cos(a[:, 1:]) * np.cos(b[:, 1]) * np.sin((a[:, :1] - b[:, 0]) / 2) ** 2
        haversine = np.minimum(np.sin((a[:, 1:] - b[:, 1]) / 2) ** 2 + across, 1)
        return np.asarray(self.price * 2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(haversine)))


def side_by_side(longitudes: Floats) -> Floats:
    """For a map: with 360 added to those in the west, if the places lie closer together across 180° than across 0°."""
    across = np.where(longitudes < 0, longitudes + 360, longitudes)
    return across if len(across) and np.ptp(across) < min(np.ptp(longitudes), 180) else longitudes


@dataclass(frozen=True)
class OnNetwork(Spatial):
    """Shortest ways through a graph that each point joins at one node."""

    metric = True

    @property
    @abstractmethod
    def network(self) -> Network: ...

    def entries(self, points: Floats) -> Ints:
        """The node at which each point joins."""
        return np.asarray(_straight(points, self.network.nodes).argmin(axis=1))

    def between(self, a: Floats, b: Floats) -> Floats:
        return self.network.distances[np.ix_(self.entries(a), self.entries(b))]


@dataclass(frozen=True)
class Roads(OnNetwork):
    """Straight to the nearest crossing on the same bank of the river, then by road.

    >>> import mfl
    >>> by_road, straight = mfl.generate(costs=mfl.Roads(bridges=1)), mfl.generate()
    >>> mfl.solve(by_road).total > mfl.solve(straight).total
    True
    """

    id = "roads"
    label = "Roads and a river"
    seed: int = 0
    bridges: int = 2

    def __post_init__(self) -> None:
        self._set("seed", whole(self.seed, "The roads' seed"))
        self._set("bridges", whole(self.bridges, "The number of bridges", 1, ROAD_GRID))

    @property
    def network(self) -> Network:
        return road_network(self.seed, self.bridges)

    def entries(self, points: Floats) -> Ints:
        nodes = self.network.nodes
        same_bank = _west(points)[:, None] == _west(nodes)
        return np.asarray(np.where(same_bank, _straight(points, nodes), np.inf).argmin(axis=1))

    def between(self, a: Floats, b: Floats) -> Floats:
        network, from_node, to_node = self.network, self.entries(a), self.entries(b)
        walk_a, walk_b = (np.hypot(*(a - network.nodes[from_node]).T), np.hypot(*(b - network.nodes[to_node]).T))
        way = walk_a[:, None] + network.distances[np.ix_(from_node, to_node)] + walk_b
        return np.where((a[:, :1] == b[:, 0]) & (a[:, 1:] == b[:, 1]), 0.0, way)


def _west(points: Floats) -> Flags:
    return points[:, 0] < river_x(points[:, 1])


@dataclass(frozen=True)
class Tree(OnNetwork):
    """The lower-bound tree of Fotakis (2008). A point counts as standing on its nearest node."""

    id = "tree"
    label = "Along a tree"
    height: int = 3
    top_edge: float = 100.0

    def __post_init__(self) -> None:
        self._set("height", whole(self.height, "The tree's height", 1, 6))
        self._set("top_edge", positive(self.top_edge, "The tree's top edge"))

    @property
    def network(self) -> Network:
        return tree_network(self.height, self.top_edge)


@dataclass(frozen=True)
class Squared(Spatial):
    """`scale` times the squared distance.

    >>> import mfl
    >>> site, client = mfl.Facility(x=0, y=0, cost=1), mfl.Client(x=3, y=4)
    >>> mfl.Scenario([site], [client], costs=mfl.Squared(scale=2)).matrix
    array([[50.]])
    """

    id = "squared"
    label = "Squared distance"
    scale: float = 1.0

    def __post_init__(self) -> None:
        self._set("scale", positive(self.scale, "The scale"))

    def between(self, a: Floats, b: Floats) -> Floats:
        return self.scale * ((a[:, :1] - b[:, 0]) ** 2 + (a[:, 1:] - b[:, 1]) ** 2)


@dataclass(frozen=True)
class RangeLimit(Spatial):
    """The distance, and no link beyond `radius`.

    >>> import mfl
    >>> sites = [mfl.Facility(x=0, y=0, cost=10), mfl.Facility(x=8, y=0, cost=12)]
    >>> mfl.Scenario(sites, [mfl.Client(x=1, y=0)], costs=mfl.RangeLimit(5)).matrix
    array([[ 1., inf]])
    """

    id = "range"
    label = "Range limit"
    radius: float = 50.0

    def __post_init__(self) -> None:
        self._set("radius", positive(self.radius, "The range"))

    def between(self, a: Floats, b: Floats) -> Floats:
        distances = _straight(a, b)
        return np.where(distances <= self.radius, distances, np.inf)


@dataclass(frozen=True)
class Tariffs(Spatial):
    """The distance times a tariff between 1/`spread` and `spread`, drawn for each link.

    >>> import mfl
    >>> tariffs = mfl.generate(costs=mfl.Tariffs(spread=2)).matrix / mfl.generate().matrix
    >>> bool(0.5 <= tariffs.min() < tariffs.max() <= 2)
    True
    """

    id = "tariffs"
    label = "Random tariffs"
    seed: int = 0
    spread: float = 3.0

    def __post_init__(self) -> None:
        self._set("seed", whole(self.seed, "The tariffs' seed"))
        self._set("spread", number(self.spread, "The tariffs' spread", 1, 1e6))

    def between(self, a: Floats, b: Floats) -> Floats:
        # A generator's stream would tie a tariff to its place in a list; a hash ties it to the pair.
        bits = _mix(_mix(self._hash(a))[:, None] ^ self._hash(b))
        return np.asarray(_straight(a, b) * self.spread ** (bits / 2.0**63 - 1))

    def _hash(self, points: Floats) -> NDArray[np.uint64]:
        bits = np.ascontiguousarray(points).view(np.uint64)
        return _mix(_mix(bits[:, 0] + np.uint64(self.seed)) ^ bits[:, 1])


def _mix(bits: NDArray[np.uint64]) -> NDArray[np.uint64]:
    """The SplitMix64 scrambler."""
    bits = bits + np.uint64(0x9E3779B97F4A7C15)
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
        bits = (bits ^ (bits >> np.uint64(shift))) * np.uint64(factor)
    return bits ^ (bits >> np.uint64(31))


COST_MODELS: dict[str, type[CostModel]] = {
    model.id: model for model in (Euclidean, Manhattan, Roads, Squared, RangeLimit, Tariffs, GreatCircle, Tree, Matrix)
}
