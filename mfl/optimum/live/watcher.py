"""The optimum of every prefix, for the page: known at once as bounds, and solved while somebody is watching."""

import pickle
import subprocess
import time
from contextlib import suppress
from dataclasses import dataclass
from threading import Condition, Thread

from mfl.model.scenario import Scenario
from mfl.optimum.live.cache import Cache, Record
from mfl.optimum.live.launch import launch
from mfl.optimum.live.messages import Orders, Report, Task
from mfl.optimum.result import Prefixes

LEASE = 3.0  # seconds that work goes on after an owner's last ask
TIME_LIMIT = 60.0  # seconds of work on a cursor's prefix, and again on all the others together
GRACE = 0.008  # seconds to wait for a small scenario's answer, which saves the page a second redraw
SMALL = 10_000  # facility-client pairs
CRASH = 0.34  # the part of their time limit that tasks lose if the worker dies, in case they are the cause


@dataclass
class _Lease:
    record: Record
    cursor: int
    only_cursor: bool
    ends: float

    def tasks(self, time_limit: float) -> list[Task]:
        record, proved = self.record, self.record.ledger.proved
        unproved: list[int | None] = [] if proved[self.cursor] else [self.cursor]
        if not (self.only_cursor or proved.all()):
            unproved.append(None)
        return [Task(record.fingerprint, prefix) for prefix in unproved if record.spent[prefix] < time_limit]


class Watcher:
    """Holds the leases and the cache. Two threads talk to the worker, so that `watch` never waits on a pipe."""

    def __init__(self, lease: float = LEASE, time_limit: float = TIME_LIMIT) -> None:
        self._lease, self._time_limit = lease, time_limit
        self._changed = Condition()  # guards all that follows
        self._leases: dict[str, _Lease] = {}
        self.cache = Cache()
        self.worker: subprocess.Popen[bytes] | None = None

    def watch(self, owner: str, scenario: Scenario, cursor: int, only_cursor: bool = False) -> Prefixes:
        """What is known about each prefix. Call it again until it is `finished`, or the work stops.

        An owner watches one scenario at a time. The first `cursor` clients are solved first, then the prefixes
        around them unless `only_cursor` is set.
        """
        record = self.cache.records.get(scenario.fingerprint) or Record(scenario)
        with self._changed:
            last = self._leases.get(owner)
            edited = not last or last.record is not record
            if edited:
                record = self.cache.use(record, [lease.record for lease in self._live_leases()])
                if last:
                    record.inherit(last.record)
            cursor = min(max(cursor, 0), len(record.needs))
            lease = self._leases[owner] = _Lease(record, cursor, only_cursor, time.monotonic() + self._lease)
            self._changed.notify_all()
            if lease.tasks(self._time_limit):
                self.warm_up()
                if edited and record.matrix.size <= SMALL:
                    self._changed.wait_for(lambda: not lease.tasks(self._time_limit), GRACE)
            return record.ledger.prefixes(finished=not lease.tasks(self._time_limit))

    def warm_up(self) -> None:
        """Start the worker, which takes a moment to load, ahead of the first `watch`."""
        with self._changed:
            if not self.worker:
                self.worker = launch()
                for talk in (self._send_orders, self._take_reports):
                    Thread(target=talk, args=(self.worker,), name="mfl-optimum", daemon=True).start()

    def solving(self) -> bool:
        """Whether any work is going on in the background."""
        with self._changed:
            return bool(self._tasks())

    def _live_leases(self) -> list[_Lease]:
        now = time.monotonic()
        self._leases = {owner: lease for owner, lease in self._leases.items() if lease.ends > now}
        return list(self._leases.values())

    def _tasks(self) -> dict[Task, int]:
        return {task: lease.cursor for lease in self._live_leases() for task in lease.tasks(self._time_limit)}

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
                self._changed.wait(self._lease / 10 if sent else None)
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
            self.worker = None  # the next `watch` starts another
            for task in self._tasks():
                self.cache.records[task.fingerprint].spent[task.prefix] += CRASH * self._time_limit
            self._changed.notify_all()

    def _enter(self, report: Report) -> None:
        with self._changed:
            if record := self.cache.records.get(report.task.fingerprint):
                record.spent[report.task.prefix] += report.seconds
                if report.news:
                    record.ledger.learn(report.news)
            self._changed.notify_all()


_watcher = Watcher()
watch, warm_up, solving = _watcher.watch, _watcher.warm_up, _watcher.solving
