"""The Briefing's own choices, which the workspace holds as text for its link, and the briefing that follows."""

import math
from dataclasses import dataclass, replace
from zlib import crc32

from mfl.algorithms.registry import algorithm_ids
from mfl.analysis.backups.alternatives import RECOMMENDED_ALGORITHM, Alternative, alternatives
from mfl.analysis.backups.briefing import Assumptions, Briefing, usual_assumptions
from mfl.analysis.backups.discs import LARGEST_RADIUS_KM, SMALLEST_RADIUS
from mfl.board.workspace import Workspace
from mfl.model.costs import GreatCircle
from mfl.model.validation import MAX_NUMBER, MAX_TEXT


def method(workspace: Workspace) -> str:
    return workspace.viewed("method", algorithm_ids(), RECOMMENDED_ALGORITHM)


def _key(workspace: Workspace, name: str) -> str:
    """Sums and distances are noted for one set of places, so that a demo's do not pass for the user's own."""
    scenario = workspace.scenario
    places = repr((scenario.names[:1], isinstance(scenario.costs, GreatCircle)))
    return name if name == "chance" else f"{name}-{crc32(places.encode()):x}"


def typed(workspace: Workspace, name: str) -> str | None:
    """What the user has given for an assumption: None if nothing yet, and empty if they cleared it."""
    return workspace.view.get(_key(workspace, name))


def assume(workspace: Workspace, name: str, value: float | str | None) -> None:
    workspace.note(_key(workspace, name), "" if value is None else str(value))


@dataclass(frozen=True)
class Assumed:
    """`faults` has, by its name, a message for each number that could not be used."""

    assumptions: Assumptions
    faults: dict[str, str]


def assumed(workspace: Workspace) -> Assumed:
    scenario = workspace.scenario
    usual = workspace.kept("usual assumptions", (scenario,), lambda: usual_assumptions(scenario))
    faults: dict[str, str] = {}

    def read(name: str, what: str, span: tuple[float, float], instead: float | None) -> float | None:
        if (text := typed(workspace, name)) is None:
            return instead
        if (value := parsed(text)) is not None and span[0] <= value <= span[1]:
            return value + 0.0  # drops the sign of -0.0
        given = f"{value:,.10g}" if value is not None else "not a number" if text else "missing"
        meanwhile = "nothing is recommended" if instead is None else f"{instead:,.10g} is used"
        least, most = (f"{end:,f}".rstrip("0").rstrip(".") for end in span)
        cure = f"of {least} or more" if (value or 0) <= span[1] == MAX_NUMBER else f"from {least} to {most}"
        faults[name] = f"{what} is {given}. Type a number {cure}. Until then, {meanwhile}."
        return instead

    percent = read("chance", "The chance", (0, 100), 100 * usual.chance) or 0.0
    reach = read("reach", "The distance", (0, MAX_NUMBER), usual.reach) or 0.0
    widest = LARGEST_RADIUS_KM if isinstance(scenario.costs, GreatCircle) else MAX_NUMBER
    radius = usual.radius and read("radius", "The radius", (SMALLEST_RADIUS, widest), usual.radius)
    found = replace(usual, chance=percent / 100, reach=reach, radius=radius)
    if (outage := typed(workspace, "outage")) is not None:
        cost = read("outage", "The outage cost", (0, MAX_NUMBER), None) if outage else None
        found = replace(found, outage_cost=cost, made_up=False)
    if (period := typed(workspace, "period")) is not None:
        found = replace(found, period=period.strip()[:MAX_TEXT])
    return Assumed(found, faults)


def parsed(text: str) -> float | None:
    try:
        return value if math.isfinite(value := float(text)) else None
    except ValueError:
        return None


def current(workspace: Workspace) -> Briefing:
    """A changed assumption needs no new run."""
    scenario, algorithm = workspace.scenario, method(workspace)
    basis = scenario, algorithm, workspace.seed, workspace.options
    found = workspace.kept(
        "alternatives", basis, lambda: alternatives(scenario, lambda k: workspace.trace(algorithm, k))
    )
    assumptions = assumed(workspace).assumptions
    return workspace.kept("briefing", (found, assumptions), lambda: Briefing(scenario, found, assumptions))


def shown(workspace: Workspace, otherwise: Alternative) -> Alternative:
    """The alternative that the user has picked to look at."""
    by_k = {str(each.k): each for each in current(workspace).alternatives}
    return by_k.get(workspace.view.get("alternative", ""), otherwise)
