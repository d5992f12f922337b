"""The Class page with a room open: the invitation, the activity, and the way to the next."""

from html import escape

import streamlit as st

from mfl.board.workspace import Workspace
from mfl.charts.tables import table
from mfl.classroom import ranking
from mfl.classroom.activities.adversary import Adversary
from mfl.classroom.activities.contest import Contest
from mfl.classroom.activities.vote import Vote
from mfl.classroom.lobby import LOBBY
from mfl.classroom.projector import Projector
from mfl.classroom.room import Room
from mfl.model.words import listed
from mfl.views.classroom import dialogs as own
from mfl.views.classroom import invitation
from mfl.views.shared import controls, dialogs, page

_LEADERS = 5
_MOST_BARS = 6


def show(workspace: Workspace, room: Room) -> None:
    with room.lock:
        room.projectors.add(page.tab())
    st.html(page.WEB / "class.css")
    screen = Projector(workspace, room)
    activity, large = page.follow(lambda: (room.activity, screen.code_is_large))
    page.follow(lambda: LOBBY.address)
    with st.sidebar:
        if not large:
            invitation.code(room)
            invitation.who(room, with_names=False)
        st.toggle(
            "Large code", **controls.bound("code", large, lambda on: workspace.note("code", "large" if on else "small"))
        )
        st.markdown("**Start an activity**")
        dialogs.button(Adversary.title, own.adversary)
        dialogs.button(Vote.title, own.vote)
        dialogs.button(Contest.title, own.contest)
        st.markdown("**Manage**")
        dialogs.button("The room", own.manage)
    over = isinstance(activity, Contest) and page.follow(lambda: activity.over)
    if not (large or over or isinstance(activity, Vote)):
        page.board(screen)
        return
    words, board = st.columns([1, 1.7], gap="medium")
    with words:
        if large:
            invitation.code(room)
            invitation.who(room, with_names=True)
        elif isinstance(activity, Vote):
            _vote(room, activity)
        elif isinstance(activity, Contest):
            st.container(key="standings").html(page.follow(lambda: _ranking(room, activity)))
    with board:
        page.board(screen)


def _vote(room: Room, vote: Vote) -> None:
    def read() -> list[int] | None:
        with room.lock:
            return vote.tally() if vote.revealed else None

    question, tally = vote.question, page.follow(read)
    is_lesson = question.moment is None  # whose words are Markdown; a facility's name is not
    choices = question.choices if is_lesson else [page.plain(choice) for choice in question.choices]
    with st.container(key="reading", gap="xsmall"):
        st.markdown(question.setup if is_lesson else page.plain(question.setup))
        st.markdown(f"**{question.text}**")
        if tally is None:
            st.markdown(
                "\n".join(f"- {choice}" for choice in choices) if is_lesson else f"One of {listed(choices, 12)}."
            )
            return
        st.html(_bars([choice.replace("**", "") for choice in question.choices], question.right, tally))
        st.markdown(question.reason if is_lesson else page.plain(question.reason))


def _bars(choices: list[str], right: frozenset[int], tally: list[int]) -> str:
    """The right answers, and as many of the most popular others as fit."""
    shown = sorted(sorted(range(len(choices)), key=lambda n: (n not in right, -tally[n]))[:_MOST_BARS])
    rows = [(choices[n], n in right, tally[n]) for n in shown]
    if rest := sum(tally) - sum(votes for *_, votes in rows):
        rows.append(("The others", False, rest))
    items = "".join(
        f'<li class="{"right" * is_right}"><span>{"✓ " * is_right}{escape(choice)}</span><b>{votes}</b>'
        f'<i style="--share: {votes / (sum(tally) or 1):.1%}"></i></li>'
        for choice, is_right, votes in rows
    )
    return f'<ul class="mfl-tally" data-testid="tally">{items}</ul>'


def _ranking(room: Room, contest: Contest) -> str:
    with room.lock:
        if not (record := contest.ranking()):
            return "<p>The ranking waits for a plug-in, which gets a few seconds for each client.</p>"
        return table(ranking.HEADINGS, ranking.rows(room, record, _LEADERS), ranking.caption(contest, record))
