"""Tables whose columns are parted by spaces, where a heading or a name can have spaces of its own."""

import re
from bisect import bisect
from collections.abc import Sequence
from operator import itemgetter

from mfl.formats.tables.cells import Cell, Row, folded, tidied
from mfl.formats.tables.table import WIDE, row_numbers
from mfl.model.validation import InputError

Span = tuple[int, int]

_WORD = re.compile(r'"[^"]*"|\S+')
_PHRASE = re.compile(r"\S+(?: \S+)*")
_NAME_OR_WORD = re.compile(r"[^\W\d]\S*(?: [^\W\d]\S*)*|\S+")  # "New York" is one value
_LAST_WORDS = {"no", "nr", "id", "name", "time", "date", "cost", "costs", "coord", "coordinate"}


def regrouped(text: str, rows: Sequence[Row], notes: list[str]) -> list[Row]:
    """The rows, of which the first is the header, with a heading over each value."""
    all_lines = text.split("\n", rows[-1].number)
    lines = [all_lines[row.number - 1] for row in rows]
    if '"' not in lines[0] and len({len(_PHRASE.findall(line)) for line in lines}) == 1 and "  " in lines[0].strip():
        phrases = [[*map(tidied, _PHRASE.findall(line))] for line in lines]
        if not any(re.search(r"\d [-\d]", cell) for cells in phrases[1:] for cell in cells):
            return [Row(row.number, [*cells]) for row, cells in zip(rows, phrases, strict=True)]
    named = [_NAME_OR_WORD.findall(line) for line in lines[1:]]
    if {*map(len, named)} == {len(rows[0].cells)} and len({len(row.cells) for row in rows[1:]}) > 1 and '"' not in text:
        return [rows[0], *(Row(row.number, [*map(tidied, its)]) for row, its in zip(rows[1:], named, strict=True))]
    values = [[word.span() for word in _WORD.finditer(line)] for line in lines[1:]]
    widest = max(values, key=len, default=[])
    headings = _headings(lines[0], widest, values)
    if headings is None:
        raise InputError(
            f"Row {rows[0].number} has {len(_WORD.findall(lines[0]))} words, and no row has more than {len(widest)} "
            "values, so the spaces do not show which heading is whose. Part the columns with commas or tabs."
        )
    header: list[Cell] = [tidied(lines[0][start:end].strip('"')) for start, end in headings]
    if all(len(spans) >= len(header) for spans in values):
        return [Row(rows[0].number, header), *rows[1:]]
    placed = [_under(headings, spans) for spans in values]
    if not all(placed):
        short = [row for row, spans in zip(rows[1:], values, strict=True) if len(spans) < len(header)]
        notes.append(f"There are fewer values than headings in {row_numbers(short)}: the last columns are left empty.")
        return [Row(rows[0].number, header), *rows[1:]]
    cells = [dict(zip(columns or (), row.cells, strict=False)) for row, columns in zip(rows[1:], placed, strict=True)]
    body = [
        Row(row.number, [its.get(j, "") for j in range(len(header))]) for row, its in zip(rows[1:], cells, strict=True)
    ]
    return [Row(rows[0].number, header), *body]


def _headings(line: str, widest: Sequence[Span], values: Sequence[Sequence[Span]]) -> list[Span] | None:
    words = [word.span() for word in _WORD.finditer(line)]
    phrases = [phrase.span() for phrase in _PHRASE.finditer(line)]
    joined: list[Span] = []
    for start, end in words:
        if joined and (folded(line[start:end]) in _LAST_WORDS or line[start] in "(["):
            joined[-1] = joined[-1][0], end
        else:
            joined.append((start, end))
    if len(phrases) >= len(widest) and len(phrases) > 1 and all(_under(phrases, spans) for spans in values):
        return phrases
    if len(words) <= len(widest) or not widest:
        return words
    if found := next((spans for spans in (phrases, joined) if len(spans) == len(widest)), None):
        return found
    if len(words) > WIDE:
        return None
    # Columns that line up show it by themselves: each word belongs to the values nearest to it.
    nearest = [min(range(len(widest)), key=lambda j: _apart(word, widest[j])) for word in words]
    groups = [[word for word, at in zip(words, nearest, strict=True) if at == j] for j in range(len(widest))]
    spans = [(group[0][0], group[-1][1]) for group in groups if group]
    return spans if "  " in line and len(spans) == len(widest) and all(_under(spans, row) for row in values) else None


def _apart(a: Span, b: Span) -> int:
    """Below 0 where they overlap."""
    return max(a[0], b[0]) - min(a[1], b[1])


def _under(headings: Sequence[Span], values: Sequence[Span]) -> list[int] | None:
    """For each value the one heading above it; None if the row does not line up so."""
    # The headings that start before a value ends, less those that end before it starts.
    reach = [
        (bisect(headings, start, key=itemgetter(1)), bisect(headings, end - 1, key=itemgetter(0)))
        for start, end in values
    ]
    columns = [first for first, after in reach if after == first + 1]
    return columns if len(set(columns)) == len(values) else None
