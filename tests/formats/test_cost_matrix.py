import pytest

from mfl import Client, Facility, InputError, Matrix, Scenario
from tests.formats.reading import read

ROWS = [["", "X", "Y", "Kansas City"], ["Opening cost", "4", "6", "0"], ["007", "1", "", "2.5"], ["NA", "0", "3", "-"]]
MEANT = Scenario(
    [Facility(name="X", cost=4), Facility(name="Y", cost=6), Facility(name="Kansas City", cost=0)],
    [Client(name="007", costs=[1, None, 2.5]), Client(name="NA", costs=[0, 3, None])],
    costs=Matrix(),
)


def text(rows, separator=","):
    return "".join(separator.join(row) + "\n" for row in rows)


@pytest.mark.parametrize(
    "content",
    [
        text(ROWS),
        text(ROWS, ";").replace(".", ","),
        "Freight rates\n\n" + text(ROWS, "\t"),
        text([ROWS[0], *ROWS[2:], ROWS[1]]),
        text(zip(*ROWS, strict=True)),
        "Warehouse" + text(zip(*ROWS, strict=True)).replace("Opening cost", "fixed cost"),
        text([*row, extra] for row, extra in zip(ROWS, ["remark", "", "urgent", ""], strict=True)),
        text([*row, extra] for row, extra in zip(ROWS, ["Total", "10", "3.5", "3"], strict=True)),
    ],
)
def test_either_way_round_with_missing_links(content):
    scenario, notes = read(content)
    assert scenario == MEANT
    assert "no such link (2 cells in all)" in notes


@pytest.mark.parametrize(
    ("content", "sites"),
    [
        (",A,B\nu,1,2\nv,3,4\n", ("A", "B")),
        ("site / customer,A,B\nu,1,2\nv,3,4\n", ("u", "v")),
        (",A,B\nDepot 1,1,2\nDepot 2,3,4\n", ("Depot 1", "Depot 2")),
        ("\t1\t2\n1\t5\t6\n2\t7\t8\n", ("1", "2")),
        ("city,Lyon,Nice\nLyon,0,470\nNice,470,0\n", ("Lyon", "Nice")),
        (",I,J,K\nu,1,2,3\n", ("I", "J", "K")),
    ],
)
def test_without_opening_costs_the_direction_is_guessed_and_said(content, sites):
    scenario, notes = read(content, opening_cost=1)
    assert scenario.names == sites
    assert "Read as a cost matrix with a row for each" in notes


def test_weights_and_k():
    scenario, notes = read("customer,A,B,demand,k\ncost,5,6,,\nu,1,2,10,2\nv,3,4,,\n")
    assert (scenario.matrix.tolist(), scenario.needs.tolist()) == ([[10, 20], [3, 4]], [2, 1])
    assert "multiplied" in notes


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (text(ROWS).replace("2.5", "-2"), "Row 3, column 'Kansas City' holds '-2'"),
        (text(ROWS).replace("6", ""), "Row 2, column 'Y' is empty"),
        (text(ROWS).replace("0,3", ","), r"Client 2 \(NA\) needs 1 facility and can reach none"),
        ("name,east,north,cost\nA,1,2,3\nB,4,5,6\n", "says where a row is"),
        ("site,customer,cost\n1,1,3\n1,2,4\n2,1,5\n", "says where a row is"),
    ],
)
def test_faults_and_tables_that_are_no_matrix(content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_a_name_that_sounds_like_a_cost_stays_a_name():
    assert read("name,x,y,cost\nPrice,1,2,3\nLow Cost Depot,4,5,6\n")[0].names == ("Price", "Low Cost Depot")
    scenario, _ = read(",Weight Watchers,B\nLow cost shop,3,4\nAnnual fixed cost,1,2\n")
    assert (scenario.names, scenario.clients[0].name) == (("Weight Watchers", "B"), "Low cost shop")
    assert "'Price' is taken as the opening costs" in read(",A,B\nPrice,1,2\nProvo,3,4\n")[1]
