"""The Briefing's sentences and tables, on a case that can be worked by hand."""

import re
from dataclasses import replace
from datetime import date
from itertools import product

import pytest

import mfl
from mfl.analysis.backups.briefing import Worker
from mfl.analysis.backups.sites import sites
from mfl.charts.backups import basis, building, decision, tables
from mfl.charts.backups.summary import Summary, notes
from mfl.charts.plain_words import story
from mfl.formats.exports.site_list import site_records
from tests.briefings import brief, with_sites

# One connection each costs 100 + 10 + 20, and two cost 300 + 130 + 150. One for the light client alone costs 500.
TWO_SITES = mfl.Scenario(
    [mfl.Facility(cost=100), mfl.Facility(cost=200)],
    [mfl.Client(costs=[10, 120]), mfl.Client(costs=[2, 13], weight=10)],
    costs=mfl.Matrix(),
    wording=mfl.Wording(currency="$"),
)


def test_the_decision_and_what_would_change_it():
    briefing = brief(TWO_SITES, chance=0.1, outage_cost=1000, period="one year")
    assert decision.verdict(briefing) == "A backup pays: give each customer 2 connections."
    assert decision.reason(briefing) == (
        "With 2 connections each, the total is $690 over one year: $580 for 2 sites and the connections, and an "
        "expected $110 lost in outages. The next best, 1 connection each, costs $540 more."
    )
    assert decision.what_would_change(briefing) == [
        "A second connection pays if an outage costs more than $455 per unit of demand.",  # 450 / (11 × 0.09)
        "If sites are down less than 4.3% of the time, choose 1 connection each; "
        "if more than 96% of the time, choose 1 connection each.",
        "No customer can reach 3 sites, so the table ends there.",
    ]
    assert decision.verdict(brief(TWO_SITES, chance=0.1, outage_cost=454)).startswith("A backup does not pay")
    assert "depends on what an outage costs" in decision.verdict(brief(TWO_SITES))


def test_the_users_own_mix_is_a_row_and_can_win():
    light, heavy = TWO_SITES.clients
    briefing = brief(replace(TWO_SITES, clients=[light, replace(heavy, k=2)]), chance=0.1, outage_cost=1000)
    assert decision.verdict(briefing).startswith("Keep your own mix")
    assert tables.bar_rows(briefing, briefing.prospects)[2] == ["Your own mix", "$300", "$160", "$200", "$660", "1.8%"]
    assert tables.bars(briefing, briefing.prospects).count("recommended") == 1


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
    by_paper, by_forecast = basis.method(briefing, 2)
    assert by_paper.endswith(f"would cost {paper:,.0f}.") and by_forecast.endswith(f"saves {saving:,.0f}.")
    briefing = brief(informed, "metric-primal-dual")
    by_ours, by_forecast = basis.method(briefing, 2)
    assert "Our own method" in by_ours and by_forecast.endswith(f"it would save {saving:,.0f}.")


def test_a_site_that_is_already_open_is_not_built():
    briefing = brief(replace(TWO_SITES, k=2, facilities=[mfl.Facility(cost=100), mfl.Facility(cost=0)]))
    listed = sites(briefing.own, 0.05)
    assert [tables.status(briefing, site) for site in listed] == ["open today", "for customer 1"]
    assert building.changes(briefing.own) == {"Open": "A", "Keep": "B"}
    assert "New site: A, for $100." in story(briefing.own.trace, 0)


def test_the_story_runs_by_date_only_while_the_dates_are_in_order():
    dated = [replace(client, date=date(2031, 3, 4 + n)) for n, client in enumerate(TWO_SITES.clients)]
    briefing = brief(replace(TWO_SITES, clients=dated))
    assert story(briefing.own.trace, 1).startswith("5 Mar 2031: Customer 2 arrives.")
    assert tables.status(briefing, sites(briefing.own, 0.05)[0]) == "4 Mar 2031"
    assert site_records(briefing, briefing.own)[0]["opened_on"] == date(2031, 3, 4)
    for clients in (dated[::-1], [dated[0], TWO_SITES.clients[1]]):
        assert story(mfl.run(replace(TWO_SITES, clients=clients)), 0).startswith("Customer 1 arrives.")


@pytest.mark.parametrize("size", [0, 1e-300, 1e-7, 1e15])
def test_extreme_numbers_still_read(size):
    facilities = [mfl.Facility(x=x, y=0, cost=size) for x in (0, 0, size)]
    scenario = mfl.Scenario(facilities, [mfl.Client(x=0, y=0, weight=1e15), mfl.Client(x=0, y=0, weight=1e-15, k=2)])
    cases = product([0, 1e-300, 0.5, 1], [None, 0, 1e-300, 1e15], [(None, 0), (None, 1), ("greedy", 0.5)])
    for chance, outage_cost, (algorithm, standby) in cases:
        briefing = brief(scenario, algorithm, chance=chance, outage_cost=outage_cost, standby=standby)
        said = [
            str(Summary.of(briefing)),
            building.nearness(briefing, briefing.own),
            tables.bars(briefing, briefing.storm_prospects),
            tables.site_table(briefing, sites(briefing.own, chance)),
        ]
        assert not re.search(r"\b(nan|inf)\b|∞", " ".join(said)), said


