"""Feeds a scenario's clients to an algorithm one by one, and holds it to the rules."""

import math
import operator
import traceback
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager

import numpy as np

from mfl.algorithms.base import Algorithm, Decision, Request, Setting
from mfl.algorithms.registry import DEFAULT, find, settle_options
from mfl.model.arrays import Floats, Ints, frozen
from mfl.model.checker import RuleError
from mfl.model.costs import Spatial
from mfl.model.gauges import Gauges, Levels
from mfl.model.scenario import Scenario, require_scenario
from mfl.model.trace import Arrival, Cost, Trace
from mfl.model.validation import InputError, shown, whole

FOR_MISSING_LINKS = "nonmetric-lazy"


class MissingLinkError(InputError):
    """A metric algorithm met a client that cannot reach every facility. `gap` says which link is missing."""

    gap = ""


def run(
    scenario: Scenario,
    algorithm: str | type[Algorithm] = DEFAULT,
    *,
    seed: int = 0,
    options: Mapping[str, float] | None = None,
) -> Trace:
    """Run an algorithm, given by its id or its class, on all of the scenario's clients.

    >>> import mfl
    >>> sites = [mfl.Facility(x=0, y=0, cost=10), mfl.Facility(x=8, y=0, cost=12)]
    >>> mfl.run(mfl.Scenario(sites, [mfl.Client(x=7, y=0)], k=2), "k-primal-dual", options={"beta": 0.5})
    <Trace of k-primal-dual, seed 0: Cost(opening=22, connection=8, total=30), 2 open>
    """
    require_scenario(scenario)
    scenario.require_facilities()
    return Run(scenario, algorithm, seed, options).advance(scenario)


