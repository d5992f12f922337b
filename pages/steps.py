"""Step by step: inside one arrival."""

import streamlit as st

from mfl.algorithms.registry import find, title
from mfl.board.pictures.diagrams import step_marks, step_panel
from mfl.board.pictures.panels import Board
from mfl.views.shared import controls, page, runs, sharing
from mfl.views.shared.stage import Stage
from mfl.views.steps import Stepper, show_guarantee

workspace = page.begin()
last = len(workspace.scenario.clients)
if last and not workspace.cursor:
    workspace.seek(1)

with st.sidebar:
    controls.scenario(workspace)
    controls.algorithm(workspace)
    controls.k(workspace)
    if last > 1:
        st.slider("Client", 1, last, **controls.bound("client", workspace.cursor, workspace.seek))
    controls.guarantee(workspace)
    if caveat := find(workspace.algorithm).caveat:
        st.container(key="caveat").markdown(page.plain(caveat))
    sharing.button(workspace, pictures=bool(last))
    controls.run_settings(workspace)
    controls.drawn(workspace, workspace.cursor)


@st.fragment
def arrival() -> None:
    stepper = Stepper(workspace)
    stage = Stage("steps", workspace, stepper.handlers)
    controls.keep_up(workspace, workspace.cursor)
    scenario, board, heading = workspace.scenario, Board(workspace.scenario), title(workspace.algorithm)
    try:
        trace, best = workspace.trace(), workspace.optima()
        place = (stepper.explanation, stepper.position, stepper.singly)
    except page.Refusal as refusal:
        stage.show([runs.refused(board, heading, refusal)], sentence=False, future=True)
        return
    step = stepper.explanation.step(stepper.position, stepper.singly)
    stage.show(
        [
            {**step_panel(scenario, *place), "share": 1.5},
            {**board.online(heading, trace), "marks": step_marks(scenario, *place), "figure": ""},
        ],
        code={"blocks": stepper.explanation.pseudocode, "lit": step.line},
        commands=stepper.commands(),
        keys=stepper.keys,
        sentence=step.text,
        legend={"open": "open facility", "closed": "closed facility", "newest": "this client", "lit": "in this step"},
        waiting=not best.finished,
        reserve=150,
    )
    show_guarantee(trace, stepper.count, best)


if not runs.no_clients(workspace):
    arrival()
