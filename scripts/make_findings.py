"""Remakes docs/findings.md and its charts. Run: python -m scripts.make_findings

Every figure in the text is computed, and every comparison in words is asserted.
"""

import math
import textwrap
from collections import Counter
from dataclasses import replace
from pathlib import Path
from statistics import fmean

from playwright.sync_api import sync_playwright

import mfl
from mfl.charts.sweep import sweep_figure
from mfl.experiments.measurement import Measurement
from mfl.experiments.questions import QUESTIONS
from mfl.experiments.schedule import Schedule, Value
from mfl.experiments.summary import Sample, Study, summarise
from mfl.experiments.sweep import stream
from mfl.model.words import amount, listed
from mfl.scenarios.worst_cases import decoys, lower_bound_tree, staircase
from tests.browser.driving import launch

DOCS = Path(__file__).resolve().parents[1] / "docs"
SEEDS = 100
PRIMAL_DUAL, FOTAKIS, MEYERSON = FRAMEWORK = "metric-primal-dual", "metric-fotakis", "metric-meyerson"
INDEPENDENT, LAZY, K_PRIMAL_DUAL = "nonmetric-independent", "nonmetric-lazy", "k-primal-dual"
PLANNED, HEDGED, K_FLOW, HEDGED_K_FLOW = "planned", "hedged", "k-flow", "hedged-k-flow"


class Result:
    def __init__(self, study: Study) -> None:
        self.study = replace(study, schedule=replace(study.schedule, seeds=SEEDS))
        batches = stream(self.study.schedule)
        self.rows: list[Measurement] = sorted((row for rows in batches for row in rows), key=lambda row: row.seed)
        assert all(row.status == "optimal" for row in self.rows)
        self.samples: dict[str, dict[Value, Sample]] = summarise(self.study, self.rows)

    def mean(self, algorithm: str, value: Value) -> float:
        return self.samples[algorithm][value].mean

    def means(self, algorithm: str) -> list[float]:
        return [sample.mean for sample in self.samples[algorithm].values()]

    def ends(self, algorithm: str) -> str:
        return f"from {self.means(algorithm)[0]:.2f} to {self.means(algorithm)[-1]:.2f}"

    def rises(self, algorithm: str) -> bool:
        return self.means(algorithm)[-1] > self.means(algorithm)[0]


def growth_with_n(result: Result) -> str:
    assert all(map(result.rises, ("greedy", FOTAKIS))) and not any(map(result.rises, (LAZY, K_PRIMAL_DUAL, MEYERSON)))
    first, *_, last = result.study.values
    return (
        f"For most algorithms it does not, as there are only so many facilities to open. At k = 2, between {first} and "
        f"{last} clients, `{K_PRIMAL_DUAL}` goes {result.ends(K_PRIMAL_DUAL)}, `{MEYERSON}` {result.ends(MEYERSON)} "
        f"and `{PRIMAL_DUAL}` {result.ends(PRIMAL_DUAL)}. Two climb: `greedy` {result.ends('greedy')}, and `{FOTAKIS}` "
        f"{result.ends(FOTAKIS)}. The last has the best bound of the three metric algorithms, but with x = 12 its "
        "balls are small and it opens late."
    )


def growth_with_k(result: Result) -> str:
    assert result.rises(PRIMAL_DUAL) and result.rises(MEYERSON) and not result.rises(K_PRIMAL_DUAL)
    peaks = {algorithm: max(result.means(algorithm)) for algorithm in FRAMEWORK}
    return (
        f"The paper's framework loses ground, since it picks its fillers by opening cost alone. Between k = 1 and "
        f"{result.study.values[-1]}, `{PRIMAL_DUAL}` goes {result.ends(PRIMAL_DUAL)} and `{MEYERSON}` "
        f"{result.ends(MEYERSON)}. That is far from Theorem 2's factor of k: no mean of the three passes "
        f"{max(peaks.values()):.2f}. `{K_PRIMAL_DUAL}`, which bids for all k connections, goes "
        f"{result.ends(K_PRIMAL_DUAL)}, `{K_FLOW}` {result.ends(K_FLOW)}, and `{LAZY}` {result.ends(LAZY)}."
    )


