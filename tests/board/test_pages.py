"""A page is a value: its link holds all that it shows, its downloads agree with it, and a dialog is a draft."""

import csv
import io
import json
import random
from dataclasses import replace

import pytest

import mfl
from mfl.board.edits import AddClient, AddFacility, Amend, Drag, DropClients, Erase, Pick, Press, Seek, Target
from mfl.board.parts import Box, Button, Choice, Field, Grid, Number, Several, Toggle, walk
from mfl.board.results import Refusal
from mfl.formats import scenario_file
from mfl.scenarios.presets import towns
from tests.board.visiting import Visit

SMALL = ["Three towns", "A ring", "Empty board", "Your own", "Three towns, edited"]
SLOW = ("Run", "Find", "Download", "Animation", "Search", "Open a room")  # each has a test of its own
# What the browser remembers of a visitor's answers, and the boards that they have put aside, are no part of a link.
PERSONAL = ("Scenario", "Lesson", "Forget my answers")


def shown(visit):
    def fact(part):
        if isinstance(part, Choice) and (part.label in PERSONAL or part.look == "radio"):
            return part.value
        return replace(part, parts=()) if hasattr(part, "parts") else part

    layout = visit.layout
    score = [part for box in walk(layout.sidebar) if getattr(box, "name", "") == "score" for part in walk([box])]
    parts = [part for part in walk([*layout.sidebar, *layout.body]) if part not in score]
    picture = visit.picture()
    if picture:
        picture |= {"cue": picture["cue"]["cursor"], "tools": picture["tools"]["kinds"], "subject": ""}
    return [fact(part) for part in parts if getattr(part, "label", "") not in PERSONAL[2:]], picture


def use_a_control(visit, rng):
    def usable(part):
        if isinstance(part, Button):
            return not (part.disabled or part.label.startswith(SLOW) or part.label.endswith("?"))
        return isinstance(part, Choice | Several | Toggle | Number | Field | Grid)

    if not (controls := list(filter(usable, visit.parts()))):
        return
    match part := rng.choice(controls):
        case Button():
            visit.perform(part.press)
            return
        case Choice():
            value = rng.choice([name for name in part.choices if part.label != "Scenario" or name in SMALL])
        case Several():
            value = rng.sample(list(part.choices), 2)
        case Toggle():
            value = not part.value
        case Number():
            value = type(part.step)(max(part.least or 0, min(rng.choice([1, 2, 3, 5]), part.most or 9)))
        case Field():
            value = rng.choice(["2", "7/20", "a, b & c"])
        case Grid():
            value = {0: {"Name": "N&?"}} if part.columns["Name"] else {}
    visit.perform(lambda: part.change(value))


def use_the_board(visit, rng):
    screen = visit.tab.screen
    if not screen.has_board:
        return
    scenario, index = screen.state.scenario, rng.randrange(6)
    x, y = round(rng.uniform(-30, 130), 1), round(rng.uniform(0, 100), 1)
    kind, items = rng.choice([("facility", scenario.facilities), ("client", scenario.clients)])
    target = Target(kind, index, *((items[index].x, items[index].y) if index < len(items) else (x, y)))
    edits = [
        *[Press(rng.choice([*screen.actions(), "nothing"]))] * 3,
        *[AddClient(x, y)] * 2,
        AddFacility(x, y),
        DropClients(2),
        Drag(str(visit.made), target, "dropped", x, y, None),
        Amend(target, "Zoë, ~_", index, index + 0.5, index % 3 or None, None),
        Erase(target),
        Seek(index, screen.cue().name) if screen.picture().player and not screen.picture().player.locked else Pick(0),
    ]
    moves = [Pick(index), Pick(index + 1), Press("connect")] if screen.name in ("game", "build", "drill") else []
    visit.frame(*moves, rng.choice(edits))


def check_downloads(visit):
    totals, cursor = visit.totals(), visit.picture()["cue"]["cursor"]
    visit.press("Share or save")
    saved = visit.press("Scenario file")
    if totals and cursor and "are of this run" in visit.words():
        rows = list(csv.DictReader(io.StringIO(visit.press("Decisions as CSV").decode("utf-8-sig"))))
        assert any(total == pytest.approx(float(rows[:cursor][-1]["running_total"])) for total in totals)
    visit.close()
    assert scenario_file.loads(saved) == visit.tab.screen.state.scenario
    if visit.tab.screen.state.scenario is visit.workspace.scenario:
        other = Visit()
        other.press("Load")
        other.set("A scenario file", saved.encode())
        assert (other.page, shown(other)) == (visit.page, shown(visit))


