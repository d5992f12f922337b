"""A step of a proof as the board draws it: its figure, its marks, and its place in the chain."""

import math
from collections.abc import Collection

import numpy as np

from mfl.algorithms.steps import Edges, FlowGraph
from mfl.analysis.proofs.figures import ByFacility, Columns, Cut
from mfl.analysis.proofs.steps import Argument, Proof, ProofStep
from mfl.board.pictures.chain_data import Chain, ChainPart, ChainStep, Inequality
from mfl.board.pictures.diagram_data import ColumnsDiagram, DrawnLayer, DrawnLimit
from mfl.board.pictures.diagrams import flow_diagram
from mfl.board.pictures.picture import Marks, Panel
from mfl.model.scenario import Scenario
from mfl.model.words import amount, compared, percent

PROOF_LEGEND = {
    "open": "open",
    "closed": "closed facility",
    "cost": "opening cost",
    "client": "client",
    "lit": "in this step",
}
_MOST_MARKS = 12  # facilities that can each carry a ring and a word


def picked_of(figure: ByFacility, wanted: int | None) -> int:
    return wanted if wanted is not None and wanted in figure.figures else next(iter(figure.figures))


def figure_panel(scenario: Scenario, step: ProofStep, is_open: Collection[int], facility: int | None = None) -> Panel:
    """`is_open` are the facilities that the board shows open. `facility` picks among a step's figures."""
    figure = step.figure
    if isinstance(figure, Cut):
        return _cut(scenario, figure, is_open)
    return _columns(figure.figures[picked_of(figure, facility)] if isinstance(figure, ByFacility) else figure)


def _columns(figure: Columns) -> Panel:
    layers = [DrawnLayer(layer.role, layer.name, layer.values) for layer in figure.layers]
    limit = None
    if figure.limit:
        heights = [value if math.isfinite(value) else None for value in figure.limit.values]
        limit = DrawnLimit(figure.limit.name, heights, figure.limit.joined)
    told = [f"{row.name}: {', '.join(map(amount, row.values))}" for row in [*figure.layers, figure.limit] if row]
    description = f"By {figure.axis or 'column'}: {', '.join(figure.labels)}. {'. '.join(told)}"
    return Panel(figure.title, diagram=ColumnsDiagram(figure.axis, figure.labels, layers, limit, description))


def _cut(scenario: Scenario, cut: Cut, is_open: Collection[int]) -> Panel:
    links, nothing = scenario.matrix[cut.client], np.zeros(len(cut.y), dtype=bool)
    opening = Edges(scenario.opening_costs, cut.y, nothing, cut.rising & (cut.y <= cut.x))
    client = Edges(links, cut.x, nothing, cut.rising & (cut.x < cut.y))
    graph = FlowGraph(opening, client, np.full(len(cut.y), np.nan), np.isfinite(links), 0)
    best = np.flatnonzero(cut.best).tolist()
    diagram = flow_diagram(scenario.names, graph, best, is_open=is_open, best=best)
    return Panel(f"A cut of client {cut.client + 1}", diagram=diagram)


def proof_marks(step: ProofStep, facility: int | None = None) -> Marks:
    spot = step.spot
    notes, clients, links = spot.facilities, spot.clients, spot.links
    if isinstance(step.figure, ByFacility):
        picked = picked_of(step.figure, facility)
        notes, clients = {picked: step.figure.notes[picked]}, step.figure.clients[picked]
        links = [(i, picked) for i in clients]
    return Marks(
        quiet=True,
        finished=True,
        notes=notes if 0 < len(notes) <= _MOST_MARKS else None,
        facilities=list(notes),
        clients=clients,
        links=links,
    )


def argument_at(proof: Proof, position: int) -> Argument:
    return [argument for argument in proof.arguments for _ in argument.steps][position]


def chain(scenario: Scenario, proof: Proof, position: int, facility: int | None, note: str) -> Chain:
    """`note` is added to the credit."""
    argument, step = argument_at(proof, position), proof.steps[position]
    parts = [ChainPart(each.name, [_listed(step) for step in each.steps]) for each in proof.arguments]
    names, picked = {}, ""
    if isinstance(step.figure, ByFacility):
        names = {str(j): scenario.names[j] for j in step.figure.figures}
        picked = str(picked_of(step.figure, facility))
    return Chain(argument.claim, f"{argument.credit} {note}".strip(), parts, position, _inequality(step), names, picked)


def _share(step: ProofStep) -> float:
    return step.left / step.right if step.right else float(step.left > 0)


def _listed(step: ProofStep) -> ChainStep:
    left, right = (repr(side).replace("inf", "Infinity") for side in (step.left, step.right))
    strays = step.on_average and not step.gap
    if not (step.holds or strays):
        return ChainStep(step.title, left, right, 1, "fails")
    return ChainStep(step.title, left, right, min(_share(step), 1), "not covered" if step.gap else "holds")


def _inequality(step: ProofStep) -> Inequality:
    left, right = compared(step.left, step.right)
    words, remark, share = step.lesser.words, step.gap, _share(step)
    if step.on_average:
        words += f", as a mean over {step.seeds} seeds"
    if not step.holds:
        slack = "over the limit"
        if step.on_average and not remark:
            remark = "This step holds only on average over all seeds, and these few happen to lie above that."
        remark = remark or "This step should hold on every run, so the algorithm does not follow its rule."
    elif math.isinf(step.right):
        slack = "no limit"
    elif math.isclose(step.left, step.right):
        slack = "no slack"
    else:
        slack = f"{percent(share) if share == 0 or share >= 0.001 else 'under 0.1%'} of the limit"
    if step.on_average and step.holds and not step.gap:
        slack += ", on average"
    return Inequality(words, left, "≤" if step.holds else ">", right, step.greater.words, slack, remark)