class Run:
    """A run in progress, which can take more clients. If it is `gauged`, each arrival keeps the gauges' levels."""

    def __init__(
        self,
        scenario: Scenario,
        algorithm: str | type[Algorithm],
        seed: int = 0,
        options: Mapping[str, float] | None = None,
        *,
        gauged: bool = False,
    ) -> None:
        self.gauged = gauged
        self.gauges: Gauges | None = None  # after the newest client
        self.kind = find(algorithm)
        self.scenario = scenario
        self.seed = whole(seed, "The seed")
        self.options = settle_options(self.kind, options or {})
        self._arrivals: list[Arrival] = []
        self._is_open = np.zeros(len(scenario.facilities), dtype=bool)
        self._cost = Cost()
        setting = Setting(
            scenario.opening_costs,
            scenario.names,
            scenario.costs.metric,
            frozen(self._is_open.view()),
            np.random.default_rng(self.seed),
            self.options,
            scenario.planned,
        )
        with self._blame():
            self.algorithm = self.kind(setting)

    def advance(self, scenario: Scenario, until: int | None = None) -> Trace:
        """Serve the clients not yet served, up to `until`. `scenario` must extend the one before."""
        self.scenario = scenario
        self._require_links()
        needs, weights = scenario.needs.tolist(), scenario.weights.tolist()
        with self._blame():
            for i in range(len(self._arrivals), len(needs) if until is None else until):
                client = Request(i, needs[i], scenario.matrix[i], weights[i], scenario.distances[i], self._between)
                self._record(client, self.algorithm.serve(client))
        served = scenario.prefix(len(self._arrivals))
        return Trace(served, self.kind.id, self.seed, self.options, tuple(self._arrivals))

    def _require_links(self) -> None:
        if self.kind.needs_every_link and (missing := np.isinf(self.scenario.matrix)).any():
            i, j = np.unravel_index(missing.argmax(), missing.shape)
            gap = f"{self.scenario.client_name(int(i))} has no link to {self.scenario.names[j]}"
            error = MissingLinkError(
                f"{gap}, and {self.kind.id} needs every link. Use a non-metric algorithm, such as {FOR_MISSING_LINKS}."
            )
            error.gap = gap
            raise error

    def _between(self, client: int, others: Ints) -> Floats:
        model, (points, distances) = self.scenario.costs, self._known()
        if model.metric and isinstance(model, Spatial):
            return model.between(points[client][None], points.take(others, axis=0)).ravel()
        return np.where(others == client, 0.0, (distances[others] + distances[client]).min(axis=1))

    def _known(self) -> tuple[Floats, Floats]:
        """The positions and distances of the clients so far, the arriving one included."""
        known = len(self._arrivals) + 1
        return self.scenario.client_points[:known], self.scenario.distances[:known]

    def _record(self, client: Request, decision: Decision) -> None:
        if not isinstance(decision, Decision):
            raise RuleError(f"serve must return a Decision, and it returned {shown(repr(decision))}")
        opened, connected = self._indices(decision.opened), self._indices(decision.connected)
        names, opening = self.scenario.names, self._cost.opening
        for j in opened:
            if self._is_open[j]:
                raise RuleError(f"only a closed facility can be opened, and {names[j]} is open already")
            self._is_open[j] = True
            opening += self.scenario.facilities[j].cost
        if len(connected) < client.k:
            raise RuleError(f"the client needs {client.k} connections, and got {len(connected)}")
        links = np.array(connected)
        if not all(self._is_open[links].tolist()):  # quicker than NumPy's own, for so few
            closed = links[self._is_open[links].argmin()]
            raise RuleError(f"a client connects only to open facilities, and {names[closed]} is closed")
        if math.isinf(connection := float(client.costs[links].sum())):
            unreachable = links[client.costs[links].argmax()]
            raise RuleError(f"a connection needs a link, and there is none to {names[unreachable]}")
        self._cost = Cost(opening, self._cost.connection + connection)
        backups = self._arrivals[-1].backups if self._arrivals else ()
        if tuple(decision.backups) != backups:
            backups = self._indices(decision.backups)
        backup_links = tuple([j for j in connected if j in decision.backup_links]) if len(decision.backup_links) else ()
        levels = self._levels(client) if self.gauged else None
        self._arrivals.append(
            Arrival(opened, connected, self._cost, str(decision.why), decision.measures, backups, backup_links, levels)
        )

    def _levels(self, client: Request) -> Levels | None:
        gauges = self.gauges = self.algorithm.gauges(client)
        if gauges is None:
            return None
        if not isinstance(gauges, Gauges):
            raise RuleError(f"gauges must return Gauges or None, and it returned {shown(repr(gauges))}")
        targets = None if gauges.targets is None else self._row(gauges.targets)
        peaks = None if gauges.peaks is None else self._row(gauges.peaks)
        radius = None if gauges.radius is None else float(gauges.radius)
        return Levels(self._row(gauges.values), targets, peaks, radius, str(gauges.legend))

    def _row(self, numbers: Floats | Sequence[float]) -> Floats:
        row = self.scenario.opening_costs if numbers is self.scenario.opening_costs else np.array(numbers, dtype=float)
        if row.shape != self._is_open.shape:
            raise RuleError(f"gauges need one number for each of the {len(self._is_open)} facilities")
        return row

    def _indices(self, facilities: object) -> tuple[int, ...]:
        if type(facilities) is list and not facilities:  # most clients open nothing
            return ()
        try:
            values = facilities.tolist() if isinstance(facilities, np.ndarray) else facilities
            indices = tuple(map(operator.index, values))  # type: ignore[arg-type]
        except TypeError:
            raise RuleError(f"facilities are given as a list of indices, not {shown(facilities)}") from None
        if indices and not 0 <= min(indices) <= max(indices) < len(self._is_open):
            raise RuleError(f"indices run from 0 to {len(self._is_open) - 1}, unlike {shown(list(indices))}")
        if len(set(indices)) < len(indices):
            raise RuleError(f"a facility counts once, and {shown(list(indices))} repeats one")
        return indices

    @contextmanager
    def _blame(self) -> Iterator[None]:
        """Turn an algorithm's fault into one message that says where it happened."""
        try:
            yield
        except Exception as error:
            where = f"at client {len(self._arrivals) + 1}" if hasattr(self, "algorithm") else "on starting"
            if isinstance(error, RuleError):
                raise RuleError(f"{self.kind.id} broke a rule {where}: {error}.") from None
            raise RuleError(f"{self.kind.id} failed {where}: {describe(error, self.kind)}") from error


def describe(error: Exception, kind: type[Algorithm]) -> str:
    """An exception in one line, with the last line of the algorithm's own file that it passed."""
    own = [f for f in traceback.extract_tb(error.__traceback__) if f.filename == kind.serve.__code__.co_filename]
    place = f" ({own[-1].filename}, line {own[-1].lineno})" if own else ""
    return f"{type(error).__name__}: {error}{place}."
