"""Scenarios from and to disk."""

from pathlib import Path

from mfl.formats import benchmarks, scenario_file
from mfl.model.scenario import Scenario
from mfl.model.validation import MAX_FILE_BYTES, InputError


def read_bytes(path: str | Path) -> bytes:
    try:
        if Path(path).stat().st_size > MAX_FILE_BYTES:
            raise InputError(f"{path} is over {MAX_FILE_BYTES // 10**6} MB. Use a smaller file.")
        return Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check the file's name and folder.") from None


def parse(data: bytes, k: int | None = None) -> Scenario:
    """The scenario in a file's content; `k` replaces its own."""
    text = data.decode("utf-8-sig", errors="replace")
    if benchmarks.recognises(text):
        return benchmarks.read(text, 1 if k is None else k)
    return scenario_file.loads(text, k)


def load(path: str | Path, k: int | None = None) -> Scenario:
    """The scenario in a file; `k` replaces its own."""
    return parse(read_bytes(path), k)


def save(scenario: Scenario, path: str | Path) -> None:
    """Write a scenario file."""
    try:
        Path(path).write_text(scenario_file.dumps(scenario), encoding="utf-8")
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}. Choose another file or folder.") from None
