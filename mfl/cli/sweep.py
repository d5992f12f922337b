"""mfl sweep: many runs against their optima, into a CSV file."""

import argparse
import logging
import sys
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import CancelledError, Executor
from contextlib import closing, contextmanager

from mfl.algorithms.registry import algorithm_ids
from mfl.cli import arguments
from mfl.experiments.command import flag, written
from mfl.experiments.processes import worker_count
from mfl.experiments.results_file import SweepFile
from mfl.experiments.schedule import AXES, Schedule
from mfl.experiments.sweep import stream
from mfl.model.validation import InputError, shown
from mfl.model.words import counted
from mfl.writing import Output

_HINTS = {
    "spread": "opening costs are uniform within the mean × (1 ± spread)",
    "costs": "give settings as in range:radius=40",
    "needs": "with mixed, each client needs from 1 to k",
    "forecast": "gives the plan that planned and hedged follow",
    "forecast_error": "the share of clients misplaced; without --forecast, the forecast is then wrong",
}
_CONNECT_SECONDS = 10


def add_parser(commands: arguments.Commands) -> None:
    parser = commands.add_parser(
        "sweep",
        help="run algorithms on many random instances",
        description="Runs every combination of the values given; a flag takes several values, or may repeat. "
        "Run the same command again to pick up after an interruption.",
    )
    parser.add_argument("--algorithm", action="extend", nargs="+", metavar="ID", help="default: all")
    for name, axis in AXES.items():
        notes = filter(None, (axis.label[0].lower() + axis.label[1:], ", ".join(axis.choices), _HINTS.get(name)))
        explained = f"{'; '.join(notes)} (default: {written(axis.default)})"
        metavar = "NAME" if axis.choices else "N"
        parser.add_argument(
            flag(name), action="extend", nargs="+", type=type(axis.default), metavar=metavar, help=explained
        )
    parser.add_argument(
        "--option", action="extend", nargs="+", default=[], metavar="NAME=VALUE", help="for the algorithms that have it"
    )
    parser.add_argument(
        "--seeds", type=int, default=Schedule.seeds, metavar="S", help="how many (default: %(default)s)"
    )
    parser.add_argument("--first-seed", type=int, default=Schedule.first_seed, metavar="S", help="default: %(default)s")
    parser.add_argument(
        "--time-limit", type=float, default=Schedule.time_limit, metavar="SECONDS", help="for one optimum (default: 60)"
    )
    parser.add_argument("--csv", required=True, metavar="OUT", help="the file to write, or to add to")
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--workers", type=int, metavar="W", help="local processes (default: one for each processor)")
    where.add_argument("--scheduler", metavar="ADDRESS", help="a Dask scheduler; needs the extra mfl[dask]")
    arguments.add_plugins(parser)
    parser.set_defaults(handler=_sweep)


def _schedule(args: argparse.Namespace) -> Schedule:
    options: dict[str, list[float]] = {}
    for name, value in map(arguments.parse_option, args.option):
        options.setdefault(name, []).append(value)
    axes = {name: values for name in AXES if (values := getattr(args, name))}
    return Schedule(args.algorithm or algorithm_ids(), axes, options, args.seeds, args.first_seed, args.time_limit)


@contextmanager
def _cluster(address: str | None) -> Iterator[Executor | None]:
    if address is None:
        yield None
        return
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise InputError('--scheduler needs Dask. Install it with: pip install "dask[distributed]"') from None
    for name in ("distributed", "distributed.client"):  # they print tracebacks while trying to reconnect
        logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError):
        raise InputError(
            f"No Dask scheduler answers at {shown(address)}. Check that it runs, and write it as tcp://HOST:PORT."
        ) from None
    with client:
        try:
            yield client.get_executor(pure=False)  # type: ignore[no-untyped-call]
        except (KilledWorker, CancelledError):
            raise InputError("The cluster lost a job. Check its logs, then run the same command to go on.") from None


def _sweep(args: argparse.Namespace) -> None:
    output = Output(args.csv, inputs=args.plugin)  # `SweepFile` tells its own kind by the columns
    with arguments.beside(output):
        _fill(output, args)


def _fill(output: Output, args: argparse.Namespace) -> None:
    from tqdm import tqdm  # no other command needs it

    arguments.install_plugins(args.plugin)
    schedule = _schedule(args)
    workers = worker_count(args.workers)
    with _cluster(args.scheduler) as executor:
        file = SweepFile(output, schedule)

        def tally() -> Counter[str | None]:
            return Counter(file.statuses.get(case.key) for cases in schedule.instances() for case in cases)

        kept = schedule.runs - tally()[None]
        batches = stream(
            schedule,
            executor,
            workers=workers,
            done=file.statuses,
            warn=lambda fault: tqdm.write(f"mfl: {fault} The other runs go on.", sys.stderr),
        )
        with closing(batches), tqdm(total=schedule.runs, initial=kept, unit="run", mininterval=0.5) as progress:
            for rows in batches:
                file.add(rows)
                progress.update(len(rows))
    print(
        f"{args.csv} holds the sweep's {counted(schedule.runs, 'run')}" + (f"; {kept:,} were there." if kept else ".")
    )
    statuses = tally()
    if statuses["bounds"]:
        cure = "Raise --time-limit, and write to a new file."
        print(f"No ratio for {counted(statuses['bounds'], 'run')}: the optimum is only bounded. {cure}")
    if statuses["refused"]:
        print(f"No result for {counted(statuses['refused'], 'run')}: the column note says why.")
