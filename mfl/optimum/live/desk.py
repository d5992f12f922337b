"""The optimum of every prefix, for the page: known at once as bounds, and solved while somebody subscribes."""

import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection
from dataclasses import dataclass, field, replace
from threading import Condition

from mfl.optimum.live.cache import Cache, Record
from mfl.optimum.live.messages import Orders, Report, Task
from mfl.optimum.live.subscription import GRACE
from mfl.optimum.result import Numbers, Prefixes

TIME_LIMIT = 60.0  # seconds of work on a cursor's prefix, and again on all the others together
SMALL = 10_000  # facility-client pairs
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


class Desk(ABC):
    """A `Host` that keeps the requests and what is known of them. A subclass has the solving done."""

    def __init__(self, time_limit: float = TIME_LIMIT) -> None:
        self._time_limit = time_limit
        self._changed = Condition()  # guards all that follows
        self._requests: dict[object, _Request] = {}
        self.cache = Cache()

    @abstractmethod
    def warm_up(self) -> None:
        """Get ready to solve."""

    @abstractmethod
    def _wait_for(self, condition: Callable[[], bool], seconds: float) -> None:
        """Let the solving go on until the condition holds, or the time is up."""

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
                    self._wait_for(lambda: Task(record.fingerprint, cursor) not in request.tasks, left)
            request.on_news = on_news  # what came meanwhile is in the answer
            return record.ledger.prefixes(finished=not request.tasks)

    def release(self, owners: Collection[object]) -> None:
        with self._changed:
            for owner in owners:
                self._requests.pop(owner, None)
                self._changed.notify_all()

    def settled(self, scenario: Numbers, seconds: float = 15.0, only_last: bool = False) -> Prefixes:
        owner, count = object(), len(scenario.needs)
        try:
            self.watch(owner, scenario, count, only_last)
            with self._changed:
                self._wait_for(lambda: not self._requests[owner].tasks, seconds)
            return replace(self.watch(owner, scenario, count, only_last), finished=True)
        finally:
            self.release([owner])

    def solving(self) -> bool:
        """Whether any work is going on in the background."""
        with self._changed:
            return bool(self._tasks())

    def _tasks(self) -> dict[Task, int]:
        return {task: request.cursor for request in self._requests.values() for task in request.tasks}

    def _orders(self, sent: dict[Task, int]) -> Orders:
        """For a rota that has been `sent` those tasks."""
        tasks = self._tasks()
        new = {task.fingerprint for task in tasks} - {task.fingerprint for task in sent}
        records = [self.cache.records[fingerprint] for fingerprint in new]
        return Orders(
            tasks, {r.fingerprint: (r.fees, r.matrix, r.needs, r.ledger.part(0, r.ledger.stop)) for r in records}
        )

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
