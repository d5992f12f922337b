"""mfl search: a small input on which an algorithm does badly."""

import argparse
import json
import shlex
import sys
import time
from collections.abc import Callable
from typing import TypeVar

from mfl.algorithms.registry import ALGORITHMS, BUILT_IN, DEFAULT, find
from mfl.analysis.search.climbing import Progress
from mfl.analysis.search.drafts import Space
from mfl.analysis.search.judge import Judge
from mfl.analysis.search.search import USUAL_CLIENTS, USUAL_FACILITIES, USUAL_TRIES, BadInput, climb_until, conclude
from mfl.board.jobs import Job
from mfl.charts.bad_input import cost_table, details, headline, remarks
from mfl.cli import arguments
from mfl.formats import scenario_file, share_link
from mfl.model.checker import RuleError
from mfl.model.words import counted, times
from mfl.writing import SCENARIO, Output

_LEAST_PATIENCE = 5.0  # seconds for one run, where --seconds is less
T = TypeVar("T")


def add_parser(commands: arguments.Commands) -> None:
    parser = commands.add_parser("search", help="search for a small input on which an algorithm does badly")
    add = parser.add_argument
    add("--algorithm", metavar="ID", help=f"{', '.join(ALGORITHMS)} (default: a plugin's, or the first)")
    add("--option", action="append", default=[], metavar="NAME=VALUE", help="an option of the algorithm")
    arguments.add_plugins(parser)
    add("--k", type=int, default=1, help="connections for each client (default: 1)")
    add("--facilities", type=int, default=USUAL_FACILITIES, metavar="M", help="at most so many (default: %(default)s)")
    add("--clients", type=int, default=USUAL_CLIENTS, metavar="N", help="at most so many (default: %(default)s)")
    add("--any-costs", action="store_true", help="a cost of its own for each link, or no link, in place of distances")
    add("--any-needs", action="store_true", help="a client may need fewer than k connections")
    add("--tries", type=int, metavar="T", help=f"inputs to try (default: {USUAL_TRIES}, unless --seconds is given)")
    add("--seconds", type=float, metavar="S", help="stop trying after this time; shrinking follows")
    add("--seed", type=int, default=0, metavar="S", help="the same seed and tries give the same result (default: 0)")
    add("--json", action="store_true", help="print JSON, at full precision")
    add("-o", "--output", required=True, metavar="FILE", help="the scenario file to write")
    parser.set_defaults(handler=_search)


def _search(args: argparse.Namespace) -> None:
    output = Output(args.output, SCENARIO, args.plugin)
    default, *_ = *arguments.install_plugins(args.plugin), DEFAULT
    kind, options = find(args.algorithm or default), dict(map(arguments.parse_option, args.option))
    space = Space(kind, args.k, args.facilities, args.clients, args.any_costs, args.any_needs, options)
    progress = _climb(Judge(space), args)
    judge = Judge(space)
    found = _watched(judge, args, lambda _: conclude(judge, args.seed, progress), lambda: "Shrinking the worst input")
    if kind in BUILT_IN:  # so the app opens it with its run
        shared = share_link.Shared(found.scenario, kind.id, found.seed, options, len(found.scenario.clients))
        output.write(share_link.to_file(shared, "playground"))
    else:
        output.write(scenario_file.dumps(found.scenario))
    with arguments.beside(output):
        if args.json:
            print(json.dumps(_as_json(kind.id, found)))
        else:
            _print(space, found, args)
    if found.alarm:
        print(f"mfl: {found.alarm}", file=sys.stderr)


def _climb(judge: Judge, args: argparse.Namespace) -> Progress:
    """Ctrl+C ends the climb, and what it has found is kept."""
    newest = Progress()

    def work(job: Job[None]) -> None:
        nonlocal newest
        for progress in climb_until(judge, args.seed, args.tries, args.seconds):
            if job.stopped:
                return
            newest = progress

    def told() -> str:
        return f"{counted(newest.tries, 'try', 'tries')}; the worst is about {times(newest.ratio)}. Ctrl+C keeps it"

    try:
        _watched(judge, args, work, told)
    except KeyboardInterrupt:
        if newest.worst is None:
            raise
        print(f"mfl: stopped after {counted(newest.tries, 'try', 'tries')}. Shrinking the worst.", file=sys.stderr)
    return newest


def _watched(judge: Judge, args: argparse.Namespace, work: Callable[[Job[T]], T], told: Callable[[], str]) -> T:
    """The work goes on in a thread, so that this one can tell of it, and give up on a run that hangs."""
    job: Job[T] = Job()
    line = ""
    try:
        job.start(work)
        while not job.wait(0.2):
            stuck = time.monotonic() - running[0] if (running := judge.running) else 0.0
            if args.seconds and stuck > max(args.seconds, _LEAST_PATIENCE):
                raise RuleError(
                    f"{judge.space.kind.id} has not finished one run in {stuck:.0f} s. "
                    "Look for an endless loop in it, or allow more --seconds."
                )
            if sys.__stderr__ and sys.__stderr__.isatty():
                line = (f"One run has taken {stuck:.0f} s so far" if stuck > 2 else told()).ljust(len(line))
                print(f"\r{line}", end="", file=sys.stderr, flush=True)
    finally:
        job.stop(by_force=judge.running is not None)
        if line:
            print("\r" + " " * len(line), "\r", sep="", end="", file=sys.stderr, flush=True)
    return job.result()


def _as_json(algorithm: str, found: BadInput) -> dict[str, object]:
    return {
        "algorithm": algorithm,
        "ratio": found.ratio,
        "facilities": len(found.scenario.facilities),
        "clients": len(found.scenario.clients),
        "error": found.error,
        "seeds": found.seeds,
        "seed": found.seed,
        "bound": found.bound,
        "tries": found.tries,
        "alarm": found.alarm or None,
    }


def _print(space: Space, found: BadInput, args: argparse.Namespace) -> None:
    headings, rows = cost_table(found.scenario)
    print(headline(space.kind.id, found), *remarks(found), *details(space, found), "", sep="\n")
    arguments.print_table([headings, *rows])
    command = ["mfl", "run", args.output, "--algorithm", space.kind.id]
    command += [word for plugin in args.plugin for word in ("--plugin", plugin)]
    command += [word for option in args.option for word in ("--option", option)]
    command += ["--seed", str(found.seed)] if found.seed else []
    print(f"\nThe same settings with --seed {args.seed} --tries {found.tries} find it again. To see the run:")
    print(shlex.join(command))
