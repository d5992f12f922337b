"""No command loses a file, and none lets a name or a failing stream spoil the terminal."""

import errno
import json
import os
import re
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

import mfl
from mfl.cli import main
from mfl.writing import Output

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="links, devices and limits as Linux has them")

EXAMPLES = Path(__file__).parents[2] / "examples"
SWEEP = "sweep --algorithm greedy --facilities 3 --clients 4 --workers 1"
WRITERS = {"convert": "convert sites.csv -o", "brief": "brief sites.csv -o", "sweep": f"{SWEEP} --seeds 1 --csv"}
every_writer = pytest.mark.parametrize("writer", WRITERS)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)
    shutil.copy(EXAMPLES / "sites.csv", "sites.csv")


def command(line):
    return main(line.split())


def shell(line):
    return subprocess.run(f'mfl() {{ "{sys.executable}" -B -m mfl "$@"; }}; {line}', shell=True, capture_output=True)


def contents():
    return {path.name: path.read_bytes() for path in Path().iterdir() if path.is_file()}


@pytest.mark.parametrize("writer", ["convert", "brief"])
@pytest.mark.parametrize("name", ["board.json", "./sub/../board.json", "soft", "hard", "here/board.json"])
def test_an_input_is_never_the_output(writer, name, capsys):
    mfl.save(mfl.generate(), "board.json")
    Path("sub").mkdir()
    Path("soft").symlink_to("board.json")
    Path("hard").hardlink_to("board.json")
    Path("here").symlink_to(".")
    before = contents()
    assert command(f"{writer} board.json -o {name}") == 2
    assert "is an input" in capsys.readouterr().err and contents() == before


@every_writer
@pytest.mark.parametrize("content", [b"a,b\n1,2\n", b'{"type": "FeatureCollection"}', b"PK\3\4\xff", b"a line"])
def test_a_file_of_another_kind_is_left_alone(writer, content, capsys):
    Path("other").write_bytes(content)
    assert command(f"{WRITERS[writer]} other") == 2
    assert "other exists" in capsys.readouterr().err and Path("other").read_bytes() == content


@pytest.mark.parametrize(("writer", "other"), [("convert", "brief"), ("brief", "convert")])
def test_a_command_replaces_an_empty_file_and_its_own_kind(writer, other):
    Path("real").touch(0o640)
    Path("out").symlink_to("real")
    assert command(f"{WRITERS[writer]} out") == 0
    written = Path("real").read_bytes()
    Path("real").write_bytes(written + b"stale")
    assert command(f"{WRITERS[writer]} out") == 0 and command(f"{WRITERS[other]} out") == 2
    assert Path("real").read_bytes() == written and set(contents()) == {"sites.csv", "real", "out"}
    assert Path("out").is_symlink() and Path("real").stat().st_mode & 0o777 == 0o640


def test_a_scenario_file_is_known_whatever_the_order_of_its_keys():
    mfl.save(mfl.generate(5, 500), "out")
    Path("out").write_text(json.dumps(json.loads(Path("out").read_text()), sort_keys=True), encoding="utf-8-sig")
    assert command("convert sites.csv -o out") == 0 and mfl.load("out") == mfl.load("sites.csv")


@pytest.mark.parametrize("place", ["no/such/folder", ".", "/dev/full", "loop", "sites.csv/inside"])
@every_writer
def test_a_place_that_cannot_be_written_is_named(writer, place, capsys):
    Path("loop").symlink_to("loop")
    assert command(f"{WRITERS[writer]} {place}") == 2
    assert f"Cannot write {place}: " in capsys.readouterr().err


@pytest.mark.parametrize("writer", ["convert", "brief"])
def test_a_write_that_fails_half_way_leaves_the_earlier_file(writer):
    assert command(f"{WRITERS[writer]} out") == 0
    before = contents()
    done = shell(f"ulimit -f 1; mfl {WRITERS[writer]} out; mfl {WRITERS[writer]} new")
    assert done.returncode == 2 and done.stderr.count(b"File too large") == 2 and contents() == before


