"""An algorithm of your own. Try: mfl sweep --plugin examples/my_algorithm.py --algorithm bold --csv bold.csv"""

import numpy as np

import mfl


class Bold(mfl.Algorithm):
    """Greedy, but it counts only a share of each opening cost, in the hope that later clients will gain."""

    id = "bold"
    options = (mfl.Option("share", "The share of an opening cost that one client weighs.", default=0.25, most=1),)

    def serve(self, client: mfl.Request) -> mfl.Decision:
        due = np.where(self.is_open, 0, self.setting.options["share"] * self.opening_costs)
        chosen = np.argsort(client.costs + due, kind="stable")[: client.k]
        return mfl.Decision(opened=[j for j in chosen if not self.is_open[j]], connected=chosen)


if __name__ == "__main__":
    mfl.check_algorithm(Bold)
    print(mfl.run(mfl.generate(k=2), Bold).cost)
