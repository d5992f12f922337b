"""Rankings, differences, and a person's own run."""

import pytest

import mfl
from mfl.analysis.game import played
from mfl.analysis.ranking import differences, entry_of, rank


def ranked(case, seeds):
    return rank(mfl.algorithm_ids(), lambda name: entry_of(mfl.load(f"tests/cases/{case}.json"), name, {}, seeds))


def test_the_ranking_has_the_known_totals_in_order():
    ranking = ranked("line-backup", [0, 1, 2])
    totals = {entry.algorithm: entry.totals for entry in ranking.entries}
    assert (totals["greedy"], totals["metric-primal-dual"], totals["metric-fotakis"]) == ((53,), (114,), (164,))
    assert len(totals["metric-meyerson"]) == 3
    means = [sum(entry.totals) / len(entry.totals) for entry in ranking.entries]
    assert [entry.cost.total for entry in ranking.entries] == pytest.approx(sorted(means))


def test_metric_algorithms_are_left_out_where_links_are_missing():
    ranking = ranked("two-clients", [0])
    assert set(ranking.refusals) == {"metric-primal-dual", "metric-fotakis", "metric-meyerson"}


def test_runs_differ_where_their_decisions_do():
    line = mfl.load("tests/cases/line.json")
    assert differences([mfl.run(line), mfl.run(line, "greedy")])[0] == 2
    assert differences([mfl.run(line), mfl.run(line, "k-primal-dual")]) == []


def test_a_person_pays_once_for_a_facility_and_keeps_to_the_rules():
    scenario = mfl.load("tests/cases/two-clients.json")
    assert played(scenario, [[0, 2], [0, 1]]).cost.total == 4 + 6 + 9 + 2 + 3 + 7 + 1.5
    with pytest.raises(mfl.RuleError, match="none to C"):
        played(scenario, [[0, 2], [0, 2]])
