"""The server: Streamlit's pages and our routes, on one port. Start it with `streamlit run app.py`."""

import streamlit as st

from mfl.views import server

app = st.App(server.MAIN_SCRIPT, routes=server.routes(), middleware=server.middleware(), lifespan=server.lifespan)
