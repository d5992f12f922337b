"""What the paper promises for a run, with the scenario's own numbers."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from mfl.algorithms.base import Algorithm
from mfl.algorithms.registry import find
from mfl.model.costs import Matrix
from mfl.model.scenario import Scenario
from mfl.model.trace import Trace
from mfl.model.validation import whole
from mfl.model.words import amount

_MOST_DETOURS = 4_000_000  # a matrix with more is not searched for a broken triangle
_DOES_NOT_APPLY = "Guarantee does not apply"
_SAYS_NOTHING = "Guarantee says nothing"

_THEOREM_1_SYMBOLS = (
    "E[C] is the cost C averaged over the random draws, and Opt the optimum. There are m facilities and n clients, "
    "and k is the largest need. O(·) hides a constant, so it gives a rate of growth and no number"
)
_EQUATION_8_SYMBOLS = (
    "C is the algorithm's cost, and C′ what its inner algorithm pays for one connection a client. k is the largest "
    "need. f stands for opening costs and c for connection costs, each at its largest (max) and smallest (min)."
)


@dataclass(frozen=True)
class Guarantee:
    """`bound` is a cost that the run cannot exceed, and None where the paper gives no number."""

    applies: bool
    verdict: str
    reason: str
    latex: str = ""
    symbols: str = ""
    bound: float | None = None


def standing(
    scenario: Scenario, algorithm_id: str | type[Algorithm], options: Collection[str] = ()
) -> tuple[bool, str, str]:
    """Whether the algorithm's guarantee covers these costs: yes or no, in a few words, and in a sentence."""
    kind = find(algorithm_id)
    if kind.guarantee is None:
        return False, "No guarantee", "No bound on this algorithm's cost has been proved."
    if kind.guarantee == "theorem-1":
        if "alpha" in options:
            return False, _DOES_NOT_APPLY, "Theorem 1 needs random thresholds, and the option alpha fixes them."
        if kind.origin == "paper":
            reason = "Theorem 1 covers any costs, but its proof needs a threshold for each facility, not one for all."
            return True, "Guarantee claimed", reason
        return True, "Guarantee applies", "Theorem 1 covers any costs, metric or not, on average over the random draws."
    if doubt := _why_not_metric(scenario):
        return False, _DOES_NOT_APPLY, f"Theorem 2 needs the triangle inequality, and {doubt}."
    if scenario.needs.max(initial=1) > 1 and (free := _what_is_free(scenario)):
        return False, _SAYS_NOTHING, f"Theorem 2 divides by the cheapest {free} cost, which is 0 here."
    return True, "Guarantee applies", "These costs obey the triangle inequality, so Theorem 2 covers them."


def guarantee(trace: Trace, count: int | None = None, kind: type[Algorithm] | None = None) -> Guarantee:
    """The guarantee for the first `count` clients of a run, or for all. `kind` is for an algorithm not registered."""
    total = len(trace.arrivals)
    count = total if count is None else whole(count, "The number of clients", 0, total)
    scenario, kind = trace.scenario.prefix(count), kind or find(trace.algorithm)
    applies, verdict, reason = standing(scenario, kind, trace.options)
    if not count or not (applies or verdict == _SAYS_NOTHING):
        return Guarantee(applies, verdict, reason)
    if kind.guarantee == "theorem-1":
        vanishes = len(scenario.facilities) == 1 or count * scenario.needs.max() == 1
        symbols = _THEOREM_1_SYMBOLS + ("; read log 1 as 1." if vanishes else ".")
        return Guarantee(applies, verdict, reason, _theorem_1(scenario), symbols)
    if (inner := trace.arrivals[count - 1].measures.get("inner")) is None:
        return Guarantee(applies, verdict, reason)
    if applies and (free := _what_is_free(scenario)):
        reason = f"With k = 1 the inner algorithm's guarantee holds; equation 8 divides by a {free} cost of 0."
    latex, bound = _equation_8(scenario, inner)
    return Guarantee(applies, verdict, reason, latex, _EQUATION_8_SYMBOLS, bound)


def _why_not_metric(scenario: Scenario) -> str:
    if scenario.costs.metric:
        return ""
    if not isinstance(scenario.costs, Matrix):
        return f"the cost model “{scenario.costs.label}” can break it"
    costs = scenario.distances
    if costs.size * costs.shape[1] > _MOST_DETOURS:
        return "this cost matrix is too large to check for it"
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


def _theorem_1(scenario: Scenario) -> str:
    (n, m), k = scenario.matrix.shape, scenario.needs.max()
    return _aligned(
        r"\mathbb{E}[C] &\le O\big(\log(k\,n)\,\log m\big)\cdot\mathrm{Opt}",
        rf"&= O\big(\log({k}\cdot {n})\,\log {m}\big)\cdot\mathrm{{Opt}}",
    )


def _equation_8(scenario: Scenario, inner: float) -> tuple[str, float | None]:
    spare = int(scenario.needs.max()) - 1
    extremes = [(float(costs.max()), float(costs.min())) for costs in (scenario.opening_costs, scenario.matrix)]
    general = r"C &\le C'\Big(2 + (k-1)\frac{f_{\max}}{f_{\min}} + (k-1)\frac{c_{\max}}{c_{\min}}\Big)"
    terms = " + ".join(rf"{spare}\cdot\frac{{{_tex(most)}}}{{{_tex(least)}}}" for most, least in extremes)
    filled = rf"&= {_tex(inner)}\,\Big(2 + {terms}\Big)"
    if _what_is_free(scenario):
        return _aligned(general, filled), None
    bound = inner * (2 + spare * sum(most / least for most, least in extremes))
    return _aligned(general, rf"{filled} \approx {_tex(bound)}"), bound


def _aligned(*lines: str) -> str:
    return r"\begin{aligned}" + r" \\ ".join(lines) + r"\end{aligned}"


def _tex(value: float) -> str:
    digits, _, exponent = (f"{value:,.0f}" if 99.95 <= value < 1e6 else f"{value:.3g}").partition("e")
    return rf"{digits}\cdot 10^{{{int(exponent)}}}" if exponent else digits.replace(",", "{,}")
