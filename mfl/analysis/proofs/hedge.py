"""What `planned` and the hedges pay, against the runs that they follow."""

import numpy as np

from mfl.analysis.proofs import figures
from mfl.analysis.proofs.steps import Argument, ProofStep, Side, Spot
from mfl.model.trace import Trace
from mfl.model.words import amount

_HEDGE_CREDIT = "A known device: Fiat, Rabani and Ravid (1990); Mahdian, Nazerzadeh and Saberi (2012)."


def plan_argument(trace: Trace, background: Trace, bidding: Argument) -> Argument:
    """`background` is k-primal-dual's run with the plan free, and `bidding` the proof of that."""
    used = [j for j in trace.open if j in trace.scenario.planned]
    plan, cost, unpaid = float(trace.scenario.opening_costs[used].sum()), trace.cost, background.cost
    figure = figures.costs(
        "With the plan free, and paid for",
        {"plan free": (unpaid.opening, unpaid.connection), "planned": (cost.opening, cost.connection)},
    )
    spot = Spot(dict.fromkeys(used, "planned"))
    added = ProofStep(
        "Pay for the plan too",
        Side("the planned run's cost", cost.total),
        Side("the cost with the plan free + the planned facilities that it uses", unpaid.total + plan),
        "The steps so far are about a run in the background, in which planned facilities open for nothing. The planned "
        "run takes the same links, and pays for a facility in full when it is first used.",
        figure,
        spot,
    )
    end = ProofStep(
        "So add the plan to the bound",
        Side("the planned run's cost", cost.total),
        Side("the bound with the plan free + the planned facilities that it uses", bidding.steps[-1].right + plan),
        "So a wrong plan costs at most its own opening costs on top of the guarantee. Any part of the optimum that is "
        "in the plan counts as free in the bound.",
        figure,
        spot,
        gap=bidding.steps[-1].gap,
    )
    claim = f"{bidding.claim} The plan counts as free until the last two steps."
    return Argument(bidding.name, claim, bidding.credit, (*bidding.steps, added, end))


def hedge_argument(trace: Trace, planned: Trace, fallback: Trace, name: str) -> Argument:
    """The hedge's `trace`, beside its two runs as they go alone. `name` is the fallback's."""
    trust = trace.options["trust"]
    own, first, second = (np.array([each.total for each in run.arrivals]) for run in (trace, planned, fallback))
    paid, leads = np.diff(own, prepend=0), first <= trust * second
    figure = figures.by_client(
        "What the hedge pays, by who leads",
        [("connection", "the planned run leads", paid * leads), ("earlier", f"the {name} run leads", paid * ~leads)],
    )

    def following(run: str, totals: list[float], led: list[bool], rule: str) -> ProofStep:
        last = max((i for i, leading in enumerate(led) if leading), default=None)
        then = "0, as it never led" if last is None else f"that run's total at client {last + 1}, when it last led"
        return ProofStep(
            f"Following the {run} run",
            Side(f"paid while the {run} run led", paid[led].sum()),
            Side(then, 0 if last is None else totals[last]),
            f"Two algorithms run in the background, unpaid. The {run} run leads while {rule}. The client takes links "
            "no dearer than the leader's, and opens only what the leader has open.",
            figure,
        )

    def against(run: str, total: float, factor: float, other: str) -> ProofStep:
        return ProofStep(
            f"At most {amount(factor)} × the {run} run",
            Side("the hedge's cost", own[-1]),
            Side(f"{amount(factor)} × the {run} run's {amount(total)}", factor * total),
            f"When the {other} run last led, the rule held its total within {amount(factor - 1)} times the {run} "
            f"run's. Add the first two steps. So whatever is proved of the {run} run holds of the hedge, times "
            f"{amount(factor)}.",
            figures.costs(
                "The hedge and its two runs",
                {
                    label: (each.cost.opening, each.cost.connection)
                    for label, each in (("planned", planned), (name, fallback), ("hedge", trace))
                },
            ),
        )

    limit = f"{amount(trust)} times the {name} run's (a factor set under More, as “Patience with the plan”)"
    steps = (
        following("planned", first.tolist(), leads.tolist(), f"its total is at most {limit}"),
        following(name, second.tolist(), (~leads).tolist(), f"the planned run's total is over {limit}"),
        against("planned", first[-1], 1 + 1 / trust, name),
        against(name, second[-1], 1 + trust, "planned"),
    )
    what = (
        "k-primal-dual with a forecast's facilities free"
        if trace.scenario.planned
        else "with no plan, just k-primal-dual"
    )
    claim = (
        f"The hedge follows the planned run ({what}), or the {name} run while that is far cheaper. It stays within a "
        "constant of both, so it has the better of their guarantees."
    )
    return Argument("The hedge", claim, _HEDGE_CREDIT, steps)
