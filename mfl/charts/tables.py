"""Small tables as HTML, in which every cell stays text, and costs that may still be bounds."""

from collections.abc import Callable, Sequence
from html import escape

from mfl.algorithms.registry import title
from mfl.analysis.ranking import Ranking
from mfl.model.trace import ratio
from mfl.model.words import Together, amount, times
from mfl.optimum import Prefixes


def table(headings: Sequence[str], rows: Sequence[Sequence[str]], caption: str = "", lit: int | None = None) -> str:
    """The first cell of a row is its heading. `lit` picks out one row."""
    head = "".join(f'<th scope="col">{escape(heading)}</th>' for heading in headings)
    body = "".join(
        f'<tr class="{"lit" * (n == lit)}"><th scope="row">{escape(name)}</th>'
        + "".join(f"<td>{escape(cell)}</td>" for cell in cells)
        + "</tr>"
        for n, (name, *cells) in enumerate(rows)
    )
    titled = f"<caption>{escape(caption)}</caption>" if caption else ""
    return f'<table class="mfl-table">{titled}{head and f"<thead><tr>{head}</tr></thead>"}<tbody>{body}</tbody></table>'


def best_text(best: Prefixes, count: int, written: Callable[[float], str] = amount) -> str:
    """The optimum of the first `count` clients, or its bounds."""
    if best.proved[count]:
        return written(best.upper[count])
    return f"{written(best.lower[count])} to {written(best.upper[count])}"


def ratio_text(online: float, best: Prefixes, count: int) -> str:
    least = ratio(online, best.upper[count])
    if best.proved[count]:
        return times(least)
    return f"{times(max(1, least))} to {times(ratio(online, best.lower[count]))}"


def ranking_table(ranking: Ranking, best: Prefixes) -> str:
    count, rows = len(best.upper) - 1, []
    written = Together(best.upper[count], *(entry.cost.total for entry in ranking.entries))
    for place, entry in enumerate(ranking.entries, 1):
        cost, totals = entry.cost, entry.totals
        spread = f"{written(min(totals))} to {written(max(totals))}" if len(totals) > 1 else "not random"
        parts = [*written.parts(cost.opening, cost.total), written(cost.total)]
        rows.append([f"{place}. {title(entry.algorithm)}", *parts, ratio_text(cost.total, best, count), spread])
    opening, total = best.opening[count], best.upper[count]
    parts = list(written.parts(opening, total)) if best.proved[count] else ["", ""]
    seeds = max((len(entry.totals) for entry in ranking.entries), default=1)
    headings = ["Algorithm", "Opening", "Connection", "Total", "Ratio", f"Total over {seeds} seeds"]
    return table(headings, [["Offline optimum", *parts, best_text(best, count, written), "", ""], *rows], lit=0)
