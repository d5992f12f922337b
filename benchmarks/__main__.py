"""Prints every measured figure as one Markdown table: python -m benchmarks [--quick] [PART…]"""

import argparse

from benchmarks import algorithms, browser, solver, sweep

PARTS = {"solver": solver.rows, "algorithms": algorithms.rows, "browser": browser.rows, "sweep": sweep.rows}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks")
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of: {', '.join(PARTS)}, optima (default: all)")
    parser.add_argument("--quick", action="store_true", help="fewer seeds and repeats")
    args = parser.parse_args()
    parts = {**PARTS, "optima": lambda quick: solver.known_optima()}
    if unknown := set(args.parts) - set(parts):
        parser.error(f"there is no part {unknown.pop()}")
    print("| what | must | aim | measured |\n|---|---|---|---|")
    for name in args.parts or parts:
        for row in parts[name](args.quick):
            print(f"| {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main()
