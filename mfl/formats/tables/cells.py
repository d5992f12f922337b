"""Cells and rows, before anything is known of their meaning."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from mfl.model.validation import MAX_CLIENTS, MAX_FACILITIES, InputError
from mfl.model.words import letters, listed

MAX_ROWS = MAX_FACILITIES + MAX_CLIENTS + 100  # with room for titles
MAX_CELLS = 5_000_000
SAMPLE, WIDE = 50, 200  # the rows and columns that a guess looks at

Cell = str | float  # a float where the file itself says that it holds a number

_PLAIN_LETTERS = str.maketrans({"ł": "l", "ø": "o", "đ": "d", "ı": "i", "æ": "ae", "œ": "oe"})
_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1b\x7f\u200b\u200e\u200f\ufeff]")


class Money(float):
    """A number that a workbook shows with a currency."""

    currency = ""


def money(value: float, currency: str) -> float:
    priced = Money(value)
    priced.currency = currency
    return priced if currency else value


class Unsaved(str):
    """A formula whose value was not saved with it. Its text is the cell's address, as in "formula in B3"."""

    def fault(self, where: str) -> InputError:
        cure = "Open the workbook in a spreadsheet and save it, which works it out."
        return InputError(f"{where}: the {self} has no saved value. {cure}")


def unsaved(row: int, column: int) -> Unsaved:
    """`row` counts from 1, and `column` from 0."""
    return Unsaved(f"formula in {letters(column)}{row}")


class Row(NamedTuple):
    number: int  # from 1, as a spreadsheet shows it
    cells: list[Cell]

    @property
    def filled(self) -> list[Cell]:
        return [cell for cell in self.cells if cell != ""]


def row_numbers(rows: Sequence[Row]) -> str:
    """row 3; rows 3, 4 and 9."""
    return f"row{'s' * (len(rows) > 1)} {listed([str(row.number) for row in rows], 6)}"


@dataclass(frozen=True)
class Sheet:
    """The rows that are not empty. Of a long text only the first are kept, and `rest` reads on in batches."""

    name: str
    rows: list[Row]
    separator: str = ""  # empty for a workbook
    text: str = ""  # where there is a separator
    rest: Callable[[], Iterator[list[Row]]] | None = None
    bare: bool = False  # the format itself says that there is one header and nothing around the table


def collected(batches: Iterable[list[Row]]) -> list[Row]:
    """All of the rows, within the limits of a table."""
    kept, cells = list[Row](), 0
    for batch in batches:
        kept += batch
        check_extent(len(kept), cells := cells + sum(len(row.cells) for row in batch))
    return kept


def check_extent(rows: int, cells: int) -> None:
    if rows > MAX_ROWS or cells > MAX_CELLS:
        limit = f"{MAX_ROWS:,} rows" if rows > MAX_ROWS else f"{MAX_CELLS:,} cells"
        raise InputError(f"The table has over {limit}, which is the limit. Use a smaller one, or a list of links.")


def tidied(text: str) -> str:
    """On one line, without padding or invisible marks, and with accents stored in one way."""
    if text.isascii() and text.isprintable():
        return text.strip()
    return " ".join(unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).split())


def is_tidy(texts: Iterable[str]) -> bool:
    """Whether `tidied` would change none of them; much faster than to try."""
    text = f" {' '.join(filter(None, texts))} "  # padding then shows as two spaces
    return "  " not in text and text.isprintable() and unicodedata.is_normalized("NFC", text)


def written(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.15g}"  # as many digits as a spreadsheet shows


def folded(text: str) -> str:
    """For comparing words: no case, accents or punctuation, so "Fixed.Cost" is "fixed cost"."""
    text = text.casefold()
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", text).casefold().translate(_PLAIN_LETTERS)
        text = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return " ".join(re.findall(r"[^\W_]+", text))


def loosely(name: str) -> str:
    """A name as another table may spell it: in other capitals, without accents, or 7 for 007 and 7.0."""
    if re.fullmatch(r"\d+(?:\.0+)?", name):
        return name.partition(".")[0].lstrip("0") or "0"
    return folded(name) or name
