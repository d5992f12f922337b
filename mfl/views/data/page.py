"""Your data: from a spreadsheet or a benchmark file to a scenario."""

import streamlit as st

from mfl.views.data import columns, controls, preview, questions
from mfl.views.data.draft import Draft
from mfl.views.shared import page


def your_data() -> None:
    preview.style()
    if draft := controls.current():
        _reading(draft)
    else:
        _welcome()


def _welcome() -> None:
    st.sidebar.markdown(
        """
        **What a table can say**

        **Cost** is what it takes to open a site.

        **Weight** is a customer's size, such as its demand. Its distance to a site counts that many times.

        Customers arrive in the order of their rows.

        Your own column names will do: next you see how they were read, and can correct that.
        """
    )
    st.header("Put your own sites and customers on the board", anchor=False)
    controls.upload(
        "Drop a CSV, Excel, ODS or GeoJSON file here, or one each for sites, customers and distances. "
        "Saved scenarios and benchmark files work too."
    )
    controls.refusal()
    preview.templates()
    st.caption("Cities: GeoNames (CC BY 4.0). Map: Natural Earth.")


def _reading(draft: Draft) -> None:
    with st.sidebar:
        controls.settings(draft)
    with st.container(horizontal=True, vertical_alignment="center"):
        preview.headline(draft)
        index = columns.table_choice(draft)
        preview.open_buttons(draft, page.tab().workspace)
    preview.origins(draft)
    controls.refusal()
    if draft.all_tables:
        columns.choose(draft, index)
    questions.offer(draft)
    # On a small screen the rows may need scrolling; a question or a doubt must not.
    questions.ask(draft)
    preview.remarks(draft)
    preview.panels(draft, index)
