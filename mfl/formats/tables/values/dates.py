"""Dates as people write them: 2030-01-31, 31.01.2030, 1/31/30 9:15 AM, 31 Jan 2030."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, datetime, timedelta

from mfl.formats.choices import which
from mfl.formats.tables.cells import Cell, Row, written
from mfl.formats.tables.profile import Column
from mfl.model.validation import shown

DAY_FIRST, MONTH_FIRST = "day-first", "month-first"
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_TIME = re.compile(r"[ ,T]+(\d\d?):(\d\d)(?::(\d\d)(?:\.\d+)?)? ?([AP]M)?(?: ?(?:Z|UTC))?$", re.IGNORECASE)
_PARTS = re.compile(r"\d+|[^\W\d]+")
_SHAPE = re.compile(r"\w+(?:[-/., ]+\w+){1,2}\.?")
_SERIALS = range(20_000, 80_000)  # a spreadsheet counts days from 1900; these are 1954 to 2119


def moment(cell: Cell, order: str) -> datetime | None:
    """`order` matters only where day and month are both numbers, and the year comes last."""
    text = written(cell)
    with suppress(ValueError, OverflowError):
        if re.match(r"\d{4}-\d\d-\d\d|(?:19|20)\d{6}$", text):
            with suppress(ValueError):
                found = datetime.fromisoformat(text)
                return found.astimezone(UTC).replace(tzinfo=None) if found.tzinfo else found
        if time := _TIME.search(text):
            text = text[: time.start()]
        hour, minute, second = (int(part or 0) for part in time.group(1, 2, 3)) if time else (0, 0, 0)
        if time and time[4]:
            hour = hour % 12 + 12 * (time[4].upper() == "PM")
        return datetime(*_day(text, order), hour, minute, second)
    return None


def _day(text: str, order: str) -> tuple[int, int, int]:
    """Year, month and day, or a ValueError."""
    parts = _PARTS.findall(re.sub(r"(?<=\d)(?:st|nd|rd|th)\b", "", text)) if _SHAPE.fullmatch(text) else []
    if named := [part for part in parts if part[:3].lower() in _MONTHS]:
        numbers, month = [part for part in parts if part != named[0]], str(_MONTHS.index(named[0][:3].lower()) + 1)
        if len(numbers) == 1 and len(numbers[0]) == 4:
            numbers.append("1")
        year, day = numbers if numbers and len(numbers[0]) == 4 else numbers[::-1]
    elif parts and len(parts[0]) == 4:
        year, month, day = [*parts, "1"] if re.fullmatch(r"(?:19|20)\d\d[-/]\d\d", text) else parts
    else:
        day, month, year = parts if order == DAY_FIRST else parts[1::-1] + parts[2:]
    if len(year) not in (2, 4):
        raise ValueError(year)
    return int(year) + (0 if len(year) == 4 else 2000 if int(year) < 69 else 1900), int(month), int(day)


def holds_dates(cells: Sequence[Cell]) -> bool:
    given = [cell for cell in cells if cell != ""]
    return bool(given) and all(moment(cell, DAY_FIRST) or moment(cell, MONTH_FIRST) for cell in given)


def read(column: Column, rows: Sequence[Row], order: str | None, notes: list[str]) -> list[datetime]:
    """One order of day and month holds for the whole column."""
    texts = [*map(written, column.cells(rows))]
    if texts and all(re.fullmatch(r"\d{5}(?:\.\d+)?", text) and int(text[:5]) in _SERIALS for text in texts):
        days = [datetime(1899, 12, 30) + timedelta(days=float(text)) for text in texts]
        notes.append(f"{column.where(rows[0])} holds {texts[0]}, a spreadsheet's number for {days[0]:%d %B %Y}.")
        return days
    readings = {way: [moment(text, way) for text in texts] for way in ([order] if order else [DAY_FIRST, MONTH_FIRST])}
    whole = [[day for day in days if day] for days in readings.values() if all(days)]
    if not whole:
        row = rows[max(days.index(None) for days in readings.values())]
        raise column.fault(row, "Give each customer a date such as 2030-01-31, all written in one way.")
    if whole[0] != whole[-1]:
        i = next(i for i, (a, b) in enumerate(zip(*whole, strict=True)) if a != b)
        first, second = (f"{days[i].day} {days[i]:%B %Y}" for days in whole)
        question = f"{column.where(rows[i])} holds {shown(texts[i])}, which can be {first} or {second}. Say which."
        raise which(question, "dates", {DAY_FIRST: f"Day first: {first}", MONTH_FIRST: f"Month first: {second}"})
    return whole[0]
