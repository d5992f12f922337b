"""The controls that several pages have."""

from collections.abc import Callable, Sequence
from dataclasses import asdict, replace
from functools import partial

from mfl.algorithms.registry import algorithm_ids, find, groups, title
from mfl.analysis.guarantee import WHICH_ALGORITHM, standing
from mfl.board.parts import Box, Button, Choice, Done, Fold, Number, Part, Text, Toggle, plain
from mfl.board.workspace import Workspace
from mfl.model.costs import COST_MODELS
from mfl.model.validation import InputError
from mfl.model.words import counted
from mfl.scenarios import edits
from mfl.scenarios.edits import ON_THE_PLANE
from mfl.scenarios.forecasts import FORECASTS, forecast
from mfl.scenarios.plans import doubt, forecast_optimum, with_plan

MAX_SEED = 2**32 - 1
CREDIT = Text("After *Online Multi-Facility Location*, by Markarian, Kassar and Yunis.", "caption", markdown=True)
LINKED_CREDIT = Text(
    "After [the paper](https://arxiv.org/abs/2006.16762) by Markarian, Kassar and Yunis.", "caption", markdown=True
)
PAPER = Text("The paper: [arXiv 2006.16762](https://arxiv.org/abs/2006.16762).", "caption", markdown=True)
ADVICE = Fold(
    "Which algorithm to use?", [Text("\n\n".join(WHICH_ALGORITHM).replace("`", "**"), markdown=True)], "popover"
)
_COST_SETTINGS = {
    "radius": "Range",
    "scale": "Cost of distance 1",
    "spread": "Tariffs: up to this many times dearer",
    "bridges": "Bridges",
    "seed": "Seed of the costs",
    "price": "Price per km",
}
_PLANS = {**{kind: f"{name} forecast" for kind, name in FORECASTS.items()}, "none": "No plan"}
_PLAN_SECONDS = 3.0  # the board waits meanwhile
_PLAN_HELP = (
    "The plan is what the optimum of a forecast opens. **Exact** foresees these very clients. **Same pattern** draws "
    "others like them, from among and around them. **Wrong** expects them elsewhere. The seed picks the draw.\n\n"
    "To plan by hand, click a facility with the Playground's tool “Move or edit”, and tick *Planned*."
)
NO_CLIENTS: list[Part] = [
    Text("This board has no clients yet. Drop some in the Playground, or choose a scenario on the left.", "info"),
    Button("Go to the Playground", lambda: Done(page="playground")),
]


def scenario(workspace: Workspace, afterwards: Callable[[], None] = lambda: None) -> Choice:
    def choose(name: str) -> None:
        workspace.choose(name)
        afterwards()

    return Choice("Scenario", workspace.state.name, {name: name for name in workspace.boards}, choose)


def algorithms(label: str, value: str, change: Callable[[str], object]) -> Choice:
    return Choice(label, value, {name: title(name) for name in algorithm_ids()}, change, groups=groups())


def algorithm_ticks(chosen: Sequence[str], tick: Callable[[str, bool], object], most: int | None = None) -> Fold:
    """Not a list with tags, which the sidebar is too narrow for."""
    parts: list[Part] = [Text(f"Up to {most}, in the order in which you tick them.", "caption")] if most else []
    for heading, names in groups().items():
        parts.append(Text(f"**{heading}**", markdown=True))
        for name in names:
            is_full = len(chosen) == most and name not in chosen
            parts.append(Toggle(plain(title(name)), name in chosen, partial(tick, name), disabled=is_full))
    return Fold(f"Algorithms: {len(chosen)} chosen", [Box(parts, "ticks")], "popover")


def algorithm(workspace: Workspace, afterwards: Callable[[], None] = lambda: None) -> list[Part]:
    """With the plan, if the algorithm follows one."""

    def choose(name: str) -> None:
        workspace.set_run(workspace.state.run.using(name))
        afterwards()

    chosen = workspace.state.run.algorithm
    return [algorithms("Algorithm", chosen, choose), *plan(workspace, [chosen])]


