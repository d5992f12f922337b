"""The Experiments sidebar: a study, as the visitor fills it in."""

import re
from collections.abc import Callable, Sequence
from typing import Any

import streamlit as st

from mfl.algorithms.registry import algorithm_ids, find, title
from mfl.charts.sweep import value_name
from mfl.experiments.command import written
from mfl.experiments.schedule import AXES, FALLIBLE, Schedule, Value
from mfl.experiments.summary import MEASURES, OPTION, Study, label
from mfl.model.validation import InputError, shown
from mfl.views.shared import page

_MOST_VALUES = 12
_SUGGESTED = {
    "k": "1, 2, 3, 5",
    "facilities": "10, 20, 40, 80",
    "clients": "10, 30, 100, 300",
    "opening_cost": "10, 30, 100, 300, 1000",
    "spread": "0, 0.25, 0.5, 0.75, 1",
    "forecast_error": "0, 0.25, 0.5, 0.75, 1",
    OPTION + "alpha": "0.1, 0.3, 0.5, 0.9",
    OPTION + "beta": "0.25, 0.5, 1, 2",
    OPTION + "horizon": "100, 1000, 10000",
    OPTION + "trust": "0.5, 1, 2, 4",
    OPTION + "unit": "0.1, 1, 10, 100",
    OPTION + "x": "2, 4, 8, 12",
}
_HELP = {
    "spread": "Opening costs lie within this share of their mean: 0.5 gives 50 to 150 around 100.",
    "forecast_error": "The share of the clients that a “Wrong” or “Same pattern” forecast misplaces.",
}


def fill(study: Study) -> None:
    """Put a study in the form."""
    schedule, values = study.schedule, study.values
    st.session_state["sweep form"] = {
        "filling": st.session_state.get("sweep form", {}).get("filling", 0) + 1,
        "vary": study.vary,
        "measure": study.measure,
        "seeds": schedule.seeds,
        f"values/{study.vary}": list(values) if isinstance(values[0], str) else ", ".join(map(written, values)),
        **{f"algorithm/{name}": find(name) in schedule.kinds for name in algorithm_ids()},
        **{name: fixed[0] for name, fixed in schedule.axes.items() if name != study.vary},
    }


def _tied(name: str, default: object, argument: str = "value") -> dict[str, Any]:
    """Arguments that keep a widget's value in the draft, which outlives a visit to another page."""
    # Each filling makes new widgets: one inside a closed popover would miss a value set through its key.
    draft = st.session_state["sweep form"]
    key = f"experiment/{draft['filling']}/{name}"
    value = draft.setdefault(name, default)
    return {argument: value, "key": key, "on_change": lambda: draft.update({name: st.session_state[key]})}


def _select(heading: str, name: str, choices: Sequence[str], words: Callable[[str], str]) -> str:
    draft = st.session_state["sweep form"]
    if draft.get(name) not in choices:
        draft[name] = choices[0]
    tied = _tied(name, choices[0])
    st.selectbox(heading, choices, choices.index(tied.pop("value")), format_func=words, **tied)
    return str(draft[name])


def _algorithms() -> list[str]:
    return [name for name in algorithm_ids() if st.session_state["sweep form"].get(f"algorithm/{name}")]


def show() -> None:
    options = dict.fromkeys(OPTION + option.name for name in _algorithms() for option in find(name).options)
    vary = _select("Vary", "vary", [*AXES, *options], label)
    if vary in AXES and (choices := list(AXES[vary].choices)):
        st.pills(
            "Values",
            choices,
            selection_mode="multi",
            format_func=value_name,
            **_tied(f"values/{vary}", choices, "default"),
        )
    else:
        st.text_input("Values", **_tied(f"values/{vary}", _SUGGESTED.get(vary, "")))
    _select("Measure", "measure", list(MEASURES), lambda name: MEASURES[name].label)
    st.number_input("Random instances for each value", min_value=1, step=10, **_tied("seeds", Schedule.seeds))
    with st.popover(f"Algorithms: {len(_algorithms())} of {len(algorithm_ids())}", width="stretch", key="algorithms"):
        for name in algorithm_ids():
            st.checkbox(page.plain(title(name)), **_tied(f"algorithm/{name}", False))
    with st.popover("Other settings", width="stretch"):
        _fixed_settings(vary)


def _fixed_settings(vary: str) -> None:
    columns = st.columns(2)
    for place, name in enumerate(name for name in AXES if name != vary):
        axis, column = AXES[name], columns[place % 2]
        if axis.choices:
            with column:
                choices = FALLIBLE if (name, vary) == ("forecast", "forecast_error") else axis.choices
                _select(axis.label, name, choices, value_name)
        else:
            step = {"opening_cost": 10.0, "spread": 0.1, "forecast_error": 0.1}.get(name, 1)
            column.number_input(axis.label, step=step, help=_HELP.get(name), **_tied(name, axis.default))


def read() -> Study:
    """The study in the form, or an InputError."""
    draft = st.session_state["sweep form"]
    vary, values = draft["vary"], draft[f"values/{draft['vary']}"]
    if isinstance(values, str):
        values = [_number(word) for word in re.findall(r"[^\s,;]+", values)]
    if not 0 < len(values) <= _MOST_VALUES:
        raise InputError(f"There are {len(values) or 'no'} values to try. Give from 1 to {_MOST_VALUES}.")
    axes: dict[str, list[Value]] = {name: values if name == vary else [draft[name]] for name in AXES}
    options = {} if vary in AXES else {vary.removeprefix(OPTION): values}
    return Study(Schedule(_algorithms(), axes, options, draft["seeds"]), vary, draft["measure"])


def _number(word: str) -> float:
    # A leading zero is what remains of a thousands mark, as in 1,000.
    if not re.fullmatch(r"-?(?!0\d)(\d+\.?\d*|\.\d+)(e-?\d+)?", word):
        raise InputError(f"{shown(word)} is not a number. Write the values as in 0.5, 2, 1000.")
    value = float(word)
    return int(value) if value.is_integer() else value
