"""The server's solver, which works in a process of its own."""

import pickle
import subprocess
from collections.abc import Callable
from contextlib import suppress
from threading import Thread

from mfl.optimum.live.desk import TIME_LIMIT, Desk
from mfl.optimum.live.launch import launch
from mfl.optimum.live.messages import Orders, Report, Task

CRASH = 0.34  # the part of their time limit that tasks lose if the worker dies, in case they are the cause


class Watcher(Desk):
    """Two threads talk to the worker, so that `watch` never waits on a pipe."""

    def __init__(self, time_limit: float = TIME_LIMIT) -> None:
        super().__init__(time_limit)
        self.worker: subprocess.Popen[bytes] | None = None

    def warm_up(self) -> None:
        """Start the worker, which takes a moment to load, ahead of the first `watch`."""
        with self._changed:
            if not self.worker:
                self.worker = launch("mfl.optimum.live.worker")
                for talk in (self._send_orders, self._take_reports):
                    Thread(target=talk, args=(self.worker,), name="mfl-optimum", daemon=True).start()

    def _wait_for(self, condition: Callable[[], bool], seconds: float) -> None:
        self._changed.wait_for(condition, seconds)

    def _send_orders(self, worker: subprocess.Popen[bytes]) -> None:
        assert worker.stdin
        sent: dict[Task, int] = {}
        with suppress(OSError), worker.stdin as pipe:
            while orders := self._next_orders(worker, sent):
                pickle.dump(orders, pipe, pickle.HIGHEST_PROTOCOL)
                pipe.flush()
                sent = orders.tasks

    def _next_orders(self, worker: subprocess.Popen[bytes], sent: dict[Task, int]) -> Orders | None:
        """Wait until the wanted tasks differ from those `sent`. None once the worker has gone."""
        with self._changed:
            while self.worker is worker and self._tasks() == sent:
                self._changed.wait()
            return self._orders(sent) if self.worker is worker else None

    def _take_reports(self, worker: subprocess.Popen[bytes]) -> None:
        assert worker.stdout
        with suppress(EOFError, OSError, pickle.UnpicklingError), worker.stdout as pipe:
            while True:
                self._enter(pickle.load(pipe))
        worker.kill()
        worker.wait()
        with self._changed:
            self.worker = None
            for task in self._tasks():
                self._enter(Report(task, CRASH * self._time_limit, None))
            if self._tasks():
                self.warm_up()
            self._changed.notify_all()


SOLVER = Watcher()  # one for the whole server
settled = SOLVER.settled
