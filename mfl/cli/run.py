"""mfl run: one algorithm on one file."""

import argparse
import json

from mfl.algorithms.registry import ALGORITHMS, DEFAULT
from mfl.algorithms.runner import run
from mfl.cli import arguments
from mfl.model.words import listed
from mfl.scenarios.plans import plan


def add_parser(commands: arguments.Commands) -> None:
    parser = commands.add_parser("run", help="run an online algorithm on a file")
    arguments.add_scenario(parser)
    parser.add_argument(
        "--algorithm", metavar="ID", help=f"{', '.join(ALGORITHMS)} (default: a plugin's, or the first)"
    )
    parser.add_argument("--seed", type=int, default=0, metavar="S", help="for randomised algorithms (default: 0)")
    parser.add_argument(
        "--option", action="append", default=[], metavar="NAME=VALUE", help="an option of the algorithm"
    )
    parser.add_argument(
        "--forecast", metavar="FILE", help="for planned and the hedges: plan what is best for this file's clients"
    )
    arguments.add_plugins(parser)
    parser.set_defaults(handler=_run)


def _run(args: argparse.Namespace) -> None:
    default, *_ = *arguments.install_plugins(args.plugin), DEFAULT
    options = dict(map(arguments.parse_option, args.option))
    scenario = arguments.read_scenario(args.file, k=args.k)
    if args.forecast:
        scenario = plan(scenario, arguments.read_scenario(args.forecast))
    trace = run(scenario, args.algorithm or default, seed=args.seed, options=options)
    cost, names = trace.cost, trace.scenario.names
    if args.json:
        result = {
            "algorithm": trace.algorithm,
            "cost": {"opening": cost.opening, "connection": cost.connection, "total": cost.total},
            "open": trace.open,
            "arrivals": [{"opened": a.opened, "connected": a.connected, "total": a.total} for a in trace.arrivals],
        }
        print(json.dumps(result))
        return
    rows = [
        (
            str(i),
            listed([names[j] for j in a.opened]),
            listed([names[j] for j in a.connected]),
            arguments.figure(a.total),
        )
        for i, a in enumerate(trace.arrivals, start=1)
    ]
    arguments.print_table([("client", "opened", "connected to", "total"), *rows])
    print()
    opened = ", ".join(names[j] for j in trace.open)
    planned = [("planned", ", ".join(names[j] for j in scenario.planned))] if scenario.planned else []
    arguments.print_table([("algorithm", trace.algorithm), *planned, ("open", opened), *arguments.cost_rows(cost)])
