"""What has been worked out, so that a changed assumption costs only the work that it bears on."""

from collections.abc import Callable, Hashable
from threading import Lock
from typing import TypeVar, cast

from cachetools import LRUCache

from mfl.analysis.backups.alternatives import Alternative
from mfl.analysis.backups.exact import Found, Problem
from mfl.analysis.backups.rules import Rules
from mfl.analysis.backups.standby import Standby

T = TypeVar("T")


class Memory:
    """A page and its downloads share one, from their own threads."""

    def __init__(self) -> None:
        self._lock = Lock()
        self._results: LRUCache[Hashable, object] = LRUCache(64)
        self._unsolved: LRUCache[Hashable, Problem] = LRUCache(10)  # apart, since these are large

    def kept(self, key: Hashable, make: Callable[[], T]) -> T:
        with self._lock:
            if key in self._results:
                return cast(T, self._results[key])
        made = make()
        with self._lock:
            return cast(T, self._results.setdefault(key, made))

    def optimum(self, rules: Rules, k: int | None, standby: Standby, solver: Callable[[Problem], Found]) -> Alternative:
        """The solver is asked again until it has finished."""
        key = ("optimum", rules, k, standby)
        with self._lock:
            if key in self._results:
                return cast(Alternative, self._results[key])
            problem = self._unsolved.setdefault(key, Problem(rules, k, standby))
        found = solver(problem)
        if not found.finished:
            return self.kept((*key, tuple(found.open), found.gap), lambda: problem.alternative(found))
        with self._lock:
            self._unsolved.pop(key, None)
        return self.kept(key, lambda: problem.alternative(found))
