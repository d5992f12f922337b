"""The typed events in which an algorithm explains one arrival."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from mfl.model.arrays import Flags, Floats

MOST_BARS = 8  # what a projector can show


@dataclass(frozen=True)
class Part:
    """A stretch of a bar. Its role picks its colour."""

    role: Literal["earlier", "newcomer", "opening", "connection", "unpaid"]
    value: float
    label: str = ""


@dataclass(frozen=True)
class Bar:
    """One facility's bar, filling toward `target` if there is one."""

    facility: int
    parts: tuple[Part, ...]
    note: str
    target: float | None = None
    mark: float | None = None
    lit: bool = False


@dataclass(frozen=True)
class Bars:
    title: str
    bars: tuple[Bar, ...]
    legend: dict[str, str]  # by role, "target" and "mark"


@dataclass(frozen=True)
class Edges:
    """One edge for each facility: the opening edges, or the arriving client's."""

    costs: Floats
    fractions: Floats
    bought: Flags
    in_cut: Flags


@dataclass(frozen=True)
class FlowGraph:
    """The paper's graph for the arriving client. `live` marks the paths in G′. `goal` is k-flow's k."""

    opening: Edges
    client: Edges
    thresholds: Floats
    live: Flags
    flow: float
    goal: int | None = None


@dataclass(frozen=True)
class Spotlight:
    """What to light on the board: facilities, clients, lines between them, and a ball."""

    facilities: tuple[int, ...] = ()
    clients: tuple[int, ...] = ()
    faint_clients: tuple[int, ...] = ()
    offers_to: int | None = None
    radius: float | None = None  # around the arriving client


@dataclass(frozen=True)
class Step:
    """One step of an arrival, for the Step by step page. An algorithm hands it to `self.say`.

    `line` names a line of pseudocode. Together, the steps' `opened` and `connected` are the decision.

    >>> import mfl
    >>> step = mfl.Step("open", "B is the nearest, so it opens.", opened=(1,), connected=(1,))
    >>> step.line, step.opened
    ('open', (1,))
    """

    line: str
    text: str
    picture: Bars | FlowGraph | None = None
    opened: tuple[int, ...] = ()
    connected: tuple[int, ...] = ()
    spotlight: Spotlight = Spotlight()


@dataclass(frozen=True)
class Repeat:
    """A loop of `count` steps, too many to list: `each(i)` makes one, and `summary` stands for all."""

    count: int
    each: Callable[[int], Step]
    summary: Step
