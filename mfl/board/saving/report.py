"""The briefing as one HTML file, which opens offline and prints. Its first page is the decision."""

from collections.abc import Callable
from dataclasses import replace

from jinja2 import Environment, PackageLoader, StrictUndefined

from mfl.analysis.backups.briefing import Briefing
from mfl.analysis.backups.sites import sites
from mfl.board.pictures.picture import Picture
from mfl.board.saving import offline
from mfl.board.screens.briefing import drill, maps, story
from mfl.board.state import require_showable
from mfl.charts.backups import sentences, tables
from mfl.charts.plain_words import money
from mfl.charts.tables import best_text
from mfl.model.validation import InputError
from mfl.optimum.live.watcher import settled

_SOLVING_SECONDS = 5.0  # for each optimum; past that the file shows a range
_TEMPLATES = Environment(loader=PackageLoader("mfl.board", "web/offline"), autoescape=True, undefined=StrictUndefined)


def report(briefing: Briefing, written: str = "") -> str:
    """The drill shows the failure that is `written` in the view, or else each network's worst site."""
    scenario, own, featured = briefing.scenario, briefing.own, briefing.featured
    wording, failed = scenario.wording, drill.failure(scenario, written) or drill.Worst(1)
    best = {each: settled(each.trace.scenario, _SOLVING_SECONDS, only_last=True) for each in briefing.alternatives}
    hindsight = best_text(best[own], len(scenario.clients), lambda value: money(wording, value))
    damages, stormed = drill.damages(briefing, failed), briefing.backed_up
    heading = wording.title or f"Is a backup {wording.site} worth it?"

    def board(picture: Callable[[], Picture], columns: int = 1) -> str:
        try:
            require_showable(scenario)
        except InputError:
            return "<p>There are too many places to draw a map.</p>"
        return offline.board(replace(maps.uncredited(picture()), columns=columns))

    def story_picture() -> Picture:
        panels = story.story_panels(own.trace, best[own], finished=True)
        return maps.still(scenario, panels, story.story_legend(scenario))

    body = _TEMPLATES.get_template("report.html.jinja").render(
        heading=heading,
        briefing=briefing,
        say=sentences,
        tables=tables,
        sites=sites(featured, briefing.assumptions.chance),
        build_board=board(lambda: maps.build_picture(featured)),
        stormed=stormed,
        storm_board=board(lambda: maps.storm_picture(briefing, stormed)) if briefing.exposures else "",
        drill_headline=drill.drill_headline(scenario, failed),
        drill_board=board(lambda: drill.drill_picture(scenario, damages), columns=2),
        damages=damages,
        story=sentences.STORY.format(online=money(wording, own.cost), best=hindsight),
        story_board=board(story_picture, columns=2),
        best=best,
    )
    return offline.document(heading, body, "report")
