"""The decision again, when neighbouring sites fail together."""

from mfl.analysis.backups.alternatives import Alternative
from mfl.analysis.backups.briefing import Briefing
from mfl.board.parts import Box, Canvas, Columns, Parts, Text
from mfl.board.pictures.picture import Picture
from mfl.board.screens.briefing import maps, pieces
from mfl.board.screens.briefing.base import StillScreen
from mfl.charts.backups import basis, decision, storms


class Storms(StillScreen):
    name = "storms"
    has_one_map = True

    def network(self, briefing: Briefing) -> Alternative:
        return briefing.chosen(self.given.alternative) or briefing.backed_up

    def content(self, briefing: Briefing) -> Parts:
        if not briefing.exposures:
            return [Text("Storms need a map, and this scenario has only costs. Add positions under Your data.", "info")]
        shown = self.network(briefing)
        lines = [storms.exposed(briefing, shown), *decision.break_evens(briefing, briefing.storm_prospects)]
        beside: Parts = [
            pieces.row(pieces.radius(self), pieces.chance(self)),
            pieces.bullets([] if briefing.solving else [*lines, *decision.doubts(briefing)]),
            Text(storms.method(briefing), "caption"),
        ]
        return [
            pieces.headline(storms.verdict(briefing, shown)),
            Columns([Box([Canvas()]), Box(beside)], [6, 5]),
            pieces.bars(briefing, briefing.storm_prospects, "cheapest"),
            pieces.small_print(briefing, basis.in_short(briefing)),
        ]

    def picture(self) -> Picture:
        briefing = self.briefing()
        return maps.storm_picture(briefing, self.network(briefing))
