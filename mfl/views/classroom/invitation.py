"""How students find the room, and who has come."""

from html import escape

import streamlit as st

from mfl.classroom import network
from mfl.classroom.lobby import LOBBY
from mfl.classroom.room import Room
from mfl.model.words import counted
from mfl.views import server
from mfl.views.shared import page

_MOST_NAMES = 24


def addresses() -> list[str]:
    """Those on which this server listens, the likeliest first."""
    return network.own_addresses() if st.get_option("server.address") in ("0.0.0.0", "::") else []


def site(typed: str) -> str:
    return network.site(typed, st.get_option("server.port"), server.base())


def code(room: Room) -> None:
    address = LOBBY.address or next(iter(addresses()), None)
    root = site(address or "localhost")
    link = f"{root}/join/{room.code}#{room.key}"
    st.html(
        f'<div class="mfl-invitation"><img src="{network.qr_code(link)}" alt="The room\'s address as a QR code">'
        f'<a data-testid="room-link" href="{escape(link)}" target="_blank" rel="noreferrer">'
        f"{escape(root.removeprefix('http://'))}<wbr>/join/{room.code}</a></div>"
    )
    if not address:
        st.caption("No network reaches this app, so only this machine can join. Set the address under “The room”.")


def who(room: Room, with_names: bool) -> None:
    def read() -> tuple[int, bool, list[str]]:
        with room.lock:
            newest = list(room.students)[: -_MOST_NAMES - 1 : -1] if with_names and not room.names_hidden else []
            return len(room.students), room.locked, [room.label(number) for number in newest]

    count, locked, names = page.follow(read)
    told = f"{counted(count, 'student')} {'has' if count == 1 else 'have'} joined" if count else "Nobody has joined yet"
    tags = "".join(f"<bdi>{escape(name)}</bdi> " for name in names)
    st.html(f'<div class="mfl-joined" data-testid="joined"><b>{told}{" · locked" * locked}</b><p>{tags}</p></div>')
