"""An Executor on local processes, which end with their parent and can be stopped in the middle of a job.

ProcessPoolExecutor does neither, and it runs the caller's script again in each worker. Loky's workers outlive a
killed parent too.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Executor, Future, ThreadPoolExecutor
from contextlib import suppress
from typing import Any, TypeVar

from mfl.model.validation import whole
from mfl.optimum.live.launch import launch
from mfl.optimum.live.pipes import Parent

T = TypeVar("T")
_MOST_WORKERS = 512


def worker_count(wanted: int | None = None) -> int:
    """The number asked for, or one for each processor."""
    if wanted is not None:
        return whole(wanted, "The number of workers", 1, _MOST_WORKERS)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Processes(Executor):
    """Each thread of a pool hands its jobs to a process of its own. Cancelling on shutdown ends running jobs too."""

    def __init__(self, workers: int | None = None) -> None:
        self._threads = ThreadPoolExecutor(worker_count(workers), "mfl-sweep")
        self._workers: dict[int, subprocess.Popen[bytes]] = {}
        self._lock = threading.Lock()
        self._ended = False

    def submit(self, fn: Callable[..., T], /, *args: Any, **kwargs: Any) -> Future[T]:
        return self._threads.submit(self._call, (fn, args, kwargs))

    def _call(self, job: object) -> Any:
        worker = self._own_worker()
        assert worker.stdin
        assert worker.stdout
        try:
            worker.stdin.write(pickle.dumps(job))
            worker.stdin.flush()
            result, error = pickle.load(worker.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            raise BrokenExecutor from None
        if error:
            raise error
        return result

    def _own_worker(self) -> subprocess.Popen[bytes]:
        with self._lock:
            if self._ended:
                raise BrokenExecutor
            if (thread := threading.get_ident()) not in self._workers:
                self._workers[thread] = launch(__name__)
            return self._workers[thread]

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        self._threads.shutdown(wait and not cancel_futures, cancel_futures=cancel_futures)
        with self._lock:
            self._ended = True
        for worker in self._workers.values():
            worker.kill()
        self._threads.shutdown()
        for worker in self._workers.values():
            with suppress(OSError), worker:  # closes the pipes and waits
                pass


def main() -> None:
    """A worker's life: jobs in on standard input, results out on standard output."""
    parent = Parent()
    while True:
        function, args, kwargs = parent.inbox.get()
        outcome: tuple[object, Exception | None]
        try:
            outcome = function(*args, **kwargs), None
        except Exception as error:
            outcome = None, error
        sys.stdout.flush()
        parent.send(outcome)
