import json
import re
import subprocess
import sys
from dataclasses import replace

import pytest

import mfl
from mfl.cli import main
from mfl.scenarios.demos import DEMOS
from tests import briefings
from tests.briefings import company, with_sites


@pytest.fixture
def brief(tmp_path, capsys):
    def command(scenario, *flags, code=0):
        mfl.save(scenario, tmp_path / "scenario.json")
        assert main(["brief", str(tmp_path / "scenario.json"), *map(str, flags)]) == code
        return capsys.readouterr()

    return command


def test_json(brief):
    scenario = mfl.generate(3, 9)
    flags = "--json", "--failure-chance", 0.2, "--algorithm", "metric-meyerson", "--seed", 4
    found = json.loads(brief(scenario, *flags, "--outage-cost", 500).out)
    costs = {k: mfl.run(replace(scenario, k=k), "metric-meyerson", seed=4).cost.total for k in (1, 2, 3)}
    losses = {k: 500 * 9 * 0.2**k for k in costs}
    assert found["plans"] == [{"k": k, "cost": costs[k], "expected_loss": pytest.approx(losses[k])} for k in costs]
    assert found["recommended"] == min(costs, key=lambda k: costs[k] + losses[k])
    undecided = json.loads(brief(scenario, *flags).out)
    assert undecided["recommended"] is None and undecided["break_evens"] == found["break_evens"] != []
    assert json.loads(brief(scenario, *flags, "--outage-cost", 0).out)["recommended"] == 1


def test_a_files_own_mix_stands_beside_the_plans(brief):
    scenario = mfl.generate(5, 9, k=2, mixed_k=True)
    found = json.loads(brief(scenario, "--json").out)
    assert [plan["k"] for plan in found["plans"]] == [1, 2, 3, 4]
    assert found["own_plan"]["cost"] == mfl.run(scenario, "hedged").cost.total
    assert "Your own mix" in brief(scenario).out


def test_a_demo_says_that_its_outage_cost_is_made_up(brief):
    demo = DEMOS["Clinics in Poland"]().prefix(10)
    assert "made up" in brief(demo, "--json").err
    assert "the price of €0.005 per km and the outage cost of €40" in brief(demo).out
    assert "not data: the opening costs.\n" in brief(demo, "--outage-cost", 3, "--price-per-km", 1).out


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--failure-chance", 5], "from 0 to 1"),
        (["--outage-cost", "nan"], "The outage cost is nan"),
        (["--outage-cost", -1], "The outage cost is -1"),
        (["--algorithm", "nonmetric"], "more connections than they ask for"),
        (["--standby", 10], "from 0 to 1"),
        (["--open", "Reno"], "No site is called 'Reno'. Use one of: A, B"),
        (["--open", "A", "--shut", "a"], "under both"),
        (["--shut", *"ABCDE"], "must stay shut"),
        (["--price-per-km", 2], "needs places on the Earth"),
        (["--max-distance", -1], "The greatest distance is -1"),
        (["--forecast", "nowhere.csv"], "nowhere.csv"),
    ],
)
def test_refusals(brief, flags, cause):
    assert cause in brief(mfl.generate(5, 9), *flags, code=2).err


def test_the_file_needs_no_streamlit_and_no_network(tmp_path):
    mfl.save(mfl.Scenario([mfl.Facility(cost=1)], [mfl.Client(costs=[2])], costs=mfl.Matrix()), tmp_path / "one.json")
    code = "import sys; sys.modules['streamlit'] = None; from mfl.cli import main; sys.exit(main())"
    command = [sys.executable, "-c", code, "brief", tmp_path / "one.json", "--json", "-o", tmp_path / "out.html"]
    done = subprocess.run(command, capture_output=True, timeout=120, check=True)
    assert json.loads(done.stdout)["plans"] == [{"k": 1, "cost": 3, "expected_loss": None}]
    page = (tmp_path / "out.html").read_text(encoding="utf-8")
    assert "there is no choice" in page and not re.search(r'(src|href)="(?!data:)', page)


def test_known_customers_get_the_optimum_and_lead_the_text(brief):
    scenario = mfl.generate(6, 20, seed=1)
    found = json.loads(brief(scenario, "--json", "--outage-cost", 900).out)["known"]
    best = {k: mfl.solve(replace(scenario, k=k)) for k in (1, 2, 3, 4)}
    assert found["plans"] == [
        {
            "k": k,
            "cost": pytest.approx(each.total),
            "expected_loss": pytest.approx(900 * 20 * 0.05**k),
            "open": list(each.open),
            "status": "optimal",
        }
        for k, each in best.items()
    ]
    assert found["recommended"] == min(best, key=lambda k: best[k].total + 900 * 20 * 0.05**k)
    first, _, later = brief(scenario, "--outage-cost", 900).out.partition("one at a time instead")
    assert "is known, 20 in all" in first and "not knowing the future costs" in later
    assert "is known" not in brief(scenario, "--one-at-a-time").out


def test_the_flags_reach_the_figures(brief):
    scenario = company(8, 30, today=3)
    shut, opened = scenario.names[1], scenario.names[7]
    flags = "--standby", 0.2, "--open", opened, "--shut", shut.upper(), "--max-distance", 1500, "--price-per-km", 2
    printed = brief(scenario, "--json", "--yearly-costs", *flags)
    asked = with_sites(replace(scenario, costs=mfl.GreatCircle(2)), must={1: "shut", 7: "open"})
    found = json.loads(printed.out)
    for figures, algorithm in ((found, "hedged"), (found["known"], None)):
        briefing = briefings.brief(asked, algorithm, standby=0.2, farthest=1500, yearly=True)
        assert [plan["cost"] for plan in figures["plans"]] == [each.cost for each in briefing.alternatives]
    assert scenario.clients[briefing.rules.short(2)[0]].name in printed.err


def test_a_forecast_comes_from_a_table_or_a_scenario_file(brief, tmp_path):
    scenario = mfl.generate(6, 20, seed=1)
    mfl.save(scenario, tmp_path / "exact.json")
    (tmp_path / "exact.csv").write_text("x,y\n" + "".join(f"{c.x},{c.y}\n" for c in scenario.clients))
    for file in ("exact.json", "exact.csv"):
        found = json.loads(brief(scenario, "--json", "--algorithm", "planned", "--forecast", tmp_path / file).out)
        assert [plan["cost"] for plan in found["plans"]] == pytest.approx([p["cost"] for p in found["known"]["plans"]])
