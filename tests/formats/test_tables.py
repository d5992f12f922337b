import codecs
import re
import unicodedata
from dataclasses import replace

import pytest

from mfl import Client, Euclidean, Facility, GreatCircle, InputError, Scenario, Wording
from mfl.formats.files import parse
from tests.formats.reading import read

CLEAN = """type,name,x,y,cost,weight
facility,Köln Süd,10.5,20.25,12500.5,
facility,NA,70,10,1500,
client,007,40.5,10,,1200
client,007,40.5,10,,1200
client,=1+1,5,-5.5,,3
"""
MEANT = Scenario(
    [Facility(name="Köln Süd", x=10.5, y=20.25, cost=12500.5), Facility(name="NA", x=70, y=10, cost=1500)],
    [Client(name="007", x=40.5, y=10, weight=1200)] * 2 + [Client(name="=1+1", x=5, y=-5.5, weight=3)],
)
HEADER, BODY = CLEAN.split("\n", 1)
GERMAN = CLEAN.replace(",", ";").replace(".", ",")

SAVED = {
    "clean": CLEAN,
    "byte-order mark": codecs.BOM_UTF8 + CLEAN.encode(),
    "UTF-16 with tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-be"),
    "UTF-32": CLEAN.encode("utf-32"),
    "accents apart": unicodedata.normalize("NFD", CLEAN),
    "Windows line ends": CLEAN.replace("\n", "\r\n"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "decimal commas": GERMAN,
    "thousands points": GERMAN.replace("12500,5", "12.500,50 €").replace("1500", "1.500 €"),
    "thousands spaces": GERMAN.replace("12500,5", "12\u202f500,5").replace("1200", "1\xa0200"),
    "thousands commas": CLEAN.replace("12500.5", '"$12,500.50"').replace("1500", '"$1,500"'),
    "accountants' minus": CLEAN.replace("-5.5", "(5.5)"),
    "typographic minus": CLEAN.replace("-5.5", "−5.5"),
    "exponents": CLEAN.replace("1200", "1.200E+03"),
    "stated separator": "sep=;\n" + GERMAN,
    "bars": CLEAN.replace(",", "|"),
    "padding": CLEAN.replace(",", " , "),
    "empty rows": CLEAN.replace("\n", "\n\n,,,,,\n"),
    "empty edges": "".join(f",{line},\n" for line in CLEAN.splitlines()),
    "short rows": CLEAN.replace(",\n", "\n"),
    "capitals": HEADER.upper() + "\n" + BODY.replace("facility", "FACILITY").replace("client", "Client"),
    "other words": "Role,Site Name,X (km),yCoord,Fixed Cost [€],annual_demand\n" + BODY.replace("client", "customer"),
    "stores beside depots": CLEAN.replace("facility", "depot").replace("client", "store"),
    "type column by its content": CLEAN.replace("type", "what"),
    "columns reversed": "\n".join(",".join(line.split(",")[::-1]) for line in CLEAN.splitlines()),
    "code fence": f"```csv\n{CLEAN}```\n",
}


@pytest.mark.parametrize("way", SAVED)
def test_every_way_of_saving_gives_the_same_scenario_and_no_doubt(way):
    currency = next((sign for sign in "€$" if isinstance(SAVED[way], str) and sign in SAVED[way]), "")
    assert read(SAVED[way]) == (replace(MEANT, wording=Wording(currency=currency)), "")


@pytest.mark.parametrize(
    ("content", "note"),
    [
        ("Sites and costs, 2031\n\nExported,5 rows\n" + CLEAN, "title above the table: rows 1 and 3"),
        (f"{HEADER}\n,,km,km,(EUR),t\n{BODY}", "units: row 2"),
        (CLEAN + "Total,,166.5,44.75,14000.5,2403\n", "totals: row 7"),
        (CLEAN + "\nSource: our survey\n", "remark below the table: row 8"),
        (CLEAN.replace("\n", ",owner\n"), "not used: 'owner'"),
        (CLEAN + "client,Closed,1,1,,0\n", "'weight' is 0 in row 7"),
        (CLEAN.replace("1500,", "1500,9"), "'weight' is not used in row 3"),
        (CLEAN.replace("1200", '"1,200"'), "Row 4, column 'weight' holds '1,200', taken as 1200"),
        (GERMAN.replace("1200", "1.200"), "Row 4, column 'weight' holds '1.200', taken as 1200"),
        (CLEAN.replace("cost", "cost (000s)"), "'cost (000s)' is read as written"),
        (CLEAN.encode("cp1252"), "(cp1252), line 2 has 'Köln'"),
    ],
)
def test_what_is_left_out_or_assumed_is_said(content, note):
    scenario, notes = read(content)
    assert scenario == MEANT
    assert note in notes