WALKS = {
    "playground": {},
    "steps": {},
    "proofs": {},
    "compare": {},
    "lessons": {},
    "practice": {"Lesson": "practice"},
    "play": {},
    "adversary": {"Game": "adversary"},
    "experiments": {},
    "briefing": {"Show": "build"},
}


@pytest.mark.parametrize("walk_name", WALKS)
def test_a_walk_is_found_again_by_its_link(walk_name, walk_seed, caplog):
    page = {"practice": "lessons", "adversary": "play"}.get(walk_name, walk_name)
    rng, visit, boards = random.Random(f"{walk_name} {walk_seed}"), Visit(scenario=towns().prefix(7)), 0
    visit.frame(AddFacility(120, -15))
    visit.set("Algorithm", "nonmetric").set("Unit of cost", 1.0).go(page)
    for label, value in WALKS[walk_name].items():
        visit.perform(lambda label=label, value=value: visit.part(label).change(value))
    for _ in range(12):
        for _ in range(3):
            rng.choice([use_a_control, use_the_board])(visit, rng)
            if visit.tab.dialog:
                before = visit.frame().address
                use_a_control(visit, rng)
                if visit.tab.dialog:
                    visit.close()
                    assert visit.frame().address == before
        visit.close()  # which also takes a refusal away
        if visit.page != page:
            visit.go(page)
        assert shown(visit.elsewhere()) == shown(visit), visit.frame().address
        if visit.tab.screen.has_board and any(getattr(p, "label", "") == "Share or save" for p in visit.parts()):
            check_downloads(visit)
            boards += 1
    assert boards or walk_name in ("experiments", "practice")
    assert not caplog.records


def test_a_click_inserts_its_client_at_the_cursor():
    visit = Visit()
    visit.frame(Seek(5, visit.frame().picture.cue.name), AddClient(1, 2), AddClient(3, 4))
    clients = towns().clients
    assert visit.workspace.scenario.clients == (*clients[:5], mfl.Client(x=1, y=2), mfl.Client(x=3, y=4), *clients[5:])
    assert visit.workspace.state.cursor == 7


def test_no_board_of_ones_own_leaves_the_list():
    visit = Visit(scenario=(mine := mfl.generate(3, 4)))
    visit.set("Scenario", "Three towns").frame(AddClient(1, 2))
    visit.set("Scenario", "Three towns").frame(AddClient(3, 4))
    visit.press("Random")
    visit.press("Fill the board")
    own = ["Your own", "Three towns, edited", "Three towns, edited 2", "Your own 2"]
    assert list(visit.part("Scenario").choices)[-4:] == own
    assert visit.set("Scenario", "Three towns, edited").workspace.scenario.clients[-1] == mfl.Client(x=1, y=2)
    assert visit.set("Scenario", "Your own").workspace.scenario == mine


def test_an_option_is_named_wherever_it_shapes_a_number():
    visit = Visit().set("Algorithm", "nonmetric")
    option = next(part for part in visit.parts() if isinstance(part, Number) and "alpha" in part.label)
    visit.perform(lambda: option.change(0.3))
    assert "threshold = 0.3" in visit.words()
    assert "threshold = 0.3" in visit.go("compare").set("Compare", "ranking").words()
    assert "threshold = 0.3" in visit.go("play").words()


def test_a_bad_cell_is_named_and_the_good_edits_wait():
    visit = Visit()
    visit.press("Table")
    visit.set("Facilities", {0: {"Opening cost": 5}, 2: {"Opening cost": -1}}).set("Clients", {1: {"Weight": 3}})
    visit.press("Done")
    assert "row 3" in visit.words() and visit.workspace.scenario == towns()
    visit.set("Facilities", {0: {"Opening cost": 5}, 2: {"Opening cost": 1}}).press("Done")
    scenario = visit.workspace.scenario
    assert (scenario.opening_costs[[0, 2]].tolist(), scenario.weights[1], visit.tab.dialog) == ([5, 1], 3, None)
    visit.frame(Press("undo"))
    assert visit.workspace.scenario == towns()


def test_a_file_in_place_of_a_long_link_brings_the_run_back():
    visit = Visit(scenario=mfl.generate(3, 9000)).set("Algorithm", "metric-meyerson").set("Seed", 4)
    visit.workspace.seek(77)
    visit.press("Share or save")
    assert "too large for a link" in visit.words()
    saved, other = visit.press("Scenario file"), Visit()
    other.press("Load")
    other.set("A scenario file", saved.encode("utf-16"))
    assert replace(other.workspace.state, name="Your own") == visit.workspace.state


