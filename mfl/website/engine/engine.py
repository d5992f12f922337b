"""The site's host: one tab, the page that it shows, and the solver, which all take turns on one thread."""

import logging
from collections.abc import Callable
from contextlib import redirect_stdout
from dataclasses import replace
from functools import partial
from html import escape
from io import StringIO
from typing import Literal, TextIO, TypeVar, cast
from urllib.parse import parse_qsl

from mfl.algorithms.registry import BUILT_IN, DEFAULT, find
from mfl.board import address, wire
from mfl.board.dialogs.sharing import Sharing
from mfl.board.parts import Act, Done, Download, Fold, Layout, Part, Parts, Text
from mfl.board.pictures.pieces import Packer
from mfl.board.protocol import Frame, FromBrowser, FromServer
from mfl.board.results import PATIENCE, Results
from mfl.board.screens.pages import PORTABLE
from mfl.board.state import State
from mfl.board.tab import Incoming, Page, Tab, read
from mfl.board.what_if.messages import Ask
from mfl.board.what_if.ponderer import Ponderer
from mfl.board.workspace import Workspace
from mfl.formats import scenario_file
from mfl.model.scenario import Scenario
from mfl.model.validation import InputError
from mfl.optimum import Subscription
from mfl.optimum.live.in_turns import InTurns
from mfl.scenarios.ready_made import ready_made
from mfl.website.engine import screens
from mfl.website.engine.course import Course
from mfl.website.engine.guard import Guard
from mfl.website.engine.messages import Describer, Dismiss, Drawing, FromPage, Keep, Running, Start, Use, Visit, Window
from mfl.website.engine.own_code import FILE, OwnCode
from mfl.website.engine.using import use

Channel = Literal["hello", "board", "page"]
T = TypeVar("T")
EMBED = "embed"
TITLES = {**{name: entry.title for name, entry in PORTABLE.items()}, screens.YourAlgorithm.page: "Your algorithm"}
_PONDERING = 1.0  # seconds that an algorithm gets for an imagined client
_STOPPED = "The algorithm did not come to an end, so it was stopped. Your board and your code are kept."
_ELSEWHERE = "That page is only in the full app, which needs Python: it starts with “mfl app”."
_log = logging.getLogger(__name__)


