"""What a lecturer's own lessons may hold."""

from urllib.parse import urlencode

import pytest

import mfl
from mfl.board.parts import Button, Canvas, Text, walk
from mfl.board.results import Results
from mfl.board.screens.lesson import LessonScreen, LessonView
from mfl.board.screens.lesson_boards import Place
from mfl.board.state import State
from mfl.board.workspace import Workspace
from mfl.formats import share_link
from mfl.lessons.facts import Facts, filled, try_out
from mfl.lessons.reader import read_lesson
from mfl.model.words import amount
from mfl.optimum import Subscription
from mfl.optimum.live.in_turns import InTurns

BOARD = mfl.generate(5, 8, k=2, seed=3)
SAVED = share_link.Shared(BOARD, "metric-meyerson", 7, {}, 3)
LINK = "https://example.org/board/?" + urlencode({**share_link.settings(SAVED), "s": share_link.pack(BOARD)})
TOTAL = amount(mfl.run(BOARD, "metric-meyerson", seed=7).cost.total)


@pytest.fixture
def written(tmp_path, monkeypatch):
    monkeypatch.setenv("MFL_LESSONS", str(tmp_path))
    (tmp_path / "town.json").write_text(share_link.to_file(SAVED, "playground"))

    def write(text):
        (tmp_path / "mine.toml").write_text(f'title = "Mine"\n{text}', encoding="utf-8")
        return read_lesson(tmp_path / "mine.toml")

    return write


def shown(number=0, answer=None):
    workspace = Workspace(State.at_end(mfl.generate()), Results(Subscription(InTurns())))
    workspace.set(LessonView, lesson="mine", screen=Place("mine", number, answer))
    screen = LessonScreen(workspace)
    parts = list(walk(screen.layout().body))
    return screen, parts, [part.text for part in parts if isinstance(part, Text)]


@pytest.mark.parametrize("source", ['file = "town.json"', f'link = "{LINK}"'])
def test_a_screen_shows_a_file_or_a_link_with_its_run_and_cursor(written, source):
    written(f'[[screens]]\ntext = "First"\n[[screens]]\n{source}\ntext = "It pays {{run.total}}."')
    screen, _, texts = shown(1)
    assert f"It pays {TOTAL}." in texts
    assert (screen.state.scenario, screen.state.run.seed, screen.state.cursor) == (BOARD, 7, 3)
    assert [panel.offline for panel in screen.shown().panels] == [False, True]


def test_a_run_and_a_board_may_come_from_a_file_too(written):
    lesson = written(
        'boards.b.file = "town.json"\nruns.a = { board = "b" }\nruns.g = { file = "town.json", algorithm = "greedy" }\n'
        '[[screens]]\ntext = ""\nshow = ["a", "g"]'
    )
    found = [(run.scenario, run.algorithm, run.seed) for run in lesson.runs.values()]
    assert found == [(BOARD, "metric-primal-dual", 0), (BOARD, "greedy", 7)]


def test_files_from_windows_are_read_or_named(written, tmp_path):
    (tmp_path / "town.json").write_text(share_link.to_file(SAVED, "playground"), encoding="utf-16")
    assert written('runs.r.file = "town.json"\r\n[[screens]]\r\ntext = ""').runs["r"].scenario == BOARD
    (tmp_path / "mine.toml").write_text('title = "é"', encoding="cp1252")
    with pytest.raises(mfl.InputError, match="not in UTF-8"):
        read_lesson(tmp_path / "mine.toml")


def test_a_file_that_changes_shows_at_once(written, tmp_path):
    written('[[screens]]\nfile = "town.json"\ntext = "{run.clients}"')
    assert "8" in shown()[2]
    mfl.save(BOARD.prefix(5), tmp_path / "town.json")
    assert "5" in shown()[2]


