"""Small tables as HTML, in which every cell stays text, and costs that may still be bounds."""

from collections.abc import Callable, Sequence
from html import escape

from mfl.model.trace import ratio
from mfl.model.words import amount, times
from mfl.optimum import Prefixes


class Markup(str):
    """A cell that is HTML of our own making."""


def _cell(text: str) -> str:
    return text if isinstance(text, Markup) else escape(text)


def table(headings: Sequence[str], rows: Sequence[Sequence[str]], caption: str = "", lit: int | None = None) -> str:
    """The first cell of a row is its heading. `lit` picks out one row."""
    head = "".join(f'<th scope="col">{_cell(heading)}</th>' for heading in headings)
    body = "".join(
        f'<tr class="{"lit" * (n == lit)}"><th scope="row">{escape(name)}</th>'
        + "".join(f"<td>{_cell(cell)}</td>" for cell in cells)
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
