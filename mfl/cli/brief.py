"""mfl brief: what to open and close, and whether a backup is worth its price."""

import argparse
import json
import sys
from collections.abc import Sequence
from dataclasses import replace

from mfl.analysis.backups import comparison
from mfl.analysis.backups.assumptions import USUAL_CHANCE, Assumptions, usual_assumptions
from mfl.analysis.backups.briefing import Briefing, Worker
from mfl.analysis.backups.comparison import Prospect
from mfl.analysis.backups.discs import SMALLEST_RADIUS, largest_radius
from mfl.analysis.backups.online import FIRST_RECOMMENDED_ALGORITHM, RECOMMENDED_ALGORITHM, Method
from mfl.charts.backups import basis, building, tables
from mfl.charts.backups.summary import Summary, limits
from mfl.cli import arguments
from mfl.formats.files import read_bytes
from mfl.formats.tables.past import read_forecast
from mfl.model.costs import GreatCircle
from mfl.model.scenario import Scenario
from mfl.model.validation import MAX_CLIENTS, InputError, number, positive, shown, text
from mfl.model.words import listed
from mfl.scenarios.edits import amend
from mfl.scenarios.plans import with_plan
from mfl.writing import PAGE, Output

_EVERY_NAME = MAX_CLIENTS


def add_parser(commands: arguments.Commands) -> None:
    parser = commands.add_parser("brief", help="say what to open and close, and whether a backup is worth its price")
    arguments.add_scenario(parser)
    add = parser.add_argument
    add(
        "--failure-chance",
        type=float,
        default=USUAL_CHANCE,
        metavar="P",
        help=f"the chance that a site is down, from 0 to 1 (default: {USUAL_CHANCE})",
    )
    add("--outage-cost", type=float, metavar="L", help="the loss for each unit of weight that is cut off")
    idle = "the share of its price that an idle connection costs, from 0 to 1 (default: 1)"
    add("--standby", type=float, default=1.0, metavar="S", help=idle)
    add("--open", nargs="+", action="extend", default=[], metavar="NAME", help="sites that must be open")
    add("--shut", nargs="+", action="extend", default=[], metavar="NAME", help="sites that must stay shut")
    add("--yearly-costs", action="store_true", help="count the yearly costs of the sites that are open today")
    add("--max-distance", type=float, metavar="D", help="take longer links away; in km on the Earth")
    add("--price-per-km", type=float, metavar="P", help="for places on the Earth, for each unit of weight")
    add("--storm-radius", type=float, metavar="R", help="in km on the Earth (default: a twelfth of the map)")
    add("--period", metavar="WORDS", help='what to call the time that the costs cover, such as "one year"')
    add("--time-limit", type=float, default=15.0, metavar="SECONDS", help="for each optimum (default: 15)")
    add("--one-at-a-time", action="store_true", help="answer only for customers who come one at a time")
    add("--forecast", metavar="FILE", help="the customers to plan for, if they come one at a time")
    usual = f"{RECOMMENDED_ALGORITHM}; in the JSON, {FIRST_RECOMMENDED_ALGORITHM}"
    add("--algorithm", metavar="ID", help=f"for customers who come one at a time (default: {usual})")
    add("--seed", type=int, default=0, metavar="S", help="for randomised algorithms (default: 0)")
    add("-o", "--output", metavar="FILE.html", help="also write the whole briefing, as one page that opens offline")
    parser.set_defaults(handler=_brief)


def _brief(args: argparse.Namespace) -> None:
    output = Output(args.output, PAGE, list(filter(None, [args.file, args.forecast]))) if args.output else None
    scenario = _scenario(args)
    briefing = Briefing(
        scenario,
        _assumptions(args, scenario),
        known=not args.one_at_a_time,
        method=Method(args.algorithm or RECOMMENDED_ALGORITHM, args.seed),
        worker=Worker(positive(args.time_limit, "The time limit")),
    )
    with arguments.ctrl_c_exits():
        if args.output or not args.json:
            _require_no_spare_connections(briefing)
        if output:
            _write_report(briefing, output)
        if args.json:
            _print_json(replace(briefing, method=Method(args.algorithm or FIRST_RECOMMENDED_ALGORITHM, args.seed)))
        else:
            with arguments.beside(output):
                _print_decision(briefing)


def _scenario(args: argparse.Namespace) -> Scenario:
    scenario = arguments.read_scenario(args.file, args.k)
    if args.price_per_km is not None:
        if not isinstance(scenario.costs, GreatCircle):
            raise InputError("A price per km needs places on the Earth, and these are not. Leave --price-per-km out.")
        scenario = replace(scenario, costs=GreatCircle(args.price_per_km))
    opened, shut = ({_site(scenario, name) for name in names} for names in (args.open, args.shut))
    if both := opened & shut:
        raise InputError(f"{scenario.names[min(both)]} is under both --open and --shut. Keep it under one.")
    for j in opened | shut:
        scenario = amend(scenario, "facility", j, must="open" if j in opened else "shut")
    if args.forecast:
        notes: list[str] = []
        clients = read_forecast((args.forecast, read_bytes(args.forecast)), scenario, notes)
        _warn(notes)
        scenario = with_plan(scenario, (), clients)
    return scenario


