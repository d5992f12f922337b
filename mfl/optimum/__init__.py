"""The exact offline optimum: of a scenario, of each of its prefixes, and live for the page."""

from mfl.optimum.live.subscription import Subscription
from mfl.optimum.result import Optimum, Prefixes
from mfl.optimum.solver import solve, solve_prefixes

__all__ = ["Optimum", "Prefixes", "Subscription", "solve", "solve_prefixes"]
