"""Standard output and error as the commands see them: users' text stays text, and a failure is no traceback."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, TextIO

from mfl.model.validation import InputError
from mfl.model.words import visible


class Terminal:
    """Stands in for a stream, which is None if the command began with it closed.

    A `quiet` one hides its failures. Control characters are spelt out, but for those to `keep`.
    """

    def __init__(self, stream: TextIO | None, *, quiet: bool = False, keep: str = "\n\t") -> None:
        self._stream, self._quiet, self._keep = stream, quiet, keep
        if stream and hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")  # names outlive a narrow console code page

    def write(self, text: str) -> int:
        start = "\r" if text.startswith("\r") else ""  # with which a progress bar draws itself again
        with self._failing():
            if self._stream is None:
                raise OSError(0, "It is closed")
            self._stream.write(start + visible(text.removeprefix(start), self._keep))
        return len(text)

    def flush(self) -> None:
        if self._stream:
            with self._failing():
                self._stream.flush()

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    @contextmanager
    def _failing(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            if self._stream:  # Python would try again on its way out, and complain
                os.dup2(os.open(os.devnull, os.O_WRONLY), self._stream.fileno())
            if self._quiet:
                return
            if isinstance(error, BrokenPipeError):
                raise
            raise InputError(f"Cannot write to standard output: {error.strerror}. Send it elsewhere.") from None
