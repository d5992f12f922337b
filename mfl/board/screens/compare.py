"""Compare's boards: algorithms side by side, and values of k side by side."""

from collections.abc import Sequence
from dataclasses import replace

from mfl.algorithms.registry import algorithm_ids, title
from mfl.analysis.ranking import Ranking, differences, rank
from mfl.board.pictures.panels import Board
from mfl.board.pictures.picture import Command, Panel, Picture
from mfl.board.screens import runs
from mfl.board.screens.screen import Screen
from mfl.board.workspace import Refusal, Workspace
from mfl.model.trace import Trace
from mfl.model.words import amount, listed

MOST_RUNS = 4
KS = ("1", "2", "3", "4", "5", "6")


def _chosen(workspace: Workspace, name: str, options: Sequence[str], default: list[str]) -> list[str]:
    stored = workspace.view.get(name)
    chosen = default if stored is None else [item for item in dict.fromkeys(stored.split(",")) if item in options]
    return chosen[:MOST_RUNS]


def chosen_algorithms(workspace: Workspace) -> list[str]:
    rival = "k-primal-dual" if workspace.algorithm == "greedy" else "greedy"
    return _chosen(workspace, "runs", algorithm_ids(), [workspace.algorithm, rival])


def chosen_ks(workspace: Workspace) -> list[str]:
    return _chosen(workspace, "ks", KS, ["1", "2", "3"])


def ranking_of(workspace: Workspace, seeds: int) -> Ranking:
    scenario, options = workspace.scenario, {name: workspace.options_for(name) for name in algorithm_ids()}
    drawn = [(workspace.seed + n) % 2**32 for n in range(seeds)]
    return workspace.kept("ranking", (scenario, options, drawn), lambda: rank(scenario, options, drawn))


class AlgorithmsSideBySide(Screen):
    name = "compare"

    def picture(self) -> Picture:
        workspace, algorithms = self.workspace, chosen_algorithms(self.workspace)
        board, best = Board(workspace.scenario), workspace.optima()
        panels, traces = [], []
        for algorithm in algorithms:
            try:
                traces.append(workspace.trace(algorithm))
                panels.append(replace(board.online(title(algorithm), traces[-1], best, _briefly), note=True))
            except Refusal as refusal:
                panels.append(replace(runs.refused(board, title(algorithm), refusal, offer=False), note=""))
        commands = [Command("Choose two or more algorithms on the left.")] * (len(algorithms) < 2)
        if len(traces) > 1:
            first = next(iter(differences(traces)), None)
            commands = [Command("These runs decide alike for every client.")]
            if first is not None:
                commands = [Command(f"Go to the first difference: client {first + 1:,}", seek=first + 1, keys=["d"])]
        panels.append(replace(board.optimum(runs.OPTIMUM, best), note=""))
        columns = 3 if len(panels) > 4 else None
        return runs.worded(Picture(panels, columns, commands=commands, player=True, sentence=False), board.scenario)

    def exported(self) -> tuple[str, Trace]:
        first, *_ = chosen_algorithms(self.workspace) or [self.workspace.algorithm]
        return title(first), self.workspace.trace(first)


def _briefly(trace: Trace, index: int) -> str:
    arrival, names = trace.arrivals[index], trace.scenario.names
    opened = f"Opens {listed([names[j] for j in arrival.opened], 3)}. " if arrival.opened else ""
    paid = amount(arrival.total - trace.cost_at(index).total)
    return f"{opened}Connects to {listed([names[j] for j in arrival.connected], 3)}. Pays {paid}."


class KsSideBySide(Screen):
    name = "compare"

    @property
    def _ks(self) -> list[int]:
        return sorted(map(int, chosen_ks(self.workspace))) or [self.workspace.scenario.k]

    def picture(self) -> Picture:
        workspace = self.workspace
        online: list[Panel] = []
        offline: list[Panel] = []
        for k in self._ks:
            board = Board(workspace.scenario)
            try:
                board, best = Board(workspace.at_k(k)), workspace.optima(k)
                offline.append(board.optimum(f"Optimum, k = {k}", best))
                online.append(board.online(f"Online, k = {k}", workspace.trace(k=k), best))
            except Refusal as refusal:
                online.append(runs.refused(board, f"Online, k = {k}", refusal, offer=False))
                offline += [board.bare(f"Optimum, k = {k}")] * (len(online) - len(offline))
        picture = Picture(online + offline, max(2, len(online)), player=True, sentence=False)
        return runs.worded(picture, workspace.scenario)

    def exported(self) -> tuple[str, Trace]:
        k = self.workspace.scenario.k if self.workspace.scenario.k in self._ks else self._ks[0]
        return f"{title(self.workspace.algorithm)}, k = {k}", self.workspace.trace(k=k)
