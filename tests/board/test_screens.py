"""What edits mean on each page's board."""

import random
from urllib.parse import parse_qsl

import pytest

import mfl
from mfl.board.edits import AddClient, Erase, Pick, Press, Target
from mfl.board.screens.be_adversary import BeAdversary
from mfl.board.screens.be_algorithm import BeAlgorithm
from mfl.board.screens.briefing.drill import Drill
from mfl.board.screens.briefing.maps import Build, Storms
from mfl.board.screens.briefing.story import Story
from mfl.board.screens.compare import AlgorithmsSideBySide, KsSideBySide
from mfl.board.screens.lesson import LessonScreen
from mfl.board.screens.playground import Playground
from mfl.board.screens.steps import Steps
from mfl.board.workspace import Refusal, Workspace
from mfl.formats import share_link
from mfl.lessons.reader import lesson_files
from mfl.scenarios.edits import with_cost_model, with_k
from mfl.scenarios.presets import PRESETS, towns

SCREENS = [
    *[Playground] * 4,
    Steps,
    AlgorithmsSideBySide,
    KsSideBySide,
    LessonScreen,
    BeAlgorithm,
    BeAdversary,
    Story,
    Drill,
    Storms,
    Build,
]


def play(screen, rounds):
    for _ in range(rounds):
        for edit in (Pick(0), Pick(8), Press("connect")):
            screen.apply(edit)


def test_the_game_exports_the_players_run():
    screen = BeAlgorithm(Workspace(towns()))
    with pytest.raises(mfl.InputError, match="no decision yet"):
        screen.exported()
    play(screen, 3)
    heading, trace = screen.exported()
    assert (heading, trace.solution.connections) == ("You", ((0, 8),) * 3)


def test_other_screens_export_a_run_that_they_show():
    workspace = Workspace(towns())
    workspace.note("runs", "greedy,nonmetric")
    workspace.note("ks", "3,4")
    assert AlgorithmsSideBySide(workspace).exported()[1] == mfl.run(towns(), "greedy")
    assert KsSideBySide(workspace).exported()[1].scenario.k == 3
    for name in lesson_files():
        workspace.note("lesson", name)
        example = (screen := LessonScreen(workspace)).place.example
        assert screen.exported()[1].scenario == example.scenario


@pytest.mark.parametrize(
    "scenario",
    [
        towns(),
        mfl.load("tests/cases/cluster.json"),
        mfl.from_set_cover(mfl.SetCover([range(j + 1) for j in range(9)], [1] * 9, [1] * 9)),
    ],
)
def test_the_game_deals_clients_that_have_not_been_shown(scenario):
    screen = BeAlgorithm(Workspace(scenario))
    deals = [screen.game.scenario]
    assert deals == [scenario.prefix(8)]  # a link's own
    screen.game.deal_unseen()
    deals.append(screen.game.scenario)
    screen.game.deal_unseen()
    assert screen.game.scenario == deals[-1]
    screen.apply(Press("again"))
    assert len({deal.fingerprint for deal in [*deals, screen.game.scenario]}) == 3


def test_a_game_in_progress_is_not_dealt_again():
    play(screen := BeAlgorithm(Workspace(towns())), 1)
    screen.game.deal_unseen()
    assert screen.game.choices == [[0, 8]]


def test_the_adversary_has_a_budget_and_cannot_touch_the_facilities():
    screen = BeAdversary(workspace := Workspace(towns()))
    workspace.note("budget", "1")
    screen.apply(AddClient(5, 5))
    screen.apply(Erase(Target("facility", 0, 14, 84)))
    with pytest.raises(mfl.InputError, match="no clients left"):
        screen.apply(AddClient(6, 6))
    assert screen.table.scenario == mfl.Scenario(towns().facilities, [mfl.Client(x=5, y=5)], k=2)
    assert workspace.scenario == towns() and BeAdversary(workspace.copy()).table.can_undo


@pytest.mark.parametrize("seed", range(2))
def test_a_random_walk_over_the_socket(site, seed):
    """Any edit on any screen, between changes of the widgets. The Playground's numbers are those of its address."""
    rng, visitor, checked = random.Random(seed), site.visit(), 0
    tab, workspace = visitor.tab, visitor.tab.workspace
    tab.allowance.take = lambda: True
    widgets = [
        lambda: workspace.choose(rng.choice(mfl.algorithm_ids())),
        lambda: workspace.open(PRESETS[name := rng.choice(list(PRESETS))](), name=name),
        lambda: workspace.adjust(with_k(workspace.scenario, rng.randint(1, 4))),
        lambda: workspace.adjust(with_cost_model(workspace.scenario, rng.choice(["range", "roads"]))),
        lambda: workspace.set_seed(rng.randrange(9)),
        lambda: workspace.note("lesson", rng.choice(list(lesson_files())[:4])),
    ]
    for turn in range(200):
        if turn % 5 == 0:
            with tab.noting_refusals():
                rng.choice(widgets)()
            site.run_page(tab, rng.choice(SCREENS))
            visitor.until(lambda frame: frame["run"] == tab.run)
        try:
            scenario, actions = tab.screen.table.scenario, [*tab.screen.actions(), "no such action"]
        except Refusal:
            scenario, actions = workspace.scenario, ["undo"]
        point, index = {"x": rng.uniform(0, 100), "y": rng.uniform(0, 100)}, rng.randrange(10)
        kind, items = rng.choice([("facility", scenario.facilities), ("client", scenario.clients)])
        place = {"x": items[index].x, "y": items[index].y} if index < len(items) else point
        target = {"kind": kind, "index": index, **place}
        cue = (visitor.frame["picture"] or {}).get("cue", "")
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
