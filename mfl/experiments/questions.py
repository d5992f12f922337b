"""Ready-made studies, for the Experiments page and docs/findings.md."""

from mfl.experiments.schedule import Schedule
from mfl.experiments.summary import Study
from mfl.scenarios.orders import ORDERS

_SEEDS = 20
_RIVALS = (
    "metric-primal-dual",
    "metric-fotakis",
    "metric-meyerson",
    "nonmetric-lazy",
    "k-primal-dual",
    "k-flow",
    "greedy",
)
_FRAMEWORK = ("metric-primal-dual", "metric-fotakis", "metric-meyerson")
_PLANNERS = ("planned", "hedged", "k-primal-dual")
_ROUNDING = ("nonmetric", "nonmetric-independent", "nonmetric-lazy")

QUESTIONS = {
    "How does the ratio grow with n?": Study(
        Schedule(_RIVALS, {"clients": (10, 30, 100, 300), "k": (2,)}, seeds=_SEEDS), "clients"
    ),
    "With k?": Study(Schedule(_RIVALS, {"k": (1, 2, 3, 5, 8)}, seeds=_SEEDS), "k"),
    "How much does order matter?": Study(Schedule(_RIVALS, {"order": list(ORDERS), "k": (2,)}, seeds=_SEEDS), "order"),
    "How loose is equation 8?": Study(Schedule(_FRAMEWORK, {"k": (1, 2, 3, 5, 8)}, seeds=_SEEDS), "k", "slack"),
    # At k = 1 only: for more, the fractions stop rising once rounding has bought k paths, and are no solution yet.
    "What does rounding cost?": Study(
        Schedule(_ROUNDING, {"facilities": (5, 10, 20, 40, 80)}, seeds=_SEEDS), "facilities", "rounding"
    ),
    "What is a forecast worth?": Study(
        Schedule(_PLANNERS, {"forecast_error": (0, 0.25, 0.5, 0.75, 1), "k": (2,)}, seeds=_SEEDS), "forecast_error"
    ),
}
