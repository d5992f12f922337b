"""Which boards a class can play on."""

from mfl.model.costs import GreatCircle, Spatial
from mfl.model.scenario import Scenario
from mfl.model.validation import InputError

MOST_FACILITIES = 40  # that a phone can show apart


def require_playable(scenario: Scenario) -> None:
    """A map is left out too, since its outlines alone would be three times the rest of a phone's page."""
    cure = "Choose a scenario such as “Three towns”."
    if not isinstance(scenario.costs, Spatial) or isinstance(scenario.costs, GreatCircle):
        raise InputError(f"A class plays on the plane, and not on a map or a table of costs. {cure}")
    if len(scenario.facilities) > MOST_FACILITIES:
        raise InputError(f"A phone shows up to {MOST_FACILITIES} facilities, and this board has more. {cure}")
    scenario.require_facilities()
