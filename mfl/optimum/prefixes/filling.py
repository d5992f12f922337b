"""Solving many prefixes of one scenario, each with the help of the last."""

import math
import time
from collections.abc import Generator

import numpy as np

from mfl.model.arrays import Flags, Floats
from mfl.optimum.instance import Instance
from mfl.optimum.prefixes.carry import carry, extend
from mfl.optimum.prefixes.ledger import Ledger
from mfl.optimum.prefixes.nudge import nudge
from mfl.optimum.search import Search

REACH = 32  # prefixes on each side to which a solution is carried
LANDMARKS = 8  # prefixes solved early and carried far, to narrow the whole band of bounds
PATIENCE = 0.25  # seconds for one prefix in the first pass, so that a hard one does not hold up the rest
REPORT = 0.2  # seconds between the entries of a long search


class Filler:
    """Fills in the ledger. Each step yields the entries that it has added, if any."""

    def __init__(self, instance: Instance, ledger: Ledger) -> None:
        self._instance, self.ledger = instance, ledger
        self.cursor = n = len(instance.needs)
        self._hints: dict[int, tuple[Flags, Floats]] = {}
        self._landmarks = {n * i * i // LANDMARKS**2 for i in range(1, LANDMARKS + 1)} if n > 4 * REACH else set()

    def one(self, count: int, patience: float = math.inf, reach: int = REACH) -> Generator[Ledger | None]:
        """Solve the first `count` clients, for at most `patience` seconds of work."""
        if self.ledger.proved[count]:
            return
        resumed, spent, reported = time.perf_counter(), 0.0, 0.0
        instance = self._instance.part(0, count)
        hint = self._hint(instance)
        if hint and (prices := nudge(instance, *hint)) is not None:
            self._remember(count, hint[0], prices)
            yield self._enter(hint[0], prices, count, reach)
            if self.ledger.proved[count]:
                return
        search = Search(instance, hint)
        for _ in search.steps():
            spent += time.perf_counter() - resumed
            if spent > patience:
                break
            if spent > reported + REPORT:
                reported = spent
                yield self._enter(search.opened, search.prices, count, reach, search)
            else:
                yield None
            resumed = time.perf_counter()
        self._remember(count, search.opened, search.prices)
        yield self._enter(search.opened, search.prices, count, reach, search)

    def every(self) -> Generator[Ledger | None]:
        """Solve all prefixes, outward from `cursor`, which may move meanwhile."""
        n, patience = len(self._instance.needs), PATIENCE
        for count in sorted(self._landmarks, key=lambda count: abs(count - self.cursor)):
            yield from self.one(count, patience, n // 4)
        while (waiting := ~self.ledger.proved).any():
            while len(counts := np.flatnonzero(waiting)):
                count = int(counts[np.abs(counts - self.cursor).argmin()])
                yield from self.one(count, patience)
                waiting &= ~self.ledger.proved
                waiting[count] = False
            patience *= 4

    def _hint(self, instance: Instance) -> tuple[Flags, Floats] | None:
        count = len(instance.needs)
        near = min(self._hints, key=lambda solved: abs(solved - count), default=math.inf)
        if abs(near - count) > 2 * REACH:
            return None
        opened, prices = self._hints[int(near)]
        return opened, extend(instance, opened, prices)

    def _remember(self, count: int, opened: Flags, prices: Floats) -> None:
        """Keep the latest few, so that each side of the cursor has one."""
        self._hints = dict(list(self._hints.items())[-3:]) | {count: (opened, prices)}

    def _enter(self, opened: Flags, prices: Floats, count: int, reach: int, search: Search | None = None) -> Ledger:
        start, stop = max(count - reach, 0), min(count + reach, len(self._instance.needs))
        news = carry(self._instance.part(0, stop), opened, prices, start)
        at = count - start
        if search:
            news.lower[at:] = np.maximum(news.lower[at:], search.lower)
            if search.lower >= search.upper:
                news.lower[at] = news.upper[at]
        self.ledger.learn(news)
        return news
