"""The Compare page's three views: algorithms side by side, values of k side by side, and the ranking."""

from collections.abc import Callable, Sequence

import streamlit as st

from mfl.algorithms.registry import algorithm_ids, title
from mfl.algorithms.runner import MissingLinkError
from mfl.analysis.ranking import Ranking, differences, rank
from mfl.board.pictures.panels import Board, Data
from mfl.board.workspace import Workspace
from mfl.charts.ranking import ranking_chart, ranking_table
from mfl.model.trace import Trace
from mfl.model.words import amount, listed
from mfl.views.shared import controls, page, runs
from mfl.views.shared.stage import Stage

MOST_RUNS = 4
_KS = ("1", "2", "3", "4", "5", "6")


def _pick(
    workspace: Workspace, label: str, name: str, options: Sequence[str], default: list[str], say: Callable[[str], str]
) -> list[str]:
    stored = workspace.view.get(name)
    chosen = default if stored is None else [item for item in dict.fromkeys(stored.split(",")) if item in options]
    tied = controls.bound(name, chosen[:MOST_RUNS], lambda new: workspace.view.update({name: ",".join(new)}))
    return st.multiselect(label, options, format_func=say, max_selections=MOST_RUNS, **tied)


def pick_algorithms(workspace: Workspace) -> list[str]:
    rival = "k-primal-dual" if workspace.algorithm == "greedy" else "greedy"
    return _pick(workspace, "Algorithms, up to four", "runs", algorithm_ids(), [workspace.algorithm, rival], title)


def pick_ks(workspace: Workspace) -> list[int]:
    return sorted(map(int, _pick(workspace, "Values of k, up to four", "ks", _KS, ["1", "2", "3"], str)))


def _briefly(trace: Trace, index: int) -> str:
    arrival, names = trace.arrivals[index], trace.scenario.names
    opened = f"Opens {listed([names[j] for j in arrival.opened], 3)}. " if arrival.opened else ""
    paid = amount(arrival.total - trace.cost_at(index).total)
    return f"{opened}Connects to {listed([names[j] for j in arrival.connected], 3)}. Pays {paid}."


def algorithms_side_by_side(workspace: Workspace, algorithms: list[str]) -> None:
    stage = Stage("compare", workspace)
    board, best = Board(workspace.scenario), workspace.optima()
    panels, traces = [], []
    for algorithm in algorithms:
        try:
            traces.append(workspace.trace(algorithm))
            panels.append({**board.online(title(algorithm), traces[-1], best, _briefly), "note": True})
        except page.Refusal as refusal:
            panels.append({**runs.refused(board, title(algorithm), refusal, offer=False), "note": ""})
    commands: list[Data] = [{"label": "Choose two or more algorithms on the left."}] * (len(algorithms) < 2)
    if len(traces) > 1:
        first = next(iter(differences(traces)), None)
        commands = [{"label": "These runs decide alike for every client."}]
        if first is not None:
            commands = [
                {"label": f"Go to the first difference: client {first + 1:,}", "seek": first + 1, "keys": ["d"]}
            ]
    panels.append({**board.optimum(runs.OPTIMUM, best), "note": ""})
    stage.show(
        panels,
        commands=commands,
        columns=3 if len(panels) > 4 else None,
        player=True,
        sentence=False,
        **runs.wording(workspace.scenario),
    )


def ks_side_by_side(workspace: Workspace, ks: list[int]) -> None:
    stage = Stage("compare", workspace)
    online, offline = [], []
    for k in ks or [workspace.scenario.k]:
        board = Board(workspace.scenario)
        try:
            board, best = Board(workspace.at_k(k)), workspace.optima(k)
            offline.append(board.optimum(f"Optimum, k = {k}", best))
            online.append(board.online(f"Online, k = {k}", workspace.trace(k=k), best))
        except page.Refusal as refusal:
            online.append(runs.refused(board, f"Online, k = {k}", refusal, offer=False))
            offline += [board.bare(f"Optimum, k = {k}")] * (len(online) - len(offline))
    words = runs.wording(workspace.scenario)
    stage.show(online + offline, columns=max(2, len(online)), player=True, sentence=False, **words)


def ranking_of(workspace: Workspace, seeds: int) -> Ranking:
    scenario, options = workspace.scenario, {name: workspace.options_for(name) for name in algorithm_ids()}
    drawn = [(workspace.seed + n) % 2**32 for n in range(seeds)]
    return page.kept("ranking", (scenario, options, drawn), lambda: rank(scenario, options, drawn))


def ranking(workspace: Workspace) -> None:
    scenario, best = workspace.scenario, workspace.last_optimum()
    with st.spinner("Running every algorithm…"):
        ranked = ranking_of(workspace, 20 if scenario.matrix.size <= 20_000 else 3)
    st.markdown(f"**All {len(scenario.clients):,} clients.** A randomised algorithm shows its mean over the seeds.")
    st.container(key="ranking").html(ranking_table(ranked, best))
    linkless = [title(name) for name, refusal in ranked.refusals.items() if isinstance(refusal, MissingLinkError)]
    if linkless:
        st.markdown(f"Left out, since some links are missing: {page.plain(listed(linkless))}.")
    for refusal in ranked.refusals.values():
        if not isinstance(refusal, MissingLinkError):
            page.error(refusal)
    page.chart(ranking_chart(ranked, best, page.is_dark()), key="ranking-chart", height=280)
    if not best.finished:
        runs.rerun_when_solved(lambda: [workspace.last_optimum()])