# Reno alone costs 150 + 250 + 10; Waco alone 100 + 10 + 20; both 250 + 20 for the first links and 270 for the second.
RENO = mfl.Scenario(
    [
        mfl.Facility(name="Waco", cost=100, capacity=10),
        mfl.Facility(name="Reno", cost=0, yearly_cost=150, capacity=10.5),
    ],
    [mfl.Client(name="Ann", costs=[10, 250]), mfl.Client(name="Bo", costs=[2, 1], weight=10)],
    costs=mfl.Matrix(),
    wording=mfl.Wording(currency="$"),
)


def known(scenario=RENO, **assumed):
    return brief(scenario, None, **{"chance": 0.1, "outage_cost": 100, "yearly": True, **assumed})


def test_the_headline_is_the_change_from_today():
    summary = Summary.of(briefing := known())
    assert summary.headline == "Open 1 site and close 1: that saves $280 against today."
    assert summary.reason.endswith("Against today, you pay $280 less, and the expected loss is the same.")
    assert summary.changes == {"Open": "Waco", "Close": "Reno"}
    assert tables.bar_rows(briefing, briefing.prospects)[1] == [
        "Today's network",
        "$150",
        "$260",
        "$110",
        "$520",
        "10%",
    ]
    assert decision.headline(known(outage_cost=10_000)) == "Open 1 site: that saves an expected $9,770 against today."
    assert decision.headline(known(yearly=False)) == "Open 1 site: that saves $140 against today."
    assert decision.headline(known(with_sites(RENO, cost={0: 999}))) == "Keep today's network as it is."
    assert "for 1 connection each, before outages" in decision.reason(known(outage_cost=None))


def test_standby_can_turn_the_answer():
    """With idle links at a tenth, two each cost 250 + 0.91 × 20 + 0.181 × 270 + 0.01 × 11 × 300 = 350."""
    assert known(outage_cost=300).recommended.k == 1
    briefing = known(outage_cost=300, standby=0.1)
    assert "The total then is $350" in decision.reason(briefing)
    assert "best if each is down 10%" in decision.other_chances(briefing)


def test_a_forced_site_is_priced_against_the_best():
    assert building.forcing(known()) == ""
    assert (
        building.forcing(known(with_sites(RENO, must={1: "open"})))
        == "Reno must be open. That costs $140 more than the best."
    )
    assert (
        building.forcing(known(with_sites(RENO, must={1: "shut"})))
        == "Reno must stay shut. That costs the same as the best."
    )
    shut = known(with_sites(RENO, must={0: "shut"}), outage_cost=1000)  # 410 + 1100, against 540 + 110
    assert building.forcing(shut).endswith("$860 more than the best, which is 2 connections each.")


def test_limits_name_the_customers_and_the_sites():
    briefing = known(farthest=100)
    one, two = briefing.alternatives
    assert building.left_short(briefing, one) == []
    assert building.left_short(briefing, two) == [
        "1 customer has too few sites within a connection cost of $100 for 2 connections each: Ann."
    ]
    assert "breaks the greatest distance for 1 customer" in decision.todays_network(briefing)
    assert (
        "no site within a connection cost of $5, and only the nearest to serve them: Ann."
        in Summary.of(known(farthest=5)).limits[0]
    )
    assert building.overloads(briefing, sites(one, 0.1)) == ["Over capacity: Waco (11 for a capacity of 10)."]
    assert building.overloads(briefing, sites(two, 0.1)) == ["Over capacity if one other site fails: Waco."]


def test_an_unproved_optimum_shows_its_range():
    class OutOfTime(Worker):
        def solve(self, problem):
            return super().solve(problem)._replace(gap=400 * (problem.k == 2))

    briefing = replace(known(), worker=OutOfTime())
    assert tables.bar_rows(briefing, briefing.prospects)[3][4] == "$151 to $551"
    assert decision.reason(briefing).endswith("So 2 connections each could still be cheaper.")
    assert "the best found" in basis.question(briefing) and "proved" in basis.question(known())


def test_what_we_made_up_is_marked():
    sites_ = [mfl.Facility(x=0, y=0, cost=3e6, made_up=True), mfl.Facility(x=1, y=1, cost=4e6)]
    briefing = brief(mfl.Scenario(sites_, [mfl.Client(x=0, y=1)], 2, mfl.GreatCircle()), None)
    said = "These are made up, and not data: what it costs to open A and the price of 1 per km."
    assert Summary.of(briefing).made_up == said and said in notes(briefing, briefing.own)
    assert tables.bars(briefing, briefing.prospects).count("made up") == 2
    assert "3.00\u00a0M, made up" in tables.site_table(briefing, sites(briefing.own, 0.05))
    given = brief(with_sites(briefing.scenario, made_up={0: False}), None, priced=True)
    assert not given.made_up and "made up" not in tables.bars(given, given.prospects)
