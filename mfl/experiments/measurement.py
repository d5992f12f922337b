"""A row of a sweep."""

from dataclasses import dataclass
from typing import Literal

from mfl.experiments.schedule import Case


@dataclass(frozen=True)
class Measurement(Case):
    """One run. `optimum`, `ratio` and `bound` need a proved optimum, so that no average takes in a mere estimate."""

    status: Literal["optimal", "bounds", "refused", "timeout"]
    total: float | None = None
    optimum: float | None = None
    ratio: float | None = None
    opening: float | None = None
    connection: float | None = None
    optimum_lower: float | None = None
    optimum_upper: float | None = None
    equation_8: float | None = None
    fractional: float | None = None
    note: str = ""
    fmax_over_fmin: float | None = None
    cmax_over_cmin: float | None = None
    bound: float | None = None
    run_limit: float | None = None  # only where the run went past it
    plugin_hash: str = ""

    def __repr__(self) -> str:
        settings = ", ".join(f"{name}={value}" for name, value in {**self.unusual, "seed": self.seed}.items())
        result = self.status if self.ratio is None else f"ratio={self.ratio:.4g}"
        return f"<Measurement of {self.algorithm}, {settings}: {result}>"
