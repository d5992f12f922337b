"""The edges of each kind of table: what belongs to it, and what only looks as if it did."""

import json
import re

import pytest

from mfl import Euclidean, GreatCircle, InputError
from mfl.formats.choices import Choices
from mfl.formats.files import examine
from mfl.formats.tables.guessing import with_column
from mfl.formats.tables.past import candidates
from mfl.formats.tables.values.vocabulary import Field
from tests.formats.reading import read, read_files, saved, workbook

LINKS = "site,customer,cost\nA,u,3\nA,v,4\nA,w,5\nB,u,6\nB,v,7\nB,w,8\n"


@pytest.mark.parametrize(
    ("corner", "rows", "by_site", "names_the_other"),
    [
        ("From \\ To", 2, True, False),
        ("From \\ To", 4, True, True),
        ("From \\ To", 7, False, True),
        ("To / From", 4, False, False),
        ("Supply \\ Demand", 2, True, False),
        ("From \\ Warehouse", 2, False, False),
        ("Store \\ Warehouse", 2, True, True),
        ("Distance (km)", 2, False, True),
        ("customer", 2, False, False),
    ],
)
def test_the_corner_says_which_edge_holds_the_sites(corner, rows, by_site, names_the_other):
    scenario, notes = read(
        f"{corner},u,v,w\n" + "".join(f"r{i},{i + 5},7,{9 - i}\n" for i in range(rows)), opening_cost=1
    )
    assert (scenario.names[0] == "r0", "may also be" in notes) == (by_site, names_the_other)


def test_degrees_with_a_decimal_comma_are_asked_about_and_costs_with_many_decimals_are_not():
    with pytest.raises(InputError, match="latitude in 'Szél' and the longitude in 'Hossz'"):
        read("Név;Szél;Hossz;Igény\na;47,497;19,040;4\nb;46,253;20,141;7\nc;47,531;21,627;9\n")
    costs = "customer,Ash,Elm,Oak\nu,12.3456,71.0021,3.1415\nv,55.9134,8.4471,40.7712\nw,31.0078,29.5509,88.1203\n"
    assert read(costs, opening_cost=1)[0].names == ("Ash", "Elm", "Oak")


def test_the_second_tier_takes_its_demands_from_a_list_of_warehouses():
    tables = [("a", LINKS.replace("site,customer", "plant,warehouse")), ("b", "warehouse,demand\nu,3\nv,4\nw,5\n")]
    scenario, _ = read_files([*tables, ("c", "plant,fixed cost\nA,1\nB,2\n")])
    assert (scenario.opening_costs.tolist(), scenario.weights.tolist()) == ([1, 2], [3, 4, 5])


def test_a_list_of_links_that_lacks_a_column_has_no_other_reading_to_offer():
    (table,) = examine(("a", LINKS.replace("site,customer", "plant,warehouse").encode()), Choices(), [])
    assert table.assumed and not with_column(table, Field.WEIGHT, table.columns[2]).assumed


def test_a_piece_may_have_its_columns_in_another_order_and_one_more():
    book = workbook(A=[["customer", "km"], ["u", 1], ["v", 2]], B=[["KM", "Customer", "remark"], [3, "u", "toll"]])
    scenario, notes = read(saved(book), opening_cost=1)
    assert (scenario.names, scenario.matrix[0].tolist()) == (("A", "B"), [1, 3])
    assert "not used: 'remark'" in notes


def test_sheets_stay_apart_if_they_repeat_pairs_or_are_named_by_the_user_and_a_fault_names_its_sheet():
    def sheet(site, last=2):
        return [["site", "customer", "km"], [site, "u", 1], [site, "v", last]]

    with pytest.raises(InputError, match="'Summer' and 'Winter' can each give the costs"):
        read(saved(workbook(Summer=sheet("A"), Winter=sheet("A"))))
    with pytest.raises(InputError, match="'A' and 'B' can each give the costs"):
        read(saved(workbook(A=sheet("A"), B=sheet("B"))), apart=["B"])
    with pytest.raises(InputError, match="Row 3 of 'B', column 'km' holds 'far'"):
        read(saved(workbook(A=sheet("A"), B=sheet("B", "far"))))


