"""The paper that the app is built on."""

import streamlit as st


def credit() -> None:
    st.caption(
        "After *Online Multi-Facility Location*, by Markarian, Kassar and Yunis "
        "([arXiv 2006.16762](https://arxiv.org/abs/2006.16762))."
    )
