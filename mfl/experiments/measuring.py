"""A worker's share of a sweep: one instance, its optimum, and every run on it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Literal

from mfl.algorithms.base import Algorithm
from mfl.algorithms.plugins import Plugin
from mfl.algorithms.registry import find
from mfl.algorithms.runner import MissingLinkError, run
from mfl.analysis.proofs.proof import direct_bound
from mfl.experiments.schedule import AXES, Case
from mfl.model.checker import RuleError
from mfl.model.scenario import Scenario
from mfl.model.trace import ratio
from mfl.model.validation import InputError
from mfl.optimum import Optimum, solve
from mfl.scenarios.orders import reorder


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

    def __repr__(self) -> str:
        own = {name: value for name, axis in AXES.items() if (value := getattr(self, name)) != axis.default}
        settings = ", ".join(f"{name}={value}" for name, value in {**own, **self.options, "seed": self.seed}.items())
        result = self.status if self.ratio is None else f"ratio={self.ratio:.4g}"
        return f"<Measurement of {self.algorithm}, {settings}: {result}>"


@dataclass(frozen=True)
class Batch:
    """One instance's rows, and a fault for each run in which the algorithm failed or broke a rule."""

    rows: list[Measurement]
    faults: list[RuleError]


def measure(cases: Sequence[Case], guests: Mapping[str, Plugin | type[Algorithm]], time_limit: float) -> Batch:
    """Run cases that share one optimum. `guests` are the algorithms that are not built in."""
    kinds = {case.algorithm: _kind(case.algorithm, guests.get(case.algorithm)) for case in cases}
    try:
        drawn = cases[0].drawn()
    except InputError as refusal:  # a client out of range
        return Batch([Measurement(**vars(case), status="refused", note=str(refusal)) for case in cases], [])
    best, batch = solve(drawn, time_limit), Batch([], [])
    for _, same_plan in groupby(cases, lambda case: (case.forecast, case.forecast_error)):
        group = list(same_plan)
        planned, doubt = group[0].planned(drawn, time_limit)
        scenarios = {order: reorder(planned, order, seed=group[0].seed) for order in {case.order for case in group}}
        for case in group:
            try:
                batch.rows.append(_row(case, kinds[case.algorithm], scenarios[case.order], best, doubt))
            except RuleError as fault:
                batch.faults.append(fault)
    return batch


def _kind(algorithm: str, guest: Plugin | type[Algorithm] | None) -> type[Algorithm]:
    if isinstance(guest, Plugin):  # not by the registry: a worker may hold two versions of one file
        return next(kind for kind in guest.kinds() if kind.id == algorithm)
    return find(guest or algorithm)


def _row(case: Case, kind: type[Algorithm], scenario: Scenario, best: Optimum, note: str) -> Measurement:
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
        equation_8=direct_bound(trace, kind) if kind.guarantee == "theorem-2" else None,
        fractional=trace.arrivals[-1].measures.get("fractional"),
        note=note,
    )
