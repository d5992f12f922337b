from io import BytesIO
from zipfile import ZipFile

import pytest
from playwright.sync_api import expect

from mfl.lessons.exercises import sheets
from mfl.lessons.exercises.topics import TOPICS, exercise


@pytest.mark.portable
def test_practice_is_marked_remembered_and_printed(app, host):
    def choose(part):
        app.sidebar.get_by_text(part).click()
        app.settle()

    first, second = exercise(0, 1)[1], exercise(0, 2)[1]
    app.go("lessons")
    choose("Why greedy fails")
    app.page.get_by_role("button", name="Never").click()
    app.settle()
    choose("Practice")
    app.press(first.answer)
    expect(app.page.get_by_text(f"Right: {first.key}.")).to_be_visible()
    expect(app.page.get_by_text(first.working[0])).to_be_hidden()
    app.page.get_by_role("button", name="Next exercise").click()
    app.fill("Your answer", second.answer + 1)
    expect(app.page.get_by_text(second.working[-1])).to_be_visible()
    assert app.fits()

    app.go("lessons")
    expect(app.page.get_by_text("Why greedy fails ✓")).to_be_visible()
    choose("Practice")
    expect(app.page.get_by_text("1 of 2 right")).to_be_visible()
    expect(app.page.get_by_role("heading", name="3. Primal-dual")).to_be_visible()
    app.press("Forget my answers")
    app.page.wait_for_function("localStorage['mfl-progress'] === '{}'")
    app.press("Print sheets")
    app.page.get_by_label("Sheets", exact=True).fill("2")
    app.page.get_by_label("Seed of the sheets", exact=True).fill("77")  # and no Enter
    saved = app.download("Download sheets and key")
    with ZipFile(saved) as archive, ZipFile(BytesIO(sheets.download(77, 2, list(TOPICS))[1])) as wanted:
        assert list(map(archive.read, archive.namelist())) == list(map(wanted.read, wanted.namelist()))
        assert [archive.read(name).count(b"<li>") for name in archive.namelist()] == [0, 18]
    app.key("Escape")
    app.press("Print sheets")
    expect(app.page.get_by_label("Seed of the sheets", exact=True)).to_have_value("77")
    app.key("Escape")
    if host == "app":
        app.visit("Class")
        expect(app.page.get_by_text("mfl app --class")).to_be_visible()
