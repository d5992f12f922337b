"""The Class page: the way into a room, and then what stands around the projector's board."""

from functools import partial
from html import escape

from mfl.board.parts import Box, Button, Canvas, Columns, Download, Html, Part, Parts, Text, Toggle, plain
from mfl.board.screens.screen import Screen
from mfl.board.workspace import Workspace
from mfl.charts.tables import table
from mfl.classroom import dialogs, ranking, results
from mfl.classroom.activities.contest import Contest
from mfl.classroom.activities.vote import Vote
from mfl.classroom.gate import is_class
from mfl.classroom.lobby import LOBBY
from mfl.classroom.network import Server, qr_code
from mfl.classroom.projector import ClassView, Projector
from mfl.classroom.room import Room
from mfl.model.words import counted, listed

_MOST_NAMES, _MOST_BARS, _LEADERS = 24, 6, 5
_ABOUT = """Students scan a code and play on their phones, with no account and no internet.

1. **The class is the adversary.** Each drops a client, to drive the ratio up.
2. **Vote** on a lesson's question, or on what opens next.
3. **Beat the algorithm.** All serve the same unseen clients, and are ranked."""
_LOST = "Your room is gone: a room and its results are lost when the app restarts. Students must join a new one."


def class_screen(workspace: Workspace, server: Server) -> Screen:
    room = LOBBY.rooms.get(workspace.view(ClassView).room)
    return InRoom(workspace, room, server) if room else Welcome(workspace)


class Welcome(Screen):
    name, page, views = "welcome", "class", (ClassView,)

    def sidebar(self) -> Parts:
        return dialogs.adversary_controls(self.workspace)

    def body(self) -> Parts:
        code = self.workspace.view(ClassView).room
        parts: list[Part] = [Text(_LOST, "warning")] if code and code not in LOBBY.closed else []
        parts += [Text("Bring the class in", "heading"), Box([Text(_ABOUT, markdown=True)], "reading")]
        if not is_class():
            cure = "To let phones into a room, and nowhere else, stop the app and start it again with:"
            return [*parts, Text(cure), Text("mfl app --class", "code")]
        parts.append(Button("Open a room", lambda: self._enter(LOBBY.open(dialogs.adversary(self.state))), "primary"))
        for room in list(LOBBY.rooms.values()):
            label = f"Go back to room {room.code}, with {counted(len(room.students), 'student')}"
            parts.append(Button(label, partial(self._enter, room)))
        return parts

    def _enter(self, room: Room) -> None:
        self.workspace.set(ClassView, room=room.code, code="large", erasing="", replay=None)


class InRoom(Projector):
    def __init__(self, workspace: Workspace, room: Room, server: Server) -> None:
        super().__init__(workspace, room)
        self._server = server

    def sidebar(self) -> Parts:
        workspace, room, is_large = self.workspace, self.room, self.view.code == "large"
        starts = (dialogs.StartAdversary, dialogs.StartVote, dialogs.StartContest)
        file = Download(f"class-{room.code}.csv", partial(results.to_csv, room))
        buttons: Parts = [
            Toggle("Large code", is_large, lambda on: self.note(code="large" if on else "small"), "switch"),
            Text("**Start an activity**", markdown=True),
            *(Button(start.title, partial(start, workspace, room), wide=True) for start in starts),
            Text("**Manage**", markdown=True),
            Button("The room", partial(dialogs.Manage, workspace, room, self._server), wide=True),
            Button("Download the results", lambda: file, wide=True),
        ]
        return [Box([] if is_large else self._invitation(with_names=False)), Box(buttons, "class-controls")]

    def body(self) -> Parts:
        with self.room.lock:
            activity = self.room.activity
            if self.view.code == "large":
                beside = Box(self._invitation(with_names=True))
            elif isinstance(activity, Vote):
                beside = Box(_vote(activity), "reading")
            elif isinstance(activity, Contest) and activity.over:
                beside = Box(_standings(self.room, activity), "standings")
            else:
                return [Canvas()]
        return [Columns([beside, Box([Canvas()])], [1, 1.5])]

    def _invitation(self, with_names: bool) -> Parts:
        room, address = self.room, LOBBY.address or next(iter(self._server.addresses), None)
        with room.lock:
            count = len(room.students)
            newest = list(reversed(room.students))[:_MOST_NAMES] if with_names and not room.names_hidden else []
            tags = "".join(f"<bdi>{escape(room.label(number))}</bdi> " for number in newest)
        root = self._server.site(address or "localhost")
        link = f"{root}/join/{room.code}#{room.key}"
        code = Html(
            f'<div class="mfl-invitation"><img src="{qr_code(link)}" alt="The room\'s address as a QR code">'
            f'<a data-testid="room-link" href="{escape(link)}" target="_blank" rel="noreferrer">'
            f"{escape(root.removeprefix('http://'))}<wbr>/join/{room.code}</a></div>"
        )
        told = f"{counted(count, 'student')} joined" if count else "Nobody has joined yet"
        told += " · locked" if room.locked else ""
        joined = Html(f'<div class="mfl-joined" data-testid="joined"><b>{told}</b><p>{tags}</p></div>')
        if address or not with_names:
            return [code, joined]
        return [code, Text("Only this machine can join. Set its address under “The room”.", "caption"), joined]


def _vote(vote: Vote) -> Parts:
    question = vote.question
    is_lesson = question.moment is None  # whose words are Markdown; a facility's name is not
    setup = Box([Text(question.setup, markdown=is_lesson)], "answered" if vote.revealed else "set-up")
    asked = Text(f"**{question.text if is_lesson else plain(question.text)}**", markdown=True)
    if vote.revealed:
        return [setup, asked, Html(_bars(vote)), Text(question.reason, markdown=is_lesson)]
    if is_lesson:
        return [setup, asked, Text("\n".join(f"- {choice}" for choice in question.choices), markdown=True)]
    return [setup, asked, Text(f"One of {listed(question.choices, 12)}.")]


def _bars(vote: Vote) -> str:
    """The right answers, and as many of the most popular others as fit."""
    choices, right, tally = vote.question.choices, vote.question.right, vote.tally()
    shown = sorted(sorted(range(len(choices)), key=lambda n: (n not in right, -tally[n]))[:_MOST_BARS])
    rows = [(choices[n].replace("**", ""), n in right, tally[n]) for n in shown]
    if rest := sum(tally) - sum(votes for *_, votes in rows):
        rows.append(("The others", False, rest))
    items = "".join(
        f'<li class="{"right" * is_right}"><span>{"✓ " * is_right}{escape(choice)}</span><b>{votes}</b>'
        f'<i style="--share: {votes / (sum(tally) or 1):.1%}"></i></li>'
        for choice, is_right, votes in rows
    )
    return f'<ul class="mfl-tally" data-testid="tally">{items}</ul>'


def _standings(room: Room, contest: Contest) -> Parts:
    if not (record := contest.ranking()):
        return [Text("The ranking waits for a plug-in, which gets a few seconds for each client.", "info")]
    lines = Html(table(ranking.HEADINGS, ranking.rows(room, record, _LEADERS), ranking.caption(contest, record)))
    absent = Text(f"Could not run: {listed(list(record.failures), 3)}. The results say why.", "caption")
    return [lines, absent] if record.failures else [lines]
