"""A tab with no socket and no Streamlit, worked through its parts as a host would."""

import json
from urllib.parse import parse_qsl

from mfl.board import address
from mfl.board.parts import Button, Choice, Done, Download, Text, walk
from mfl.board.pictures.pieces import Packer
from mfl.board.protocol import Numbered
from mfl.board.results import Results
from mfl.board.state import State
from mfl.board.tab import Tab
from mfl.board.workspace import Workspace
from mfl.optimum import Subscription
from mfl.optimum.live.watcher import SOLVER
from mfl.scenarios.presets import towns
from mfl.views.pages import PAGES


class Prompt:
    """A solver's host that answers only when it has finished, so that equal states give equal screens."""

    def watch(self, owner, scenario, cursor, only_cursor, on_news, grace):
        return SOLVER.settled(scenario, 60)

    def release(self, owners):
        pass


def workspace(scenario=None, name=None, host=SOLVER, patience=None):
    state = State.at_end(scenario or towns(), name=name or ("Your own" if scenario else "Three towns"))
    return Workspace(state, Results(Subscription(host), patience))


def filled(parcel):
    """A packed message, with each piece in its place."""

    def fill(value):
        if isinstance(value, dict):
            return parcel["pieces"][value["$piece"]] if "$piece" in value else {k: fill(v) for k, v in value.items()}
        return [fill(item) for item in value] if isinstance(value, list) else value

    return fill(parcel["message"])


class Visit:
    def __init__(self, page="playground", scenario=None, query=None, patience=None):
        self.tab, self.made, self.told = Tab(workspace(scenario, host=Prompt(), patience=patience), None), 0, ""
        self.workspace = self.tab.workspace
        if query:
            address.restore(self.workspace, dict(parse_qsl(query, keep_blank_values=True)))
        self.go(page, linked=bool(query))

    def go(self, page, linked=False):
        self.page, self.layout = page, self.tab.show(PAGES[page].screen, linked)
        return self

    def elsewhere(self):
        """This page's link, opened afresh."""
        return Visit(self.page, query=self.frame().address)

    def frame(self, *edits):
        numbered = [Numbered(self.made + n, self.tab.screen.name, edit) for n, edit in enumerate(edits, 1)]
        self.made += len(edits)
        frame = self.tab.answer(numbered)[0]
        self.go(self.page)
        return frame

    def picture(self):
        return filled(json.loads(Packer().pack(self.frame().picture)))

    def totals(self):
        """Of each run on the board, at the cursor."""
        picture, totals = self.picture(), []
        for panel in picture["panels"]:
            if panel["run"] is not None:
                arrivals = [each for chunk in panel["run"] for each in chunk["arrivals"]][: picture["cue"]["cursor"]]
                totals.append(arrivals[-1]["opening"] + arrivals[-1]["connection"] if arrivals else 0)
        return totals

    def parts(self):
        """Those within reach: an open dialog's, or else the page's."""
        return list(walk(self.tab.show_dialog() or [*self.layout.sidebar, *self.layout.body]))

    def part(self, label):
        found = [part for part in self.parts() if getattr(part, "label", "").startswith(label)]
        return min(found, key=lambda part: len(part.label))

    def words(self):
        return " ".join(part.text for part in self.parts() if isinstance(part, Text))

    def perform(self, act):
        """Gives a download's content."""
        match outcome := self.tab.perform(act):
            case Done(told, page, linked) if page:
                self.told = told
                self.go(page, linked)
            case _:
                self.go(self.page)
        return outcome.make() if isinstance(outcome, Download) else None

    def set(self, label, value):
        control = self.part(label)
        assert not isinstance(control, Choice) or value in control.choices
        self.perform(lambda: control.change(value))
        return self

    def press(self, label):
        button = next(part for part in self.parts() if isinstance(part, Button) and part.label.startswith(label))
        assert not button.disabled
        return self.perform(button.press)

    def close(self):
        self.perform(Done)
