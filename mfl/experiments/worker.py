"""A process that calls functions for us, and can be ended in the middle of one. Sweeps and grading both use it."""

import math
import os
import pickle
import signal
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from io import FileIO
from queue import Empty, SimpleQueue
from threading import Lock, Thread
from time import perf_counter
from typing import Any, NamedTuple, TypeVar, cast
from weakref import WeakSet

from mfl.optimum.live.launch import launch
from mfl.optimum.live.pipes import Parent

T = TypeVar("T")
_SLACK = 1.0  # seconds that a job and its answer may spend on the way
_TICK = 0.1
_MOST_STRETCH = 30  # however busy the machine, a call ends after so many times its limit
_SLOWEST_PIPE = 5e6  # bytes a second, with their unpickling


class EndedError(Exception):
    """The worker is gone, and the call has no answer. The message is a clause that says how it went."""


class OvertimeError(EndedError):
    pass


class _Answer(NamedTuple):
    result: Any
    error: Exception | None
    seconds: float


class Worker:
    """One thread calls, and any may `end`. Given `most_printed` bytes, output is thrown away, and more is the end.

    `seconds` is what the calls have taken by the worker's own clock, so that no wait of ours counts against them.
    """

    def __init__(self, most_printed: int | None = None) -> None:
        self.seconds, self.printed = 0.0, 0
        self.ended = self._flooded = False
        self._process = launch(__name__, stderr=None if most_printed is None else subprocess.PIPE)
        self._ending = Lock()
        self._jobs: SimpleQueue[bytes | None] = SimpleQueue()
        self._answers: SimpleQueue[_Answer | None] = SimpleQueue()
        Thread(target=self._carry, name="mfl-worker", daemon=True).start()
        if most_printed is not None:
            Thread(target=self._drain, args=(most_printed,), name="mfl-worker", daemon=True).start()

    def call(self, function: Callable[..., T], *args: object, limit: float | None = None) -> T:
        """What the function returns or raises there. Python's start counts as time, so give a first call no `limit`."""
        job = pickle.dumps((function, args, limit))
        self._jobs.put(job)
        answer = None if self.ended else self._answer(limit and limit + _SLACK + len(job) / _SLOWEST_PIPE)
        if answer is None:
            self.end()
            raise self._cause()
        self.seconds += answer.seconds
        if limit is not None and answer.seconds >= limit:
            self.end()
            raise OvertimeError
        if answer.error:
            raise answer.error
        return cast(T, answer.result)

    def end(self) -> None:
        """End the process, and, except on Windows, those that it has started."""
        with self._ending:
            if self.ended:
                return
            self.ended = True
            if sys.platform != "win32":
                with suppress(OSError):
                    os.killpg(self._process.pid, signal.SIGKILL)
            self._process.kill()
            self._process.wait()
            self._jobs.put(None)
            self._answers.put(None)

    def _answer(self, patience: float | None) -> _Answer | None:
        """Time is counted in ticks, so that it stands still while this process is suspended."""
        if patience is None:
            return self._answers.get()
        before = None
        for ticks in range(1, math.ceil(_MOST_STRETCH * patience / _TICK)):
            with suppress(Empty):
                return self._answers.get(timeout=_TICK)
            queued = _queued(self._process.pid)
            before = queued if before is None else before
            if ticks * _TICK - (queued - before) >= patience:
                break
        self.end()
        raise OvertimeError

    def _cause(self) -> EndedError:
        status = self._process.returncode
        if self._flooded:
            return EndedError("it flooded its output")
        if sys.platform != "win32" and status == -signal.SIGPROF:
            return OvertimeError()
        if status < 0:
            return EndedError(f"its process crashed or was killed (signal {-status})")
        return EndedError(f"its process exited (status {status})")

    def _carry(self) -> None:
        """In a thread, since a worker that hangs can block either pipe, and Windows cannot wait on one for a time."""
        assert self._process.stdin
        assert self._process.stdout
        with suppress(Exception), self._process.stdin as there, self._process.stdout as back:
            while job := self._jobs.get():
                there.write(job)
                there.flush()
                self._answers.put(_Answer(*pickle.load(back)))
        self._answers.put(None)

    def _drain(self, most: int) -> None:
        assert self._process.stderr
        with self._process.stderr as output:
            while chunk := os.read(output.fileno(), 1 << 16):
                self.printed += len(chunk)
                if self.printed > most:
                    self._flooded = True
                    self.end()
                    return


class Crew:
    """Workers that several threads start, and that end together."""

    def __init__(self) -> None:
        self._workers: WeakSet[Worker] = WeakSet()
        self._lock = Lock()
        self._ended = False

    def start(self, most_printed: int | None = None) -> Worker:
        with self._lock:
            if self._ended:
                raise EndedError("it was stopped")
            worker = Worker(most_printed)
            self._workers.add(worker)
            return worker

    def end(self) -> None:
        with self._lock:
            self._ended = True
            for worker in list(self._workers):
                worker.end()


def _queued(pid: int) -> float:
    """The seconds for which a process has waited for a processor, which are not its fault. Only Linux tells."""
    try:
        with FileIO(f"/proc/{pid}/schedstat") as file:
            return int(file.read(99).split()[1]) / 1e9
    except (OSError, IndexError):
        return 0.0


def _own_time() -> float:
    return perf_counter() - _queued(os.getpid())


def _set_alarm(seconds: float | None) -> None:
    """After so much computing the system ends this process, even deep in a library and with its parent killed."""
    if sys.platform != "win32":
        signal.setitimer(signal.ITIMER_PROF, seconds or 0)


def main() -> None:
    """A worker's life: jobs in on standard input, answers out on standard output."""
    parent, output = Parent(), sys.stdout
    while True:
        function, args, limit = parent.inbox.get()
        result, error, start = None, None, _own_time()
        _set_alarm(limit)
        try:
            result = function(*args)
        except Exception as raised:
            error = raised
        with suppress(OSError, ValueError):  # the function may have closed it
            output.flush()
        _set_alarm(None)
        parent.send((result, error, max(0.0, _own_time() - start)))
