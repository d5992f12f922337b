"""A worker's end of the pipes to the process that started it."""

import os
import pickle
import sys
from queue import SimpleQueue
from threading import Thread
from typing import Any


class Parent:
    """Takes over standard input and output for pickled messages, and ends this process when the parent is gone."""

    def __init__(self) -> None:
        if sys.platform != "win32":  # there, `launch` has lowered the priority
            os.nice(10)  # the page comes first
        incoming, self._outgoing = os.dup(0), os.fdopen(os.dup(1), "wb")
        # On Windows, loading SciPy looks at standard input, and waits for as long as a thread is reading that pipe:
        # https://github.com/numpy/numpy/issues/24290
        with open(os.devnull, "rb") as nothing:  # noqa: PTH123 - a device, not a path
            os.dup2(nothing.fileno(), 0)
        os.dup2(2, 1)  # a stray print must not land among the messages
        self.inbox: SimpleQueue[Any] = SimpleQueue()
        Thread(target=self._listen, args=(incoming,), daemon=True).start()

    def _listen(self, incoming: int) -> None:
        try:
            with os.fdopen(incoming, "rb") as pipe:
                while True:
                    self.inbox.put(pickle.load(pipe))
        finally:
            os._exit(0)  # the pipe closes however the parent ends, on every system

    def send(self, message: object) -> None:
        try:
            self._outgoing.write(pickle.dumps(message))
            self._outgoing.flush()
        except OSError:
            os._exit(0)
