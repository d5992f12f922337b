"""Your data: from a spreadsheet or a benchmark file to a scenario."""

import streamlit as st

from mfl.ui import importing_controls as controls
from mfl.ui import importing_preview as preview
from mfl.ui import page

workspace = page.begin()
draft = controls.current()

if draft is None:
    st.header("Put your own sites and customers on the board", anchor=False)
    controls.upload(
        "Drop a CSV, TSV or Excel file here, or one for sites and one for customers. "
        "Saved scenarios and OR-Library, UflLib and TSPLIB files work too."
    )
    controls.refusal()
    preview.templates()
    st.caption("Customers arrive in the order of their rows. City names: GeoNames (CC BY 4.0).")
else:
    with st.sidebar:
        controls.settings(draft)
    with st.container(horizontal=True, vertical_alignment="center"):
        preview.headline(draft)
        index = controls.table_choice(draft)
        preview.open_buttons(draft, workspace)
    controls.refusal()
    if draft.tables:
        controls.columns(draft, index)
    preview.panels(draft, index)
    preview.verdict(draft)
