"""What several parts show: the fields for the assumptions, and text in its sizes."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

from mfl.analysis.backups.alternatives import Alternative
from mfl.analysis.backups.briefing import Briefing
from mfl.analysis.backups.comparison import Prospect
from mfl.analysis.backups.discs import SMALLEST_RADIUS, largest_radius
from mfl.board import controls
from mfl.board.parts import Box, Columns, Html, Number, Part, Text, Toggle, plain
from mfl.board.screens.briefing.base import BriefingScreen
from mfl.charts.backups import basis, building, tables
from mfl.charts.plain_words import plural
from mfl.model.costs import GreatCircle
from mfl.model.validation import number

SMALL_PRINT = 48  # pixels


def _field(
    label: str, value: float | None, change: Callable[[float | None], None], tip: str, empty: str = "Type a number"
) -> Number:
    step = 10.0 ** math.floor(math.log10(value)) if value else 1.0
    return Number(label, value, change, step=step, placeholder=empty, help=plain(tip))


def chance(screen: BriefingScreen) -> Number:
    site = screen.state.scenario.wording.site
    return _field(
        f"Chance that any one {plain(site)} is down, in %",
        screen.view.chance,
        lambda new: screen.set(chance=number(new, "The chance", 0, 100)),
        f"The share of the time for which any one {site} is down. 1% is 3.65 days a year.",
    )


def standby(screen: BriefingScreen) -> Number:
    field = _field(
        "An idle connection costs, in % of its price",
        screen.view.standby,
        lambda new: screen.set(standby=number(new, "The share that an idle connection costs", 0, 100)),
        "A backup is idle until the cheaper connections are down. 100 pays its full freight all the time, 10 is a "
        "retainer of a tenth, and 0 pays only while it is in use.",
    )
    return replace(field, step=10.0)


def price(screen: BriefingScreen) -> list[Number]:
    """Only places on the Earth have one."""
    if not isinstance(screen.state.scenario.costs, GreatCircle):
        return []
    (field,) = controls.cost_settings(screen.workspace)

    def change(new: float) -> None:
        field.change(new)
        screen.give(priced=True)

    unit = "connection" if screen.assumed.unit == screen.state.scenario.wording.customer else screen.assumed.unit
    return [replace(field, label=f"Price per km and {plain(unit)}{_in_currency(screen)}", change=change)]


def _in_currency(screen: BriefingScreen) -> str:
    currency = screen.state.scenario.wording.currency
    if currency == "$":  # one alone is no Markdown, and a screen reader would read its escape out
        return ", in $"
    return f", in {plain(currency)}" if currency else ""


def yearly(screen: BriefingScreen) -> list[Toggle]:
    """Only where the data gives any."""
    scenario = screen.state.scenario
    if not any(facility.yearly_cost and not facility.cost for facility in scenario.facilities):
        return []
    label = f"Count the yearly cost of today's {plain(plural(scenario.wording.site))}"
    return [Toggle(label, screen.given.yearly, lambda on: screen.give(yearly=on), "switch")]


def outage(screen: BriefingScreen) -> Number:
    def change(new: float | None) -> None:
        screen.give(outage=None if new is None else number(new, "The outage cost"), no_outage=new is None)

    assumed = screen.assumed
    label = f"Outage cost per {plain(assumed.unit)}{_in_currency(screen)}"
    tip = f"What you lose if one {assumed.unit} is cut off for the whole period that the costs cover."
    return _field(label, assumed.outage_cost, change, tip)


def radius(screen: BriefingScreen) -> Number:
    def change(new: float | None) -> None:
        screen.give(radius=None if new is None else number(new, "The radius", SMALLEST_RADIUS, largest_radius(model)))

    model = screen.state.scenario.costs
    label = "Radius of a storm, in km" if isinstance(model, GreatCircle) else "Radius of a storm"
    return _field(label, screen.assumed.radius, change, "In a straight line.")


def _measure(screen: BriefingScreen) -> str:
    model = screen.state.scenario.costs
    return "km" if isinstance(model, GreatCircle) else "distance" if model.metric else "connection cost"


def reach(screen: BriefingScreen) -> Number:
    return _field(
        f"What counts as near, in {_measure(screen)}",
        screen.assumed.reach,
        lambda new: screen.give(reach=None if new is None else number(new, "The distance")),
        f"Measured to the {screen.state.scenario.wording.site} in use, for one unit of demand. It changes no network.",
    )


def farthest(screen: BriefingScreen) -> Number:
    return _field(
        "Greatest distance, in km" if _measure(screen) == "km" else f"Greatest {_measure(screen)}",
        screen.assumed.farthest,
        lambda new: screen.give(farthest=None if new is None else number(new, "The greatest distance")),
        "Longer connections are taken away, backups too. It is measured for one unit of demand.",
        "No limit",
    )


def row(*fields: Part) -> Box:
    return Box([Columns([Box([field]) for field in fields])], "fields")


def headline(words: str) -> Box:
    return Box([Text(words)], "headline")


def bullets(lines: Sequence[str]) -> Text:
    return Text("\n".join(f"- {plain(line)}" for line in lines if line), markdown=True)


def small_print(briefing: Briefing, *lines: str) -> Text:
    return Text(" ".join(filter(None, [*lines, briefing.scenario.wording.note])), "caption")


def changes(network: Alternative) -> Text:
    named = building.changes(network).items()
    return Text(" ".join(f"**{verb}:**\u00a0{plain(names)}." for verb, names in named if verb != "Keep"), markdown=True)


def made_up(briefing: Briefing, warning: str) -> list[Text]:
    words = " ".join(filter(None, [basis.made_up(briefing), warning]))
    return [Text(f"**{plain(words)}**", markdown=True)] if words else []


def bars(briefing: Briefing, prospects: Sequence[Prospect], mark: str) -> Box:
    return Box([Html(f"<style>{tables.styles()}</style>"), Html(tables.bars(briefing, prospects, mark))], "bars")
