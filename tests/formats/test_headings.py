"""Headings and labels as people word them."""

import math

import pytest

from mfl import InputError
from tests.formats.reading import read, read_files

COSTS = [[1, 4], [2, 5], [3, 6]]  # customers × sites


@pytest.mark.parametrize("extra", ["Limit", "Capacité max", "Variable cost", "Handling cost per unit", "Min distance"])
def test_an_amount_beside_a_matrix_is_no_customer(extra):
    scenario, notes = read(f",u,v,w,Lease cost,{extra}\nA,1,2,3,7,4\nB,4,5,6,8,5\nNeed,1,1,1,,\nSource: a survey\n")
    assert (scenario.matrix.tolist(), scenario.opening_costs.tolist()) == (COSTS, [7, 8])
    assert extra in notes and "remark" in notes


def test_a_rim_in_unknown_words_is_doubted():
    _, notes = read(",u,v,w,Tarjonta\nA,1,2,3,4\nB,4,5,6,5\nKysyntä,2,2,2,\n", opening_cost=1)
    assert "'Tarjonta' is taken as a site, though" in notes and "'Kysyntä' is taken as a customer, though" in notes


@pytest.mark.parametrize(
    ("content", "shape"),
    [
        ("Customer,North cost,South cost\nu,1,4\nv,2,5\n", (2, 2)),
        ("Tract,Ash,Elm,Oak\n7,1,2,3\n4,4,5,6\n", (2, 3)),
        ("Parcel,S1,S2,S3\n7,1,2,3\n4,4,5,6\n", (2, 3)),
        ("Depot,Ash,Elm,Oak\n7.5,1,2,3\n4,4,5,6\n", (2, 4)),
        ("7,5,9,6,8\n7,9,4,5,6\n3,8,6,9,4\n", (3, 5)),
        ("Name  X  Y\nAsh Green  1  2\nElm  3  4\n", (2, 2)),
        ("ARPLatitude,ARPLongitude\n50,8\n51,9\n", (2, 2)),
        ("LAT_DD,LONG_DD\n50,8\n51,9\n", (2, 2)),
    ],
)
def test_no_place_is_lost_or_added(content, shape):
    assert read(content, opening_cost=1)[0].matrix.shape == shape


def test_a_point_from_r_has_its_longitude_first():
    assert read('name,geometry\nA,"c(8.5, 50.5)"\n', opening_cost=1)[0].client_points.tolist() == [[8.5, 50.5]]


def links(header):
    rows = [f"{'uvw'[i]},{'AB'[j]},{i * j},{COSTS[i][j]}" for i in range(3) for j in range(2)]
    return "\n".join([header, *rows])


@pytest.mark.parametrize(
    "header", ["customer,site,toll cost,total cost", "customer,site,rate per km,cost", "Cliente,Almacén,rank,Distancia"]
)
def test_a_link_costs_its_total(header):
    assert read(links(header), opening_cost=1)[0].matrix.tolist() == COSTS


def test_a_part_of_the_links_cost_is_no_opening_cost():
    content = "site,customer,entry_cost,total_cost\nA,u,1,4\nA,v,1,5\nB,u,2,6\nB,v,2,7\n"
    assert read(content, opening_cost=9)[0].opening_costs.tolist() == [9, 9]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (links("customer,site,toll cost,fuel cost"), "link=toll cost.*link=fuel cost"),
        ("Lot,Ash,Elm,Oak\n70,1.5,2.5,3.5\n4,4.5,5.5,6.5\n9,1.5,2.5,3.5\n5,4.5,5.5,6.5\n", "holds their names, or"),
        ("name,lat,lon,A,B,C\nA,50,8,0,5,7\nB,51,9,5,0,3\nC,52,9,7,3,0\n", "--rows both or --rows costs-by-customer"),
    ],
)
def test_two_plausible_readings_are_asked_about(content, message):
    with pytest.raises(InputError, match=message):
        read(content, opening_cost=1)


@pytest.mark.parametrize(
    "content", [",A,B,C\ncost,1,1,1\nA,,5,7\nB,5,,3\nC,7,3,\n", ",A,B,C\nA,,5,7\nB,1,,3\nC,2,9,\n"]
)
def test_an_empty_diagonal_is_no_link_where_the_matrix_is_no_plain_chart_of_distances(content):
    scenario, notes = read(content, opening_cost=1)
    assert scenario.matrix.diagonal().tolist() == [math.inf] * 3
    assert "--gaps mirror" in notes


def test_a_matrix_of_the_right_size_is_not_dropped_for_its_names():
    sites, customers = "name,x,y,cost\nA,0,0,1\nB,1,1,1\n", "name,x,y\nu,0,1\nv,1,0\nw,2,2\n"
    with pytest.raises(InputError, match="do not match"):
        read_files([("sites", sites), ("customers", customers), ("Road", ",P,Q\nc1,1,4\nc2,2,5\nc3,3,6\n")])
