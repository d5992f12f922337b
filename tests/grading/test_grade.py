"""`mfl grade` on a class whose every fault is small: each stops by itself, or at a limit that is set here."""

import csv
import io
import os
import shutil
import signal
import socket
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import replace
from pathlib import Path
from statistics import fmean
from types import SimpleNamespace

import pytest

import mfl
from mfl.algorithms.plugins import Plugin
from mfl.cli import main
from mfl.grading import submission
from mfl.scenarios.worst_cases import staircase

HOMEWORK = Path(__file__).parents[2] / "examples" / "homework"
SCENARIOS = {
    "plane.json": mfl.generate(5, 12, k=2, mixed_k=True, opening_cost=40),
    "table.json": mfl.Scenario(
        [mfl.Facility(cost=cost) for cost in (5, 9, 2)],
        [mfl.Client(costs=[1, 4, None], weight=3), mfl.Client(costs=[7, 2, 5]), mfl.Client(costs=[None, 2, 1], k=2)],
        costs=mfl.Matrix(),
    ),
}


def student(serve="pass", top="", base="Greedy"):
    return f"""
import gc, os, random, signal, socket, subprocess, sys, time, mfl
from mfl.algorithms.greedy import Greedy
from mfl.algorithms.metric.meyerson import MetricMeyerson
from mfl.algorithms.nonmetric.rounding import NonMetric
from mfl.algorithms.runner import Run
{top}
class Mine({base}):
    id = "starter"
    def serve(self, client):
        {serve}
        return super().serve(client)
"""


FUTURE = "assert not [c for c in gc.get_objects() if isinstance(c, mfl.Client)]"
ON_PLANE = "if len(self.is_open) == 5 and client.index == 2: "
UNCHECKED = "Run._pay = lambda *_: None"
FAULTY = {
    "syntax.py": ("def serve(:", "error", "SyntaxError"),
    "empty.py": ("", "error", "defines no algorithm"),
    "binary.py": ("PK\x03\x04\0", "error", "binary.py failed"),
    "asks.py": (student(top="input()"), "error", "at line 7: EOFError"),
    "sleeps_on_loading.py": (student(top="time.sleep(20)"), "timeout", "stopped while loading"),
    "raises.py": (student("1 / 0"), "error", "at client 1: ZeroDivisionError: division by zero (raises.py, line 11)"),
    "shouts.py": (student("raise ValueError('\\x1b[2J\\n\\ud800' * 9999)"), "error", "\\x1b[2J \\ud800"),
    "interrupts.py": (student("raise KeyboardInterrupt"), "error", "KeyboardInterrupt"),
    "exits.py": (student("sys.exit(3)"), "error", "sys.exit(3)"),
    "dies.py": (student("os._exit(4)"), "error", "at client 1: its process exited (status 4)"),
    "floods.py": (student("for _ in range(600): print('x' * 10**4)"), "error", "flooded its output"),
    "closed.py": (student("return mfl.Decision([], range(client.k))"), "broke-rule", "only to open facilities"),
    "silent.py": (student("return None"), "broke-rule", "must return a Decision"),
    "unchecked.py": (student("return mfl.Decision([], [])", UNCHECKED), "broke-rule", "Client 1 needs"),
    "early.py": (student("return mfl.Decision([0] * (client.index == 2), [0])", UNCHECKED), "broke-rule", "open yet"),
}
if sys.platform == "linux":
    FAULTY["eats.py"] = (student("self.all = [bytes(999) + b'x' * i for i in range(20_000)]"), "error", "is 60 MB")
SOUND = {
    "good.py": student(),
    "=1+1 é,\x1b[0m.py": student(),
    "numpy.py": student("print('debugging'); open('log.txt', 'w').close()"),
    "peeks.py": student(FUTURE, "gc.unfreeze()"),
    "remembers.py": student("assert client.index == len(seen); seen.append(0)", "seen = []"),
    "two.py": student(top="class Zero(NonMetric): id = 'zero'"),
}
PARTLY = {
    "tosses.py": student(base="NonMetric"),
    "measures.py": student(base="MetricMeyerson"),
    "slow.py": student("time.sleep(0.1 * (len(self.is_open) == 5))"),
    "spins.py": student(ON_PLANE + "sum(range(10**9))"),
    "hangs.py": student(ON_PLANE + "time.sleep(20)"),
}


