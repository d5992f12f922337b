"""What a number's format in an Excel workbook adds to its value."""

import re
from functools import lru_cache

from mfl.formats.tables.cells import Cell, money
from mfl.formats.tables.values.numerals import currency_in

_LOCALE = re.compile(r"\[\$([^\]-]*)[^\]]*\]")  # [$€-407] is a euro sign, and [$-409] no sign at all


def number_cell(value: float, number_format: str) -> Cell:
    if value >= 0 and float(value).is_integer() and (value >= 10**15 or re.fullmatch("00+", number_format)):
        return str(int(value)).zfill(number_format.count("0"))  # a code, such as 7 shown as 007
    return money(float(value), _currency(number_format))


@lru_cache(maxsize=256)
def _currency(number_format: str) -> str:
    return currency_in(_LOCALE.sub(r" \1 ", number_format))
