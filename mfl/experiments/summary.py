"""A sweep read as an answer: one measure against one varied setting."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from statistics import fmean, stdev

from mfl.algorithms.registry import ALGORITHMS
from mfl.experiments.measurement import Measurement
from mfl.experiments.schedule import AXES, Schedule, Value

OPTION = "option_"  # before an option's name, where it stands among the settings


@dataclass(frozen=True)
class Measure:
    label: str
    parts: Callable[[Measurement], tuple[float | None, float | None]]

    def of(self, row: Measurement) -> float | None:
        above, below = self.parts(row)
        return above / below if above and below else None


MEASURES = {
    "ratio": Measure("Cost ÷ optimum", lambda row: (row.total, row.optimum)),
    "slack": Measure("Equation 8's bound ÷ cost", lambda row: (row.equation_8, row.total)),
    "rounding": Measure("Cost ÷ fractional cost", lambda row: (row.total, row.fractional)),
}


@dataclass(frozen=True)
class Study:
    """A schedule in which only the setting `vary` has several values, and what to measure."""

    schedule: Schedule
    vary: str
    measure: str = "ratio"

    @property
    def label(self) -> str:
        return label(self.vary)

    @property
    def values(self) -> Sequence[Value]:
        values = (
            self.schedule.axes[self.vary]
            if self.vary in AXES
            else self.schedule.options[self.vary.removeprefix(OPTION)]
        )
        return values if isinstance(values[0], str) else sorted(values)

    def value_of(self, row: Measurement) -> Value | None:
        """None for an algorithm that lacks the varied option."""
        return getattr(row, self.vary) if self.vary in AXES else row.options.get(self.vary.removeprefix(OPTION))


def label(setting: str) -> str:
    if setting in ("instance", "size"):
        return setting.capitalize()
    if setting in AXES:
        return AXES[setting].label
    name = setting.removeprefix(OPTION)
    titles = {option.title for kind in ALGORITHMS.values() for option in kind.options if option.name == name}
    return titles.pop() if len(titles) == 1 else f"Option {name}"


@dataclass(frozen=True)
class Sample:
    """One algorithm's runs at one value of the setting: `rows` are their places in the sweep's list."""

    rows: list[int]
    values: list[float]

    @property
    def mean(self) -> float:
        return fmean(self.values)

    @property
    def margin(self) -> float:
        """Half the width of the mean's 95% confidence interval, by Student's t; 0 for a single run."""
        from scipy.special import stdtrit  # slow to load, and workers never need it

        count = len(self.values)
        return float(stdtrit(count - 1, 0.975) * stdev(self.values) / count**0.5) if count > 1 else 0.0

    @property
    def worst(self) -> tuple[float, int]:
        """The largest value, and its row."""
        return max(zip(self.values, self.rows, strict=True))


def summarise(study: Study, rows: Iterable[Measurement]) -> dict[str, dict[Value, Sample]]:
    """By algorithm and value, in the schedule's order. Runs without the measure, such as bounded ones, stay out."""
    measure, values = MEASURES[study.measure], study.values
    samples = {kind.id: {value: Sample([], []) for value in values} for kind in study.schedule.kinds}
    for place, row in enumerate(rows):
        if (measured := measure.of(row)) is not None:
            own = study.value_of(row)
            for value in values if own is None else [own]:
                samples[row.algorithm][value].rows.append(place)
                samples[row.algorithm][value].values.append(measured)
    filled = {name: {value: s for value, s in by_value.items() if s.rows} for name, by_value in samples.items()}
    return {name: by_value for name, by_value in filled.items() if by_value}
