"""Where a table's rows are: on the plane, on Earth, or in a named city."""

from collections.abc import Mapping

from mfl.formats.choices import ChoiceNeededError
from mfl.formats.tables.cells import Row, written
from mfl.formats.tables.geography import cities
from mfl.formats.tables.table import POSITIONS, Table, placing, row_numbers
from mfl.formats.tables.values.numerals import Numbers, angle
from mfl.formats.tables.values.vocabulary import Field
from mfl.model.validation import MAX_NUMBER, InputError, shown
from mfl.model.words import listed

Point = tuple[float, float]  # x and y, or longitude and latitude


def locate(table: Table, numbers: Numbers, answers: Mapping[str, str], notes: list[str]) -> list[Point | None]:
    """One point for each row; None for a city that the user has left out."""
    if Field.CITY in table.position:
        return _in_cities(table, answers, notes)
    if Field.LATITUDE in table.position:
        return [*_on_earth(table, notes)]
    if Field.X in table.position:
        return [*zip(_axis(table, numbers, Field.X), _axis(table, numbers, Field.Y), strict=True)]
    lone = [(a, b) for pair in POSITIONS[:2] for a, b in (pair, pair[::-1]) if a in table.columns]
    headings = listed([shown(heading) for heading in table.header if heading], 6)
    cause = (
        f"There is a column for {lone[0][0]}, and none for {lone[0][1]}."
        if lone
        else f"None of the columns {headings} says where a row is."
        if headings
        else "The table has no header row."
    )
    raise ChoiceNeededError(
        f"{cause} Name or choose the columns for latitude and longitude, for x and y, or for the city.",
        "--column FIELD=HEADING",
    )


def _axis(table: Table, numbers: Numbers, field: Field) -> list[float]:
    column = table.columns[field]
    values = numbers.column(column, table.rows, -MAX_NUMBER)
    if None in values:
        raise table.fault(table.rows[values.index(None)], column, "Give the row its position, or remove it.")
    return [value for value in values if value is not None]


def _on_earth(table: Table, notes: list[str]) -> list[Point]:
    north, east = table.columns[Field.LATITUDE], table.columns[Field.LONGITUDE]
    swapped = "Latitude and longitude look swapped"

    def degrees(row: Row, column: int, sides: str, limit: int) -> float:
        value = angle(row.cells[column], sides)
        if value is None or not abs(value) <= limit:
            other = angle(row.cells[east], "NS") if column == north else None
            if other is not None and abs(other) <= 90 and abs(angle(row.cells[north], "EW") or 360) <= 180:
                raise table.fault(row, column, f"{swapped}: a latitude lies within ±90. Exchange them.")
            raise table.fault(row, column, f"Use degrees from -{limit} to {limit}, such as 48.86.")
        return value

    points = [(degrees(row, north, "NS", 90), degrees(row, east, "EW", 180))[::-1] for row in table.rows]
    as_given, exchanged = cities.inhabited_share(points), cities.inhabited_share([(y, x) for x, y in points])
    if exchanged >= 0.7 and as_given <= exchanged / 2:
        row = next(row for row, point in zip(table.rows, points, strict=True) if not cities.inhabited_share([point]))
        notes.append(
            f"{swapped}. {table.where(row, north)} puts it far from any city, like most rows; "
            f"exchanged with column {shown(table.heading(east))}, they lie near cities."
        )
    return points


def city_names(table: Table) -> list[str]:
    """For each row its city, with its state and country where the table has them."""
    columns = [table.columns[field] for field in placing((Field.CITY,)) if field in table.columns]
    for row in table.rows:
        if not table.label(row, columns[0]):
            raise table.fault(row, columns[0], "Give the row its city, or remove it.")
    return [", ".join(filter(None, (written(row.cells[j]) for j in columns))) for row in table.rows]


def answered_point(answer: str) -> Point:
    """Where "Portland, OR" or "45.52, -122.68" is."""
    north, _, east = answer.partition(",")
    y, x = angle(north.strip(), "NS"), angle(east.strip(), "EW")
    if x is not None and y is not None and abs(x) <= 180 and abs(y) <= 90:
        return x, y
    if city := cities.match([answer])[answer].city:
        return city.longitude, city.latitude
    raise InputError(
        f"{shown(answer)} is not one city in the list. Add its state or country, as in Portland, OR, "
        "or give latitude and longitude, as in 45.52, -122.68."
    )


def _in_cities(table: Table, answers: Mapping[str, str], notes: list[str]) -> list[Point | None]:
    names = city_names(table)
    points = {name: answered_point(answer) if answer else None for name, answer in answers.items()}
    first_rows = dict(zip(reversed(names), reversed(table.rows), strict=True))
    unsettled, assumed = [], []
    for name, found in cities.match(names).items():
        if name in points:
            continue
        if found.city is None:
            options = listed([city.label for city in found.options], 3).replace(" and ", " or ")
            unsettled.append(f"{shown(name)} in row {first_rows[name].number} ({options or 'unknown'})")
            continue
        points[name] = found.city.longitude, found.city.latitude
        if len(found.options) > 1:
            assumed.append(f"{found.city.name} ({found.city.label.removeprefix(found.city.name + ', ')})")
    if unsettled:
        raise ChoiceNeededError(
            f"Column {shown(table.heading(table.columns[Field.CITY]))} has cities that are unknown or ambiguous: "
            f"{listed(unsettled, 20)}. Add a state or a country, or give latitude and longitude.",
            '--city "NAME=CITY, COUNTRY"',
        )
    if assumed:
        notes.append(f"Taken as the likeliest city of that name: {listed(assumed, 8)}.")
    if left_out := [row for row, name in zip(table.rows, names, strict=True) if points[name] is None]:
        notes.append(f"Left out, as you chose: {row_numbers(left_out)}.")
    return [points[name] for name in names]
