from mfl.ui import page

page.begin()
