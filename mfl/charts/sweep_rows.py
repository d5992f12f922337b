"""A sweep's rows as a chart needs them, from `sweep` itself, from its CSV file, or from a DataFrame of either."""

import csv
import io
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from mfl.experiments.schedule import AXES, FOR_ANY_INSTANCE, Value
from mfl.experiments.summary import OPTION
from mfl.model.validation import InputError, shown

Record = Mapping[str, Any]
_CURE = "Give the file as mfl sweep writes it, with commas and its headings first, or a DataFrame of its rows."


@dataclass(frozen=True)
class Row:
    algorithm: str
    ratio: float | None
    settings: dict[str, Value]  # in the order in which they are preferred for the horizontal axis


def records_in(path: str) -> list[Record]:
    try:
        text = Path(path).read_bytes().decode("utf-8-sig", errors="replace")
        records: list[Record] = list(csv.DictReader(io.StringIO(text, newline="")))
    except OSError as error:
        raise InputError(f"{shown(path)} cannot be drawn: {error.strerror}. {_CURE}") from None
    except (csv.Error, ValueError):
        raise InputError(f"{shown(path)} cannot be drawn: it is no CSV file. {_CURE}") from None
    torn = records and None in records[-1].values() and not text.endswith("\n")  # a sweep is writing that line
    return records[:-1] if torn else records


def rows_of(records: Iterable[Record]) -> list[Row]:
    filled = [{str(name).strip(): cell for name, cell in record.items() if not _blank(cell)} for record in records]
    filled = [record for record in filled if record]
    if not filled or not all("algorithm" in record for record in filled):
        raise InputError(f"This table cannot be drawn: it needs rows, each with an algorithm and a ratio. {_CURE}")
    rows = [Row(str(record["algorithm"]).strip(), _number(record, "ratio"), _settings(record)) for record in filled]
    if any("instance" in row.settings for row in rows):
        _settle_instances(rows)
    return rows


def _blank(cell: object) -> bool:
    return cell is None or str(cell).strip() in ("", "nan", "<NA>")


def _number(record: Record, name: str) -> float | None:
    try:
        return float(record[name]) if name in record else None
    except (TypeError, ValueError):
        raise InputError(f"This table cannot be drawn: its {name} holds {shown(record[name])}. {_CURE}") from None


def _settings(record: Record) -> dict[str, Value]:
    """A given instance's own numbers, such as its count of clients, are no settings."""
    cells = {**record, **{OPTION + name: value for name, value in _options(record).items()}}
    options = [name for name in cells if name.startswith(OPTION)]
    names = ["size", *FOR_ANY_INSTANCE, *options, "instance"] if "instance" in cells else [*AXES, *options]
    words = ["instance", *(name for name, axis in AXES.items() if axis.choices)]
    return {
        name: str(cells[name]).strip() if name in words else _number(cells, name) or 0
        for name in names
        if name in cells
    }


def _options(record: Record) -> Mapping[str, float]:
    options = record.get("options", {})
    if not isinstance(options, Mapping) and options != "{}":  # as pandas writes them to a file
        raise InputError(f"This table cannot be drawn: its options are text. {_CURE}")
    return options if isinstance(options, Mapping) else {}


def _settle_instances(rows: list[Row]) -> None:
    """Random instances get a name beside the others, and k is no setting where each instance has only its own."""
    ks = defaultdict(set)
    for row in rows:
        ks[row.settings.setdefault("instance", "random"), row.settings.get("size")].add(row.settings.get("k"))
    if all(len(own) == 1 for own in ks.values()):
        for row in rows:
            row.settings.pop("k", None)
