from dataclasses import replace

import numpy as np
import pytest

import mfl
from mfl.analysis.trials import trial
from mfl.formats import scenario_file, share_link
from mfl.scenarios.demos import DEMOS
from mfl.scenarios.forecasts import FORECASTS, forecast, generated_forecast
from mfl.scenarios.generators import PATTERNS
from mfl.scenarios.plans import with_plan
from mfl.scenarios.presets import PRESETS
from mfl.scenarios.worst_cases import staircase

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


@pytest.mark.parametrize("kind", FORECASTS)
def test_any_scenario_has_each_forecast(kind):
    ready = [make() for make in (*PRESETS.values(), DEMOS["Clinics in Poland"])]
    for scenario in [*ready, staircase(9), mfl.generate(9, 9, costs=mfl.RangeLimit(45)), *map(trial, range(14))]:
        clients = forecast(scenario, kind, seed=1)
        assert len(replace(scenario, clients=clients).clients) == len(scenario.clients)  # each can be served
        assert clients == forecast(scenario, kind, seed=1)
    for scenario in ready[0], ready[-1]:
        assert (forecast(scenario, kind) == list(scenario.clients)) == (kind == "exact")


@pytest.mark.parametrize("pattern", PATTERNS)
def test_the_error_is_the_share_of_clients_that_are_misplaced(pattern):
    scenario = mfl.generate(3, 200, pattern=pattern, seed=4)

    def gaps(kind, error):
        """From each real client to the nearest foreseen one."""
        foreseen = replace(scenario, clients=generated_forecast(scenario, kind, error, pattern, 4))
        return mfl.Euclidean().between(foreseen.client_points, scenario.client_points).min(axis=0)

    assert [np.count_nonzero(gaps("wrong", error)) for error in (0, 0.25, 1)] == [0, 50, 200]
    assert not gaps("exact", 1).any()
    assert gaps("redrawn", 1).all() and gaps("redrawn", 1).mean() < 4
    assert gaps("wrong", 1).mean() > 2 * gaps("redrawn", 1).mean()
