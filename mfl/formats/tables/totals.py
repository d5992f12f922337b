"""Totals and subtotals: lines that are the sums of others, and so are no places."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from mfl.formats.tables.cells import Cell, Row, folded, row_numbers
from mfl.formats.tables.values.numerals import plain
from mfl.formats.tables.values.vocabulary import AMOUNTS, COORDINATES, guess_columns, plain_meaning
from mfl.model.arrays import Flags, Floats

_WORD = r"(?:\b(?:tota+l[es]?|sum|somme|suma|summe|(?:ins)?gesamt|ergebnis|toplam|razem|итого?)\b|[合小总総][計计])"
_SURE = r"s(?:ub|ous).?tota+l|grand total|zwischensumme|gesamtergebnis"
_TOTAL = re.compile(f"{_WORD}|{_SURE}", re.IGNORECASE)
_COLUMNS, _FEW = 30, 2_000  # the columns that are added up; the rows among which sums without a label are looked for


def says_total(cell: Cell) -> bool:
    return isinstance(cell, str) and _TOTAL.search(cell) is not None


def without_totals(header: Sequence[str], rows: list[Row], notes: list[str]) -> list[Row]:
    naming = [j for j, cell in enumerate(rows[0].cells if rows else ()) if j < 3 or (cell and plain(cell) is None)][:8]
    names = [[row.cells[j] for j in naming] for row in rows]
    said, found = set(filter(says_total, set().union(*names))), set()
    if rows and (said or len(rows) <= _FEW):
        labels = np.array([next((cell for cell in its if cell in said), "") for its in names], dtype=object)
        numbers = np.array([[*map(plain, row.cells[:_COLUMNS])] for row in rows], dtype=float)
        # A row of opening costs or of demands is part of no sum.
        numbers[[plain_meaning(its[0]) in AMOUNTS or plain_meaning(its[-1]) in AMOUNTS for its in names]] = np.nan
        axes = [at for field, at in guess_columns(header[:_COLUMNS]).items() if field in COORDINATES]
        labels[np.isfinite(numbers[:, axes]).any(axis=1)] = ""  # with a position it is a place, whatever its name
        found = summing(labels.tolist(), numbers)
    last = next((cell for cell in rows[-1].filled if plain(cell) is None), "") if len(rows) > 1 else ""
    if folded(str(last)) in ("total", "totals", "grand total", "sum", "summe", "gesamt"):
        found.add(len(rows) - 1)
    if found:
        notes.append(f"Left out as totals: {row_numbers([rows[i] for i in sorted(found)])}.")
    kept = [row for i, row in enumerate(rows) if i not in found]
    if doubtful := [row for row in kept if said and said.intersection(row.cells)]:
        notes.append(f"Named like a total, but not found to be the sum of other rows: {row_numbers(doubtful)}.")
    return kept


def summing(labels: Sequence[str], numbers: Floats) -> set[int]:
    """The lines of `numbers` that sum others. Those whose labels say so need less proof."""
    marks, numbers = [i for i, its in enumerate(labels) if says_total(its)], np.nan_to_num(numbers, posinf=0, neginf=0)
    lines = np.c_[numbers, numbers.any(axis=1)]  # the last column counts the lines of a run
    unmarked = lines * ~np.isin(range(len(lines)), marks)[:, None]
    # The sums before each line, and with the marked ones too: a customer called Total Wine is part of its region's.
    before, with_marks = (np.cumsum(np.vstack([its[:1] * 0, its]), axis=0) for its in (unmarked, lines))
    lengths = {}  # of the longest run that each marked line sums
    for n, i in enumerate(marks):
        # A total closes a run that starts at the top or after an earlier total, or it heads the run below it.
        starts, end = [*(at + 1 for at in marks[max(n - 50, 0) : n]), *range(min(i, 3))], [*marks[n + 1 : n + 2], -1][0]
        closed = [before[i] - before[starts], with_marks[i] - with_marks[starts]]
        runs = np.vstack([*closed, before[end] - before[i], before[-1]])
        given = numbers[i] != 0
        fitting = 2 * _equal(runs[:, :-1], numbers[i])[:, given].sum(axis=1) >= max(given.sum(), 1)
        lengths[i] = 2 if re.search(_SURE, labels[i], re.IGNORECASE) else runs[fitting, -1].max(initial=0)
    # Two equal lines prove little. A name that comes often, as in a list of links, must sum in most of its rows.
    least = 1 if max(lengths.values(), default=0) > 1 else 2
    proved = Counter(labels[i] for i in marks if lengths[i] >= (1 if labels[i].endswith(" Total") else least))
    often = Counter(labels[i] for i in marks)
    found = {i for i in marks if 2 * proved[labels[i]] > often[labels[i]]}
    others = [i for i in np.flatnonzero(numbers.any(axis=1)).tolist() if i not in found and len(numbers) <= _FEW]
    return found | {way[at] for way in (others, others[::-1]) for at in _closing(numbers[way])}


def _equal(sums: Floats, totals: Floats) -> Flags:
    """But for the rounding of the parts."""
    return np.abs(sums - totals) <= 0.003 * np.abs(totals)


def _closing(numbers: Floats) -> list[int]:
    """Without labels, only if the lines fall into two or more groups that each end in their sum, and a grand one."""
    found: list[int] = []
    while len(rest := numbers[found[-1] + 1 if found else 0 :]) > 1:
        closes = (_equal(np.cumsum(rest, axis=0)[:-1], rest[1:]) | (rest[1:] == 0)).all(axis=1)
        if not (closes := closes & ((rest[1:] > 0).sum(axis=1) > 1)).any():
            return []
        found.append(len(numbers) - len(rest) + 1 + int(closes.argmax()))
    is_whole = len(found) > 1 and found[-1] >= 2 * len(found) and _equal(numbers[found].sum(axis=0), rest).all()
    return [*found, *range(found[-1] + 1, len(numbers))] if is_whole else []