def graded(folder, *flags, scenarios=SCENARIOS):
    for name, scenario in scenarios.items():
        mfl.save(scenario, folder.parent / name)
    paths, out = [str(folder.parent / name) for name in scenarios], folder.parent / "grades.csv"
    with redirect_stdout(io.StringIO()) as printed, redirect_stderr(io.StringIO()) as warned:
        assert main(["grade", str(folder), "--scenario", *paths, "--csv", str(out), *flags]) == 0, warned.getvalue()
    rows = list(csv.DictReader(out.read_text(encoding="utf-8").splitlines()))
    return SimpleNamespace(rows=rows, printed=printed.getvalue(), warned=warned.getvalue(), folder=folder)


def handed_in(root, files):
    (folder := root / "class").mkdir()
    for name, source in files.items():
        (folder / name).write_text(source, encoding="utf-8")
    return folder


@pytest.fixture(scope="module")
def marked(tmp_path_factory):
    files = {name: source for name, (source, _, _) in FAULTY.items()} | SOUND | PARTLY | {"late.ipynb": "{}"}
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(submission, "_FOR_IMPORTS", 0.5)
        flags = ["--seeds", "2", "--run-limit", "0.7", "--memory-limit", "60", "--workers", "2"]
        return graded(handed_in(tmp_path_factory.mktemp("grade"), files), *flags)


def of(marked, file):
    rows = [row for row in marked.rows if row["file"] == file]
    assert [(row["scenario"], row["seed"]) for row in rows] == [(name, seed) for name in SCENARIOS for seed in "01"]
    return rows


def test_each_fault_gets_rows_that_say_so(marked):
    assert list(marked.rows[0]) == ["file", "scenario", "seed", "status", "total", "ratio", "note"]
    assert len(marked.rows) == 4 * len(FAULTY | SOUND | PARTLY)
    for file, (_, status, words) in FAULTY.items():
        for row in of(marked, file):
            assert (row["status"], row["total"], row["ratio"]) == (status, "", ""), row
            assert words in row["note"] and len(row["note"]) < 700, row


def test_sound_files_get_the_numbers_of_a_run_in_this_process(marked):
    """Whatever they print, write or are called. None finds a client to come, or remembers a run."""
    names = [name for name in SOUND if name[0] != "="] + ["'=1+1 é,\\x1b[0m.py"]
    for file, algorithm in [*((name, "greedy") for name in names), ("tosses.py", "nonmetric")]:
        for row in of(marked, file):
            scenario = SCENARIOS[row["scenario"]]
            total = mfl.run(scenario, algorithm, seed=int(row["seed"])).cost.total
            assert row["status"] == "ok", row
            assert [float(row["total"]), float(row["ratio"])] == pytest.approx(
                [total, total / mfl.solve(scenario).total]
            )
    assert "The last, Mine, was graded" in of(marked, "two.py")[0]["note"]
    assert not [*marked.folder.glob("log.txt"), *Path().glob("log.txt")]


def test_a_failure_on_one_scenario_leaves_the_others(marked):
    for file in ("slow.py", "spins.py", "hangs.py"):  # the first is never slow at any one client
        assert [row["status"] for row in of(marked, file)] == ["timeout", "timeout", "ok", "ok"]
    assert "at client 3, after 0.7 s" in of(marked, "hangs.py")[0]["note"]
    _, plane, table, _ = of(marked, "measures.py")
    assert float(plane["total"]) == pytest.approx(
        mfl.run(SCENARIOS["plane.json"], "metric-meyerson", seed=1).cost.total
    )
    assert "needs every link" in table["note"]


def test_the_table_ranks_students_beside_ours_and_gives_no_mean_after_a_failure(marked):
    lines = marked.printed.split("\n\n")[-1].splitlines()[1:]
    start = marked.printed.split("\n\n")[-1].index("mean")
    means = {line[:start].strip(): line[start:].split()[0] for line in lines}
    assert (
        means["good.py"]
        == means["greedy (built in)"]
        == f"{fmean(float(r['ratio']) for r in of(marked, 'good.py')):.3f}"
    )
    assert means["tosses.py"] == means["nonmetric (built in)"]
    assert means["slow.py"] == "-" and "metric-fotakis (built in)" not in means  # the table lacks links
    figures = [float(mean.replace("-", "inf")) for mean in means.values()]
    assert figures == sorted(figures)
    assert "\x1b" not in marked.printed and "debugging" not in marked.printed + marked.warned
    assert "so not late.ipynb" in marked.warned


def test_an_optimum_that_is_only_bounded_gives_no_ratio(tmp_path):
    large = {"large.json": mfl.generate(30, 60)}
    marked = graded(handed_in(tmp_path, {"a.py": student()}), "--time-limit", "1e-9", scenarios=large)
    assert [(row["status"], row["ratio"]) for row in marked.rows] == [("ok", "")]
    assert "The means leave out large.json" in marked.printed