def order(result: Result) -> str:
    swings = {name: max(result.means(name)) / min(result.means(name)) - 1 for name in result.samples}
    most, second, *_, least = sorted(swings, key=lambda name: -swings[name])
    dearest = max(result.samples[most], key=lambda value: result.mean(most, value))
    assert swings[second] < 0.15
    return (
        f"Little, among these five orders at k = 2. The exception is `{most}`, whose dearest order (`{dearest}`) costs "
        f"{swings[most]:.0%} more than its cheapest. The others move by {swings[least]:.0%} to {swings[second]:.0%}. "
        "The clients are uniform, so `given` is itself a random order, and its gap to `random` is noise. None of "
        "these orders is adversarial."
    )


def equation_8(result: Result) -> str:
    samples = [sample for name in FRAMEWORK for k, sample in result.samples[name].items() if k != 1]
    means, least = [sample.mean for sample in samples], min(min(sample.values) for sample in samples)
    assert least > 10
    return (
        f"Very. At k = 1 the bound is {result.mean(PRIMAL_DUAL, 1):.0f} times the cost. For larger k it averages "
        f"{amount(min(means))} to {amount(max(means))} times the cost, and no run came closer than {amount(least)} "
        "times. One client that lands beside a facility makes c_min small, and c_max/c_min is charged to every client."
    )


def rounding(result: Result) -> str:
    assert result.rises(INDEPENDENT) and max(result.means(LAZY)) < 1.2
    rows = [row for row in result.rows if row.algorithm == INDEPENDENT and row.facilities == 20]
    fractional = fmean(row.fractional / row.optimum for row in rows if row.fractional and row.optimum)
    printed = result.samples["nonmetric"][20]
    return (
        f"Most of what the non-metric algorithm pays. With 20 facilities and k = 1, the fractional solution costs "
        f"{fractional:.2f} times the optimum. Rounding multiplies that by {amount(result.mean(INDEPENDENT, 20))} with "
        f"a threshold for each facility, and by {amount(printed.mean)} with the printed single threshold, where runs "
        f"range from {amount(min(printed.values))} to {amount(max(printed.values))}. The thresholds are low, so a "
        f"client buys many more links than it needs. `{LAZY}` pays only for those it uses, and its factor is "
        f"{result.mean(LAZY, 20):.2f}. For k > 1 this measure misleads, as the fractions stop rising once k paths are "
        "bought."
    )


def forecast(result: Result) -> str:
    means, blind = result.means(PLANNED), result.mean(K_PRIMAL_DUAL, 0)
    apart = max(abs(one - other) for one, other in zip(means, result.means(HEDGED), strict=True))
    assert means == sorted(means) and math.isclose(means[0], 1) and means[-1] < blind and apart < 0.005
    redrawn = Result(Study(Schedule([PLANNED], {"k": [2], "forecast": ["redrawn"]}), "k")).mean(PLANNED, 2)
    worst = {(row.algorithm, row.seed): row.ratio or 0 for row in result.rows if row.forecast_error == 1}
    hurt = sum(worst[PLANNED, seed] > worst[K_PRIMAL_DUAL, seed] for seed in range(SEEDS))
    return (
        "The error is the share of the clients whom the forecast expects in four towns, while they are really "
        f"uniform. At k = 2, `{PLANNED}` pays the optimum with no error, {result.mean(PLANNED, 0.5):.2f} times it with "
        f"half the clients misplaced, and {means[-1]:.2f} with all. `{K_PRIMAL_DUAL}`, which has no plan, pays "
        f"{blind:.2f}. So even a wholly wrong plan helps on average, though it cost more than none on {hurt} of the "
        f"{SEEDS} instances. Other draws of the same pattern, as last year's customers would be, give {redrawn:.2f}. "
        f"`{HEDGED}` stays within 0.005 of `{PLANNED}`, and its line hides the other's."
    )


