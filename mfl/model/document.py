"""A scenario as plain data: what the scenario file, share links and lessons hold."""

import math
from dataclasses import MISSING, asdict, fields
from typing import Any, TypeVar

import numpy as np

from mfl.model.costs import COST_MODELS, CostModel
from mfl.model.scenario import Client, Facility, Scenario, Wording
from mfl.model.validation import InputError, check_size, shown, whole

FORMAT = "mfl-scenario"
VERSION = 1
LINK = "link"  # the app's page and run, which are no part of the scenario
_KEYS = ("format", "version", "k", "costs", "facilities", "clients", "wording", "forecast", LINK)
_Record = TypeVar("_Record", Facility, Client, Wording, CostModel)


def to_document(scenario: Scenario) -> dict[str, Any]:
    document = {
        "format": FORMAT,
        "version": VERSION,
        "k": scenario.k,
        "costs": {"model": scenario.costs.id, **asdict(scenario.costs)},
        "facilities": [_facility_document(facility) for facility in scenario.facilities],
        "clients": [_client_document(client) for client in scenario.clients],
    }
    if scenario.wording != Wording():
        document["wording"] = asdict(scenario.wording)
    if scenario.forecast:
        document["forecast"] = [_client_document(client) for client in scenario.forecast]
    return document


def _given(**values: object) -> dict[str, object]:
    return {key: value for key, value in values.items() if value is not None}


def _facility_document(f: Facility) -> dict[str, object]:
    briefed = _given(capacity=f.capacity, yearly_cost=f.yearly_cost, must=f.must, made_up=f.made_up or None)
    return _given(name=f.name, x=f.x, y=f.y, cost=f.cost, planned=f.planned or None) | briefed


def _client_document(client: Client) -> dict[str, object]:
    costs = None
    if client.costs is not None:
        costs = [None if math.isinf(cost) else cost for cost in np.asarray(client.costs).tolist()]
    weight = None if client.weight == 1 else client.weight
    date = client.date and client.date.isoformat()
    return _given(name=client.name, x=client.x, y=client.y, k=client.k, weight=weight, date=date, costs=costs)


def from_document(document: object, k: int | None = None) -> Scenario:
    """The scenario that `document` describes; `k` replaces its own."""
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(f'This is not a scenario file. Use one that mfl saved, or add "format": "{FORMAT}".')
    version = whole(document.get("version"), 'The file\'s "version"', 1)
    if version > VERSION:
        raise InputError(f"The file has version {version}; this mfl reads up to {VERSION}. Upgrade mfl to open it.")
    _check_keys(document, _KEYS, "The file")
    facilities = _list(document.get("facilities"), "facilities")
    clients, forecast = (_list(document.get(key, []), key) for key in ("clients", "forecast"))
    check_size(len(facilities), max(len(clients), len(forecast)))
    return Scenario(
        [_record(Facility, entry, f"Facility {j + 1}") for j, entry in enumerate(facilities)],
        [_record(Client, entry, f"Client {i + 1}") for i, entry in enumerate(clients)],
        document.get("k", 1) if k is None else k,
        cost_model(document.get("costs", {"model": "euclidean"})),
        _record(Wording, document.get("wording", {}), '"wording"'),
        [_record(Client, entry, f"The forecast's client {i + 1}") for i, entry in enumerate(forecast)],
    )


def _list(value: object, key: str) -> list[object]:
    if not isinstance(value, list):
        raise InputError(f'"{key}" is {shown(value)}. Use a list in square brackets.')
    return value


def cost_model(entry: object) -> CostModel:
    """The model that an entry such as {"model": "range", "radius": 30} describes."""
    if not isinstance(entry, dict):
        raise InputError(f'"costs" is {shown(entry)}. Use an entry such as {{"model": "euclidean"}}.')
    name = entry.get("model")
    if not isinstance(name, str) or name not in COST_MODELS:
        raise InputError(f"The cost model is {shown(name)}. Use one of: {', '.join(COST_MODELS)}.")
    return _record(COST_MODELS[name], {key: entry[key] for key in entry if key != "model"}, f"The {name} model")


def _record(kind: type[_Record], entry: object, who: str) -> _Record:
    if not isinstance(entry, dict):
        raise InputError(f"{who} is {shown(entry)}. Use an entry in curly brackets.")
    known = [field for field in fields(kind) if field.init]
    _check_keys(entry, tuple(field.name for field in known), who)
    values: dict[str, Any] = {field.name: None for field in known if field.default is MISSING} | entry
    try:
        return kind(**values)
    except InputError as error:
        raise InputError(f"{who}: {error}") from None


def _check_keys(entry: dict[Any, Any], known: tuple[str, ...], who: str) -> None:
    """A misspelt key would otherwise change the result in silence."""
    for key in entry:
        if key not in known:
            cure = f"Remove it, or use one of: {', '.join(known)}." if known else "Remove it."
            raise InputError(f"{who} has the unknown key {shown(key)}. {cure}")
