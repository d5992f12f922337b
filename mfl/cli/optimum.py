"""mfl optimum: the best solution with hindsight."""

import argparse
import json
import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from mfl.cli import arguments
from mfl.optimum import solve


def add_parser(commands: arguments.Commands) -> None:
    parser = commands.add_parser("optimum", help="solve a file exactly, with hindsight")
    arguments.add_scenario(parser)
    parser.add_argument(
        "--time-limit", type=float, default=60.0, metavar="SECONDS", help="then give bounds (default: 60)"
    )
    parser.set_defaults(handler=_optimum)


@contextmanager
def _ctrl_c_exits() -> Iterator[None]:
    """An orderly exit would wait for HiGHS's thread to reach its next callback."""

    def leave(*_: object) -> None:
        print("mfl: stopped.", file=sys.stderr, flush=True)
        os._exit(130)

    before = signal.getsignal(signal.SIGINT)
    if before is not signal.default_int_handler or threading.current_thread() is not threading.main_thread():
        yield
        return
    signal.signal(signal.SIGINT, leave)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)


def _optimum(args: argparse.Namespace) -> None:
    scenario = arguments.read_scenario(args.file, k=args.k)
    scenario.require_facilities()
    with _ctrl_c_exits():
        best = solve(scenario, args.time_limit)
    if args.json:
        print(json.dumps({name: getattr(best, name) for name in ("status", "total", "lower", "open", "seconds")}))
        return
    status = "optimal"
    if best.status == "bounds":
        bounds = f"{arguments.figure(best.lower)} and {arguments.figure(best.total)}"
        status = f"bounds: time ran out, and the optimum lies between {bounds}. The best found so far:"
    opened = ", ".join(scenario.names[j] for j in best.open)
    arguments.print_table(
        [("status", status), ("open", opened), *arguments.cost_rows(best.cost), ("seconds", f"{best.seconds:.3f}")]
    )
