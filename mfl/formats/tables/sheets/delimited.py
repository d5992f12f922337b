"""CSV, TSV and their kin."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from functools import partial
from itertools import chain, compress, count, islice
from typing import Any

from mfl.formats.tables.cells import Cell, Row, Sheet, check_extent, collected, is_tidy, tidied
from mfl.formats.tables.values.vocabulary import COORDINATES, Field, guess_columns, plain_meaning
from mfl.model.validation import MAX_PAIRS, InputError

_SEPARATORS = "\t;,|"  # of two that fit as well, the earlier is less likely to be part of a value
_NONE = "\x1f"  # for a table of one column
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)
_HEAD = 5_000  # rows; a list of links can have millions, which are never held all at once
_BATCH = 200  # larger ones wake the garbage collector, which doubles the time
_FIXED_SPACE = re.compile(r"\xa0(?!\d{3}\b)")  # as text copied from a web page has; not that of 1 200
_IN_ANGLES = re.compile(r'(?<= )< ([^<>"\n]{1,200})> *$', re.MULTILINE)  # < a name >, which ends a row of Daskin's
_NUMBERS = re.compile(r"(?:\S+\s+){0,3}(?:[-+]?[\d.]+(?:e[-+]?\d+)?(?:\s+|$)){2}", re.IGNORECASE)
_row = partial(tuple.__new__, Row)  # as Row._make, which would take a tenth of the time of a long list


def read(text: str, name: str) -> Sheet:
    separator = _separator(text)
    if declared := _DECLARED.match(text):
        separator, text = declared[1], text[declared.end() - 1 :]
    lines = text.count("\n") + 1
    if lines > MAX_PAIRS + _HEAD:
        raise InputError(f"The file has over {MAX_PAIRS:,} rows, which is the limit. Use a smaller one.")
    if separator == " ":
        text = _IN_ANGLES.sub(r'"\1"', _FIXED_SPACE.sub(" ", text).expandtabs())
    else:
        check_extent(0, text.count(separator) * min(lines, _HEAD) // lines)
    batches, head, used = _forgiving(text, separator), list[Row](), 0
    while len(head) < _HEAD and (batch := next(batches, None)) is not None:
        head, used = collected([head, batch]), used + 1
    rest = (lambda: islice(_forgiving(text, separator), used, None)) if any(batches) else None
    return Sheet(name, head, separator, text, rest)


def _forgiving(text: str, separator: str) -> Iterator[list[Row]]:
    done = 0
    try:
        for batch in _batches(text, separator, strict=True):
            done += 1
            yield batch
    except csv.Error:
        yield from islice(_batches(text, separator, strict=False), done, None)


def _batches(text: str, separator: str, *, strict: bool) -> Iterator[list[Row]]:
    """The rows that are not empty. Stray quotes are forgiven, unless one swallows the rows after it."""
    lines = chain.from_iterable(io.StringIO(part[0]) for part in re.finditer(r".{1,100000}[^\n]*\n?", text, re.DOTALL))
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)
    for first in count(1, _BATCH):
        raw: list[Any] = []
        try:
            raw.extend(islice(reader, _BATCH))
        except csv.Error:
            if strict:
                raise
            cure = 'Look for a quote (") that is not closed.'
            raise InputError(f"Row {first + len(raw)} has a cell without end. {cure}") from None
        if not raw:
            return
        if not is_tidy(chain.from_iterable(raw)):
            if not strict and (broken := [i for i, row in enumerate(raw, first) if "\n" in "".join(row)]):
                raise InputError(f'Row {broken[0]} opens a quote (") and does not close it. Close it or remove it.')
            raw = [[*map(tidied, row)] for row in raw]
        yield [*compress(map(_row, enumerate(raw, first)), map(any, raw))]


def _separator(text: str) -> str:
    """The one under which the first lines show the most known headings, then the most rows of one width."""
    lines = [line[:50_000] for line in _FIXED_SPACE.sub(" ", text[:500_000]).split("\n") if line.strip()][:40]

    def fit(separator: str) -> tuple[int, int]:
        rows: list[list[Cell]] = [[*next(csv.reader([x], delimiter=separator, skipinitialspace=True))] for x in lines]
        widths = Counter(len(row) for row in rows if len(row) > 1)
        known = max((len(guess_columns(row[:50])) for row in rows), default=0)
        return (known if known > 1 else 0), max(widths.values(), default=0)

    best = max(_SEPARATORS, key=fit)
    known, even = fit(best)
    if not known and lines and best not in lines[0] and plain_meaning(lines[0]) is Field.CITY:
        return _NONE  # the comma of "Portland, OR" separates nothing
    if best == "\t" and not known and any(len(COORDINATES & set(guess_columns([*x.split()[:50]]))) > 1 for x in lines):
        return " "  # spaces in the header, and tabs below
    if known or 2 * even >= len(lines) > 0:
        return best
    if fit(" ")[0] or 2 * sum(bool(_NUMBERS.match(line.strip())) for line in lines) > len(lines):
        return " "
    return best if even else _NONE
