import pytest

from mfl import GreatCircle, InputError
from mfl.formats.tables.geography import cities
from tests.formats.reading import read


def degrees(content, **choices):
    scenario, _ = read(content, opening_cost=1, **choices)
    assert scenario.costs == GreatCircle()
    return [(round(client.y), round(client.x)) for client in scenario.clients]


@pytest.mark.parametrize(
    ("content", "places"),
    [
        ("city\nMÜNCHEN\nlodz\nNew York\nSaint Louis, Missouri\n", [(48, 12), (52, 19), (41, -74), (39, -90)]),
        ("city\nPortland, ME\nPortland OR\nCambridge (UK)\n", [(44, -70), (46, -123), (52, 0)]),
        ("town,state\nParis,TX\nLondon,\n", [(34, -96), (52, 0)]),
        ("town,state,country\nPerth,WA,Australia\nLondon,Ontario,CA\n", [(-32, 116), (43, -81)]),
        ("city,province\nLondon,ON\nAugsburg,Bayern\n", [(43, -81), (48, 11)]),
        ("name,population\nOslo,7\nHelsinki,6\n", [(60, 11), (60, 25)]),
        ("Oslo\nHelsinki\n", [(60, 11), (60, 25)]),
        ("Oslo,7\nHelsinki,6\n", [(60, 11), (60, 25)]),
    ],
)
def test_cities_are_placed(content, places):
    assert degrees(content) == places


def test_a_city_that_dwarfs_its_namesakes_is_taken_and_said_but_not_among_their_neighbours():
    assert "likeliest city of that name: Paris (France)" in read("city\nParis\nOslo\n", opening_cost=1)[1]
    with pytest.raises(InputError, match=r"'Paris' in row 4 \(Paris, TX or Paris, France"):
        read("city\nHouston\nLubbock\nParis\n", opening_cost=1)


def test_many_towns_of_one_country_stay_in_it():
    content = "city\nLeeds\nGlasgow\nLondon\nYork\nNewcastle\nPerth\n"
    assert degrees(content)[-2:] == [(55, -2), (56, -3)]
    assert "Perth (United Kingdom)" in read(content, opening_cost=1)[1]
    with pytest.raises(InputError, match=r"Perth, United Kingdom or Perth, Australia"):
        degrees(content + "Oslo\n")


def test_unknown_and_ambiguous_names_are_listed_and_can_be_settled():
    content = "city\nOslo\nPortland\nAtlantys\nNowhere\nPortland\n"
    with pytest.raises(
        InputError, match=r"'Portland' in row 3 \(Portland, OR.*'Atlantys' in row 4 \(unknown\) and 'Now"
    ):
        degrees(content)
    answers = {"Portland": "Portland, Maine", "Atlantys": "31.2, -24.4", "Nowhere": ""}
    assert degrees(content, cities=answers) == [(60, 11), (44, -70), (31, -24), (44, -70)]
    assert "as you chose: row 5" in read(content, opening_cost=1, cities=answers)[1]
    with pytest.raises(InputError, match="'Springfield' is not one city"):
        degrees(content, cities=answers | {"Portland": "Springfield"})


def test_a_state_that_has_no_such_city_is_not_overruled():
    with pytest.raises(InputError, match=r"'Paris, NV' in row 2 \(unknown\)"):
        degrees("city,state\nParis,NV\n")


def test_a_misspelt_name_has_suggestions():
    assert cities.similar("Pitsburgh")[0].label == "Pittsburgh, PA"
