"""Work that goes on in a thread of its own, so that a page can tell of it, and leave it."""

import ctypes
import time
from collections.abc import Callable
from contextlib import suppress
from threading import Event, Lock, Thread
from typing import Generic, TypeVar

T = TypeVar("T")


class _Abandoned(BaseException):
    """Raised inside work that does not look whether it is still wanted."""


class Job(Generic[T]):
    """The work gets its job, to tell of its `progress`, and to learn from `stopped` or `on_stop` when to give up."""

    def __init__(self) -> None:
        self.started, self.stopped = time.monotonic(), False
        self.progress: Callable[[], str] = lambda: ""
        self.on_stop: Callable[[], None] = lambda: None
        self._done, self._ending = Event(), Lock()
        self._thread: Thread | None = None
        self._value: T
        self._error: Exception | None = None

    def do(self, work: "Callable[[Job[T]], T]") -> None:
        """Here and now."""
        try:
            self._value = work(self)
        except Exception as error:
            self._error, self._where = error, error.__traceback__
        with self._ending:
            self._done.set()

    def start(self, work: "Callable[[Job[T]], T]", on_done: Callable[[], None] = lambda: None) -> None:
        """The thread is a daemon, so that work that hangs cannot keep the app from stopping."""

        def run() -> None:
            with suppress(_Abandoned):
                self.do(work)
                on_done()

        self._thread = Thread(target=run, name="mfl-job", daemon=True)
        self._thread.start()

    def wait(self, seconds: float = 0.0) -> bool:
        """Whether it is done by then."""
        return self._done.wait(max(0.0, seconds))

    @property
    def succeeded(self) -> bool:
        return self.wait() and self._error is None

    def result(self) -> T:
        """What a job that is done gave, or raised."""
        if self._error:
            raise self._error.with_traceback(self._where)  # or it would grow with each raising
        return self._value

    def stop(self, by_force: bool = False) -> None:
        """Force is for an algorithm's code, which holds no lock of ours and may be in an endless loop."""
        with self._ending:
            if self.wait():
                return
            self.stopped = True
            self.on_stop()
            if by_force and self._thread:
                thread = ctypes.c_ulong(self._thread.ident or 0)
                ctypes.pythonapi.PyThreadState_SetAsyncExc(thread, ctypes.py_object(_Abandoned))
