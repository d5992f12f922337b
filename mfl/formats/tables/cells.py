"""Cells and rows, before anything is known of their meaning."""

import re
import unicodedata
from dataclasses import dataclass
from typing import NamedTuple

from mfl.model.validation import MAX_CLIENTS, MAX_FACILITIES, InputError

MAX_ROWS = MAX_FACILITIES + MAX_CLIENTS + 100  # with room for titles
MAX_CELLS = 5_000_000

Cell = str | float  # a float where the file itself says that it holds a number

_PLAIN_LETTERS = str.maketrans({"ł": "l", "ø": "o", "đ": "d", "ı": "i", "æ": "ae", "œ": "oe"})
_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1b\x7f\u200b\u200e\u200f\ufeff]")


class Row(NamedTuple):
    number: int  # from 1, as a spreadsheet shows it
    cells: list[Cell]


@dataclass(frozen=True)
class Sheet:
    """The rows that are not empty. `separator` is empty for a workbook."""

    name: str
    rows: list[Row]
    separator: str = ""


def check_extent(rows: int, cells: int) -> None:
    for count, limit, what in ((rows, MAX_ROWS, "rows"), (cells, MAX_CELLS, "cells")):
        if count > limit:
            raise InputError(f"The table has over {limit:,} {what}, which is the limit. Use a smaller one.")


def tidied(text: str) -> str:
    """On one line, without padding or invisible marks, and with accents stored in one way."""
    if text.isascii() and text.isprintable():
        return text.strip()
    return " ".join(unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).split())


def written(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.15g}"  # as many digits as a spreadsheet shows


def folded(text: str) -> str:
    """For comparing words: no case, accents or punctuation, so "Fixed.Cost" is "fixed cost"."""
    text = text.casefold()
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", text).casefold().translate(_PLAIN_LETTERS)
        text = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return " ".join(re.findall(r"[^\W_]+", text))
