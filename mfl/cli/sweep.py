"""mfl sweep: many runs against their optima, into a CSV file."""

import argparse
import logging
import sys
from collections import Counter
from collections.abc import Iterator, Mapping
from concurrent.futures import CancelledError, Executor
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from mfl.algorithms.registry import algorithm_ids
from mfl.cli import arguments
from mfl.experiments.command import flag, written
from mfl.experiments.processes import worker_count
from mfl.experiments.results_file import SweepFile
from mfl.experiments.schedule import AXES, Schedule
from mfl.experiments.sources import members, named
from mfl.experiments.sweep import stream
from mfl.formats.decisions import as_text
from mfl.model.scenario import Scenario
from mfl.model.validation import InputError, shown
from mfl.model.words import counted, visible
from mfl.scenarios.worst_cases import FAMILIES
from mfl.writing import Output

_HINTS = {
    "spread": "opening costs are uniform within the mean × (1 ± spread)",
    "costs": "give settings as in range:radius=40",
    "needs": "with mixed, each client needs from 1 to k",
    "forecast": "gives the plan that planned and the hedges follow",
    "forecast_error": "the share of clients misplaced; without --forecast, the forecast is then wrong",
}
_CONNECT_SECONDS = 10


def add_parser(commands: arguments.Commands) -> None:
    parser = commands.add_parser(
        "sweep",
        help="run algorithms on many instances: random ones, your own, or hard families",
        description="Runs every combination of the values given; a flag takes several values, or may repeat. "
        "Run the same command again to pick up after an interruption.",
    )
    parser.add_argument("--algorithm", action="extend", nargs="+", metavar="ID", help="default: all")
    several: dict[str, Any] = {"action": "extend", "nargs": "+", "default": []}
    parser.add_argument("--scenario", **several, metavar="FILE", help="your own instances, in place of random ones")
    parser.add_argument("--family", **several, metavar="NAME", help=f"hard instances: {', '.join(FAMILIES)}")
    sizes = "; ".join(f"{name}: the {family.size} (default: {family.usual})" for name, family in FAMILIES.items())
    parser.add_argument("--size", **several, type=int, metavar="N", help=sizes)
    for name, axis in AXES.items():
        notes = filter(None, (axis.label[0].lower() + axis.label[1:], ", ".join(axis.choices), _HINTS.get(name)))
        explained = f"{'; '.join(notes)} (default: {written(axis.default)})"
        metavar = "NAME" if axis.choices else "N"
        parser.add_argument(
            flag(name), action="extend", nargs="+", type=type(axis.default), metavar=metavar, help=explained
        )
    parser.add_argument("--option", **several, metavar="NAME=VALUE", help="for the algorithms that have it")
    parser.add_argument(
        "--seeds", type=int, default=Schedule.seeds, metavar="S", help="how many (default: %(default)s)"
    )
    parser.add_argument("--first-seed", type=int, default=Schedule.first_seed, metavar="S", help="default: %(default)s")
    parser.add_argument(
        "--time-limit", type=float, default=Schedule.time_limit, metavar="SECONDS", help="for one optimum (default: 60)"
    )
    parser.add_argument("--run-limit", type=float, metavar="SECONDS", help="ends a run that takes longer")
    parser.add_argument("--csv", required=True, metavar="OUT", help="the file to write, or to add to")
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--workers", type=int, metavar="W", help="local processes (default: one for each processor)")
    where.add_argument("--scheduler", metavar="ADDRESS", help="a Dask scheduler; needs the extra mfl[dask]")
    arguments.add_plugins(parser)
    parser.set_defaults(handler=_sweep)


def _schedule(args: argparse.Namespace, scenarios: Mapping[str, Scenario]) -> Schedule:
    options: dict[str, list[float]] = {}
    for name, value in map(arguments.parse_option, args.option):
        options.setdefault(name, []).append(value)
    axes = {name: values for name in AXES if (values := getattr(args, name))}
    files = {_name(path): scenario for path, scenario in scenarios.items()}
    sources = [*(named(files) if files else []), *members(args.family, args.size)]
    algorithms = args.algorithm or algorithm_ids()
    return Schedule(algorithms, axes, options, args.seeds, args.first_seed, args.time_limit, sources, args.run_limit)


def _name(path: str) -> str:
    """The path, in a form that no spreadsheet takes for a formula."""
    name = visible(Path(path).as_posix()).encode(errors="backslashreplace").decode()
    return name if as_text(name) == name else f"./{name}"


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
    scenarios = arguments.read_scenarios(args.scenario)
    output = Output(args.csv, inputs=[*args.plugin, *scenarios])  # `SweepFile` tells its own kind by the columns
    with arguments.beside(output):
        arguments.install_plugins(args.plugin)
        _fill(output, _schedule(args, scenarios), args)


def _fill(output: Output, schedule: Schedule, args: argparse.Namespace) -> None:
    from tqdm import tqdm  # slow to load

    workers = worker_count(args.workers)
    with _cluster(args.scheduler) as executor:
        file = SweepFile(output, schedule)
        if file.outdated:
            moved = f"{counted(len(file.outdated), 'row')} moved to {file.aside}"
            print(f"mfl: A plug-in or a scenario has changed since it was run. {moved}.", file=sys.stderr)
        if "plugin_hash" not in file.columns and args.plugin:
            cure = "If one has changed, use a new file."
            print(f"mfl: {args.csv} is too old to record a plug-in's version. {cure}", file=sys.stderr)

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
    if statuses["timeout"]:
        print(f"No result for {counted(statuses['timeout'], 'run')} past the limit. Raise --run-limit to try again.")
