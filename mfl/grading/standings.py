"""The table that ends a grading: students beside our algorithms, the best first."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from statistics import fmean

from mfl.grading.marks import Mark, Task
from mfl.model.words import amount

_MOST_COLUMNS = 6  # with more scenarios, only the CSV has each one's figure


@dataclass(frozen=True)
class _Entry:
    name: str
    marks: Sequence[Mark]

    @property
    def failures(self) -> Counter[str]:
        return Counter(mark.status for mark in self.marks if mark.status != "ok")

    def on(self, task: Task) -> list[Mark]:
        return [mark for mark in self.marks if mark.scenario == task.name]

    def mean(self, tasks: Sequence[Task]) -> float | None:
        """None after any failure: a mean of the rest would reward failing on the hard scenarios."""
        proved = [task for task in tasks if task.proved]
        if self.failures or not proved:
            return None
        return fmean(fmean(mark.ratio or 0 for mark in self.on(task)) for task in proved)

    def cell(self, task: Task) -> str:
        marks = self.on(task)
        if failed := [mark.status for mark in marks if mark.status != "ok"]:
            return failed[0]
        if task.proved:
            return _ratio(fmean(mark.ratio or 0 for mark in marks))
        return f"cost {amount(fmean(mark.total or 0 for mark in marks))}"


def _ratio(value: float) -> str:
    return f"{value:,.3f}"


def table(marks: Iterable[Mark], tasks: Sequence[Task]) -> list[list[str]]:
    """A heading, and a row for each file. Those without a mean come last, the one with the most failures at the end."""
    by_file = defaultdict(list)
    for mark in marks:
        by_file[mark.file].append(mark)
    entries = [_Entry(name, own) for name, own in by_file.items()]
    entries.sort(key=lambda entry: (entry.failures.total() / len(entry.marks), entry.mean(tasks) or 0))
    columns = tasks if len(tasks) <= _MOST_COLUMNS else []
    rows = [["file", "mean", *(task.name for task in columns), ""]]
    for entry in entries:
        mean, failed = entry.mean(tasks), entry.failures.total()
        tally = f"{failed:,} of {len(entry.marks):,} failed" if failed else ""
        rows.append([entry.name, "-" if mean is None else _ratio(mean), *map(entry.cell, columns), tally])
    return rows
