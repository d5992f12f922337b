import csv
import os
import shlex
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import pytest

import mfl
from mfl.algorithms.registry import ALGORITHMS, BUILT_IN
from mfl.cli import main
from mfl.experiments.command import command, file_name
from mfl.experiments.questions import QUESTIONS
from mfl.experiments.results_file import to_csv
from mfl.experiments.schedule import Schedule
from mfl.experiments.sweep import stream

EXAMPLE = Path(__file__).parents[2] / "examples" / "my_algorithm.py"
FLAGS = ["--k", "1", "--k", "2", "--facilities", "6", "--clients", "15", "--seeds", "6", "--plugin", str(EXAMPLE)]
TINY = ["--algorithm", "greedy", "--clients", "5", "--workers", "1"]

# A shell starts background jobs deaf to Ctrl-C, and the tests may be one.
MAIN = """
import signal
from mfl.cli import main
from mfl.experiments.results_file import SweepFile

signal.signal(signal.SIGINT, signal.default_int_handler)
add = SweepFile.add
SweepFile.add = lambda file, rows: (add(file, rows), print("written", flush=True))
main()
"""

# Holds a worker at its seventh instance, for as long as the test keeps the connection that this opens.
GATED = """
import os, socket
from mfl.algorithms.greedy import Greedy

class Gated(Greedy):
    id = "gated"
    runs = 0

    def start(self):
        Gated.runs += 1
        if Gated.runs > 6 and "GATE" in os.environ:
            socket.create_connection(("127.0.0.1", int(os.environ["GATE"]))).recv(1)
"""


@pytest.fixture(autouse=True)
def own_registry():
    before = dict(ALGORITHMS)
    yield
    ALGORITHMS.clear()
    ALGORITHMS.update(before)


def lines(path):
    return sorted(path.read_text().splitlines())


def swept(path, *flags):
    assert main(["sweep", *flags, "--csv", str(path)]) == 0
    return lines(path)


def test_one_worker_two_and_a_dask_cluster_give_the_same_rows(tmp_path):
    from distributed import LocalCluster

    alone = swept(tmp_path / "one.csv", *FLAGS, "--workers", "1")
    rows = list(csv.DictReader((tmp_path / "one.csv").read_text().splitlines()))
    assert ",".join(rows[0]).startswith("algorithm,k,facilities,clients,seed,total,optimum,ratio,")
    assert len(rows) == (len(BUILT_IN) + 1) * 2 * 6
    assert "bold" in {row["algorithm"] for row in rows}
    assert swept(tmp_path / "two.csv", *FLAGS, "--workers", "2") == alone
    local = {"host": "127.0.0.1", "scheduler_kwargs": {"dashboard": False, "dashboard_address": "127.0.0.1:0"}}
    with LocalCluster(n_workers=1, threads_per_worker=2, **local) as cluster:
        assert swept(tmp_path / "dask.csv", *FLAGS, "--scheduler", cluster.scheduler_address) == alone


@pytest.mark.parametrize("signal", [9, 2], ids=["killed", "ctrl-c"])
def test_an_interrupted_sweep_leaves_no_worker_and_picks_up(tmp_path, capsys, signal):
    plugin, out = tmp_path / "gated.py", tmp_path / "out.csv"
    plugin.write_text(GATED)
    flags = [*FLAGS, "--plugin", str(plugin), "--algorithm", "gated", "nonmetric", "--workers", "1"]
    with socket.create_server(("127.0.0.1", 0)) as gate:
        half = subprocess.Popen(
            [sys.executable, "-c", MAIN, "sweep", *flags, "--csv", out],
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            env=os.environ | {"GATE": str(gate.getsockname()[1])},
        )
        assert [half.stdout.readline().strip() for _ in range(6)] == [b"written"] * 6
        with gate.accept()[0]:
            half.send_signal(signal)
            _, errors = half.communicate(timeout=60)  # the worker holds this pipe too, for as long as it lives
    assert b"Traceback" not in errors
    out.write_bytes(out.read_bytes()[:-9])  # as if cut in the middle of a line
    resumed = swept(out, *flags)
    assert "24 runs; 11 were there" in capsys.readouterr().out
    assert resumed == swept(tmp_path / "whole.csv", *flags)


def test_more_seeds_add_to_the_file(tmp_path):
    out, flags = tmp_path / "out.csv", [*TINY, "--algorithm", "nonmetric", "--option", "unit=1", "horizon=9"]
    first = swept(out, *flags, "--seeds", "2")
    assert swept(out, *flags, "--seeds", "2") == first
    assert len(set(swept(out, *flags, "--seeds", "3")) - set(first)) == len(lines(out)) - len(first) == 2


