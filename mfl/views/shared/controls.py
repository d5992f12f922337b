"""The sidebar's controls. Each shows the workspace's value, so a refused change springs back."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, replace
from functools import partial
from secrets import token_hex
from typing import Any, TypeVar

import streamlit as st

from mfl.algorithms.registry import algorithm_ids, find, title
from mfl.analysis.guarantee import Verdict, standing
from mfl.board.workspace import OWN, Workspace
from mfl.model.costs import COST_MODELS
from mfl.model.validation import InputError
from mfl.model.words import counted
from mfl.scenarios import edits
from mfl.scenarios.edits import ON_THE_PLANE
from mfl.scenarios.forecasts import FORECASTS, forecast
from mfl.scenarios.generators import PATTERNS
from mfl.scenarios.orders import reorder
from mfl.scenarios.plans import doubt, forecast_optimum, with_plan
from mfl.scenarios.ready_made import ready_made
from mfl.views.shared import page

T = TypeVar("T")
_COST_SETTINGS = {
    "radius": "Range",
    "scale": "Cost of distance 1",
    "spread": "Tariffs: up to this many times dearer",
    "bridges": "Bridges",
    "seed": "Seed of the costs",
    "price": "Price per km",
}
_ORDERS = {
    "random": "At random",
    "sweep": "From west to east",
    "nearest": "Nearest to a facility first",
    "farthest": "Farthest first",
}
_PLANS = {**{kind: f"{name} forecast" for kind, name in FORECASTS.items()}, "none": "No plan"}
_PLAN_SECONDS = 3.0  # the board waits meanwhile
_PLAN_HELP = (
    "The plan is what the optimum of a forecast opens. **Exact** foresees these very clients. **Same pattern** draws "
    "others like them, from among and around them. **Wrong** expects them elsewhere. The seed picks the draw.\n\n"
    "To plan by hand, click a facility with the Playground's tool “Move or edit”, and tick *Planned*."
)


def bound(name: str, value: object, apply: Callable[[Any], object]) -> dict[str, Any]:
    """Arguments that tie a widget to `value`, and hand each change to `apply`."""

    widgets: dict[str, tuple[str, object]] = st.session_state.setdefault("widgets", {})
    key, shown = widgets.get(name, (name, None))
    if key not in st.session_state or shown != value:
        key = f"{name}/{token_hex(4)}"
        widgets[name] = (key, value)
    st.session_state[key] = value  # each time, since Streamlit may make the widget anew, as on another page

    tab = page.tab()

    def changed() -> None:
        # Messages on their way still carry what a widget showed before the workspace changed, and Streamlit takes
        # that for the user's doing. So a new value gets a new widget, and only a change to that one counts.
        current, old = widgets[name]
        if key == current and (new := st.session_state[key]) != old:
            with tab.noting_refusals():
                widgets[name] = (key, new)
                apply(new)

    return {"key": key, "on_change": changed}


def view_bound(workspace: Workspace, name: str, options: Sequence[T], default: T | None = None) -> dict[str, Any]:
    return bound(name, workspace.viewed(name, options, default), lambda new: workspace.note(name, str(new)))


def part(workspace: Workspace, label: str, name: str, parts: Mapping[str, str]) -> str:
    """Which of a page's parts is on show."""
    st.radio(label, list(parts), format_func=parts.__getitem__, **view_bound(workspace, name, list(parts)))
    return workspace.viewed(name, list(parts))


def scenario(workspace: Workspace) -> None:
    known = ready_made()
    if workspace.own:
        known = {**known, OWN: workspace.own}
    names = list(known) if workspace.name in known else [*known, workspace.name]
    st.selectbox(
        "Scenario", names, **bound("scenario", workspace.name, lambda new: workspace.open(known[new], name=new))
    )


def algorithm(workspace: Workspace) -> None:
    st.selectbox(
        "Algorithm",
        algorithm_ids(),
        format_func=title,
        help=page.plain(find(workspace.algorithm).summary) or None,
        **bound("algorithm", workspace.algorithm, workspace.choose),
    )
    if find(workspace.algorithm).follows_plan:
        plan(workspace)


