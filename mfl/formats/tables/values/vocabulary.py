"""What headings and labels mean, by the words in data/words.toml."""

import re
import tomllib
from collections.abc import Sequence
from enum import StrEnum
from functools import lru_cache
from importlib.resources import files

from mfl.formats.tables.cells import Cell, folded


class Field(StrEnum):
    """What a column can mean. Where a heading suits two, the earlier wins."""

    LATITUDE = "latitude"
    LONGITUDE = "longitude"
    X = "x"
    Y = "y"
    COST = "cost"
    WEIGHT = "weight"
    K = "k"
    ROLE = "type"
    COUNTRY = "country"
    STATE = "state"
    CITY = "city"
    CAPACITY = "capacity"
    PLANNED = "planned"
    NAME = "name"
    # These are never guessed from one heading alone.
    OPEN = "open"
    DATE = "date"
    KEY = "key"  # what a table of costs calls the row
    SITE = "site"  # this and the next two make a list of links
    CUSTOMER = "customer"
    LINK = "link"


COORDINATES = {Field.X, Field.Y, Field.LATITUDE, Field.LONGITUDE}
AMOUNTS = (Field.COST, Field.WEIGHT, Field.CAPACITY)
OF_SITES = (Field.COST, Field.OPEN, Field.PLANNED, Field.CAPACITY)
OF_CUSTOMERS = (Field.WEIGHT, Field.K, Field.DATE)
EXTRAS = (*AMOUNTS, Field.K, Field.PLANNED)  # what a table of costs can say of a place, by a heading alone
OF_LINKS = (Field.SITE, Field.CUSTOMER, Field.LINK)


class Role(StrEnum):
    SITE = "site"
    CUSTOMER = "customer"
    BOTH = "both"


class Way(StrEnum):
    FROM = "from"
    TO = "to"


WORD_FILE = tomllib.loads(files("mfl").joinpath("data/words.toml").read_text(encoding="utf-8"))


def _split(words: str) -> list[str]:
    return [word.replace("_", " ") for word in words.split()]


def word_lists(topic: str) -> dict[str, set[str]]:
    return {key: set(_split(words)) for key, words in WORD_FILE[topic].items()}


WORDS = {key: set(_split(words)) for key, words in WORD_FILE.items() if isinstance(words, str)}
_PARTS, _UNLESS, _LINK_COSTS = word_lists("parts"), word_lists("unless"), [*word_lists("links").values()]
_HEADINGS = {Field(field): _split(words) for field, words in WORD_FILE["headings"].items()}
_HEADINGS[Field.NAME] += _split(f"{WORD_FILE['sites']} {WORD_FILE['customers']} location place store id")
_WHOLE = {its: (field, words.index(its)) for field, words in reversed(_HEADINGS.items()) for its in words}
_ROLES = dict.fromkeys(WORDS["sites"], Role.SITE) | dict.fromkeys(WORDS["customers"], Role.CUSTOMER)
_WAYS = {Way.FROM: WORDS["origins"], Way.TO: WORDS["destinations"]}
_PLAIN = WORDS["identifiers"].union(WORDS["identified"], WORDS["qualifiers"], _ROLES, *_PARTS.values(), *_LINK_COSTS)
_COUNT = re.compile(r"(?:tot|total)?(?:pop|population|demand)(?:est|estimate)?\d{0,4}")  # as in POP2000
_FACTOR = re.compile(r"thousand|million|\b(000s?|mio|tsd)\b|[$€£] ?[km]\b|\b[km] ?([$€£]|eur|usd)", re.IGNORECASE)
_PARTLY = 100  # ranks below every whole heading
_BRACKETED = re.compile(r"[(\[].*[)\]]")
_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z][a-z]|[XY]$|ID$)|(?<=[A-Z]{2})(?=[A-Z][a-z]{3})")


@lru_cache(maxsize=4096)
def meaning(heading: Cell) -> tuple[Field, int] | None:
    """What a heading most likely means, with a rank: the lower, the surer."""
    if not isinstance(heading, str) or len(heading) > 80:
        return None
    if found := _WHOLE.get(folded(_BRACKETED.sub("", heading))):
        return found
    words = set(words_of(re.sub(r"(?<=[a-z])ID$", "id", heading)))  # a StoreID is for joining, and no name
    for kind, parts in _PARTS.items():
        if not words.isdisjoint(parts) and not words & _UNLESS.get(kind, set()):
            return Field(kind), _PARTLY + ("id" in words) - bool(words & {"fixed", "opening"})
    if any(map(_COUNT.fullmatch, words)) and not words & _UNLESS[Field.WEIGHT]:
        return Field.WEIGHT, _PARTLY + 1
    return None


