import json
import shlex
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
        (["--table", "b=sites"], "No sheet or file is called 'b'"),
        (["-o", "a"], "a is an input"),
    ],
)
def test_a_refusal_is_one_message_and_writes_nothing(convert, capsys, flags, message):
    assert convert("a", *flags, a="x,y\n1,2\n", bad="x,y\n1,two\n", earth="lat,lon\n1,2\n", cap="1 1\n0 5\n0 3") is None
    out, err = capsys.readouterr()
    assert message in err
    assert (out, err.count("\n"), Path("out.json").exists()) == ("", 1, False)


def test_a_price_per_km_off_the_map_gets_a_note(convert, capsys):
    assert convert(EXAMPLES / "sites.csv", "--price-per-km", 2) == convert(EXAMPLES / "sites.csv")
    assert capsys.readouterr().err.count("--price-per-km is not used") == 1


def test_each_command_says_what_it_read(convert, capsys):
    line = "Read 5 sites and 10 customers: connection costs from the straight-line distance; opening costs from column"
    convert(EXAMPLES / "sites.csv")
    assert line in capsys.readouterr().out
    for command in ("run", "optimum", "brief"):
        assert main([command, str(EXAMPLES / "sites.csv"), "--json"]) == 0
        out, err = capsys.readouterr()
        assert json.loads(out) and line in err


ORDERS = "name,type,x,y,cost,existing,ordered\nA,site,1,2,30,yes,\nB,site,1,2,40,no,\n"
ORDERS += "u,customer,4,5,,,03/02/2030\nv,customer,4,5,,,01/04/2030\n"


def test_open_sites_and_dates_are_offered_and_never_applied_unasked(convert, capsys):
    scenario = convert("a", a=ORDERS)
    assert (scenario.opening_costs.tolist(), [c.date for c in scenario.clients]) == ([30, 40], [None, None])
    out, err = capsys.readouterr()
    assert '--column "open=existing"' in out and '--column "date=ordered"' in out
    assert err.count("not used unless you choose it") == 2
    sites = convert("a", "--column", "open=existing").facilities
    assert [(site.cost, site.yearly_cost) for site in sites] == [(0, 30), (40, None)]
    assert convert("a", "--column", "date=ordered") is None
    assert "3 February 2030 or 2 March 2030" in capsys.readouterr().err
    arrivals = convert("a", "--column", "date=ordered", "--dates", "month-first").clients
    assert [(client.name, str(client.date)) for client in arrivals] == [("v", "2030-01-04"), ("u", "2030-03-02")]


@pytest.mark.parametrize(
    "days",
    [
        ("2030-01-31", "2030-01-30 18:00:00"),
        ("31.01.2030", "30.1.30"),
        ("1/31/2030 9:05 PM", "1/31/2030 11:00 AM"),
        ("31-Jan-30", "January 3rd 2030"),
        ("47514", "47513.5"),
    ],
)
def test_ways_to_write_a_date(convert, days):
    scenario = convert("a", "--column", "date=on", a="name,x,y,cost,on\nlate,1,2,3,{}\nearly,1,2,3,{}\n".format(*days))
    assert (scenario.clients[1].name, str(scenario.clients[1].date)) == ("late", "2030-01-31")


def test_each_question_names_a_flag_that_settles_it(convert, capsys):
    files = {
        "trips": "student,school,minutes\nu,A,1\nu,B,2\nv,A,3\nv,B,4\nw,A,5\nw,B,6\n",
        "codes": "Filiale,A,B,C\n4,9,2,3\n17,5,6,7\n23,2,2,2\n31,8,1,3\n",
        "bare": "12,5,7\n5,10,3\n",
        "summer": ",A,B\nu,1,2\n",
        "winter": ",A,B\nu,3,4\n",
    }
    for inputs, last_cost in ((["trips"], 6), (["codes"], 3), (["bare"], 3), (["summer", "winter"], 2)):
        assert convert(*inputs, "--opening-cost", 1, **files) is None
        flags = shlex.split(
            capsys.readouterr().err.partition("With mfl convert, use ")[2].strip(".\n").split(" or ")[-1]
        )
        assert convert(*inputs, "--opening-cost", 1, *flags).matrix[-1, -1] == last_cost


def test_a_list_of_links_whose_cost_is_taken_away_asks_for_one(convert, capsys):
    tiers = "plant,warehouse,cost\nA,u,1\nA,v,2\nB,u,3\nB,v,4\n"
    assert convert("a", "--opening-cost", 1, "--column", "site=warehouse", a=tiers).names == ("u", "v")
    assert "may also be" not in capsys.readouterr().err
    assert convert("a", "--column", "link=") is None
    assert "use --column link=HEADING" in capsys.readouterr().err
