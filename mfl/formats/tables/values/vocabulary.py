"""The usual names of columns, and the usual words for a site and a customer."""

import re
from enum import StrEnum
from functools import lru_cache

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
    CAPACITY = "capacity"  # only to say that it is not used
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


class Role(StrEnum):
    SITE = "site"
    CUSTOMER = "customer"
    BOTH = "both"


def _words(words: str) -> tuple[str, ...]:
    return tuple(word.replace("_", " ") for word in words.split())


_SITES = _words(
    "facility facilities site sites warehouse warehouses depot depots candidate candidates plant plants hub hubs "
    "server servers clinic clinics hospital hospitals supplier suppliers factory dc distribution_center standort lager "
    "factories standorte werk werke almacen almacenes planta plantas entrepot entrepots usine usines magazzino armazem "
    "magazijn"
)
_CUSTOMERS = _words(
    "client clients customer customers demand demand_point user users market markets kunde kunden cliente clientes "
    "clienti klant klanten"
)
_ROLES = (
    dict.fromkeys((*_SITES, "f"), Role.SITE) | dict.fromkeys((*_CUSTOMERS, "c"), Role.CUSTOMER) | {"both": Role.BOTH}
)

# Whole headings, the best first.
_HEADINGS = {
    Field.LATITUDE: _words("latitude lat breitengrad breite latitud latitudine lat_d latd lat_deg latdeg intptlat"),
    Field.LONGITUDE: _words(
        "longitude lon lng long langengrad lange longitud longitudine "
        "lon_d lond lon_deg long_deg longd intptlon intptlong long_dd long_w long_e"
    ),
    Field.X: _words("x xcoord xpos easting"),
    Field.Y: _words("y ycoord ypos northing"),
    Field.COST: _words(
        "opening_cost opening_costs fixed_cost fixed_costs setup_cost facility_cost site_cost openingcost fixedcost "
        "fixedcosts fix_cost fixkosten cout_fixe costo_fijo custo_fixo cost costs opening fixed rent capex kosten "
        "cout costo coste price costo_fisso vaste_kosten f_i f_j"
    ),
    Field.WEIGHT: _words(
        "weight demand population pop volume quantity qty orders pallets bedarf nachfrage gewicht demande "
        "demands weights demanda domanda inhabitants residents einwohner poblacion habitantes habitants abitanti "
        "inwoners bevolkerung populacao besoin vraag d_i d_j"
    ),
    Field.K: _words("k connections redundancy"),
    Field.ROLE: _words("role type kind category typ tipo rolle"),
    Field.COUNTRY: _words("country nation land pays pais"),
    Field.STATE: _words("state province"),
    Field.CITY: _words("city town municipality stadt ort ville ciudad"),
    Field.CAPACITY: _words(
        "capacity capacities supply cap kapazitat angebot capacite capacidad capacidade oferta capacita capaciteit "
        "offre offerta aanbod disponibilidad"
    ),
    Field.PLANNED: _words("planned is_planned in_plan geplant"),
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
    Field.CAPACITY: {"capacity", "capacities", "supply"},
    Field.NAME: {"name", "id"},
}
_PER_UNIT = {"shipping", "transport", "delivery", "connection", "variable", "unit", "km", "mile"}
_QUALIFIERS = set(
    _words(
        "opening fixed setup open to of site facility customer client total annual yearly per year in eur usd gbp "
        "set up monthly weekly daily month week day building construction installation operating warehouse plant "
        "depot units unit tons tonnes kg max maximum available storage production forecast expected lease "
        "rental investment"
    )
)
_COUNT = re.compile(r"(?:tot|total)?(?:pop|population|demand)(?:est|estimate)?\d{0,4}")  # as in POP2000
_NO_COUNT = {"density", "dens", "growth", "change", "rank", "pct", "percent", "id", "name", "point", "node", "date"}
_UNLESS = {Field.COST: _PER_UNIT, Field.WEIGHT: _NO_COUNT, Field.CAPACITY: _NO_COUNT}
_FACTOR = re.compile(r"thousand|million|\b(000s?|mio|tsd)\b|[$€£] ?[km]\b|\b[km] ?([$€£]|eur|usd)", re.IGNORECASE)
_PARTLY = 100  # ranks below every whole heading
_BRACKETED = re.compile(r"[(\[].*[)\]]")
_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z][a-z]|[XY]$|ID$)|(?<=[A-Z]{2})(?=[A-Z][a-z]{3})")


