"""Places by name, from the offline list of cities of 15,000 people or more (GeoNames, CC BY 4.0)."""

import gzip
import json
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from difflib import get_close_matches
from functools import cache, cached_property
from importlib.resources import files
from typing import NamedTuple

from mfl.formats.tables.cells import folded
from mfl.formats.tables.values.vocabulary import word_lists

MOSTLY = 0.7  # the share of a table's places that lie near cities, where it is read rightly
_DWARFS = 10  # times the people of any namesake: then "Paris" is the one in France
_MANY = 6  # names; if that many can all be in one country, they are
_COUNTRY_NAMES = word_lists("countries")
_PROVINCES = {province: country for country, provinces in word_lists("provinces").items() for province in provinces}
_SHORT = {"saint": "st", "sankt": "st", "fort": "ft", "mount": "mt"}


class City(NamedTuple):
    name: str
    state: str  # in the United States only
    country: str
    longitude: float
    latitude: float
    people: int

    @property
    def label(self) -> str:
        return f"{self.name}, {self.state or _gazetteer().country_names[self.country]}"


class Match(NamedTuple):
    """`options` are the cities of that name, the likeliest first. `city` is None if the user must say."""

    city: City | None
    options: Sequence[City]


def _key(name: str) -> str:
    return " ".join(_SHORT.get(word, word) for word in folded(name).split())


class _Gazetteer:
    def __init__(self) -> None:
        data = json.loads(gzip.decompress(files("mfl").joinpath("data/cities.json.gz").read_bytes()))
        self._entries = data["cities"]
        self.country_names: dict[str, str] = {code: names[0] for code, names in data["countries"].items()}
        known = {code: (code, *names, *_COUNTRY_NAMES.get(code, ())) for code, names in data["countries"].items()}
        self.countries = {folded(name): code for code, names in known.items() for name in names}
        self.states = {folded(name): code for code, full in data["states"].items() for name in (code, full)}

    @cached_property
    def by_name(self) -> dict[str, list[City]]:
        index = defaultdict(list)
        for *facts, other_names in self._entries:
            city = City(*facts)
            for key in {_key(city.name), *other_names}:
                index[key].append(city)
        return dict(index)

    @cached_property
    def accented_words(self) -> set[str]:
        return {word for name, *_ in self._entries for word in name.split() if len(word) > 3 and not word.isascii()}

    @cached_property
    def squares(self) -> set[tuple[int, int]]:
        return {(round(entry[3]), round(entry[4])) for entry in self._entries}


_gazetteer = cache(_Gazetteer)


def are_cities(words: Sequence[str]) -> bool:
    return 2 * sum(len(word) > 2 and bool(find(word)) for word in words) > len(words)


def find(name: str) -> list[City]:
    """The cities that "Portland", "Portland, OR" or "Lyon, Rhône, France" can mean, the largest first."""
    gazetteer = _gazetteer()
    if found := gazetteer.by_name.get(_key(name)):
        return found
    punctuated = "," in name or "(" in name
    city, *areas = name.replace("(", ",").split(",") if punctuated else name.rsplit(" ", 1)
    found = gazetteer.by_name.get(_key(city), [])
    keys = [key for area in areas if (key := folded(area))]
    if len(keys) > 1 and gazetteer.countries.get(keys[-1], "US") != "US":
        keys = keys[-1:]  # the list knows no provinces
    for key in keys:
        state, countries = gazetteer.states.get(key), {gazetteer.countries.get(key), _PROVINCES.get(key)} - {None}
        if state or countries or not (punctuated and len(found) == 1 and not found[0].state):
            found = [city for city in found if city.state == state or city.country in countries]
    return found


def match(names: Iterable[str]) -> dict[str, Match]:
    """Each name's city, where one stands out. Among towns in Texas, Paris does not."""
    options = {name: find(name) for name in dict.fromkeys(names)}
    countries = Counter(found[0].country for found in options.values() if found)
    home = next((country for country, count in countries.items() if 2 * count > countries.total()), None)

    def clear(name: str, first: City, *others: City) -> bool:
        key = _key(name.split(",")[0])
        return all(
            first.people >= _DWARFS * other.people
            and not (other.country == home != first.country)
            and not (_key(other.name) == key != _key(first.name) and home != first.country)
            for other in others
        )

    at_home = {name: [city for city in found if city.country == home] for name, found in options.items() if found}
    domestic = len(at_home) >= _MANY and all(at_home.values())

    matches = {}
    for name, found in options.items():
        likely = at_home[name] if domestic and found else found
        city = likely[0] if likely and clear(name, *likely) else None
        matches[name] = Match(city, sorted(found, key=lambda city: city.country != home))
    return matches


def similar(name: str) -> list[City]:
    """What a name that is not in the list may have meant."""
    index, key = _gazetteer().by_name, _key(name.split(",")[0])
    close = get_close_matches(key, [other for other in index if other[:1] == key[:1]], n=5, cutoff=0.75)
    return list(dict.fromkeys(city for other in close for city in index[other]))[:8]


def inhabited_share(points: Sequence[tuple[float, float]]) -> float:
    """The share of points (longitude, latitude) whose square degree has a city."""
    squares = _gazetteer().squares
    return sum((round(x), round(y)) in squares for x, y in points) / len(points)


def known_words(text: str) -> int:
    """How many words of `text` are, accents and all, from a city's name."""
    return len(_gazetteer().accented_words.intersection(text.split()))
