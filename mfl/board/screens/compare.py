"""Compare: algorithms side by side, values of k side by side, and a ranking of all."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from mfl.algorithms.registry import algorithm_ids, title
from mfl.algorithms.runner import MissingLinkError
from mfl.analysis.ranking import differences
from mfl.board import controls
from mfl.board.dialogs import sharing
from mfl.board.parts import Box, Canvas, Choice, Html, Part, Parts, Several, Text
from mfl.board.pictures.panels import Board
from mfl.board.pictures.picture import Command, Panel, Picture, Player, Words
from mfl.board.results import Refusal, UnfinishedError
from mfl.board.screens import runs
from mfl.board.screens.screen import Screen
from mfl.board.state import View
from mfl.board.workspace import Workspace
from mfl.charts.ranking import ranking_table
from mfl.model.trace import Trace
from mfl.model.words import amount, listed

MOST_RUNS = 4
_KS = {str(k): str(k) for k in range(1, 7)}
_PARTS = {"algorithms": "Algorithms side by side", "ks": "Values of k side by side", "ranking": "Ranking of all"}


@dataclass(frozen=True)
class CompareView(View):
    compare: Literal["algorithms", "ks", "ranking"] = "algorithms"
    runs: tuple[str, ...] | None = None  # None is the board's algorithm and a rival
    ks: tuple[str, ...] = ("1", "2", "3")


def compare(workspace: Workspace) -> Screen:
    screens = {"algorithms": AlgorithmsSideBySide, "ks": KsSideBySide, "ranking": RankingOfAll}
    return screens[workspace.view(CompareView).compare](workspace)


def _known(chosen: Sequence[str], known: Sequence[str]) -> list[str]:
    return [item for item in dict.fromkeys(chosen) if item in known][:MOST_RUNS]


class _Comparison(Screen):
    name = page = "compare"
    views = (CompareView,)

    @property
    def algorithms(self) -> list[str]:
        """Those whose numbers are on show."""
        return algorithm_ids()

    def pickers(self) -> Parts:
        return [*controls.plan(self.workspace, self.algorithms), controls.k(self.workspace)]

    def sidebar(self) -> Parts:
        workspace = self.workspace
        part = workspace.view(CompareView).compare
        return [
            Choice("Compare", part, _PARTS, lambda new: workspace.set(CompareView, compare=new), "radio"),
            controls.scenario(workspace),
            *self.pickers(),
            controls.ADVICE,
            controls.costs(workspace),
            sharing.button(self),
            *controls.more(workspace, self.algorithms),
        ]

    def body(self) -> Parts:
        return [Canvas()] if self.state.scenario.clients else controls.NO_CLIENTS


class AlgorithmsSideBySide(_Comparison):
    @property
    def algorithms(self) -> list[str]:
        own, chosen = self.state.run.algorithm, self.workspace.view(CompareView).runs
        rival = "k-primal-dual" if own == "greedy" else "greedy"
        return [own, rival] if chosen is None else _known(chosen, algorithm_ids())

    def pickers(self) -> Parts:
        def tick(name: str, on: bool) -> None:
            others = [other for other in self.algorithms if other != name]
            self.workspace.set(CompareView, runs=(*others, name) if on else tuple(others))

        return [controls.algorithm_ticks(self.algorithms, tick, MOST_RUNS), *super().pickers()]

    def _trace(self, algorithm: str) -> Trace:
        return self.results.trace(self.state.scenario, self.state.run.using(algorithm))

    def picture(self) -> Picture:
        board, best = Board(self.state.scenario), self.optima()
        panels, traces = [], []
        for algorithm in self.algorithms:
            try:
                traces.append(self._trace(algorithm))
                panels.append(replace(board.online(title(algorithm), traces[-1], best, _briefly), note=True))
            except Refusal as refusal:
                panels.append(replace(runs.refused(board, title(algorithm), refusal, offer=False), note=""))
        commands = [Command("Choose two or more algorithms on the left.")] if len(panels) < 2 else []
        if len(traces) > 1:
            first = next(iter(differences(traces)), None)
            commands = [Command("These runs decide alike for every client.")]
            if first is not None:
                commands = [Command(f"Go to the first difference: client {first + 1:,}", seek=first + 1, keys=["d"])]
        panels.append(replace(board.optimum(runs.OPTIMUM, best), note=""))
        columns = 3 if len(panels) > 4 else None
        picture = Picture(panels, columns, commands=commands, player=Player(), words=Words(sentence=False))
        return runs.worded(picture, board.scenario)

    def exported(self) -> tuple[str, Trace]:
        first, *_ = self.algorithms or [self.state.run.algorithm]
        return title(first), self._trace(first)


def _briefly(trace: Trace, index: int) -> str:
    arrival, names = trace.arrivals[index], trace.scenario.names
    opened = f"Opens {listed([names[j] for j in arrival.opened], 3)}. " if arrival.opened else ""
    paid = amount(arrival.total - trace.cost_at(index).total)
    return f"{opened}Connects to {listed([names[j] for j in arrival.connected], 3)}. Pays {paid}."


class KsSideBySide(_Comparison):
    @property
    def algorithms(self) -> list[str]:
        return [self.state.run.algorithm]

    @property
    def _chosen(self) -> list[str]:
        return _known(self.workspace.view(CompareView).ks, list(_KS))

    @property
    def _ks(self) -> list[int]:
        return sorted(map(int, self._chosen)) or [self.state.scenario.k]

    def pickers(self) -> Parts:
        def choose(ks: Sequence[str]) -> None:
            self.workspace.set(CompareView, ks=tuple(ks))

        ks = Several("Values of k, up to four", self._chosen, _KS, choose, most=MOST_RUNS)
        return [*controls.algorithm(self.workspace), ks]

    def _trace(self, k: int) -> Trace:
        return self.results.trace(self.results.at_k(self.state.scenario, k), self.state.run, slot=k)

    def picture(self) -> Picture:
        state = self.state
        online: list[Panel] = []
        offline: list[Panel] = []
        for k in self._ks:
            board = Board(state.scenario)
            try:
                board = Board(self.results.at_k(state.scenario, k))
                best = self.results.solver.ask(f"k = {k}", board.scenario, state.cursor)
                offline.append(board.optimum(f"Optimum, k = {k}", best))
                online.append(board.online(f"Online, k = {k}", self._trace(k), best))
            except Refusal as refusal:
                online.append(runs.refused(board, f"Online, k = {k}", refusal, offer=False))
                offline += [board.bare(f"Optimum, k = {k}")] * (len(online) - len(offline))
        picture = Picture(online + offline, max(2, len(online)), player=Player(), words=Words(sentence=False))
        return runs.worded(picture, state.scenario)

    def exported(self) -> tuple[str, Trace]:
        k = self.state.scenario.k if self.state.scenario.k in self._ks else self._ks[0]
        return f"{title(self.state.run.algorithm)}, k = {k}", self._trace(k)


class RankingOfAll(_Comparison):
    def body(self) -> Parts:
        scenario = self.state.scenario
        if not scenario.clients:
            return controls.NO_CLIENTS
        best = self.results.last_optimum("ranking", scenario)
        ranked = self.results.ranking(scenario, self.state.run, 20 if scenario.matrix.size <= 20_000 else 3)
        told = f"**All {len(scenario.clients):,} clients.** A randomised algorithm shows its mean over the seeds."
        parts: list[Part] = [Text(told, markdown=True), Box([Html(ranking_table(ranked, best))], "ranking")]
        linkless = [title(name) for name, refusal in ranked.refusals.items() if isinstance(refusal, MissingLinkError)]
        if linkless:
            parts.append(Text(f"Left out, since some links are missing: {listed(linkless)}."))
        for refusal in ranked.refusals.values():
            if not isinstance(refusal, MissingLinkError):
                parts.append(Text(str(refusal), "info" if isinstance(refusal, UnfinishedError) else "error"))
        return [*parts, *runs.solving([best])]
