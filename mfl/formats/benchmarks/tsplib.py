"""TSPLIB's files, and the routing files that extend them. Each node is a site, and a customer unless it is a depot."""

import math
import re
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from mfl.formats.benchmarks import stream
from mfl.formats.contents import UNCAPACITATED, Contents, Place
from mfl.formats.tables.cells import Row
from mfl.formats.tables.table import Shape, Table, studied
from mfl.formats.tables.values.vocabulary import Field, Role
from mfl.model.arrays import Floats
from mfl.model.validation import InputError, check_size, number, shown
from mfl.model.words import counted, listed

_KEYWORD = re.compile(r"^[ \t]*(?:(\w+_SECTION)\b[ \t:]*|EOF\b|([A-Z_]+)[ \t]*:[ \t]*(.*))", re.MULTILINE | re.I)
_POINTS, _MATRIX, _DEMANDS, _DEPOTS = "NODE_COORD_SECTION", "EDGE_WEIGHT_SECTION", "DEMAND_SECTION", "DEPOT_SECTION"
_HEAD = 100_000
# A triangle by columns lists the same numbers as the opposite one by rows.
_UPPER = {"UPPER_ROW": 1, "LOWER_COL": 1, "UPPER_DIAG_ROW": 0, "LOWER_DIAG_COL": 0}
_LOWER = {"LOWER_ROW": -1, "UPPER_COL": -1, "LOWER_DIAG_ROW": 0, "UPPER_DIAG_COL": 0}


class _Section(NamedTuple):
    text: str  # of the whole file
    start: int
    end: int

    def lines(self) -> list[tuple[int, str]]:
        first = self.text.count("\n", 0, self.start) + 1
        check_size(0, self.text.count("\n", self.start, self.end))
        return [(n, line) for n, line in enumerate(self.text[self.start : self.end].split("\n"), first) if line.strip()]


def recognises(content: str) -> bool:
    keys = {(found[1] or found[2] or "").upper() for found in _KEYWORD.finditer(content, 0, _HEAD)}
    return bool(keys & {_POINTS, _MATRIX}) or {"DIMENSION", "EDGE_WEIGHT_TYPE"} <= keys


def read(content: str, name: str, notes: list[str]) -> Contents | list[Table]:
    """Points come as a table, so that the user can correct what they are."""
    header, sections = _parts(content)
    size = header.get("DIMENSION", "")
    if stated := int(size) if size.isdecimal() and len(size) < 16 else 0:
        check_size(stated, stated)
    costs = _MATRIX if _MATRIX in sections else _POINTS
    if costs not in sections:
        raise InputError(f"This TSPLIB file has no {_POINTS} and no {_MATRIX}. Use one that has points or distances.")
    if unused := [section for section in sections if section not in (costs, _DEMANDS, _DEPOTS)]:
        notes.append(f"Sections not used: {listed([shown(section) for section in unused], 8)}.")
    if "CAPACITY" in header:
        notes.append(f"The capacity is ignored: {UNCAPACITATED}.")
    if costs == _MATRIX:
        return _explicit(sections, header, stated, notes)

    kind = header.get("EDGE_WEIGHT_TYPE", "EUC_2D")
    rows = [_point(at, line, kind == "GEO") for at, line in sections[_POINTS].lines()]
    check_size(len(rows), len(rows))
    if stated and stated != len(rows):
        raise InputError(f"DIMENSION says {stated:,} points, and the file lists {len(rows):,}. Check that it is whole.")
    if kind not in ("EUC_2D", "CEIL_2D", "GEO"):
        notes.append(f"Costs are straight-line distances, not the file's {shown(kind)}.")
    nodes = [str(row.cells[0]) for row in rows]
    demands, depots = _demands(sections, nodes), _depots(sections, nodes, notes)
    fields = [Field.NAME, *((Field.LATITUDE, Field.LONGITUDE) if kind == "GEO" else (Field.X, Field.Y))]
    fields += [Field.WEIGHT] * bool(demands) + [Field.ROLE] * bool(depots)
    for node, row in zip(nodes, rows, strict=True):
        row.cells.extend([demands[node]] if demands else [])
        row.cells.extend(["site" if node in depots else "both"] if depots else [])
    table = studied(name, ["demand" if field is Field.WEIGHT else field.value for field in fields], rows)
    return [replace(table, shape=Shape.MARKED if depots else Shape.BOTH, roles={"site": Role.SITE, "both": Role.BOTH})]


