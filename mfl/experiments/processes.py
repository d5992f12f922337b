"""An Executor on local processes, which end with their parent and can be stopped in the middle of a job.

ProcessPoolExecutor does neither, and it runs the caller's script again in each worker. Loky's workers outlive a
killed parent too.
"""

import os
import threading
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Executor, Future, ThreadPoolExecutor
from functools import partial
from typing import Any, TypeVar

from mfl.experiments.worker import Crew, EndedError, Worker
from mfl.model.validation import whole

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
        self._crew = Crew()
        self._own = threading.local()

    def submit(self, fn: Callable[..., T], /, *args: Any, **kwargs: Any) -> Future[T]:
        return self._threads.submit(self._call, partial(fn, *args, **kwargs))

    def _call(self, job: Callable[[], T]) -> T:
        try:
            if not hasattr(self._own, "worker"):
                self._own.worker = self._crew.start()
            worker: Worker = self._own.worker
            return worker.call(job)
        except EndedError:
            raise BrokenExecutor from None

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        self._threads.shutdown(wait and not cancel_futures, cancel_futures=cancel_futures)
        self._crew.end()
        self._threads.shutdown()