@pytest.mark.parametrize(
    "demand",
    [
        "month,u,v,w\nJan,1,3,5\nFeb,2,4,6\n",
        "customer,product,units\nu,a,1\nu,b,2\nv,a,3\nv,b,4\nw,a,5\nw,b,6\n",
        "customer,product,demand\nu,a,1\nu,b,2\nu Total,,3\nv,a,7\nv,b,\nw,a,11\nw,b,0\n",
    ],
)
def test_demand_is_summed(demand):
    scenario, notes = read_files([("Lanes", LINKS), ("Demand", demand)], opening_cost=1)
    assert scenario.weights.tolist() == [3, 7, 11]
    assert "sum of its rows" in notes and "no customer" not in notes


@pytest.mark.parametrize(
    ("rows", "ranges"),
    [
        ([["Customer", "Sites", None], [None, "A", "B"], ["u", 1, 2], ["v", 4, 5]], ["A1:A2", "B1:C1"]),
        ([["Region", "Customer", "A", "B"], ["North", "u", 1, 2], [None, "v", 4, 5]], ["A2:A3"]),
        ([["Customer", "A", None, "B"], ["u", 1, None, 2], ["v", 4, None, 5]], ["B1:C1", "B2:C2", "B3:C3"]),
        ([[2030], [], ["Customer", "A", "B"], ["u", 1, 2], [], ["v", 4, 5]], ["A1:C2", "A4:A5", "B4:B5", "C4:C5"]),
    ],
)
def test_cells_that_are_merged_for_the_look_add_no_place(rows, ranges):
    book = workbook(Data=rows)
    for cells in ranges:
        book.active.merge_cells(cells)
    scenario, _ = read(saved(book), opening_cost=1)
    assert (scenario.names, scenario.matrix.tolist()) == (("A", "B"), [[1, 2], [4, 5]])


def test_an_empty_column_inside_one_table_does_not_part_it():
    assert read("name,x,y,,id,demand\na,1,2,,7,3\nb,2,3,,8,4\n", opening_cost=1)[0].weights.tolist() == [3, 4]


@pytest.mark.parametrize(
    ("content", "customers", "note"),
    [
        (LINKS.replace(",w,", ",Total Wine,"), 3, "not found to be the sum"),
        ("customer,A,B\nu,1,3\nv,3,5\nNorth Total,2,4\nw,5,5\n", 4, "not found to be the sum"),
        ("customer,A,B\nu,1,3\nTotal Wine,3,5\nNorth Total,4,8\nw,5,5\nSouth Total,5,5\n", 3, "totals: rows 4 and 6"),
        ("customer,A,B\nu,1,3\nv,3,5\nw,4,8\nx,5,5\n", 4, ""),
        ("name,x,y,demand\na,1,2,3\nb,2,2,4\nTotal,9,9,7\nc,3,3,5\n", 4, ""),
    ],
)
def test_only_a_sum_is_left_out_as_one(content, customers, note):
    scenario, notes = read(content, opening_cost=1)
    assert len(scenario.clients) == customers and note in notes


def test_totals_far_down_a_long_list():
    rows = [*((f"c{i}", i % 7) for i in range(2600)), ("Total", sum(i % 7 for i in range(2600)))]
    content = "site,customer,km\n" + "".join(f"{site},{name},{km}\n" for site in "ABC" for name, km in rows)
    assert read(content, opening_cost=1)[0].matrix.shape == (2600, 3)


def test_times_and_numbers_do_not_mix():
    assert read("customer,A,B,opens\nu,1,2,8:00\nv,3,4,9:30\n", opening_cost=1)[0].names == ("A", "B")
    assert read("customer,A,B\nopening cost,5,6\nu,26:00,0\nv,0:05:30,1:00\n")[0].matrix.tolist() == [
        [1560, 0],
        [5.5, 60],
    ]
    for cells, cure in ((("1:20", "45", "0:10"), "write it as h:mm"), (("80", "0:45", "10"), "Use a plain number")):
        with pytest.raises(InputError, match=f"Row 3, column 'cost' .*{cure}"):
            read("site,customer,cost\nA,u,{}\nA,v,{}\nB,u,{}\n".format(*cells), opening_cost=1)


