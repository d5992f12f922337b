"""The app's entry: `streamlit run app.py`."""

from mfl.ui.delivery import wait_until_sent
from mfl.ui.navigation import chosen_page

chosen_page().run()
wait_until_sent()
