"""The scenarios that the pages offer by name."""

from functools import cache

from mfl.model.scenario import Scenario
from mfl.scenarios.demos import DEMOS
from mfl.scenarios.presets import PRESETS
from mfl.scenarios.worst_cases import decoys

DECOYS = "The decoys"


@cache
def ready_made() -> dict[str, Scenario]:
    return {name: make() for name, make in (PRESETS | {DECOYS: decoys} | DEMOS).items()}
