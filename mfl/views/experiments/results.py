"""An experiment's progress, charts and downloads, kept up to date while it runs."""

import time
from collections import Counter
from collections.abc import Callable, Mapping

import plotly.graph_objects as go
import streamlit as st

from mfl.charts.sweep import sweep_figure
from mfl.experiments.command import command
from mfl.experiments.measuring import Measurement
from mfl.experiments.results_file import to_csv
from mfl.experiments.summary import MEASURES, Study, label
from mfl.model.words import counted, times
from mfl.views.experiments.experiment import Experiment
from mfl.views.shared import page, sharing

_REFRESH, _REDRAW = 0.5, 4.0  # seconds
_HEIGHT = 450
_NOT_MEASURED = {
    "ratio": "",
    "slack": "Equation 8 covers only the metric algorithms, on metric costs above 0.",
    "rounding": "Only the non-metric algorithms have a fractional cost.",
}


def offer(questions: Mapping[str, Study], pose: Callable[[str], None]) -> None:
    """What the page shows until someone asks for an experiment."""
    st.header("Run algorithms on many random boards", anchor=False)
    st.markdown(
        "An experiment varies one setting, and compares every run with the exact optimum of its board. "
        "Choose a question, or set up your own on the left and press **Run**."
    )
    for question, study in questions.items():
        asked, told = st.columns([1, 2], vertical_alignment="center")
        asked.button(question, on_click=pose, args=[question], width="stretch")
        what = f"Varies: {label(study.vary)}. Measures: {MEASURES[study.measure].label}."
        told.markdown(page.plain(f"{what} {counted(study.schedule.runs, 'run')}."))


def show(experiment: Experiment) -> None:
    live = experiment.running

    @st.fragment(run_every=_REFRESH if live else None)
    def results() -> None:
        if row := st.session_state.pop("clicked run", None):
            _open(row)
        experiment.ask()
        if experiment.running != live:
            st.rerun()  # only a run of the whole page can start or end the refreshing
        study, rows = experiment.study, experiment.rows
        measured = [row for row in rows if MEASURES[study.measure].of(row) is not None]
        _toolbar(experiment, rows, measured)
        if experiment.failure:
            page.error(experiment.failure)
        _chart(experiment, rows, measured, live)
        st.caption(page.plain(_caption(study, rows)))
        st.code(command(study.schedule), language=None, wrap_lines=True)

    results()


def _toolbar(experiment: Experiment, rows: list[Measurement], measured: list[Measurement]) -> None:
    study, total = experiment.study, experiment.study.schedule.runs
    state = "Running" if experiment.running else "Finished" if len(rows) == total else "Stopped"
    worst = max(measured, key=lambda row: MEASURES[study.measure].of(row) or 0, default=None)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.progress(len(rows) / total, f"{state}: {len(rows):,} of {counted(total, 'run')}")
        if experiment.running:
            st.button("Stop", on_click=experiment.stop)
        elif len(rows) < total and not experiment.failure:
            st.button("Continue", on_click=experiment.resume)
        size = f": {times(worst.ratio)}" if worst and worst.ratio and study.measure == "ratio" else ""
        if st.button(f"Open the worst run{size}", key="worst", disabled=worst is None) and worst:
            _open(worst)
        sharing.download_beside_fields("Download CSV", lambda: to_csv(study.schedule, rows).decode(), "sweep.csv")


def _chart(experiment: Experiment, rows: list[Measurement], measured: list[Measurement], live: bool) -> None:
    if not measured:
        with st.container(height=_HEIGHT, horizontal_alignment="center", vertical_alignment="center"):
            waiting = "The charts fill in as the runs finish." if live else "There is nothing to draw."
            st.markdown(waiting, width="content")
        return

    # A callback, as new rows make a new chart, which knows nothing of a click on the one before.
    def clicked() -> None:
        for point in st.session_state["sweep"].selection.points:
            if isinstance(place := point.get("customdata"), int) and 0 <= place < len(rows):
                st.session_state["clicked run"] = rows[place]

    page.chart(_figure(experiment, rows, live), key="sweep", on_select=clicked, selection_mode="points")


def _figure(experiment: Experiment, rows: list[Measurement], live: bool) -> go.Figure:
    """Streamlit builds a changed chart afresh, deaf to clicks meanwhile. So it changes only for real news."""
    drawn, count, when, figure = st.session_state.get("sweep figure", (None, 0, 0.0, None))
    due = not live or len(rows) >= 2 * count or time.monotonic() > when + _REDRAW
    if drawn is not experiment or (due and len(rows) != count):
        figure = sweep_figure(experiment.study, rows, _HEIGHT)
        st.session_state["sweep figure"] = experiment, len(rows), time.monotonic(), figure
    return figure


def _open(row: Measurement) -> None:
    page.current().open(
        row.scenario(), name="From an experiment", algorithm=row.algorithm, seed=row.seed, options=row.options
    )
    page.go("playground")


def _caption(study: Study, rows: list[Measurement]) -> str:
    sizes = {"facilities": "{} facilities", "clients": "{} clients", "k": "k = {}"}
    fixed = ", ".join(sizes[name].format(study.schedule.axes[name][0]) for name in sizes if name != study.vary)
    notes = [f"Random instances with {fixed}. Click a run to open it in the playground."]
    left_out = [row for row in rows if MEASURES[study.measure].of(row) is None]
    for status, count in Counter(row.status for row in left_out).items():
        why = _NOT_MEASURED[study.measure] or "Their optimum is only bounded; the CSV has the bounds."
        if status == "refused":
            why = next(f"With seed {row.seed}: {row.note}" for row in left_out if row.status == status)
        notes.append(f"{counted(count, 'run')} left out. {why}")
    return " ".join([*notes, "This command repeats the experiment:"])