def weak_spots() -> list[str]:
    ours = K_PRIMAL_DUAL, K_FLOW, HEDGED_K_FLOW, LAZY, HEDGED, INDEPENDENT
    algorithms = (*ours, PRIMAL_DUAL, "greedy")

    def plane(**axes: Value) -> dict[str, float]:
        result = Result(Study(Schedule(algorithms, {"k": [2]} | {name: [value] for name, value in axes.items()}), "k"))
        return {algorithm: result.mean(algorithm, 2) for algorithm in algorithms}

    def built(scenario: mfl.Scenario, names: tuple[str, ...]) -> dict[str, float]:
        best = mfl.solve(scenario).total
        return {a: fmean(mfl.run(scenario, a, seed=seed).cost.total for seed in range(SEEDS)) / best for a in names}

    usual, dear, many = plane(), plane(opening_cost=3000), plane(facilities=80)
    tree, stairs = built(lower_bound_tree(4), algorithms), built(staircase(100), (*ours, "greedy"))
    assert dear[LAZY] > dear[K_PRIMAL_DUAL] > dear["greedy"] and many[LAZY] > usual[LAZY]
    assert stairs[K_PRIMAL_DUAL] > 99 and tree[K_PRIMAL_DUAL] == tree[PRIMAL_DUAL] and usual[INDEPENDENT] > 5
    assert dear[K_FLOW] > dear[LAZY] and many[K_FLOW] > usual[K_FLOW]
    assert stairs[HEDGED_K_FLOW] < 1.2 * stairs[K_FLOW]
    assert all(ratios[HEDGED_K_FLOW] < 1.05 * ratios[K_PRIMAL_DUAL] for ratios in (usual, dear, many))
    table = {
        "The usual instances, k = 2": usual,
        "The same, opening costs × 30": dear,
        "The same, 80 facilities": many,
        "Lower-bound tree, height 4": tree,
        "Staircase, 100 facilities": stairs,
    }
    lines = [["Mean cost ÷ optimum", *(f"`{name}`" for name in algorithms)], ["---", *["--:"] * len(algorithms)]]
    lines += [[name, *(f"{r[a]:.2f}" if a in r else "refuses" for a in algorithms)] for name, r in table.items()]
    return [
        "\n".join(f"| {' | '.join(cells)} |" for cells in lines),
        f"`{K_PRIMAL_DUAL}` has no defence against missing links: on the staircase it opens every facility. It loses "
        "to `greedy` where facilities are dear, and does no better than the paper's primal-dual on the tree.",
        f"`{K_FLOW}` and `{LAZY}` look good on the usual instances because opening freely is about right there. They "
        f"suffer with dearer or more facilities. `{INDEPENDENT}` is there to match the proof, and is dear everywhere.",
        f"`{HEDGED_K_FLOW}`, here with no plan, is the one that we recommend in case of doubt. It stays near "
        f"`{K_PRIMAL_DUAL}` on the plane, and near `{K_FLOW}` on the staircase. Its price shows on the decoys: it "
        "follows the planned run until that costs twice the other.",
    ]


def on_the_decoys() -> list[str]:
    sizes, seeds, shared, k = (20, 40, 80), 8, 1000, 50
    boards = [decoys(clients, shared, own=k, k=k) for clients in sizes]
    means = {
        name: [fmean(mfl.run(board, name, seed=s).cost.total for s in range(seeds)) / (100 * k) for board in boards]
        for name in (LAZY, HEDGED, K_FLOW, HEDGED_K_FLOW)
    }
    assert all(means[name][-1] > 3.5 * means[name][0] for name in (LAZY, HEDGED))
    assert max(means[K_FLOW]) < 1.1 and max(means[HEDGED_K_FLOW]) < 3.1
    rows = [["Clients", *map(str, sizes)], ["---", *["--:"] * len(sizes)]]
    rows += [[f"`{name}`", *(f"{mean:.1f}" for mean in ratios)] for name, ratios in means.items()]
    return [
        "We can follow its proof only at k = 1, and with a threshold for each facility; "
        "[Proofs](proofs.md#where-it-breaks-for-k--1) shows the step that breaks. The *decoys* are built on that step. "
        f"Every client reaches {shared:,} shared facilities that cost 100, and {k} of its own that cost 99, all for "
        f"nothing. With k = {k}, the optimum opens {k} shared ones. The mean ratio, over {seeds} seeds:",
        "\n".join(f"| {' | '.join(cells)} |" for cells in rows),
        "The ratio of the paper's rounding, here in its cheapest form, grows in proportion to the clients. So does "
        f"that of `{HEDGED}`, which falls back on it. This is a measurement, and no proof of a lower bound. The "
        f"theorem's statement, that some algorithm has this ratio, stands: `{K_FLOW}` is one.",
    ]


