"""The optimum of every prefix, for the page: known at once as bounds, and solved while somebody subscribes."""

import pickle
import subprocess
import time
from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import dataclass, field, replace
from threading import Condition, Thread

from mfl.optimum.live.cache import Cache, Record
from mfl.optimum.live.launch import launch
from mfl.optimum.live.messages import Orders, Report, Task
from mfl.optimum.live.subscription import GRACE
from mfl.optimum.result import Numbers, Prefixes

TIME_LIMIT = 60.0  # seconds of work on a cursor's prefix, and again on all the others together
SMALL = 10_000  # facility-client pairs
CRASH = 0.34  # the part of their time limit that tasks lose if the worker dies, in case they are the cause
NEWS_EVERY = 0.4  # seconds between tellings of mere progress; a proof at the cursor, or the end, is told at once


@dataclass(eq=False)
class _Request:
    record: Record
    cursor: int
    only_cursor: bool
    on_news: Callable[[], None]
    since: float  # when the owner first asked for this scenario
    tasks: list[Task] = field(default_factory=list)
    told: float = field(default_factory=time.monotonic)
    untold: bool = False

    def review(self, time_limit: float) -> bool:
        """Work out what is left to do, and say whether that has changed."""
        record, proved, before = self.record, self.record.ledger.proved, self.tasks
        unproved: list[int | None] = [] if proved[self.cursor] else [self.cursor]
        if not (self.only_cursor or proved.all()):
            unproved.append(None)
        self.tasks = [Task(record.fingerprint, prefix) for prefix in unproved if record.spent[prefix] < time_limit]
        return self.tasks != before


class Watcher:
    """A `Host` that solves in a process. Two threads talk to that worker, so that `watch` never waits on a pipe."""

    def __init__(self, time_limit: float = TIME_LIMIT) -> None:
        self._time_limit = time_limit
        self._changed = Condition()  # guards all that follows
        self._requests: dict[object, _Request] = {}
        self.cache = Cache()
        self.worker: subprocess.Popen[bytes] | None = None

    def watch(
        self,
        owner: object,
        scenario: Numbers,
        cursor: int,
        only_cursor: bool = False,
        on_news: Callable[[], None] = lambda: None,
        grace: float = GRACE,
    ) -> Prefixes:
        record = self.cache.records.get(scenario.fingerprint) or Record(scenario)
        with self._changed:
            last = self._requests.get(owner)
            edited = not last or last.record is not record
            if edited:
                record = self.cache.use(record)
                if last:
                    record.succeed(last.record)
            cursor = min(max(cursor, 0), len(record.needs))
            since = last.since if last and not edited else time.monotonic()
            request = self._requests[owner] = _Request(record, cursor, only_cursor, lambda: None, since)
            request.review(self._time_limit)
            self._changed.notify_all()
            if request.tasks:
                self.warm_up()
                if record.matrix.size <= SMALL and (left := since + grace - time.monotonic()) > 0:
                    self._changed.wait_for(lambda: Task(record.fingerprint, cursor) not in request.tasks, left)
            request.on_news = on_news  # what came meanwhile is in the answer
            return record.ledger.prefixes(finished=not request.tasks)

    def release(self, owners: Collection[object]) -> None:
        with self._changed:
            for owner in owners:
                self._requests.pop(owner, None)
                self._changed.notify_all()

    def settled(self, scenario: Numbers, seconds: float = 15.0, only_last: bool = False) -> Prefixes:
        """The optima for a file, which cannot be told later: what is not proved in time stays as bounds."""
        owner, count = object(), len(scenario.needs)
        try:
            self.watch(owner, scenario, count, only_last)
            with self._changed:
                self._changed.wait_for(lambda: not self._requests[owner].tasks, seconds)
            return replace(self.watch(owner, scenario, count, only_last), finished=True)
        finally:
            self.release([owner])

    def warm_up(self) -> None:
        """Start the worker, which takes a moment to load, ahead of the first `watch`."""
        with self._changed:
            if not self.worker:
                self.worker = launch("mfl.optimum.live.worker")
                for talk in (self._send_orders, self._take_reports):
                    Thread(target=talk, args=(self.worker,), name="mfl-optimum", daemon=True).start()

    def solving(self) -> bool:
        """Whether any work is going on in the background."""
        with self._changed:
            return bool(self._tasks())

    def _tasks(self) -> dict[Task, int]:
        return {task: request.cursor for request in self._requests.values() for task in request.tasks}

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
            while self.worker is worker and (tasks := self._tasks()) == sent:
                self._changed.wait()
            if self.worker is not worker:
                return None
            new = {task.fingerprint for task in tasks} - {task.fingerprint for task in sent}
            records = [self.cache.records[fingerprint] for fingerprint in new]
            return Orders(
                tasks, {r.fingerprint: (r.fees, r.matrix, r.needs, r.ledger.part(0, r.ledger.stop)) for r in records}
            )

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

    def _enter(self, report: Report) -> None:
        with self._changed:
            if record := self.cache.records.get(report.task.fingerprint):
                record.spent[report.task.prefix] += report.seconds
                if report.news:
                    record.ledger.learn(report.news)
                for request in self._requests.values():
                    if request.record is record:
                        self._tell(request, bool(report.news))
            self._changed.notify_all()

    def _tell(self, request: _Request, news: bool) -> None:
        request.untold |= news
        if request.review(self._time_limit) or (request.untold and time.monotonic() > request.told + NEWS_EVERY):
            request.told, request.untold = time.monotonic(), False
            request.on_news()


SOLVER = Watcher()  # one for the whole server
settled = SOLVER.settled
