"""A second copy of a run, held at one cursor, of which questions can be asked."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from mfl.algorithms.base import Algorithm
from mfl.algorithms.runner import Run
from mfl.model.arrays import Floats
from mfl.model.costs import GreatCircle, Spatial
from mfl.model.trace import Arrival, Trace
from mfl.model.words import compared, percent
from mfl.scenarios.edits import usual_weight


@dataclass(frozen=True)
class Reading:
    """One facility's gauge in words, the clients that pay for it, and how much each, if that is known."""

    words: str
    payers: tuple[int, ...]
    amounts: tuple[float, ...]


class Lookout:
    """The run of `trace` after its first `count` clients, or all. It shares no state with the run that made it.

    An imagined client has the `weight` that is usual in the trace. `kind` is for an algorithm that is not registered.
    """

    def __init__(self, trace: Trace, count: int | None = None, kind: type[Algorithm] | None = None) -> None:
        self._run = Run(trace.scenario, kind or trace.algorithm, trace.seed, trace.options, gauged=True)
        self._move(trace, len(trace.arrivals) if count is None else count)

    def at(self, trace: Trace, count: int) -> "Lookout":
        """A lookout at another place: this one, if it only has to go forward."""
        run = self._run
        same = (trace.algorithm, trace.seed, trace.options) == (run.kind.id, run.seed, run.options)
        if same and trace.scenario is self.scenario and count == run.served:
            return self
        if not (same and count >= run.served and trace.scenario.extends(self.scenario.prefix(run.served))):
            return Lookout(trace, count, run.kind if same else None)
        self._move(trace, count)
        return self

    def _move(self, trace: Trace, count: int) -> None:
        self._run.advance(trace.scenario, count)
        self.scenario, self.weight = trace.scenario, usual_weight(trace.scenario)

    def reading(self, facility: int) -> Reading | None:
        """None where there is no gauge."""
        run = self._run
        gauges, levels = run.gauges, run.arrivals[-1].gauges if run.arrivals else None
        if gauges is None or levels is None or np.isnan(value := levels.values[facility]):
            return None
        with run.blame():
            level = percent(value) if levels.targets is None else " of ".join(compared(value, levels.targets[facility]))
            words = str(gauges.words(facility)) if gauges.words else f"Its gauge stands at {level}."
            payers = gauges.payers(facility) if gauges.payers else self._raisers(facility)
            known = tuple(int(i) for i in payers if 0 <= i < run.served)
            amounts = tuple(float(payers[i]) for i in known) if isinstance(payers, Mapping) else ()
            return Reading(words, known, amounts if np.isfinite(amounts).all() else ())

    def _raisers(self, facility: int) -> Sequence[int] | Mapping[int, float]:
        """The rises are parts of the value only if the gauge has never fallen, or changed its meaning."""
        levels = [arrival.gauges for arrival in self._run.arrivals]
        rises = np.diff(np.nan_to_num([own.values[facility] if own else 0.0 for own in levels]), prepend=0)
        raisers: list[int] = np.flatnonzero(rises > 0).tolist()
        if (rises < 0).any() or len({own.legend for own in levels if own}) > 1:
            return raisers
        return {i: rises[i] for i in raisers}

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
        needed = max(scenario.k, len(scenario.facilities) * self._run.kind.needs_every_link)
        served = np.isfinite(distances).sum(axis=1) >= needed
        if isinstance(model, GreatCircle):
            served &= (np.abs(points) <= (180, 90)).all(axis=1)
        for point, row, can in zip(points.tolist(), distances, served.tolist(), strict=True):
            yield self._run.imagine(point, row, self.weight, gauged) if can else None
