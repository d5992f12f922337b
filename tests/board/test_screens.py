"""Any edit on any page's board, over the socket."""

import random
from dataclasses import replace
from urllib.parse import parse_qsl

import pytest

import mfl
from mfl.board.results import Refusal
from mfl.board.screens.compare import CompareView
from mfl.board.screens.games import PlayView
from mfl.board.screens.lesson import LessonView
from mfl.formats import share_link
from mfl.lessons.reader import lesson_files
from mfl.scenarios.edits import with_cost_model, with_k
from mfl.scenarios.presets import PRESETS
from mfl.views.pages import PAGES

VISITED = [*["playground"] * 4, "steps", "compare", "lessons", "play", "play", "briefing"]


@pytest.mark.parametrize("seed", range(2))
def test_a_random_walk_over_the_socket(site, seed):
    """Any edit on any screen, between changes of the widgets. The Playground's numbers are those of its address."""
    rng, visitor, checked = random.Random(seed), site.visit(), 0
    tab, workspace = visitor.tab, visitor.tab.workspace
    tab.allowance.take = lambda: True
    widgets = [
        lambda: workspace.set_run(workspace.state.run.using(rng.choice(mfl.algorithm_ids()))),
        lambda: workspace.choose(rng.choice(list(PRESETS))),
        lambda: workspace.adjust(with_k(workspace.scenario, rng.randint(1, 4))),
        lambda: workspace.adjust(with_cost_model(workspace.scenario, rng.choice(["range", "roads"]))),
        lambda: workspace.set_run(replace(workspace.state.run, seed=rng.randrange(9))),
        lambda: workspace.set(LessonView, lesson=rng.choice(list(lesson_files())[:4])),
        lambda: workspace.set(PlayView, game=rng.choice(["algorithm", "adversary"])),
        lambda: workspace.set(CompareView, compare=rng.choice(["algorithms", "ks"])),
    ]
    for turn in range(200):
        if turn % 5 == 0:
            tab.perform(rng.choice(widgets))
            site.run_page(tab, PAGES[rng.choice(VISITED)].screen)
            visitor.until(lambda frame: frame["run"] == tab.run)
        try:
            scenario, actions = tab.screen.state.scenario, [*tab.screen.actions(), "no such action"]
        except Refusal:
            scenario, actions = workspace.scenario, ["undo"]
        point, index = {"x": rng.uniform(0, 100), "y": rng.uniform(0, 100)}, rng.randrange(10)
        kind, items = rng.choice([("facility", scenario.facilities), ("client", scenario.clients)])
        place = {"x": items[index].x, "y": items[index].y} if index < len(items) else point
        target = {"kind": kind, "index": index, **place}
        cue = visitor.frame["picture"]["cue"]["name"] if visitor.frame["picture"] else ""
        frame = visitor.do(
            **rng.choice(
                [
                    *[{"kind": "press", "action": rng.choice(actions)}] * 4,
                    *({"kind": name, **point} for name in ("client", "facility")),
                    {"kind": "drop", "count": 3},
                    {"kind": "drag", "gesture": str(turn), "target": target, "phase": "dropped", **point},
                    {"kind": "amend", "target": target, "name": "N", "cost": index, "weight": index, "k": index % 3},
                    {"kind": "erase", "target": target},
                    {"kind": "pick", "index": index},
                    {"kind": "region", "facilities": [index, 2]},
                    {"kind": "seek", "cursor": 3 * index, "cue": cue},
                ]
            )
        )
        query = dict(parse_qsl(frame["address"]))
        shared = share_link.read(query, share_link.unpack(query["s"]))
        if frame["screen"] == "playground" and shared.cursor:
            online, best = visitor.numbers()
            assert best == pytest.approx(mfl.solve(shared.scenario.prefix(shared.cursor)).total)
            try:
                trace = mfl.run(shared.scenario, shared.algorithm, seed=shared.seed, options=shared.options)
            except mfl.InputError:
                assert online is None
            else:
                assert online == pytest.approx(trace.cost_at(shared.cursor).total)
            checked += 1
    assert checked > 25 and not visitor.others
