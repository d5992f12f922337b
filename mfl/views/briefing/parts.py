"""The Briefing page's three parts, and its settings."""

from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np
import streamlit as st

from mfl.algorithms.registry import DEFAULT, title
from mfl.algorithms.runner import FOR_MISSING_LINKS
from mfl.board.editing import Edit
from mfl.board.pictures.panels import Board, Data
from mfl.board.workspace import Workspace
from mfl.charts import briefing
from mfl.charts.briefing import Alternative
from mfl.charts.plain_words import number_of, plural
from mfl.model.costs import GreatCircle
from mfl.model.scenario import Scenario, Wording
from mfl.model.trace import Trace
from mfl.model.validation import InputError
from mfl.views.shared import controls, page, runs
from mfl.views.shared.stage import Stage

DRILL_KS, PRICE_KS = (1, 2, 3), (1, 2, 3, 4)
_CHANCES = range(51)
_WORDS = {
    "title": "Title of the download",
    "site": "Word for one site",
    "customer": "Word for one customer",
    "currency": "Currency",
}
_WORST = {"worst-1": 1, "worst-2": 2}


def words(workspace: Workspace) -> None:
    def apply(name: str, text: str) -> None:
        wording = replace(workspace.scenario.wording, **{name: text.strip() or getattr(Wording(), name)})
        workspace.adjust(replace(workspace.scenario, wording=wording))

    for name, label in _WORDS.items():
        now = getattr(workspace.scenario.wording, name)
        st.text_input(label, **controls.bound(f"words/{name}", now, partial(apply, name)))


def price_per_km(workspace: Workspace, question: bool) -> None:
    if isinstance(workspace.scenario.costs, GreatCircle):
        controls.cost_settings(workspace)
        with suppress(*page.Refusal):
            if question and (warning := briefing.lopsided(workspace.trace())):
                st.warning(page.plain(warning))


def makes_spare_connections(workspace: Workspace) -> bool:
    """Whether some client gets more connections than it asks for, which would make "1 connection each" untrue."""
    try:
        found = [workspace.trace(), *traces(workspace)]
    except page.Refusal:
        return False
    return any(sum(map(len, run.solution.connections)) > run.scenario.needs.sum() for run in found)


def offer_another_algorithm(workspace: Workspace) -> None:
    other = FOR_MISSING_LINKS if np.isinf(workspace.scenario.matrix).any() else DEFAULT
    st.info(
        page.plain(
            f"“{title(workspace.algorithm)}” gives {plural(workspace.scenario.wording.customer)} more connections "
            "than they ask for, so it cannot show what one, two or three are worth."
        )
    )
    st.button(f"Use {title(other)}", type="primary", on_click=workspace.choose, args=[other])


def chance(workspace: Workspace) -> float:
    return controls.viewed(workspace, "chance", _CHANCES, 5) / 100


def chance_slider(workspace: Workspace) -> None:
    label = page.plain(f"Chance that any one {workspace.scenario.wording.site} is down")
    st.slider(label, _CHANCES[0], _CHANCES[-1], format="%d%%", **controls.view_bound(workspace, "chance", _CHANCES, 5))


def story(workspace: Workspace) -> None:
    stage, scenario = Stage("story", workspace), workspace.scenario
    controls.keep_up(workspace)
    try:
        panels = briefing.story_panels(workspace.trace(), workspace.optima())
    except page.Refusal as refusal:
        panels = [runs.refused(Board(scenario), briefing.AS_THEY_CAME, refusal)]
    wording = scenario.wording
    stage.show(
        panels,
        headline=briefing.HEADLINE,
        player=True,
        legend={**briefing.story_legend(wording), "newest": "just arrived"},
        opening=f"Nothing is open yet. Press Play to see the {plural(wording.customer)} arrive, one by one.",
        **runs.wording(scenario),
    )


