"""Many runs against their optima, on any Executor."""

from collections.abc import Callable, Collection, Generator, Iterable, Mapping, Sequence
from concurrent.futures import BrokenExecutor, Executor, Future, ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from queue import Empty, SimpleQueue
from typing import Any

from mfl.algorithms.base import Algorithm
from mfl.algorithms.plugins import Plugin
from mfl.algorithms.registry import BUILT_IN
from mfl.experiments.measurement import Measurement
from mfl.experiments.measuring import Batch, measure
from mfl.experiments.processes import Processes
from mfl.experiments.schedule import AXES, Case, Schedule, Value
from mfl.experiments.sources import Given, members, named
from mfl.model.checker import RuleError
from mfl.model.validation import InputError, shown
from mfl.model.words import counted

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
    scenario: Given | Iterable[Given] | Mapping[str, Given] | None = None,
    family: str | Iterable[str] = (),
    size: int | Iterable[int] = (),
    run_limit: float | None = None,
    **settings: Value | Iterable[Value],
) -> list[Measurement]:
    """One row for each algorithm, seed and combination of settings, always in the same order.

    The settings are k, facilities, clients, opening_cost, spread, costs, pattern, needs, order, forecast and
    forecast_error. Each, like each option, takes one value or several. `time_limit` is for one optimum. Local
    processes are the default executor. A run that takes over `run_limit` seconds gets the status "timeout".

    The instances are random, unless `scenario` or `family` gives them. `scenario` is a scenario, a function from a seed
    to one, a list of these, or a mapping that names them. `family` and `size` are those of `worst_case`. Of the
    settings, only k and order then apply.

    If an algorithm fails in some runs, the others are still made. Then a RuleError names the first fault. Its `rows`
    holds the finished runs, as does that of the InputError for a worker that died.

    >>> import mfl
    >>> from concurrent.futures import ThreadPoolExecutor
    >>> with ThreadPoolExecutor() as threads:
    ...     rows = mfl.sweep("greedy", k=[1, 2], seeds=2, facilities=4, clients=6, executor=threads)
    >>> [(row.k, row.seed, row.ratio >= 1 - 1e-9) for row in rows]
    [(1, 0, True), (2, 0, True), (1, 1, True), (2, 1, True)]
    >>> [round(row.ratio) for row in mfl.sweep("greedy", family="staircase", size=[5, 10], seeds=1)]
    [5, 10]
    """
    if unknown := set(settings) - set(AXES):
        others = "scenario, family, size, seeds, first_seed, options, time_limit, run_limit, executor"
        known = ", ".join([*AXES, others])
        raise InputError(f"sweep has no argument {shown(min(unknown))}. Use one of: {known}.")
    schedule = Schedule(
        _several(algorithms),
        {name: _several(values) for name, values in settings.items()},
        {name: _several(values) for name, values in (options or {}).items()},
        seeds,
        first_seed,
        time_limit,
        [*([] if scenario is None else named(scenario)), *members(_several(family), _several(size))],
        run_limit,
    )
    instances = list(schedule.instances())  # once, since a function of the seed may be slow, or not repeat
    rows: dict[object, Measurement] = {}

    def in_order() -> list[Measurement]:
        return [rows[case.key] for cases in instances for case in cases if case.key in rows]

    try:
        for batch in stream(schedule, executor, instances=instances):
            rows |= {row.key: row for row in batch}
    except (RuleError, InputError) as error:
        vars(error)["rows"] = in_order()
        error.add_note(f"This error's .rows holds the {counted(len(rows), 'finished run')}.")
        raise
    return in_order()


def _several(values: object) -> list[Any]:
    return list(values) if isinstance(values, Iterable) and not isinstance(values, str) else [values]


def stream(
    schedule: Schedule,
    executor: Executor | None = None,
    *,
    workers: int | None = None,
    instances: Iterable[list[Case]] | None = None,
    done: Collection[object] = (),
    stop: Callable[[], bool] = lambda: False,
    warn: Callable[[RuleError], object] = lambda fault: None,
) -> Generator[list[Measurement], None, None]:
    """Each instance's rows as they finish, leaving out the cases whose keys are `done`.

    It ends early once `stop()` is true. An executor that is given stays open; `workers` is for the default one.
    A run in which the algorithm fails has no row. `warn` hears of the first at once, and a RuleError ends the stream.
    """
    guests = {kind.id: Plugin.of(kind) or kind for kind in schedule.kinds if kind not in BUILT_IN}
    # A class from a notebook or a script exists in this process alone; a plugin travels as its file's content.
    portable = all(isinstance(guest, Plugin) for guest in guests.values())
    if schedule.run_limit and not portable:
        raise InputError(
            "A run limit needs another process, which cannot know a class that is defined in this one. "
            "Leave the limit out, or put the class in a file and use mfl sweep --plugin FILE.py --run-limit."
        )
    pool = executor or (Processes(workers) if portable else ThreadPoolExecutor(1))
    instances = instances or schedule.instances()
    jobs = filter(None, ([case for case in cases if case.key not in done] for cases in instances))
    numbered = enumerate(jobs)
    pending: dict[Future[Batch], tuple[int, Case]] = {}
    finished: SimpleQueue[Future[Batch]] = SimpleQueue()
    earliest: tuple[int, RuleError] | None = None  # by the schedule's order, whichever worker is the faster
    failed = 0
    try:
        while not stop():
            for number, cases in islice(numbered, _MOST_PENDING - len(pending)):
                future = pool.submit(measure, cases, guests, schedule.time_limit, schedule.run_limit)
                pending[future] = number, cases[0]
                future.add_done_callback(finished.put)
            if not pending and earliest:
                missing = f"{counted(failed, 'run')} of {schedule.runs:,} failed, and the others are kept."
                raise RuleError(f"{earliest[1]} {missing}") from earliest[1].__cause__
            if not pending:
                return
            with suppress(Empty):
                number, first = pending.pop(future := finished.get(timeout=_PATIENCE))
                batch = future.result()
                if batch.faults and not earliest:
                    warn(batch.faults[0])
                if batch.faults and (not earliest or number < earliest[0]):
                    earliest = number, batch.faults[0]
                failed += len(batch.faults)
                given = vars(first).get("given")
                yield [replace(row, given=given) for row in batch.rows] if given else batch.rows
    except BrokenExecutor:
        raise InputError("A worker died, perhaps for want of memory. Use smaller instances or fewer workers.") from None
    finally:
        for future in pending:
            future.cancel()
        if pool is not executor:
            pool.shutdown(cancel_futures=True)
