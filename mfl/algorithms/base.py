"""What an online algorithm is: it sees one client, and answers with a decision."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import ClassVar, Literal, Protocol

import numpy as np

from mfl.algorithms.steps import Repeat, Step
from mfl.model.arrays import Flags, Floats, Ints
from mfl.model.gauges import Gauges
from mfl.model.validation import MAX_NUMBER
from mfl.model.words import listed

Origin = Literal["paper", "ours", "baseline", "yours"]
Guarantee = Literal["theorem-1", "theorem-2", "k-primal-dual", "k-flow", "exact-plan", "hedge"]


@dataclass(frozen=True)
class Option:
    """A number that tunes an algorithm. With no default, the algorithm chooses. `label` says what it is.

    >>> import mfl
    >>> class Tuned(mfl.Algorithm):
    ...     id = "tuned"
    ...     options = [mfl.Option("favourite", "The facility that serves all.", default=0, whole=True)]
    ...
    ...     def serve(self, client):
    ...         j = self.setting.options["favourite"]
    ...         return mfl.Decision([] if self.is_open[j] else [j], [j])
    >>> mfl.run(mfl.generate(), Tuned, options={"favourite": 3}).open
    (3,)
    """

    name: str
    help: str
    default: float | None = None
    least: float = 0.0
    most: float = MAX_NUMBER
    whole: bool = False
    label: str = ""

    @property
    def title(self) -> str:
        return f"{self.label}, {self.name}" if self.label else f"Option {self.name}"


@dataclass(frozen=True, slots=True)
class Request:
    """The arriving client. `costs[j]` is its cost to facility j, weight included, ∞ for no link.

    `distances` leaves the weight out, and `between(u, vs)` measures among the clients so far.

    >>> import mfl
    >>> class Nosy(mfl.Algorithm):
    ...     id = "nosy"
    ...
    ...     def serve(self, client):
    ...         print(client.index, client.k, client.costs, client.distances)
    ...         return mfl.Decision([0], [0])
    >>> trace = mfl.run(mfl.Scenario([mfl.Facility(x=0, y=0, cost=1)], [mfl.Client(x=3, y=4, weight=2)]), Nosy)
    0 1 [10.] [5.]
    """

    index: int
    k: int
    costs: Floats
    weight: float
    distances: Floats
    between: Callable[[int, Ints], Floats]


@dataclass(frozen=True, slots=True)
class Decision:
    """The closed facilities to open now, and the open ones to connect the client to.

    `why` is a clause for the sentence on screen; `measures` holds running figures of the algorithm's own.
    `backups` are all the facilities that are now open only to make up k, and `backup_links` are those of
    `connected` that are not the client's main link. The board draws both more lightly.

    >>> import mfl
    >>> mfl.Decision(opened=[2], connected=[0, 2], why="C was near").connected
    [0, 2]
    """

    opened: Sequence[int] | Ints
    connected: Sequence[int] | Ints
    why: str = ""
    measures: Mapping[str, float] = field(default_factory=dict)
    backups: Sequence[int] = ()
    backup_links: Sequence[int] = ()


@dataclass(frozen=True)
class Setting:
    """All that is known before the first client. `is_open` is kept up to date between arrivals."""

    opening_costs: Floats
    names: Sequence[str]
    metric: bool
    is_open: Flags
    rng: np.random.Generator
    options: Mapping[str, float]
    planned: Sequence[int] = ()


class Event(Protocol):
    """Something that happened inside an arrival. It holds the facts, and can tell them as steps."""

    def steps(self) -> Iterable[Step | Repeat]: ...


class Algorithm(ABC):
    """Subclass this, set `id`, and write `serve`. Keep any state of your own from `start` on.

    >>> import mfl
    >>> class First(mfl.Algorithm):
    ...     id = "first"
    ...
    ...     def serve(self, client):
    ...         chosen = range(client.k)
    ...         return mfl.Decision([j for j in chosen if not self.is_open[j]], chosen)
    >>> mfl.run(mfl.generate(k=2), First).open
    (0, 1)
    """

    id: ClassVar[str]
    label: ClassVar[str] = ""
    summary: ClassVar[str] = ""
    origin: ClassVar[Origin] = "yours"
    guarantee: ClassVar[Guarantee | None] = None
    caveat: ClassVar[str] = ""  # what a reader of the guarantee must know too
    randomised: ClassVar[bool] = False
    needs_every_link: ClassVar[bool] = False
    follows_plan: ClassVar[bool] = False  # it reads `setting.planned`, so the pages offer to make a plan
    options: ClassVar[Sequence[Option]] = ()
    pseudocode: ClassVar[Mapping[str, Mapping[str, str]]] = {}  # heading → line's name → line

    def __init__(self, setting: Setting) -> None:
        self.setting = setting
        self.opening_costs = setting.opening_costs
        self.is_open = setting.is_open
        self.rng = setting.rng
        self.steps: list[Step | Repeat] | None = None
        self.start()

    def start(self) -> None:  # noqa: B027 - optional for subclasses
        """Called once, before the first client."""

    @abstractmethod
    def serve(self, client: Request) -> Decision:
        """Decide for the arriving client, for good."""

    def gauges(self, client: Request) -> Gauges | None:
        """How near each facility is to opening, now that `client` is served. Asked only for a screen."""
        return None

    @property
    def explaining(self) -> bool:
        """Whether anyone will read steps. Build them only then, and let them change nothing."""
        return self.steps is not None

    def say(self, step: Step | Repeat) -> None:
        if self.steps is not None:
            self.steps.append(step)

    def emit(self, event: Event) -> None:
        """Have an event told at once, while its facts are current, if anyone will read the steps."""
        if self.steps is not None:
            for step in event.steps():
                self.say(step)

    def named(self, facilities: Sequence[int] | Ints) -> str:
        return listed([self.setting.names[j] for j in facilities])


def cheapest(prices: Floats, count: int, among: Flags | None = None) -> list[int]:
    """The `count` indices with the lowest prices, cheapest first; ties go to the lowest index."""
    if among is None:
        ranked = prices.argsort(kind="stable")
    else:
        candidates = among.nonzero()[0]
        ranked = candidates[prices[candidates].argsort(kind="stable")]
    return list(ranked[:count].tolist())