def weighted_trees() -> str:
    """The lower-bound tree, with each crowd as one heavy client."""
    ratios = {}
    for height in (2, 4, 6):
        tree = lower_bound_tree(height)
        heavy = replace(
            tree, clients=[replace(client, weight=count) for client, count in Counter(tree.clients).items()]
        )
        ratios[len(heavy.clients)] = mfl.run(heavy, K_PRIMAL_DUAL).cost.total / mfl.solve(heavy).total
    assert all(ratio > clients / 2 for clients, ratio in ratios.items())
    return f"{listed([f'{ratio:.1f}' for ratio in ratios.values()])} with {listed(list(map(str, ratios)))} clients"


def section_4() -> list[str]:
    return [
        "## The paper's open questions",
        "These are the questions of Section 4 of the arXiv version; we have not checked the later versions. The "
        "[proofs](proofs.md) are ours: model-written, and not peer reviewed. There are n clients and m facilities.",
        "### May each client have its own k?",
        "Yes. The metric bound (Theorem 2) holds with the largest need in the place of k, as the paper expects. For "
        f"any costs, the paper's own algorithm meets the gap below, but `{K_FLOW}` has the expected bound.",
        "### Can the ratio be free of k?",
        f"Yes, in both settings. On metric costs with equal weights, `{K_PRIMAL_DUAL}` has a ratio of at most 4H − 2 "
        "with one k for all, and 2H + 14 with any needs, where H = 1 + 1/2 + … + 1/n is about ln n. For any costs and "
        f"needs, `{K_FLOW}` has a mean ratio of O(log n·log m).",
        "### Can the metric ratio be free of c_max, c_min, f_max and f_min?",
        f"Yes, and in the way that the paper suggests: `{K_PRIMAL_DUAL}` extends Fotakis's primal-dual algorithm, and "
        "its bound has none of the four. So no lower bound can grow without limit in them while n is fixed. Unequal "
        "weights, which the paper does not have, do count: H becomes about the log of the total weight over the least, "
        "but at most n. That term is real. With each crowd of the lower-bound tree as one heavy client, the ratio is "
        f"{weighted_trees()}.",
        "### Do random clients allow a better ratio?",
        "We have no proof, only the measurements below. On uniform clients the ratio of `k-primal-dual` does not grow "
        "with n, and a forecast lowers it further. One result is proved: with an exact forecast and no ties, "
        f"`{PLANNED}` pays the optimum in any order of arrival.",
        "### Does Theorem 1 hold of the paper's algorithm?",
        *on_the_decoys(),
        "### What is still open",
        "- On metric costs no algorithm beats the order of log n / log log n (Fotakis 2008, at k = 1). Whether that "
        "order can be reached for every k, without the spread of the costs, is open: our bound is log n.",
        "- No ratio is proved here for clients that are drawn from a distribution, or that come in a random order.",
        "- The bound for a plan does not fall smoothly with the forecast's error, though the measured cost does.",
        "- That the paper's rounding has no polylogarithmic ratio for k > 1 is measured, not proved.",
        f"- `{K_FLOW}` is random. We have no deterministic algorithm with its guarantee.",
    ]


