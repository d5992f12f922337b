"""Tables whose columns are parted by spaces, where a heading or a name can have spaces of its own."""

import re
from bisect import bisect
from collections.abc import Sequence
from statistics import median_low

from mfl.formats.tables.cells import WIDE, Cell, Row, folded, row_numbers, tidied
from mfl.formats.tables.values.numerals import numeral
from mfl.model.validation import InputError

Span = tuple[int, int]

_WORD = re.compile(r'"[^"]*"|\S+')
_PHRASE = re.compile(r"\S+(?: \S+)*")
_NAME_OR_WORD = re.compile(r"[^\W\d]\S*(?: [^\W\d]\S*)*|\S+")  # "New York" is one value
_LAST_WORDS = {"no", "nr", "id", "name", "time", "date", "cost", "costs", "coord", "coordinate"}


def with_names_whole(rows: Sequence[Row], has_header: bool) -> list[Row]:
    """Where each row starts with numbers and ends in more or fewer words, those words are one name."""
    body = [row for row in rows if numeral(row.cells[0]) and len(row.filled) > 2]
    starts = [next((j for j, cell in enumerate(row.filled) if not numeral(cell)), 0) for row in body]
    start = len(rows[0].filled) - 1 if has_header else median_low(starts or [0])
    uneven = has_header or len({len(row.filled) for row in body}) > 1
    if start < 2 or not uneven or 2 * starts.count(start) <= len(rows) - 2:
        return [*rows]
    named = {row.number for row, its in zip(body, starts, strict=True) if its == start}
    return [Row(n, [*row[:start], " ".join(map(str, row[start:])).strip()] if n in named else row) for n, row in rows]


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
        counts = f"has {len(_WORD.findall(lines[0]))} words, and no row has more than {len(widest)} values"
        cure = "Part the columns with commas or tabs."
        raise InputError(f"Row {rows[0].number} {counts}, so the spaces do not show which heading is whose. {cure}")
    header: list[Cell] = [tidied(lines[0][start:end].strip('"')) for start, end in headings]
    body = rows[1:]
    short = [row for row, spans in zip(body, values, strict=True) if len(spans) < len(header)]
    if short and all(placed := [_under(headings, spans) for spans in values]):
        cells = [dict(zip(columns or (), row.cells, strict=False)) for row, columns in zip(body, placed, strict=True)]
        body = [Row(n, [its.get(j, "") for j in range(len(header))]) for (n, _), its in zip(body, cells, strict=True)]
    elif short:
        notes.append(f"There are fewer values than headings in {row_numbers(short)}: the last columns are left empty.")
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
    starts, ends = [start for start, _ in headings], [end for _, end in headings]
    reach = [(bisect(ends, start), bisect(starts, end - 1)) for start, end in values]
    columns = [first for first, after in reach if after == first + 1]
    return columns if len(set(columns)) == len(values) else None
