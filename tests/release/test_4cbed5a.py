"""What release 4cbed5a offered still works, and its files and links give the same numbers."""

import csv
import json
from pathlib import Path

import pytest

import mfl
from mfl.cli import main
from mfl.formats import scenario_file, share_link
from tests.release import offered

THEN = json.loads(Path(__file__).with_name("4cbed5a.json").read_text(encoding="utf-8"))


def close(number):
    return pytest.approx(float(number), rel=1e-11)


def test_every_name_keeps_its_parameters_and_gains_only_optional_ones():
    now = offered.names()
    assert set(THEN["names"]) <= set(now)
    for name, then in THEN["names"].items():
        in_place = [parameter for parameter in then if not parameter.startswith("*")]
        assert now[name][: len(in_place)] == in_place, name
        assert set(then) <= set(now[name]), name
        assert all("=" in parameter for parameter in set(now[name]) - set(then)), name


@pytest.mark.parametrize("command", THEN["flags"])
def test_every_command_keeps_its_flags(command):
    assert {"-h"} < set(THEN["flags"][command]) <= set(offered.flags(command))


@pytest.mark.parametrize("model", THEN["cases"])
def test_files_and_links_replay(model):
    case = THEN["cases"][model]
    scenario = scenario_file.loads(case["file"])
    assert scenario == share_link.unpack(case["s"])
    assert scenario_file.dumps(scenario) == case["file"]
    assert mfl.solve(scenario).total == close(case["optimum"])
    for query, then in case["links"]:
        assert offered.replay({**query, "s": case["s"]}) == (then and [then[0], close(then[1])]), query


def test_a_sweeps_file_is_picked_up_and_gets_the_same_numbers(tmp_path):
    (file := tmp_path / "sweep.csv").write_text("".join(THEN["sweep"].splitlines(keepends=True)[:2]))
    assert main([*offered.SWEEP, "--csv", str(file)]) == 0

    def cells(text, number):
        return [number(c) if c[:1].isdigit() else c for row in sorted(csv.reader(text.splitlines())) for c in row]

    assert cells(file.read_text(), float) == cells(THEN["sweep"], close)
