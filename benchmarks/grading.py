"""How long a large class takes to grade, and whether its faulty files are told from its sound ones."""

import csv
import os
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import mfl

STARTER = Path(__file__).parents[1] / "examples" / "homework" / "starter.py"
FIRST_LINE = "prices = client.costs +"

# What each does at its first client, and the status that it must get. Each would stop by itself in the end.
MIXED = [
    ("sum(range(10**10))", "timeout"),
    ("[0 for _ in range(10**9) if not self]", "timeout"),
    ("__import__('time').sleep(60)", "timeout"),
    ("def", "error"),
    ("1 / 0", "error"),
    ("__import__('os')._exit(0)", "error"),
    ("[print('x' * 1000) for _ in range(10**5)]", "error"),
    ("self.all = [bytes(10**7) for _ in range(30)]; 1 / 0", "error"),
    ("return mfl.Decision([], [0, 1, 2])", "broke-rule"),
    ("return None", "broke-rule"),
]
ENDLESS = [MIXED[0]] * 10


def _graded(count: int, faults: list[tuple[str, str]]) -> str:
    source = STARTER.read_text(encoding="utf-8")
    wanted = {}
    with TemporaryDirectory() as root:
        (folder := Path(root, "class")).mkdir()
        for student in range(count):
            place, rest = divmod(student, count // len(faults))
            line, wanted[f"{student}.py"] = faults[place] if rest == 0 else (f"# student {student}", "ok")
            changed = source.replace(FIRST_LINE, f"{line}\n        {FIRST_LINE}")
            (folder / f"{student}.py").write_text(changed, encoding="utf-8")
        scenarios, out = [Path(root, f"{seed}.json") for seed in range(5)], Path(root, "grades.csv")
        for seed, path in enumerate(scenarios):
            mfl.save(mfl.generate(20, 100, k=3, seed=seed), path)
        command: list[str | Path] = [sys.executable, "-m", "mfl", "grade", folder, "--scenario", *scenarios]
        start = os.times()
        subprocess.run(
            [*command, "--run-limit", "2", "--memory-limit", "200", "--csv", out], check=True, capture_output=True
        )
        end = os.times()
        marks = list(csv.DictReader(out.read_text(encoding="utf-8").splitlines()))
    right = sum(mark["status"] == wanted[mark["file"]] for mark in marks)
    computing = end.children_user + end.children_system - start.children_user - start.children_system
    seconds = end.elapsed - start.elapsed
    return f"{seconds:.0f} s, with {computing:.0f} s of processor time; {right} of {5 * count} statuses right"


def rows(quick: bool) -> Iterator[tuple[str, str]]:
    count = 20 if quick else 150
    yield f"{count} files on five scenarios of 20×100, limit 2 s, ten with mixed faults", _graded(count, MIXED)
    if not quick:
        yield "the same, where all ten loop without end", _graded(count, ENDLESS)
