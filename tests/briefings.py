"""Briefings for tests."""

from dataclasses import replace

import mfl
from mfl.analysis.backups.alternatives import alternatives
from mfl.analysis.backups.briefing import Briefing, usual_assumptions
from mfl.scenarios.edits import with_k

AWKWARD_NAMES = ["=1+1", "#N/A", "</script><img src=x onerror=alert(1)>", "007", "a_x000D_b", "-Zoë\x07", "@{{ 7*7 }}"]


def brief(scenario, algorithm="k-primal-dual", **assumed):
    found = alternatives(scenario, lambda k: mfl.run(with_k(scenario, k) if k else scenario, algorithm))
    return Briefing(scenario, found, replace(usual_assumptions(scenario), **assumed))


def awkwardly_named():
    """A site and a customer of each name, side by side along 180°. Every site opens, and the first is open already."""
    places = [{"name": name, "y": 5 * n} for n, name in enumerate(AWKWARD_NAMES)]
    sites = [mfl.Facility(x=179, cost=n, **place) for n, place in enumerate(places)]
    customers = [mfl.Client(x=-179, weight=2, **place) for place in places]
    wording = mfl.Wording("<i>depot", "<u>shop", "<b>", "<h2>Title", "<s>Note")
    return mfl.Scenario(sites, customers, 2, mfl.GreatCircle(), wording)
