"""Whether an algorithm's guarantee covers a scenario, hypothesis by hypothesis. `proofs/` says why it holds."""

from collections.abc import Mapping
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from mfl.algorithms.base import Algorithm
from mfl.algorithms.metric.fotakis import MetricFotakis
from mfl.algorithms.metric.primal_dual import MetricPrimalDual
from mfl.algorithms.nonmetric.fractions import unit_of
from mfl.algorithms.ours.hedged import Hedged
from mfl.algorithms.registry import find, settle_options
from mfl.model.costs import Matrix
from mfl.model.scenario import Scenario
from mfl.model.words import amount, counted

WHICH_ALGORITHM = (
    "If costs are distances, use `k-primal-dual`: it is the steady one. `k-flow` opens freely, so it can win where "
    "facilities are few and cheap, and lose badly elsewhere. On our random boards it pays 1.12 times the optimum "
    "against 1.19, but 4.93 against 1.17 with opening costs 30 times as high.",
    "With a forecast of the clients, use `planned`: it is `k-primal-dual`, but treats the forecast's best facilities "
    "as free.",
    "If costs are not distances, if links are missing, or if you are unsure, use `hedged-k-flow`. It follows "
    "`planned`, or `k-flow` while that is far cheaper, and so has a guarantee for any costs and any k. `hedged` falls "
    "back on the paper's rounding instead, whose bound is unproved for k > 1.",
    "These five and their proofs are ours: model-written, and not peer reviewed. Use the paper's algorithms to study "
    "the paper.",
)
OURS = "The proof is ours: model-written, and not peer reviewed."

_MOST_DETOURS = 4_000_000  # a matrix with more is not searched for a broken triangle
_ON_AVERAGE = "on average over the random draws, for clients that are chosen without seeing those draws"
_THEOREM_1 = "The paper's bound for any costs (Theorem 1)"
_THEOREM_2 = "The paper's metric bound (Theorem 2)"
_SIZES = "n counts the clients, and m the facilities."


class Verdict(StrEnum):
    APPLIES = "Guarantee applies"
    ADDED_TERM = "Guarantee, plus a term"
    ADDED_PLAN = "Guarantee, plus the plan"
    CLAIMED = "Guarantee claimed"
    NEEDS_EXACT_PLAN = "Optimal if plan is exact"
    UNCHECKED = "Guarantee not checked"
    SAYS_NOTHING = "Guarantee says nothing"
    ONLY_FOR_ONE = "Not proved for k > 1"
    DOES_NOT_APPLY = "Guarantee does not apply"
    NONE = "No guarantee"


class Standing(NamedTuple):
    """Whether a guarantee covers a scenario: yes or no, in a few words, and in sentences."""

    applies: bool
    verdict: Verdict
    reason: str

    @property
    def sign(self) -> str:
        if self.applies:
            return "✓"
        return "?" if self.verdict in (Verdict.CLAIMED, Verdict.NEEDS_EXACT_PLAN, Verdict.UNCHECKED) else "✗"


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
        case "k-primal-dual":
            return _k_primal_dual(scenario, settled)
        case "k-flow":
            return _k_flow(settled)
        case "exact-plan":
            return _planned(scenario, settled)
        case "hedge" if issubclass(kind, Hedged):
            return _hedged(scenario, kind, settled)
    return Standing(False, Verdict.NONE, "No bound on this algorithm's cost has been proved.")


def _largest_need(scenario: Scenario) -> int:
    return int(scenario.needs.max()) if scenario.clients else scenario.k


def _unequal_weights(scenario: Scenario) -> bool:
    return bool(scenario.clients) and scenario.weights.min() < scenario.weights.max()


