"""Whether a backup is worth it."""

from mfl.analysis.backups.briefing import Briefing
from mfl.board.parts import Box, Html, Part, Parts, Text, Toggle
from mfl.board.screens import runs
from mfl.board.screens.briefing import pieces
from mfl.board.screens.briefing.base import BriefingScreen
from mfl.charts.backups import sentences, tables


class Decision(BriefingScreen):
    name = "price"

    def pickers(self, briefing: Briefing) -> Parts:
        return [Toggle("Compare with hindsight", self.view.hindsight, lambda on: self.set(hindsight=on), "switch")]

    def content(self, briefing: Briefing) -> Parts:
        more: list[Part]
        if self.view.hindsight:
            best = {each: self.results.last_optimum(f"{each.k}", each.trace.scenario) for each in briefing.alternatives}
            more = [Box([Html(tables.hindsight_table(briefing, best))], "prices"), *runs.solving(best.values())]
        else:
            lines = [*sentences.what_would_change(briefing), *sentences.method(briefing, briefing.featured)]
            more = [pieces.bullets(lines)]
        basis = sentences.period(briefing), sentences.outage(briefing), "Storms aside, failures are independent."
        return [
            pieces.row(pieces.chance(self), pieces.outage(self), pieces.period(self)),
            pieces.headline(sentences.verdict(briefing)),
            Box([Text(sentences.reason(briefing) or "Type that cost above to get a recommendation.")], "reason"),
            pieces.bars(briefing, briefing.prospects),
            *more,
            pieces.small_print(briefing, *basis),
        ]
