"""What the server and its worker process tell each other, pickled over the worker's standard streams."""

from dataclasses import dataclass
from typing import NamedTuple

from mfl.model.arrays import Floats, Ints
from mfl.optimum.prefixes.ledger import Ledger


class Task(NamedTuple):
    """Solve this prefix of the scenario with this fingerprint; None stands for every prefix."""

    fingerprint: str
    prefix: int | None


@dataclass(frozen=True)
class Orders:
    """All the tasks that are wanted now, each with its cursor, and the scenarios that the worker has not got."""

    tasks: dict[Task, int]
    scenarios: dict[str, tuple[Floats, Floats, Ints, Ledger]]


@dataclass(frozen=True)
class Report:
    """One turn of work on a task."""

    task: Task
    seconds: float
    news: Ledger | None