def worst_inputs() -> list[str]:
    def cell(algorithm: str, k: int, any_costs: bool) -> str:
        each = found[algorithm, k, any_costs]
        return each.figure.replace("×", "") + (f" (≤ {amount(each.bound)})" if each.bound else "")

    framework, rounding = "metric: grows with k and the spread of the costs", "O(log n·log m) at k = 1"
    proved = dict.fromkeys(FRAMEWORK, framework) | {
        "nonmetric": "claimed, not proved",
        INDEPENDENT: rounding,
        LAZY: rounding,
        K_PRIMAL_DUAL: "metric: 4H − 2",
        PLANNED: "metric: 4H − 2, plus the plan",
        HEDGED: f"the better of 1.5 × `{PLANNED}`'s and 3 × `{LAZY}`'s",
        K_FLOW: "O(log n·log m)",
        HEDGED_K_FLOW: f"the better of 1.5 × `{PLANNED}`'s and 3 × `{K_FLOW}`'s",
        "greedy": "none",
    }
    columns = {"Distances, k = 2": (2, False), "Any costs, k = 1": (1, True), "Any costs, k = 2": (2, True)}
    found = {(a, k, free): mfl.search(a, k=k, any_costs=free) for a in proved for k, free in columns.values()}
    assert set(proved) == set(mfl.algorithm_ids()) and not any(each.alarm for each in found.values())
    small, planned = found[PRIMAL_DUAL, 2, False], found[PLANNED, 2, False]
    assert all(found[a, 2, False].ratio > 100 and found[a, 2, False].scenario.matrix.min() == 0 for a in FRAMEWORK)
    assert planned.scenario.planned and planned.ratio > 100 > 5 * found[HEDGED_K_FLOW, 2, False].ratio
    assert all(found[a, k, free].bound for a in (K_FLOW, HEDGED_K_FLOW) for k, free in columns.values())
    rows = [["Algorithm", "Proved ratio", *columns], ["---", "---", *["--:"] * len(columns)]]
    rows += [[f"`{a}`", bound, *(cell(a, *column) for column in columns.values())] for a, bound in proved.items()]
    return [
        "## The worst inputs found",
        "Each cell is the result of one [search](experiments.md#searching-for-bad-inputs), as in `mfl search "
        "--algorithm greedy --k 2 --any-costs -o bad.json`: 3,000 tries with seed 0, at up to 9 facilities and 10 "
        "clients. It gives the ratio, and in brackets the ratio that is proved for that very input, if one is. A "
        "random algorithm has its mean over 400 seeds that the search did not use, ± the standard error. Worse inputs "
        "may exist. No search saw a proved bound broken.",
        "\n".join(f"| {' | '.join(cells)} |" for cells in rows),
        f"The paper's metric framework pays {amount(small.ratio)} times the optimum with {small.size}, as it opens a "
        "far filler for being slightly cheaper. That does not contradict Theorem 2, which says nothing once a link "
        f"costs 0. `{PLANNED}` does as badly when the search may choose the plan, since it treats a dear planned "
        "facility as free; the hedges are there for that. Figures in the hundreds and above mostly show "
        "how far apart the search lets the costs be.",
        f"Only `{K_FLOW}` and `{HEDGED_K_FLOW}` have a proved bound in all three columns, whatever the input. "
        "A metric bound shows under any costs only where the input happens to be metric. Inputs "
        "this small do not show how a ratio grows: the [decoys](#does-theorem-1-hold-of-the-papers-algorithm) do.",
    ]


ANSWERS = {
    "n": growth_with_n,
    "k": growth_with_k,
    "order": order,
    "equation-8": equation_8,
    "rounding": rounding,
    "forecast": forecast,
}


def draw(results: dict[str, Result]) -> None:
    with sync_playwright() as playwright:
        browser = launch(playwright)  # type: ignore[no-untyped-call, unused-ignore]
        page = browser.new_page(viewport={"width": 1100, "height": 520})
        for name, result in results.items():
            figure = sweep_figure(result.study, result.rows).update_layout(template="plotly_white")
            page.set_content(figure.to_html(config={"staticPlot": True}))
            page.locator(".main-svg .legend").wait_for()
            page.locator(".js-plotly-plot").screenshot(path=DOCS / "findings" / f"{name}.png")


def main() -> None:
    results = {name: Result(study) for name, study in zip(ANSWERS, QUESTIONS.values(), strict=True)}
    blocks = [
        "# Findings",
        "This page answers the paper's open questions, and then measures the algorithms on bad input and on ordinary "
        "input. `python -m scripts.make_findings` writes it and its charts; change the text there.",
        *section_4(),
        *worst_inputs(),
        "## Measurements",
        "These are measurements on random instances, and prove nothing. Unless stated, 20 facilities costing 50 to 150 "
        "and 100 clients lie uniformly on a 100×100 square, and a connection costs its length. Each mean is over "
        f"{SEEDS} seeds, and every optimum is proved. The ratio is an algorithm's cost over the optimum.",
    ]
    for question, (name, answer) in zip(QUESTIONS, ANSWERS.items(), strict=True):
        picture = (
            f"![Mean, worst run and every run, by {results[name].study.vary.replace('_', ' ')}](findings/{name}.png)"
        )
        blocks += [f"### {question}", answer(results[name]), picture]
    blocks += ["### Where our own algorithms do badly", *weak_spots()]
    draw(results)
    wrapped = (b if b.startswith(("|", "!")) else textwrap.fill(b, 120, break_on_hyphens=False) for b in blocks)
    (DOCS / "findings.md").write_text("\n\n".join(wrapped) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