def _site(scenario: Scenario, name: str) -> int:
    found = [j for j, own in enumerate(scenario.names) if own == name]
    found = found or [j for j, own in enumerate(scenario.names) if own.casefold() == name.strip().casefold()]
    if not found:
        raise InputError(f"No site is called {shown(name)}. Use one of: {listed(scenario.names, 30)}.")
    if len(found) > 1:
        raise InputError(f"{len(found)} sites are called {shown(name)}. Give each its own name in the file.")
    return found[0]


def _assumptions(args: argparse.Namespace, scenario: Scenario) -> Assumptions:
    assumed = replace(
        usual_assumptions(scenario, known=not args.one_at_a_time),
        chance=number(args.failure_chance, "The failure chance", 0, 1),
        standby=number(args.standby, "The standby share", 0, 1),
        farthest=None if args.max_distance is None else number(args.max_distance, "The greatest distance"),
        yearly=args.yearly_costs,
        priced=args.price_per_km is not None,
    )
    if args.outage_cost is not None:
        assumed = replace(assumed, outage_cost=number(args.outage_cost, "The outage cost"), made_up=False)
    if args.period is not None:
        assumed = replace(assumed, period=text(args.period, "The period"))
    if args.storm_radius is not None:
        if assumed.radius is None:
            raise InputError("Storms need positions, and this file has only costs. Leave --storm-radius out.")
        radius = number(args.storm_radius, "The storm's radius", SMALLEST_RADIUS, largest_radius(scenario.costs))
        assumed = replace(assumed, radius=radius)
    return assumed


def _print_json(briefing: Briefing) -> None:
    """`plans`, `recommended` and `break_evens` are among the ks alone; a mix of the file's own stands beside them."""
    online, known = replace(briefing, known=False), replace(briefing, known=True)
    outage_cost = briefing.assumptions.outage_cost

    def priced(prospect: Prospect) -> dict[str, object]:
        return {"cost": prospect.cost, "expected_loss": None if outage_cost is None else prospect.loss(outage_cost)}

    def proved(prospect: Prospect) -> dict[str, object]:
        best = prospect.alternative
        return {"k": best.k, **priced(prospect), "open": best.open, "status": "bounds" if best.gap else "optimal"}

    def cheapest(prospects: Sequence[Prospect]) -> int | None:
        return None if outage_cost is None else comparison.cheapest(prospects, outage_cost).alternative.k

    runs, optima = ([prospect for prospect in each.prospects if prospect.alternative.k] for each in (online, known))
    figures: dict[str, object] = {
        "plans": [{"k": prospect.alternative.k, **priced(prospect)} for prospect in runs],
        "recommended": cheapest(runs),
        "break_evens": [{"k": turn.to.k, "outage_cost": turn.at} for turn in comparison.break_evens(runs)[1:]],
    }
    if online.own.k is None:
        is_best = None if outage_cost is None else cheapest(list(map(online.prospect, online.alternatives))) is None
        figures["own_plan"] = {**priced(online.prospect(online.own)), "cheapest": is_best}
    figures["known"] = {"plans": list(map(proved, optima)), "recommended": cheapest(optima)}
    short = [line for each in known.alternatives for line in building.left_short(known, each, _EVERY_NAME)]
    _warn([_made_up(briefing), *dict.fromkeys(short)])
    print(json.dumps(figures))


def _made_up(briefing: Briefing) -> str:
    cures = {"price per km": "--price-per-km", "outage cost": "--outage-cost"}
    flags = [cures[kind] for kind in briefing.made_up if kind in cures]
    return basis.made_up(briefing) + (f" Give yours with {listed(flags)}." if flags else "")


def _warn(lines: Sequence[str]) -> None:
    for line in filter(None, lines):
        print(f"mfl: {_spaced(line)}", file=sys.stderr)


def _spaced(words: str) -> str:
    """With ordinary spaces, which a search of the output finds."""
    return words.replace("\u00a0", " ")


def _require_no_spare_connections(briefing: Briefing) -> None:
    """The figures of such an algorithm are true, but words like "1 connection each" would not be."""
    if refusal := basis.spare_connections(briefing, [briefing.online(k) for k in briefing.rules.ks]):
        raise InputError(f"{refusal} Use --algorithm {RECOMMENDED_ALGORITHM}.")


def _write_report(briefing: Briefing, output: Output) -> None:
    from mfl.board.saving.report import report  # the board's code would slow the start of every other command

    output.write(report(briefing))


def _print_decision(briefing: Briefing) -> None:
    summary = Summary.of(briefing)
    no_outage_cost = "Give an outage cost with --outage-cost." if briefing.assumptions.outage_cost is None else ""
    _print(summary.headline, summary.reason, no_outage_cost, _made_up(briefing))
    _print_table(briefing)
    _print(
        *(f"{verb}: {names}." for verb, names in summary.changes.items()),
        *limits(briefing, briefing.featured, _EVERY_NAME),
    )
    _print(*summary.what_would_change)
    _print(*summary.assumed, *summary.setting)
    if not briefing.known:
        _print(*basis.method(briefing, briefing.compared_k))
    else:
        online, k = replace(briefing, known=False), briefing.compared_k
        _print("If they came one at a time instead:", basis.price_of_not_knowing(online, k), *basis.method(online, k))
        _print_table(online)
        if online.recommended:
            _print(f"The cheapest of these is {online.recommended.name}.")


def _print(*lines: str) -> None:
    if said := [_spaced(line) for line in lines if line]:
        print(*said, "", sep="\n")


def _print_table(briefing: Briefing) -> None:
    arguments.print_table([list(map(_spaced, row)) for row in tables.bar_rows(briefing, briefing.prospects)])
    print()
