import json
import subprocess
import sys
from pathlib import Path

import pytest

import mfl
from mfl.cli import main

ROOT = Path(__file__).parents[2]
ONE, TWO, SCATTER = (str(ROOT / "tests" / "cases" / f"{n}.json") for n in ("one-client", "two-clients", "scatter"))


def test_json(capsys):
    assert main(["run", TWO, "--algorithm", "nonmetric", "--option", "unit=1", "--option", "alpha=0.5", "--json"]) == 0
    assert json.loads(capsys.readouterr().out) == {
        "algorithm": "nonmetric",
        "cost": {"opening": 10, "connection": 15.5, "total": 25.5},
        "open": [0, 1],
        "arrivals": [
            {"opened": [0, 1], "connected": [0, 1], "total": 17},
            {"opened": [], "connected": [1, 0], "total": 25.5},
        ],
    }


def test_k_and_seed_reach_the_run(capsys):
    main(["run", SCATTER, "--algorithm", "nonmetric-independent", "--k", "2", "--seed", "9", "--json"])
    expected = mfl.run(mfl.load(SCATTER, k=2), "nonmetric-independent", seed=9)
    assert json.loads(capsys.readouterr().out)["cost"]["total"] == expected.cost.total


def test_the_table(capsys):
    main(["run", ONE])
    lines = [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]
    assert (lines[1], lines[-1]) == ("1 A and B A and B 80.000", "total 80.000")


def test_a_plugin_runs_and_the_engine_needs_no_screen():
    command = [sys.executable, "-X", "importtime", "-m", "mfl", "run", ONE, "--json", "--algorithm", "bold"]
    done = subprocess.run([*command, "--plugin", "examples/my_algorithm.py"], cwd=ROOT, capture_output=True, text=True)
    assert json.loads(done.stdout)["cost"]["total"] == 80
    assert "streamlit" not in done.stderr
    assert "plotly" not in done.stderr


def refusal(capsys, *arguments):
    assert main(arguments) != 0
    printed = capsys.readouterr()
    assert not printed.out
    assert printed.err.count("\n") == 1
    return printed.err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([ONE, "--k", "4"], "4 connections need 4 facilities"),
        ([ONE, "--k", "two"], "See mfl run --help"),
        ([ONE, "--seed", "-1"], "The seed is -1. Use a whole number of at least 0."),
        ([ONE, "--algorithm", "best"], "no algorithm 'best'. Use one of: metric-primal-dual"),
        ([ONE, "--option", "beta=1"], "It has no options"),
        ([ONE, "--algorithm", "nonmetric", "--option", "beta=1"], "Use one of: unit, horizon, alpha"),
        ([ONE, "--algorithm", "nonmetric", "--option", "alpha=1"], "Option alpha is 1"),
        ([ONE, "--algorithm", "nonmetric", "--option", "unit=nan"], "Option unit is nan"),
        ([ONE, "--option", "alpha"], "NAME=NUMBER"),
        ([ONE, "--option", "alpha=0.1,0.5"], "once for each value"),
        ([ONE, "--alg", "greedy"], "unrecognized arguments: --alg"),
        ([ONE, "--plugin", "absent.py"], "Cannot read absent.py"),
        ([TWO], "Use a non-metric algorithm"),
        (["absent.json"], "Cannot read absent.json"),
    ],
)
def test_bad_arguments(capsys, arguments, message):
    assert message in refusal(capsys, "run", *arguments)


@pytest.mark.parametrize("command", ["run", "optimum"])
@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"k": 2,', '"k": 2', "not valid JSON at line 5"),
        ('"version": 1', '"version": 7', "Upgrade mfl"),
        ("100.0", "NaN", "Facility 3: The opening cost is nan"),
        ("100.0", "1e999", "Facility 3: The opening cost is inf"),
        ("100.0", "-5", "Facility 3: The opening cost is -5"),
        ('"euclidean"', '"range", "radius": 5', "Client 1 needs 2 facilities and can reach none"),
    ],
)
def test_bad_files(capsys, tmp_path, command, old, new, message):
    (path := tmp_path / "bad.json").write_text(Path(ONE).read_text().replace(old, new))
    assert message in refusal(capsys, command, str(path))


@pytest.mark.parametrize("command", ["run", "optimum"])
def test_an_empty_board(capsys, tmp_path, command):
    mfl.save(mfl.Scenario([]), tmp_path / "empty.json")
    assert "Add a facility" in refusal(capsys, command, str(tmp_path / "empty.json"))


def test_a_forecast_file_gives_the_plan(capsys):
    assert main(["run", SCATTER, "--algorithm", "planned", "--forecast", SCATTER, "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["cost"]["total"] == pytest.approx(mfl.solve(mfl.load(SCATTER)).total)
