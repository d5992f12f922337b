"""Experiments: vary one setting over many random instances."""

import streamlit as st

from mfl.experiments.questions import QUESTIONS
from mfl.experiments.summary import Study
from mfl.model.validation import InputError
from mfl.views.experiments import form, results
from mfl.views.experiments.experiment import Experiment
from mfl.views.shared import page


def start(study: Study) -> None:
    new, old = Experiment(study), st.session_state.get("experiment")
    if old:
        old.stop()
    st.session_state["experiment"] = new


def pose(question: str) -> None:
    form.fill(QUESTIONS[question])
    start(QUESTIONS[question])


if "sweep form" not in st.session_state:
    form.fill(next(iter(QUESTIONS.values())))

with st.sidebar:
    form.show()
    if st.button("Run", type="primary", width="stretch"):
        try:
            start(form.read())
        except InputError as refusal:
            page.error(refusal)

experiment: Experiment | None = st.session_state.get("experiment")
if experiment:
    with st.container(horizontal=True, gap="xsmall"):
        for question, study in QUESTIONS.items():
            chosen = study == experiment.study
            st.button(question, type="primary" if chosen else "secondary", on_click=pose, args=[question])
    results.show(experiment)
else:
    results.offer(QUESTIONS, pose)
