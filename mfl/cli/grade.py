"""mfl grade: a folder of students' algorithms on the lecturer's scenarios."""

import argparse
import os
import sys
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path

from mfl.cli import arguments
from mfl.experiments.processes import worker_count
from mfl.grading.marks import GRADES, Mark, Task, built_in_marks, grade, to_csv
from mfl.grading.standings import table
from mfl.grading.submission import Limits
from mfl.model.validation import InputError, positive, run_limit, whole
from mfl.model.words import counted, listed, visible
from mfl.optimum import solve
from mfl.writing import Output


def add_parser(commands: arguments.Commands) -> None:
    parser = commands.add_parser(
        "grade",
        help="run each student's algorithm on your scenarios",
        description="Runs each .py file of the folder in a process of its own, which is sent one client at a time. "
        "This guards against mistakes, and is no sandbox: the files run with your rights.",
    )
    parser.add_argument("folder", metavar="FOLDER", help="holds one .py file for each student")
    parser.add_argument(
        "--scenario", action="extend", nargs="+", required=True, metavar="FILE", help="scenario files or tables"
    )
    parser.add_argument("--seeds", type=int, default=1, metavar="N", help="runs on each scenario (default: 1)")
    parser.add_argument(
        "--run-limit", type=float, default=Limits.seconds, metavar="SECONDS", help="for one run (default: 10)"
    )
    parser.add_argument(
        "--memory-limit", type=int, default=Limits.megabytes, metavar="MB", help="on Linux (default: %(default)s)"
    )
    parser.add_argument("--time-limit", type=float, default=60, metavar="SECONDS", help="for one optimum (default: 60)")
    parser.add_argument("--workers", type=int, metavar="W", help="files at a time (default: one for each processor)")
    parser.add_argument("--csv", required=True, metavar="FILE", help="gets a row for each file, scenario and seed")
    parser.set_defaults(handler=_grade)


def _grade(args: argparse.Namespace) -> None:
    from tqdm import tqdm  # slow to load

    seeds, workers = whole(args.seeds, "The number of seeds", 1, 10_000), worker_count(args.workers)
    limits = Limits(run_limit(args.run_limit), whole(args.memory_limit, "The memory limit", 1, 10**7))
    time_limit = positive(args.time_limit, "The time limit")
    files = _submissions(Path(args.folder), ours=[args.csv, *args.scenario])
    output = Output(args.csv, GRADES, [*files, *args.scenario])
    if output.path.is_dir() or not output.path.parent.is_dir():  # found now, and not after all the work
        raise InputError(f"Cannot write {args.csv}: it is a folder, or its folder is missing. Choose another file.")
    scenarios = arguments.read_scenarios(args.scenario)
    names = _short_names(list(scenarios))
    tasks = [Task(names[path], scenario, solve(scenario, time_limit)) for path, scenario in scenarios.items()]
    with closing(grade(files, tasks, seeds, limits, workers)) as finishing:
        by_file = {marks[0].file: marks for marks in tqdm(finishing, total=len(files), unit="file", disable=None)}
    marks = [mark for file in files for mark in by_file[file.name]]
    output.write(to_csv(marks))
    with arguments.beside(output):
        _report(marks, tasks, seeds, args.csv)


def _submissions(folder: Path, ours: Sequence[str]) -> list[Path]:
    """Says what else is in the folder, or a student who handed in a notebook would be missed."""
    try:
        entries = sorted(entry for entry in folder.iterdir() if not entry.name.startswith((".", "__pycache__")))
    except OSError as error:
        raise InputError(f"Cannot read the folder {folder}: {error.strerror}. Check its name.") from None
    files = [entry for entry in entries if entry.suffix.lower() == ".py" and not entry.is_dir()]
    if not files:
        raise InputError(f"{folder} holds no .py file. Put each student's file directly in it.")
    known = {os.path.realpath(path) for path in (*map(str, files), *ours)}
    if others := [visible(entry.name) for entry in entries if os.path.realpath(entry) not in known]:
        print(f"mfl: Only .py files are graded, so not {listed(others, most=20)}.", file=sys.stderr)
    return files


def _short_names(paths: Sequence[str]) -> dict[str, str]:
    distinct = len({Path(path).name for path in paths}) == len(paths)
    return {path: Path(path).name if distinct else path for path in paths}


def _report(marks: Sequence[Mark], tasks: Sequence[Task], seeds: int, csv: str) -> None:
    noted: dict[str, Mark] = {}
    for mark in sorted(marks, key=lambda mark: mark.status == "ok"):
        if mark.note and (mark.status != "ok" or mark.ratio is not None):
            noted.setdefault(mark.file, mark)
    for mark in noted.values():
        print(visible(f"{mark.file}, on {mark.scenario}: {mark.note}"))
    if noted:
        print()
    files, failed = ({mark.file for mark in some} for some in (marks, [m for m in marks if m.status != "ok"]))
    print(f"{csv} holds {counted(len(marks), 'run')} of {counted(len(files), 'file')}; {len(failed):,} had a failure.")
    if unproved := [visible(task.name) for task in tasks if not task.proved]:
        print(f"The means leave out {listed(unproved)}, where the optimum is only bounded. Raise --time-limit.")
    print(f"Cost ÷ optimum, over {counted(seeds, 'seed')}. The least is the best.\n")
    arguments.print_table(table([*marks, *built_in_marks(tasks, seeds)], tasks))
