"""What `mfl site` refuses, and how it treats a folder. tests/browser/ builds a whole site."""

import json
import sys
from dataclasses import replace
from hashlib import sha256

import pytest

import mfl
from mfl.cli import main
from mfl.website import supplies
from mfl.website.folder import LIST, Folder

# Stands in for npm: it writes a file, or fails as npm does with no network.
NPM = "import pathlib, sys; pathlib.Path('some.tgz').write_bytes(b'content') if {} else sys.exit('npm error ENOTFOUND')"


def tree(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture
def npm(tmp_path, monkeypatch):
    """One package is wanted, and the cache is empty."""
    monkeypatch.setenv("MFL_CACHE", str(tmp_path / "cache"))
    wanted = replace(supplies.supplies()["highs"], sha256=sha256(b"content").hexdigest())
    monkeypatch.setattr(supplies, "supplies", lambda: {"highs": wanted})

    def set_up(online):
        monkeypatch.setattr(supplies, "node_tool", lambda _: [sys.executable, "-c", NPM.format(online)])
        return wanted

    return set_up


def test_no_network_and_no_cache_is_said_and_nothing_is_written(npm, tmp_path, capsys):
    npm(online=False)
    assert main(["site", "-o", str(tmp_path / "site")]) == 2
    assert "The first build needs a network" in (said := capsys.readouterr().err) and "ENOTFOUND" in said
    assert not (tmp_path / "site").exists()


def test_the_cache_serves_without_a_network_unless_it_is_damaged(npm):
    wanted = npm(online=True)
    supplies.fetch(print)
    npm(online=False)
    supplies.fetch(print)
    wanted.path.write_bytes(b"damaged")
    with pytest.raises(mfl.InputError, match="needs a network"):
        supplies.fetch(print)


def test_a_package_with_another_hash_is_not_kept(npm, monkeypatch):
    other = replace(npm(online=True), sha256="0" * 64)
    monkeypatch.setattr(supplies, "supplies", lambda: {"highs": other})
    with pytest.raises(mfl.InputError, match="does not have the expected hash"):
        supplies.fetch(print)
    assert not supplies.cache_folder().exists()


def test_the_app_refuses_a_folder_without_lessons(tmp_path, capsys):
    assert main(["app", "--lessons", str(tmp_path)]) == 2
    assert "holds no lesson" in capsys.readouterr().err


def test_a_second_build_replaces_only_its_own_files(tmp_path):
    (tmp_path / ".git").mkdir()
    Folder(tmp_path).write({"index.html": b"1", "old/deep/a.js": b"1", "shared/b.js": b"1"})
    for name in ("CNAME", "shared/notes.txt"):
        (tmp_path / name).write_bytes(b"mine")
    Folder(tmp_path).write({"index.html": b"2"})
    before = tree(tmp_path)
    assert before == {"index.html": b"2", "CNAME": b"mine", "shared/notes.txt": b"mine", LIST: before[LIST]}
    assert not (tmp_path / "old").exists() and (tmp_path / ".git").exists()
    with pytest.raises(mfl.InputError, match="CNAME is not mfl's"):
        Folder(tmp_path).write({"index.html": b"3", "CNAME": b"ours"})
    assert tree(tmp_path) == before


@pytest.mark.parametrize("listed", ["{", "{}", "[1]", json.dumps(["../notes.txt"])])
def test_a_damaged_list_deletes_nothing(tmp_path, listed):
    (tmp_path / LIST).write_text(listed)
    with pytest.raises(mfl.InputError, match="damaged"):
        Folder(tmp_path)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["-o", "."], "holds other files"),
        (["-o", "a.json"], "Cannot use a.json"),
        (["--scenario", "a.json", "more/a.json"], "Two scenarios would be called “a”"),
        (["--scenario", "none.json"], "none.json"),
        (["--lessons", "a.json"], "is no folder"),
        (["--lessons", "."], "holds no lesson"),
        (["--lessons", "more"], "one.toml: The lesson asks for “x.total”"),
        (["--plugin", "mine.py"], "imports scipy, which a site does not have"),
    ],
)
def test_bad_input_is_refused_before_any_work(flags, message, npm, tmp_path, monkeypatch, capsys):
    npm(online=False)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "more").mkdir()
    for name in ("a.json", "more/a.json"):
        mfl.save(mfl.generate(), name)
    (tmp_path / "more/one.toml").write_text('title = "One"\n[[screens]]\ntext = "{x.total}"')
    (tmp_path / "mine.py").write_text("def f():\n    from scipy import optimize")
    assert main(["site", "-o", "site", *flags]) == 2
    assert message in capsys.readouterr().err
