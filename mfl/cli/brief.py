"""mfl brief: whether a backup is worth its price."""

import argparse
import json
import sys
from dataclasses import replace

from mfl.algorithms.runner import run
from mfl.analysis.backups import comparison
from mfl.analysis.backups.alternatives import RECOMMENDED_ALGORITHM, alternatives
from mfl.analysis.backups.briefing import USUAL_CHANCE, Briefing, usual_assumptions
from mfl.analysis.backups.sites import sites
from mfl.charts.backups import sentences
from mfl.cli import arguments
from mfl.model.validation import InputError, number
from mfl.scenarios.edits import with_k
from mfl.writing import PAGE, Output


def add_parser(commands: arguments.Commands) -> None:
    parser = commands.add_parser("brief", help="say whether a backup is worth its price")
    add = parser.add_argument
    add("file", metavar="FILE", help="a scenario file, a table or a benchmark file")
    add(
        "--failure-chance",
        type=float,
        default=USUAL_CHANCE,
        metavar="P",
        help=f"the chance that a site is down, from 0 to 1 (default: {USUAL_CHANCE})",
    )
    add("--outage-cost", type=float, metavar="L", help="the loss for each unit of weight that is cut off")
    add("--algorithm", default=RECOMMENDED_ALGORITHM, metavar="ID", help=f"(default: {RECOMMENDED_ALGORITHM})")
    add("--seed", type=int, default=0, metavar="S", help="for randomised algorithms (default: 0)")
    add("--json", action="store_true", help="print JSON, at full precision")
    add("-o", "--output", metavar="FILE.html", help="also write the whole briefing, as one page that opens offline")
    parser.set_defaults(handler=_brief)


def _brief(args: argparse.Namespace) -> None:
    output = Output(args.output, PAGE, [args.file]) if args.output else None
    briefing = _briefing(args)
    if args.output or not args.json:
        _require_no_spare_connections(briefing)
    if output:
        _write_report(briefing, output)
    if args.json:
        if briefing.assumptions.made_up:
            cost = briefing.assumptions.outage_cost
            print(
                f"mfl: This demo's outage cost of {cost:g} is made up. Give yours with --outage-cost.", file=sys.stderr
            )
        print(json.dumps(_figures(briefing)))
    else:
        with arguments.beside(output):
            _print_decision(briefing)


def _briefing(args: argparse.Namespace) -> Briefing:
    chance = number(args.failure_chance, "The failure chance", 0, 1)
    outage_cost = None if args.outage_cost is None else number(args.outage_cost, "The outage cost")
    scenario = arguments.read_scenario(args.file)
    found = alternatives(
        scenario, lambda k: run(with_k(scenario, k) if k else scenario, args.algorithm, seed=args.seed)
    )
    assumed = replace(usual_assumptions(scenario), chance=chance)
    if outage_cost is not None:
        assumed = replace(assumed, outage_cost=outage_cost, made_up=False)
    return Briefing(scenario, found, assumed)


def _figures(briefing: Briefing) -> dict[str, object]:
    """`plans`, `recommended` and `break_evens` are among the ks alone; a mix of the file's own stands beside them."""
    outage_cost = briefing.assumptions.outage_cost

    def priced(prospect: comparison.Prospect) -> dict[str, float | None]:
        loss = None if outage_cost is None else prospect.loss(outage_cost)
        return {"cost": prospect.alternative.cost, "expected_loss": loss}

    uniform = [prospect for prospect in briefing.prospects if prospect.alternative.k]
    figures: dict[str, object] = {
        "plans": [{"k": prospect.alternative.k, **priced(prospect)} for prospect in uniform],
        "recommended": None if outage_cost is None else comparison.cheapest(uniform, outage_cost).alternative.k,
        "break_evens": [{"k": turn.to.k, "outage_cost": turn.at} for turn in comparison.break_evens(uniform)[1:]],
    }
    for own in set(briefing.prospects) - set(uniform):
        is_best = None if outage_cost is None else briefing.recommended is own.alternative
        figures["own_plan"] = {**priced(own), "cheapest": is_best}
    return figures


def _require_no_spare_connections(briefing: Briefing) -> None:
    """The figures of such an algorithm are true, but words like "1 connection each" would not be."""
    if refusal := sentences.spare_connections(briefing):
        raise InputError(f"{refusal} Use --algorithm {RECOMMENDED_ALGORITHM}.")


def _write_report(briefing: Briefing, output: Output) -> None:
    from mfl.board.saving.report import report  # the board's code would slow the start of every other command

    output.write(report(briefing))


def _print_decision(briefing: Briefing) -> None:
    from mfl.charts.backups import tables  # and so would Plotly, which comes with these

    featured = briefing.featured
    built = sites(featured, briefing.assumptions.chance)
    print(f"{sentences.verdict(briefing)}\n{sentences.reason(briefing) or 'Give that with --outage-cost.'}\n")
    arguments.print_table(tables.bar_rows(briefing, briefing.prospects))
    for lines in (
        [sentences.to_build(briefing, featured, built), sentences.new_sites(briefing, built)],
        sentences.what_would_change(briefing),
        [*sentences.assumptions(briefing), *sentences.method(briefing, featured)],
    ):
        print("", *filter(None, lines), sep="\n")
