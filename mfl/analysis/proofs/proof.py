"""The proof of one run: which arguments it takes, and the runs that those are about."""

import math
from collections.abc import Sequence
from dataclasses import replace

from mfl.algorithms.base import Algorithm
from mfl.algorithms.metric.meyerson import MetricMeyerson
from mfl.algorithms.metric.primal_dual import MetricPrimalDual
from mfl.algorithms.nonmetric.fractions import unit_of
from mfl.algorithms.nonmetric.rounding import NonMetric
from mfl.algorithms.ours.hedged import Hedged
from mfl.algorithms.ours.k_flow import KFlow
from mfl.algorithms.ours.k_primal_dual import KPrimalDual
from mfl.algorithms.ours.planned import Planned
from mfl.algorithms.registry import ALGORITHMS
from mfl.algorithms.runner import Run
from mfl.analysis.guarantee import Verdict, metric_doubt, standing
from mfl.analysis.proofs.flow import FlowProof
from mfl.analysis.proofs.framework import FrameworkProof, InnerRatio, equation_8, inner_decisions
from mfl.analysis.proofs.hedge import hedge_argument, plan_argument
from mfl.analysis.proofs.payments import Payments
from mfl.analysis.proofs.primal_dual import PrimalDualProof, harmonic
from mfl.analysis.proofs.rival import Rival
from mfl.analysis.proofs.rounding import RoundingProof
from mfl.analysis.proofs.steps import Argument, Proof
from mfl.model.lift import Lift
from mfl.model.scenario import Scenario
from mfl.model.trace import Trace
from mfl.model.validation import InputError, shown
from mfl.optimum import solve

_INNER_CLAIM = (
    "Where r comes from. The inner algorithm gives each client one link, so these steps measure it against the "
    "optimum's facilities with one link a client."
)
_INNER_CREDIT = (
    "The algorithm is Fotakis's primal-dual (2007); “Metric: Fotakis” is another of his (2008). This proof of its "
    "ratio is ours: model-written, and not peer reviewed."
)


def proof(trace: Trace, time_limit: float = 60.0) -> Proof:
    """Why a run's guarantee holds, as inequalities in that run's numbers. docs/proofs.md has the proofs in full.

    Each of the `steps` has a `title`, and claims `left` ≤ `right`. If it holds only `on_average`, `left` is a mean over
    seeds. Its `gap` says which hypothesis fails, if one does. `bound` is the least cost that is proved of the run, on
    average if the algorithm is random, or None. An algorithm without a proof has no steps.

    The steps measure the run against the optimum, or against the best solution found in `time_limit` seconds.

    >>> import mfl
    >>> sites = [mfl.Facility(x=0, y=0, cost=10), mfl.Facility(x=8, y=0, cost=12)]
    >>> found = mfl.proof(mfl.run(mfl.Scenario(sites, [mfl.Client(x=1, y=0), mfl.Client(x=7, y=0)]), "k-primal-dual"))
    >>> found.steps[0], found.bound
    (<No facility is overbid: 6 ≤ 12>, 62.0)
    """
    if not isinstance(trace, Trace):
        raise InputError(f"{shown(trace)} is not a trace. Make one with mfl.run(scenario, algorithm).")
    return prove(trace, solve(trace.scenario, time_limit).open)


def prove(trace: Trace, opened: Sequence[int], kind: type[Algorithm] | None = None) -> Proof:
    """The proof against the solution that has `opened` these facilities. `kind` is for one not registered."""
    kind = kind or ALGORITHMS.get(trace.algorithm)
    if kind is None or not trace.arrivals or not set(trace.options) <= {option.name for option in kind.options}:
        return Proof()
    if issubclass(kind, Hedged):
        return _hedged(trace, opened, kind)
    if kind.guarantee == "theorem-2":
        return _framework(trace, opened, kind)
    if issubclass(kind, Planned):
        argument = _planned(trace, opened)
    elif issubclass(kind, KPrimalDual):
        argument = _bidding(trace, opened, "k-primal-dual")
    elif issubclass(kind, NonMetric | KFlow):
        again, lifts = _recorded(trace, kind, trace.seed)
        if again.arrivals != trace.arrivals:  # another algorithm under this id, whose fractions we cannot know
            return Proof()
        argument = _fractional(trace, lifts, opened, kind)
    else:
        return Proof()
    return Proof((argument,), argument.bound)


def direct_bound(trace: Trace, kind: type[Algorithm]) -> float | None:
    """What a run cannot exceed, from its own figures and with no optimum: equation 8, or a hedge's limit."""
    if not trace.arrivals:
        return None
    measures = trace.arrivals[-1].measures
    if issubclass(kind, Hedged):
        trust = trace.options["trust"]
        return min((1 + 1 / trust) * measures["planned"], (1 + trust) * measures[kind.fallback_name])
    if kind.guarantee != "theorem-2" or "inner" not in measures:
        return None
    bound = equation_8(trace, measures["inner"])
    return bound if math.isfinite(bound) and standing(trace.scenario, kind, trace.options).applies else None