@lru_cache(maxsize=4096)
def words_of(label: Cell) -> tuple[str, ...]:
    """Without what is in brackets: "fixedCost (€)" is fixed and cost."""
    return tuple(folded(_CAMEL.sub(" ", _BRACKETED.sub("", str(label)[:200]))).split())


def plain_meaning(label: Cell) -> Field | None:
    """As `meaning`, for a label that may be a name: "Kansas City" and "Low Cost Depot" mean nothing."""
    if (found := meaning(label)) is None:
        return None
    field, rank = found
    if rank < _PARTLY - 1:
        return field
    words = {word for word in words_of(label) if not re.fullmatch(r"(?:19|20)\d\d", word)}
    if field is Field.WEIGHT:
        words = {word for word in words if not _COUNT.fullmatch(word) or re.search(r"^demand\d{1,3}$", word)}
    return field if field in AMOUNTS and words <= _PARTS[field] | WORDS["qualifiers"] else None


def has_factor(heading: str) -> bool:
    """Whether a heading, like "cost (k€)", says that its numbers are in thousands or more."""
    return _FACTOR.search(heading) is not None


def guess_columns(header: Sequence[Cell]) -> dict[Field, int]:
    ranked = sorted((found[1], column, found[0]) for column, cell in enumerate(header) if (found := meaning(cell)))
    return {field: column for _, column, field in reversed(ranked)}


def role(word: str) -> Role | None:
    return _ROLES.get(key := folded(word)) or {"f": Role.SITE, "c": Role.CUSTOMER, "both": Role.BOTH}.get(key)


def first_role(text: str) -> Role | None:
    """The role that a title such as "Our warehouses" or "site / customer" names first."""
    words = (word.rstrip("0123456789") for word in folded(_CAMEL.sub(" ", text)).split())
    return next((_ROLES[word] for word in words if word in _ROLES), None)


def is_identifier(heading: Cell) -> bool:
    """As "ID", "Cust No." and "zip code" are, and "Site No. 3" is not."""
    words = words_of(heading)
    return words[:1] == ("unnamed",) or (bool(words) and words[-1] in WORDS["identifiers"]) or heading == "#"


def is_corner(cell: Cell) -> bool:
    """Whether a cell can stand above the names of a matrix's rows, as "", "ID" and "from / to" can."""
    if not isinstance(cell, str) or re.search(r"^\d|\d$", cell):
        return is_identifier(cell)
    naming = plain_meaning(cell) in (Field.NAME, Field.CITY, Field.STATE, Field.COUNTRY)
    about_links = set(words_of(cell)) <= {"matrix", "i", "j"}.union(WORDS["areas"], *_WAYS.values(), *_LINK_COSTS[1:])
    halved = re.search(r"[/\\]", cell) is not None and cell.lower() not in ("n/a", "#n/a")
    return naming or about_links or halved or is_identifier(cell)


def is_fact(label: Cell) -> bool:
    """Whether a label beside a matrix names no place. "Store ID" names none; "Boise, ID" and "Total Wine" do."""
    words = words_of(label)
    plain = all(word in _PLAIN for word in words) or words[:1] == ("unnamed",)
    return " ".join(words) in WORDS["facts"] or (plain and (words[:1] == ("total",) or is_identifier(label)))


def link_end(heading: Cell) -> Role | Way | None:
    """Which end of a link a heading names."""
    found, words, whole = meaning(heading), words_of(heading), folded(str(heading))
    if found and found[0] not in (Field.NAME, Field.CITY) and not (is_identifier(heading) or "point" in words):
        return None
    if whole in ("i", "j", "in fid", "near fid"):  # the last two are those of ArcGIS
        return Way.FROM if whole in ("i", "in fid") else Way.TO
    return None if link_cost(heading) is not None else end_named(str(heading))


def end_named(text: str) -> Role | Way | None:
    ways = ways_in(text)
    return Role.SITE if "supply" in words_of(text) else first_role(text) or (ways[0] if len({*ways}) == 1 else None)


def ways_in(text: str) -> list[Way]:
    return [way for word in words_of(text) for way, known in _WAYS.items() if word in known]


def is_measure(label: Cell) -> bool:
    """As "Handling cost per unit" and "Average distance" are, and "Low Cost Depot" is not."""
    words = words_of(label)
    words = words[: words.index("per")] if "per" in words else words
    return bool(words) and words[-1] in ("cost", "costs", "rate", "distance")


def link_cost(heading: Cell) -> int | None:
    """The rank of a heading as the cost of a link: money, then distance, then time."""
    words, found = set(words_of(heading)), meaning(heading)
    of_a_site = words & {"site", "facility", "warehouse"} and not words & {"to", "from", "customer"}
    if found and found[0] is Field.COST and (of_a_site or words & {"fixed", "fix", "opening", "setup", "set", "open"}):
        return None
    return next((rank for rank, known in enumerate(_LINK_COSTS) if words & known), None)
