"""mfl optimum: the best solution with hindsight."""

import argparse
import json

from mfl.cli import arguments
from mfl.optimum import solve


def add_parser(commands: arguments.Commands) -> None:
    parser = commands.add_parser("optimum", help="solve a file exactly, with hindsight")
    arguments.add_scenario(parser)
    parser.add_argument(
        "--time-limit", type=float, default=60.0, metavar="SECONDS", help="then give bounds (default: 60)"
    )
    parser.set_defaults(handler=_optimum)


def _optimum(args: argparse.Namespace) -> None:
    scenario = arguments.read_scenario(args.file, k=args.k)
    scenario.require_facilities()
    with arguments.ctrl_c_exits():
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
