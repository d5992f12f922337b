"""Online multi-facility location. What `__all__` lists is the public API, and stays."""

from importlib import import_module
from typing import TYPE_CHECKING

from mfl.algorithms.base import Algorithm, Decision, Option, Request
from mfl.algorithms.registry import algorithm_ids, register
from mfl.algorithms.runner import run
from mfl.algorithms.steps import Step
from mfl.analysis.contract import check_algorithm
from mfl.analysis.proofs.proof import proof
from mfl.analysis.search.search import search
from mfl.charts.plot import plot
from mfl.model.checker import RuleError, check
from mfl.model.costs import Euclidean, GreatCircle, Manhattan, Matrix, RangeLimit, Roads, Squared, Tariffs
from mfl.model.gauges import Gauges
from mfl.model.scenario import Client, Facility, Scenario, Wording
from mfl.model.trace import Solution, Trace
from mfl.model.validation import InputError
from mfl.optimum import Optimum, solve, solve_prefixes
from mfl.scenarios.generators import generate
from mfl.scenarios.multicover import SetCover, from_set_cover, to_set_cover
from mfl.scenarios.orders import reorder
from mfl.scenarios.plans import plan
from mfl.scenarios.worst_cases import worst_case

# These load at their first use, so that a board needs neither the file readers nor the means to start a process.
if TYPE_CHECKING:
    from mfl.experiments.sweep import sweep
    from mfl.formats.files import load, save
else:
    _LATE = {"load": "mfl.formats.files", "save": "mfl.formats.files", "sweep": "mfl.experiments.sweep"}

    def __getattr__(name: str) -> object:
        if name not in _LATE:
            raise AttributeError(f"module 'mfl' has no attribute {name!r}")
        return getattr(import_module(_LATE[name]), name)

    def __dir__() -> list[str]:
        return [*globals(), *_LATE]


__all__ = [
    "Algorithm",
    "Client",
    "Decision",
    "Euclidean",
    "Facility",
    "Gauges",
    "GreatCircle",
    "InputError",
    "Manhattan",
    "Matrix",
    "Optimum",
    "Option",
    "RangeLimit",
    "Request",
    "Roads",
    "RuleError",
    "Scenario",
    "SetCover",
    "Solution",
    "Squared",
    "Step",
    "Tariffs",
    "Trace",
    "Wording",
    "algorithm_ids",
    "check",
    "check_algorithm",
    "from_set_cover",
    "generate",
    "load",
    "plan",
    "plot",
    "proof",
    "register",
    "reorder",
    "run",
    "save",
    "search",
    "solve",
    "solve_prefixes",
    "sweep",
    "to_set_cover",
    "worst_case",
]
