"""What to build: one network on the map, where a click forces a site open or shut."""

from dataclasses import replace
from functools import partial

from mfl.analysis.backups.briefing import Briefing
from mfl.analysis.backups.rules import Rules
from mfl.board.edits import Edit, Pick
from mfl.board.parts import Box, Button, Canvas, Columns, Download, Html, Parts
from mfl.board.pictures.picture import Command, Picture, Tools
from mfl.board.screens.briefing import maps, pieces
from mfl.board.screens.briefing.base import StillScreen
from mfl.board.screens.screen import Actions
from mfl.charts.backups import basis, building, decision, summary, tables
from mfl.model.costs import GreatCircle
from mfl.model.validation import InputError
from mfl.scenarios.edits import amend

_NEXT = {None: "open", "open": "shut", "shut": None}


class Build(StillScreen):
    name = "build"
    has_one_map = True

    def content(self, briefing: Briefing) -> Parts:
        shown = self.network(briefing)
        files = {"Sites as XLSX": "sites.xlsx", "Sites as CSV": "sites.csv"}
        if isinstance(briefing.scenario.costs, GreatCircle):
            files["Map as GeoJSON"] = "map.geojson"
        lines = [*decision.doubts(briefing), *summary.limits(briefing, shown), building.nearness(briefing, shown)]
        if briefing.today and not shown.is_today:
            lines.insert(0, f"This {decision.against_today(briefing, shown)}.")
        beside: Parts = [
            pieces.row(pieces.farthest(self), pieces.reach(self)),
            *pieces.yearly(self),
            Box([] if briefing.solving else [pieces.changes(shown), pieces.bullets(lines)], "limits"),
            Box([Button(label, partial(self._file, name)) for label, name in files.items()], look="row"),
            pieces.small_print(briefing, basis.in_short(briefing)),
        ]
        return [
            pieces.headline(decision.WORKING if briefing.solving else building.to_build(briefing, shown)),
            Columns([Box([Canvas()]), Box(beside)], [6, 5]),
            Html(f'<div class="mfl-sites" tabindex="0">{tables.site_table(briefing, briefing.sites(shown))}</div>'),
        ]

    def _file(self, name: str) -> Download:
        from mfl.formats.exports import site_list, site_map  # late, so that a board loads without openpyxl

        briefing, picked = self.briefing_for_a_file(), self.given.alternative

        def make() -> bytes:
            shown = briefing.chosen(picked) or briefing.featured
            if name == "sites.csv":
                return site_list.to_csv(briefing, shown)
            write = site_list.to_xlsx if name == "sites.xlsx" else site_map.to_geojson
            return write(briefing, shown, summary.notes(briefing, shown))

        return Download(name, make)

    def picture(self) -> Picture:
        briefing = self.briefing()
        forcing = any(facility.must for facility in briefing.scenario.facilities)
        how = Command("Click a site to force it open, then shut.")
        commands = [Command("Free all", "free", disabled=not forcing), how]
        return replace(maps.build_picture(briefing, self.network(briefing)), tools=Tools(["pick"]), commands=commands)

    def actions(self) -> Actions:
        return {"free": self.free_all}

    def apply(self, edit: Edit) -> None:
        if isinstance(edit, Pick) and edit.index in range(len(self.state.scenario.facilities)):
            self._force(edit.index)
        else:
            super().apply(edit)

    def _force(self, site: int) -> None:
        scenario = self.state.scenario
        changed = amend(scenario, "facility", site, must=_NEXT[scenario.facilities[site].must])
        try:
            Rules(changed)
        except InputError:
            self.workspace.adjust(amend(scenario, "facility", site, must=None))
            name, customer = scenario.names[site], scenario.wording.customer
            raise InputError(
                f"{name} cannot stay shut, since some {customer} has no other link. It is free again."
            ) from None
        self.workspace.adjust(changed)