def test_a_forecast_stays_outside_and_the_global_generators_repeat(tmp_path):
    scenario = replace(staircase(3), forecast=staircase(3).clients)
    source = student(f"{FUTURE}; raise ValueError(random.random())", "gc.unfreeze()")
    rows = graded(handed_in(tmp_path, {"a.py": source}), "--seeds", "2", scenarios={"s.json": scenario}).rows
    assert ["0.8444218515" in rows[0]["note"], "0.1343642441" in rows[1]["note"]] == [True, True]


@pytest.mark.skipif(sys.platform == "win32", reason="it has no process groups, and no alarm")
@pytest.mark.parametrize("how", [signal.SIGINT, getattr(signal, "SIGKILL", None)], ids=["ctrl-c", "killed"])
def test_no_process_outlives_an_interrupted_grading(tmp_path, how):
    """After Ctrl-C not even a student's own child does. After a kill, the alarm ends one that holds Python's lock."""
    with socket.create_server(("127.0.0.1", 0)) as door:
        hold = f"line = socket.create_connection({door.getsockname()}); "
        if how == signal.SIGINT:
            hold += "subprocess.Popen(['sleep', '90'], stdin=line); line.send(b'!'); time.sleep(90)"
        else:
            hold += "line.send(b'!'); sum(range(10**10))"
        folder = handed_in(tmp_path, {"a.py": student(hold)})
        mfl.save(staircase(3), tmp_path / "s.json")
        script = "import signal, mfl.cli; signal.signal(signal.SIGINT, signal.default_int_handler); mfl.cli.main()"
        flags = ["--scenario", "s.json", "--csv", "out.csv", "--run-limit", "80" if how == signal.SIGINT else "0.5"]
        environment = os.environ | {"TMPDIR": str(tmp_path)}
        command = [sys.executable, "-c", script, "grade", folder, *flags]
        with subprocess.Popen(command, cwd=tmp_path, env=environment) as grading, door.accept()[0] as line:
            line.settimeout(40)
            assert line.recv(1) == b"!"
            grading.send_signal(how)
            assert line.recv(1) == b""
    assert not (tmp_path / "out.csv").exists()


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("absent", "Cannot read the folder absent"),
        (".", "holds no .py file"),
        ("class --scenario absent.json", "Cannot read absent.json"),
        ("class --scenario nobody.json", "nobody.json has no clients"),
        ("class --scenario mine.csv", "mine.csv: "),
        ("class --run-limit 0", "The run limit is 0"),
        ("class --seeds 0", "The number of seeds is 0"),
        ("class --csv class/a.py", "is an input"),
        ("class --csv mine.csv", "is not a file of grades"),
        ("class --csv absent/out.csv", "its folder is missing"),
    ],
)
def test_bad_input_is_refused_before_any_file_runs(tmp_path, monkeypatch, capsys, words, message):
    monkeypatch.chdir(tmp_path)
    handed_in(tmp_path, {"a.py": f"open({str(tmp_path / 'ran')!r}, 'w')"})
    mfl.save(staircase(3), "s.json")
    mfl.save(mfl.generate(3, 0), "nobody.json")
    Path("mine.csv").write_text("file,scenario,seed,status,total,ratio,note,my comments\n")
    assert main(["grade", "--scenario", "s.json", "--csv", "out.csv", *words.split()]) == 2
    assert message in capsys.readouterr().err
    assert not Path("ran").exists() and not Path("out.csv").exists()


def test_the_homework_tells_the_two_naive_answers_from_a_good_one(tmp_path):
    """Its task asks for a ratio below 2 on every scenario, and below 1.5 on average."""
    scenarios = {path.stem: mfl.load(path) for path in (HOMEWORK / "scenarios").glob("*.json")}
    source = (HOMEWORK / "starter.py").read_bytes()
    [starter] = Plugin("starter.py", source).kinds()
    [nearest] = Plugin("nearest.py", source.replace(b"argsort(prices", b"argsort(client.costs")).kinds()
    greedy, eager, good = (
        {name: mfl.run(scenario, kind).cost.total / mfl.solve(scenario).total for name, scenario in scenarios.items()}
        for kind in (starter, nearest, "k-primal-dual")
    )
    assert max(good.values()) < 2 and fmean(good.values()) < 1.5
    assert min(greedy["crowd"], greedy["towns"], eager["street"]) > 2
    assert min(fmean(greedy.values()), fmean(eager.values())) > 1.5
    copy = shutil.copytree(HOMEWORK, tmp_path / "homework")
    printed = subprocess.run([sys.executable, copy / "starter.py"], capture_output=True, text=True, check=True).stdout
    assert f"crowd    {greedy['crowd']:6.3f} times" in printed
