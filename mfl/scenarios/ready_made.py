"""The scenarios that the pages offer by name."""

from collections.abc import Mapping
from functools import cache

from mfl.model.scenario import Scenario
from mfl.scenarios.demos import DEMOS
from mfl.scenarios.presets import PRESETS
from mfl.scenarios.worst_cases import decoys

DECOYS = "The decoys"


@cache
def ready_made() -> dict[str, Scenario]:
    return {name: make() for name, make in (PRESETS | {DECOYS: decoys} | DEMOS).items()}


def offer(own: Mapping[str, Scenario]) -> None:
    """A lecturer's scenarios come first, in this process. One of ours with the same name gives way."""
    known = ready_made()
    ours = {name: known.pop(name) for name in list(known)}
    known.update({**own, **ours, **own})
