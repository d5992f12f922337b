"""How long a list of links takes to load, and how much memory, each time in a fresh process.

`python -m benchmarks.files FOLDER` compares a million links with another checkout of mfl in that folder.
"""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.memory import peak_bytes

SITES = 100


def _write(path: Path, links: int) -> None:
    rng = np.random.default_rng(0)
    demands = rng.integers(1, 500, links // SITES).tolist()
    with path.open("w", encoding="utf-8") as file:
        file.write("site,customer,distance,demand\n")
        for j in range(SITES):
            pairs = enumerate(zip(rng.uniform(1, 900, len(demands)).tolist(), demands, strict=True))
            file.writelines(f"Depot {j},Shop {i},{distance:.4f},{demand}\n" for i, (distance, demand) in pairs)


def _load(path: str) -> None:
    import time

    from mfl.formats import files
    from mfl.formats.choices import Choices

    start = time.perf_counter()
    scenario = files.read(files.read_bytes(path), Choices(opening_cost=1), []).scenario
    seconds = time.perf_counter() - start
    print(json.dumps([scenario.matrix.size, seconds, peak_bytes()]))


def _measured(path: Path, checkout: Path) -> list[float]:
    command = [sys.executable, "-m", "benchmarks.files", str(path)]
    settings = {**os.environ, "PYTHONPATH": str(checkout.resolve())}
    found: list[float] = json.loads(subprocess.check_output(command, cwd=checkout, env=settings))
    return found


def _compare(other: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        _write(path := Path(folder) / "links.csv", 1_000_000)
        runs = [[_measured(path, checkout)[1] for checkout in (Path(__file__).parents[1], other)] for _ in range(5)]
    ours, theirs = np.min(runs, axis=0)
    print(f"a million links, best of five: {ours:.2f} s against {theirs:.2f} s, {ours / theirs:.2f} times as long")


def rows(quick: bool) -> Iterator[tuple[str, str]]:
    """What, and measured."""
    with tempfile.TemporaryDirectory() as folder:
        for links in (100_000,) if quick else (100_000, 1_000_000):
            _write(path := Path(folder) / "links.csv", links)
            pairs, seconds, peak = _measured(path, Path(__file__).parents[1])
            assert pairs == links
            yield f"loading a list of {links:,} links", f"{seconds:.2f} s, {peak / 1e6:.0f} MB at the peak"


if __name__ == "__main__":
    if Path(sys.argv[1]).is_dir():
        _compare(Path(sys.argv[1]))
    else:
        _load(sys.argv[1])