def test_loading_warns_of_what_it_leaves_out(caplog):
    assert parse((CLEAN + "Total,,1,1,1,1\n").encode()).scenario == MEANT
    assert caplog.messages == ["mfl: Left out as totals: row 7."]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("1500", "-1", "Row 3, column 'cost' holds '-1'. Use a number from 0"),
        ("1500", "NaN", "Row 3, column 'cost' holds 'NaN'"),
        ("1500", "1e999", "Row 3, column 'cost' holds '1e999'"),
        ("1500", "15k", "Row 3, column 'cost' holds '15k'"),
        ("1500", "10²", "Row 3, column 'cost' holds '10²'"),
        ("1500", '"15,5"', "Row 2 has '12500.5': use one decimal mark"),
        ("1500", "", "Row 3, column 'cost' is empty"),
        ("12500.5,\nfacility,NA,70,10,1500", "$5,\nfacility,NA,70,10,€6", "Row 2 has '$5': use one unit"),
        ("70", "", "Row 3, column 'x' is empty"),
        (",3\n", ",3,000\n", "Row 6 has 7 cells, and row 1 has 6"),
        ("NA", '"NA', "Row 3 opens a quote"),
        ("NA", "N" * 201, "Row 3, column 'name' is 201 characters long"),
        ("facility,NA", "facilty,NA", "Row 3, column 'type' holds 'facilty'"),
        ("=1+1,5,-5.5,,3\n", "", "Row 6, column 'x' is empty"),
        ("facility", "client", "No row is a site"),
        (",y,", ",height,", "There is a column for x, and none for y"),
        (",x,y,", ",a,b,", "says where a row is"),
        (BODY, "", "no rows under its header"),
        (CLEAN, "\n \n", "The file is empty"),
    ],
    ids=lambda value: value[:20],
)
def test_a_fault_is_named_with_its_place(old, new, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read(CLEAN.replace(old, new))


def test_a_number_that_nothing_settles_is_asked_about():
    content = "x;y;cost\n1;2;1.234\n"
    with pytest.raises(InputError, match=r"Row 2, column 'cost' holds '1\.234', which can be 1\.234 or 1234"):
        read(content)
    assert [read(content, decimal=mark)[0].facilities[0].cost for mark in ("point", "comma")] == [1.234, 1234]
    assert read(content.replace("1.234", "42.000"))[0].facilities[0].cost == 42000
    assert read(content.replace(";", ","))[0].facilities[0].cost == 1.234


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("cp1252", "Zoë’s café £"),
        ("cp1250", "Gdańsk"),
        ("cp1251", "Москва"),
        ("cp1254", "Muğla"),
        ("cp932", "さいたま"),
    ],
)
def test_code_pages(encoding, name):
    assert read(f"name,x,y,cost\n{name},1,2,3\n".encode(encoding))[0].names == (name,)


def test_a_stated_encoding_beats_the_guess_and_a_mixture_is_refused():
    assert read("name,x,y,cost\nKoń,1,2,3".encode("cp1250"), encoding="cp1250")[0].names == ("Koń",)
    with pytest.raises(InputError, match="Line 3 has a letter in another encoding"):
        read(CLEAN.encode().replace(b"NA", b"N\xc4"))


def test_rows_that_are_both_take_the_opening_cost_and_k_given():
    content = "name x y k\nA 0 0 1\nB  3 4\n"
    with pytest.raises(InputError, match="--opening-cost"):
        read(content)
    assert read(content, opening_cost=0, k=2)[0] == Scenario(
        [Facility(name="A", x=0, y=0, cost=0), Facility(name="B", x=3, y=4, cost=0)],
        [Client(name="A", x=0, y=0, k=1), Client(name="B", x=3, y=4)],
        2,
        Euclidean(),
    )
    with pytest.raises(InputError, match="3 connections need 3 facilities"):
        read(content, opening_cost=1, k=3)


def test_the_opening_cost_given_fills_gaps_only():
    assert read(CLEAN.replace("1500", ""), opening_cost=7)[0].opening_costs.tolist() == [12500.5, 7]


