"""Answers one socket's questions, on a copy of the run and outside the workspace's lock."""

import time
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from mfl.analysis.what_if.lookout import Lookout
from mfl.analysis.what_if.shading import Shading
from mfl.board.pictures.arrivals import drawn_arrival, gauge_chunk
from mfl.board.what_if.messages import Answer, Ask, Ghost, Point, Shade, Window
from mfl.board.what_if.regions import regions
from mfl.model.costs import OnNetwork, Spatial
from mfl.model.trace import Cost, Trace
from mfl.scenarios.edits import usual_weight

_SLICE = 0.004  # seconds of shading between looks for an edit or a newer question
_PATIENCE = 0.15  # seconds after which a coarse shading is worth sending


class Answerer:
    def __init__(self) -> None:
        self._lookout: Lookout | None = None
        self._shaded: tuple[str, int, Window | None] | None = None
        self._shading: Iterator[Shade | None] | None = None

    @property
    def busy(self) -> bool:
        """Whether `go_on` has anything to do."""
        return self._shading is not None

    def answer(self, trace: Trace | None, ask: Ask) -> Answer:
        """A new window, run or cursor also starts the shading again."""
        if trace is None or ask.cursor > len(trace.arrivals) or not trace.scenario.facilities:
            self._shaded = self._shading = None
            return Answer(ask, None, None)
        if (ask.about, ask.cursor, ask.window) != self._shaded:
            self._shaded = ask.about, ask.cursor, ask.window
            self._shading = self._shade(trace, ask, ask.window) if ask.window else None
        ghost = self._ghost(trace, ask.cursor, ask.point) if ask.point else None
        known = ask.facility is not None and ask.facility < len(trace.scenario.facilities)
        return Answer(ask, ghost, self._at(trace, ask.cursor).reading(ask.facility or 0) if known else None)

    def go_on(self) -> Shade | None:
        """One short slice of the shading."""
        end = time.perf_counter() + _SLICE
        for shade in self._shading or ():
            if shade or time.perf_counter() > end:
                return shade
        self._shading = None
        return None

    def _at(self, trace: Trace, count: int) -> Lookout:
        kept, self._lookout = self._lookout, None  # one that fails halfway is not kept
        self._lookout = kept.at(trace, count) if kept else Lookout(trace, count)
        return self._lookout

    def _ghost(self, trace: Trace, count: int, point: Point) -> Ghost | None:
        scenario, model, before = trace.scenario, trace.scenario.costs, trace.cost_at(count)
        arrival = self._at(trace, count).what_if(point.x, point.y)
        if arrival is None or not isinstance(model, Spatial):
            return None
        place = np.array([[point.x, point.y]]) + 0.0
        costs = model.between(place, scenario.facility_points)[0] * usual_weight(scenario)
        own = Cost(arrival.cost.opening - before.opening, arrival.cost.connection - before.connection)
        node = int(model.entries(place)[0]) if isinstance(model, OnNetwork) else None
        return Ghost(
            node, drawn_arrival(replace(arrival, cost=own), costs, scenario.k, ""), gauge_chunk([arrival], model)
        )

    def _shade(self, trace: Trace, ask: Ask, window: Window) -> Iterator[Shade | None]:
        low, high = np.array([window.low.x, window.low.y]), np.array([window.high.x, window.high.y])
        if not (high > low).all():
            return
        shading, scenario, sent = Shading(self._at(trace, ask.cursor), low, high), trace.scenario, time.perf_counter()

        def shade(whole: bool) -> Shade:
            return Shade(ask.about, window, regions(shading, scenario.facility_points, scenario.client_points), whole)

        for finer in shading.work():
            if finer and time.perf_counter() > sent + _PATIENCE:
                yield shade(False)
                sent = time.perf_counter()
            yield None
        yield shade(True)
