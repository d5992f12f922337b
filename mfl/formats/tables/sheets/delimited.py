"""CSV, TSV and their kin."""

import csv
import re
from collections import Counter
from collections.abc import Iterator

from mfl.formats.tables.cells import Cell, Row, Sheet, check_extent, tidied
from mfl.formats.tables.values.vocabulary import Field, guess_columns, plain_meaning
from mfl.model.validation import InputError

_SEPARATORS = "\t;,|"  # of two that fit as well, the earlier is less likely to be part of a value
_NONE = "\x1f"  # for a table of one column
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)
_MOST_LINES = 1_100_000  # a spreadsheet may save all of its empty rows


def read(text: str, name: str) -> Sheet:
    separator = _separator(text)
    if declared := _DECLARED.match(text):
        separator, text = declared[1], text[declared.end() - 1 :]
    lines = text.count("\n")
    check_extent(lines if lines > _MOST_LINES else 0, lines + (text.count(separator) if separator != " " else 0))
    try:
        rows = list(_rows(text, separator, strict=True))
    except csv.Error:
        rows = list(_rows(text, separator, strict=False))
    return Sheet(name, rows, separator)


def _rows(text: str, separator: str, *, strict: bool) -> Iterator[Row]:
    """Stray quotes are forgiven, unless one swallows the rows after it."""
    lines = (line[0] for line in re.finditer(r"[^\n]*\n|[^\n]+", text))
    number = kept = cells = 0
    try:
        for number, raw in enumerate(csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict), 1):
            if not strict and any("\n" in cell for cell in raw):
                raise InputError(f'Row {number} opens a quote (") and does not close it. Close it or remove it.')
            if any(raw) and any(row := [tidied(cell) for cell in raw]):
                check_extent(kept := kept + 1, cells := cells + len(row))
                yield Row(number, list(row))
    except csv.Error:
        if strict:
            raise
        raise InputError(f'Row {number + 1} has a cell without end. Look for a quote (") that is not closed.') from None


def _separator(text: str) -> str:
    """The one under which the first lines show the most known headings, then the most rows of one width."""
    lines = [line[:50_000] for line in text[:500_000].split("\n") if line.strip()][:40]

    def fit(separator: str) -> tuple[int, int]:
        rows: list[list[Cell]] = [[*next(csv.reader([x], delimiter=separator, skipinitialspace=True))] for x in lines]
        widths = Counter(len(row) for row in rows if len(row) > 1)
        known = max((len(guess_columns(row[:50])) for row in rows), default=0)
        return (known if known > 1 else 0), max(widths.values(), default=0)

    best = max(_SEPARATORS, key=fit)
    known, even = fit(best)
    if not known and lines and best not in lines[0] and plain_meaning(lines[0]) is Field.CITY:
        return _NONE  # the comma of "Portland, OR" separates nothing
    if even:
        return best
    return " " if fit(" ")[0] else _NONE