@lru_cache(maxsize=4096)
def meaning(heading: Cell) -> tuple[Field, int] | None:
    """What a heading most likely means, with a rank: the lower, the surer."""
    if not isinstance(heading, str) or len(heading) > 80:
        return None
    key = folded(_BRACKETED.sub("", heading))
    for field, headings in _HEADINGS.items():
        if key in headings:
            return field, headings.index(key)
    words = set(words_of(re.sub(r"(?<=[a-z])ID$", "id", heading)))  # a StoreID is for joining, and no name
    for field, parts in _PARTS.items():
        if words & parts and not words & _UNLESS.get(field, set()):
            return field, _PARTLY + ("id" in words) - bool(words & {"fixed", "opening"})
    if any(map(_COUNT.fullmatch, words)) and not words & _NO_COUNT:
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
    return (
        field if field in (Field.COST, Field.WEIGHT, Field.CAPACITY) and words <= _PARTS[field] | _QUALIFIERS else None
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
    words = (word.rstrip("0123456789") for word in folded(_CAMEL.sub(" ", text)).split())
    return next((_ROLES[word] for word in words if word in _SITES or word in _CUSTOMERS), None)


def is_total(cell: Cell) -> bool:
    return isinstance(cell, str) and folded(cell) in {"total", "totals", "grand total", "sum", "summe", "gesamt"}


_IDENTIFIERS = set(
    _words("id ids no nr num number index idx code key name label zip zipcode postcode postal plz fips geoid unnamed")
)
_ORIGINS = set(_words("origin origins orig from source src start von origen input inputid originid van"))
_DESTINATIONS = set(_words("destination destinations dest to target dst end nach destino targetid destinationid naar"))
_LINK_COSTS = (  # the best first
    set(_words("cost costs price rate tariff freight kosten cout costo cij")),
    set(
        _words(
            "distance distances dist km kms kilometers kilometres miles mi meters metres length entfernung distancia "
            "distancias entfernungen distanz distanza afstand"
        )
    ),
    set(_words("time times duration minutes mins hours seconds latency traveltime")),
)
_AREAS = set(  # kinds of places that often go by numbers
    _words("node nodes zone tract block county district gemeinde")
)
_FACTS = set(  # about a place, so neither a place themselves nor the cost of a link
    _words(
        "total totals sum subtotal grand_total summe gesamt average avg mean median minimum maximum min max count "
        "year date note notes remark remarks comment comments rank east north elevation altitude phone address "
        "region status open already_open is_open existing"
    )
)


_PLAIN_WORDS = _IDENTIFIERS.union(
    _QUALIFIERS, _ROLES, *_PARTS.values(), *_LINK_COSTS, _words("cust store shop node location object row post sr s")
)


def is_identifier(heading: Cell) -> bool:
    """As "ID", "Cust No." and "zip code" are, and "Site No. 3" is not."""
    words = words_of(heading)
    return words[:1] == ("unnamed",) or (bool(words) and words[-1] in _IDENTIFIERS) or heading == "#"


def is_corner(cell: Cell) -> bool:
    """Whether a cell can stand above the names of a matrix's rows, as "", "ID" and "from / to" can."""
    if not isinstance(cell, str) or re.search(r"^\d|\d$", cell):
        return is_identifier(cell)
    naming = plain_meaning(cell) in (Field.NAME, Field.CITY, Field.STATE, Field.COUNTRY)
    about_links = set(words_of(cell)) <= {"matrix", "i", "j"}.union(_AREAS, _ORIGINS, _DESTINATIONS, *_LINK_COSTS[1:])
    return (
        naming
        or about_links
        or is_identifier(cell)
        or (re.search(r"[/\\]", cell) is not None and cell.lower() not in ("n/a", "#n/a"))
    )


def is_fact(label: Cell) -> bool:
    """Whether a label beside a matrix names no place. "Store ID" names none; "Boise, ID" and "Total Wine" do."""
    words = words_of(label)
    plain = all(word in _PLAIN_WORDS for word in words) or words[:1] == ("unnamed",)
    return " ".join(words) in _FACTS or (plain and (words[:1] == ("total",) or is_identifier(label)))


def link_end(heading: Cell) -> Role | bool | None:
    """Which end of a link a heading names: a role, or else True for the origin and False for the destination."""
    found, words = meaning(heading), words_of(heading)
    if found and found[0] not in (Field.NAME, Field.CITY) and not (is_identifier(heading) or "point" in words):
        return None
    if link_cost(heading) is not None:
        return None
    if folded(str(heading)) in ("i", "j", "in fid", "near fid"):  # the last two are those of ArcGIS
        return folded(str(heading)) in ("i", "in fid")
    origin, destination = set(words) & _ORIGINS, set(words) & _DESTINATIONS
    role_named = Role.SITE if "supply" in words else first_role(str(heading))
    return role_named or (None if bool(origin) == bool(destination) else bool(origin))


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
