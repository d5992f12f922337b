"""What is proved of a run, hypothesis by hypothesis, with the scenario's own numbers."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from mfl.algorithms.base import Algorithm
from mfl.algorithms.metric.fotakis import MetricFotakis
from mfl.algorithms.nonmetric.fractions import unit_of
from mfl.algorithms.registry import find, settle_options
from mfl.analysis import formulas
from mfl.model.arrays import Flags, Floats
from mfl.model.costs import Matrix
from mfl.model.scenario import Scenario
from mfl.model.trace import Trace
from mfl.model.validation import whole
from mfl.model.words import amount, counted
from mfl.optimum import Prefixes

_MOST_DETOURS = 4_000_000  # a matrix with more is not searched for a broken triangle
_ON_AVERAGE = "on average over the random draws, for clients that are chosen without seeing those draws"


class Verdict(StrEnum):
    APPLIES = "Guarantee applies"
    ADDED_TERM = "Guarantee, plus a term"
    CLAIMED = "Guarantee claimed"
    NEEDS_EXACT_PLAN = "Optimal if plan is exact"
    UNCHECKED = "Guarantee not checked"
    SAYS_NOTHING = "Guarantee says nothing"
    DOES_NOT_APPLY = "Guarantee does not apply"
    NONE = "No guarantee"


class Standing(NamedTuple):
    """Whether a guarantee covers a scenario: yes or no, in a few words, and in sentences."""

    applies: bool
    verdict: Verdict
    reason: str


@dataclass(frozen=True)
class Guarantee:
    """`bound` is a cost that the run cannot exceed, and None where no number is proved."""

    applies: bool
    verdict: Verdict
    reason: str
    latex: str = ""
    symbols: str = ""
    bound: float | None = None


def standing(
    scenario: Scenario, algorithm_id: str | type[Algorithm], options: Mapping[str, float] | None = None
) -> Standing:
    """Whether the algorithm's guarantee covers this scenario, with these options."""
    kind = find(algorithm_id)
    settled = {**settle_options(kind, {}), **(options or {})}
    match kind.guarantee:
        case "theorem-1":
            return _theorem_1(scenario, settled, as_printed=kind.origin == "paper")
        case "theorem-2":
            return _theorem_2(scenario, kind, settled)
        case "exact-plan":
            return _exact_plan(scenario, settled)
        case "hedge":
            applies, verdict, reason = _theorem_1(scenario, settled, as_printed=False)
            own = f"By our own proof it pays at most {amount(1 + settled['trust'])} times what the lazy run does."
            return Standing(applies, verdict, f"{own} For that run: {reason}")
    return Standing(False, Verdict.NONE, "No bound on this algorithm's cost has been proved.")


def guarantee(
    trace: Trace, count: int | None = None, kind: type[Algorithm] | None = None, best: Prefixes | None = None
) -> Guarantee:
    """The guarantee for the first `count` clients of a run, or for all.

    `kind` is for an algorithm that is not registered. `best` lets Theorem 1's added term be counted in the optimum.
    """
    total = len(trace.arrivals)
    count = total if count is None else whole(count, "The number of clients", 0, total)
    scenario, kind = trace.scenario.prefix(count), kind or find(trace.algorithm)
    applies, verdict, reason = standing(scenario, kind, trace.options)
    if not count or not (applies or verdict is Verdict.SAYS_NOTHING):
        return Guarantee(applies, verdict, reason)
    measures = trace.arrivals[count - 1].measures
    if kind.guarantee == "theorem-2":
        if "inner" not in measures:
            return Guarantee(applies, verdict, reason)
        if applies and (free := _what_is_free(scenario)):
            reason = f"With k = 1 the inner algorithm's guarantee holds; equation 8 divides by a {free} cost of 0."
        latex, bound = formulas.equation_8(scenario, measures["inner"])
        return Guarantee(applies, verdict, reason, latex, formulas.EQUATION_8_SYMBOLS, bound)
    added, words = _added_term(scenario, unit_of(scenario.opening_costs, trace.options), best)
    if kind.guarantee == "hedge":
        latex, bound = formulas.hedge(measures["planned"], measures["lazy"], trace.options["trust"])
        return Guarantee(applies, verdict, reason, latex, formulas.HEDGE_SYMBOLS + words, bound)
    clients = max(count, int(trace.options.get("horizon", 0)))
    vanishes = len(scenario.facilities) == 1 or clients * scenario.needs.max() == 1
    symbols = formulas.THEOREM_1_SYMBOLS + " Read log 1 as 1." * bool(vanishes) + words
    return Guarantee(applies, verdict, reason, formulas.theorem_1(scenario, clients, added), symbols)


def _theorem_1(scenario: Scenario, options: Mapping[str, float], as_printed: bool) -> Standing:
    if "alpha" in options:
        reason = "Theorem 1 needs random thresholds, and the option alpha fixes them."
        return Standing(False, Verdict.DOES_NOT_APPLY, reason)
    verdict, reason = Verdict.APPLIES, f"Theorem 1 covers any costs, metric or not, {_ON_AVERAGE}."
    unit = unit_of(scenario.opening_costs, options)
    if most := _most_below(scenario, unit):
        verdict = Verdict.ADDED_TERM
        reason += (
            f" Its proof counts a cost below the unit, {amount(unit)}, as a whole unit. The optimum can use "
            f"{counted(most, 'such cost')} here, so the bound is on the optimum plus up to {amount(unit * most)}."
        )
    if as_printed:
        verdict = Verdict.CLAIMED
        reason += " But the proof, in the arXiv version, needs a threshold for each facility, not one for all."
    return Standing(True, verdict, reason + _mixed_needs(scenario))


