import json
from pathlib import Path

import pytest

import mfl
from mfl.cli import main

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.fixture
def convert(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def convert(*flags, **files):
        for name, content in files.items():
            Path(name).write_text(content, encoding="utf-8")
        return mfl.load("out.json") if main(["convert", "-o", "out.json", *map(str, flags)]) == 0 else None

    return convert


def test_a_table_runs_directly_as_its_conversion_does(convert, capsys):
    assert convert(EXAMPLES / "sites.csv").k == 1
    assert "5 facilities, 10 clients" in capsys.readouterr().out
    results = []
    for file in ("out.json", EXAMPLES / "sites.csv"):
        assert main(["run", str(file), "--k", "2", "--json"]) == 0
        results.append(json.loads(capsys.readouterr().out))
    assert results[0] == results[1]


def test_two_tables(convert):
    flags = ["a", "--clients", "b", "--opening-cost", 9, "--k", 2, "--price-per-km", 3]
    scenario = convert(*flags, a="city\nOslo\nHelsinki\n", b="lat;lon\n59,3;18\n")
    assert (scenario.names, scenario.opening_costs.tolist()) == (("Oslo", "Helsinki"), [9, 9])
    assert (scenario.client_points.tolist(), scenario.k, scenario.costs.price) == ([[18, 59.3]], 2, 3)


def test_the_guess_is_printed_and_can_be_corrected(convert, capsys):
    flags = ["--column", "latitude=Y", "--column", "longitude=x", "--column", "weight=", "--column", "cost=lease"]
    scenario = convert("a", *flags, a="x,y,lease,demand\n10,50,7,3\n")
    assert (scenario.costs.id, scenario.facilities[0].cost, scenario.clients[0].weight) == ("great-circle", 7, 1)
    out, err = capsys.readouterr()
    assert "longitude=x, latitude=y, cost=lease" in out
    assert "not used: 'demand'" in err
    assert convert("a", "--rows", "costs-by-site", "--opening-cost", 1, a=",A\nu,1\nv,2\n").names == ("u", "v")
    assert convert("a", "--city", "Portland=Portland, ME", a="city,cost\nPortland,1\n").facilities[0].x > -71


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ([], "a site costs. Give one opening cost for all sites. With mfl convert, use --opening-cost C."),
        (["--opening-cost", "-1"], "The opening cost is -1"),
        (["--opening-cost", "1", "--k", "2"], "2 connections need 2 facilities"),
        (["--opening-cost", "1", "--clients", "bad"], "bad: Row 2, column 'y' holds 'two'"),
        (["--opening-cost", "1", "--clients", "earth"], "Use one kind in both"),
        (["--clients", "cap"], "complete by itself"),
        (["--column", "cost=rent"], "No column is headed 'rent'. There are: x and y."),
        (["--column", "size=x"], "knows no field 'size'"),
        (["-o", "a"], "a is an input"),
    ],
)
def test_a_refusal_is_one_message_and_writes_nothing(convert, capsys, flags, message):
    assert convert("a", *flags, a="x,y\n1,2\n", bad="x,y\n1,two\n", earth="lat,lon\n1,2\n", cap="1 1 0 5 0 3") is None
    out, err = capsys.readouterr()
    assert message in err
    assert (out, err.count("\n"), Path("out.json").exists()) == ("", 1, False)


def test_a_price_per_km_off_the_map_gets_a_note(convert, capsys):
    assert convert(EXAMPLES / "sites.csv", "--price-per-km", 2) == convert(EXAMPLES / "sites.csv")
    assert capsys.readouterr().err.count("--price-per-km is not used") == 1