def test_the_shown_command_repeats_the_download(tmp_path, monkeypatch):
    axes = {"k": [2], "facilities": [5], "clients": [8], "opening_cost": [12.5], "spread": [0.1], "costs": ["roads"]}
    axes |= {"pattern": ["clustered"], "needs": ["mixed"], "order": ["random", "sweep"], "forecast_error": [0.5]}
    schedule = Schedule(["greedy", "planned"], axes, {"beta": [0.5, 2]}, seeds=2, first_seed=3, time_limit=20)
    with ThreadPoolExecutor(1) as executor:
        download = to_csv(schedule, [row for rows in stream(schedule, executor) for row in rows])
    monkeypatch.chdir(tmp_path)
    assert main(shlex.split(command(schedule))[1:]) == 0
    assert main(shlex.split(command(schedule))[1:]) == 0  # it finds every run there
    assert lines(tmp_path / file_name(schedule)) == sorted(download.decode().splitlines())


def test_each_shown_command_writes_a_file_of_its_own():
    schedules = [study.schedule for study in QUESTIONS.values()]
    schedules += [replace(schedules[0], seeds=3), replace(schedules[0], algorithms=["greedy"])]
    names = [shlex.split(command(schedule))[-1] for schedule in schedules]
    assert len(set(names)) == len(schedules) and names[0].startswith("sweep-clients-")


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--algorithm", "best"], "There is no algorithm 'best'"),
        (["--k", "21"], "21 connections need 21 facilities"),
        (["--k", "1.5"], "See mfl sweep --help"),
        (["--workers", "0"], "The number of workers is 0"),
        (["--workers", "2", "--scheduler", "x"], "not allowed with"),
        (["--option", "beta"], "NAME=NUMBER"),
        (["--family", "forest"], "Use one of: tree, staircase, decoys"),
        (["--family", "tree", "--size", "7"], "The size of the tree (the height) is 7. Use a whole number from 1 to 6"),
        (["--size", "3"], "A size needs a family"),
        (["--family", "tree", "--clients", "5"], "The setting clients is for our random instances"),
        (["--scenario", "absent.json"], "Cannot read absent.json"),
        (["--run-limit", "nan"], "The run limit is nan"),
        (["--csv", "absent/out.csv"], "Cannot write"),
    ],
)
def test_bad_input_writes_no_file(tmp_path, monkeypatch, capsys, flags, message):
    monkeypatch.chdir(tmp_path)
    assert main(["sweep", "--csv", "out.csv", *flags]) == 2
    assert message in capsys.readouterr().err
    assert not list(tmp_path.iterdir())


def test_without_dask_the_message_says_how_to_get_it(tmp_path, monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert main(["sweep", "--scheduler", "unused", "--csv", str(tmp_path / "out.csv")]) == 2
    assert "pip install" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"my thesis", "its columns are not this sweep's"),
        (b"a,b\n1,2\n", "its columns are not this sweep's"),
        (to_csv(Schedule(["greedy"]), []) + b"greedy,one\n", "Line 2 of"),
    ],
)
def test_another_file_is_left_alone(tmp_path, capsys, content, message):
    (out := tmp_path / "out.csv").write_bytes(content)
    assert main(["sweep", *TINY, "--csv", str(out)]) == 2
    assert message in capsys.readouterr().err
    assert out.read_bytes() == content


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("print('hello'); return mfl.Decision([], [0])", "faulty broke a rule at client 1: a client connects only to"),
        ("1 / 0", "The run had seed 0, clients 5, and otherwise the defaults."),
        ("os._exit(1)", "A worker died"),
    ],
)
def test_a_faulty_plugin_stops_the_sweep_with_a_message(tmp_path, capsys, body, message):
    source = f"import mfl, os\nclass Faulty(mfl.Algorithm):\n id = 'faulty'\n def serve(self, client): {body}"
    (plugin := tmp_path / "faulty.py").write_text(source)
    assert main(["sweep", *TINY, "--algorithm", "faulty", "--plugin", str(plugin), "--csv", str(tmp_path / "o")]) == 2
    assert message in capsys.readouterr().err


def test_a_plugins_fault_costs_only_its_own_runs(tmp_path, capsys):
    source = "from mfl.algorithms.greedy import Greedy\nclass Moody(Greedy):\n id = 'moody'\n def start(self): 1 / "
    (plugin := tmp_path / "moody.py").write_text(source + "(len(self.is_open) - 3)")
    flags = [*TINY, "--algorithm", "moody", "--plugin", str(plugin), "--facilities", "3", "4", "--seeds", "2"]
    assert main(["sweep", *flags, "--csv", str(out := tmp_path / "out.csv")]) == 2
    assert "2 runs of 8 failed, and the others are kept" in capsys.readouterr().err
    assert len(lines(out)) == 1 + 6


def test_a_plugin_may_import_its_neighbour_and_sweep_itself_while_it_loads(tmp_path):
    (tmp_path / "neighbour.py").write_text("from mfl.algorithms.greedy import Greedy")
    source = "import mfl, neighbour\nclass Own(neighbour.Greedy): id = 'own'\nmfl.sweep(Own, clients=2, seeds=1)"
    (plugin := tmp_path / "own.py").write_text(source)
    flags = [*TINY, "--algorithm", "own", "--seeds", "1", "--plugin", plugin, "--csv", tmp_path / "out.csv"]
    subprocess.run([sys.executable, "-m", "mfl", "sweep", *flags], check=True, timeout=30)
    assert len((tmp_path / "out.csv").read_text().splitlines()) == 3


