"""Small, invented files in layouts that people really use. Their totals were found by brute force."""

import json
from pathlib import Path

import numpy as np
import pytest

import mfl
from mfl.cli import main

CASES = Path(__file__).parent / "cases"


@pytest.mark.parametrize("case", json.loads((CASES / "expected.json").read_bytes()), ids=lambda case: case["file"])
def test_a_file_gives_its_own_problem(case, tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(CASES)
    status = main(["convert", case["file"], *case["flags"], "-o", str(tmp_path / "out")])
    out, err = capsys.readouterr()
    assert status == (2 if "refusal" in case else 0)
    assert case.get("refusal", case.get("note", "")) in err
    if status:
        return
    scenario = mfl.load(tmp_path / "out")
    assert f"Read {len(scenario.facilities)} sites and {len(scenario.clients)} customers: connection costs from" in out
    if "total" in case:
        assert mfl.solve(scenario).total == pytest.approx(case["total"])
    if "clients" in case:
        assert np.c_[scenario.client_points, scenario.weights] == pytest.approx(np.array(case["clients"]))
