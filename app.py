"""The app's entry: `streamlit run app.py`."""

from mfl.ui.navigation import chosen_page

chosen_page().run()
