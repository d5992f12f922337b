"""A worksheet as it is stored, and from there to its cells as they show: merged, hidden, or formatted as times."""

import re
import zipfile
from bisect import bisect_left
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from mfl.formats.tables.cells import Cell, Row, Sheet, check_extent, money, row_numbers
from mfl.formats.tables.values.numerals import currency_in, stands_for_number
from mfl.model.validation import shown
from mfl.model.words import letters, listed

MAX_UNPACKED_BYTES = 60_000_000
_LAST_ROW = 1_048_576  # of any worksheet
_LOCALE = re.compile(r"\[\$([^\]-]*)[^\]]*\]")  # [$€-407] is a euro sign, and [$-409] no sign at all
_CLOCK = re.compile(r"(?:\[\$[^\]]*\])?(?:\[?h|\[[ms]|m+\\?:s)[^dy]*", re.IGNORECASE)  # h:mm, [m], mm:ss

Range = tuple[range, range]  # the rows' numbers, and the columns from 0


class Grid(NamedTuple):
    name: str
    shows: bool
    rows: Iterable[Row]
    merged: Sequence[Range]
    hidden: Collection[int]  # the numbers of rows


def number_cell(value: float, number_format: str) -> Cell:
    currency, is_clock = _meaning(number_format)
    if is_clock and is_duration(value, number_format):
        return clock(value)
    if value >= 0 and float(value).is_integer() and (value >= 10**15 or re.fullmatch("00+", number_format)):
        return str(int(value)).zfill(number_format.count("0"))  # a code, such as 7 shown as 007
    return money(float(value), currency)


@lru_cache(maxsize=256)
def _meaning(style: str) -> tuple[str, bool]:
    return currency_in(_LOCALE.sub(r" \1 ", style)), _CLOCK.fullmatch(style[:60]) is not None


def is_duration(days: float, number_format: str) -> bool:
    """Beyond some years it is a date of which only the time shows."""
    return _meaning(number_format)[1] and 0 <= days < 4000


def clock(days: float) -> str:
    minutes, seconds = divmod(round(days * 86_400), 60)
    return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"


def sheets(grids: Iterable[Grid], notes: list[str]) -> Iterator[Sheet]:
    """Those that show and are not empty, within the limits."""
    cells = length = 0
    for grid in grids:
        rows = []
        for row in grid.rows if grid.shows else ():
            check_extent(0, cells := cells + (len(row.cells) or 1))
            length += sum(len(cell) for cell in row.cells if isinstance(cell, str))  # cells can share one long text
            if row.number > _LAST_ROW or length > MAX_UNPACKED_BYTES:
                raise zipfile.BadZipFile
            rows += [row] if row.filled else []
        if not grid.shows:
            notes.append(f"The hidden sheet {shown(grid.name)} is not used.")
        if hidden := [row for row in rows if row.number in grid.hidden]:
            where = f"{row_numbers(hidden)} of {shown(grid.name)}"
            notes.append(f"Hidden or filtered out, and read all the same: {where}. To leave a row out, delete it.")
        if grid.merged and (spread := _spread(rows, grid.merged)):
            notes.append(f"A merged value counts for each cell of its range: {listed(spread)} of {shown(grid.name)}.")
        if rows:
            yield Sheet(grid.name, rows)


def _spread(rows: Sequence[Row], merged: Sequence[Range]) -> list[str]:
    """Fill merged cells in, and name their ranges. Rows and columns that have nothing of their own only make room."""
    numbers, spread, count = [row.number for row in rows], [], 0
    used = sorted({j for row in rows for j, cell in enumerate(row.cells) if cell != ""})
    for down, across in sorted(merged, key=lambda its: (its[0].start, its[1].start)):
        within = rows[bisect_left(numbers, down.start) : bisect_left(numbers, down.stop)]
        columns = used[bisect_left(used, across.start) : bisect_left(used, across.stop)]
        if not within or within[0].number != down.start or within[0].cells[across.start :][:1] in ([], [""]):
            continue
        value = within[0].cells[across.start]
        if not stands_for_number(value) or len(within[0].filled) == 1:
            columns = columns[:1]  # a title, or a heading over several others
        check_extent(0, count := count + len(within) * len(columns))
        for row in within:
            row.cells.extend([""] * (columns[-1] + 1 - len(row.cells)))
            for j in columns:
                row.cells[j] = value
        if len(within) * len(columns) > 1:
            spread.append(f"{letters(across.start)}{down.start}:{letters(across[-1])}{down[-1]}")
    return spread
