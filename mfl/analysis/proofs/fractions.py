"""What proofs C and D share: a run's fractions, and how far each edge of the optimum rose."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from mfl.analysis.proofs import figures
from mfl.analysis.proofs.figures import Columns, Cut
from mfl.analysis.proofs.rival import Rival
from mfl.analysis.proofs.steps import Spot, tightest
from mfl.model.arrays import Floats
from mfl.model.lift import Lift
from mfl.model.scenario import Scenario

FIXED_THRESHOLDS = "The option alpha fixes the thresholds, and this step needs them random."

_MOST_SEEDS, _LEAST_SEEDS, _MOST_DRAWS = 100, 8, 20_000_000
_MOST_BUDGETS = 14


def seeds_for(scenario: Scenario, first: int) -> list[int]:
    """The run's own seed and those after it: fewer on a large board."""
    count = min(max(_MOST_DRAWS // scenario.matrix.size, _LEAST_SEEDS), _MOST_SEEDS)
    return [first, *((first + n) % 2**32 for n in range(1, count))]


class Fractions:
    """The fractions of a run, from its `lifts`. A free edge starts at 1, and any other at 0."""

    def __init__(self, scenario: Scenario, lifts: Sequence[Lift]) -> None:
        self.scenario, self.lifts = scenario, lifts
        self.links = np.where(np.isfinite(scenario.matrix), scenario.matrix, 0)  # a missing link's fraction stays 0
        self.x = (scenario.matrix == 0).astype(float)  # each client's, as it left them
        self.y = np.empty_like(self.x)  # the opening edges', after each client
        self.y[:] = y = (scenario.opening_costs == 0).astype(float)
        self.before: list[tuple[Floats, Floats]] = []  # each lift
        for lift in lifts:
            self.before.append((y, self.x[lift.client].copy()))
            self.y[lift.client] = y = lift.y
            self.x[lift.client] = lift.x
        np.maximum.accumulate(self.y, out=self.y)  # a client may raise nothing

        opening = self.y @ scenario.opening_costs
        self.added_opening, self.added_links = np.diff(opening, prepend=0), (self.x * self.links).sum(axis=1)
        self.cost = float(opening[-1] + self.added_links.sum())

    def rises(self) -> Iterator[tuple[Lift, Floats, Floats]]:
        """Each lift, and how far it raised log(f + 1/q) on each opening edge and on each of the client's."""
        for lift, (y, x) in zip(self.lifts, self.before, strict=True):
            floor = 1 / np.count_nonzero(lift.rising)
            yield lift, np.log1p((lift.y - y) / (y + floor)), np.log1p((lift.x - x) / (x + floor))

    @property
    def latest(self) -> int:
        """The last client that raised any fraction, or else the newest."""
        return max((lift.client for lift in self.lifts if lift.length), default=len(self.x) - 1)

    def cut(self, rival: Rival) -> tuple[Cut, Spot]:
        """The latest client's paths as its first lift left them, and its links in the optimum."""
        client, best = self.latest, rival.uses[self.latest]
        used = np.flatnonzero(best).tolist()
        spot = Spot(dict.fromkeys(used, "optimum"), [client], [(client, j) for j in used])
        for lift in self.lifts:
            if lift.client == client:
                return Cut(client, lift.y, lift.x, lift.rising, best), spot
        return Cut(client, self.y[client], self.x[client], np.zeros_like(best), best), spot


@dataclass(frozen=True)
class Budgets:
    """The optimum's edges: the openings first, with client −1, and then the links. Each has `used` so much."""

    scenario: Scenario
    clients: Sequence[int]
    facilities: Sequence[int]
    costs: Floats
    used: Floats

    @classmethod
    def of(cls, fractions: Fractions, rival: Rival, spent: Callable[[Floats, Floats], Floats]) -> "Budgets":
        """`spent(rises, costs)` is how long edges of these costs must be in the cut to rise so far."""
        scenario, opened = fractions.scenario, list(rival.opened)
        on_openings, on_links = np.zeros(len(scenario.facilities)), np.zeros(scenario.matrix.shape)
        for lift, y_rises, x_rises in fractions.rises():
            on_openings += spent(y_rises, scenario.opening_costs)
            on_links[lift.client] += spent(x_rises, fractions.links[lift.client])
        clients, facilities = rival.uses.nonzero()
        return cls(
            scenario,
            [-1] * len(opened) + clients.tolist(),
            opened + facilities.tolist(),
            np.concatenate([scenario.opening_costs[opened], scenario.matrix[rival.uses]]),
            np.concatenate([on_openings[opened], on_links[rival.uses]]),
        )

    def fullest(self, limits: Floats) -> tuple[int, str, Spot]:
        """The edge that is nearest to its limit, its name, and its place on the board."""
        edge = tightest(self.used, limits)
        client, j = self.clients[edge], self.facilities[edge]
        if client < 0:
            return edge, f"the opening of facility {self.scenario.names[j]}", Spot({j: "fullest"})
        name = f"the link from client {client + 1} to facility {self.scenario.names[j]}"
        return edge, name, Spot({j: "fullest"}, [client], [(client, j)])

    def figure(self, used: str, limits: Floats, limit: str) -> Columns:
        """The optimum's openings, and the newest clients' links."""
        is_link, names = np.array(self.clients) >= 0, self.scenario.names
        openings = np.flatnonzero(~is_link)
        openings = np.sort(openings[np.argsort(-self.used[openings], kind="stable")[: _MOST_BUDGETS - 4]])
        shown = np.concatenate([openings, np.flatnonzero(is_link)[len(openings) - _MOST_BUDGETS :]])
        edges = zip(self.clients, self.facilities, strict=True)
        return figures.columns(
            f"{used} on the optimum's edges",
            "a facility's opening, or a client's link to it",
            [names[j] if i < 0 else f"{i + 1}{names[j] if len(names[j]) < 3 else ''}" for i, j in edges],
            [("opening", "openings", self.used * ~is_link), ("connection", "links", self.used * is_link)],
            (limit, limits),
            shown,
        )
