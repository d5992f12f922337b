"""The solver of a host that has neither threads nor processes, such as a browser."""

import time
from collections.abc import Callable

from mfl.optimum.live.desk import TIME_LIMIT, Desk
from mfl.optimum.live.messages import Task
from mfl.optimum.live.rota import Rota

TURN = 0.005  # seconds; a click waits for the turn that is under way


class InTurns(Desk):
    """It works only while it is given a `turn`, or while somebody waits for an answer."""

    def __init__(self, time_limit: float = TIME_LIMIT) -> None:
        super().__init__(time_limit)
        self._rota = Rota()
        self._ordered: dict[Task, int] = {}

    def warm_up(self) -> None:
        """There is nothing to start."""

    def turn(self) -> bool:
        """A little work. Says whether there was any to do."""
        if self._tasks() != self._ordered:
            orders = self._orders(self._ordered)
            self._rota.obey(orders)
            self._ordered = orders.tasks
        if not self._rota.jobs:
            return False
        self._enter(self._rota.turn(TURN))
        return True

    def _wait_for(self, condition: Callable[[], bool], seconds: float) -> None:
        end = time.monotonic() + seconds
        while not condition() and time.monotonic() < end and self.turn():
            pass
