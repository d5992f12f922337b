"""What each release offered still works, and its files and links give the same numbers."""

import csv
import json
from pathlib import Path

import pytest

import mfl
from mfl.cli import main
from mfl.formats import scenario_file, share_link
from tests.board.visiting import Visit
from tests.release import offered


def recorded(name):
    return json.loads(Path(__file__).with_name(f"{name}.json").read_text(encoding="utf-8"))


RELEASES = {commit: recorded(commit) for commit in ("4cbed5a", "904a749")}
PAGES = recorded("904a749_pages")  # addresses that this release wrote, with what its boards then showed


@pytest.fixture(params=RELEASES)
def release(request):
    return RELEASES[request.param]


def each(part):
    return [
        pytest.param(one[part], name, id=f"{commit} {name}") for commit, one in RELEASES.items() for name in one[part]
    ]


def close(number):
    return pytest.approx(float(number), rel=1e-11)


def test_every_name_keeps_its_parameters_and_gains_only_optional_ones(release):
    now = offered.names()
    assert set(release["names"]) <= set(now)
    for name, then in release["names"].items():
        in_place = [parameter for parameter in then if not parameter.startswith("*")]
        assert now[name][: len(in_place)] == in_place, name
        assert set(then) <= set(now[name]), name
        assert all("=" in parameter for parameter in set(now[name]) - set(then)), name


@pytest.mark.parametrize(("flags", "command"), each("flags"))
def test_every_command_keeps_its_flags(flags, command):
    assert {"-h"} < set(flags[command]) <= set(offered.flags(command))


@pytest.mark.parametrize(("cases", "model"), each("cases"))
def test_files_and_links_replay(cases, model):
    case = cases[model]
    scenario = scenario_file.loads(case["file"])
    assert scenario == share_link.unpack(case["s"])
    assert scenario_file.dumps(scenario) == case["file"]
    assert mfl.solve(scenario).total == close(case["optimum"])
    for query, then in case["links"]:
        assert offered.replay({**query, "s": case["s"]}) == (then and [then[0], close(then[1])]), query


def test_a_sweeps_file_is_picked_up_and_gets_the_same_numbers(release, tmp_path):
    (file := tmp_path / "sweep.csv").write_text("".join(release["sweep"].splitlines(keepends=True)[:2]))
    assert main([*offered.SWEEP, "--csv", str(file)]) == 0

    def cells(text, number):
        return [number(c) if c[:1].isdigit() else c for row in sorted(csv.reader(text.splitlines())) for c in row]

    assert cells(file.read_text(), float) == cells(release["sweep"], close)


@pytest.mark.parametrize("name", PAGES)
def test_a_link_to_a_page_shows_the_same(name):
    then = PAGES[name]
    visit = Visit(then["page"], query=then["query"])
    for now in (visit, visit.elsewhere()):
        picture = now.picture()
        assert (picture["cue"]["cursor"], now.totals()) == (then["cursor"], list(map(close, then["totals"])))
        assert "step" not in then or then["step"] in [command["label"] for command in picture["commands"]]
