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
        (text(ROWS).replace("2.5", "#DIV/0!"), "Row 3, column 'Kansas City' holds '#DIV/0!'"),
        ("Filiale,A,B,C\n4,9,2,3\n17,5,6,7\n23,2,2,2\n31,8,1,3\n", "holds their names, or as .* holds costs"),
        ("12,5,7\n5,10,3\n", "--column FIELD=HEADING or --rows costs-by-customer"),
    ],
)
def test_faults_and_tables_that_are_no_matrix(content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_a_name_that_sounds_like_a_cost_stays_a_name():
    assert read("name,x,y,cost\nPrice,1,2,3\nLow Cost Depot,4,5,6\n")[0].names == ("Price", "Low Cost Depot")
    scenario, _ = read(",Weight Watchers,B\nLow cost shop,3,4\nAnnual fixed cost,1,2\n")
    assert (scenario.names, scenario.clients[0].name) == (("Weight Watchers", "B"), "Low cost shop")
    names = ["Boise ID", "Tractor Supply", "Total Wine", "Long Key"]
    scenario, _ = read(";Location A;West Point\n" + "".join(f"{name};1,5;2,5\n" for name in names), opening_cost=1)
    assert ([client.name for client in scenario.clients], scenario.matrix[0].tolist()) == (names, [1.5, 2.5])
    assert "'Price' is taken as the opening costs" in read(",A,B\nPrice,1,2\nProvo,3,4\n")[1]


@pytest.mark.parametrize(
    ("content", "note"),
    [
        ("From/To,u,v,w,Availability\nA,1,2,3,70\nB,4,5,6,90\nRequirement,1,1,1,3\n", "uncapacitated problem"),
        ("Plant,u,v,w,Low Capacity,High Capacity\nA,1,2,3,7,9\nB,4,5,6,7,9\n", "'Low Capacity' is not used"),
        (",A,B\nu,1,4\nv,2,5\nw,3,6\nCapacity,50,50\nAverage,2,5\n", "Row 6, 'Average', is not used"),
        ("id,name,zip,A,B,C\n1,u,48213,1,4,\n2,v,48377,2,5,\n3,w,48000,3,6,\n", "not used: 'id' and 'zip'"),
        ('"A" "B"\n"u" 1 4\n"v" 2 5\n"w" 3 6\n', "row for each customer"),
        ("0,48213,48377\n48112,1,4\n48797,2,5\n49343,3,6\n", "numbers in row 1 are taken as the names"),
        ("A,B,\n1,4,u\n2,5,v\n3,6,w\n9,9,Capacity\n", "uncapacitated problem"),
        ("Site 1,Site 2\n1,4\n2,5\n3,6\n", "column 'Site 1' is the first site"),
        ("Plant,u,v,w,Limite\nA,1,2,3,70\nB,4,5,6,90\nC,,,,80\n", "'Limite' is taken as a customer, though"),
    ],
)
def test_only_costs_become_costs(content, note):
    scenario, notes = read(content, opening_cost=1)
    assert scenario.matrix[:3, :2].tolist() == [[1, 4], [2, 5], [3, 6]]
    assert note in notes


@pytest.mark.parametrize(
    "content",
    [
        ",A,B,C\nA,0,,\nB,5,0,\nC,7,3,0\n",
        ",A,B,C\nA,-,5,7\nB,5,-,3\nC,7,3,-\n",
        "from,to,km\nA,B,5\nA,C,7\nB,C,3\n",
    ],
)
def test_gaps_between_the_same_places_are_asked_about(content):
    with pytest.raises(InputError, match="--gaps mirror or --gaps no-link"):
        read(content, opening_cost=1)
    assert read(content, opening_cost=1, gaps="mirror")[0].matrix.tolist() == [[0, 5, 7], [5, 0, 3], [7, 3, 0]]
    assert "link" in read(content, opening_cost=1, gaps="no-link")[1]