def test_a_file_of_an_unknown_algorithm_still_gives_its_board():
    saved, visit = json.loads(scenario_file.dumps(board := mfl.generate(3, 4))), Visit()
    visit.press("Load")
    done = visit.part("A scenario file").change(json.dumps(saved | {"link": {"algorithm": "theirs"}}).encode())
    assert "not its run" in done.told and visit.workspace.scenario == board


def test_step_by_step_starts_at_an_opening_and_leaves_the_boards_cursor():
    visit = Visit().go("steps")
    assert mfl.run(towns()).arrivals[visit.picture()["cue"]["cursor"] - 1].opened
    assert visit.go("playground").picture()["cue"]["cursor"] == 24


def test_the_adversarys_clients_outlast_another_scenario_and_a_link():
    visit = Visit("play").set("Game", "adversary")
    visit.frame(AddClient(5, 5), AddClient(90, 9), Amend(Target("client", 0, 5, 5), "Zoë_~", None, 4, 1, None))
    visit.frame(Seek(1, visit.frame().picture.cue.name))
    before = visit.tab.screen.state
    assert before.scenario.clients[0] == mfl.Client(x=5, y=5, name="Zoë_~", weight=4, k=1)
    visit.set("Scenario", "US warehouses")
    assert "on the plane" in visit.words()
    assert visit.set("Scenario", "Three towns").elsewhere().tab.screen.state == before


def test_the_adversary_has_a_budget_and_cannot_touch_the_facilities():
    visit = Visit("play").set("Game", "adversary").set("Clients you may place", 1)
    frame = visit.frame(AddClient(5, 5), Erase(Target("facility", 0, 14, 84)), AddClient(6, 6))
    assert "no clients left" in frame.picture.notice and visit.workspace.scenario == towns()
    assert visit.tab.screen.state.scenario == mfl.Scenario(towns().facilities, [mfl.Client(x=5, y=5)], k=2)


def play(visit, rounds):
    visit.frame(*[Pick(0), Pick(8), Press("connect")] * rounds)


def test_the_game_exports_the_players_run():
    visit = Visit("play")
    with pytest.raises(Refusal, match="no decision yet"):
        visit.tab.screen.exported()
    play(visit, 3)
    heading, trace = visit.tab.screen.exported()
    assert (heading, trace.solution.connections) == ("You", ((0, 8),) * 3)


NO_PLACES = mfl.from_set_cover(mfl.SetCover([range(j + 1) for j in range(9)], [1] * 9, [1] * 9))


@pytest.mark.parametrize("scenario", [towns(), mfl.load("tests/cases/cluster.json"), NO_PLACES])
def test_the_game_deals_clients_that_have_not_been_shown(scenario):
    visit = Visit("play", query=Visit(scenario=scenario).frame().address)
    deals = [visit.tab.screen.game.scenario]
    assert deals == [scenario.prefix(8)]  # a link's own
    deals.append(visit.go("playground").go("play").tab.screen.game.scenario)
    assert visit.go("playground").go("play").tab.screen.game.scenario == deals[-1]
    visit.frame(Press("again"))
    assert len({deal.fingerprint for deal in [*deals, visit.tab.screen.game.scenario]}) == 3


def test_a_game_in_progress_is_not_dealt_again():
    play(visit := Visit("play", query=Visit().frame().address), 1)
    assert visit.go("playground").go("play").tab.screen.game.moves.choices == ((0, 8),)


@pytest.mark.parametrize(
    "text",
    ["", "-1", "1e999", "nan", "9" * 5000, "a.b.c", "x.-1.7", "[[1]]", "[" * 9000, "a-1.99-"],
    ids=lambda text: text[:9],
)
def test_a_link_may_hold_anything(text, caplog):
    query = Visit(scenario=towns().prefix(3)).frame().address
    screens = [(page, "") for page in ("steps", "compare", "lessons", "play", "experiments", "briefing")]
    for page, choice in [*screens, ("lessons", "lesson=practice"), ("play", "game=adversary")]:
        keys = [key for kind in Visit(page, query=f"{query}&view.{choice}").tab.screen.views for key in vars(kind())]
        visit = Visit(page, query="&".join([query, *(f"view.{key}={text}" for key in keys), f"view.{choice}"]))
        assert visit.frame().address and visit.layout.body
    assert not caplog.records


def test_practice_reads_a_fraction_and_keeps_what_it_cannot_read():
    visit = Visit("lessons")
    visit.perform(lambda: visit.part("Lesson").change("practice"))
    visit.press("Skip")
    assert visit.set("Your answer", "seven").part("Your answer").value == "seven" and not visit.workspace.answers
    assert "you said 0.35" in visit.set("Your answer", "7/20").words()
    assert list(visit.workspace.answers.values()) == [False]
    assert isinstance(visit.layout.sidebar[-2], Box)  # the score
