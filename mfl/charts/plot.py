"""One call that draws any result."""

from collections.abc import Sequence
from os import PathLike, fspath
from typing import TYPE_CHECKING

from mfl.experiments.measurement import Measurement
from mfl.model.scenario import Scenario, require_scenario
from mfl.model.trace import Trace
from mfl.model.validation import InputError, shown
from mfl.optimum import Optimum

if TYPE_CHECKING:
    import pandas as pd
    import plotly.graph_objects as go


def plot(
    result: "Scenario | Trace | Optimum | Sequence[Optimum | Measurement] | str | PathLike[str] | pd.DataFrame",
    scenario: Scenario | None = None,
) -> "go.Figure":
    """A Plotly figure of a scenario, a run, an optimum, the optima of `solve_prefixes`, or the rows of a `sweep`.

    A sweep's rows may also be the name of its CSV file, or a pandas DataFrame.

    `scenario` is needed only for an optimum that does not come from `solve`, such as that of one prefix.

    >>> import mfl
    >>> figure = mfl.plot(mfl.run(mfl.generate(k=2), "greedy"))
    >>> [layer.name for layer in figure.data]
    ['link', 'client', 'closed facility', 'open facility']
    """
    from mfl.charts import curves, maps, sweep_rows  # Plotly is slow to load, and most programs never draw

    if isinstance(result, Scenario):
        return maps.scenario_map(result)
    if isinstance(result, Trace):
        return maps.run_map(result)
    if isinstance(result, Optimum):
        scenario = scenario or result.scenario
        if scenario is None:
            raise InputError("This optimum does not know its scenario. Give it, as in plot(best, scenario.prefix(10)).")
        require_scenario(scenario)
        return maps.optimum_map(result, scenario)
    if isinstance(result, str | PathLike):
        return curves.sweep_curves(sweep_rows.rows_of(sweep_rows.records_in(fspath(result))))
    if hasattr(result, "columns") and hasattr(result, "to_dict"):  # a DataFrame, told without loading pandas
        return curves.sweep_curves(sweep_rows.rows_of(result.to_dict("records")))
    items: list[object] = list(result) if isinstance(result, list | tuple) else []
    if items and len(optima := [item for item in items if isinstance(item, Optimum)]) == len(items):
        return curves.prefix_curve(optima)
    if items and len(rows := [item for item in items if isinstance(item, Measurement)]) == len(items):
        return curves.sweep_curves(sweep_rows.rows_of(map(vars, rows)))
    raise InputError(f"{shown(result)} cannot be drawn. Give a scenario, or what run, solve or sweep returns.")
