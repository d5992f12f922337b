"""Numbers that are names: postcodes, and places numbered in turn."""

from collections.abc import Sequence
from itertools import pairwise

from mfl.formats.tables.cells import Cell, written
from mfl.formats.tables.values.numerals import plain


def whole_and_distinct(cells: Sequence[Cell]) -> bool:
    texts = [*map(written, cells)]
    return all(text.isascii() and text.isdigit() and len(text) < 30 for text in texts) and len(set(texts)) == len(texts)


def counts_up(cells: Sequence[Cell]) -> bool:
    return whole_and_distinct(cells) and all(int(written(b)) - int(written(a)) == 1 for a, b in pairwise(cells))


def look_like_codes(cells: Sequence[Cell], others: Sequence[Cell]) -> bool:
    """Whether they have leading zeros, or are of one length and far larger than the numbers beside them."""
    if not whole_and_distinct(cells):
        return False
    texts = [*map(written, cells)]
    if any(text.startswith("0") and len(text) > 1 for text in texts):
        return True
    sizes = sorted(value for value in map(plain, others) if value is not None)
    return (
        len({*map(len, texts)}) == 1 and bool(sizes) and min(map(int, texts)) > max(3 * sizes[len(sizes) * 3 // 4], 99)
    )
