"""Prints every measured figure as one Markdown table: python -m benchmarks [--quick] [PART…]"""

import argparse
from collections.abc import Callable, Iterator

from benchmarks import (
    algorithms,
    briefing,
    browser,
    classroom,
    crowd,
    files,
    grading,
    proofs,
    search,
    site,
    solver,
    sweep,
)

PARTS: dict[str, Callable[[bool], Iterator[tuple[str, str]]]] = {
    "solver": solver.rows,
    "algorithms": algorithms.rows,
    "browser": browser.rows,
    "site": site.rows,
    "proofs": proofs.rows,
    "briefing": briefing.rows,
    "class": classroom.rows,
    "crowd": crowd.rows,
    "files": files.rows,
    "sweep": sweep.rows,
    "grading": grading.rows,
    "search": search.rows,
    "optima": lambda quick: solver.known_optima(),
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks")
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of: {', '.join(PARTS)} (default: all)")
    parser.add_argument("--quick", action="store_true", help="fewer seeds and repeats")
    args = parser.parse_args()
    if unknown := set(args.parts) - set(PARTS):
        parser.error(f"there is no part {unknown.pop()}")
    print("| what | measured |\n|---|---|")
    for name in args.parts or PARTS:
        for what, measured in PARTS[name](args.quick):
            print(f"| {what} | {measured} |", flush=True)


if __name__ == "__main__":
    main()
