"""The Experiments page: vary one setting over many random instances."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from threading import BoundedSemaphore

from cachetools import LRUCache

from mfl.board import controls
from mfl.board.jobs import Job
from mfl.board.parts import (
    Box,
    Button,
    Chart,
    Choice,
    Columns,
    Done,
    Download,
    Field,
    Fold,
    Number,
    Part,
    Parts,
    Progress,
    Several,
    Text,
)
from mfl.board.results import Refusal
from mfl.board.screens.screen import Screen
from mfl.board.state import RunSettings
from mfl.charts.sweep import sweep_figure, value_name
from mfl.experiments.command import command, file_name
from mfl.experiments.measurement import Measurement
from mfl.experiments.processes import worker_count
from mfl.experiments.questions import QUESTIONS
from mfl.experiments.results_file import to_csv
from mfl.experiments.schedule import AXES, Schedule
from mfl.experiments.summary import MEASURES, Study, label
from mfl.experiments.sweep import stream
from mfl.model.validation import InputError
from mfl.model.words import counted, times
from mfl.views.experiments.form import Form

Rows = dict[object, Measurement]  # by their keys, in the order in which they finished
_HEIGHT = 450
_WORKERS = max(1, min(worker_count() // 2, 4))
_turns = BoundedSemaphore(2)  # a whole class may press Run at once
_STEPS = {"opening_cost": 10.0, "spread": 0.1, "forecast_error": 0.1}
_HELP = {
    "spread": "Opening costs lie within this share of their mean: 0.5 gives 50 to 150 around 100.",
    "forecast_error": "The share of the clients that a “Wrong” or “Same pattern” forecast misplaces.",
}
_NOT_MEASURED = {
    "ratio": "Their optimum is only bounded; the CSV has the bounds.",
    "slack": "Equation 8 covers only the metric algorithms, on metric costs above 0.",
    "rounding": "Only the non-metric algorithms have a fractional cost.",
}


class Experiments(Screen):
    """The charts are always those of the form beside them, so a change to the sweep takes them away until Run."""

    name = page = "experiments"
    views = (Form,)

    @property
    def form(self) -> Form:
        return self.workspace.view(Form).sound()

    def _fill(self, form: Form) -> None:
        self.workspace.view_history(Form).now = form

    def _edits(self, edit: Callable[..., Form]) -> Callable[..., None]:
        return lambda *values: self._fill(replace(edit(self.form, *values), sweep="not started"))

    def _start(self) -> None:
        self.form.study()
        self.workspace.set(Form, sweep="started")

    def sidebar(self) -> Parts:
        def tick(form: Form, name: str, on: bool) -> Form:
            others = tuple(other for other in form.algorithms if other != name)
            return replace(form, algorithms=(*others, name) if on else others)

        form = self.form
        measures = {name: measure.label for name, measure in MEASURES.items()}
        return [
            Choice("Vary", form.vary, {name: label(name) for name in form.variables}, self._edits(Form.varying)),
            self._values(form),
            Choice("Measure", form.measure, measures, lambda new: self.workspace.set(Form, measure=new)),
            Number(
                "Random instances for each value", form.seeds, self._edits(lambda f, n: replace(f, seeds=n)), 1, step=10
            ),
            controls.algorithm_ticks(form.algorithms, self._edits(tick)),
            Fold("Other settings", [self._other_settings(form)], "popover"),
            Button("Run", self._start, "primary", wide=True),
            Text(f"In use: {_settings(form)}.", "caption"),
        ]

    def _values(self, form: Form) -> Part:
        if form.vary not in AXES or not AXES[form.vary].choices:
            return Field("Values", form.values, self._edits(lambda form, text: replace(form, values=text)))
        names = {name: value_name(name) for name in AXES[form.vary].choices}
        choose = self._edits(lambda form, chosen: replace(form, values=", ".join(chosen)))
        return Several("Values", [word for word in form.words if word in names], names, choose, "pills")

    def _other_settings(self, form: Form) -> Columns:
        def field(name: str) -> Part:
            value, change = form.setting(name), partial(self._edits(Form.fixing), name)
            if isinstance(value, str):
                return Choice(label(name), value, {each: value_name(each) for each in form.choices(name)}, change)
            return Number(label(name), value, change, step=_STEPS.get(name, 1), help=_HELP.get(name, ""))

        fields = [field(name) for name in AXES if name != form.vary]
        return Columns([Box(fields[::2]), Box(fields[1::2])])

    def body(self) -> Parts:
        form = self.form
        if form.sweep == "not started":
            return self._offer()
        study = form.study()
        questions = [
            Button(question, partial(self._fill, Form.of(asked)), "primary" if _same(asked, study) else "secondary")
            for question, asked in QUESTIONS.items()
        ]
        return [Box(questions, look="row"), *self._outcome(form, study)]

    def _offer(self) -> Parts:
        told = (
            "An experiment varies one setting, and compares every run with the exact optimum of its board. "
            "Choose a question, or set up your own on the left and press **Run**."
        )
        parts: list[Part] = [Text("Run algorithms on many random boards", "title"), Text(told, markdown=True)]
        for question, study in QUESTIONS.items():
            what = f"Varies: {label(study.vary)}. Measures: {MEASURES[study.measure].label}."
            button = Button(question, partial(self._fill, Form.of(study)), wide=True)
            words = Text(f"{what} {counted(study.schedule.runs, 'run')}.")
            parts.append(Columns([Box([button]), Box([words])], [1, 2]))
        return parts

    def _rows(self, schedule: Schedule) -> Rows:
        """The last few sweeps are kept, so going back to one loses nothing."""
        sweeps: LRUCache[str, Rows] = self.results.kept("sweeps", None, lambda: LRUCache(6))
        return sweeps.setdefault(command(schedule), {})

    def _outcome(self, form: Form, study: Study) -> Parts:
        schedule, measure = study.schedule, MEASURES[study.measure]
        done, running, faults = self._rows(schedule), False, []
        if form.sweep == "started":
            job = self.results.job("sweep", schedule, partial(_sweep, schedule, done))
            try:
                if not (running := not job.wait()):
                    job.result()
            except Refusal as refusal:
                faults = [Text(str(refusal), "error")]
        rows = list(done.values())
        state = "Running" if running else "Finished" if len(rows) == schedule.runs else "Stopped"
        bar: list[Part] = [
            Progress(len(rows) / schedule.runs, f"{state}: {len(rows):,} of {counted(schedule.runs, 'run')}")
        ]
        if running:
            bar.append(Button("Stop", partial(self.workspace.set, Form, sweep="stopped")))
        elif len(rows) < schedule.runs and not faults:
            bar.append(Button("Continue", self._start))
        worst = max(
            (row for row in rows if measure.of(row) is not None), key=lambda row: measure.of(row) or 0, default=None
        )
        size = f": {times(worst.ratio)}" if worst and worst.ratio and study.measure == "ratio" and not running else ""
        bar.append(Button(f"Open the worst run{size}", partial(self._open, worst), disabled=worst is None))
        bar.append(Button("Download CSV", self._download))
        drawn = rows[: _worth_drawing(len(rows), schedule.runs)] if running else rows
        chart = self._chart(study, drawn) if any(measure.of(row) for row in drawn) else _no_chart(running)
        caption = Text(_caption(form, study, rows), "caption")
        return [Box(bar, look="row"), Box(faults), chart, caption, Text(command(schedule), "code")]

    def _chart(self, study: Study, rows: list[Measurement]) -> Chart:
        def pick(place: object) -> Done | None:
            return self._open(rows[place]) if isinstance(place, int) and 0 <= place < len(rows) else None

        return Chart("sweep", (study, len(rows)), lambda _: sweep_figure(study, rows, _HEIGHT), _HEIGHT, pick)

    def _download(self) -> Download:
        if self.form.sweep == "not started":  # a field was changed on the way to the button
            raise InputError("The settings have changed, so there are no results yet. Press Run.")
        schedule = self.form.study().schedule
        return Download(file_name(schedule), partial(to_csv, schedule, list(self._rows(schedule).values())))

    def _open(self, row: Measurement | None) -> Done | None:
        if row is None:
            return None
        self.workspace.open(row.scenario(), "From an experiment", RunSettings(row.algorithm, row.seed, row.options))
        return Done(page="playground")


def _same(one: Study, other: Study) -> bool:
    return Form.of(one).sound() == Form.of(other).sound()


def _sweep(schedule: Schedule, done: Rows, job: Job[None]) -> None:
    if len(done) == schedule.runs:
        return
    while not _turns.acquire(timeout=0.1):
        if job.stopped:
            return
    try:
        for rows in stream(schedule, workers=_WORKERS, done=set(done), stop=lambda: job.stopped):
            done.update({row.key: row for row in rows})
    finally:
        _turns.release()


def _worth_drawing(done: int, total: int) -> int:
    """A chart that is being made anew is deaf to clicks, so it waits for twice the rows, or another eighth of all."""
    return max(1 << done.bit_length() >> 1, done - done % max(1, total // 8))


def _no_chart(running: bool) -> Box:
    return Box([Text("The charts fill in as the runs finish." if running else "There is nothing to draw.")], "no-chart")


def _settings(form: Form) -> str:
    """The sizes, and each other setting that is not as usual."""
    sizes = {"facilities": "{} facilities", "clients": "{} clients", "k": "k = {}"}
    values = {name: form.setting(name) for name in AXES if name != form.vary}
    told = [sizes[name].format(value_name(values[name])) for name in sizes if name in values]
    unusual = {name: value for name, value in values.items() if name not in sizes and value != AXES[name].default}
    return "; ".join([", ".join(told), *(f"{label(name)}: {value_name(v)}".lower() for name, v in unusual.items())])


def _caption(form: Form, study: Study, rows: list[Measurement]) -> str:
    notes = [f"Random instances with {_settings(form)}. Click a run to open it in the Playground."]
    left_out = [row for row in rows if MEASURES[study.measure].of(row) is None]
    for status, count in sorted(Counter(row.status for row in left_out).items()):
        why = _NOT_MEASURED[study.measure]
        if status == "refused":
            first = min((row for row in left_out if row.status == status), key=lambda row: (row.seed, row.note))
            why = f"With seed {first.seed}: {first.note}"
        notes.append(f"{counted(count, 'run')} left out. {why}")
    return " ".join([*notes, "This command repeats the experiment:"])
