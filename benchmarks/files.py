"""How long a list of links takes to load, and how much memory, each time in a fresh process."""

import json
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


def rows(quick: bool) -> Iterator[tuple[str, str]]:
    """What, and measured."""
    with tempfile.TemporaryDirectory() as folder:
        for links in (100_000,) if quick else (100_000, 1_000_000):
            _write(path := Path(folder) / "links.csv", links)
            command = [sys.executable, "-m", "benchmarks.files", str(path)]
            pairs, seconds, peak = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)
            assert pairs == links
            yield f"loading a list of {links:,} links", f"{seconds:.2f} s, {peak / 1e6:.0f} MB at the peak"


if __name__ == "__main__":
    _load(sys.argv[1])
