"""What a file says of sites, customers and costs, and the last step from there to a scenario."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import NamedTuple

import numpy as np

from mfl.formats.choices import ChoiceNeededError, Choices, Topic
from mfl.formats.tables.values.vocabulary import Field
from mfl.model.arrays import Floats
from mfl.model.costs import CostModel, Euclidean, GreatCircle, Matrix
from mfl.model.scenario import Client, Facility, Scenario, Wording
from mfl.model.validation import MAX_NUMBER, InputError, number
from mfl.model.words import counted, listed

Point = tuple[float, float]  # x and y, or longitude and latitude

UNCAPACITATED = "this is the uncapacitated problem, in which an open site can serve any number of customers"


@dataclass(frozen=True, slots=True, kw_only=True)
class Place:
    """A site or a customer. None is what the file does not say. Most attributes are named as their `Field` is."""

    name: str | None = None
    key: str | None = None  # what other tables call it, if not by its name
    point: Point | None = None
    cost: float | None = None
    gap: str | None = None  # the empty cell where the cost would be
    capacity: float | None = None
    open: bool | None = None
    planned: bool | None = None
    weight: float | None = None
    k: int | None = None
    date: datetime | None = None


@dataclass(frozen=True, eq=False)
class Contents:
    """Without `links` (customers × sites, ∞ for none), a connection costs the distance."""

    sites: Sequence[Place]
    customers: Sequence[Place]
    links: Floats | None = None
    on_earth: bool = False
    sources: Mapping[Field, str] = field(default_factory=dict)  # of each kind of number, in words to follow "from"
    currencies: frozenset[str] = frozenset()

    @property
    def has_opening_costs(self) -> bool:
        """Whether there is any, or an empty cell for one."""
        return any(site.cost is not None or site.gap for site in self.sites)


class Reading(NamedTuple):
    scenario: Scenario
    origins: str  # where its numbers come from
    as_saved: bool = False  # from a scenario file
    guessed: bool = False  # from tables, with no one having checked the guess

    @property
    def summary(self) -> str:
        """What was read, in one line."""
        sites, customers = len(self.scenario.facilities), len(self.scenario.clients)
        return f"Read {counted(sites, 'site')} and {counted(customers, 'customer')}: {self.origins}."


def settle(found: Contents | Scenario, choices: Choices, notes: list[str]) -> Reading:
    """The scenario, with what the user adds to the file."""
    if isinstance(found, Scenario):
        scenario = found if choices.k in (None, found.k) else replace(found, k=choices.k or 0)
        return Reading(scenario, "costs and weights from the scenario file", as_saved=True)
    if not found.sites:
        raise InputError("No row is a site, so no customer can be served. Add sites, or say which rows they are.")
    facilities = _facilities(found, choices, notes)
    if not found.customers:
        notes.append("No row is a customer.")
    costs: CostModel = GreatCircle(choices.price_per_km) if found.on_earth else Euclidean()
    costs = costs if found.links is None else Matrix()
    if len(found.currencies) > 1:
        notes.append(f"The costs are in {listed(sorted(found.currencies))}. They are added up as they stand.")
    wording = Wording(currency=min(found.currencies) if len(found.currencies) == 1 else "")
    scenario = Scenario(facilities, clients(found), 1 if choices.k is None else choices.k, costs, wording)
    scenario.require_facilities()
    return Reading(scenario, "; ".join(_origins(found, choices)))


def _facilities(found: Contents, choices: Choices, notes: list[str]) -> list[Facility]:
    unpriced = [site for site in found.sites if site.cost is None and not site.open]
    if choices.opening_cost is not None:
        number(choices.opening_cost, "The opening cost")
        if not unpriced:
            notes.append("Every site has its own opening cost, so the one that you gave is not used.")
    elif unpriced:
        question = "The file does not say what opening a site costs. Give one opening cost for all sites."
        if gap := unpriced[0].gap:
            question = f"{gap} is empty. Fill it in, or give one opening cost for all sites without their own."
        raise ChoiceNeededError(question, "--opening-cost C", Topic.OPENING_COST)
    weighed = Field.WEIGHT in found.sources  # capacities are in the unit of the weights
    if weighed and any(site.capacity for site in found.sites):
        notes.append("The capacities are kept, so that the Briefing can flag an overloaded site.")
    return [_facility(site, choices.opening_cost or 0.0, site.capacity if weighed else None) for site in found.sites]


def _facility(site: Place, usual_cost: float, capacity: float | None) -> Facility:
    x, y = site.point or (None, None)
    cost = 0.0 if site.open else usual_cost if site.cost is None else site.cost
    yearly, plan = site.cost if site.open else None, bool(site.planned)
    return Facility(name=site.name, x=x, y=y, cost=cost, planned=plan, capacity=capacity, yearly_cost=yearly)


def is_idle(weight: float | None) -> bool:
    """A weight of 0 makes no customer."""
    return weight is not None and weight < 1 / MAX_NUMBER


def clients(found: Contents) -> list[Client]:
    """In their order of date: by date where there are dates, and otherwise as listed."""
    order = [i for i, customer in enumerate(found.customers) if not is_idle(customer.weight)]
    if found.customers and not order:
        raise InputError("Every customer has the weight 0. Give weights above 0, or do without that column.")
    order.sort(key=lambda i: found.customers[i].date or datetime.min)

    def client(customer: Place, costs: Floats | None) -> Client:
        x, y = customer.point or (None, None)
        date = customer.date.date() if customer.date else None
        return Client(name=customer.name, x=x, y=y, weight=customer.weight or 1.0, k=customer.k, costs=costs, date=date)

    return [client(found.customers[i], None if found.links is None else found.links[i]) for i in order]


def _origins(found: Contents, choices: Choices) -> list[str]:
    sources = found.sources
    links = sources.get(Field.LINK, "the distance on Earth" if found.on_earth else "the straight-line distance")
    if found.links is not None and (missing := int(np.isinf(found.links).sum())):
        links += f" ({counted(missing, 'pair')} without a link)"
    given = f"{choices.opening_cost or 0:,.12g}"
    otherwise = f", or else {given}" if any(site.cost is None and not site.open for site in found.sites) else ""
    opening = f"opening costs from {sources.get(Field.COST)}{otherwise}"
    extras = {Field.K: "own k", Field.OPEN: "open sites", Field.PLANNED: "the plan", Field.DATE: "the order of arrival"}
    return [
        f"connection costs from {links}",
        opening if Field.COST in sources else f"opening cost {given} for each site",
        f"weights from {sources[Field.WEIGHT]}" if Field.WEIGHT in sources else "no weights",
        *(f"{what} from {sources[its]}" for its, what in extras.items() if its in sources),
    ]
