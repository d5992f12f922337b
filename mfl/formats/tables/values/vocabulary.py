"""The usual names of columns, and the usual words for a site and a customer."""

import re
from enum import StrEnum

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
    NAME = "name"


class Role(StrEnum):
    SITE = "site"
    CUSTOMER = "customer"
    BOTH = "both"


def _words(words: str) -> tuple[str, ...]:
    return tuple(word.replace("_", " ") for word in words.split())


_SITES = _words(
    "facility facilities site sites warehouse warehouses depot depots candidate candidates plant plants hub hubs "
    "server servers clinic clinics hospital hospitals supplier suppliers factory dc distribution_center standort lager"
)
_CUSTOMERS = _words("client clients customer customers demand demand_point user users market markets kunde kunden")
_ROLES = (
    dict.fromkeys((*_SITES, "f"), Role.SITE) | dict.fromkeys((*_CUSTOMERS, "c"), Role.CUSTOMER) | {"both": Role.BOTH}
)

# Whole headings, the best first.
_HEADINGS = {
    Field.LATITUDE: _words("latitude lat breitengrad breite latitud latitudine"),
    Field.LONGITUDE: _words("longitude lon lng long langengrad lange longitud longitudine"),
    Field.X: _words("x xcoord xpos easting"),
    Field.Y: _words("y ycoord ypos northing"),
    Field.COST: _words(
        "opening_cost opening_costs fixed_cost fixed_costs setup_cost facility_cost site_cost openingcost fixedcost "
        "fixkosten cost costs opening fixed rent capex kosten cout costo coste price"
    ),
    Field.WEIGHT: _words(
        "weight demand population pop volume quantity qty orders pallets bedarf nachfrage gewicht demande"
    ),
    Field.K: _words("k connections redundancy"),
    Field.ROLE: _words("role type kind category typ tipo rolle"),
    Field.COUNTRY: _words("country nation land pays pais"),
    Field.STATE: _words("state province"),
    Field.CITY: _words("city town municipality stadt ort ville ciudad"),
    Field.NAME: (*_words("name label nom nombre nome"), *_SITES, *_CUSTOMERS, *_words("location place store id")),
}
# Words that give the meaning away inside a longer heading, such as "first demand".
_PARTS = {
    Field.LATITUDE: {"latitude", "lat"},
    Field.LONGITUDE: {"longitude", "lon", "lng"},
    Field.X: {"x"},
    Field.Y: {"y"},
    Field.COST: {"cost", "costs", "rent"},
    Field.WEIGHT: {"demand", "weight", "population", "volume", "orders", "pallets"},
    Field.ROLE: {"type", "role"},
    Field.COUNTRY: {"country"},
    Field.STATE: {"state"},
    Field.CITY: {"city", "town"},
    Field.NAME: {"name", "id"},
}
_PER_UNIT = {"shipping", "transport", "delivery", "connection", "variable", "unit", "km", "mile"}
_QUALIFIERS = set(
    _words("opening fixed setup open to of site facility customer client total annual yearly per year in eur usd gbp")
)
_FACTOR = re.compile(r"thousand|million|\b(000s?|mio|tsd)\b|[$€£] ?[km]\b|\b[km] ?([$€£]|eur|usd)", re.IGNORECASE)
_PARTLY = 100  # ranks below every whole heading
_BRACKETED = re.compile(r"[(\[].*[)\]]")
_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z][a-z]|[XY]$)")


def meaning(heading: Cell) -> tuple[Field, int] | None:
    """What a heading most likely means, with a rank: the lower, the surer."""
    if not isinstance(heading, str) or len(heading) > 80:
        return None
    bare = _BRACKETED.sub("", heading)
    for field, headings in _HEADINGS.items():
        if (key := folded(bare)) in headings:
            return field, headings.index(key)
    words = set(folded(_CAMEL.sub(" ", bare)).split())
    for field, parts in _PARTS.items():
        if words & parts and not (field is Field.COST and words & _PER_UNIT):
            return field, _PARTLY + ("id" in words) - bool(words & {"fixed", "opening"})
    return None


def plain_meaning(label: Cell) -> Field | None:
    """As `meaning`, for a label that may be a name: "Kansas City" and "Low Cost Depot" mean nothing."""
    if (found := meaning(label)) is None:
        return None
    field, rank = found
    words = set(folded(_CAMEL.sub(" ", _BRACKETED.sub("", str(label)))).split())
    return (
        field
        if rank < _PARTLY - 1 or (field in (Field.COST, Field.WEIGHT) and words <= _PARTS[field] | _QUALIFIERS)
        else None
    )


def has_factor(heading: str) -> bool:
    """Whether a heading, like "cost (k€)", says that its numbers are in thousands or more."""
    return _FACTOR.search(heading) is not None


def guess_columns(header: list[Cell]) -> dict[Field, int]:
    ranked = sorted((found[1], column, found[0]) for column, cell in enumerate(header) if (found := meaning(cell)))
    return {field: column for _, column, field in reversed(ranked)}


def role(word: str) -> Role | None:
    return _ROLES.get(folded(word))


def first_role(text: str) -> Role | None:
    """The role that a title such as "Our warehouses" or "site / customer" names first."""
    return next((_ROLES[word] for word in folded(text).split() if word in _SITES or word in _CUSTOMERS), None)


def is_total(cell: Cell) -> bool:
    return isinstance(cell, str) and folded(cell) in {"total", "totals", "grand total", "sum", "summe", "gesamt"}
