"""The page's background sweep, and its charts."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest
from mfl.views.experiments.experiment import Experiment

import mfl
from mfl.charts.sweep import sweep_figure
from mfl.experiments.questions import QUESTIONS
from mfl.experiments.schedule import Schedule
from mfl.experiments.summary import MEASURES, Study
from mfl.experiments.sweep import stream


def test_work_ends_when_nobody_asks_and_picks_up_when_somebody_does():
    experiment = Experiment(Study(Schedule(["greedy"], {"clients": [5]}, seeds=3), "k"), lease=-1)
    experiment.ask()
    experiment._thread.join()
    assert (experiment.running, experiment.rows) == (True, [])
    experiment.lease = 60
    experiment.ask()
    experiment._thread.join()
    assert sorted(row.seed for row in experiment.rows) == [0, 1, 2]


@pytest.mark.parametrize("schedule", [Schedule(["greedy"], seeds=5001), Schedule(["greedy"], {"clients": [20_001]})])
def test_what_the_page_cannot_draw_is_sent_to_the_command_line(schedule):
    with pytest.raises(mfl.InputError, match="use mfl sweep"):
        Experiment(Study(schedule, "k"))


@pytest.mark.parametrize("question", QUESTIONS)
def test_each_question_charts_every_run_as_a_point_that_leads_to_it(question):
    study = replace(QUESTIONS[question], schedule=replace(QUESTIONS[question].schedule, seeds=1))
    with ThreadPoolExecutor(1) as executor:
        rows = [row for batch in stream(study.schedule, executor) for row in batch]
    traces = [trace for trace in sweep_figure(study, rows).data if trace.xaxis == "x3" and trace.type == "scatter"]
    points = {place: value for trace in traces for place, value in zip(trace.customdata, trace.y, strict=True)}
    assert points == dict(enumerate(map(MEASURES[study.measure].of, rows)))
