"""A run's decisions as CSV, one row a client."""

import csv
import io

from mfl.model.trace import Trace

_COLUMNS = ("client", "name", "k", "opened", "connected", "opening_cost", "connection_cost", "running_total")


def to_csv(trace: Trace) -> bytes:
    scenario, out = trace.scenario, io.StringIO()
    writer = csv.writer(out)
    writer.writerow(_COLUMNS)
    for i, arrival in enumerate(trace.arrivals):
        opened, connected = list(arrival.opened), list(arrival.connected)
        lists = [as_text("; ".join(scenario.names[j] for j in chosen)) for chosen in (opened, connected)]
        paid = [float(scenario.opening_costs[opened].sum()), float(scenario.matrix[i, connected].sum())]
        writer.writerow(
            [i + 1, as_text(scenario.clients[i].name or ""), scenario.needs[i], *lists, *paid, arrival.total]
        )
    return out.getvalue().encode("utf-8-sig")  # without the mark, Excel misreads accents


def as_text(name: str) -> str:
    """An apostrophe keeps a spreadsheet from running a name as a formula."""
    return f"'{name}" if name.lstrip().startswith(("=", "+", "-", "@")) or name.startswith(("\t", "\r")) else name
