"""An experiment as the page's state: what the visitor has filled in, and the study that it describes."""

import re
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Annotated, Literal

from msgspec import Meta

from mfl.algorithms.registry import algorithm_ids, find
from mfl.board.state import View, require_drawable
from mfl.experiments.command import written
from mfl.experiments.questions import QUESTIONS
from mfl.experiments.schedule import AXES, FALLIBLE, Schedule, Value
from mfl.experiments.summary import MEASURES, OPTION, Study
from mfl.model.validation import InputError, shown

MAX_RUNS_SHOWN = 5_000
_MOST_VALUES = 12
_FIRST = next(iter(QUESTIONS.values()))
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


def _fixed_in(study: Study) -> tuple[str, ...]:
    """The forecast that a varied error brings with it is left out, so that it goes again with the error."""
    implied = "forecast" if study.vary == "forecast_error" else None
    values = {name: values[0] for name, values in study.schedule.axes.items() if name not in (study.vary, implied)}
    return tuple(f"{name}={written(value)}" for name, value in values.items() if value != AXES[name].default)


@dataclass(frozen=True)
class Form(View):
    vary: str = _FIRST.vary
    values: str = ", ".join(map(written, _FIRST.values))
    measure: str = _FIRST.measure
    seeds: Annotated[int, Meta(ge=1, le=10**9)] = _FIRST.schedule.seeds
    algorithms: tuple[str, ...] = tuple(kind.id for kind in _FIRST.schedule.kinds)
    fixed: tuple[str, ...] = _fixed_in(_FIRST)  # each as "k=2"; the others have their defaults
    sweep: Literal["not started", "started", "stopped"] = "not started"

    @classmethod
    def of(cls, study: Study) -> "Form":
        values, algorithms = ", ".join(map(written, study.values)), tuple(kind.id for kind in study.schedule.kinds)
        return cls(study.vary, values, study.measure, study.schedule.seeds, algorithms, _fixed_in(study), "started")

    def sound(self) -> "Form":
        """Without what a link, or an algorithm that is no longer ticked, has left unknown."""
        form = replace(self, algorithms=tuple(name for name in algorithm_ids() if name in self.algorithms))
        form = form if form.measure in MEASURES else replace(form, measure=_FIRST.measure)
        return form if form.vary in form.variables else form.varying(_FIRST.vary)

    @property
    def variables(self) -> list[str]:
        options = dict.fromkeys(OPTION + option.name for name in self.algorithms for option in find(name).options)
        return [*AXES, *options]

    def varying(self, name: str) -> "Form":
        choices = AXES[name].choices if name in AXES else ()
        return replace(self, vary=name, values=", ".join(choices) or _SUGGESTED.get(name, ""))

    @property
    def words(self) -> list[str]:
        return re.findall(r"[^\s,;]+", self.values)

    def choices(self, name: str) -> tuple[str, ...]:
        return FALLIBLE if (name, self.vary) == ("forecast", "forecast_error") else tuple(AXES[name].choices)

    def setting(self, name: str) -> Value:
        text = next((pair.partition("=")[2] for pair in self.fixed if pair.startswith(f"{name}=")), "")
        if choices := self.choices(name):
            return text if text in choices else choices[0]
        with suppress(InputError):
            return _number(text)
        return AXES[name].default

    def fixing(self, name: str, value: Value) -> "Form":
        others = [pair for pair in self.fixed if not pair.startswith(f"{name}=")]
        return replace(self, fixed=(*others, f"{name}={written(value)}"))

    def study(self) -> Study:
        """Or an InputError."""
        by_name = self.vary in AXES and AXES[self.vary].choices
        values: list[Value] = [word if by_name else _number(word) for word in self.words]
        if not 0 < len(values) <= _MOST_VALUES:
            raise InputError(f"There are {len(values) or 'no'} values to try. Give from 1 to {_MOST_VALUES}.")
        axes = {name: values if name == self.vary else [self.setting(name)] for name in AXES}
        options = {} if self.vary in AXES else {self.vary.removeprefix(OPTION): list(map(float, values))}
        schedule = Schedule(self.algorithms, axes, options, self.seeds)
        if schedule.runs > MAX_RUNS_SHOWN:
            raise InputError(
                f"{schedule.runs:,} runs are too many to draw: the page takes {MAX_RUNS_SHOWN:,}. "
                "Use fewer seeds, values or algorithms, or use mfl sweep."
            )
        require_drawable(*(max(map(int, schedule.axes[name])) for name in ("facilities", "clients")))
        return Study(schedule, self.vary, self.measure)


def _number(word: str) -> float:
    # A leading zero is what remains of a thousands mark, as in 1,000.
    if not re.fullmatch(r"-?(?!0\d)(\d+\.?\d*|\.\d+)(e[-+]?\d{1,2})?", word):
        raise InputError(f"{shown(word)} is not a number. Write the values as in 0.5, 2, 1000.")
    value = float(word)
    return int(value) if value.is_integer() else value
