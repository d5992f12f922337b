"""Where a table's rows are: on the plane, on Earth, or in a named city."""

import math
from collections.abc import Mapping

from mfl.formats.choices import ChoiceNeededError, Topic
from mfl.formats.contents import Point
from mfl.formats.tables import doubts
from mfl.formats.tables.cells import Row, folded, row_numbers, written
from mfl.formats.tables.geography import cities
from mfl.formats.tables.geography.points import angle, companions, side_of
from mfl.formats.tables.table import POSITIONS, Table
from mfl.formats.tables.values.numbers import Numbers
from mfl.formats.tables.values.numerals import plain
from mfl.formats.tables.values.vocabulary import Field
from mfl.model.validation import InputError, shown
from mfl.model.words import listed


def locate(table: Table, numbers: Numbers, answers: Mapping[str, str], notes: list[str]) -> list[Point | None]:
    """One point for each row; None for a city that the user has left out."""
    if Field.CITY in table.position:
        return _in_cities(table, answers, notes)
    if Field.LATITUDE in table.position:
        north, east = (_degrees(table, field, notes) for field in table.position)
        doubts.on_earth(table, points := [*zip(east, north, strict=True)], notes)
    elif Field.X in table.position:
        x, y = (numbers.coordinates(table.fields[field]) for field in table.position)
        doubts.on_the_plane(table, points := [*zip(x, y, strict=True)], notes)
    else:
        cure = "Name or choose the columns for latitude and longitude, for x and y, or for the city."
        raise ChoiceNeededError(f"{why_unplaced(table)} {cure}", "--column FIELD=HEADING", Topic.TABLE)
    return [*points]


def why_unplaced(table: Table) -> str:
    if lone := [(a, b) for pair in [*POSITIONS][:2] for a, b in (pair, pair[::-1]) if a in table.fields]:
        return f"There is a column for {lone[0][0]}, and none for {lone[0][1]}."
    headings = listed([shown(heading) for heading in table.header if heading], 6)
    return f"None of the columns {headings} says where a row is." if headings else "The table has no header row."


def _degrees(table: Table, field: Field, notes: list[str]) -> list[float]:
    column, (minutes, seconds, side) = table.fields[field], companions(table, field)
    sides, least, most, minus = ("NS", -90, 90, "south") if field is Field.LATITUDE else ("EW", -180, 360, "west")

    def degrees(row: Row) -> float:
        value = angle(row.cells[column.at], sides)
        if value is None or not least <= value <= most:
            other = angle(row.cells[table.fields[Field.LONGITUDE].at], "NS") if field is Field.LATITUDE else None
            if other is not None and abs(other) <= 90 and abs(angle(row.cells[column.at], "EW") or 360) <= 180:
                raise column.fault(row, f"{doubts.SWAPPED}: a latitude lies within ±90. Exchange them.")
            raise column.fault(row, f"Use degrees from {least} to {-least}, such as 48.86.")
        for part, per_degree in ((minutes, 60), (seconds, 3600)):
            if part and row.cells[part.at] != "":
                if (count := plain(row.cells[part.at])) is None or not 0 <= count <= 60:
                    raise part.fault(row, "Use a number from 0 to 60.")
                value += math.copysign(count / per_degree, value)
        if side is None:
            return value
        if (letter := side_of(row.cells[side.at])) not in sides or (value < 0 and letter == sides[0]):
            raise side.fault(row, f"Write {sides[0]} or {sides[1]}, in agreement with any sign.")
        return value if letter == sides[0] else -abs(value)

    values = [*map(degrees, table.rows)]
    stated = set(map(side_of, folded(column.heading).split())) & set(sides)
    if stated == {sides[1]} and side is None and min(values) >= 0:
        notes.append(f"Column {column} is taken as degrees {minus}, as it says.")
        values = [-value for value in values]
    if past := [row for row, value in zip(table.rows, values, strict=True) if abs(value) > 180]:
        notes.append(f"Column {column} counts on past 180 in {row_numbers(past)}, so 181 is taken as -179.")
    return [value - math.copysign(360, value) if abs(value) > 180 else value for value in values]


def city_names(table: Table) -> list[str]:
    """For each row its city, with its state and country where the table has them."""
    columns = [table.fields[field] for field in POSITIONS[Field.CITY,] if field in table.fields]
    for row in table.rows:
        if not columns[0].name(row):
            raise columns[0].fault(row, "Give the row its city, or remove it.")
    return [", ".join(filter(None, (written(row.cells[its.at]) for its in columns))) for row in table.rows]


def answered_point(answer: str) -> Point:
    """Where "Portland, OR" or "45.52, -122.68" is."""
    north, _, east = answer.partition(",")
    y, x = angle(north.strip(), "NS"), angle(east.strip(), "EW")
    if x is not None and y is not None and abs(x) <= 180 and abs(y) <= 90:
        return x, y
    if city := cities.match([answer])[answer].city:
        return city.longitude, city.latitude
    cure = "Add its state or country, as in Portland, OR, or give latitude and longitude, as in 45.52, -122.68."
    raise InputError(f"{shown(answer)} is not one city in the list. {cure}")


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
        said = f"Column {table.fields[Field.CITY]} has cities that are unknown or ambiguous: {listed(unsettled, 20)}"
        cure = "Add a state or a country, or give latitude and longitude."
        raise ChoiceNeededError(f"{said}. {cure}", '--city "NAME=CITY, COUNTRY"', Topic.CITIES)
    if assumed:
        notes.append(f"Taken as the likeliest city of that name: {listed(assumed, 8)}.")
    if left_out := [row for row, name in zip(table.rows, names, strict=True) if points[name] is None]:
        notes.append(f"Left out, as you chose: {row_numbers(left_out)}.")
    return [points[name] for name in names]
