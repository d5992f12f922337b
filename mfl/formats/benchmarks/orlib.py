"""The benchmark layouts of OR-Library and UflLib: streams of numbers that wrap over lines freely."""

import re
from collections.abc import Iterator

import numpy as np

from mfl.formats.choices import ChoiceNeededError
from mfl.model.arrays import Floats, Ints
from mfl.model.costs import Matrix
from mfl.model.scenario import Client, Facility, Scenario
from mfl.model.validation import (
    MAX_CLIENTS,
    MAX_FACILITIES,
    MAX_NUMBER,
    MAX_PAIRS,
    InputError,
    check_size,
    shown,
)

LAYOUTS = ("cap", "simple", "set-cover")
_MOST_NUMBERS = MAX_PAIRS + 2 * MAX_FACILITIES + MAX_CLIENTS + 3
_SIMPLE_TITLE = re.compile(r"\s*FILE\s*:[^\n]*", re.IGNORECASE)
_COUNTS = re.compile(r"\s*(\d{1,15})\.?\s+(\d{1,15})\.?(?!\S)")
_NUMBERED_COLUMNS = re.compile(r"\n*(\t\d+){2,}\t*\n[^\s]")  # the top edge of a cost matrix, after its empty corner
_CHUNK = re.compile(r".{1,1000000}\S*", re.DOTALL)
_CAPACITY = re.compile(r"\bcapacity\b", re.IGNORECASE)


def recognises(text: str) -> bool:
    if _NUMBERED_COLUMNS.match(text):
        return False
    title = _SIMPLE_TITLE.match(text)
    return _COUNTS.match(text, title.end() if title else 0) is not None


def read(text: str, k: int, layout: str | None = None) -> Scenario:
    """`layout` is needed only for a file so small that it fits both cap and set cover."""
    title = _SIMPLE_TITLE.match(text)
    counts = _COUNTS.match(text, title.end() if title else 0)
    if counts is None:
        raise InputError("The file does not start with two counts, as a benchmark does. Check its layout.")
    first, second = int(counts[1]), int(counts[2])
    layout = layout or ("simple" if title else None)
    if layout == "simple":
        check_size(first, second)
        return _simple(first, second, _numbers(text, counts.end()), k)

    # Either count may be the facilities; the smaller reading must pass before any number is stored.
    check_size(min(first, second), max(first, second))
    numbers = _numbers(text, counts.end())
    as_cap = layout != "set-cover" and len(numbers) == _cap_length(first, second)
    cover = _cover_rows(first, second, numbers) if layout != "cap" else ""
    if as_cap and not isinstance(cover, str):
        question = "The file fits both the cap and the set-cover layout. Say which it is."
        raise ChoiceNeededError(question, "--layout cap or --layout set-cover")
    if as_cap:
        return _cap(first, second, numbers, k)
    if not isinstance(cover, str):
        return _set_cover(numbers[:second], cover, k)
    faults = [
        f"As cap, {first:,} facilities and {second:,} clients take {_cap_length(first, second):,} "
        f"numbers after the counts, and it has {len(numbers):,}."
        if layout != "set-cover"
        else "",
        f"As set cover, {cover}." if cover else "",
    ]
    raise InputError(
        f"The file fits no benchmark layout. {' '.join(filter(None, faults))} "
        "Check that it is whole; if it is a table, give it a header row."
    )


def _numbers(text: str, start: int) -> Floats:
    parts, count = [np.empty(0)], 0
    for chunk in _CHUNK.finditer(text, start):
        try:
            part = np.array(_CAPACITY.sub("0", chunk[0]).split(), dtype=float)
        except ValueError:
            part = np.array([np.nan])
        if not ((part >= 0) & (part <= MAX_NUMBER)).all():
            word = next(_bad_words(chunk[0]))
            line = text.count("\n", 0, chunk.start() + word.start()) + 1
            raise InputError(f"Line {line} holds {shown(word[0])}. Use a number from 0 to {MAX_NUMBER:g}.")
        if (count := count + len(part)) > _MOST_NUMBERS:
            raise InputError(f"The file holds over {MAX_PAIRS:,} costs. Use a smaller scenario.")
        parts.append(part)
    return np.concatenate(parts)


def _bad_words(text: str) -> Iterator[re.Match[str]]:
    for word in re.finditer(r"\S+", text):
        try:
            if not 0 <= float(_CAPACITY.sub("0", word[0])) <= MAX_NUMBER:
                yield word
        except ValueError:
            yield word


def _scenario(opening_costs: Floats, rows: Floats, k: int) -> Scenario:
    facilities = [Facility(cost=cost) for cost in opening_costs.tolist()]
    return Scenario(facilities, [Client(costs=row) for row in rows], k, Matrix())


def _cap_length(facilities: int, clients: int) -> int:
    return 2 * facilities + clients * (1 + facilities)


def _cap(facilities: int, clients: int, numbers: Floats, k: int) -> Scenario:
    """Capacities are ignored, and demands are already in the costs."""
    check_size(facilities, clients)
    rows = numbers[2 * facilities :].reshape(clients, 1 + facilities)
    return _scenario(numbers[1 : 2 * facilities : 2], rows[:, 1:], k)


def _simple(facilities: int, clients: int, numbers: Floats, k: int) -> Scenario:
    if len(numbers) != (length := 1 + facilities * (2 + clients)):
        raise InputError(
            f"In the simple layout, {facilities:,} facilities and {clients:,} clients take {length:,} "
            f"numbers after the counts, and the file has {len(numbers):,}. Check that it is whole."
        )
    rows = numbers[1:].reshape(facilities, 2 + clients)
    if (astray := np.diff(rows[:, 0]) != 1).any():
        j = int(astray.argmax()) + 1
        raise InputError(
            f"Facility {j + 1} is numbered {rows[j, 0]:g}. Check that each facility has its number, "
            f"its opening cost and {clients:,} costs."
        )
    return _scenario(rows[:, 1], rows[:, 2:].T, k)


def _cover_rows(clients: int, sets: int, numbers: Floats) -> list[Ints] | str:
    """For each client the sets that cover it, from 0; or why the numbers are no set cover."""
    rows, at = [], sets
    for i in range(clients):
        if at >= len(numbers) or at + numbers[at] >= len(numbers):
            return f"it ends at client {i + 1:,} of {clients:,}"
        entry = numbers[at : at + 1 + int(numbers[at])]
        if (entry % 1).any() or not ((entry[1:] >= 1) & (entry[1:] <= sets)).all():
            return f"client {i + 1:,} lists something other than set numbers from 1 to {sets:,}"
        rows.append(entry[1:].astype(np.intp) - 1)
        at += len(entry)
    return rows if at == len(numbers) else "it does not end with its last client"


def _set_cover(opening_costs: Floats, cover: list[Ints], k: int) -> Scenario:
    check_size(len(opening_costs), len(cover))
    rows = np.full((len(cover), len(opening_costs)), np.inf)
    for row, sets in zip(rows, cover, strict=True):
        row[sets] = 0
    return _scenario(opening_costs, rows, k)
