import json
import shlex
import signal
import subprocess
import sys

import pytest

import mfl
from mfl.algorithms.registry import ALGORITHMS
from mfl.cli import main, search

SMALL = ["--facilities", "3", "--clients", "4"]
PLUGIN = """
import sys, time
import mfl

runs = 0

class Mine(mfl.Algorithm):
    id = "mine"

    def start(self):
        global runs
        runs += 1
        if runs == 20:
            print("stuck", file=sys.stderr, flush=True)
            while True:
                time.sleep(0.01)

    def serve(self, client):
        return mfl.Decision([] if client.index else [0], [0])
"""


@pytest.fixture
def plugin(tmp_path):
    (path := tmp_path / "mine.py").write_text(PLUGIN)
    yield str(path)
    ALGORITHMS.pop("mine", None)


def test_the_json_is_of_the_file_and_agrees_with_python(tmp_path, capsys):
    file = tmp_path / "bad.json"
    flags = ["--algorithm", "k-primal-dual", "--k", "2", "--any-costs", "--option", "beta=2", "--seed", "3"]
    assert main(["search", *flags, *SMALL, "--tries", "60", "--json", "-o", str(file)]) == 0
    told, saved = json.loads(capsys.readouterr().out), mfl.load(file)
    settings = {"k": 2, "facilities": 3, "clients": 4, "any_costs": True, "tries": 60, "seed": 3}
    assert saved == mfl.search("k-primal-dual", options={"beta": 2}, **settings).scenario
    assert (told["facilities"], told["clients"]) == (len(saved.facilities), len(saved.clients))
    paid = mfl.run(saved, "k-primal-dual", options={"beta": 2}).cost.total
    assert told["ratio"] == pytest.approx(paid / mfl.solve(saved).total)


def test_the_printed_command_shows_the_run(tmp_path, capsys):
    file = tmp_path / "a bad one.json"
    main(["search", "--algorithm", "greedy", *SMALL, "--tries", "50", "-o", str(file)])
    lines = capsys.readouterr().out.splitlines()
    assert lines[0].startswith("greedy pays ")
    main([*shlex.split(lines[-1])[1:], "--json"])
    assert json.loads(capsys.readouterr().out)["cost"]["total"] == mfl.run(mfl.load(file), "greedy").cost.total


def test_it_writes_over_no_plug_in(plugin, capsys):
    assert main(["search", "--plugin", plugin, "-o", plugin]) == 2
    assert "is an input" in capsys.readouterr().err


def test_with_seconds_a_plug_in_that_hangs_ends_the_search(plugin, tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(search, "_LEAST_PATIENCE", 0)
    (hangs := tmp_path / "hangs.py").write_text(PLUGIN.replace("runs == 20", "True"))
    assert main(["search", "--plugin", str(hangs), "--seconds", "0.1", "-o", str(tmp_path / "bad.json")]) == 2
    assert "mine has not finished one run" in capsys.readouterr().err and not (tmp_path / "bad.json").exists()


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
def test_ctrl_c_keeps_the_worst_so_far(plugin, tmp_path):
    command = [sys.executable, "-m", "mfl", "search", "--plugin", plugin, *SMALL, "--json", "-o", tmp_path / "bad.json"]
    listening = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)  # noqa: E731 - a background shell ignores it
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, preexec_fn=listening) as process:
        assert process.stderr.readline() == b"stuck\n"
        process.send_signal(signal.SIGINT)
        out, err = process.communicate(timeout=60)
    assert process.returncode == 0 and b"stopped after" in err
    assert 19 <= json.loads(out)["tries"] < 40 and mfl.load(tmp_path / "bad.json").clients