def failure(workspace: Workspace) -> set[int] | int:
    """The failed facilities, or how many of each plan's worst fail. It lapses with the facilities it names."""
    stamp, _, failed = workspace.view.get("failed", "").partition("~")
    if stamp != workspace.scenario.prefix(0).fingerprint:
        return set()
    listed = failed.split(".")
    return _WORST.get(failed) or {j for j in range(len(workspace.scenario.facilities)) if str(j) in listed}


def drill(workspace: Workspace) -> None:
    def fail(what: set[int] | str) -> None:
        text = what if isinstance(what, str) else ".".join(map(str, sorted(what)))
        workspace.view["failed"] = f"{workspace.scenario.prefix(0).fingerprint}~{text}"

    def clicked() -> set[int]:
        return set() if isinstance(now := failure(workspace), int) else now

    def toggle(edit: Edit) -> None:
        fail(clicked() ^ {edit["index"]})

    handlers = {
        "pick": toggle,
        "region": lambda edit: fail(clicked() | set(edit["facilities"])),
        "fail": lambda edit: fail(edit["what"]),
    }
    stage, scenario = Stage("drill", workspace, handlers), workspace.scenario
    controls.keep_up(workspace)
    failed, panels, plans = failure(workspace), [], []
    for k in DRILL_KS:
        try:
            trace = workspace.trace(k=k)
        except page.Refusal as refusal:
            panels.append(_no_plan(scenario, k, refusal))
        else:
            plans.append((trace, briefing.damage_of(trace, failed)))
            panels.append(briefing.drill_panel(*plans[-1]))
    commands = [
        {"label": "Fail the worst one", "edit": {"type": "fail", "what": "worst-1"}, "pressed": failed == 1},
        {"label": "Fail the worst two", "edit": {"type": "fail", "what": "worst-2"}, "pressed": failed == 2},
        {"label": "Repair all", "edit": {"type": "fail", "what": ""}, "disabled": not failed},
    ]
    sites = plural(scenario.wording.site)
    told = (
        f"The same {sites} fail in every plan that uses them." if failed else f"Click open {sites} to make them fail."
    )
    stage.show(
        panels,
        tools=["pick", "region"],
        commands=commands,
        columns=len(DRILL_KS),
        cursor=len(scenario.clients),
        legend=briefing.drill_legend(scenario.wording),
        headline=f"Each plan loses the {sites} that hurt it most." if isinstance(failed, int) else told,
        sentence=False,
        reserve=165,
        **runs.wording(scenario),
    )
    if plans:
        st.container(key="drill").html(briefing.drill_table(plans))


def _no_plan(scenario: Scenario, k: int, refusal: Exception) -> Data:
    if np.isfinite(scenario.matrix).sum(axis=1).min() < k:
        customer, sites = scenario.wording.customer, number_of(k, scenario.wording.site)
        refusal = InputError(f"Not every {customer} can reach {sites}, so there is no such plan.")
    marks = {"plain": True, "quiet": True, "finished": True, "failed": []}
    return {**runs.refused(Board(scenario), briefing.plan_name(k), refusal), "marks": marks, "note": ""}


def traces(workspace: Workspace) -> list[Trace]:
    """The runs for 1, 2, 3… connections each, as far as they can be had."""
    found: list[Trace] = []
    for k in PRICE_KS:
        try:
            found.append(workspace.trace(k=k))
        except page.Refusal:
            if not found:
                raise
            break
    return found


def price(workspace: Workspace) -> None:
    try:
        plans = [Alternative(trace, workspace.last_optimum(trace.scenario.k)) for trace in traces(workspace)]
    except page.Refusal as refusal:
        page.error(refusal)
        return
    odds = chance(workspace)
    st.container(key="headline").markdown(page.plain(briefing.price_sentence(plans, odds)))
    page.chart(briefing.price_chart(plans, odds, page.is_dark()), key="price", height=320)
    st.container(key="prices").html(briefing.price_table(plans, odds))
    st.caption(page.plain(f"Failures are taken to be independent. {workspace.scenario.wording.note}"))
    if not all(plan.best.finished for plan in plans):
        runs.rerun_when_solved(lambda: [workspace.last_optimum(plan.k) for plan in plans])
