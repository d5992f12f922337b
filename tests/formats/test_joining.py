import numpy as np
import pytest

from mfl import Client, Facility, InputError, Matrix, Scenario
from mfl.formats.choices import Choices
from mfl.formats.files import examine
from mfl.formats.tables.past import as_past, forecast
from tests.formats.reading import read, read_files

SITES = ("Warehouses", "id,name,fixed cost\nW1,North,100\nW2,South,200\n")
CUSTOMERS = ("Customers", "id,name,demand\n007,Bakery,2\n8,School,3\n")
COSTS = ("Distances", ",8,7\nw2,4,3\nw1,2,1\n")
MEANT = Scenario(
    [Facility(name="North", cost=100), Facility(name="South", cost=200)],
    [Client(name="Bakery", weight=2, costs=[1, 3]), Client(name="School", weight=3, costs=[2, 4])],
    costs=Matrix(),
)


@pytest.mark.parametrize(
    ("tables", "note"),
    [
        ([COSTS, ("Times", ",8,7\nw2,9,9\nw1,9,9\n")], "'Times' is not used"),
        ([("Solution", ",8,7\nw2,0,1\nw1,1,0\n"), ("Sheet4", COSTS[1])], "'Solution' is not used"),
        ([("Lanes", "from,to,km\n7,W1,1\n8,W1,2\n7,W2,3\n8,W2,4\n9,W2,5\n")], "customers in 'Customers': '9'"),
        (
            [
                (
                    "Distances",
                    "name,North,South,Bakery,School\nNorth,0,9,1,2\nSouth,9,0,3,4\nBakery,1,3,0,9\nSchool,2,4,9,0",
                )
            ],
            "",
        ),
    ],
)
def test_tables_are_joined_by_name_in_the_order_of_the_lists(tables, note):
    scenario, notes = read_files([*tables, CUSTOMERS, SITES])
    assert scenario == MEANT
    assert note in notes


@pytest.mark.parametrize(
    ("costs", "message"),
    [
        (",8,9\nw2,4,3\nw1,2,1\n", "customers do not match. Only in 'Customers': '007'. Only in 'Distances': '9'"),
        (",8,7\nw2,4,3\nw3,2,1\n", "sites do not match. Only in 'Warehouses': 'W1'. Only in 'Distances': 'w3'"),
        (",8,7,opening cost\nw2,4,3,1\nw1,2,1,1\n", "give 'w1' different opening costs"),
        (",8,7\nw2,4,3\nw1,2,1\nw1,5,5\n", "has 2 sites called 'w1'"),
    ],
)
def test_names_and_values_that_do_not_match_are_listed(costs, message):
    with pytest.raises(InputError, match=message):
        read_files([SITES, CUSTOMERS, ("Distances", costs)])


def test_a_table_can_say_what_it_holds_by_its_name_alone():
    tables = [("Fixed costs.csv", "plant,value\nw1,100\nw2,200\n"), ("Demand", "u,v\n2,3\n")]
    scenario, _ = read_files([*tables, ("Freight", ",u,v\nw1,1,2\nw2,3,4\n")])
    assert (scenario.opening_costs.tolist(), scenario.matrix.tolist()) == ([100, 200], MEANT.matrix.tolist())


def test_lists_with_positions_take_demands_from_a_list_and_no_costs_from_sales():
    tables = [("Places", "name,x,y,cost\na,0,0,1\nb,3,4,1\n"), ("Demand", "name,demand\nb,5\na,6\n")]
    scenario, notes = read_files([*tables, ("Sales", "customer,Jan,Feb,Mar\na,1,2,3\nb,4,5,6\n")])
    assert scenario.matrix.tolist() == [[0, 30], [25, 0]]
    assert notes == "The table 'Sales' is not used."


def test_codes_name_the_places_only_where_a_join_needs_them():
    places = ("Places", "StoreID,x,y,cost\n11,0,0,1\n12,3,4,1\n")
    assert read_files([places])[0].names == ("A", "B")
    scenario, _ = read_files([places, ("Demand", "StoreID,demand\n12,5\n11,6\n")])
    assert (scenario.names, scenario.weights.tolist()) == (("11", "12"), [6, 5])


def past(content, scenario):
    (table,) = examine(("past", content.encode()), Choices(), [])
    return forecast(as_past(table), scenario, Choices(), [])


def test_past_customers_get_their_costs_to_todays_sites():
    assert past("customer,demand\nschool,7\n", MEANT) == [Client(name="school", weight=7, costs=[2, 4])]
    assert np.array(past("customer,South,North\nInn,8,9\n", MEANT)[0].costs).tolist() == [9, 8]
    plane, _ = read("x,y,cost\n1,2,3\n")
    assert past("x,y\n5,6\n", plane) == [Client(x=5, y=6)]
    for content, scenario, message in (("name,demand\nInn,1\n", MEANT, "'Inn'"), ("lat,lon\n5,6\n", plane, "one kind")):
        with pytest.raises(InputError, match=message):
            past(content, scenario)