def _started(trace: Trace, kind: type[Algorithm], seed: int, scenario: Scenario) -> Run:
    options = {option.name: trace.options[option.name] for option in kind.options if option.name in trace.options}
    return Run(scenario, kind, seed, options)


def _alone(trace: Trace, kind: type[Algorithm], scenario: Scenario) -> Trace:
    """What one of the trace's background runs does."""
    return _started(trace, kind, trace.seed, scenario).advance(scenario)


def _recorded(trace: Trace, kind: type[Algorithm], seed: int) -> tuple[Trace, list[Lift]]:
    run = _started(trace, kind, seed, trace.scenario)
    assert isinstance(run.algorithm, NonMetric | KFlow)
    lifts = run.algorithm.record = []
    return run.advance(trace.scenario), lifts


def _not_metric(scenario: Scenario) -> str:
    doubt = metric_doubt(scenario, "This step")
    return doubt.reason if doubt else ""


def _bidding(trace: Trace, opened: Sequence[int], name: str) -> Argument:
    scenario, beta = trace.scenario, trace.options["beta"]
    payments = Payments(scenario, beta, ((arrival.opened, arrival.connected) for arrival in trace.arrivals))
    return PrimalDualProof(scenario, beta, payments, Rival(scenario, opened), _not_metric(scenario)).argument(name)


def _planned(trace: Trace, opened: Sequence[int]) -> Argument:
    scenario, name = trace.scenario, "The planned run"
    if not scenario.planned:
        return _bidding(trace, opened, name)
    free = [replace(facility, cost=0) if facility.planned else facility for facility in scenario.facilities]
    background = _alone(trace, KPrimalDual, replace(scenario, facilities=free))
    return plan_argument(trace, background, _bidding(background, opened, name))


def _fractional(trace: Trace, lifts: Sequence[Lift], opened: Sequence[int], kind: type[Algorithm]) -> Argument:
    rival = Rival(trace.scenario, opened)
    if not issubclass(kind, NonMetric):
        return FlowProof(trace, lifts, rival).argument()

    def lifts_with(seed: int) -> Sequence[Lift]:
        return lifts if seed == trace.seed else _recorded(trace, kind, seed)[1]

    unit = unit_of(trace.scenario.opening_costs, trace.options)
    return RoundingProof(trace, lifts_with, rival, unit, kind.one_threshold).argument()


def _hedged(trace: Trace, opened: Sequence[int], kind: type[Hedged]) -> Proof:
    planned = _alone(trace, Planned, trace.scenario)
    fallback, lifts = _recorded(trace, kind.fallback, trace.seed)
    hedge = hedge_argument(trace, planned, fallback, kind.fallback_name)
    first = replace(_planned(planned, opened), about=Planned.id)
    second = _fractional(fallback, lifts, opened, kind.fallback)
    second = replace(second, name=f"The {kind.fallback_name} run", about=kind.fallback.id)
    trust = trace.options["trust"]
    inherited = ((1 + 1 / trust, first.bound), (1 + trust, second.bound))
    bounds = [factor * bound for factor, bound in inherited if bound is not None]
    return Proof((hedge, first, second), min(bounds) if bounds and hedge.bound is not None else None)


def _framework(trace: Trace, opened: Sequence[int], kind: type[Algorithm]) -> Proof:
    scenario, gap = trace.scenario, _not_metric(trace.scenario)
    if not issubclass(kind, MetricPrimalDual):
        why = "For Fotakis's algorithm of 2008, r is O(log n / log log n) for n clients: this is the log n."
        if issubclass(kind, MetricMeyerson):
            why = "For Meyerson's algorithm, r is O(log n) for n clients, on average over its coins: this is the log n."
        applies, verdict, reason = standing(scenario, kind, trace.options)
        gap = gap or ("" if applies or verdict is Verdict.SAYS_NOTHING else reason)
        return Proof((FrameworkProof(trace, Rival(scenario, opened), InnerRatio(None, why, gap)).argument(),))

    h = harmonic(scenario)
    why = (
        f"For primal-dual, r is {'4H − 2' if h <= 8 else '2H + 14'}, where H = {h:.2f} grows like the log of the "
        "number of clients, or of their weight: this is the log n. The next proof shows why."
    )
    outer = FrameworkProof(trace, Rival(scenario, opened), InnerRatio(min(4 * h - 2, 2 * h + 14), why, gap)).argument()
    single = replace(scenario, k=1, clients=[replace(c, k=None) if c.k else c for c in scenario.clients])
    payments = Payments(single, 1, inner_decisions(trace))
    inner = PrimalDualProof(single, 1, payments, Rival(single, opened), gap).argument("The inner primal-dual")
    inner = replace(inner, claim=_INNER_CLAIM, credit=_INNER_CREDIT)
    if inner.bound is None:
        return Proof((outer, inner))
    alone = scenario.needs.max() == 1 and outer.bound is not None  # then the framework adds nothing
    return Proof((outer, inner), inner.bound if alone else outer.bound)