def plan(workspace: Workspace, shown: Sequence[str]) -> list[Part]:
    """If any of the algorithms that are `shown` follows one."""

    def make(kind: str) -> Done | None:
        board = workspace.scenario
        clients = forecast(board, kind, workspace.state.run.seed) if kind in FORECASTS else []
        if kind in FORECASTS and not clients:
            raise InputError("A forecast is made from the board's clients, and it has none. Drop some first.")
        best = forecast_optimum(board, clients, _PLAN_SECONDS)
        workspace.adjust(with_plan(board, best.open, clients))
        return Done(doubt(best)) if doubt(best) else None

    if not any(find(name).follows_plan for name in shown):
        return []
    planned = len(workspace.scenario.planned)
    label = f"Plan: {counted(planned, 'facility', 'facilities') if planned else 'none yet'}"
    return [Choice(label, None, _PLANS, make, placeholder="From a forecast", help=_PLAN_HELP)]


def k(workspace: Workspace, label: str = "Connections per client, k") -> Number:
    def change(value: int) -> None:
        changed = replace(workspace.scenario, k=value)
        if changed.facilities:
            changed.require_facilities()
        workspace.adjust(changed)

    own = any(client.k for client in workspace.scenario.clients)
    tip = "Some ask for a number of their own, and keep it." if own else ""
    return Number(label, workspace.scenario.k, change, least=1, help=tip)


def costs(workspace: Workspace) -> Choice:
    def change(name: str) -> None:
        workspace.adjust(edits.with_cost_model(workspace.scenario, name))

    model = workspace.scenario.costs.id
    choices = {name: COST_MODELS[name].label for name in (ON_THE_PLANE if model in ON_THE_PLANE else [model])}
    return Choice("Connection costs", model, choices, change, disabled=model not in ON_THE_PLANE)


def guarantee(workspace: Workspace) -> Text:
    run = workspace.state.run
    found = standing(workspace.scenario, run.algorithm, run.options)
    return Text(f"{found.sign} {found.verdict}", help=f"{plain(find(run.algorithm).summary)}\n\n{plain(found.reason)}")


def cost_settings(workspace: Workspace) -> list[Number]:
    def change(name: str, value: float) -> None:
        workspace.adjust(replace(workspace.scenario, costs=replace(workspace.scenario.costs, **{name: value})))

    fields = []
    for name, value in asdict(workspace.scenario.costs).items():
        if label := _COST_SETTINGS.get(name):
            if name == "price" and (workspace.scenario.weights != 1).any():
                label += ", for each unit of weight"
            step = 1 if isinstance(value, int) else 10.0 ** (int(f"{value:e}".split("e")[1]) - 1)
            fields.append(Number(label, value, partial(change, name), step=step))
    return fields


def more(
    workspace: Workspace, shown: Sequence[str], others: Sequence[Part] = (), with_costs: bool = True
) -> list[Part]:
    """The seed, options and cost settings in a fold, with a line under it that names those that shape the numbers.

    `shown` are the algorithms whose numbers are on the page. An option goes to each that has one of its name.
    """

    def set_option(name: str, value: float | None) -> None:
        workspace.set_run(workspace.state.run.with_option(name, value))

    run, prices = workspace.state.run, cost_settings(workspace) if with_costs else []
    used = {option.name for name in shown for option in find(name).options}
    options = [
        Number(
            plain(option.title),
            run.options.get(option.name, option.default),
            partial(set_option, option.name),
            step=1.0 if option.whole or option.most > 1 else 0.1,
            placeholder="automatic",
            help=plain(option.help),
        )
        for option in find(run.algorithm).options
        if option.name in used
    ]
    tip = "Fixes the random draws: the algorithm's own, and those of random clients and orders."
    seed = Number("Seed", run.seed, lambda new: workspace.set_run(replace(workspace.state.run, seed=new)), 0, MAX_SEED)
    labels = {option.name: option.label.lower() for name in shown for option in find(name).options if option.label}
    in_force = [f"seed {run.seed}"] if run.seed or any(find(name).randomised for name in shown) else []
    in_force += [f"{labels.get(name, name)} = {value:g}" for name, value in run.options.items() if name in used]
    in_force += [f"{field.label.lower()} = {field.value:g}" for field in prices]
    fold = Fold("More", [replace(seed, help=tip), *options, *prices, *others, PAPER])
    return [fold, Text(f"In use: {'; '.join(in_force)}.", "caption")] if in_force else [fold]
