"""The exact offline optimum: of a scenario, of each of its prefixes, and live for the page."""

from mfl.optimum.live.watcher import solving, warm_up, watch
from mfl.optimum.result import Optimum, Prefixes
from mfl.optimum.solver import solve, solve_prefixes
from mfl.optimum.textbook import textbook

__all__ = ["Optimum", "Prefixes", "solve", "solve_prefixes", "solving", "textbook", "warm_up", "watch"]
