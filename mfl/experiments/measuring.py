"""A worker's share of a sweep: one instance, its optimum, and every run on it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from mfl.algorithms.base import Algorithm
from mfl.algorithms.plugins import Plugin
from mfl.algorithms.registry import find
from mfl.algorithms.runner import MissingLinkError, run
from mfl.analysis.guarantee import guarantee
from mfl.experiments.schedule import AXES, Case
from mfl.model.checker import RuleError
from mfl.model.scenario import Scenario
from mfl.model.trace import ratio
from mfl.model.validation import InputError
from mfl.optimum import Optimum, solve


@dataclass(frozen=True)
class Measurement(Case):
    """One run. `optimum` and `ratio` are given only where the optimum is proved, so no average can take in a bound."""

    status: Literal["optimal", "bounds", "refused"]
    total: float | None = None
    optimum: float | None = None
    ratio: float | None = None
    opening: float | None = None
    connection: float | None = None
    optimum_lower: float | None = None
    optimum_upper: float | None = None
    equation_8: float | None = None
    fractional: float | None = None
    note: str = ""


def measure(
    cases: Sequence[Case], guests: Mapping[str, Plugin | type[Algorithm]], time_limit: float
) -> list[Measurement]:
    """Run cases that differ only in algorithm, options and order. `guests` are the algorithms that are not built in."""
    kinds = {case.algorithm: _kind(case.algorithm, guests.get(case.algorithm)) for case in cases}
    try:
        given = replace(cases[0], order="given").scenario()
    except InputError as refusal:  # a client out of range
        return [Measurement(**vars(case), status="refused", note=str(refusal)) for case in cases]
    best, scenarios, rows = solve(given, time_limit), {"given": given}, []
    for case in cases:
        if case.order not in scenarios:
            scenarios[case.order] = case.scenario()
        rows.append(_row(case, kinds[case.algorithm], scenarios[case.order], best))
    return rows


def _kind(algorithm: str, guest: Plugin | type[Algorithm] | None) -> type[Algorithm]:
    if isinstance(guest, Plugin):
        guest.install()
        return find(algorithm)
    return find(guest or algorithm)


def _row(case: Case, kind: type[Algorithm], scenario: Scenario, best: Optimum) -> Measurement:
    try:
        trace = run(scenario, kind, seed=case.seed, options=case.options)
    except MissingLinkError as refusal:
        return Measurement(**vars(case), status="refused", note=str(refusal))
    except RuleError as error:
        settings = {name: value for name, axis in AXES.items() if (value := getattr(case, name)) != axis.default}
        where = ", ".join(f"{name} {value}" for name, value in {"seed": case.seed, **settings, **case.options}.items())
        raise RuleError(f"{error} The run had {where}, and otherwise the defaults.") from error.__cause__
    cost, proved = trace.cost, best.status == "optimal"
    return Measurement(
        **vars(case),
        status=best.status,
        total=cost.total,
        optimum=best.total if proved else None,
        ratio=ratio(cost.total, best.total) if proved else None,
        opening=cost.opening,
        connection=cost.connection,
        optimum_lower=best.lower,
        optimum_upper=best.total,
        equation_8=guarantee(trace, kind=kind).bound if kind.guarantee == "theorem-2" else None,
        fractional=trace.arrivals[-1].measures.get("fractional"),
    )
