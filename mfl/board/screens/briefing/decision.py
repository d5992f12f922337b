"""The answer: whether a backup is worth it, and what that changes from today."""

from mfl.analysis.backups.briefing import Briefing
from mfl.board import controls
from mfl.board.parts import Box, Html, Part, Parts, Text, Toggle, plain
from mfl.board.screens.briefing import pieces
from mfl.board.screens.briefing.base import BriefingScreen
from mfl.charts.backups import basis, building, decision, tables


class Decision(BriefingScreen):
    name = "price"

    def pickers(self, briefing: Briefing) -> Parts:
        parts: list[Part] = []
        if briefing.today:
            parts.append(
                controls.k(self.workspace, f"Connections per {plain(briefing.scenario.wording.customer)} today")
            )
        if not briefing.known:
            parts.append(
                Toggle("Compare with hindsight", self.view.hindsight, lambda on: self.set(hindsight=on), "switch")
            )
        return parts

    def content(self, briefing: Briefing) -> Parts:
        reason = decision.reason(briefing)
        if briefing.assumptions.outage_cost is None:
            reason += " Type an outage cost below to get a recommendation."
        prices = pieces.price(self)
        warning = basis.lopsided(briefing.own) if prices and not briefing.solving else ""
        small_print = decision.connection(briefing), decision.todays_network(briefing), *basis.setting(briefing)
        return [
            pieces.headline(decision.headline(briefing)),
            Box([Text(reason.strip())], "reason"),
            pieces.bars(briefing, briefing.prospects, "recommended"),
            pieces.row(*prices, pieces.standby(self), pieces.chance(self), pieces.outage(self)),
            Box([*pieces.yearly(self), *pieces.made_up(briefing, warning)], "marks", "row"),
            self._details(briefing),
            pieces.small_print(briefing, *small_print),
        ]

    def _details(self, briefing: Briefing) -> Part:
        if self.view.hindsight and not briefing.known:
            return Box([Html(tables.hindsight_table(briefing))], "prices")
        lines = [building.forcing(briefing), *decision.what_would_change(briefing)]
        if not briefing.solving:
            lines.append(building.flags(briefing, briefing.featured))
        if not briefing.known:
            lines += basis.method(briefing, briefing.compared_k)
        names = [pieces.changes(briefing.featured)] if briefing.today and not briefing.solving else []
        return Box([*names, pieces.bullets(lines)], "details")
