"""Plans: the facilities that are marked in advance, by hand or from a forecast of the clients."""

import logging
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from mfl.model.scenario import Client, Scenario, require_scenario
from mfl.model.validation import InputError, shown
from mfl.model.words import amount
from mfl.optimum import Optimum, solve

_log = logging.getLogger("mfl")


def plan(scenario: Scenario, forecast: Scenario | Iterable[Client], time_limit: float = 60.0) -> Scenario:
    """The scenario with a plan: what the optimum for the forecast's clients opens is marked `planned`.

    `forecast` is a list of clients, or a scenario of which only the clients count. An earlier plan is replaced.
    The clients are kept as the scenario's `forecast`, from which a briefing plans again for each k and price.
    If `time_limit` seconds do not prove that optimum, the best set found is marked, and a warning is logged.

    >>> import mfl
    >>> scenario = mfl.generate(k=2)
    >>> foreseen = mfl.plan(scenario, scenario.clients)
    >>> mfl.run(foreseen, "planned").open == mfl.solve(scenario).open
    True
    """
    best = forecast_optimum(scenario, forecast, time_limit)
    assert best.scenario
    if warning := doubt(best):
        _log.warning("mfl: %s", warning)
    return with_plan(scenario, best.open, best.scenario.clients)


def forecast_optimum(scenario: Scenario, forecast: Scenario | Iterable[Client], time_limit: float) -> Optimum:
    """The optimum for the forecast's clients, with the scenario's facilities, k and costs."""
    require_scenario(scenario)
    given: object = forecast.clients if isinstance(forecast, Scenario) else forecast
    clients = list(given) if isinstance(given, Iterable) else []
    if not isinstance(given, Iterable) or not all(isinstance(client, Client) for client in clients):
        raise InputError(f"The forecast is {shown(forecast)}. Use a list of mfl.Client, or a scenario.")
    try:
        expected = replace(scenario, clients=clients, forecast=())
    except InputError as error:
        raise InputError(f"In the forecast: {error}") from None
    return solve(expected, time_limit)


def doubt(best: Optimum) -> str:
    """What to tell whoever gets a plan from this solve, or nothing if it is proved."""
    if best.status == "optimal":
        return ""
    return (
        f"The plan is the best found in time, and is not proved optimal: it costs {amount(best.total)} for the "
        f"forecast, and no plan costs less than {amount(best.lower)}."
    )


def with_plan(scenario: Scenario, planned: Collection[int], forecast: Sequence[Client] = ()) -> Scenario:
    """The scenario with these facilities planned, and no others. `forecast` is whom they were chosen for."""
    facilities = [replace(facility, planned=j in planned) for j, facility in enumerate(scenario.facilities)]
    return replace(scenario, facilities=facilities, forecast=forecast)
