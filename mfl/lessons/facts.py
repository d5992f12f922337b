"""The numbers in a lesson's text and claims, each computed from one of its runs."""

import ast
import operator
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import cached_property
from statistics import fmean
from string import Formatter
from typing import Any

import numpy as np

from mfl.algorithms.explanation import explain
from mfl.algorithms.metric.inner import cost_classes
from mfl.algorithms.registry import find
from mfl.algorithms.runner import Run, run
from mfl.algorithms.steps import FlowGraph
from mfl.analysis.guarantee import standing
from mfl.analysis.proofs.primal_dual import harmonic
from mfl.analysis.proofs.proof import direct_bound, prove
from mfl.analysis.proofs.steps import Proof
from mfl.lessons.reader import OWN_RUN, Example, Lesson, Screen
from mfl.lessons.tex import MATH
from mfl.model.arrays import Floats
from mfl.model.trace import Trace, ratio
from mfl.model.validation import InputError
from mfl.model.words import amount, listed, percent, times
from mfl.optimum import solve
from mfl.scenarios.multicover import from_set_cover, to_set_cover


class Facts:
    """What a lesson may quote of a run. Lists count facilities and clients from 0."""

    def __init__(self, example: Example) -> None:
        self._example, scenario = example, example.scenario
        if not scenario.clients:
            raise InputError("A lesson's board has no clients. Add some.")
        scenario.require_facilities()
        self.trace = Run(scenario, example.algorithm, example.seed, example.options, gauged=True).advance(scenario)
        optimum, promise = solve(scenario), standing(scenario, example.algorithm, example.options)
        if optimum.status != "optimal":
            raise InputError("A lesson's board is too hard to solve. Use a smaller one.")
        self.k, self.clients, self.facilities = scenario.k, len(scenario.clients), len(scenario.facilities)
        self.fee, self.link, self.option = scenario.opening_costs, scenario.matrix, self.trace.options
        self.cheapest_link, self.dearest_link = self.link.min(), self.link[np.isfinite(self.link)].max()
        self.total, self.opening, self.connection = (
            self.trace.cost.total,
            self.trace.cost.opening,
            self.trace.cost.connection,
        )
        self._best_open = optimum.open
        self.best, self.ratio = optimum.total, ratio(self.total, optimum.total)
        self.open, self.best_open, self.plan = (
            listed([scenario.names[j] for j in js], 9) for js in (self.trace.open, optimum.open, scenario.planned)
        )
        self.open_count, self.best_open_count = len(self.trace.open), len(optimum.open)
        self.opened_by = {scenario.names[j]: i + 1 for i, a in enumerate(self.trace.arrivals) for j in a.opened}
        self.measure = self.trace.arrivals[-1].measures
        self.applies, self.verdict = promise.applies, promise.verdict
        self.bound = direct_bound(self.trace, find(example.algorithm))
        self.seeds = example.seeds
        levels = [arrival.gauges for arrival in self.trace.arrivals]
        self.gauge, self.radius = [g and g.values for g in levels], [g and g.radius for g in levels]
        self.rounded_fee = cost_classes(self.fee)

    def _run(self, seed: int) -> Trace:
        return run(self._example.scenario, self._example.algorithm, seed=seed, options=self._example.options)

    @cached_property
    def proof(self) -> Proof:
        return prove(self.trace, self._best_open)

    @property
    def left(self) -> list[float]:
        """The lesser side of each step of the run's proof."""
        return [step.left for step in self.proof.steps]

    @property
    def right(self) -> list[float]:
        return [step.right for step in self.proof.steps]

    @property
    def harmonic(self) -> float:
        """1 + 1/2 + … + 1/n, with equal weights."""
        return harmonic(self._example.scenario)

    @cached_property
    def mean_ratio(self) -> float:
        return fmean(ratio(self._run(self._example.seed + n).cost.total, self.best) for n in range(self.seeds))

    @cached_property
    def carried(self) -> Floats:
        """The flow on each path of a non-metric algorithm, after the first client's first increases."""
        graph = explain(self.trace, 0).step(1).picture
        if not isinstance(graph, FlowGraph):
            raise TypeError
        return np.minimum(graph.opening.fractions, graph.client.fractions)

    @cached_property
    def set_count(self) -> int:
        return len(to_set_cover(self._example.scenario).sets)

    @cached_property
    def best_cover(self) -> float:
        """The optimum of the set system that the scenario reduces to."""
        return solve(from_set_cover(to_set_cover(self._example.scenario))).total