def test_of_two_columns_that_fit_the_user_hears():
    scenario, notes = read("x,y,shipping cost,site cost,first.demand,second.demand\n1,2,3,4,5,6\n")
    assert (scenario.facilities[0].cost, scenario.clients[0].weight) == (4, 5)
    assert "'first.demand' is taken as the weight; 'second.demand' could be too" in notes


@pytest.mark.parametrize(
    "place",
    [
        "-33.875;-70.625",
        "-33,875;-70,625",
        "33.875° S;W 70.625",
        "33°52′30″S;70°37.5'W",
        "33-52-30S;070:37:30W",
        "335230S;70 37 30 W",
        "-33.875;289.375",
    ],
)
def test_degrees(place):
    scenario, _ = read(f"lat;lng;cost\n{place};1\n", price_per_km=2)
    assert (scenario.costs, scenario.client_points.tolist()) == (GreatCircle(2), [[-70.625, -33.875]])


def test_swapped_latitude_and_longitude():
    with pytest.raises(InputError, match=r"Row 3, column 'lat' holds '-118\.2'\. Latitude and longitude look swapped"):
        read("lat,lon,cost\n-74,40.7,1\n-118.2,34,1\n")
    europe = "\n48.86,2.35,1\n52.52,13.4,1\n40.42,-3.7,1\n51.5,-0.12,1\n"
    assert "look swapped. Row 2, column 'lat'" in read("lon,lat,cost" + europe)[1]
    assert read("lat,lon,cost" + europe)[1] == ""


def test_the_accounting_format():
    assert read('x,y,cost\n1,2, $ -   \n1,2," $ 1,200.00 "\n')[0].opening_costs.tolist() == [0, 1200]


@pytest.mark.parametrize(
    "content",
    [
        'name,Coordinates\na,"(-33.875, -70.625)"\n',
        "name;lon/lat\na;-70.625 -33.875\n",
        "id,geometry\n1,SRID=4326;POINT Z (-70.625 -33.875 9)\n",
        "LatD,LatM,LatS,NS,LonD,LonM,LonS,EW\n33,52,30,S,70,37,30,W\n",
        "Latitude (S),West longitude\n33.875,70.625\n",
        "region,lat,lon\nN,-33.875,-70.625\n",
    ],
)
def test_a_position_in_one_column_or_in_many(content):
    assert read(content, opening_cost=1)[0].client_points.tolist() == [[-70.625, -33.875]]


@pytest.mark.parametrize(
    ("row", "doubt"),
    [("40.6,73.9", "A sign looks wrong in row 6"), ("-74,40.6", "swapped in row 6"), ("12,99", "other rows: row 6")],
)
def test_a_stray_row_is_named_and_places_all_over_the_world_are_not(row, doubt):
    assert doubt in read(f"lat,lon\n40.7,-74\n40.8,-74.2\n40.9,-73.8\n41,-74\n{row}\n", opening_cost=1)[1]
    assert not read("lat,lon\n40.7,-74\n51.5,-0.1\n35.7,139.7\n-33.9,151.2\n48.9,2.35\n", opening_cost=1)[1]


def test_values_parted_by_spaces_stay_under_their_headings():
    aligned = "type      name       x  y  fixed cost  demand\nsite      A          1  2  100\n"
    scenario, notes = read(aligned + "customer  u          3  4              7\n")
    assert (scenario.opening_costs.tolist(), scenario.weights.tolist(), notes) == ([100], [7], "")
    assert read("name      x  y\nNew York  1  2\nBoston    4  5\n", opening_cost=1)[0].names == ("New York", "Boston")
    with pytest.raises(InputError, match="Row 1 has 7 words, and no row has more than 4 values"):
        read("store number x y weekly unit sales\n1 2 3 4\n")


def test_a_plan_comes_from_a_column_or_a_row():
    assert read("name,x,y,cost,planned\nA,1,2,3,no\nB,1,2,3,TRUE\nC,1,2,3,\n")[0].planned == (1,)
    scenario, _ = read(",A,B\ncost,5,6\nPlanned,1,0\nu,1,2\n")
    assert (scenario.planned, len(scenario.clients)) == ((0,), 1)
    assert "not used: 'planned'" in read("name,x,y,cost,planned\nA,1,2,3,2031\n")[1]
