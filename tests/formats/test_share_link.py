"""Share links, and the decisions as CSV."""

import base64
import csv
import io
import zlib
from dataclasses import replace
from pathlib import Path
from urllib.parse import parse_qsl, urlencode

import numpy as np
import pytest

import mfl
from mfl.formats import share_link
from mfl.formats.decisions import to_csv
from mfl.formats.share_link import Shared
from mfl.model.scenario import Wording


def opened(query):
    values = dict(parse_qsl(query))
    return share_link.read(values, share_link.unpack(values["s"]))


def written(shared):
    return urlencode({**share_link.settings(shared), "s": share_link.pack(shared.scenario)})


@pytest.mark.parametrize("seed", range(28))
def test_a_link_loses_nothing(seed):
    rng = np.random.default_rng(seed)
    models = [
        mfl.Euclidean(),
        mfl.Manhattan(),
        mfl.Roads(seed, 3),
        mfl.Squared(0.3),
        mfl.RangeLimit(200),
        mfl.Tariffs(seed),
    ]
    scenario = mfl.generate(5, seed, k=3, seed=seed, mixed_k=True, costs=models[seed % 6])
    clients = [
        replace(c, name=rng.choice(["Łódź & <b>", "007", "a=b?#"]).item(), weight=rng.random())
        for c in scenario.clients
    ]
    scenario = replace(scenario, clients=clients, wording=Wording("dépôt", "shop", "€"))
    if seed % 7 == 0:
        rows = np.where(np.arange(5) == 1, np.inf, scenario.matrix)
        scenario = replace(scenario, costs=mfl.Matrix(), clients=[mfl.Client(costs=row) for row in rows])
    options = {"unit": rng.random(), "horizon": seed + 1}
    shared = Shared(scenario, "nonmetric", 2**32 - 1 - seed, options, seed // 2, {"lesson": "a b&c"})
    assert opened(written(shared)) == shared


def test_a_link_of_version_1_still_opens():
    shared = opened((Path(__file__).parent / "fixtures" / "link-v1.txt").read_text().strip())
    assert shared == Shared(
        mfl.load("tests/cases/two-clients.json"), "nonmetric", 7, {"unit": 1, "alpha": 0.3}, 1, {"part": "drill"}
    )
    assert mfl.run(shared.scenario, shared.algorithm, options=shared.options).cost.total == 37.5


def test_any_cut_or_changed_letter_is_refused_or_harmless():
    scenario = mfl.load("tests/cases/line.json")
    packed = share_link.pack(scenario)
    for place in range(len(packed) - 1):
        for damaged in (packed[:place], f"{packed[:place]}{'B' if packed[place] == 'A' else 'A'}{packed[place + 1 :]}"):
            try:
                assert share_link.unpack(damaged) == scenario  # deflate has a few bits that carry nothing
            except mfl.InputError as refusal:
                assert "damaged" in str(refusal)


def test_a_link_that_unpacks_past_the_limit_is_refused():
    bomb = base64.urlsafe_b64encode(zlib.compress(b" " * 20_000_000)).decode()
    with pytest.raises(mfl.InputError, match="unpacks to over 5 MB"):
        share_link.unpack(bomb)


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ("algorithm=best", "no algorithm 'best'"),
        ("seed=x", "seed is 'x'"),
        ("cursor=99", "cursor is 99"),
        ("option.z=1", "no option 'z'"),
    ],
)
def test_a_wrong_setting_is_named(more, message):
    with pytest.raises(mfl.InputError, match=message):
        opened(f"{written(Shared(mfl.generate(3, 3)))}&{more}")


def test_a_large_scenario_has_no_link():
    assert share_link.pack(mfl.generate(20, 1000)) is not None
    assert share_link.pack(mfl.generate(20, 3000)) is None


def test_decisions_add_up_and_no_name_becomes_a_formula():
    sites = [mfl.Facility(x=0, y=0, cost=10, name="=1+1"), mfl.Facility(x=3, y=4, cost=2, name='é, "x"')]
    trace = mfl.run(mfl.Scenario(sites, [mfl.Client(x=0, y=0, name="@a"), mfl.Client(x=3, y=0, k=1)], k=2), "greedy")
    assert list(csv.reader(io.StringIO(to_csv(trace).decode("utf-8-sig"))))[1:] == [
        ["1", "'@a", "2", 'é, "x"; =1+1', 'é, "x"; =1+1', "12.0", "5.0", "17.0"],
        ["2", "", "1", "", "'=1+1", "0.0", "3.0", "20.0"],
    ]
