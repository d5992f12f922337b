"""The page's background sweep, and its charts."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from mfl.board.parts import Chart
from mfl.charts.sweep import sweep_figure
from mfl.experiments.questions import QUESTIONS
from mfl.experiments.summary import MEASURES
from mfl.experiments.sweep import stream
from mfl.views.experiments.form import Form
from tests.board.visiting import Visit


def finished(visit):
    assert visit.workspace.results._jobs["sweep"].job.wait(120)
    visit.frame()
    return visit


def small():
    visit = Visit("experiments", patience=0).set("Vary", "k").set("Values", "1, 2").set("Clients", 5)
    return visit.set("Random instances", 2)


def chart(visit):
    return next(part for part in visit.parts() if isinstance(part, Chart))


def test_work_ends_when_the_page_is_left_and_picks_up_on_return():
    (visit := small().set("Random instances", 300)).press("Run")
    job = visit.workspace.results._jobs["sweep"].job
    visit.go("playground").frame()
    visit.frame()
    assert job.stopped and job.wait(120)
    visit.go("experiments").press("Stop")
    visit.set("Random instances", 1).press("Run")
    assert "Finished: 14 of 14 runs" in [getattr(part, "text", "") for part in finished(visit).parts()]


def test_a_new_measure_redraws_the_chart_and_a_link_gives_the_same_rows():
    (visit := small()).press("Run")
    before = chart(finished(visit)).basis
    assert chart(visit.set("Measure", "slack")).basis == (replace(before[0], measure="slack"), before[1])
    assert sorted(visit.elsewhere().press("Download CSV").splitlines()) == sorted(
        visit.press("Download CSV").splitlines()
    )


def test_a_forecast_goes_with_its_question_and_is_named_while_it_stays():
    visit = Visit("experiments", patience=0)
    visit.perform(
        lambda: visit.tab.screen._fill(replace(Form.of(QUESTIONS["What is a forecast worth?"]), sweep="stopped"))
    )
    assert "--forecast wrong" in visit.words()
    assert visit.set("Vary", "k").tab.screen.form.study().schedule.axes["forecast"] == ("none",)
    assert "forecast: exact" in visit.set("Forecast", "exact").words()


@pytest.mark.parametrize(("label", "value"), [("Random instances", 5001), ("Clients", 20_001)])
def test_what_the_page_cannot_draw_is_sent_to_the_command_line(label, value):
    (visit := small().set(label, value)).press("Run")
    assert "too many to draw" in visit.words()


@pytest.mark.parametrize("question", QUESTIONS)
def test_each_question_charts_every_run_as_a_point_that_leads_to_it(question):
    study = replace(QUESTIONS[question], schedule=replace(QUESTIONS[question].schedule, seeds=1))
    with ThreadPoolExecutor(1) as executor:
        rows = [row for batch in stream(study.schedule, executor) for row in batch]
    traces = [trace for trace in sweep_figure(study, rows).data if trace.xaxis == "x3" and trace.type == "scatter"]
    points = {place: value for trace in traces for place, value in zip(trace.customdata, trace.y, strict=True)}
    assert points == dict(enumerate(map(MEASURES[study.measure].of, rows)))
