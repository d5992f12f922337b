"""Many runs against their optima, on any Executor."""

from collections.abc import Callable, Collection, Generator, Iterable, Mapping, Sequence
from concurrent.futures import BrokenExecutor, Executor, Future, ThreadPoolExecutor
from contextlib import suppress
from itertools import islice
from queue import Empty, SimpleQueue
from typing import Any

from mfl.algorithms.base import Algorithm
from mfl.algorithms.plugins import Plugin
from mfl.algorithms.registry import BUILT_IN
from mfl.experiments.measuring import Measurement, measure
from mfl.experiments.processes import Processes
from mfl.experiments.schedule import AXES, Schedule, Value
from mfl.model.validation import InputError, shown

_MOST_PENDING = 2048  # instances handed out at once: enough for a large cluster
_PATIENCE = 0.1  # seconds between looks at `stop`


def sweep(
    algorithms: str | type[Algorithm] | Sequence[str | type[Algorithm]],
    *,
    seeds: int = 10,
    first_seed: int = 0,
    options: Mapping[str, float | Iterable[float]] | None = None,
    time_limit: float = 60.0,
    executor: Executor | None = None,
    **settings: Value | Iterable[Value],
) -> list[Measurement]:
    """One row for each algorithm, seed and combination of settings, always in the same order.

    The settings are k, facilities, clients, opening_cost, spread, costs, pattern, needs and order. Each, like each
    option, takes one value or several. `time_limit` is for one optimum. Local processes are the default executor.
    """
    if unknown := set(settings) - set(AXES):
        known = ", ".join([*AXES, "seeds", "first_seed", "options", "time_limit", "executor"])
        raise InputError(f"sweep has no argument {shown(min(unknown))}. Use one of: {known}.")
    schedule = Schedule(
        _several(algorithms),
        {name: _several(values) for name, values in settings.items()},
        {name: _several(values) for name, values in (options or {}).items()},
        seeds,
        first_seed,
        time_limit,
    )
    rows = {row.key: row for batch in stream(schedule, executor) for row in batch}
    return [rows[case.key] for cases in schedule.instances() for case in cases]


def _several(values: object) -> list[Any]:
    return list(values) if isinstance(values, Iterable) and not isinstance(values, str) else [values]


def stream(
    schedule: Schedule,
    executor: Executor | None = None,
    *,
    workers: int | None = None,
    done: Collection[object] = (),
    stop: Callable[[], bool] = lambda: False,
) -> Generator[list[Measurement], None, None]:
    """Each instance's rows as they finish, leaving out the cases whose keys are `done`.

    It ends early once `stop()` is true. An executor that is given stays open; `workers` is for the default one.
    """
    guests = {kind.id: Plugin.of(kind) or kind for kind in schedule.kinds if kind not in BUILT_IN}
    # A class from a notebook or a script exists in this process alone; a plugin travels as its file's content.
    portable = all(isinstance(guest, Plugin) for guest in guests.values())
    pool = executor or (Processes(workers) if portable else ThreadPoolExecutor(1))
    jobs = filter(None, ([case for case in cases if case.key not in done] for cases in schedule.instances()))
    pending: set[Future[list[Measurement]]] = set()
    finished: SimpleQueue[Future[list[Measurement]]] = SimpleQueue()
    try:
        while not stop():
            for cases in islice(jobs, _MOST_PENDING - len(pending)):
                pending.add(future := pool.submit(measure, cases, guests, schedule.time_limit))
                future.add_done_callback(finished.put)
            if not pending:
                return
            with suppress(Empty):
                pending.remove(future := finished.get(timeout=_PATIENCE))
                yield future.result()
    except BrokenExecutor:
        raise InputError("A worker died, perhaps for want of memory. Use smaller instances or fewer workers.") from None
    finally:
        for future in pending:
            future.cancel()
        if pool is not executor:
            pool.shutdown(cancel_futures=True)
