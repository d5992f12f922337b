"""A class's marks: one for each file, scenario and seed."""

import csv
import io
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from mfl.algorithms.registry import BUILT_IN
from mfl.algorithms.runner import MissingLinkError, run
from mfl.experiments.worker import Crew
from mfl.formats.decisions import as_text
from mfl.grading.desk import FailedError, Status
from mfl.grading.submission import Limits, Submission
from mfl.model.scenario import Scenario
from mfl.model.trace import ratio
from mfl.model.words import visible
from mfl.optimum import Optimum
from mfl.writing import Kind

_HEADER = "file,scenario,seed,status,total,ratio,note"
GRADES = Kind("a file of grades", _HEADER.encode() + rb"\r?\n")  # with a column added, it is the lecturer's own


@dataclass(frozen=True)
class Mark:
    """`file` is a student's file, or one of our algorithms. Only a proved optimum gives a `ratio`."""

    file: str
    scenario: str
    seed: int
    status: Status
    total: float | None = None
    ratio: float | None = None
    note: str = ""


@dataclass(frozen=True)
class Task:
    name: str
    scenario: Scenario
    best: Optimum

    @property
    def proved(self) -> bool:
        return self.best.status == "optimal"

    def mark(self, file: str, seed: int, total: float, note: str = "") -> Mark:
        if self.proved:
            return Mark(file, self.name, seed, "ok", total, ratio(total, self.best.total), note)
        return Mark(file, self.name, seed, "ok", total, None, f"{note} The optimum was not proved in time.".lstrip())


def grade(
    files: Sequence[Path], tasks: Sequence[Task], seeds: int, limits: Limits, workers: int
) -> Generator[list[Mark]]:
    """Each file's marks, as they finish. Closing this ends every student's process."""
    crew = Crew()

    def marks_of(file: Path) -> list[Mark]:
        with TemporaryDirectory(prefix="mfl-grade-", ignore_cleanup_errors=True) as folder:
            submission = Submission(file.absolute(), folder, limits, crew)
            try:
                return [_mark(file.name, submission, task, seed) for task in tasks for seed in range(seeds)]
            finally:
                submission.end()

    threads = ThreadPoolExecutor(workers, "mfl-grade")
    try:
        for finished in as_completed([threads.submit(marks_of, file) for file in files]):
            yield finished.result()
    finally:
        threads.shutdown(wait=False, cancel_futures=True)
        crew.end()
        threads.shutdown()


def _mark(file: str, submission: Submission, task: Task, seed: int) -> Mark:
    try:
        total = submission.total(task.scenario, seed)
    except FailedError as failure:
        return Mark(file, task.name, seed, failure.status, note=f"{failure.note} {submission.doubt}".rstrip())
    return task.mark(file, seed, total, submission.doubt)


def built_in_marks(tasks: Sequence[Task], seeds: int) -> Iterator[Mark]:
    """Those of our algorithms that can run on all the scenarios, with no limit. Only a random one needs each seed."""
    for kind in BUILT_IN:
        with suppress(MissingLinkError):
            yield from [
                task.mark(f"{kind.id} (built in)", seed, run(task.scenario, kind, seed=seed).cost.total)
                for task in tasks
                for seed in range(seeds if kind.randomised else 1)
            ]


def to_csv(marks: Sequence[Mark]) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(_HEADER.split(","))
    for mark in marks:
        file, scenario, note = (as_text(visible(words)) for words in (mark.file, mark.scenario, mark.note))
        writer.writerow([file, scenario, mark.seed, mark.status, mark.total, mark.ratio, note])
    return text.getvalue().encode(errors="backslashreplace")  # a file's name need not be valid Unicode