def _below(costs: Floats, unit: float) -> Flags:
    return (costs > 0) & (costs < unit)  # a free edge starts at fraction 1, and is never raised


def _most_below(scenario: Scenario, unit: float) -> int:
    """The most costs below the unit that a solution with no spare connections can pay."""
    links = np.minimum(_below(scenario.matrix, unit).sum(axis=1), scenario.needs)
    return int(links.sum() + _below(scenario.opening_costs, unit).sum())


def _added_term(
    scenario: Scenario, unit: float, best: Prefixes | None
) -> tuple[tuple[float | None, float, int] | None, str]:
    """Theorem 1's added term for the formula, and in words. Until the optimum is proved, it is an upper limit."""
    count, below = len(scenario.clients), _most_below(scenario, unit)
    optimum = float(best.upper[count]) if below and best and best.proved[count] else None
    if best and optimum is not None:
        opened = list(best.open[count])
        links = np.sort(scenario.matrix[:, opened], axis=1)
        used = links[np.arange(len(opened)) < scenario.needs[:, None]]
        below = int(_below(used, unit).sum() + _below(scenario.opening_costs[opened], unit).sum())
    if not below:
        return None, ""
    words = (
        f" The optimum {'may have' if optimum is None else 'has'} s = {counted(below, 'cost')} below the unit "
        f"u = {amount(unit)}, and Theorem 1 adds a unit for each: {amount(unit * below)}"
    )
    if optimum is not None and unit * below > optimum:
        words += f", the larger part beside Opt = {amount(optimum)}"
    return (optimum, unit, below), words + "."


def _theorem_2(scenario: Scenario, kind: type[Algorithm], options: Mapping[str, float]) -> Standing:
    weights = scenario.weights
    if len(weights) and weights.min() < weights.max():
        reason = "Clients have unequal weights. The paper has none, so the metric guarantee does not cover this run."
        return Standing(False, Verdict.DOES_NOT_APPLY, reason)
    if isinstance(scenario.costs, Matrix) and scenario.matrix.size * len(scenario.facilities) > _MOST_DETOURS:
        reason = "Theorem 2 needs the triangle inequality, and this cost matrix is too large to check for it."
        return Standing(False, Verdict.UNCHECKED, reason)
    if doubt := _why_not_metric(scenario):
        return Standing(False, Verdict.DOES_NOT_APPLY, f"Theorem 2 needs the triangle inequality, and {doubt}.")
    reason = "These costs obey the triangle inequality, so Theorem 2 covers them"
    reason += f", {_ON_AVERAGE}." if kind.randomised else "."
    if issubclass(kind, MetricFotakis):
        if options["x"] != (usual := settle_options(MetricFotakis, {})["x"]):
            reason = f"Fotakis's ratio depends on the constant x, and we know of a proof only for x = {usual:g}."
            return Standing(False, Verdict.UNCHECKED, reason)
        reason += " The inner algorithm is our reconstruction of Fotakis's, whose proof we have not repeated for it."
    if scenario.needs.max(initial=1) > 1 and (free := _what_is_free(scenario)):
        reason = f"Theorem 2 divides by the cheapest {free} cost, which is 0 here."
        return Standing(False, Verdict.SAYS_NOTHING, reason)
    return Standing(True, Verdict.APPLIES, reason + _mixed_needs(scenario))


def _mixed_needs(scenario: Scenario) -> str:
    mixed = len(scenario.needs) and scenario.needs.min() < scenario.needs.max()
    return " The theorem has one k; as in the paper's Section 4, the largest need takes its place." if mixed else ""


def _exact_plan(scenario: Scenario, options: Mapping[str, float]) -> Standing:
    if not scenario.planned:
        return Standing(False, Verdict.NONE, "No facility is planned, and without a plan no bound has been proved.")
    if options["beta"] < 1:
        reason = "With beta below 1, a facility outside even an exact plan can open."
        return Standing(False, Verdict.DOES_NOT_APPLY, reason)
    reason = (
        "By our own proof it pays the optimum in the end, if the plan is the only optimum of the clients who come and "
        "no costs tie. For any other plan, no bound has been proved."
    )
    return Standing(False, Verdict.NEEDS_EXACT_PLAN, reason)


def _why_not_metric(scenario: Scenario) -> str:
    if scenario.costs.metric:
        return ""
    if not isinstance(scenario.costs, Matrix):
        return f"the cost model “{scenario.costs.label}” can break it"
    costs = scenario.distances
    if np.isinf(costs).any():
        return "a missing link breaks it"
    apart = (costs[:, :, None] + costs[:, None, :]).min(axis=0, initial=np.inf)
    detours = (costs[:, :, None] + apart).min(axis=1, initial=np.inf)
    if (costs > detours * (1 + 1e-9)).any():  # the size matters: rounding alone breaks it by a little
        i, j = divmod(int((costs - detours).argmax()), costs.shape[1])
        return (
            f"this matrix breaks it by up to {amount(costs[i, j] - detours[i, j])}: {scenario.client_name(i)} "
            f"pays {amount(costs[i, j])} to reach {scenario.names[j]}, and a detour costs {amount(detours[i, j])}"
        )
    return ""


def _what_is_free(scenario: Scenario) -> str:
    return "opening" if not scenario.opening_costs.all() else "connection" if not scenario.matrix.all() else ""