def test_a_screen_may_hold_only_text_and_a_question(written):
    written('[[screens]]\ntext = "Hello"\nquestion = "So?"\nchoices = [{text = "No"}, {text = "Yes", right = true}]')
    screen, parts, texts = shown(answer=0)
    assert "Not so. The answer: Yes" in texts and Canvas() not in parts
    assert [part.label for part in parts if isinstance(part, Button)] == ["Back"]
    with pytest.raises(mfl.InputError, match="no board"):
        screen.exported()


@pytest.mark.parametrize("quotes", ['"', '"""', "'", "'''"])
@pytest.mark.parametrize(
    "text",
    [
        r"$\sum_{e \in Q}$",
        r"So $\frac{a}{b_{i}} \times \beta \ne \nu$ holds, and $\{x\}$ for \$5.",
        r"$\nu$ $\theta$ $\rho$ $\nabla$",
        r"$$\begin{cases} 1 \\ 2 \end{cases}$$",
        r"$\sqrt{{a}+{b}}$ and $x^{2}$ and $\text{i.e.}$",
    ],
)
def test_tex_stays_as_typed(written, text, quotes):
    lesson = written(f"# it's $\\x\n[[screens]]\ntext = {quotes}{text}{quotes}")
    assert filled(lesson.screens[0].text, {}) == text


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        (r"$c_{{\\max}}/\\begin{{x}}$", r"$c_{\max}/\begin{x}$"),  # as releases wanted it
        (r"$\\frac{{{r.k}}}{{2}}$", r"$\frac{2}{2}$"),
        (r"$a\nb$\n\"c\"", '$a\nb$\n"c"'),
        (r"$\frac{r.clients}{k}$ of {r.k}", r"$\frac{8}{k}$ of 2"),
        ("${r.k} or ${r.clients}", "$2 or $8"),
        (r"$x = {1000.0 * r.k}$", "$x = {2{,}000}$"),
    ],
)
def test_tex_may_be_escaped_and_may_hold_facts(written, typed, meant):
    lesson = written(f'runs.r.file = "town.json"\n[[screens]]\ntext = "{typed}"')
    assert filled(lesson.screens[0].text, {"r": Facts(lesson.runs["r"])}) == meant


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "it has no “screens”"),
        ("[[screens]]", "screen 1 has no “text”"),
        ('[[screens]]\ntxt = ""', "unknown key “txt”. Did you mean “text”"),
        ('[[screens]]\ntext = ""\nshow = "r"', "a list, in square brackets"),
        ('[[screens]]\ntext = ""\nshow = [1]', "no run"),
        ('[[screens]]\ntext = ""\ncursor = 1', "“cursor”, but no board"),
        ('[[screens]]\ntext = ""\nchoices = [{when = "1"}]', "choice 1 of screen 1 has no “text”"),
        ('[[screens]]\ntext = ""\nchoices = ["Yes"]', "choice 1 of screen 1 is no table"),
        ('[[screens]]\ntext = ""\nchoices = [{text = "No"}]', "no right answer"),
        ('[[screens]]\ntext = "{run.total}"', "which its runs do not give"),
        ('[[screens]]\ntext = ""\nfile = "none.json"', "screen 1. Cannot read none.json"),
        ('[[screens]]\ntext = ""\nfile = "../town.json"', "outside the lesson's folder"),
        ('[[screens]]\ntext = ""\nfile = "mine.toml"', "no scenario file"),
        ('[[screens]]\ntext = ""\nlink = "https://example.org/?kept=1"', "holds no board"),
        (f'[[screens]]\ntext = ""\nlink = "{LINK[:-30]}"', "cut short"),
        ('runs.r.k = 1\n[[screens]]\ntext = ""', "the run r has no “board”"),
        ('boards.b.k = 1\n[[screens]]\ntext = ""', "the board b has no “preset”"),
        ('boards.b.preset = "Ring"\n[[screens]]\ntext = ""', "Use one of: .*A ring"),
        ('boards.b.sets = [[0]]\n[[screens]]\ntext = ""', "the board b has no “costs”"),
    ],
)
def test_a_fault_is_named_in_plain_words(written, text, message):
    with pytest.raises(mfl.InputError, match=message):
        try_out(written(text))
