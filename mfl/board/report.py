"""The briefing as one HTML file, which opens offline and prints."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from html import escape
from string import Template

from mfl.algorithms.registry import title
from mfl.board import offline
from mfl.board.assets import sources
from mfl.board.pictures.picture import Picture
from mfl.board.screens.briefing import DRILL_KS, drill_legend, drill_panel, story_legend, story_panels
from mfl.charts import briefing
from mfl.charts.briefing import Alternative
from mfl.charts.plain_words import currency_sign, money, number_of, plural
from mfl.charts.tables import best_text
from mfl.model.costs import GreatCircle
from mfl.model.scenario import Scenario
from mfl.model.trace import Trace
from mfl.model.words import counted
from mfl.optimum import settled

_SOLVING_SECONDS = 5.0  # for each optimum; past that the file shows a range


def report(trace: Trace, by_k: Sequence[Trace], failure: Collection[int] | int, chance: float) -> str:
    """`trace` tells the story, and `by_k` has the runs for 1, 2, 3… connections each."""
    scenario = trace.scenario
    wording, count = scenario.wording, len(scenario.clients)
    best, *bests = (settled(run.scenario, _SOLVING_SECONDS, only_last=True) for run in [trace, *by_k])
    plans = [Alternative(run, optimum) for run, optimum in zip(by_k, bests, strict=True)]
    failure = failure or 1
    drilled = [(run, briefing.damage_of(run, failure)) for run in by_k[: len(DRILL_KS)]]
    still = Picture([], cursor=count, sentence=False, currency=currency_sign(wording))
    hindsight = best_text(best, count, lambda value: money(wording, value))
    heading = wording.title or f"{number_of(count, wording.customer)}, served as they came"
    worst = wording.site if failure == 1 else f"two {plural(wording.site)}"
    same = f"The same {plural(wording.site)} fail in every plan that uses them."
    texts = {
        "heading": heading,
        "story": f"{number_of(count, wording.customer)} arrived one by one, and each was at once given "
        f"{counted(scenario.k, 'connection')}, for good. "
        + briefing.HEADLINE.format(online=money(wording, trace.cost.total), best=hindsight),
        "drill": f"Each plan loses its own worst {worst}." if isinstance(failure, int) else same,
        "price": briefing.price_sentence(plans, chance),
        "small_print": f"{_price(scenario)}Failures are taken to be independent. The decisions were made by the "
        f"method “{title(trace.algorithm)}”. {wording.note}",
    }
    chart = briefing.price_chart(plans, chance, dark=False).update_layout(
        template="simple_white", width=700, height=420
    )
    body = Template(sources()["offline/report.html"]).substitute(
        {name: escape(text) for name, text in texts.items()},
        story_board=offline.board(
            replace(still, panels=story_panels(trace, best, finished=True), legend=story_legend(wording), columns=1)
        ),
        drill_board=offline.board(
            replace(still, panels=[drill_panel(*plan) for plan in drilled], legend=drill_legend(wording), columns=2)
        ),
        drill_table=briefing.drill_table(drilled),
        price_chart=chart.to_html(full_html=False, include_plotlyjs=True, config={"staticPlot": True}),
        price_table=briefing.price_table(plans, chance),
    )
    return offline.document(heading, body, "report")


def _price(scenario: Scenario) -> str:
    if not isinstance(scenario.costs, GreatCircle):
        return ""
    weighted = ", for each unit of weight" * bool((scenario.weights != 1).any())
    return f"A connection costs {currency_sign(scenario.wording)}{scenario.costs.price:g} per km{weighted}. "
