"""Navigation."""

import streamlit as st

st.navigation(
    [
        st.Page("pages/playground.py", title="Playground", default=True),
        st.Page("pages/steps.py", title="Step by step"),
        st.Page("pages/compare.py", title="Compare"),
        st.Page("pages/lessons.py", title="Lessons"),
        st.Page("pages/play.py", title="Play"),
        st.Page("pages/experiments.py", title="Experiments"),
        st.Page("pages/data.py", title="Your data"),
        st.Page("pages/briefing.py", title="Briefing"),
    ],
    position="top",
).run()
