"""The Briefing's sentences and tables, on a case that can be worked by hand."""

import re
from dataclasses import replace
from datetime import date
from itertools import product

import pytest

import mfl
from mfl.analysis.backups.sites import sites
from mfl.charts.backups import sentences, tables
from mfl.charts.plain_words import story
from mfl.formats.exports.site_list import site_records
from tests.briefings import brief

# One connection each costs 100 + 10 + 20, and two cost 300 + 130 + 150. One for the light client alone costs 500.
TWO_SITES = mfl.Scenario(
    [mfl.Facility(cost=100), mfl.Facility(cost=200)],
    [mfl.Client(costs=[10, 120]), mfl.Client(costs=[2, 13], weight=10)],
    costs=mfl.Matrix(),
    wording=mfl.Wording(currency="$"),
)


def test_the_decision_and_what_would_change_it():
    briefing = brief(TWO_SITES, chance=0.1, outage_cost=1000, period="one year")
    assert sentences.verdict(briefing) == "A backup pays: give each customer 2 connections."
    assert sentences.reason(briefing) == (
        "With 2 connections each, the total is $690 over one year: $580 for 2 sites and the connections, and an "
        "expected $110 lost in outages. The next best, 1 connection each, costs $540 more."
    )
    assert sentences.what_would_change(briefing) == [
        "A second connection pays if an outage costs more than $455 per unit of demand.",  # 450 / (11 × 0.09)
        "If sites are down less than 4.3% of the time, choose 1 connection each; "
        "if more than 96% of the time, choose 1 connection each.",
        "Not every customer can reach 3 sites, so the table ends there.",
    ]
    assert sentences.verdict(brief(TWO_SITES, chance=0.1, outage_cost=454)).startswith("A backup does not pay")
    assert "depends on what an outage costs" in sentences.verdict(brief(TWO_SITES))


def test_the_users_own_plan_is_a_row_and_can_win():
    light, heavy = TWO_SITES.clients
    briefing = brief(replace(TWO_SITES, clients=[light, replace(heavy, k=2)]), chance=0.1, outage_cost=1000)
    assert sentences.verdict(briefing).startswith("Keep your own mix")
    assert tables.bar_rows(briefing, briefing.prospects)[2] == ["Your own mix", "$300", "$160", "$200", "$660", "1.8%"]
    assert tables.bars(briefing, briefing.prospects).count("cheapest") == 1


@pytest.mark.parametrize("seed", range(4))
def test_rounded_parts_add_up(seed):
    briefing = brief(
        mfl.generate(5, 8, seed=seed, opening_cost=10.0 ** (3 * seed)), outage_cost=77 * 10.0 ** (3 * seed)
    )
    for _, *cells, _ in tables.bar_rows(briefing, briefing.prospects)[1:]:
        *parts, total = (0 if "under" in cell else float(cell.split()[0].replace(",", "")) for cell in cells)
        assert sum(parts) == pytest.approx(total)


def test_the_papers_method_and_the_forecast_each_get_a_line():
    blind = mfl.generate(8, 30, k=2, seed=1)
    informed = mfl.plan(blind, blind)
    paper, saving = mfl.run(blind).cost.total, mfl.run(blind, "hedged").cost.total - mfl.solve(blind).total
    briefing = brief(informed, "hedged")
    by_paper, by_forecast = sentences.method(briefing, briefing.own)
    assert by_paper.endswith(f"would cost {paper:,.0f}.") and by_forecast.endswith(f"saves {saving:,.0f}.")
    briefing = brief(informed, "metric-primal-dual")
    by_ours, by_forecast = sentences.method(briefing, briefing.own)
    assert "Our own method" in by_ours and by_forecast.endswith(f"it would save {saving:,.0f}.")


def test_a_site_that_is_already_open_is_not_built():
    briefing = brief(replace(TWO_SITES, k=2, facilities=[mfl.Facility(cost=100), mfl.Facility(cost=0)]))
    listed = sites(briefing.own, 0.05)
    assert [tables.opened(briefing.scenario, site) for site in listed] == ["already open", "for customer 1"]
    assert sentences.to_build(briefing, briefing.own, listed).endswith(
        "open 1 site for $100, beside the 1 already open."
    )
    assert "New site: A, for $100." in story(briefing.own.trace, 0)


def test_the_story_runs_by_date_only_while_the_dates_are_in_order():
    dated = [replace(client, date=date(2031, 3, 4 + n)) for n, client in enumerate(TWO_SITES.clients)]
    briefing = brief(replace(TWO_SITES, clients=dated))
    assert story(briefing.own.trace, 1).startswith("5 Mar 2031: Customer 2 arrives.")
    assert tables.opened(briefing.scenario, sites(briefing.own, 0.05)[0]) == "4 Mar 2031"
    assert site_records(briefing, briefing.own)[0]["opened_on"] == date(2031, 3, 4)
    for clients in (dated[::-1], [dated[0], TWO_SITES.clients[1]]):
        assert story(mfl.run(replace(TWO_SITES, clients=clients)), 0).startswith("Customer 1 arrives.")


@pytest.mark.parametrize("size", [0, 1e-300, 1e-7, 1e15])
def test_extreme_numbers_still_read(size):
    facilities = [mfl.Facility(x=x, y=0, cost=size) for x in (0, 0, size)]
    scenario = mfl.Scenario(facilities, [mfl.Client(x=0, y=0, weight=1e15), mfl.Client(x=0, y=0, weight=1e-15, k=2)])
    for chance, outage_cost in product([0, 1e-300, 0.5, 1], [None, 0, 1e-300, 1e15]):
        briefing = brief(scenario, chance=chance, outage_cost=outage_cost)
        said = [
            sentences.reason(briefing),
            *sentences.what_would_change(briefing),
            sentences.nearness(briefing, briefing.own),
            tables.bars(briefing, briefing.storm_prospects),
            tables.site_table(briefing, sites(briefing.own, chance)),
        ]
        assert not re.search(r"\b(nan|inf)\b|∞", " ".join(said)), said
