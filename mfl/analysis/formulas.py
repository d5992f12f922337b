"""Each guarantee's inequality in LaTeX: in general, and then with a run's numbers."""

import math

from mfl.model.scenario import Scenario

THEOREM_1_SYMBOLS = (
    "E[C] is the cost averaged over the random draws, and Opt the optimum; m counts facilities, k is the largest "
    "need, and n the clients, or the option horizon if more. O(·) hides a constant."
)
EQUATION_8_SYMBOLS = (
    "C is the algorithm's cost, and C′ what its inner algorithm pays for one connection a client. k is the largest "
    "need. f stands for opening costs and c for connection costs, each at its largest (max) and smallest (min)."
)
HEDGE_SYMBOLS = (
    "C is the cost, P the planned run's, L the lazy run's, and t the option trust. This bound is ours, and holds on "
    "every run. Theorem 1 bounds L on average."
)


def theorem_1(scenario: Scenario, clients: int, added: tuple[float | None, float, int] | None) -> str:
    """`added` is the optimum if it is known, the unit, and how many costs below the unit count as one."""
    growth = rf"O\big(\log({scenario.needs.max()}\cdot {_tex(clients)})\,\log {len(scenario.facilities)}\big)"
    general = filled = r"\mathrm{Opt}"
    if added:
        optimum, unit, count = added
        filled = rf"({general if optimum is None else _tex(optimum)} + {_tex(unit)}\cdot {_tex(count)})"
        general = rf"({general} + u\,s)"
    return _aligned(rf"\mathbb{{E}}[C] &\le O\big(\log(k\,n)\,\log m\big)\cdot{general}", rf"&= {growth}\cdot{filled}")


def equation_8(scenario: Scenario, inner: float) -> tuple[str, float | None]:
    """The formula, and its value unless it divides by 0 or next to it."""
    spare = int(scenario.needs.max()) - 1
    extremes = [(float(costs.max()), float(costs.min())) for costs in (scenario.opening_costs, scenario.matrix)]
    general = r"C &\le C'\Big(2 + (k-1)\frac{f_{\max}}{f_{\min}} + (k-1)\frac{c_{\max}}{c_{\min}}\Big)"
    terms = " + ".join(rf"{spare}\cdot\frac{{{_tex(most)}}}{{{_tex(least)}}}" for most, least in extremes)
    filled = rf"&= {_tex(inner)}\,\Big(2 + {terms}\Big)"
    bound = inner * (2 + spare * sum(most / least if least else math.inf for most, least in extremes))
    if not math.isfinite(bound):
        return _aligned(general, filled), None
    return _aligned(general, rf"{filled} \approx {_tex(bound)}"), bound


def hedge(planned: float, lazy: float, trust: float) -> tuple[str, float]:
    bound = min((1 + 1 / trust) * planned, (1 + trust) * lazy)
    terms = rf"{_tex(1 + 1 / trust)}\cdot {_tex(planned)},\ {_tex(1 + trust)}\cdot {_tex(lazy)}"
    general = r"C &\le \min\big((1 + 1/t)\,P,\ (1 + t)\,L\big)"
    return _aligned(general, rf"&= \min\big({terms}\big) \approx {_tex(bound)}"), bound


def _aligned(*lines: str) -> str:
    return r"\begin{aligned}" + r" \\ ".join(lines) + r"\end{aligned}"


def _tex(value: float) -> str:
    digits, _, exponent = (f"{value:,.0f}" if 99.95 <= value < 1e6 else f"{value:.3g}").partition("e")
    return rf"{digits}\cdot 10^{{{int(exponent)}}}" if exponent else digits.replace(",", "{,}")
