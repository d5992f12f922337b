"""What several parts show: the fields for the assumptions, and text in its sizes."""

import math
from collections.abc import Callable, Sequence

from mfl.analysis.backups.briefing import Briefing
from mfl.analysis.backups.comparison import Prospect
from mfl.analysis.backups.discs import SMALLEST_RADIUS, largest_radius
from mfl.board.parts import Box, Columns, Field, Html, Number, Part, Text, plain
from mfl.board.screens.briefing.base import BriefingScreen
from mfl.charts.backups import tables
from mfl.model.costs import GreatCircle
from mfl.model.validation import number, text


def _field(label: str, value: float | None, change: Callable[[float | None], None], tip: str) -> Number:
    step = 10.0 ** math.floor(math.log10(value)) if value else 1.0
    return Number(label, value, change, step=step, placeholder="Type a number", help=plain(tip))


def chance(screen: BriefingScreen) -> Number:
    site = screen.state.scenario.wording.site
    return _field(
        f"Chance that any one {plain(site)} is down, in %",
        screen.view.chance,
        lambda new: screen.set(chance=number(new, "The chance", 0, 100)),
        f"The share of the time for which any one {site} is down. 1% is 3.65 days a year.",
    )


def outage(screen: BriefingScreen) -> Number:
    def change(new: float | None) -> None:
        screen.give(outage=None if new is None else number(new, "The outage cost"), no_outage=new is None)

    assumed, currency = screen.assumed, screen.state.scenario.wording.currency
    label = f"Outage cost per {plain(assumed.unit)}{f', in {plain(currency)}' if currency else ''}"
    tip = f"What you lose if one {assumed.unit} is cut off for the whole period that the costs cover."
    return _field(label, assumed.outage_cost, change, tip)


def radius(screen: BriefingScreen) -> Number:
    def change(new: float | None) -> None:
        screen.give(radius=None if new is None else number(new, "The radius", SMALLEST_RADIUS, largest_radius(model)))

    model = screen.state.scenario.costs
    label = "Radius of a storm, in km" if isinstance(model, GreatCircle) else "Radius of a storm"
    return _field(label, screen.assumed.radius, change, "In a straight line.")


def reach(screen: BriefingScreen) -> Number:
    scenario = screen.state.scenario
    model = scenario.costs
    measure = "km" if isinstance(model, GreatCircle) else "distance" if model.metric else "connection cost"
    return _field(
        f"What counts as near, in {measure}",
        screen.assumed.reach,
        lambda new: screen.give(reach=None if new is None else number(new, "The distance")),
        f"Measured to the {scenario.wording.site} in use, for one unit of demand.",
    )


def period(screen: BriefingScreen) -> Field:
    return Field(
        "Period that the costs cover",
        screen.assumed.period,
        lambda new: screen.give(period=text(new.strip(), "The period")),
        "For example: one year",
        "This only names the period. It changes no figure.",
    )


def row(*fields: Part) -> Box:
    return Box([Columns([Box([field]) for field in fields])], "fields")


def headline(words: str) -> Box:
    return Box([Text(words)], "headline")


def bullets(lines: Sequence[str]) -> Text:
    return Text("\n".join(f"- {plain(line)}" for line in lines), markdown=True)


def small_print(briefing: Briefing, *lines: str) -> Text:
    return Text(" ".join([*lines, briefing.scenario.wording.note]), "caption")


def bars(briefing: Briefing, prospects: Sequence[Prospect]) -> Box:
    return Box([Html(f"<style>{tables.styles()}</style>"), Html(tables.bars(briefing, prospects))], "bars")
