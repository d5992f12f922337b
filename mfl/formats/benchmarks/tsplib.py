"""TSPLIB's point files. Each point is both a site and a customer."""

import math
import re

from mfl.formats.tables.cells import Row
from mfl.formats.tables.table import Shape, Table
from mfl.formats.tables.values.vocabulary import Field
from mfl.model.validation import InputError, check_size, shown

_POINTS = re.compile(r"^[ \t]*NODE_COORD_SECTION[ \t:]*$", re.MULTILINE | re.IGNORECASE)
_KEYWORD = re.compile(r"^[ \t]*(?:EOF|\w+_SECTION)\b", re.MULTILINE | re.IGNORECASE)
_HEADER = re.compile(r"^[ \t]*(DIMENSION|EDGE_WEIGHT_TYPE)[ \t]*:[ \t]*(\S+)", re.MULTILINE | re.IGNORECASE)
_HEAD = 100_000


def recognises(text: str) -> bool:
    keys = {key.upper() for key, _ in _HEADER.findall(text, 0, _HEAD)}
    return len(keys) == 2 or _POINTS.search(text, 0, _HEAD) is not None


def read(text: str, name: str, notes: list[str]) -> Table:
    header = {key.upper(): value.upper() for key, value in _HEADER.findall(text, 0, _HEAD)}
    start = _POINTS.search(text, 0, _HEAD)
    if start is None:
        raise InputError("This TSPLIB file has no NODE_COORD_SECTION. Use one that lists its points.")
    size, kind = header.get("DIMENSION", ""), header.get("EDGE_WEIGHT_TYPE", "EUC_2D")
    if stated := int(size) if size.isdecimal() and len(size) < 16 else 0:
        check_size(stated, stated)
    end = _KEYWORD.search(text, start.end())
    first = text.count("\n", 0, start.end()) + 1
    rows: list[Row] = []
    for number, line in enumerate(text[start.end() : end.start() if end else None].split("\n"), first):
        if line.strip():
            rows.append(_point(number, line, kind == "GEO"))
            check_size(len(rows), len(rows))
    if stated and stated != len(rows):
        raise InputError(f"DIMENSION says {stated:,} points, and the file lists {len(rows):,}. Check that it is whole.")
    if kind not in ("EUC_2D", "CEIL_2D", "GEO"):
        notes.append(f"Costs are straight-line distances, not the file's {shown(kind)}.")
    fields = [Field.NAME, *((Field.LATITUDE, Field.LONGITUDE) if kind == "GEO" else (Field.X, Field.Y))]
    columns = {field: column for column, field in enumerate(fields)}
    return Table(name=name, header=[field.value for field in fields], rows=rows, shape=Shape.BOTH, columns=columns)


def _point(number: int, line: str, on_earth: bool) -> Row:
    try:
        name, first, second = line.split(None, 2)
        return Row(number, [name, *(_degrees(float(word)) if on_earth else float(word) for word in (first, second))])
    except ValueError:
        raise InputError(
            f"Line {number} is {shown(line.strip())}. Give a point's number and two coordinates."
        ) from None


def _degrees(value: float) -> float:
    """38.24 is 38° 24′."""
    minutes, degrees = math.modf(value)
    return degrees + minutes * 100 / 60
