import math

import numpy as np
import pytest

import mfl
from mfl import GreatCircle, InputError
from tests.formats.reading import benchmark, read

CAP = " 2 3\n capacity 7.\n 50 0.\n 9\n 1. 2\n 9 3\n 4 9 5 6.5\n"
SIMPLE = "FILE: tiny\n2 3 0\n1 7 1 3 5\n2 0 2 4\n6.5\n"
COVER = "3 2\n7 0\n1 2\n2 1\n2\n1 1\n"
POINTS = "NAME : two\nDIMENSION: 2\nEDGE_WEIGHT_TYPE : GEO\nNODE_COORD_SECTION\n 1 38.24 -5.30\n 2 0 1e1\nEOF\n"


@pytest.mark.parametrize(
    ("content", "matrix"),
    [
        (CAP, [[1, 2], [3, 4], [5, 6.5]]),
        (SIMPLE, [[1, 2], [3, 4], [5, 6.5]]),
        (COVER, [[math.inf, 0], [0, 0], [0, math.inf]]),
    ],
)
def test_layouts_are_told_apart_by_content(content, matrix):
    scenario, _ = read(content.replace("\n", "\r\n").encode("utf-16"))
    assert (scenario.opening_costs.tolist(), scenario.matrix.tolist()) == ([7, 0], matrix)


def test_a_file_that_fits_two_layouts_is_asked_about():
    both = "2 2\n5 6 2 1 2 4 1 2 1 2"
    with pytest.raises(InputError, match="--layout"):
        read(both)
    assert [read(both, layout=name)[0].opening_costs.tolist() for name in ("cap", "set-cover")] == [[6, 1], [5, 6]]


def test_demands_first_is_told_from_cap_by_its_lines_then_by_its_values_and_else_asked():
    links = np.random.default_rng(0).integers(1000, 9000, (9, 3))  # customers × sites
    demands, sites = [3, 8, 5, 9, 4, 7, 6, 2, 5], "3 9\n50 70\n60 80\n40 90\n"
    first = [demands, *links.T]
    for records in (first, [[demand, *row] for demand, row in zip(demands, links, strict=True)]):
        for parting in ("\n", " "):
            content = sites + parting.join(" ".join(map(str, record)) for record in records)
            scenario, notes = read(content, layout="demands-first" if records is first and parting == " " else None)
            assert scenario.matrix.tolist() == links.tolist()
            assert "this is the uncapacitated problem" in notes
    assert read("2 3\n50 7\n50 8\n4\n9 5\n6\n2 8\n3\n7 1\n")[0].matrix.tolist() == [[9, 5], [2, 8], [7, 1]]
    with pytest.raises(InputError, match="--layout cap or --layout demands-first"):
        read("2 3\n50 7\n50 8\n4 9 5\n6 2 8\n3 7 1\n")


def test_cap_is_read_with_a_note_where_another_layout_only_fits_by_chance():
    rows = [[4, 9, 5], [6, 2, 8], [3, 7, 1], [5, 4, 6], [8, 3, 2], [2, 6, 7]]
    apart = [[demand, 4 * a + 20, 4 * b + 20] for demand, a, b in rows]
    for records, parting in ((rows, "\n"), (apart, " ")):
        scenario, notes = read(parting.join(" ".join(map(str, line)) for line in [[2, 6], [50, 7], [50, 8], *records]))
        assert scenario.matrix.tolist() == [record[1:] for record in records]
        assert "also fit demands-first" in notes


def test_a_short_line_after_the_demands_tells_them_from_costs_that_run_on():
    scenario, notes = read("2 5\n50 7\n50 8\n4 9 5 6\n2\n8 3 7 1\n5 6 2 4\n9 3\n")
    assert scenario.matrix.T.tolist() == [[8, 3, 7, 1, 5], [6, 2, 4, 9, 3]]
    assert "site by site" in notes


def test_public_cap71_with_its_demands_first_has_the_same_costs():
    cap = mfl.load(benchmark("cap71.txt"))
    demands = benchmark("cap71.txt").read_text().split()[34::17]
    lines = ["16 50", *(f"5000 {cost}" for cost in cap.opening_costs), " ".join(demands)]
    lines += [*(" ".join(map(str, row)) for row in cap.matrix.T), "932615.75"]
    scenario, notes = read("\n".join(lines))
    assert scenario == cap
    assert "932615.75, is taken as a published optimum" in notes


def test_a_graph_counts_the_last_of_a_repeated_edge_and_links_nothing_that_is_apart():
    scenario, notes = read("4 3 1\n1 2 5\n2 3 0\n2 1 7\n", opening_cost=1)
    assert scenario.matrix[0].tolist() == [0, 7, 7, math.inf]
    assert "last length counts" in notes and "p = 1 is not used" in notes


