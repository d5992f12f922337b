"""Stops an algorithm's endless loop from within. A browser has no second thread that could."""

import sys
import time
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from types import CodeType

_TOOL = 4  # of `sys.monitoring`'s ids, one that has no usual owner


class Guard:
    """Looks at the clock at each call and each turn of a loop in certain files.

    A single call that never returns gives it no chance. So it tells the page how long the code may run, and the page
    ends the whole engine if it hears no more.
    """

    def __init__(self, files: Collection[str], on_running: Callable[[float], None]) -> None:
        self._files, self._on_running = files, on_running
        self._seconds = 0.0
        self._end: float | None = None

    def install(self) -> None:
        if sys.version_info >= (3, 12):  # a browser's is
            monitoring, events = sys.monitoring, sys.monitoring.events

            def look(code: CodeType, *_: object) -> object:
                return self.look() if code.co_filename in self._files else monitoring.DISABLE

            if monitoring.get_tool(_TOOL) is None:
                monitoring.use_tool_id(_TOOL, "mfl")
            for event in (events.PY_START, events.JUMP):
                monitoring.register_callback(_TOOL, event, look)
            monitoring.set_events(_TOOL, events.PY_START | events.JUMP)

    def look(self) -> None:
        if not self._seconds:
            return
        if self._end is None:
            self._end = time.monotonic() + self._seconds
            self._on_running(self._seconds)
        elif time.monotonic() > self._end:
            raise TimeoutError(f"it was stopped after {self._seconds:g} s, so look for a loop that never ends")

    @contextmanager
    def allowing(self, seconds: float) -> Iterator[None]:
        """The time counts from when those files' code first runs."""
        outer, self._seconds = self._seconds, seconds
        try:
            yield
        finally:
            if self._end is not None:
                self._on_running(0)
            self._seconds, self._end = outer, None