def _parts(content: str) -> tuple[dict[str, str], dict[str, _Section]]:
    header, sections = {}, {}
    keywords = list(zip(_KEYWORD.finditer(content), range(1000), strict=False))
    for (found, _), end in zip(keywords, [*(after.start() for after, _ in keywords[1:]), len(content)], strict=True):
        if found[2]:
            header[found[2].upper()] = next(iter(found[3].upper().split()), "")
        elif found[1] and found[1].upper() in sections:
            raise InputError(f"The file has {shown(found[1])} twice. Keep one problem in a file.")
        elif found[1]:
            sections[found[1].upper()] = _Section(content, found.end(), end)
    return header, sections


def _point(at: int, line: str, on_earth: bool) -> Row:
    try:
        name, first, second = line.split(None, 2)
        return Row(at, [name, *(_degrees(float(word)) if on_earth else float(word) for word in (first, second))])
    except ValueError:
        raise InputError(f"Line {at} is {shown(line.strip())}. Give a point's number and two coordinates.") from None


def _degrees(value: float) -> float:
    """38.24 is 38° 24′."""
    minutes, degrees = math.modf(value)
    return degrees + minutes * 100 / 60


def _node(word: str) -> str:
    return word.lstrip("0") or "0"


def _demands(sections: Mapping[str, _Section], nodes: list[str]) -> dict[str, float]:
    if _DEMANDS not in sections:
        return {}
    demands = {}
    for at, line in sections[_DEMANDS].lines():
        try:
            node, demand = line.split()
            demands[_node(node)] = number(float(demand), "A demand")
        except ValueError:
            raise InputError(f"Line {at} is {shown(line.strip())}. Give a node's number and its demand.") from None
    if odd := sorted(set(demands) ^ set(map(_node, nodes))):
        raise InputError(f"{_DEMANDS} and the nodes differ in {listed(list(map(shown, odd)))}. Give each one demand.")
    return {node: demands[_node(node)] for node in nodes}


def _depots(sections: Mapping[str, _Section], nodes: list[str], notes: list[str]) -> set[str]:
    if _DEPOTS not in sections:
        return set()
    lines = [line.split() for _, line in sections[_DEPOTS].lines()]
    words = {_node(word) for line in lines for word in line} - {"-1"}
    # Some files give a depot's coordinates in place of its number.
    if words - set(map(_node, nodes)) or any(len(line) == 2 and "-1" not in line for line in lines):
        notes.append(f"{_DEPOTS} does not list nodes by their numbers, and is not used.")
        return set()
    depots = [node for node in nodes if _node(node) in words]
    if depots:
        notes.append(f"A depot is a possible site like every node, but no customer: {listed(depots, 8)}.")
    return set(depots)


def _explicit(sections: Mapping[str, _Section], header: Mapping[str, str], size: int, notes: list[str]) -> Contents:
    if not size:
        raise InputError(f"The file does not say how many nodes {_MATRIX} is for. Add a line such as DIMENSION: 17.")
    lengths, _ = stream.numbers(*sections[_MATRIX])
    ways = _square(lengths, size, header.get("EDGE_WEIGHT_FORMAT", "FULL_MATRIX"))
    if ways.diagonal().any():
        notes.append("The diagonal only keeps a tour from standing still: here a node serves itself at no cost.")
        np.fill_diagonal(ways, 0)
    if (ways != ways.T).any():
        notes.append("The distances differ by direction. A connection costs the way from the site to the customer.")
    nodes = [str(node + 1) for node in range(size)]
    demands, depots = _demands(sections, nodes), _depots(sections, nodes, notes)
    served = [i for i, node in enumerate(nodes) if node not in depots]
    if idle := sum(demands.get(nodes[i]) == 0 for i in served):
        notes.append(f"With a demand of 0, and so no customer: {counted(idle, 'node')}.")
    customers = [Place(name=nodes[i], weight=demands.get(nodes[i])) for i in served]
    sources = {Field.LINK: _MATRIX} | ({Field.WEIGHT: _DEMANDS} if demands else {})
    return Contents([Place(name=node) for node in nodes], customers, ways.T[served], sources=sources)


def _square(lengths: Floats, size: int, form: str) -> Floats:
    if form == "FULL_MATRIX":
        given = np.ones((size, size), dtype=bool)
    elif form in _UPPER:
        given = ~np.tri(size, k=_UPPER[form] - 1, dtype=bool)
    elif form in _LOWER:
        given = np.tri(size, k=_LOWER[form], dtype=bool)
    else:
        raise InputError(f"EDGE_WEIGHT_FORMAT is {shown(form)}. Use FULL_MATRIX, {', '.join([*_UPPER, *_LOWER])}.")
    if len(lengths) != given.sum():
        raise InputError(
            f"As {form}, {size:,} nodes take {given.sum():,} numbers, and {_MATRIX} has {len(lengths):,}. "
            "Check that it is whole."
        )
    ways = np.zeros((size, size))
    ways[given] = lengths
    return np.where(given, ways, ways.T)
