import json
import re
import subprocess
import sys
from dataclasses import replace

import pytest

import mfl
from mfl.cli import main
from mfl.scenarios.demos import DEMOS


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
    assert "That figure is made up" in brief(demo).out
    assert "That figure is made up" not in brief(demo, "--outage-cost", 3).out


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--failure-chance", 5], "from 0 to 1"),
        (["--outage-cost", "nan"], "The outage cost is nan"),
        (["--outage-cost", -1], "The outage cost is -1"),
        (["--algorithm", "nonmetric"], "more connections than they ask for"),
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
