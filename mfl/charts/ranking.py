"""A ranking as a table, with a bar for each total."""

from mfl.algorithms.registry import title
from mfl.analysis.ranking import Ranking
from mfl.charts.tables import Markup, best_text, ratio_text, table
from mfl.model.words import Together
from mfl.optimum import Prefixes

_KEY = Markup('<span class="mfl-key"><i class="opening"></i> opening <i class="connection"></i> connection</span>')


def ranking_table(ranking: Ranking, best: Prefixes) -> str:
    count = len(best.upper) - 1
    totals = [best.upper[count], *(entry.cost.total for entry in ranking.entries)]
    written, longest = Together(*totals), max(totals) or 1.0

    def bar(opening: float, total: float) -> Markup:
        shares = {"opening": opening / longest, "connection": (total - opening) / longest}
        parts = "".join(f'<i class="{name}" style="width: {share:.1%}"></i>' for name, share in shares.items())
        return Markup(f'<span class="mfl-bar">{parts}</span>')

    rows = [["Offline optimum", "", "", best_text(best, count, written), "", "", ""]]
    if best.proved[count]:
        opening, total = best.opening[count], best.upper[count]
        rows = [["Offline optimum", *written.parts(opening, total), written(total), "", "", bar(opening, total)]]
    for place, entry in enumerate(ranking.entries, 1):
        opening, total = entry.cost.opening, entry.cost.total
        spread = f"{written(min(entry.totals))} to {written(max(entry.totals))}" if entry.totals[1:] else "not random"
        costs = [*written.parts(opening, total), written(total), ratio_text(total, best, count)]
        rows.append([f"{place}. {title(entry.algorithm)}", *costs, spread, bar(opening, total)])
    seeds = max((len(entry.totals) for entry in ranking.entries), default=1)
    return table(["Algorithm", "Opening", "Connection", "Total", "Ratio", f"Over {seeds} seeds", _KEY], rows, lit=0)
