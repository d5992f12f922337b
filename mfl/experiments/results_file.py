"""A sweep's rows as tidy CSV, and the file that a sweep adds to and picks up from."""

import csv
import io
from collections.abc import Iterable, Sequence
from dataclasses import fields
from pathlib import Path
from typing import Any

from mfl.experiments.measurement import Measurement
from mfl.experiments.schedule import AXES, FORECAST_AXES, Case, Schedule
from mfl.experiments.summary import OPTION
from mfl.model.validation import InputError
from mfl.writing import Output

Record = dict[str, str]  # a row, as the file has it

_FIRST = ("algorithm", "k", "facilities", "clients", "seed", "total", "optimum", "ratio", "status")
# The first two releases wrote none of these, and their files do without them.
_LAST = ("fmax_over_fmin", "cmax_over_cmin", "bound", "instance", "size", "run_limit", "plugin_hash", "instance_hash")


def columns(schedule: Schedule) -> list[str]:
    unused = FORECAST_AXES if list(schedule.axes.get("forecast", ["none"])) == ["none"] else ()
    rest = [field.name for field in fields(Measurement) if field.name not in (*_FIRST, *_LAST, "options", *unused)]
    return [*_FIRST, *rest, *(OPTION + name for name in schedule.options), *_LAST]


def _lines(records: Iterable[Iterable[object]]) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(records)
    return text.getvalue().encode()


def _body(names: Sequence[str], rows: Iterable[Measurement]) -> bytes:
    records = (vars(row) | {OPTION + name: value for name, value in row.options.items()} for row in rows)
    return _lines([record.get(name) for name in names] for record in records)


def to_csv(schedule: Schedule, rows: Iterable[Measurement]) -> bytes:
    return _lines([columns(schedule)]) + _body(columns(schedule), rows)


class SweepFile:
    """Rows are added as they finish, so an interruption costs at most a torn last line. `statuses` is by case's key.

    On opening, `outdated` rows, of a plug-in or a scenario that has changed since, move to the file `aside`.
    A run that was stopped at a lower limit than this sweep's loses its row, and so is made again.
    """

    def __init__(self, output: Output, schedule: Schedule) -> None:
        self.output, self.path, self.schedule = output, output.path, schedule
        self.aside = self.path.with_name(f"{self.path.stem}.outdated.csv") if self.path.name else self.path
        self.columns = columns(schedule)
        self.statuses: dict[object, str] = {}
        self.outdated: list[Record] = []
        self._plugins = schedule.plugin_hashes
        self._instances = {(source.name, str(source.size or "")): source.digest for source in schedule.sources}
        data = _content(self.path)
        if _lines([self.columns]).startswith(data) and b"\n" not in data:
            output.append(_lines([self.columns]), after=0)
        else:
            self._pick_up(data[: data.rfind(b"\n") + 1])

    def _pick_up(self, whole_lines: bytes) -> None:
        records = csv.DictReader(io.StringIO(whole_lines.decode("utf-8-sig", errors="replace"), newline=""))
        try:
            self._settle_columns(records.fieldnames)
            rows = [(self._case(record).key, record, self._stopped_sooner(record)) for record in records]
        except InputError:
            raise
        except (csv.Error, ValueError, TypeError):
            raise InputError(
                f"Line {records.reader.line_num} of {self.path} is damaged. Delete that line, or choose another file."
            ) from None
        again = {key for key, _, sooner in rows if sooner}
        if again:  # but not one that this sweep leaves out
            again &= {case.key for cases in self.schedule.instances() for case in cases}
        self.outdated = [record for _, record, _ in rows if not self._is_current(record)]
        kept = [(key, record) for key, record, _ in rows if self._is_current(record) and key not in again]
        self.statuses = {key: record["status"] for key, record in kept}
        if self.outdated:
            self._set_aside()
        if len(kept) < len(rows):
            self.output.write(_lines([self.columns, *(record.values() for _, record in kept)]))
        else:
            self.output.append(b"", after=len(whole_lines))

    def _settle_columns(self, found: Sequence[str] | None) -> None:
        if found == self.columns[: -len(_LAST)] and not self.schedule.sources:
            self.columns = list(found)
        if found != self.columns:
            raise InputError(f"{self.path} exists, and its columns are not this sweep's. Choose another file.")

    def _case(self, record: Record) -> Case:
        if None in record or None in record.values():
            raise ValueError("too many cells, or too few")
        cells = {name: record.get(name, axis.default) for name, axis in AXES.items()}
        instance, size = record.get("instance", ""), record.get("size")
        settings: dict[str, Any] = {
            name: None if instance and cell == "" else type(AXES[name].default)(cell) for name, cell in cells.items()
        }
        settings |= {"instance": instance, "size": int(size) if size else None}
        options = {name: float(record[OPTION + name]) for name in self.schedule.options if record[OPTION + name]}
        return Case(algorithm=record["algorithm"], seed=int(record["seed"]), options=options, **settings)

    def _stopped_sooner(self, record: Record) -> bool:
        limit = self.schedule.run_limit
        return record["status"] == "timeout" and (limit is None or float(record.get("run_limit") or 0) < limit)

    def _is_current(self, record: Record) -> bool:
        """Of an algorithm or a scenario that is not in this sweep we know nothing, so its rows stay."""
        if "plugin_hash" not in record:
            return True
        plugin, instance = record["plugin_hash"], record["instance_hash"]
        same_plugin = self._plugins.get(record["algorithm"], plugin) == plugin
        return same_plugin and self._instances.get((record["instance"], record["size"]), instance) == instance

    def _set_aside(self) -> None:
        header, there = _lines([self.columns]), _content(self.aside)
        if there and not there.startswith(header):
            raise InputError(f"{self.path} has outdated rows, and {self.aside} is in their way. Move or delete it.")
        Output(self.aside).write((there or header) + _lines(record.values() for record in self.outdated))

    def add(self, rows: list[Measurement]) -> None:
        self.output.append(_body(self.columns, rows))
        self.statuses |= {row.key: row.status for row in rows}


def _content(path: Path) -> bytes:
    try:
        return path.read_bytes() if path.is_file() else b""
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Choose another file.") from None
