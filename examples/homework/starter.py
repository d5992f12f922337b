"""Homework: online facility location with backups. README.md has the task. Hand in this one file, under your name."""

from pathlib import Path

import numpy as np

import mfl


class Mine(mfl.Algorithm):
    id = "starter"

    def start(self) -> None:
        """Called before the first client. Set up here whatever you want to remember."""

    def serve(self, client: mfl.Request) -> mfl.Decision:
        """Greedy: take the k facilities that are the cheapest for this client alone. Replace this."""
        prices = client.costs + np.where(self.is_open, 0, self.opening_costs)
        chosen = np.argsort(prices, kind="stable")[: client.k]
        return mfl.Decision(opened=[j for j in chosen if not self.is_open[j]], connected=chosen)


if __name__ == "__main__":
    mfl.check_algorithm(Mine)
    for path in sorted(Path(__file__).with_name("scenarios").glob("*.json")):
        scenario = mfl.load(path)
        ratio = mfl.run(scenario, Mine).cost.total / mfl.solve(scenario).total
        print(f"{path.stem:8} {ratio:6.3f} times the optimum")
