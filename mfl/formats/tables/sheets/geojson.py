"""GeoJSON points: a row for each feature, with its position and its properties."""

import json
import re
from typing import Any

from mfl.formats import scenario_file
from mfl.formats.tables.cells import MAX_CELLS, MAX_ROWS, Cell, Row, Sheet, check_extent, tidied
from mfl.formats.tables.values.numerals import plain
from mfl.model.validation import InputError, shown
from mfl.model.words import listed

_TYPE = re.compile(r'"type"\s*:\s*"(?:FeatureCollection|Feature|MultiPoint|Point)"')
_IN_DEGREES = re.compile(r"CRS:?84|\b(?:4326|4269|4258|4283|4674)\b")
_GEOGRAPHIC = re.compile(r"CRS:?\d\d\b|WGS ?84\W*$|longlat|\b(?:4[1-9]\d\d|3824|6318|6668|6706|7844)\b")  # as a rule
_ONE_A_LINE = re.compile(r"\}\s*\n\x1e?\{")


def recognises(text: str) -> bool:
    return scenario_file.recognises(text.lstrip("\x1e")) and _TYPE.search(text, 0, 100_000) is not None


def read(text: str, name: str, notes: list[str]) -> Sheet:
    """A row's number is its feature's."""
    if text.count('"Feature"') > MAX_ROWS or text.count(",") + text.count("[") > 2 * MAX_CELLS:
        raise InputError(f"The file has over {MAX_ROWS:,} features or {MAX_CELLS:,} values. Use a smaller one.")
    if _ONE_A_LINE.search(text):  # GeoJSON sequences, as GIS programs write them for large layers
        text = "[" + _ONE_A_LINE.sub("},\n{", text.lstrip("\x1e")) + "]"
    document = scenario_file.parsed(text.lstrip("\x1e"))
    features = document.get("features", [document]) if isinstance(document, dict) else document
    if not isinstance(features, list) or not all(isinstance(feature, dict) for feature in features):
        raise InputError('This GeoJSON has no list of "features". Save it again, as a FeatureCollection.')
    points, others = [], []
    for number, feature in enumerate(features, 1):
        properties = feature["properties"] if isinstance(feature.get("properties"), dict) else {}
        found = _positions(feature.get("geometry", feature), alone=not properties)
        points += [(number, at, {"id": feature["id"]} | properties if "id" in feature else properties) for at in found]
        others += [str(number)] * (not found)
    if not points:
        raise InputError("This GeoJSON has no points. Turn its shapes into points, such as their centroids.")
    if others:
        notes.append(f"Left out, as no single point: feature{'s' * (len(others) > 1)} {listed(others, 6)}.")
    keys = list(dict.fromkeys(key for _, _, properties in points for key in properties))
    check_extent(len(points), len(points) * (2 + len(keys)))
    system = str(_cell(document.get("crs"))) if isinstance(document, dict) else ""
    too_large = any(abs(plain(_cell(at[1])) or 0) > 90 for _, at, _ in points)
    if flat := system and not _IN_DEGREES.search(system) and (too_large or not _GEOGRAPHIC.search(system)):
        code = re.findall(r"\d{4,}", system) or [system]
        notes.append(f"The coordinate system {shown(code[-1])} is not in degrees: it is taken as a plane.")
    header: list[Cell] = [*(("x", "y") if flat else ("longitude", "latitude")), *map(tidied, keys)]
    rows = [Row(number, [*map(_cell, (*at[:2], *map(its.get, keys)))]) for number, at, its in points]
    return Sheet(name, [Row(0, header), *rows], bare=True)


def _positions(geometry: Any, *, alone: bool) -> list[list[float]]:
    """Several points with one set of properties would count its demand several times."""
    kind, at = (geometry.get("type"), geometry.get("coordinates")) if isinstance(geometry, dict) else (None, None)
    found: list[Any] = [at] if kind == "Point" else at if kind == "MultiPoint" and isinstance(at, list) else []
    whole = all(isinstance(p, list) and len(p) > 1 and {type(p[0]), type(p[1])} <= {int, float, str} for p in found)
    return found if whole and (alone or len(found) == 1) else []


def _cell(value: object) -> Cell:
    if type(value) is float or (type(value) is int and abs(value) < 10**15):
        return float(value)
    return "" if value is None else tidied(value if isinstance(value, str) else json.dumps(value))
