"""Tells the Class page where Streamlit's server listens."""

import streamlit as st

from mfl.board.screens.screen import Screen
from mfl.board.workspace import Workspace
from mfl.classroom.network import Server
from mfl.classroom.page import class_screen
from mfl.views import server


def classroom(workspace: Workspace) -> Screen:
    is_public = st.get_option("server.address") in ("0.0.0.0", "::")
    return class_screen(workspace, Server(st.get_option("server.port"), server.base(), is_public))
