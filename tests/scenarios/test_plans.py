from dataclasses import replace

import numpy as np
import pytest

import mfl
from mfl.formats import scenario_file, share_link
from mfl.scenarios.plans import with_plan

SITES = [mfl.Facility(x=0, y=0, cost=10), mfl.Facility(x=50, y=0, cost=10), mfl.Facility(x=99, y=0, cost=10)]
LINE = mfl.Scenario(SITES, [mfl.Client(x=1, y=0)])


def test_the_plan_is_what_the_forecasts_optimum_opens(caplog):
    forecast = [mfl.Client(x=49, y=0), mfl.Client(x=98, y=0)]
    planned = mfl.plan(with_plan(LINE, [0]), forecast)
    assert (planned.planned, planned.clients) == ((1, 2), LINE.clients)
    assert planned == mfl.plan(LINE, replace(LINE, clients=forecast)) == mfl.plan(LINE, iter(forecast))
    assert mfl.plan(planned, []) == LINE
    assert not caplog.records


def test_a_plan_that_is_not_proved_says_so(caplog):
    rng = np.random.default_rng(0)
    clients = [mfl.Client(costs=row) for row in rng.uniform(0, 1000, (60, 60))]
    hard = mfl.Scenario([mfl.Facility(cost=1500)] * 60, clients, costs=mfl.Matrix())
    assert mfl.plan(hard, hard, time_limit=1e-9).planned
    assert "not proved optimal" in caplog.text


@pytest.mark.parametrize(
    ("forecast", "message"),
    [
        ("past.csv", "Use a list of mfl.Client"),
        (mfl.Client(x=1, y=1), "Use a list of mfl.Client"),
        ([mfl.Client(x=1, y=1, k=4)], "In the forecast: Client 1 needs 4"),
    ],
)
def test_a_bad_forecast_is_named(forecast, message):
    with pytest.raises(mfl.InputError, match=message):
        mfl.plan(LINE, forecast)


def test_files_and_links_hold_the_plan_and_are_silent_without_one():
    planned = with_plan(LINE, [1])
    text = scenario_file.dumps(planned)
    assert text.count('"planned": true') == text.count("planned") == 1
    assert scenario_file.loads(text) == share_link.unpack(share_link.pack(planned)) == planned != LINE
    with pytest.raises(mfl.InputError, match=r"Facility 2: .planned. is 'no'\. Use true or false"):
        scenario_file.loads(text.replace("true", '"no"'))
