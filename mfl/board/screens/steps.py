"""Where a visitor is inside one arrival, and the buttons that move on."""

import streamlit as st

from mfl.algorithms.explanation import Explanation, explain
from mfl.analysis.guarantee import guarantee
from mfl.board.editing import Edit, Handlers
from mfl.board.pictures.panels import Data
from mfl.board.workspace import Workspace
from mfl.charts.tables import best_text, ratio_text, table
from mfl.model.trace import Trace
from mfl.model.words import amount
from mfl.optimum import Prefixes
from mfl.views.shared import page

_MEASURES = {
    "fractional": "Cost of the fractions",
    "inner": "Inner algorithm, C′",
    "background": "Bought in the background",
}


class Stepper:
    """The place is kept in the workspace's view with its algorithm and client, so it lapses when they change."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace

    @property
    def count(self) -> int:
        return self._workspace.cursor

    @property
    def singly(self) -> bool:
        return self._workspace.view.get("increases") == "singly"

    @property
    def explanation(self) -> Explanation:
        trace = self._workspace.trace()
        return page.kept("explanation", (trace, self.count), lambda: explain(trace, self.count - 1))

    @property
    def steps(self) -> int:
        return self.explanation.count(self.singly)

    @property
    def position(self) -> int:
        arrival, _, step = self._workspace.view.get("step", "").rpartition(".")
        here = arrival == f"{self._workspace.algorithm}.{self.count}" and step.isdecimal() and len(step) < 40
        return min(int(step), self.steps - 1) if here else 0

    def _stand(self, position: int) -> None:
        self._workspace.view["step"] = f"{self._workspace.algorithm}.{self.count}.{position}"

    def _go(self, count: int, position: int = 0) -> None:
        self._workspace.seek(max(1, count))
        self._stand(position % self.steps)

    def _step(self, edit: Edit) -> None:
        position = self.position + edit["by"]
        if 0 <= position < self.steps:
            self._stand(position)
        elif 1 <= self.count + edit["by"] <= len(self._workspace.scenario.clients):
            self._go(self.count + edit["by"], min(0, position))

    def _toggle(self, edit: Edit) -> None:
        event, _ = self.explanation.locate(self.position, self.singly)
        self._workspace.view["increases"] = "together" if self.singly else "singly"
        before = Explanation({}, self.explanation.events[:event])
        self._stand(before.count(self.singly))

    def _next_opening(self) -> int | None:
        """The next client that opens a facility, going round to the first."""
        counts = [i + 1 for i, arrival in enumerate(self._workspace.trace().arrivals) if arrival.opened]
        return next((count for count in counts if count > self.count), counts[0] if counts else None)

    @property
    def handlers(self) -> Handlers:
        return {
            "step": self._step,
            "arrival": lambda edit: self._go(self.count + edit["by"]),
            "end": lambda edit: self._go(len(self._workspace.scenario.clients) if edit["by"] > 0 else 1),
            "opening": lambda edit: self._go(self._next_opening() or self.count),
            "increases": self._toggle,
        }

    @property
    def keys(self) -> Data:
        """Those that have no button."""
        return {"Home": {"type": "end", "by": -1}, "End": {"type": "end", "by": 1}}

    def commands(self) -> list[Data]:
        first, last = self.count == 1, self.count == len(self._workspace.scenario.clients)
        at_start, at_end = first and not self.position, last and self.position == self.steps - 1

        def mover(label: str, kind: str, by: int, keys: list[str], disabled: bool) -> Data:
            return {"label": label, "edit": {"type": kind, "by": by}, "keys": keys, "disabled": disabled}

        commands = [
            mover("← Back", "step", -1, ["ArrowLeft", "PageUp"], at_start),
            {**mover("Next step →", "step", 1, ["ArrowRight", "PageDown", " "], at_end), "primary": True},
            mover("↑ Previous client", "arrival", -1, ["ArrowUp"], first),
            mover("↓ Next client", "arrival", 1, ["ArrowDown"], last),
            {"label": "Next opening", "edit": {"type": "opening"}, "keys": ["o"]},
        ]
        if "raise" in {line for block in self.explanation.pseudocode.values() for line in block}:
            toggle = {"edit": {"type": "increases"}, "keys": ["i"], "pressed": self.singly}
            commands.append({"label": "One increase at a time", **toggle})
        return [*commands, {"label": f"Client {self.count:,}, step {self.position + 1:,} of {self.steps:,}"}]


def show_guarantee(trace: Trace, count: int, best: Prefixes) -> None:
    """The paper's bound for the clients so far, beside what was measured."""
    promise, arrival = guarantee(trace, count), trace.arrivals[count - 1]
    formula, words, figures = st.columns([4.2, 3.6, 2.9], gap="small")
    if promise.latex:
        formula.latex(promise.latex)
    else:
        formula.markdown(f"**{promise.verdict}.** {page.plain(promise.reason)}")
    told = [promise.reason, promise.symbols] if promise.latex and not promise.applies else [promise.symbols]
    words.container(key="symbols").markdown(page.plain(" ".join(told)))
    rows = [[f"Cost C after client {count:,}", amount(arrival.total)]]
    rows += [[_MEASURES[name], amount(value)] for name, value in arrival.measures.items() if name in _MEASURES]
    rows += [["Offline optimum", best_text(best, count)], ["Measured ratio", ratio_text(arrival.total, best, count)]]
    if promise.bound is not None:
        rows.append(["Ratio that equation 8 allows", ratio_text(promise.bound, best, count)])
    figures.container(key="figures").html(table([], rows))