class Engine:
    def __init__(self, course: Course, send: Callable[[Channel, str], None]) -> None:
        """The course must have been installed. The first message must be a `Start`."""
        self._course, self._send, self._solver, self._own = course, send, InTurns(), OwnCode(course.starter)
        name, scenario = next(iter(ready_made().items()))
        self._workspace = Workspace(State.at_end(scenario, name=name), Results(Subscription(self._solver)))
        self._workspace.id = "site"  # as in the first picture, whose player then goes on undisturbed
        self.tab = Tab(self._workspace, None)
        self.tab.log_place = "The browser's console"
        self._guard = Guard({FILE, *course.plugins}, lambda seconds: self._tell(Running(seconds)))
        self._pages: dict[str, Page] = {name: entry.screen for name, entry in PORTABLE.items()}
        self._pages[EMBED] = screens.Embedded
        self._pages[screens.YourAlgorithm.page] = partial(
            screens.YourAlgorithm, own=self._own, allowing=self._guard.allowing
        )
        self._page = self._root = ""
        self._done = 0
        self._controls: dict[str, Part] = {}
        self._told: list[str] = []
        self._packer, self._ponderer = Packer(), Ponderer(self.tab)
        self._edits: list[Incoming] = []
        self._ask: Ask | None = None
        self._connected = self._woken = False
        self._kept: tuple[Scenario | None, str | None] = None, None

    def hear(self, channel: Channel, text: str) -> None:
        """The board's messages wait for the next `step`. The page's are seen to at once, after those."""
        if channel == "hello":  # its address is that of the Start
            hello = replace(wire.typed(wire.parse(text.encode()), FromBrowser), address=None)
            self.tab.connect(self._wake, hello, None)
            self._packer, self._connected, self._woken = Packer(), True, True
        elif channel == "page":
            if self._edits:
                self._answer()
            self._obey(wire.typed(wire.parse(text.encode()), FromPage))
        elif isinstance(message := read(text.encode()), Ask):
            self._ask = message
        else:
            self._edits.append(message)

    def step(self) -> bool:
        """A short piece of whatever is most urgent. Says whether there may be more."""
        if self._connected and (self._edits or self._woken):
            self._answer()
            return True
        self._keep()
        if thinking := bool(self._ask or self._ponderer.busy):
            ask, self._ask = self._ask, None
            with self._guard.allowing(_PONDERING), redirect_stdout(StringIO()):
                reply = self._ponderer.think(ask)
            if reply:
                self._send("board", reply)
        return self._solver.turn() or thinking

    def _wake(self) -> None:
        self._woken = True

    def _tell(self, message: Drawing | Keep | Running) -> None:
        self._send("page", Packer().pack(message))

    def _guarded(self, work: Callable[[], T]) -> T:
        with self._guard.allowing(PATIENCE), redirect_stdout(cast(TextIO, self._own)):
            return work()

    # The board's side.

    def _answer(self) -> None:
        def answer() -> None:
            edits, self._edits = self._edits, []
            frame, *others = self.tab.answer(edits)
            if isinstance(frame, Frame) and frame.stale:
                self._draw()
                frame, *_ = self.tab.answer([])
            self._woken = False
            for message in (frame, *others):
                self._send("board", self._packer.pack(self._for_page(message)))

        self._guarded(answer)

    def _for_page(self, message: FromServer) -> FromServer:
        if not isinstance(message, Frame):
            return message
        return replace(message, stale=False, address=None if self._page == EMBED else message.address)

    def _keep(self) -> None:
        workspace = self._workspace
        if self._page == EMBED or workspace.history.holding:
            return
        large, source = None if address.packed(workspace) else workspace.scenario, self._own.source
        if large is not self._kept[0] or source != self._kept[1]:
            self._kept = large, source
            self._tell(Keep(None if large is None else scenario_file.dumps(large), source))

    # The page's side.

    def _obey(self, message: FromPage) -> None:
        self._done, linked = message.number, False
        match message:
            case Start():
                linked = self._guarded(partial(self._start, message))
            case Visit(page=page):
                self._page = page
            case Use(key=key, value=value):
                linked = self._perform(partial(use, self._controls.get(key), value))
            case Dismiss():
                self._perform(Done)
        self._guarded(partial(self._draw, linked))

    def _start(self, start: Start) -> bool:
        """Says whether the visitor has come by a link."""
        workspace, own = self._workspace, self._own
        self._page, self._root = start.page, start.root
        self._guard.install()
        workspace.recall_answers(start.answers)
        own.draft = own.starter if start.draft is None else start.draft
        query = dict(parse_qsl(start.query.removeprefix("?"), keep_blank_values=True))
        if start.stopped:
            self.tab.warning = _STOPPED
            if query.get("algorithm") not in [kind.id for kind in BUILT_IN]:
                query = {key: text for key, text in query.items() if not key.startswith("option.")}
                query["algorithm"] = DEFAULT
        elif start.kept.code is not None:
            own.load(start.kept.code)
        linked = "s" in query or "kept" in query
        try:
            if start.kept.board:
                address.keep(workspace, scenario_file.loads(start.kept.board))
            if linked:
                address.restore(workspace, query)
            else:
                self._course.open_first(workspace)
        except InputError as refusal:
            self.tab.warning = str(refusal)
        return linked

    def _perform(self, act: Act) -> bool:
        """Says whether it has led to a page that is to stay as the state has it."""
        results = self._workspace.results
        outcome = self._guarded(partial(self.tab.perform, act))
        if self._workspace.results is not results:  # the student's code has changed
            self._ponderer = Ponderer(self.tab)
        match outcome:
            case Download() as download:
                self.tab.deliver(download)
            case Done(told, page, linked):
                self._told += [told] if told else []
                if page in TITLES:
                    self._page = page or ""
                    return linked
                if page and not linked:
                    self._told.append(_ELSEWHERE)
        return False

    def _draw(self, linked: bool = False) -> None:
        tab, workspace = self.tab, self._workspace
        try:
            layout = tab.show(self._pages[self._page], linked)
        except InputError as refusal:  # such as a lesson that cannot be read
            layout = Layout([], [Text(str(refusal), "error")])
        except Exception:
            _log.exception("A page failed")
            layout = Layout([], [Text(f"This page could not be drawn. {tab.log_place} has the details.", "error")])
        sidebar, body, dialog = map(Describer, ("sidebar", "body", f"dialog {tab.dialogs_opened}"))
        window = None
        if tab.dialog:
            parts = [*tab.show_dialog(), *(self._embedding() if isinstance(tab.dialog, Sharing) else ())]
            window = Window(str(tab.dialogs_opened), tab.dialog.title, tab.dialog.width, dialog.describe(parts))
        drawing = Drawing(
            done=self._done,
            run=tab.run,
            page=self._page,
            screen=tab.screen.name if tab.screen else "",
            sidebar=sidebar.describe(layout.sidebar),
            body=body.describe(layout.body),
            dialog=window,
            told=self._told,
            warning=tab.warning,
            answers=workspace.answers,
            forget=workspace.forgetting,
        )
        self._tell(drawing)
        self._controls = sidebar.parts | body.parts | dialog.parts
        self._told, tab.warning, workspace.forgetting = [], "", False

    def _embedding(self) -> Parts:
        """What the site adds to "Share or save"."""
        assert self.tab.screen
        state = self.tab.screen.state
        if find(state.run.algorithm) in self._own.kinds:
            return [Text("No link holds your code. To pass it on, download it under “Your algorithm”.", "caption")]
        shown = Workspace(state, Results(self._workspace.results.solver))
        if not address.packed(shown):
            return []
        source = escape(f"{self._root}{EMBED}/?{address.query(shown, {})}")
        line = f'<iframe src="{source}" title="Online multi-facility location" width="1000" height="600"></iframe>'
        told = Text("Paste this line into a page's HTML. It shows only the board and its player.")
        return [Fold("Embed in slides or a course page", [told, Text(line, "code")])]
