"""A benchmark file as a stream of numbers, with the places where its lines start."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from mfl.model.arrays import Flags, Floats
from mfl.model.validation import MAX_CLIENTS, MAX_FACILITIES, MAX_NUMBER, MAX_PAIRS, InputError, shown

_MOST_NUMBERS = MAX_PAIRS + 2 * MAX_FACILITIES + MAX_CLIENTS + 3
_CHUNK = re.compile(r".{1,1000000}\S*", re.DOTALL)
_CAPACITY = re.compile(r"\bcapacity\b", re.IGNORECASE)  # OR-Library's word for one that the user is to fill in


@dataclass(frozen=True, eq=False)
class Stream:
    """`numbers` follow the two counts. `starts` marks each that is first on its line, and the end."""

    first: int
    second: int
    numbers: Floats
    starts: Flags

    def keeps_lines(self, at: int, count: int, length: int) -> bool:
        """Whether each of `count` records of one `length`, from `at` on, starts a line."""
        return bool(self.starts[at : at + count * length + 1 : max(length, 1)].all())

    def wraps_evenly(self, at: int, length: int) -> bool:
        """Whether no line of a list is longer than the one before it."""
        return bool((np.diff(np.flatnonzero(self.starts[at : at + length + 1]), 2) <= 0).all())


def numbers(text: str, start: int, end: int, least: float = 0.0) -> tuple[Floats, Flags]:
    """The numbers in a part of the text, and where their lines start."""
    parts, starts, count = [np.empty(0)], [], 0
    for chunk in _CHUNK.finditer(text, start, end):
        lines = [line.split() for line in _CAPACITY.sub(f"{MAX_NUMBER:f}", chunk[0]).split("\n")]
        try:
            part = np.array([word for line in lines for word in line], dtype=float)
        except ValueError:
            part = np.array([np.nan])
        if not ((part >= least) & (part <= MAX_NUMBER)).all():
            word = next(_bad_words(chunk[0], least))
            line = text.count("\n", 0, chunk.start() + word.start()) + 1
            raise InputError(f"Line {line} holds {shown(word[0])}. Use a number from {least:g} to {MAX_NUMBER:g}.")
        starts.append(count + np.cumsum([len(line) for line in lines[:-1]], dtype=np.int32))
        if (count := count + len(part)) > _MOST_NUMBERS:
            raise InputError(f"The file holds over {MAX_PAIRS:,} costs. Use a smaller scenario.")
        parts.append(part)
    marks = np.zeros(count + 1, dtype=bool)
    marks[np.concatenate([[count], *starts])] = True
    return np.concatenate(parts), marks


def _bad_words(text: str, least: float) -> Iterator[re.Match[str]]:
    for word in re.finditer(r"\S+", text):
        try:
            if not least <= float(_CAPACITY.sub("0", word[0])) <= MAX_NUMBER:
                yield word
        except ValueError:
            yield word
