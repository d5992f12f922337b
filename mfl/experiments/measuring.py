"""A worker's share of a sweep: one instance, its optimum, and every run on it."""

import math
import threading
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any

from cachetools import LRUCache, cached

from mfl.algorithms.base import Algorithm
from mfl.algorithms.registry import BUILT_IN
from mfl.algorithms.runner import MissingLinkError
from mfl.analysis.guarantee import Verdict, standing
from mfl.analysis.proofs.proof import direct_bound, prove
from mfl.experiments.limited import Guest, kind_of, run_within
from mfl.experiments.measurement import Measurement
from mfl.experiments.schedule import Case, plugin_hash
from mfl.experiments.worker import OvertimeError
from mfl.model.arrays import Floats
from mfl.model.checker import RuleError
from mfl.model.scenario import Scenario
from mfl.model.trace import Trace, ratio
from mfl.model.validation import InputError
from mfl.optimum import Optimum, solve
from mfl.scenarios.orders import reorder

_UNPROVED = (Verdict.CLAIMED, Verdict.ONLY_FOR_ONE)


@dataclass(frozen=True)
class Batch:
    """One instance's rows, and a fault for each run in which the algorithm failed or broke a rule."""

    rows: list[Measurement]
    faults: list[RuleError]


def measure(cases: Sequence[Case], guests: Mapping[str, Guest], time_limit: float, run_limit: float | None) -> Batch:
    """Run cases that share one optimum."""
    kinds = {case.algorithm: kind_of(case.algorithm, guests.get(case.algorithm)) for case in cases}
    try:
        drawn = cases[0].drawn()
    except InputError as refusal:  # a client out of range, or too few facilities for this k
        return Batch([_row(case, kinds[case.algorithm], status="refused", note=str(refusal)) for case in cases], [])
    best = _solved_once(drawn, time_limit) if cases[0].instance else solve(drawn, time_limit)
    spreads = {"fmax_over_fmin": _spread(drawn.opening_costs), "cmax_over_cmin": _spread(drawn.matrix)}
    batch = Batch([], [])
    for _, same_plan in groupby(cases, lambda case: (case.forecast, case.forecast_error)):
        group = list(same_plan)
        planned, doubt = group[0].planned(drawn, time_limit)
        for order, same_order in groupby(group, lambda case: case.order):
            try:
                scenario = reorder(planned, order, seed=group[0].seed)
            except InputError as refusal:  # it has no positions to sort by
                batch.rows.extend(
                    _row(case, kinds[case.algorithm], status="refused", note=str(refusal)) for case in same_order
                )
                continue
            for case in same_order:
                kind = kinds[case.algorithm]
                try:
                    outcome = _outcome(case, kind, scenario, best, run_limit)
                except RuleError as fault:
                    batch.faults.append(fault)
                else:
                    batch.rows.append(_row(case, kind, **{"note": doubt, **spreads, **outcome}))
    return batch


@cached(LRUCache(4096), key=lambda scenario, time_limit: (scenario.fingerprint, time_limit), lock=threading.Lock())
def _solved_once(scenario: Scenario, time_limit: float) -> Optimum:
    """A given instance comes again with every seed."""
    return replace(solve(scenario, time_limit), scenario=None)


def _spread(costs: Floats) -> float:
    """As in the paper's bound, which a missing link, or a cost of 0, makes infinite."""
    least, most = float(costs.min()), float(costs.max())
    return most / least if least else math.inf


def _row(case: Case, kind: type[Algorithm], **results: Any) -> Measurement:
    """A given scenario does not travel back: the caller has it."""
    settings = {name: value for name, value in vars(case).items() if name != "given"}
    return Measurement(**settings, plugin_hash=plugin_hash(kind), **results)


def _outcome(
    case: Case, kind: type[Algorithm], scenario: Scenario, best: Optimum, limit: float | None
) -> dict[str, Any]:
    try:
        trace = run_within(limit, scenario, kind, case.seed, case.options)
    except MissingLinkError as refusal:
        return {"status": "refused", "note": str(refusal)}
    except OvertimeError:
        return {"status": "timeout", "note": f"The run was stopped after {limit:g} s.", "run_limit": limit}
    except RuleError as error:
        where = ", ".join(f"{name} {value}" for name, value in {"seed": case.seed, **case.unusual}.items())
        raise RuleError(f"{error} The run had {where}, and otherwise the defaults.") from error.__cause__
    cost, proved = trace.cost, best.status == "optimal"
    return {
        "status": best.status,
        "total": cost.total,
        "optimum": best.total if proved else None,
        "ratio": ratio(cost.total, best.total) if proved else None,
        "opening": cost.opening,
        "connection": cost.connection,
        "optimum_lower": best.lower,
        "optimum_upper": best.total,
        "equation_8": direct_bound(trace, kind) if kind.guarantee == "theorem-2" else None,
        "fractional": trace.arrivals[-1].measures.get("fractional"),
        "bound": _bound(trace, kind, best) if proved else None,
    }


def _bound(trace: Trace, kind: type[Algorithm], best: Optimum) -> float | None:
    """A proof takes longer than its run, so it is left out where it is known to end in no bound."""
    if kind not in BUILT_IN or standing(trace.scenario, kind, trace.options).verdict in _UNPROVED:
        return None
    return prove(trace, best.open, kind).bound
