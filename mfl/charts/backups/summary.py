"""The whole decision as headed lists of sentences, for the first printed page, the command and the files."""

from dataclasses import dataclass

from mfl.analysis.backups.alternatives import Alternative
from mfl.analysis.backups.briefing import Briefing
from mfl.charts.backups import basis, building, decision, storms


@dataclass(frozen=True)
class Summary:
    """The sites and their `limits` are those of the network that is recommended, or else of the scenario's own."""

    headline: str
    reason: str
    made_up: str
    changes: dict[str, str]
    limits: list[str]
    what_would_change: list[str]
    assumed: list[str]
    setting: list[str]

    @classmethod
    def of(cls, briefing: Briefing) -> "Summary":
        best, turns = briefing.featured, decision.what_would_change(briefing)
        if briefing.exposures:
            turns.append(f"Neighbours might fail together instead. {storms.verdict(briefing, best)}")
        return cls(
            decision.headline(briefing),
            decision.reason(briefing),
            basis.made_up(briefing),
            building.changes(best),
            limits(briefing, best),
            turns,
            basis.assumed(briefing),
            _setting(briefing),
        )


def limits(briefing: Briefing, alternative: Alternative, most: int = 6) -> list[str]:
    """What the forced sites cost, who is left short, and which sites are overloaded, by at `most` so many names."""
    overloads = building.overloads(briefing, briefing.sites(alternative), most)
    return list(
        filter(None, [building.forcing(briefing), *building.left_short(briefing, alternative, most), *overloads])
    )


def _setting(briefing: Briefing) -> list[str]:
    return list(filter(None, [decision.todays_network(briefing), *basis.setting(briefing)]))


def notes(briefing: Briefing, alternative: Alternative) -> list[str]:
    """What a file about this network says beside its figures."""
    best = briefing.recommended
    lines = [
        f"Network: {building.title(briefing, alternative)}.",
        f"The recommended network is another: {best.name}." if best and best is not alternative else "",
        basis.made_up(briefing),
        building.to_build(briefing, alternative),
        f"This {decision.against_today(briefing, alternative)}." if briefing.today and not alternative.is_today else "",
        *decision.doubts(briefing),
        *limits(briefing, alternative),
        *basis.assumed(briefing),
        *_setting(briefing),
        *(basis.method(briefing, alternative.k) if alternative.run else []),
        briefing.scenario.wording.note,
    ]
    return [line for line in lines if line]