_OPERATORS: dict[type, Callable[[Any, Any], Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
}


def evaluate(formula: str, facts: Mapping[str, Facts]) -> Any:
    """The value of a formula such as "a.total < 2 * b.total". A lesson is data, so it gets sums and no code."""

    def value(node: ast.expr) -> Any:
        match node:
            case ast.Constant(constant):
                return constant
            case ast.Attribute(ast.Name(name), fact) if not fact.startswith("_"):
                return getattr(facts[name], fact)
            case ast.Subscript(owner, index):
                return value(owner)[value(index)]
            case ast.BinOp(left, sign, right):
                return _OPERATORS[type(sign)](value(left), value(right))
            case ast.UnaryOp(ast.Not(), operand):
                return not value(operand)
            case ast.UnaryOp(ast.USub(), operand):
                return -value(operand)
            case ast.UnaryOp(ast.UAdd(), operand):
                return +value(operand)
            case ast.BoolOp(sign, parts):
                return (all if isinstance(sign, ast.And) else any)(map(value, parts))
            case ast.Compare(left, signs, rest):
                sides = [float(f"{value(side):.10g}") for side in (left, *rest)]  # sums differ in the last digits
                return all(_OPERATORS[type(sign)](*sides[n : n + 2]) for n, sign in enumerate(signs))
        raise ValueError

    try:
        return value(ast.parse(formula.strip(), mode="eval").body)
    except (SyntaxError, ValueError, LookupError, AttributeError, TypeError, ZeroDivisionError):
        raise InputError(f"The lesson asks for “{formula}”, which its runs do not give. Mend that formula.") from None


def filled(text: str, facts: Mapping[str, Facts]) -> str:
    """`text` with each {formula} worked out; {formula:x} is written as a ratio, and {formula:%} as odds.

    Between dollar signs, braces are TeX's, unless they hold a run's fact.
    """
    return "".join((_filled_math if n % 2 else _filled_prose)(part, facts) for n, part in enumerate(MATH.split(text)))


def _filled_math(span: str, facts: Mapping[str, Facts]) -> str:
    def worked_out(group: re.Match[str]) -> str:
        if not _names_a_run(group[0], facts):
            return group[0]
        return "{" + _filled_prose(group[0], facts).replace(",", "{,}").replace("%", r"\%") + "}"

    if span[1] in "{0123456789" and span[-2].isspace():  # two sums of money
        return _filled_prose(span, facts)
    with suppress(ValueError):  # a writer may also double each of TeX's braces, as in prose
        formulas = [formula for _, formula, _, _ in Formatter().parse(span) if formula is not None]
        if "{{" in span and all(_names_a_run(formula, facts) for formula in formulas):
            return _filled_prose(span, facts)
    return re.sub(r"(?<!\\)\{[^{}\\]*\}", worked_out, span)


def _names_a_run(formula: str, facts: Mapping[str, Facts]) -> bool:
    return any(name in facts for name in re.findall(r"(\w+)\.[a-z]", formula))


def _filled_prose(text: str, facts: Mapping[str, Facts]) -> str:
    try:
        parts = list(Formatter().parse(text))
    except ValueError:
        raise InputError("The lesson has a curly bracket without its partner. Close it, or write it twice.") from None
    words = ""
    for literal, formula, style, _ in parts:
        found: Any = "" if formula is None else evaluate(formula, facts)
        write = {"x": times, "%": percent}.get(style or "", amount)
        words += literal + (write(found) if isinstance(found, float) else str(found))
    return words


def on_screen(facts: Mapping[str, Facts], screen: Screen) -> dict[str, Facts]:
    """A lesson's facts, with those of the screen's own run under the name that it uses."""
    return {**facts, OWN_RUN: facts[screen.own_run]} if screen.own_run else dict(facts)


def try_out(lesson: Lesson) -> None:
    """Refuse a lesson with a formula that gives nothing, or with a question that has no right answer."""
    known = {name: Facts(example) for name, example in lesson.runs.items()}
    for number, screen in enumerate(lesson.screens, 1):
        facts = on_screen(known, screen)
        for text in (screen.text, screen.question, screen.reveal, *(choice.text for choice in screen.choices)):
            filled(text, facts)
        right = [choice for choice in screen.choices if evaluate(choice.when, facts)]
        if screen.choices and not right:
            raise InputError(
                f"The question on screen {number} has no right answer. Mend a “when”, or mark one “right”."
            )
