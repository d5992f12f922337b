"""The Briefing's XLSX, CSV and GeoJSON."""

import csv
import io
import json
from dataclasses import replace

import pytest
from openpyxl import load_workbook
from openpyxl.utils.escape import unescape

import mfl
from mfl.formats.exports import site_list, site_map
from tests.briefings import AWKWARD_NAMES, awkwardly_named, brief, company

BRIEFING = brief(awkwardly_named(), outage_cost=1000)
TWO = BRIEFING.own


def test_names_stay_text_in_the_workbook():
    book = load_workbook(io.BytesIO(site_list.to_xlsx(BRIEFING, TWO, ["=A1"])))
    assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"s", "n", "b"}
    for title in ("Sites", "Customers"):
        assert sorted(unescape(cell.value) for cell in book[title]["A"][1:]) == sorted(AWKWARD_NAMES)
    assert book["Assumptions"]["A2"].value == "=A1"
    headings, *rows = book["Sites"].values
    columns = dict(zip(headings, zip(*rows, strict=True), strict=True))
    assert sum(columns["opening_cost"] + columns["connection_cost"]) == pytest.approx(TWO.cost)
    assert columns["already_open"] == (True, *[False] * 6)


def test_no_name_in_the_csv_is_a_formula():
    rows = list(csv.DictReader(io.StringIO(site_list.to_csv(BRIEFING, TWO).decode("utf-8-sig"))))
    assert sorted(row["site"].removeprefix("'") for row in rows) == sorted(AWKWARD_NAMES)
    assert not any(cell.startswith(tuple("=+-@")) for row in rows for cell in row.values())
    # Each of the 7 customers, of weight 2, has 2 sites, and needs the other one to be down as well.
    assert sum(float(row["expected_loss_if_it_fails"]) for row in rows) == pytest.approx(7 * 2 * 2 * 0.05 * 1000)


def test_the_map_keeps_names_and_does_not_go_round_the_world():
    features = json.loads(site_map.to_geojson(BRIEFING, TWO, []))["features"]
    kinds = {
        kind: [f for f in features if f["properties"]["kind"] == kind] for kind in ("site", "customer", "connection")
    }
    for kind, x in (("site", 179), ("customer", -179)):
        found = {f["properties"]["name"]: f["geometry"]["coordinates"] for f in kinds[kind]}
        assert found == {name: [x, 5 * n] for n, name in enumerate(AWKWARD_NAMES)}
    assert sum(f["properties"]["cost"] for f in kinds["connection"]) == pytest.approx(TWO.trace.cost.connection)
    halves = [[[-179, 0], [-180, 2.5]], [[180, 2.5], [179, 5]]]
    assert kinds["connection"][1]["geometry"] == {"type": "MultiLineString", "coordinates": halves}


def test_a_plane_is_not_passed_off_as_the_earth():
    briefing = brief(mfl.generate(2, 2))
    with pytest.raises(mfl.InputError, match="latitude"):
        site_map.to_geojson(briefing, briefing.own, [])


def test_every_file_says_which_network_it_is_what_closes_and_what_is_made_up():
    scenario = replace(company(8, 30, today=5), costs=mfl.GreatCircle())
    briefing = brief(scenario, None, outage_cost=3000, standby=0.1, yearly=True)
    best, other = briefing.recommended, briefing.alternatives[-1]
    assert best.closed and best is not other
    for network in (best, other):
        rows = list(csv.DictReader(io.StringIO(site_list.to_csv(briefing, network).decode("utf-8-sig"))))
        marks = {(row["network"], row["recommended"], row["made_up"]) for row in rows}
        assert marks == {(network.name, str(network is best), "price per km")}
        assert [row["site"] for row in rows if row["action"] == "close"] == [scenario.names[j] for j in network.closed]
        paid = sum(float(row["opening_cost"]) + float(row["connection_cost"]) for row in rows)
        features = json.loads(site_map.to_geojson(briefing, network, []))["features"]
        mapped = sum(each["properties"].get(key, 0) for each in features for key in ("cost", "opening_cost"))
        assert [paid, mapped] == pytest.approx([network.cost] * 2)
