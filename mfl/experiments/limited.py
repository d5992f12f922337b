"""A run with a limit on its time. It is made in a worker of its own, since only a process can be ended anywhere."""

import threading
import weakref
from collections.abc import Mapping

from mfl.algorithms.base import Algorithm
from mfl.algorithms.plugins import Plugin
from mfl.algorithms.registry import find, settle_options
from mfl.algorithms.runner import run
from mfl.experiments.worker import EndedError, OvertimeError, Worker
from mfl.model.checker import RuleError
from mfl.model.scenario import Scenario
from mfl.model.trace import Arrival, Trace

Guest = Plugin | type[Algorithm]  # an algorithm, as it travels to a worker

_own = threading.local()


def kind_of(algorithm: str, guest: Guest | None) -> type[Algorithm]:
    if isinstance(guest, Plugin):  # not by the registry: a worker may hold two versions of one file
        return next(kind for kind in guest.kinds() if kind.id == algorithm)
    return find(guest or algorithm)


def run_within(
    limit: float | None, scenario: Scenario, kind: type[Algorithm], seed: int, options: Mapping[str, float]
) -> Trace:
    """As `run`, or an OvertimeError after `limit` seconds."""
    if limit is None:
        return run(scenario, kind, seed=seed, options=options)
    if not hasattr(_own, "lease") or _own.lease.worker.ended:
        _own.lease = _Lease()
    worker: Worker = _own.lease.worker
    guest = Plugin.of(kind) or kind
    try:
        worker.call(_load, kind.id, guest)
        arrivals = worker.call(_arrivals, scenario, kind.id, guest, seed, options, limit=limit)
    except OvertimeError:
        raise
    except EndedError as error:
        raise RuleError(f"{kind.id} failed: {error}.") from None
    return Trace(scenario, kind.id, seed, settle_options(kind, options), arrivals)


class _Lease:
    """Keeps a worker from run to run, until the thread that holds this ends."""

    def __init__(self) -> None:
        self.worker = Worker()
        weakref.finalize(self, self.worker.end)


def _load(algorithm: str, guest: Guest) -> None:
    kind_of(algorithm, guest)


def _arrivals(
    scenario: Scenario, algorithm: str, guest: Guest, seed: int, options: Mapping[str, float]
) -> tuple[Arrival, ...]:
    return run(scenario, kind_of(algorithm, guest), seed=seed, options=options).arrivals
