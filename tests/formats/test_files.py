import datetime
import random
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import mfl
from mfl import Client, Facility, GreatCircle, InputError, Matrix, Scenario
from mfl.formats.files import parse
from mfl.model.costs import COST_MODELS
from mfl.model.scenario import Wording
from mfl.model.validation import MAX_FILE_BYTES
from mfl.scenarios.demos import DEMOS
from tests.formats.reading import read, saved, workbook

KEPT = Path(__file__).parent / "fixtures" / "scenario-version-1.json"  # never edit: every release must open it
EXAMPLES = Path(__file__).parents[2] / "examples"
NAMES = [None, "007", "NA", " <b>x</b> ", "=1+1", 'a"b\\c', "two\r\nlines", "Łódź 東京 🙂", "e\u0301", "{[,", "\x00"]


def test_a_file_of_version_1_opens():
    assert mfl.load(KEPT) == Scenario(
        [Facility(name="Köln", x=6.95, y=50.933, cost=420), Facility(x=-3.7, y=40.4, cost=0)],
        [Client(x=2.35, y=48.85), Client(name="007", x=13.4, y=52.5, k=1, weight=3.5)],
        2,
        GreatCircle(0.5),
        Wording("depot", "shop", "€", "Two depots", "Made up."),
    )


def test_a_date_is_kept_and_is_written_only_where_there_is_one(tmp_path):
    undated = mfl.load(KEPT)
    dated = replace(undated, clients=[replace(undated.clients[0], date=datetime.datetime(2030, 1, 31, 9))])
    for scenario, written in ((undated, 0), (dated, 1)):
        mfl.save(scenario, tmp_path / "saved")
        assert mfl.load(tmp_path / "saved") == scenario
        assert (tmp_path / "saved").read_text(encoding="utf-8").count('"date": "2030-01-31"') == written
    assert dated.clients[0].date == datetime.date(2030, 1, 31)
    with pytest.raises(InputError, match="Client 1: The date is '31/01/2030'"):
        parse((tmp_path / "saved").read_bytes().replace(b"2030-01-31", b"31/01/2030"))


@pytest.mark.parametrize("model", COST_MODELS)
def test_a_round_trip_loses_nothing(model, tmp_path):
    draw = random.Random(model)

    def size():
        return draw.random() * 10 ** draw.randint(-9, 12)

    def place():
        return {"name": draw.choice(NAMES), "x": draw.uniform(-9, 9), "y": draw.uniform(-9, 9)}

    for _ in range(15):
        costs = COST_MODELS[model]()
        facilities = [Facility(cost=draw.choice([0, size()]), **place()) for _ in range(3)]
        rows = [[size(), 0.0, draw.choice([None, size()])] if costs == Matrix() else None for _ in range(5)]
        clients = [Client(k=draw.choice([None, 1, 2]), weight=size(), costs=row, **place()) for row in rows]
        wording = Wording(*(draw.choice(NAMES[1:]) for _ in range(5)))
        scenario = Scenario(facilities, clients[: draw.randint(0, 5)], draw.randint(1, 2), costs, wording)
        mfl.save(scenario, tmp_path / "saved")
        assert mfl.load(tmp_path / "saved") == scenario


@pytest.mark.timeout(10)
@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: KEPT.read_bytes()[:150], "not valid JSON at line 7"),
        (lambda: KEPT.read_bytes().replace(b'"version": 1', b'"version": 2'), "Upgrade mfl"),
        (lambda: KEPT.read_bytes().replace(b"420.0", b"NaN"), "Facility 1: The opening cost is nan"),
        (lambda: KEPT.read_bytes().replace(b'"k": 2', b'"k": 2, "k": 1'), "'k' appears twice"),
        (lambda: b"[" * 100_000, "nested too deeply"),
        (lambda: b'{"clients": [' + b"{}," * 5_000_000, "over 200,000 clients"),
        (lambda: b"x,y\n" + b"1,2\n" * 5_000_000, "over 205,100 rows"),
        (lambda: b"x,y,cost\n" + b"1,2,3\n" * 4_900, "24,010,000 facility-client pairs are too many"),
        (lambda: b'{"type": "FeatureCollection", "features": [' + b'{"type": "Feature"},' * 210_000, "205,100 feat"),
        (lambda: b'{"type": "Feature", "geometry": {"type": "Polygon", "coordinates": []}}', "has no points"),
        (lambda: b"," * 6_000_000, "over 5,000,000 cells"),
        (lambda: b"x,y\n" + b"1" * 6_000_000, "cell without end"),
        (lambda: np.random.default_rng(0).bytes(5_000), "neither text nor a workbook"),
    ],
)
def test_damaged_and_oversized_files_are_refused(make, message):
    with pytest.raises(InputError, match=message):
        parse(make())


def test_a_file_past_the_limit_or_missing(tmp_path):
    with (tmp_path / "huge").open("wb") as file:
        file.truncate(MAX_FILE_BYTES + 1)
    with pytest.raises(InputError, match="over 500 MB"):
        mfl.load(tmp_path / "huge")
    with pytest.raises(InputError, match="Check the file's name"):
        mfl.load(tmp_path / "missing")


def test_random_damage_gives_a_scenario_or_a_message_and_never_a_crash():
    samples = [path.read_bytes() for path in (KEPT, *sorted(EXAMPLES.glob("*.csv")))]
    samples += [b"2 2\n0 7\n0 1\n1 2 3\n1 4 5\n", b"DIMENSION: 1\nNODE_COORD_SECTION\n1 2 3\nEOF"]
    samples.append(saved(workbook(Data=[["x", "y"], [1, 2]])))
    samples += [
        path.read_bytes() for path in sorted(KEPT.parents[1].glob("cases/[a-z][0-9]*")) if path.suffix[:2] != ".x"
    ]
    pieces = [b"", b"\n", b",", b";", b'"', b"-", b".", b"\xe9", b"\0", b"1e400", b" ", b"\t", b"k", b"total", b"cost"]
    draw, refused = random.Random(0), 0
    for _ in range(400):
        data = draw.choice(samples)
        for _ in range(draw.randint(1, 4)):
            at = draw.randrange(len(data) + 1)
            data = data[:at] + draw.choice(pieces) + data[at + draw.choice([0, 1, 3, 30]) :]
        try:
            read(data, opening_cost=1)
        except InputError:
            refused += 1
    assert 60 < refused < 370


@pytest.mark.parametrize("name", DEMOS)
def test_a_demo_opens_sites_over_time_and_owns_up_to_its_costs(name):
    demo = DEMOS[name]()
    assert "made up" in demo.wording.note and "GeoNames" in demo.wording.note
    counts = []
    for k in (1, 2, 3):
        trace = mfl.run(Scenario(demo.facilities, demo.clients, k, demo.costs))
        moments = [i for i, arrival in enumerate(trace.arrivals) if arrival.opened]
        assert len(moments) >= 6 and moments[-1] > len(demo.clients) / 2
        counts.append(len(trace.open))
    assert counts[0] < counts[1] < counts[2] < len(demo.facilities)