def _theorem_1(scenario: Scenario, options: Mapping[str, float], as_printed: bool) -> Standing:
    if "alpha" in options:
        reason = f"{_THEOREM_1} needs random thresholds, and the option alpha fixes them."
        return Standing(False, Verdict.DOES_NOT_APPLY, reason)
    claim = f"{_THEOREM_1} is a ratio of O(log(kn)·log m), {_ON_AVERAGE}. {_SIZES}"
    doubts = []
    if as_printed:
        doubts.append("Its proof, in the arXiv version, needs a threshold for each facility, not one for all.")
    if _largest_need(scenario) > 1:
        doubts.append(
            "For k > 1 a step of the proof in the arXiv version fails. On larger boards like “The decoys” the measured "
            "ratio grows in proportion to n, which indicates that the bound fails too. k-flow mends that."
        )
    if doubts:
        return Standing(False, Verdict.CLAIMED if as_printed else Verdict.ONLY_FOR_ONE, " ".join([claim, *doubts]))
    unit = unit_of(scenario.opening_costs, options)
    if most := _most_below(scenario, unit):
        added = (
            f"Its proof counts a cost below the unit, {amount(unit)}, as a whole unit. The optimum can use "
            f"{counted(most, 'such cost')} here, so the bound is on the optimum plus up to {amount(unit * most)}."
        )
        return Standing(True, Verdict.ADDED_TERM, f"{claim} {added}")
    return Standing(True, Verdict.APPLIES, f"{claim} Its proof holds at k = 1.")


def _most_below(scenario: Scenario, unit: float) -> int:
    """The most costs below the unit that a solution for k = 1 can pay. A free edge is never raised."""
    links, openings = ((costs > 0) & (costs < unit) for costs in (scenario.matrix, scenario.opening_costs))
    return int(links.any(axis=1).sum() + openings.sum())


def _theorem_2(scenario: Scenario, kind: type[Algorithm], options: Mapping[str, float]) -> Standing:
    if _unequal_weights(scenario) and not issubclass(kind, MetricPrimalDual):
        reason = "Clients have unequal weights. The paper has none, so the metric guarantee does not cover this run."
        return Standing(False, Verdict.DOES_NOT_APPLY, reason)
    if doubt := metric_doubt(scenario, _THEOREM_2):
        return doubt
    reason = (
        f"{_THEOREM_2} is the ratio of the inner algorithm for one connection, times a factor "
        "that grows with k and with the spread of the costs. These costs obey the triangle inequality, so it holds"
    )
    reason += f", {_ON_AVERAGE}." if kind.randomised else "."
    if issubclass(kind, MetricFotakis):
        if options["x"] != (usual := settle_options(MetricFotakis, {})["x"]):
            reason = (
                f"Fotakis's ratio depends on x, which sizes a client's ball. We know a proof only for x = {usual:g}."
            )
            return Standing(False, Verdict.UNCHECKED, reason)
        reason += " The inner algorithm is our reconstruction of Fotakis's, whose proof we have not repeated for it."
    if _largest_need(scenario) > 1 and (free := _what_is_free(scenario)):
        reason = f"{_THEOREM_2} divides by the cheapest {free} cost, which is 0 here."
        return Standing(False, Verdict.SAYS_NOTHING, reason)
    if _unequal_weights(scenario):
        reason += f" The paper has no weights, so the inner ratio is that of k-primal-dual. {OURS}"
    if scenario.clients and scenario.needs.min() < scenario.needs.max():
        reason += " The theorem has one k; as in the paper's Section 4, the largest need takes its place."
    return Standing(True, Verdict.APPLIES, reason)


def _k_primal_dual(scenario: Scenario, options: Mapping[str, float]) -> Standing:
    if options["beta"] == 0:
        reason = "The option beta multiplies opening costs. At 0 they count for nothing, and no bound holds."
        return Standing(False, Verdict.DOES_NOT_APPLY, reason)
    if doubt := metric_doubt(scenario, "The proof for k-primal-dual"):
        return doubt
    ratio = "O(log n) for n clients"
    if _unequal_weights(scenario):
        ratio = "O(log W), where W is the clients' total weight over the least weight"
    reason = f"These costs obey the triangle inequality, so whatever k, the ratio is {ratio}. {OURS}"
    return Standing(True, Verdict.APPLIES, reason)


