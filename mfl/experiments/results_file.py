"""A sweep's rows as tidy CSV, and the file that a sweep adds to and picks up from."""

import csv
import io
from collections.abc import Iterable
from dataclasses import fields
from typing import Any

from mfl.experiments.measuring import Measurement
from mfl.experiments.schedule import AXES, FORECAST_AXES, Case, Schedule
from mfl.experiments.summary import OPTION
from mfl.model.validation import InputError
from mfl.writing import Output

_FIRST = ("algorithm", "k", "facilities", "clients", "seed", "total", "optimum", "ratio", "status")


def columns(schedule: Schedule) -> list[str]:
    unused = FORECAST_AXES if list(schedule.axes["forecast"]) == ["none"] else ()
    rest = [field.name for field in fields(Measurement) if field.name not in (*_FIRST, "options", *unused)]
    return [*_FIRST, *rest, *(OPTION + name for name in schedule.options)]


def _lines(records: Iterable[Iterable[object]]) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(records)
    return text.getvalue().encode()


def _body(schedule: Schedule, rows: Iterable[Measurement]) -> bytes:
    names = columns(schedule)
    records = (vars(row) | {OPTION + name: value for name, value in row.options.items()} for row in rows)
    return _lines([record.get(name) for name in names] for record in records)


def to_csv(schedule: Schedule, rows: Iterable[Measurement]) -> bytes:
    return _lines([columns(schedule)]) + _body(schedule, rows)


class SweepFile:
    """Rows are only ever added, so an interruption costs at most a torn last line. `statuses` is by case's key."""

    def __init__(self, output: Output, schedule: Schedule) -> None:
        self.output, self.path, self.schedule = output, output.path, schedule
        self.statuses: dict[object, str] = {}
        header = to_csv(schedule, [])
        try:
            data = self.path.read_bytes() if self.path.is_file() else b""
        except OSError as error:
            raise InputError(f"Cannot read {self.path}: {error.strerror}. Choose another file.") from None
        whole_lines = b"" if header.startswith(data) else self._read(data)
        output.append(b"" if whole_lines else header, after=len(whole_lines))

    def _read(self, data: bytes) -> bytes:
        """Note the rows in `data`, and return it without a torn last line."""
        whole_lines = data[: data.rfind(b"\n") + 1]
        records = csv.DictReader(whole_lines.decode("utf-8-sig", errors="replace").splitlines())
        try:
            if records.fieldnames != columns(self.schedule):
                raise InputError(f"{self.path} exists, and its columns are not this sweep's. Choose another file.")
            self.statuses = {self._case(record).key: record["status"] for record in records}
        except InputError:
            raise
        except (csv.Error, ValueError, TypeError):
            raise InputError(
                f"Line {records.reader.line_num} of {self.path} is damaged. Delete that line, or choose another file."
            ) from None
        return whole_lines

    def _case(self, record: dict[str, str]) -> Case:
        settings: dict[str, Any] = {n: type(axis.default)(record.get(n, axis.default)) for n, axis in AXES.items()}
        options = {name: float(record[OPTION + name]) for name in self.schedule.options if record[OPTION + name]}
        return Case(algorithm=record["algorithm"], seed=int(record["seed"]), options=options, **settings)

    def add(self, rows: list[Measurement]) -> None:
        self.output.append(_body(self.schedule, rows))
        self.statuses |= {row.key: row.status for row in rows}
