"""What a search found, in words and as a table, for the page and the command line."""

from itertools import groupby

from mfl.analysis.guarantee import standing
from mfl.analysis.search.drafts import Space
from mfl.analysis.search.search import BadInput
from mfl.model.scenario import Scenario
from mfl.model.words import amount, counted, times


def headline(name: str, found: BadInput) -> str:
    paid = f"{name} pays {found.figure} the optimum{' on average' if found.seeds > 1 else ''}, with {found.size}."
    return paid if found.bound is None else f"{paid} For this input, at most {times(found.bound)} is proved."


def remarks(found: BadInput) -> list[str]:
    """What must stand beside the figure."""
    told = []
    if found.seeds > 1:
        error = ", ± its standard error" if found.figure != times(found.ratio) else ""
        told.append(f"That is the mean of {found.seeds} seeds that the search did not use{error}.")
    if found.bound is None and not found.alarm:
        told.append("We have no proved figure for this input.")
    return told


def details(space: Space, found: BadInput) -> list[str]:
    """How it was found, and why no bound is given, if none is."""
    told = []
    if before := found.unshrunk:
        tries = counted(found.tries, "try", "tries")
        told.append(f"Before shrinking, the worst of {tries} was {before.figure}, with {before.size}.")
    if found.bound is None and not found.alarm:
        told.append(standing(found.scenario, space.kind, space.options).reason)
    return told


def cost_table(scenario: Scenario) -> tuple[list[str], list[list[str]]]:
    """Headings, and a row for each facility. Equal clients that come in a row share a column."""
    headings, firsts = ["Facility", "Opening"], []
    for _, alike in groupby(range(len(scenario.clients)), scenario.clients.__getitem__):
        first, *rest = alike
        need = f", k = {scenario.needs[first]}" if scenario.needs[first] != scenario.k else ""
        headings.append((f"Clients {first + 1}–{rest[-1] + 1}" if rest else f"Client {first + 1}") + need)
        firsts.append(first)
    rows = []
    for name, facility, links in zip(scenario.names, scenario.facilities, scenario.matrix[firsts].T, strict=True):
        costs = [amount(link) if link < float("inf") else "no link" for link in links.tolist()]
        rows.append([f"{name}, planned" if facility.planned else name, f"{facility.cost:,g}", *costs])
    return headings, rows
