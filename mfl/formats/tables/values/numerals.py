"""Numbers as people write them: 1,234.5, 1.234,5, € 12, (7), 1:24; and numbers that are names."""

import re
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from mfl.formats.tables.cells import Cell, Money, Unsaved, written
from mfl.formats.tables.values.vocabulary import WORDS, has_factor

# Listed one by one, because an unknown word may be a factor: 5 k is not 5.
_SIGN = r"(?:US|[ACR]|NZ|HK)?\$|[€£¥￥₹₩₽₺₪₫₱฿円元]"
_CODE = "USD|EUR|GBP|JPY|CNY|CHF|CAD|AUD|NZD|INR|PLN|CZK|HUF|SEK|NOK|DKK|BRL|MXN|ZAR|AED|SGD|HKD|KRW|TRY"
CURRENCY = rf"{_SIGN}|zł|kč|kr\.?|fr\.|rs\.?|euros?|dollars?|{_CODE}"
UNIT = rf"{CURRENCY}|ft|km|mi|miles|mins?|kg|t|units?|pcs|people"
CLOCK = "h:mm"  # the unit of a time such as 1:24, whose value is in minutes
SIGNS = str.maketrans("−–－＋．，’\u00a0\u202f\u2009", "---+.,'   ")
_PLAIN = re.compile(r"-?\d+(?:\.(?:\d{1,2}|\d{4,}))?")
_DRESSED = re.compile(
    rf"(?P<open>\()?(?P<sign>[-+])? ?(?P<before>{UNIT})? ?(?P<inner>[-(])?"
    rf"(?P<digits>[\d.,](?:[\d.,' ]*[\d.])?)(?P<power>e[-+]?\d+)?(?:[.,]--?)?"
    rf" ?(?P<after>{UNIT})?(?P<close>[-)])?",
    re.IGNORECASE,
)
_TIME = re.compile(r"(\d{1,5}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?(?: ?h)?")
_NO_MONEY = re.compile(r"[$€£] *-|- +[$€£]")  # how a spreadsheet's accounting format saves 0
_POINT = re.compile(r"(?:\d+|[1-9]\d{0,2}(?:[, ']\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.\d*)?|\.\d+")
_COMMA = re.compile(r"(?:\d+|[1-9]\d{0,2}(?:[. ']\d{3})+)(?:,\d+)?|,\d+")
_NAMED_CURRENCY = re.compile(
    rf"{_SIGN}|(?<![^\W_])(?:(?-i:{_CODE})|usd|eur|gbp|chf|euros?|dollars?|zł|kč)(?![^\W_])", re.IGNORECASE
)


class Numeral(NamedTuple):
    """A cell's value if its decimal mark is a point, and if it is a comma; None where it cannot be."""

    point: float | None
    comma: float | None
    unit: str = ""

    @property
    def mark(self) -> str | None:
        """The decimal mark that the cell shows beyond doubt."""
        return "comma" if self.point is None else "point" if self.comma is None else None

    @property
    def likely(self) -> float:
        """For a guess at what a column is."""
        return self.point or self.comma or 0.0


def numeral(cell: Cell) -> Numeral | None:
    if isinstance(cell, float):
        return Numeral(float(cell), float(cell), cell.currency if isinstance(cell, Money) else "")
    if _PLAIN.fullmatch(cell):
        return Numeral(float(cell), None if "." in cell else float(cell))
    if time := _TIME.fullmatch(cell):
        minutes = 60 * int(time[1]) + int(time[2]) + float(time[3] or 0) / 60
        return Numeral(minutes, minutes, CLOCK)
    if not (found := _DRESSED.fullmatch(cell.translate(SIGNS)) if len(cell) < 100 else None):
        return Numeral(0.0, 0.0) if _NO_MONEY.fullmatch(cell) else None
    marks = "".join(found[part] or "" for part in ("open", "sign", "inner", "close"))
    if marks not in ("", "+", "-", "()"):
        return None
    digits, power, sign = found["digits"], found["power"] or "", "" if marks in ("", "+") else "-"
    point = float(sign + re.sub("[, ']", "", digits) + power) if _POINT.fullmatch(digits) else None
    comma = float(sign + re.sub("[. ']", "", digits).replace(",", ".") + power) if _COMMA.fullmatch(digits) else None
    if power and point is not None and comma is not None and point != comma:  # 1.234E+05 groups no thousands
        point, comma = (point, None) if "." in digits else (None, comma)
    unit = _spelt((found["before"] or found["after"] or "").upper())
    return None if point is None and comma is None else Numeral(point, comma, unit)


def plain(cell: Cell) -> float | None:
    return found.likely if (found := numeral(cell)) else None


def is_no_link(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.lower() in WORDS["no_link"]


def stands_for_number(cell: Cell) -> bool:
    """Also an error or a formula without its value: a column of those is a column of numbers gone wrong."""
    return numeral(cell) is not None or isinstance(cell, Unsaved) or str(cell).startswith(("#", "Err:"))


def mostly_numbers(cells: Iterable[Cell]) -> bool:
    given = [stands_for_number(cell) for cell in cells if cell != "" and not is_no_link(cell)]
    return 2 * sum(given) > len(given)


def currency_in(text: str) -> str:
    """The currency that a heading such as "cost (€)" or "rent_usd" names. Thousands of euros are no euros."""
    found = _NAMED_CURRENCY.search(text)
    return _spelt(found[0]) if found and not has_factor(text) else ""


def _spelt(currency: str) -> str:
    usual = {"EURO": "€", "EUROS": "€", "DOLLAR": "$", "DOLLARS": "$", "ZŁ": "zł", "KČ": "Kč", "KR": "kr", "KR.": "kr"}
    return usual.get(currency.upper(), currency.upper() if currency.isalpha() and len(currency) == 3 else currency)


def whole_and_distinct(cells: Sequence[Cell]) -> bool:
    texts = [*map(written, cells)]
    return all(text.isascii() and text.isdigit() and len(text) < 30 for text in texts) and len(set(texts)) == len(texts)


def counts_up(cells: Sequence[Cell]) -> bool:
    return whole_and_distinct(cells) and all(int(written(b)) - int(written(a)) == 1 for a, b in pairwise(cells))


def look_like_codes(cells: Sequence[Cell], others: Iterable[float]) -> bool:
    """Whether they have leading zeros, or are of one length and far larger than the numbers beside them."""
    if not whole_and_distinct(cells):
        return False
    texts, sizes = [*map(written, cells)], sorted(others)
    large = bool(sizes) and min(map(int, texts)) > max(3 * sizes[len(sizes) * 3 // 4], 99)
    return any(re.match("0.", text) for text in texts) or (large and len({*map(len, texts)}) == 1)
