"""The Proofs page: why the guarantee holds, one inequality at a time, in the numbers of the board on show."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from mfl.algorithms.nonmetric.rounding import NonMetric
from mfl.algorithms.ours.k_primal_dual import KPrimalDual
from mfl.algorithms.registry import find, title
from mfl.analysis.proofs.proof import prove
from mfl.analysis.proofs.steps import Proof
from mfl.board import controls
from mfl.board.dialogs import sharing
from mfl.board.edits import Edit, Press
from mfl.board.history import History
from mfl.board.parts import Canvas, Parts, Text
from mfl.board.pictures.panels import Board
from mfl.board.pictures.picture import Command, Panel, Picture, Player, Tools, Words
from mfl.board.pictures.proofs import PROOF_LEGEND, argument_at, chain, figure_panel, proof_marks
from mfl.board.results import Refusal
from mfl.board.screens import runs
from mfl.board.screens.editing import EditableScreen
from mfl.board.screens.screen import Actions
from mfl.board.state import State, View
from mfl.model.trace import Trace
from mfl.optimum import Prefixes
from mfl.scenarios.ready_made import DECOYS

_GUIDE = Text("For the log m, choose k-flow.", "caption")
_QUICK = 20_000  # facility-client pairs, as a proof may take several runs
_UNPROVED = (
    "The optimum is not proved yet, so the best solution found stands in: every step holds against any solution."
)


@dataclass(frozen=True)
class Place:
    """A step, with the algorithm that it belongs to, so that it lapses when that changes."""

    algorithm: str = ""
    step: int = 0

    @classmethod
    def parse(cls, text: str) -> "Place":
        algorithm, step = text.rsplit(".", 1)
        return cls(algorithm, max(0, int(step)))

    def __str__(self) -> str:
        return f"{self.algorithm}.{self.step}"


@dataclass(frozen=True)
class ProofView(View):
    inequality: Place = Place()
    charged: int | None = None  # the facility of the optimum whose charges are drawn


class Proofs(EditableScreen[State]):
    name = page = "proofs"
    views = (ProofView,)

    @property
    def history(self) -> History[State]:
        return self.workspace.history

    def edited(self, value: State, edit: Callable[[State], State]) -> State:
        return replace(edit(value), name=self.workspace.edited_name(value.name))

    def sidebar(self) -> Parts:
        workspace = self.workspace
        return [
            controls.scenario(workspace),
            *controls.algorithm(workspace),
            controls.ADVICE,
            controls.k(workspace),
            controls.costs(workspace),
            controls.guarantee(workspace),
            sharing.button(self),
            *controls.more(workspace, [self.state.run.algorithm]),
            *([] if find(self.state.run.algorithm).guarantee in ("k-flow", "theorem-1") else [_GUIDE]),
            controls.CREDIT,
        ]

    def body(self) -> Parts:
        return [Canvas()]

    def _proof(self, best: Prefixes) -> Proof:
        """For the clients so far, against the best solution that is known for them."""
        trace, count = self.trace(), self.state.cursor
        opened = best.open[count]

        def work(_: object) -> Proof:
            return prove(replace(trace, scenario=trace.scenario.prefix(count), arrivals=trace.arrivals[:count]), opened)

        quick = count * len(trace.scenario.facilities) <= _QUICK
        return self.results.awaited("proof", (trace, count, opened), work, trace.algorithm, quick)

    def _position(self, proof: Proof) -> int:
        place = self.workspace.view(ProofView).inequality
        return max(0, min(place.step, len(proof.steps) - 1)) if place.algorithm == self.state.run.algorithm else 0

    def picture(self) -> Picture:
        state, heading = self.state, title(self.state.run.algorithm)
        board, tools = Board(state.scenario), Tools(["client", "facility", "move", "erase"], ["history"])
        bare = Picture([], tools=tools, player=Player(), future=True, words=Words(sentence=False, legend=PROOF_LEGEND))
        try:
            self.optima(grace=0)  # the solver works while the algorithm runs
            trace, best = self.trace(), self.optima()
            proof = self._proof(best)
        except Refusal as refusal:
            return replace(bare, panels=[runs.refused(board, heading, refusal)])
        if not proof.steps:
            return self._nothing_to_prove(bare, board.online(heading, trace, best), trace)

        position, charged = self._position(proof), self.workspace.view(ProofView).charged
        step, argument = proof.steps[position], argument_at(proof, position)
        if argument.about:
            heading, trace = argument.name, self.results.trace(state.scenario, state.run.using(argument.about))
        is_open = {j for arrival in trace.arrivals[: state.cursor] for j in arrival.opened}
        picture = replace(
            bare,
            panels=[
                replace(board.online(heading, trace, best), marks=proof_marks(step, charged)),
                replace(figure_panel(state.scenario, step, is_open, charged), share=1.25),
            ],
            commands=self._commands(proof, position),
            chain=chain(state.scenario, proof, position, charged, "" if best.proved[state.cursor] else _UNPROVED),
            words=Words(sentence=step.why, legend=PROOF_LEGEND),
        )
        return runs.worded(picture, state.scenario)

    def _nothing_to_prove(self, bare: Picture, panel: Panel, trace: Trace) -> Picture:
        commands = []
        if not trace.scenario.facilities:
            told = None  # the board's own words say how to begin
        elif find(trace.algorithm).guarantee:
            told = "The proof is about the clients so far, and none has arrived. Press Play, or click to drop one."
        else:
            told = f"No bound on the cost of {title(trace.algorithm)} has been proved, so there is nothing to show."
            commands = [Command(f"See the proof for {KPrimalDual.label}", "a proved one", primary=True)]
        return replace(bare, panels=[panel], commands=commands, words=Words(sentence=told, legend=PROOF_LEGEND))

    def _commands(self, proof: Proof, position: int) -> list[Command]:
        last = len(proof.steps) - 1
        commands = [
            Command("↑ Back", "back", keys=["ArrowUp", "PageUp"], disabled=position == 0),
            Command("↓ Next step", "next", keys=["ArrowDown", "PageDown"], disabled=position == last, primary=True),
        ]
        state, step = self.state, proof.steps[position]
        rounds = issubclass(find(argument_at(proof, position).about or state.run.algorithm), NonMetric)
        if rounds and step.gap and state.scenario.needs.max() > 1 and state.name != DECOYS:
            commands.append(Command("See it break on the decoys", "decoys"))
        return commands

    def actions(self) -> Actions:
        return {
            **super().actions(),
            "back": partial(self._step, -1),
            "next": partial(self._step, 1),
            "decoys": self._to_the_decoys,
            "a proved one": lambda: self.workspace.set_run(self.state.run.using(KPrimalDual.id)),
        }

    def apply(self, edit: Edit) -> None:
        """The chain's own controls press "step N" and "facility N"."""
        match edit.action.split() if isinstance(edit, Press) else None:
            case ["step", number] if number.isdecimal() and len(number) < 9:
                self._stand(int(number))
            case ["facility", number] if number.isdecimal() and len(number) < 9:
                self.workspace.set(ProofView, charged=int(number))
            case _:
                super().apply(edit)

    def _stand(self, position: int) -> None:
        self.workspace.set(ProofView, inequality=Place(self.state.run.algorithm, position))

    def _step(self, by: int) -> None:
        proof = self._proof(self.optima())
        if 0 <= (position := self._position(proof) + by) < len(proof.steps):
            self._stand(position)

    def _to_the_decoys(self) -> None:
        """And to the step that fails there. With the usual horizon, it would take a larger board to show."""
        self.workspace.choose(DECOYS)
        self.workspace.set_run(self.state.run.with_option("horizon", 1))
        steps = self._proof(self.optima()).steps
        self._stand(next((n for n, step in enumerate(steps) if step.on_average and not step.holds), 0))