def test_two_plugins_may_not_share_an_id(tmp_path, capsys):
    (copy := tmp_path / "copy.py").write_text(EXAMPLE.read_text().replace("0.25", "0.5"))
    assert main(["sweep", *TINY, "--plugin", str(EXAMPLE), "--plugin", str(copy), "--csv", str(tmp_path / "o")]) == 2
    assert "both use the id bold" in capsys.readouterr().err


def records(path):
    return list(csv.DictReader(Path(path).read_text().splitlines()))


def test_files_and_families_are_swept_and_resumed_and_a_changed_file_is_run_again(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    mfl.save(mfl.generate(4, 6, k=2), "=a.json")
    flags = ["--algorithm", "greedy", "--seeds", "2", "--workers", "1", "--family", "decoys", "--size", "2", "3"]
    first = swept(out := Path("out.csv"), *flags, "--scenario", "*.json")
    told = {(r["instance"], r["size"], r["k"], r["facilities"], r["clients"], r["pattern"]) for r in records(out)}
    assert told == {
        ("./=a.json", "", "2", "4", "6", ""),
        ("decoys", "2", "20", "60", "2", ""),
        ("decoys", "3", "20", "70", "3", ""),
    }
    assert swept(out, *flags, "--scenario", "./=a.json") == swept(out, *flags) == first
    assert "6 runs; 6 were there" in capsys.readouterr().out

    mfl.save(changed := mfl.generate(4, 6, k=2, seed=1), "=a.json")
    assert len(swept(out, *flags, "--scenario", "=a.json")) == len(first)
    assert {float(r["total"]) for r in records(out) if not r["size"]} == {mfl.run(changed, "greedy").cost.total}
    assert set(lines(Path("out.outdated.csv"))) == {line for line in first if "decoys" not in line}


def test_a_changed_plugins_rows_are_set_aside_and_made_again(tmp_path, capsys):
    (plugin := tmp_path / "bold.py").write_text(EXAMPLE.read_text())
    flags, out = [*TINY, "--algorithm", "bold", "--plugin", str(plugin)], tmp_path / "out.csv"
    before = swept(out, *flags, "--seeds", "3")
    assert swept(out, *flags, "--seeds", "3") == before
    plugin.write_text(EXAMPLE.read_text().replace("0.25", "0.0"))
    after = swept(out, *flags, "--seeds", "2")
    assert "3 rows moved to" in capsys.readouterr().err
    fresh = swept(tmp_path / "fresh.csv", *flags, "--seeds", "2")
    assert after == sorted({*fresh, *(line for line in before if line.startswith("greedy"))})
    assert lines(tmp_path / "out.outdated.csv") == [line for line in before if not line.startswith("greedy")]


def test_a_file_of_release_904a749_keeps_its_columns_and_its_rows(tmp_path, capsys):
    old = Path(__file__).parents[1].joinpath("release", "904a749-sweep.csv").read_text().splitlines()
    (out := tmp_path / "out.csv").write_text("\n".join(old[:3]) + "\n")
    flags = [*TINY, "--algorithm", "bold", "--plugin", str(EXAMPLE), "--option", "share=0.5", "--forecast", "exact"]
    assert swept(out, *flags, "--seeds", "2") == sorted(old)
    assert "4 runs; 2 were there" in capsys.readouterr().out


# With three facilities it takes minutes, unless it is let off. With four it ends its process.
STUCK = """
import os
from mfl.algorithms.greedy import Greedy

class Stuck(Greedy):
    id = "stuck"

    def start(self):
        if len(self.is_open) == 3 and "LET_OFF" not in os.environ:
            sum(range(10**10))
        if len(self.is_open) == 4:
            os._exit(7)
"""


def test_a_run_past_the_limit_is_a_row_and_a_higher_limit_tries_it_again(tmp_path, monkeypatch, capsys):
    (plugin := tmp_path / "stuck.py").write_text(STUCK)
    flags = [*TINY, "--algorithm", "stuck", "--plugin", str(plugin), "--seeds", "1", "--facilities", "3", "5"]
    first = swept(out := tmp_path / "out.csv", *flags, "--run-limit", "0.5")
    assert [(r["status"], bool(r["total"])) for r in records(out)] == [
        ("optimal", True),
        ("timeout", False),
        ("optimal", True),
        ("optimal", True),
    ]
    assert "No result for 1 run past the limit" in capsys.readouterr().out
    monkeypatch.setenv("LET_OFF", "1")
    assert swept(out, *flags, "--run-limit", "0.5") == swept(out, *flags[:-2], "5", "--run-limit", "9") == first
    assert swept(out, *flags, "--run-limit", "9") == swept(tmp_path / "free.csv", *flags)

    assert main(["sweep", *flags, "4", "--run-limit", "9", "--csv", str(out)]) == 2
    assert "stuck failed: its process exited (status 7)" in capsys.readouterr().err
    assert len(records(out)) == 5
