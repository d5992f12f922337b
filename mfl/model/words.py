"""Numbers, names and lists as people read them."""

import math
import re
import reprlib
from collections.abc import Sequence
from dataclasses import fields
from typing import Any

_UNITS = ((1e12, "T", 999.5e9), (1e9, "bn", 999.5e6), (1e6, "M", 999_999.5))


def amount(value: float) -> str:
    """A cost rounded for reading: 0.25, 31.4, 12,400, 1.2 M."""
    if math.isinf(value):
        return "∞"
    size = abs(value)
    for unit, suffix, start in _UNITS:
        if size >= start:
            return f"{amount(value / unit) if size < 1e3 * unit else f'{value / unit:,.0f}'} {suffix}"
    return f"{value:,.0f}" if size >= 99.95 else f"{value:.3g}"


class Together:
    """One unit and one number of decimals for amounts that stand together: 1.20 M beside 0.64 M."""

    def __init__(self, *values: float) -> None:
        sizes = [abs(value) for value in values if 0 < abs(value) < math.inf] or [100.0]
        units = ((unit, f" {suffix}") for unit, suffix, start in _UNITS if max(sizes) >= start)
        self._unit, self._suffix = next(units, (1.0, ""))
        least, most = (int(f"{size / self._unit:.2e}".partition("e")[2]) for size in (min(sizes), max(sizes)))
        # Three digits for the smallest, within seven for the largest. Zeros that all would end in are dropped.
        self._decimals = min(max(0, min(2 - least, 6 - most)), 20)
        while self._decimals and all(self._digits(size).endswith("0") for size in sizes):
            self._decimals -= 1

    def _digits(self, value: float) -> str:
        return f"{value / self._unit:,.{self._decimals}f}"

    def __call__(self, value: float) -> str:
        return "∞" if math.isinf(value) else self._digits(value) + self._suffix

    def parts(self, first: float, total: float) -> tuple[str, str]:
        """The first part of a total, and the rest, rounded so that they add up to the rounded total."""
        part, whole = (float(self._digits(value).replace(",", "")) for value in (first, total))
        return self(first), self(max(0.0, whole - part) * self._unit)


def compared(one: float, other: float) -> tuple[str, str]:
    """Two amounts, with more digits where rounding would make a difference vanish: 90.02 and 90."""
    if max(abs(one), abs(other)) >= _UNITS[-1][2] and (written := Together(one, other))(one) != written(other):
        return written(one), written(other)
    if amount(one) == amount(other) and not math.isclose(one, other, rel_tol=1e-7):
        for digits in range(4, 9):
            texts = [f"{float(f'{value:.{digits}g}'):,.15g}" for value in (one, other)]
            if texts[0] != texts[1] and max(abs(one), abs(other)) < 10**digits:
                return texts[0], texts[1]
    return amount(one), amount(other)


def percent(odds: float) -> str:
    """Odds for reading, never rounded to a certainty: 87%, 0.3%, 99.6%."""
    if 0 < odds < 0.01 or 0.99 < odds < 1:
        return f"{compared(100 * odds, 100)[0]}%"
    return f"{odds:.0%}"


def times(ratio: float) -> str:
    """A ratio rounded for reading: 1.34×."""
    return f"{ratio:.2f}×" if ratio < 100 else f"{amount(ratio)}×"


def letters(index: int) -> str:
    """A, B, … Z, AA, AB, …"""
    rest, last = divmod(index, 26)
    return (letters(rest - 1) if rest else "") + chr(ord("A") + last)


def called(*names: str) -> str:
    """Facilities as the subject of a clause, where a bare “I” or “A” would read as a word."""
    return f"{'facility' if len(names) == 1 else 'facilities'} {listed(names)}"


def counted(count: int, one: str, many: str = "") -> str:
    """1 client, 2 clients."""
    return f"{count:,} {one if count == 1 else many or one + 's'}"


def listed(names: Sequence[str], most: int = 4) -> str:
    """A, B and C; a long list ends in "and 7 more"."""
    if len(names) > most:
        names = [*names[: most - 1], f"{len(names) - most + 1} more"]
    return f"{', '.join(names[:-1])} and {names[-1]}" if len(names) > 1 else "".join(names)


def briefly(record: Any) -> str:
    """A dataclass as its constructor call, without its defaults, and with long lists cut short."""
    told = []
    for field in fields(record):
        value = getattr(record, field.name)
        value = value.tolist() if hasattr(value, "tolist") else value
        if field.repr and value != field.default:
            told.append(f"{field.name}={reprlib.repr(value) if isinstance(value, list | tuple) else repr(value)}")
    return f"{type(record).__name__}({', '.join(told)})"


def visible(text: str, keep: str = "") -> str:
    """For a terminal: with each character that would command it, or turn its writing round, spelt out."""
    commanding = r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]"
    return re.sub(commanding, lambda found: found[0] if found[0] in keep else ascii(found[0])[1:-1], text)
