"""The Briefing's parts, each a screenful."""

from collections.abc import Sequence

import streamlit as st

from mfl.analysis.backups.briefing import Briefing
from mfl.analysis.backups.comparison import Prospect
from mfl.analysis.backups.sites import sites
from mfl.board.screens.briefing.drill import Drill, failure
from mfl.board.screens.briefing.maps import Build, Storms
from mfl.board.screens.briefing.story import Story
from mfl.board.workspace import Workspace
from mfl.charts.backups import sentences, tables
from mfl.formats.exports import site_list, site_map
from mfl.model.costs import GreatCircle
from mfl.views.briefing import fields
from mfl.views.shared import controls, page, sharing


def _headline(text: str) -> None:
    st.container(key="headline").markdown(page.plain(text))


def _bullets(lines: Sequence[str]) -> None:
    st.markdown("\n".join(f"- {page.plain(line)}" for line in lines))


def _small_print(briefing: Briefing, *lines: str) -> None:
    st.caption(page.plain(" ".join([*lines, briefing.scenario.wording.note])))


def _bars(briefing: Briefing, prospects: Sequence[Prospect]) -> None:
    st.html(f"<style>{tables.styles()}</style>")
    st.html(tables.bars(briefing, prospects))


def story(workspace: Workspace, briefing: Briefing) -> None:
    page.board(Story(workspace))


def drill(workspace: Workspace, briefing: Briefing) -> None:
    page.board(screen := Drill(workspace))
    page.follow(lambda: failure(workspace))
    st.container(key="drill").html(tables.drill_table(briefing, screen.damages()))


def decision(workspace: Workspace, briefing: Briefing) -> None:
    fields.row(workspace, fields.chance, fields.outage, fields.period)
    fields.faults(workspace)
    _headline(sentences.verdict(briefing))
    st.container(key="reason").markdown(
        page.plain(sentences.reason(briefing) or "Type that cost above to get a recommendation.")
    )
    with st.container(key="decision"):
        _bars(briefing, briefing.prospects)
    if workspace.viewed("hindsight", (False, True)):
        best = {each: workspace.last_optimum(each.k) for each in briefing.alternatives}
        st.container(key="prices").html(tables.hindsight_table(briefing, best))
        page.await_solver(lambda: [workspace.last_optimum(each.k) for each in best], list(best.values()))
    else:
        _bullets(sentences.what_would_change(briefing))
        _bullets(sentences.method(briefing, briefing.featured))  # apart, since these may have to wait for a run
    _small_print(
        briefing, sentences.period(briefing), sentences.outage(briefing), "Storms aside, failures are independent."
    )


def hindsight_switch(workspace: Workspace) -> None:
    st.toggle("Compare with hindsight", **controls.view_bound(workspace, "hindsight", (False, True)))


def storms(workspace: Workspace, briefing: Briefing) -> None:
    if not briefing.exposures:
        st.info("Storms need a map, and this scenario has only a table of costs. Add positions under Your data.")
        return
    fields.row(workspace, fields.chance, fields.outage, fields.radius)
    fields.faults(workspace)
    _headline(sentences.storm_verdict(briefing))
    screen, (left, right) = Storms(workspace), st.columns([6, 5])
    with left:
        page.board(screen)
    with right:
        turns = sentences.break_evens(briefing, briefing.storm_prospects)
        _bullets([sentences.exposed(briefing, screen.alternative()), *turns])
        _small_print(briefing, sentences.storm_method(briefing), sentences.period(briefing))
    _bars(briefing, briefing.storm_prospects)


def build(workspace: Workspace, briefing: Briefing) -> None:
    screen = Build(workspace)
    shown = screen.alternative()
    listed = sites(shown, briefing.assumptions.chance)
    _headline(sentences.to_build(briefing, shown, listed))
    left, right = st.columns([6, 5])
    with left:
        page.board(screen)
    with right:
        fields.reach(workspace)
        fields.faults(workspace)
        st.container(key="nearness").markdown(page.plain(sentences.nearness(briefing, shown)))

        def notes() -> list[str]:
            found = [sentences.to_build(briefing, shown, listed), *sentences.assumptions(briefing)]
            return [*found, *sentences.method(briefing, shown), briefing.scenario.wording.note]

        with st.container(horizontal=True):
            save = sharing.download_beside_fields
            save("Sites as XLSX", lambda: site_list.to_xlsx(briefing, shown, notes()), "sites.xlsx")
            save("Sites as CSV", lambda: site_list.to_csv(briefing, shown), "sites.csv")
            if isinstance(briefing.scenario.costs, GreatCircle):
                save("Map as GeoJSON", lambda: site_map.to_geojson(briefing, shown), "map.geojson")
        _small_print(briefing, tables.site_table_note(briefing))
    st.html(f'<div class="mfl-sites" tabindex="0">{tables.site_table(briefing, listed)}</div>')