def test_a_sweep_that_runs_out_of_room_keeps_whole_rows_and_goes_on_later():
    assert shell(f"ulimit -f 1; mfl {SWEEP} --seeds 9 --csv out").returncode == 2
    kept = Path("out").read_text()
    assert kept.endswith("\n") and kept.count("\n") < 10
    assert command(f"{SWEEP} --seeds 9 --csv out") == 0
    assert Path("out").read_text().startswith(kept) and Path("out").read_text().count("\n") == 10


def fail(code):
    def failing(*_):
        raise OSError(code, os.strerror(code))

    return failing


def test_saving_from_python_replaces_any_file_but_only_whole(monkeypatch):
    mfl.save(mfl.generate(), "sites.csv")
    monkeypatch.setattr(os, "fsync", fail(errno.ENOSPC))
    with pytest.raises(mfl.InputError, match="No space left"):
        mfl.save(mfl.generate(seed=1), "sites.csv")
    assert mfl.load("sites.csv") == mfl.generate() and list(contents()) == ["sites.csv"]


def test_a_file_that_cannot_be_swapped_is_written_in_place(monkeypatch):
    monkeypatch.setattr(Path, "replace", fail(errno.EBUSY))
    for content in (b"long" * 9999, b"short"):
        Output("sites.csv").write(content)
        assert contents() == {"sites.csv": content}


@every_writer
@pytest.mark.parametrize("way", ["| cat > got", "> got"])
def test_standard_output_gets_the_file_and_nothing_else(writer, way):
    assert command(f"{WRITERS[writer]} file") == 0
    assert shell(f"(mfl {WRITERS[writer]} /dev/stdout; echo last) {way}").stderr
    got, file = Path("got").read_bytes(), Path("file").read_bytes()
    assert got.startswith(file[:200]) and got.endswith(file[-20:] + b"last\n")  # a page's ids differ each time


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("run sites.csv > /dev/full", "No space left"),
        ("optimum sites.csv --json >&-", "It is closed"),
        ("--help > /dev/full", "No space left"),
    ],
)
def test_a_failing_standard_output_is_one_line(line, cause):
    done = shell(f"mfl {line}")
    assert done.returncode == 2 and f"mfl: Cannot write to standard output: {cause}".encode() in done.stderr
    assert all(told.startswith(b"mfl: ") for told in done.stderr.splitlines())


@pytest.mark.parametrize("way", ["2> /dev/full", "2>&-"])
def test_a_failing_standard_error_loses_no_result(way):
    done = shell(f"mfl run sites.csv --json {way}")
    assert done.returncode == 0 and json.loads(done.stdout)["open"]


@pytest.mark.parametrize(
    "line", ["run in", "optimum in", "brief in", "run in --algorithm \x1b[2J", "run \x1b[2J", "convert in -o \x1b[2J"]
)
def test_no_name_commands_the_terminal(line, capsys):
    name, board = "Zoë\x1b]0;x\x07\x9b\r\u202e", mfl.generate(3, 4)
    sites, clients = ([replace(one, name=name) for one in each] for each in (board.facilities, board.clients))
    mfl.save(replace(board, facilities=sites, clients=clients, k=1), "in")
    command(line)
    told = "".join(capsys.readouterr())
    assert r"\x1b" in told and not re.search("[\x1b\x07\x9b\r\u202e]", told)


@pytest.mark.parametrize("line", ["run sites.csv", f"{SWEEP.replace('greedy', 'quitter')} --seeds 1 --csv out"])
@pytest.mark.parametrize(
    ("ending", "named"),
    [
        ("sys.exit(0)", "quitter.py failed at line 5"),
        (" start = lambda self: sys.exit()", "quitter failed on starting"),
        ("", "quitter failed at client 1"),
    ],
)
def test_a_plugin_that_exits_is_named_and_is_a_failure(line, ending, named):
    source = "import sys, mfl\nclass Q(mfl.Algorithm):\n id = 'quitter'\n serve = lambda self, client: sys.exit(0)\n"
    Path("quitter.py").write_text(source + ending)
    done = shell(f"mfl {line} --plugin quitter.py")
    assert done.returncode == 2 and f"{named}: it called sys.exit(".encode() in done.stderr
