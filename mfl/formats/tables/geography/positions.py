"""Where a table's rows are: on the plane, on Earth, or in a named city."""

import math
from collections.abc import Mapping

from mfl.formats.choices import ChoiceNeededError, Topic
from mfl.formats.contents import Point
from mfl.formats.tables.cells import Row, written
from mfl.formats.tables.geography import cities, doubts
from mfl.formats.tables.geography.points import companions, side_of
from mfl.formats.tables.table import POSITIONS, Table, placing, row_numbers
from mfl.formats.tables.values.angles import angle
from mfl.formats.tables.values.numerals import Numbers, plain
from mfl.formats.tables.values.vocabulary import Field
from mfl.model.validation import MAX_NUMBER, InputError, shown
from mfl.model.words import listed


def locate(table: Table, numbers: Numbers, answers: Mapping[str, str], notes: list[str]) -> list[Point | None]:
    """One point for each row; None for a city that the user has left out."""
    if Field.CITY in table.position:
        return _in_cities(table, answers, notes)
    if Field.LATITUDE in table.position:
        north, east = (_degrees(table, field, notes) for field in table.position)
        doubts.on_earth(table, points := [*zip(east, north, strict=True)], notes)
    elif Field.X in table.position:
        points = [*zip(_axis(table, numbers, Field.X), _axis(table, numbers, Field.Y), strict=True)]
        doubts.on_the_plane(table, points, notes)
    else:
        cure = "Name or choose the columns for latitude and longitude, for x and y, or for the city."
        raise ChoiceNeededError(f"{why_unplaced(table)} {cure}", "--column FIELD=HEADING", Topic.TABLE)
    return [*points]


def why_unplaced(table: Table) -> str:
    if lone := [(a, b) for pair in POSITIONS[:2] for a, b in (pair, pair[::-1]) if a in table.columns]:
        return f"There is a column for {lone[0][0]}, and none for {lone[0][1]}."
    headings = listed([shown(heading) for heading in table.header if heading], 6)
    return f"None of the columns {headings} says where a row is." if headings else "The table has no header row."


def companion_columns(table: Table) -> set[int | None]:
    """Those of minutes, seconds and hemispheres."""
    on_earth = Field.LATITUDE in table.position
    return {column for field in table.position if on_earth for column in companions(table, field)[:3]}


def _axis(table: Table, numbers: Numbers, field: Field) -> list[float]:
    column = table.columns[field]
    values = numbers.column(column, table.rows, -MAX_NUMBER)
    if None in values:
        raise table.fault(table.rows[values.index(None)], column, "Give the row its position, or remove it.")
    return [value for value in values if value is not None]


def _degrees(table: Table, field: Field, notes: list[str]) -> list[float]:
    column, more = table.columns[field], companions(table, field)
    sides, least, most = ("NS", -90, 90) if field is Field.LATITUDE else ("EW", -180, 360)

    def written_angle(row: Row) -> float:
        value = angle(row.cells[column], sides)
        if value is not None and least <= value <= most:
            return value
        other = angle(row.cells[table.columns[Field.LONGITUDE]], "NS") if field is Field.LATITUDE else None
        if other is not None and abs(other) <= 90 and abs(angle(row.cells[column], "EW") or 360) <= 180:
            raise table.fault(row, column, f"{doubts.SWAPPED}: a latitude lies within ±90. Exchange them.")
        raise table.fault(row, column, f"Use degrees from {least} to {-least}, such as 48.86.")

    def degrees(row: Row) -> float:
        value = written_angle(row)
        for part, per_degree in ((more.minutes, 60), (more.seconds, 3600)):
            if part is not None and row.cells[part] != "":
                if (count := plain(row.cells[part])) is None or not 0 <= count <= 60:
                    raise table.fault(row, part, "Use a number from 0 to 60.")
                value += math.copysign(count / per_degree, value)
        if more.side is None:
            return value
        side = side_of(row.cells[more.side])
        if side is None or side not in sides or (value < 0 and side == sides[0]):
            raise table.fault(row, more.side, f"Write {sides[0]} or {sides[1]}, in agreement with any sign.")
        return value if side == sides[0] else -abs(value)

    values = [*map(degrees, table.rows)]
    heading = shown(table.heading(column))
    if more.stated == sides[1] and more.side is None and min(values) >= 0:
        notes.append(
            f"Column {heading} is taken as degrees {'south' if field is Field.LATITUDE else 'west'}, as it says."
        )
        values = [-value for value in values]
    if past := [row for row, value in zip(table.rows, values, strict=True) if abs(value) > 180]:
        notes.append(f"Column {heading} counts on past 180 in {row_numbers(past)}, so 181 is taken as -179.")
    return [value - math.copysign(360, value) if abs(value) > 180 else value for value in values]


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
            Topic.CITIES,
        )
    if assumed:
        notes.append(f"Taken as the likeliest city of that name: {listed(assumed, 8)}.")
    if left_out := [row for row, name in zip(table.rows, names, strict=True) if points[name] is None]:
        notes.append(f"Left out, as you chose: {row_numbers(left_out)}.")
    return [points[name] for name in names]