@pytest.mark.parametrize(
    ("content", "doubt"),
    [
        ("lat,lon\n40.7,74.0\n42.36,71.06\n39.95,75.16\n38.9,77.0\n41.88,87.6\n", "a minus on the longitude"),
        ("lat,lon\n33.87,151.2\n37.8,144.96\n27.47,153.03\n34.9,138.6\n", "a minus on the latitude"),
        ("POINT_X,POINT_Y\n178.44,-18.14\n-179.83,-16.79\n177.45,-17.81\n", "choose 'POINT_X' as the longitude"),
        ("customer,A,B\nu,0,999999\nv,999999,0\n", "The cost 999999 (2 pairs)"),
        ("name,x,y\nA,1,1\nA (copy),1,1\nB,2,2\n", "at one place: 'A' and 'A (copy)'"),
    ],
)
def test_doubts(content, doubt):
    assert doubt in read(content, opening_cost=1)[1]


def test_a_far_site_is_no_placeholder():
    assert "no route" not in read("customer,A,B\nu,12,840\nv,31,999\n", opening_cost=1)[1]


def test_the_decimal_mark_given_is_noted_for_each_table_that_it_changes():
    tables = [("sites", "site;x;y;cost\nA;0;0;2,5\n"), ("customers", 'customer,x,y,demand\nu,1,1,"1,500"\n')]
    scenario, notes = read_files(tables, decimal="comma")
    assert scenario.weights.tolist() == [1.5]
    assert re.findall(r"(\w+): Row 2, column '\w+' holds '1,500', taken as 1.5 by your", notes) == ["customers"]


def test_each_sheet_of_customers_can_be_the_past():
    rows = [["name", "x", "y"], ["u", 1, 1]]
    book = workbook(**{"Sites": rows, "Customers": rows, "Customers last year": rows, "About": [["Our plan"]]})
    found = examine(("a", saved(book)), Choices(), [])
    assert [table.name for table in candidates(found)] == ["Customers", "Customers last year"]


@pytest.mark.parametrize(("code", "model"), [(27700, Euclidean), (3857, Euclidean), (4167, GreatCircle)])
def test_geojson_is_in_degrees_unless_it_is_projected(code, model):
    point = {"type": "Feature", "geometry": {"type": "Point", "coordinates": [10, 20]}}
    system = {"type": "name", "properties": {"name": f"urn:ogc:def:crs:EPSG::{code}"}}
    content = json.dumps({"type": "FeatureCollection", "crs": system, "features": [point]})
    assert read(content, opening_cost=1)[0].costs == model()


@pytest.mark.parametrize(
    ("content", "capacities"),
    [
        ("name,x,y,capacity,demand\nA,1,2,50,3\nB,2,3,,4\n", [50, None]),
        ("name,x,y,capacity\nA,1,2,50\nB,2,3,60\n", [None, None]),
        ("name,x,y,capacity,demand\nA,1,2,50,3\nB,2,3,plenty,4\n", [None, None]),
        ("customer,A,B,demand\ncapacity,50,60,\nu,1,2,3\n", [50, 60]),
        ("site,customer,km,demand,capacity\nA,u,1,3,50\nA,v,1,4,50\nB,u,2,3,60\nB,v,2,4,60\n", [50, 60]),
        ("site,customer,km,demand,capacity\nA,u,1,3,50\nA,v,1,4,55\nB,u,2,3,60\nB,v,2,4,60\n", [None, None]),
    ],
)
def test_a_sites_capacity_is_kept_where_there_are_weights_to_fill_it(content, capacities):
    assert [site.capacity for site in read(content, opening_cost=1)[0].facilities] == capacities
