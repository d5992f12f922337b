"""A student's algorithm: the text in the editor, and what came of running it."""

import traceback

from mfl.algorithms.base import Algorithm
from mfl.algorithms.plugins import Plugin
from mfl.algorithms.registry import ALGORITHMS, register
from mfl.model.validation import InputError

FILE = "my_algorithm.py"
_MOST_PRINTED = 4000  # characters


class OwnCode:
    def __init__(self, starter: str) -> None:
        self.starter = self.draft = starter
        self.source: str | None = None  # as it was last run
        self.kinds: list[type[Algorithm]] = []
        self.fault: Exception | None = None  # that kept it from loading
        self.verdict: str | Exception = ""  # of the last check of its rules
        self.printed = ""
        self._displaced: dict[str, type[Algorithm]] = {}

    @property
    def ids(self) -> list[str]:
        return [kind.id for kind in self.kinds]

    def load(self, source: str) -> None:
        """Its algorithms take the place of those from before, which go even if this fails."""
        self._unload()
        self.source, self.fault, self.verdict, self.printed = source, None, "", ""
        try:
            for kind in Plugin(FILE, source.encode(errors="replace")).kinds():
                before = ALGORITHMS.get(kind.id)
                self.kinds.append(register(kind))
                if before:
                    self._displaced[kind.id] = before
        except InputError as fault:
            self._unload()
            self.fault = fault

    def _unload(self) -> None:
        for name in self.ids:
            del ALGORITHMS[name]
        ALGORITHMS.update(self._displaced)
        self.kinds, self._displaced = [], {}

    def write(self, text: str) -> int:
        """It stands in for standard output."""
        self.printed = (self.printed + text)[-_MOST_PRINTED:]
        return len(text)

    def flush(self) -> None:
        pass


def line_of(error: BaseException | None) -> int | None:
    """The last line of the student's file that an error, or one that led to it, has passed."""
    while error:
        if isinstance(error, SyntaxError) and error.filename == FILE:
            return error.lineno
        if lines := [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == FILE]:
            return lines[-1]
        error = error.__cause__ or error.__context__
    return None