def plan(workspace: Workspace) -> None:
    def apply(kind: str | None) -> None:
        if kind:
            clients = forecast(workspace.scenario, kind, workspace.seed) if kind in FORECASTS else []
            if kind in FORECASTS and not clients:
                raise InputError("A forecast is made from the board's clients, and it has none. Drop some first.")
            best = forecast_optimum(workspace.scenario, clients, _PLAN_SECONDS)
            workspace.adjust(with_plan(workspace.scenario, best.open))
            page.tab().notice = doubt(best)

    planned = page.follow(lambda: len(workspace.scenario.planned))
    st.selectbox(
        f"Plan: {counted(planned, 'facility', 'facilities') if planned else 'none yet'}",
        list(_PLANS),
        index=None,
        placeholder="From a forecast",
        format_func=_PLANS.__getitem__,
        help=_PLAN_HELP,
        **bound("plan", None, apply),
    )


def k(workspace: Workspace, label: str = "Connections per client, k") -> None:
    def apply(value: int) -> None:
        changed = replace(workspace.scenario, k=value)
        if changed.facilities:
            changed.require_facilities()
        workspace.adjust(changed)

    now = workspace.scenario
    own = page.follow(lambda: any(client.k for client in workspace.scenario.clients))
    st.number_input(
        label,
        min_value=1,
        step=1,
        help="Some ask for a number of their own, and keep it." if own else None,
        **bound("k", now.k, apply),
    )


def costs(workspace: Workspace) -> None:
    model = workspace.scenario.costs.id
    st.selectbox(
        "Connection costs",
        ON_THE_PLANE if model in ON_THE_PLANE else [model],
        format_func=lambda name: COST_MODELS[name].label,
        disabled=model not in ON_THE_PLANE,
        **bound("costs", model, lambda name: workspace.adjust(edits.with_cost_model(workspace.scenario, name))),
    )


def guarantee(workspace: Workspace) -> None:
    applies, verdict, reason = standing(workspace.scenario, workspace.algorithm, workspace.options)
    sign = "✓" if applies else "?" if verdict in (Verdict.NEEDS_EXACT_PLAN, Verdict.UNCHECKED) else "✗"
    st.markdown(f"{sign} {page.plain(verdict)}", help=page.plain(reason))


def run_settings(workspace: Workspace) -> None:
    """Those that have an effect on the chosen algorithm."""
    if find(workspace.algorithm).randomised:
        seed(workspace)
    if find(workspace.algorithm).options:
        with st.expander("Options"):
            algorithm_options(workspace)


def seed(workspace: Workspace) -> None:
    st.number_input(
        "Seed",
        min_value=0,
        max_value=2**32 - 1,
        help="Fixes the random draws: the algorithm's own, and those of random clients and orders.",
        **bound("seed", workspace.seed, workspace.set_seed),
    )


def algorithm_options(workspace: Workspace) -> None:
    for option in find(workspace.algorithm).options:
        value = workspace.options.get(option.name, option.default)
        st.number_input(
            f"Option {page.plain(option.name)}",
            value=None,
            step=1.0 if option.whole or option.most > 1 else 0.1,
            format="%g",
            placeholder="automatic",
            help=page.plain(option.help),
            **bound(
                f"option/{option.name}",
                None if value is None else float(value),
                partial(workspace.set_option, option.name),
            ),
        )


def cost_settings(workspace: Workspace) -> None:
    def apply(name: str, value: float) -> None:
        workspace.adjust(replace(workspace.scenario, costs=replace(workspace.scenario.costs, **{name: value})))

    model = workspace.scenario.costs
    for name, value in asdict(model).items():
        if name in _COST_SETTINGS:
            tied = bound(f"costs/{model.id}/{name}", value, partial(apply, name))
            step = 1 if isinstance(value, int) else 10.0 ** (int(f"{value:e}".split("e")[1]) - 1)
            weighted = name == "price" and (workspace.scenario.weights != 1).any()
            st.number_input(
                _COST_SETTINGS[name] + ", for each unit of weight" * bool(weighted),
                step=step,
                format="%d" if isinstance(value, int) else "%g",
                **tied,
            )


def arrivals(workspace: Workspace) -> None:
    def apply(order: str | None) -> None:
        if order:
            workspace.change(reorder(workspace.scenario, order, seed=workspace.seed))

    st.selectbox(
        "Reorder the clients",
        list(_ORDERS),
        index=None,
        placeholder="Choose an order",
        format_func=_ORDERS.__getitem__,
        **bound("order", None, apply),
    )
    if workspace.scenario.costs.id in ON_THE_PLANE:
        patterns = list(PATTERNS)
        st.selectbox(
            "Random clients fall", patterns, format_func=str.capitalize, **view_bound(workspace, "pattern", patterns)
        )
