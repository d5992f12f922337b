"""A second copy of a run, held at one cursor, of which questions can be asked."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from mfl.algorithms.base import Algorithm, Request
from mfl.algorithms.runner import Run
from mfl.analysis.what_if.snapshot import Snapshot
from mfl.model.arrays import Floats
from mfl.model.costs import GreatCircle, Spatial
from mfl.model.scenario import Client
from mfl.model.trace import Arrival, Trace
from mfl.model.words import compared, percent
from mfl.scenarios.edits import usual_weight


@dataclass(frozen=True)
class Reading:
    """One facility's gauge in words, and the clients that pay for it."""

    words: str
    payers: tuple[int, ...]


class Lookout(Run):
    """The run of `trace` after its first `count` clients, or all. It shares no state with the run that made it.

    `kind` is for an algorithm that is not registered.
    """

    def __init__(self, trace: Trace, count: int | None = None, kind: type[Algorithm] | None = None) -> None:
        super().__init__(trace.scenario, kind or trace.algorithm, trace.seed, trace.options, gauged=True)
        self._visited: tuple[Floats, Floats] | None = None  # what is known, with a last row for the imagined client
        self._move(trace, len(trace.arrivals) if count is None else count)

    def at(self, trace: Trace, count: int) -> "Lookout":
        """A lookout at another place: this one, if it only has to go forward."""
        same = (trace.algorithm, trace.seed, trace.options) == (self.kind.id, self.seed, self.options)
        if same and trace.scenario is self.scenario and count == len(self._arrivals):
            return self
        if not (same and count >= len(self._arrivals) and trace.scenario.extends(self.scenario)):
            return Lookout(trace, count, self.kind if same else None)
        self._move(trace, count)
        return self

    def _move(self, trace: Trace, count: int) -> None:
        self._visited = None
        vars(self).pop("_snapshot", None)
        self.advance(trace.scenario, count)
        self._weight = usual_weight(trace.scenario)

    def reading(self, facility: int) -> Reading | None:
        """None where there is no gauge."""
        gauges, levels = self.gauges, self._arrivals[-1].gauges if self._arrivals else None
        if gauges is None or levels is None or np.isnan(value := levels.values[facility]):
            return None
        with self._blame():
            level = percent(value) if levels.targets is None else " of ".join(compared(value, levels.targets[facility]))
            words = str(gauges.words(facility)) if gauges.words else f"Its gauge stands at {level}."
            payers = gauges.payers(facility) if gauges.payers else self._raisers(facility)
            return Reading(words, tuple(int(i) for i in payers if 0 <= i < len(self._arrivals)))

    def _raisers(self, facility: int) -> list[int]:
        values = [arrival.gauges.values[facility] if arrival.gauges else 0.0 for arrival in self._arrivals]
        return np.flatnonzero(np.diff(np.nan_to_num(values), prepend=0) > 0).tolist()

    def what_if(self, x: float, y: float) -> Arrival | None:
        """The arrival of one more client at a point, or None if it could not be served there."""
        return next(self.what_ifs(np.array([[x, y]], dtype=float), gauged=True))

    def what_ifs(self, points: Floats, gauged: bool = False) -> Iterator[Arrival | None]:
        """The same for each of many points, each as if it were the only one."""
        scenario, model = self.scenario, self.scenario.costs
        if not isinstance(model, Spatial):
            yield from [None] * len(points)
            return
        points = points + 0.0  # a client is never at −0
        if isinstance(model, GreatCircle):
            points[points[:, 0] > 180, 0] -= 360  # a map may go on past 180°
        distances = model.between(points, scenario.facility_points)
        needed = max(scenario.k, len(scenario.facilities) * self.kind.needs_every_link)
        served = np.isfinite(distances).sum(axis=1) >= needed
        if isinstance(model, GreatCircle):
            served &= (np.abs(points) <= (180, 90)).all(axis=1)
        for point, row, can in zip(points, distances, served.tolist(), strict=True):
            if not can:
                yield None
            elif self._snapshot:
                yield self._serve_copy(self._snapshot.copy(), point, row, gauged)
            else:
                yield self._replay(point, gauged)

    @cached_property
    def _snapshot(self) -> Snapshot | None:
        with suppress(Exception):  # a plug-in's state may be anything; replaying is slow, but always right
            return Snapshot(self.algorithm, [self, self.algorithm.is_open, self.scenario.names])
        return None

    def _serve_copy(self, copy: Algorithm, point: Floats, distances: Floats, gauged: bool) -> Arrival:
        count = len(self._arrivals)
        if self._visited is None:
            known = self.scenario.client_points[:count], self.scenario.distances[:count]
            self._visited = np.vstack([known[0], point]), np.vstack([known[1], distances])
        self._visited[0][count], self._visited[1][count] = point, distances
        client = Request(count, self.scenario.k, distances * self._weight, self._weight, distances, self._between)
        kept, was_open = (self.algorithm, self.gauged, self.gauges, self._cost), self._is_open.copy()
        self.algorithm, self.gauged = copy, gauged
        try:
            with self._blame():
                self._record(client, copy.serve(client))
            return self._arrivals.pop()
        finally:
            self.algorithm, self.gauged, self.gauges, self._cost = kept
            self._is_open[:] = was_open

    def _known(self) -> tuple[Floats, Floats]:
        return self._visited or super()._known()

    def _replay(self, point: Floats, gauged: bool) -> Arrival:
        client = Client(x=point[0], y=point[1], weight=self._weight)
        scenario = replace(self.scenario, clients=[*self.scenario.clients[: len(self._arrivals)], client])
        return Run(scenario, self.kind, self.seed, self.options, gauged=gauged).advance(scenario).arrivals[-1]
