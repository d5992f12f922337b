"""The two games' settings, and the result beside the board."""

import streamlit as st

from mfl.algorithms.registry import title
from mfl.analysis.adversary import search
from mfl.board.screens.be_adversary import BUDGETS, USUAL_BUDGET, BeAdversary
from mfl.board.screens.be_algorithm import ROUNDS, USUAL_ROUNDS, BeAlgorithm, Game
from mfl.board.screens.compare import ranking_of
from mfl.board.screens.runs import OPTIMUM
from mfl.board.workspace import Workspace
from mfl.charts.tables import best_text, ratio_text, table
from mfl.model.words import amount, times
from mfl.views.shared import controls, page, sharing

_TRIES, _SECONDS = 1000, 10.0


def be_algorithm(workspace: Workspace) -> None:
    screen = BeAlgorithm(workspace)
    if page.came_from_another_page():
        screen.game.deal_unseen()
    over = page.follow(lambda: screen.game.over)
    with st.sidebar:
        rounds = controls.view_bound(workspace, "rounds", ROUNDS, USUAL_ROUNDS)
        st.number_input("Clients", ROUNDS[0], ROUNDS[-1], **rounds)
        st.button("Deal other clients", on_click=screen.game.deal_again, width="stretch")
        sharing.button()
    if not over:
        page.board(screen)
        return
    boards, scores = st.columns([2, 1])
    with boards:
        page.board(screen)
    scores.container(key="result").html(page.follow(lambda: _result(screen.game)))


def _result(game: Game) -> str:
    best, count = game.table.last_optimum(), len(game.choices)
    totals = [(title(entry.algorithm), entry.cost.total) for entry in ranking_of(game.table, 1).entries]
    totals = sorted([("You", game.trace.cost.total), *totals], key=lambda pair: float(f"{pair[1]:.12g}"))
    place = [name for name, _ in totals].index("You") + 1
    rows = [[name, amount(total), ratio_text(total, best, count)] for name, total in totals]
    ordinal = {1: "first", 2: "second", 3: "third"}.get(place, f"{place}th")
    caption = f"You came {ordinal} of {len(totals)}"
    return table(["Player", "Cost", "Ratio"], [[OPTIMUM, best_text(best, count), ""], *rows], caption, place)


def be_adversary(workspace: Workspace) -> None:
    screen = BeAdversary(workspace)
    arena = screen.table
    with st.sidebar:
        budget = controls.view_bound(workspace, "budget", BUDGETS, USUAL_BUDGET)
        st.number_input("Clients you may place", BUDGETS[0], BUDGETS[-1], **budget)
        if st.button("Find a bad input", width="stretch"):
            with page.tab().noting_refusals():
                _search(arena, screen.budget)
        if st.button("Open in the Playground", width="stretch"):
            workspace.open(arena.scenario, name="From the game")
            page.go("playground")
        sharing.button()
    page.board(screen)


def _search(arena: Workspace, budget: int) -> None:
    bar, shown, worst = st.progress(0.0, "Searching…"), 0.0, None
    limits = {"clients": budget, "tries": _TRIES, "seed": arena.seed, "algorithm_seed": arena.seed}
    for worst in search(arena.scenario, arena.algorithm, seconds=_SECONDS, options=arena.options, **limits):
        if worst.share_done - shown > 0.02:
            shown = worst.share_done
            bar.progress(min(1.0, shown), f"{worst.tried:,} tried; worst {times(worst.ratio)}")
    bar.empty()
    if worst:
        arena.change(worst.scenario)
        arena.seek(len(worst.scenario.clients), rush_from=0)
