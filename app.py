"""The app's entry: `streamlit run app.py`."""

from mfl.views.shared.delivery import wait_until_sent
from mfl.views.shared.navigation import chosen_page

chosen_page().run()
wait_until_sent()