def test_an_explicit_matrix_with_directions_a_depot_and_a_spare_section():
    content = (
        "DIMENSION: 3\nCAPACITY: 9\nEDGE_WEIGHT_SECTION\n999 1 2\n3 999 4\n5 6 999\nDEMAND_SECTION\n1 0\n2 10\n3 1\n"
    )
    scenario, notes = read(content + "DEPOT_SECTION\n1\n-1\nTIME_WINDOW_SECTION\n1 0 5\nEOF", opening_cost=1)
    assert scenario.matrix.tolist() == [[10, 0, 60], [2, 4, 0]]
    assert all(part in notes for part in ("'TIME_WINDOW_SECTION'", "uncapacitated", "diagonal", "differ by direction"))


def test_geo_points_are_degrees_and_minutes():
    scenario, _ = read(POINTS, opening_cost=3)
    assert scenario.costs == GreatCircle()
    assert scenario.client_points.ravel().tolist() == pytest.approx([-5.5, 38.4, 10, 0])
    assert read(POINTS.replace("GEO", "EUC_2D"), opening_cost=3)[0].facility_points[0].tolist() == [38.24, -5.3]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CAP[:-5], "take 13 numbers after the counts, and it has 12"),
        (CAP.replace("6.5", "-1"), "Line 7 holds '-1'"),
        (CAP.replace("6.5", "nan"), "Line 7 holds 'nan'"),
        (SIMPLE[:-5], "Check that it is whole"),
        (SIMPLE.replace("\n2 0", "\n5 0"), "facility 2 is numbered 5"),
        (COVER.replace("1 1\n", "1 3\n"), "client 3 lists something other than set numbers"),
        ("4000 100000\n1 2", "pairs are too many"),
        ("900000000 900000000\n1 2", "too many"),
        ("4999 1 1\n1 2 3\n", "pairs are too many"),
        ("DIMENSION: 9000\nEDGE_WEIGHT_SECTION\n1 2 3", "9,000 facilities are too many"),
        ("DIMENSION: 3\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n1 2", "3 nodes take 3 numbers"),
        (POINTS.replace("EOF", "DEMAND_SECTION\n1 5"), "DEMAND_SECTION and the nodes differ in '2'"),
        (POINTS.replace(": 2", ": 3"), "DIMENSION says 3 points, and the file lists 2"),
        (POINTS.replace(": 2", ": 85900"), "85,900 facilities are too many"),
        (POINTS.replace("1e1", "1 2"), "Line 6 is"),
        (POINTS.replace("NODE_COORD", "DISPLAY_DATA"), "no NODE_COORD_SECTION"),
        (POINTS, "does not say what opening a site costs"),
    ],
)
def test_faults(content, message):
    with pytest.raises(InputError, match=message):
        read(content)


@pytest.mark.parametrize(
    ("name", "optimum"),
    [
        ("cap71.txt", 932615.75),
        ("cap131.txt", 793439.5625),
        ("111EuclS.txt", 96116),
        ("B1.1", 23468),
        ("scp41.txt", 429),
    ],
)
def test_public_files_have_their_published_optimum(name, optimum):
    assert mfl.solve(mfl.load(benchmark(name))).total == pytest.approx(optimum, rel=1e-9)


@pytest.mark.parametrize(
    ("name", "shape", "first_cost", "last_link"),
    [("capa.txt", (1000, 100), 2141200, 11118.67771), ("MO1", (100, 100), 200.55, 8.89313)],
)
def test_public_files_that_are_slow_to_solve(name, shape, first_cost, last_link):
    scenario = mfl.load(benchmark(name))
    assert (scenario.matrix.shape, scenario.opening_costs[0], scenario.matrix[-1, -1]) == (shape, first_cost, last_link)


def test_public_points_and_cities():
    berlin, _ = read(benchmark("berlin52.tsp").read_bytes(), opening_cost=1)
    assert (len(berlin.clients), berlin.matrix[0, 1]) == (52, pytest.approx(666.108, abs=1e-3))
    ulysses, _ = read(benchmark("ulysses22.tsp").read_bytes(), opening_cost=1)
    assert (len(ulysses.clients), ulysses.matrix[0, 1]) == (22, pytest.approx(509, abs=2))  # TSPLIB's own distance
    us = mfl.load(benchmark("city1990.csv"))
    assert (len(us.clients), us.costs) == (88, GreatCircle())
    assert us.facilities[0] == mfl.Facility(name="New York", x=-73.945478, y=40.670543, cost=189600)
    assert us.clients[0].weight == 7322564
