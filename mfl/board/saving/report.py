"""The briefing as one HTML file, which opens offline and prints. Its first page is the decision."""

from collections.abc import Callable
from dataclasses import replace

from jinja2 import Environment, PackageLoader, StrictUndefined

from mfl.analysis.backups.briefing import Briefing
from mfl.board.pictures.picture import Marks, Picture
from mfl.board.results import Refusal
from mfl.board.saving import offline
from mfl.board.screens.briefing import drill, maps
from mfl.board.screens.briefing.view import Given
from mfl.board.state import require_showable
from mfl.charts.backups import basis, building, decision, storms, summary, tables
from mfl.model.validation import InputError

_TEMPLATES = Environment(loader=PackageLoader("mfl.board", "web/offline"), autoescape=True, undefined=StrictUndefined)


def report(briefing: Briefing, given: Given | None = None) -> str:
    """The maps show the network that is picked in `given`, and the drill its failure; or else the worst site's."""
    scenario, given = briefing.scenario, given or Given()
    picked = briefing.chosen(given.alternative)
    shown, stormed = picked or briefing.featured, picked or briefing.backed_up
    failed = drill.failure(scenario, given.failed) or drill.Worst(1)
    damages, k = drill.damages(briefing, failed), briefing.compared_k
    heading = scenario.wording.title or f"Is a backup {scenario.wording.site} worth it?"

    def board(picture: Callable[[], Picture], columns: int = 1) -> str:
        try:
            require_showable(scenario)
        except InputError:
            return "<p>There are too many places to draw a map.</p>"
        return offline.board(replace(picture(), columns=columns))

    def story_picture() -> Picture:
        networks = {tables.AS_THEY_CAME: briefing.online(k), tables.HINDSIGHT: briefing.optimum(k)}
        panels = [maps.finished_panel(title, network, Marks()) for title, network in networks.items()]
        return maps.still(scenario, panels, maps.whole_legend(briefing.online(k)))

    body = _TEMPLATES.get_template("report.html.jinja").render(
        {"basis": basis, "building": building, "decision": decision, "storms": storms, "tables": tables},
        heading=heading,
        briefing=briefing,
        summary=summary.Summary.of(briefing),
        shown=shown,
        limits=summary.limits(briefing, shown, most=200),
        build_board=board(lambda: maps.build_picture(briefing, shown)),
        stormed=stormed,
        storm_board=board(lambda: maps.storm_picture(briefing, stormed)) if briefing.exposures else "",
        drill_headline=drill.drill_headline(scenario, failed),
        drill_board=board(lambda: drill.drill_picture(briefing, damages), columns=2),
        damages=damages,
        story_board=board(story_picture, columns=2) if _has_a_story(briefing) else "",
    )
    return offline.document(heading, body, "report")


def _has_a_story(briefing: Briefing) -> bool:
    """The answer for known customers stands even where the online method is unfit."""
    try:
        return not basis.spare_connections(briefing, [briefing.online(k) for k in briefing.rules.ks])
    except Refusal:
        return False