def _k_flow(options: Mapping[str, float]) -> Standing:
    if "alpha" in options:
        reason = "The proof for k-flow needs random thresholds, and the option alpha fixes them."
        return Standing(False, Verdict.DOES_NOT_APPLY, reason)
    reason = f"For any costs and any k, the ratio is O(log n·log m), {_ON_AVERAGE}. {_SIZES} {OURS}"
    return Standing(True, Verdict.APPLIES, reason)


def _planned(scenario: Scenario, options: Mapping[str, float]) -> Standing:
    bidding = _k_primal_dual(scenario, options)
    if not scenario.planned:
        return bidding._replace(reason=f"With no plan, this is k-primal-dual. {bidding.reason}")
    exact = ""
    if options["beta"] >= 1:
        exact = " If the plan is the only optimum of the clients who come, and no costs tie, it pays that optimum."
    if bidding.applies:
        added = "To that, add the opening costs of the planned facilities that it uses."
        return Standing(True, Verdict.ADDED_PLAN, f"{bidding.reason} {added}{exact}")
    return Standing(False, Verdict.NEEDS_EXACT_PLAN if exact else bidding.verdict, bidding.reason + exact)


def _hedged(scenario: Scenario, kind: type[Hedged], options: Mapping[str, float]) -> Standing:
    """It has the better standing of its two runs."""
    planned, fallback = _planned(scenario, options), standing(scenario, kind.fallback, options)
    trust, name = options["trust"], kind.fallback_name
    reason = (
        f"It pays at most {amount(1 + 1 / trust)} times what its planned run does, and {amount(1 + trust)} times what "
        f"its {name} run does. For the planned run: {planned.reason} For the {name} run: {fallback.reason}"
    )
    if OURS in planned.reason and OURS in fallback.reason:
        reason = reason.replace(f" {OURS}", "") + " The proofs are ours: model-written, and not peer reviewed."
    # An exact plan makes the planned run optimal, but not the hedge.
    known = [fallback] if planned.verdict is Verdict.NEEDS_EXACT_PLAN else [planned, fallback]
    best = min(known, key=lambda each: list(Verdict).index(each.verdict))
    return best._replace(reason=reason)


def metric_doubt(scenario: Scenario, proof: str) -> Standing | None:
    """Why a `proof` that needs the triangle inequality may not cover these costs, if there is a reason."""
    if scenario.costs.metric:
        return None
    needs, costs = f"{proof} needs the triangle inequality (no detour is cheaper than a link)", scenario.distances
    if not isinstance(scenario.costs, Matrix):
        broken = f"the cost model “{scenario.costs.label}” can break it"
    elif np.isinf(costs).any():
        broken = "a missing link breaks it"
    elif costs.size * len(scenario.facilities) > _MOST_DETOURS:
        return Standing(False, Verdict.UNCHECKED, f"{needs}, and this cost matrix is too large to check for it.")
    elif not (broken := _worst_triangle(scenario)):
        return None
    return Standing(False, Verdict.DOES_NOT_APPLY, f"{needs}, and {broken}.")


def _worst_triangle(scenario: Scenario) -> str:
    costs = scenario.distances
    apart = (costs[:, :, None] + costs[:, None, :]).min(axis=0, initial=np.inf)
    detours = (costs[:, :, None] + apart).min(axis=1, initial=np.inf)
    if not (costs > detours * (1 + 1e-9)).any():  # the size matters: rounding alone breaks it by a little
        return ""
    i, j = divmod(int((costs - detours).argmax()), costs.shape[1])
    return (
        f"this matrix breaks it by up to {amount(costs[i, j] - detours[i, j])}: {scenario.client_name(i)} "
        f"pays {amount(costs[i, j])} to reach facility {scenario.names[j]}, and a detour costs {amount(detours[i, j])}"
    )


def _what_is_free(scenario: Scenario) -> str:
    return "opening" if not scenario.opening_costs.all() else "connection" if not scenario.matrix.all() else ""
