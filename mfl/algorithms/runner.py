"""Feeds a scenario's clients to an algorithm one by one, and holds it to the rules."""

import math
import operator
import traceback
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from functools import cached_property, reduce

import numpy as np

from mfl.algorithms.base import Algorithm, Decision, Request, Setting
from mfl.algorithms.past import Past
from mfl.algorithms.registry import DEFAULT, find, settle_options
from mfl.algorithms.snapshot import Snapshot
from mfl.model.arrays import Flags, Floats, frozen
from mfl.model.checker import RuleError
from mfl.model.costs import Spatial
from mfl.model.gauges import Gauges, Levels
from mfl.model.scenario import Scenario, require_scenario
from mfl.model.trace import Arrival, Cost, Trace
from mfl.model.validation import InputError, shown, whole

FOR_MISSING_LINKS = "hedged-k-flow"


class MissingLinkError(InputError):
    """A metric algorithm met a client that cannot reach every facility. `gap` says which link is missing."""

    gap = ""


class StoppedError(Exception):
    """A run was told to stop."""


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
    """A run in progress, which can take more clients. If it is `gauged`, each arrival keeps the gauges' levels.

    The algorithm is handed only copies, and its decisions are checked against what it has never held.
    Another thread may read `served` and call `stop`.
    """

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
        self.arrivals: tuple[Arrival, ...] = ()
        self.served = 0
        self._stopped = False
        self._facilities = frozenset(range(len(scenario.facilities)))
        self._open: frozenset[int] = frozenset()
        self._cost = Cost()
        self._backups: tuple[int, ...] = ()
        model = scenario.costs
        self._past = Past(model if model.metric and isinstance(model, Spatial) else None)
        self._is_open = np.zeros(len(scenario.facilities), dtype=bool)  # `_open`, for the algorithm to see
        self._opening_costs = _copy(scenario.opening_costs)
        setting = Setting(
            self._opening_costs,
            scenario.names,
            model.metric,
            frozen(self._is_open.view()),
            np.random.default_rng(self.seed),
            dict(self.options),
            scenario.planned,
        )
        with self.blame():
            self.algorithm = self.kind(setting)

    def advance(self, scenario: Scenario, until: int | None = None) -> Trace:
        """Serve the clients not yet served, up to `until`. `scenario` must extend the one before."""
        self.scenario = scenario
        self._require_links()
        coming = slice(self.served, until)
        points, weights = scenario.client_points[coming].tolist(), scenario.weights[coming].tolist()
        clients = zip(points, scenario.distances[coming], weights, scenario.needs[coming].tolist(), strict=True)
        arrivals = list(self.arrivals)
        try:
            with self.blame():
                for client in clients:
                    if self._stopped:
                        raise StoppedError
                    arrivals.append(self._serve(*client))
        finally:
            if len(arrivals) > len(self.arrivals):
                self.arrivals = tuple(arrivals)
                vars(self).pop("_snapshot", None)
        return Trace(scenario.prefix(self.served), self.kind.id, self.seed, self.options, self.arrivals)

    def take(self, point: list[float], distances: Floats, weight: float, need: int) -> Arrival:
        """Serve a client that is not in the scenario, for a process that must not hold the clients to come."""
        with self.blame():
            return self._serve(point, distances, weight, need)

    def stop(self) -> None:
        """End the run for good: `advance` raises StoppedError instead of serving another client."""
        self._stopped = True

    def fork(self) -> "Run":
        """A run at the same place, which goes on as this one would, and leaves this one as it is."""
        if not self._snapshot:
            fork = Run(self.scenario, self.kind, self.seed, self.options, gauged=self.gauged)
            fork.advance(self.scenario, self.served)
            return fork
        fork = object.__new__(Run)
        vars(fork).update(vars(self), gauges=None)
        fork.algorithm, fork._past, fork._is_open = self._snapshot.copy()
        return fork

    def imagine(self, point: list[float], distances: Floats, weight: float, gauged: bool) -> Arrival:
        """The arrival of one more client, which is served on a fork."""
        fork = self.fork()
        fork.gauged = gauged
        with fork.blame():
            return fork._serve(point, distances, weight, self.scenario.k)

    @cached_property
    def _snapshot(self) -> Snapshot[tuple[Algorithm, Past, Flags]] | None:
        with suppress(Exception, SystemExit):  # a plug-in's state may be anything; replaying is slow, but always right
            return Snapshot((self.algorithm, self._past, self._is_open), [self.scenario.names, self.scenario.costs])
        return None

    def _require_links(self) -> None:
        if self.kind.needs_every_link and (missing := np.isinf(self.scenario.matrix)).any():
            i, j = np.unravel_index(missing.argmax(), missing.shape)
            gap = f"{self.scenario.client_name(int(i))} has no link to {self.scenario.names[j]}"
            error = MissingLinkError(
                f"{gap}, and {self.kind.id} needs every link. Use a non-metric algorithm, such as {FOR_MISSING_LINKS}."
            )
            error.gap = gap
            raise error

    def _serve(self, point: list[float], distances: Floats, weight: float, need: int) -> Arrival:
        costs = distances if weight == 1 else distances * weight
        own_distances = _copy(distances)
        own_costs = own_distances if weight == 1 else _copy(costs)
        self._past.add(point, own_distances)
        client = Request(self.served, need, own_costs, weight, own_distances, self._past.between)
        decision = self.algorithm.serve(client)
        if not isinstance(decision, Decision):
            raise RuleError(f"serve must return a Decision, and it returned {shown(repr(decision))}")
        opened, connected = self._indices(decision.opened), self._indices(decision.connected)
        self._pay(opened, connected, costs, need)
        if tuple(decision.backups) != self._backups:
            self._backups = self._indices(decision.backups)
        backup_links = tuple([j for j in connected if j in decision.backup_links]) if len(decision.backup_links) else ()
        why, levels = str(decision.why), self._levels(client) if self.gauged else None
        self.served += 1
        return Arrival(opened, connected, self._cost, why, decision.measures, self._backups, backup_links, levels)

    def _pay(self, opened: tuple[int, ...], connected: tuple[int, ...], costs: Floats, need: int) -> None:
        names, opening = self.scenario.names, self._cost.opening
        for j in opened:
            if j in self._open:
                raise RuleError(f"only a closed facility can be opened, and {names[j]} is open already")
            self._open |= {j}
            self._is_open[j] = True
            opening += self.scenario.facilities[j].cost
        if len(connected) < need:
            raise RuleError(f"the client needs {need} connections, and got {len(connected)}")
        if not self._open.issuperset(connected):
            closed = next(j for j in connected if j not in self._open)
            raise RuleError(f"a client connects only to open facilities, and {names[closed]} is closed")
        if math.isinf(connection := _total(costs, connected)):
            raise RuleError(f"a connection needs a link, and there is none to {names[max(connected, key=costs.item)]}")
        self._cost = Cost(opening, self._cost.connection + connection)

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
        row = self.scenario.opening_costs if numbers is self._opening_costs else np.array(numbers, dtype=float)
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
        if not self._facilities.issuperset(indices):
            raise RuleError(f"indices run from 0 to {len(self._is_open) - 1}, unlike {shown(list(indices))}")
        if len(set(indices)) < len(indices):
            raise RuleError(f"a facility counts once, and {shown(list(indices))} repeats one")
        return indices

    @contextmanager
    def blame(self) -> Iterator[None]:
        """Turn an algorithm's fault into one message that says where it happened."""
        try:
            yield
        except (Exception, SystemExit) as error:
            if self._stopped:
                raise StoppedError from None
            where = f"at client {self.served + 1}" if hasattr(self, "algorithm") else "on starting"
            if isinstance(error, RuleError):
                raise RuleError(f"{self.kind.id} broke a rule {where}: {error}.") from None
            raise RuleError(f"{self.kind.id} failed {where}: {describe(error, self.kind)}") from error


def _total(costs: Floats, links: tuple[int, ...]) -> float:
    if len(links) < 8:  # NumPy adds so few in this same order, and takes three times as long
        return reduce(operator.add, map(costs.item, links), 0.0)
    return float(costs.take(links).sum())


def _copy(numbers: Floats) -> Floats:
    """For an algorithm. The `base` of a view would lead it to the clients to come, and to other runs."""
    copy = numbers.copy()
    copy.setflags(write=False)
    return copy


def describe(error: BaseException, kind: type[Algorithm]) -> str:
    """An exception in one line, with the last line of the algorithm's own file that it passed."""
    own = [f for f in traceback.extract_tb(error.__traceback__) if f.filename == kind.serve.__code__.co_filename]
    place = f" ({own[-1].filename}, line {own[-1].lineno})" if own else ""
    return f"{fault(error)}{place}."


def fault(error: BaseException) -> str:
    if isinstance(error, SystemExit):
        return f"it called sys.exit({'' if error.code is None else shown(error.code)})"
    return f"{type(error).__name__}: {error}"
