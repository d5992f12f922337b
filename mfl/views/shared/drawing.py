"""Draws a page's parts with Streamlit, and hands what the visitor does with them to the tab."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from secrets import token_hex
from typing import Any

import pandas as pd
import streamlit as st

from mfl.board import assets
from mfl.board.parts import (
    Box,
    Button,
    Canvas,
    Change,
    Chart,
    Choice,
    Columns,
    Field,
    Fold,
    Grid,
    Html,
    Link,
    Number,
    Part,
    Parts,
    Progress,
    Several,
    Text,
    Toggle,
    Upload,
    plain,
)
from mfl.views.shared import page
from mfl.views.shared.pending import pending

_HEADING = "\0"  # before a group's heading, where it stands among a list's values
_WRITERS: Mapping[str, Callable[..., object]] = {
    "title": partial(st.header, anchor=False),
    "heading": partial(st.subheader, anchor=False),
    "caption": st.caption,
    "info": st.info,
    "success": st.success,
    "warning": st.warning,
    "error": st.error,
}


def bound(name: str, value: object, change: Change) -> dict[str, Any]:
    """Arguments that tie a widget to `value`, and hand each change to `change`."""
    widgets: dict[str, tuple[str, object]] = st.session_state.setdefault("widgets", {})
    (key, shown), changes = widgets.get(name, (name, None)), pending().changes
    if key not in st.session_state or shown != value:
        key = f"{name}/{token_hex(4)}"
        widgets[name] = (key, value)
    st.session_state[key] = value  # each time, since Streamlit may make the widget anew

    def changed() -> None:
        # Messages on their way still carry what a widget showed before the state changed, and Streamlit takes that
        # for the user's doing. So a new value gets a new widget, and only a change to that one counts.
        current, old = widgets[name]
        if key == current and (new := st.session_state[key]) != old:
            widgets[name] = (key, new)
            changes.append(partial(change, new))

    return {"key": key, "on_change": changed}


class Drawer:
    """Draws one region. Widgets are named by the region and their labels."""

    def __init__(self, region: str, screen: str = "") -> None:
        self._region, self._screen = region, screen
        self._names: Counter[str] = Counter()
        self._in_form: list[Callable[[], None]] | None = None  # a form's fields report only when it is sent
        self._in_row, self._pending = False, pending()

    def draw(self, parts: Parts) -> None:
        for part in parts:
            self._part(part)

    def _name(self, label: str) -> str:
        self._names[label] += 1
        return f"{label.lower()}/{self._region}/{self._names[label]}"

    def _bound(self, label: str, value: object, change: Change) -> dict[str, Any]:
        tied = bound(self._name(label), value, change)
        if self._in_form is not None:
            self._in_form.append(tied.pop("on_change"))
        return tied

    def _part(self, part: Part) -> None:
        match part:
            case Text():
                self._text(part)
            case Html(html):
                st.html(html)
            case Link(query):
                st.code(f"{st.context.url}?{query}", language=None)
            case Progress(share, text):
                st.progress(share, plain(text))
            case Canvas():
                style = "".join(assets.sources()[name] for name in assets.STYLES)
                mount = st.components.v2.component(
                    "mfl_board", js=page.web("board.js"), css=style, isolate_styles=False
                )
                mount(key=f"board-{self._screen}", data={"screen": self._screen})
            case Chart():
                _chart(part)
            case Choice():
                self._choice(part)
            case Several():
                self._several(part)
            case Toggle(label, value, change, look, disabled):
                widget = st.checkbox if look == "tick" else st.toggle
                widget(label, disabled=disabled, **self._bound(label, value, change))
            case Number():
                self._number(part)
            case Field(label, value, change, placeholder, tip):
                st.text_input(label, placeholder=placeholder, help=tip or None, **self._bound(label, value, change))
            case Button():
                self._button(part)
            case Upload():
                self._upload(part)
            case Grid():
                self._grid(part)
            case Box():
                self._box(part, st)
            case Columns(boxes, shares):
                for column, box in zip(st.columns(list(shares) or len(boxes)), boxes, strict=True):
                    self._box(box, column)
            case Fold(label, parts, "popover"):
                with st.popover(label, width="stretch", key=self._name("popover")):
                    self.draw(parts)
            case Fold(label, parts, look):
                with st.expander(label, expanded=look == "open"):
                    self.draw(parts)

    def _text(self, part: Text) -> None:
        text = part.text if part.markdown else plain(part.text)
        if part.look == "code":
            st.code(part.text, language=None, wrap_lines=True)
        elif part.look == "body":
            st.markdown(text, help=part.help or None, width="content" if self._in_row else "stretch")
        else:
            _WRITERS[part.look](text)

    def _box(self, box: Box, parent: Any) -> None:
        outer = self._in_form, self._in_row
        if box.look == "form":
            parent, self._in_form = parent.form(box.name, border=False), []
        self._in_row = box.look != "stack"
        alignment = {"stack": "top", "row": "center", "form": "bottom"}[box.look]
        key = box.name if box.name and box.look != "form" else None
        gap = "xsmall" if self._in_row else "small"
        with parent.container(key=key, horizontal=self._in_row, vertical_alignment=alignment, gap=gap):
            self.draw(box.parts)
        self._in_form, self._in_row = outer

    def _choice(self, part: Choice) -> None:
        groups = part.groups or {part.label: list(part.choices)}
        if part.look == "radio":
            for heading, values in groups.items():
                tied = self._bound(heading, part.value if part.value in values else None, part.change)
                st.radio(heading, values, None, part.choices.__getitem__, help=part.help or None, **tied)
            return

        # Streamlit's list knows no groups. So their headings are rows of it, and choosing one changes nothing.
        def words(value: str) -> str:
            return f"— {value[1:]} —" if value.startswith(_HEADING) else part.choices.get(value, value)

        def change(value: str | None) -> object:
            return None if value is None or value.startswith(_HEADING) else part.change(value)

        rows = [row for heading, values in groups.items() for row in [_HEADING + heading, *values]]
        st.selectbox(
            part.label,
            rows if part.groups else list(part.choices),
            None if part.value is None else 0,
            words,
            help=part.help or None,
            placeholder=part.placeholder or None,
            disabled=part.disabled,
            accept_new_options=part.look == "list or typed",
            **self._bound(part.label, part.value, change),
        )

    def _several(self, part: Several) -> None:
        given: dict[str, Any] = self._bound(part.label, list(part.value), part.change)
        given |= {"format_func": part.choices.__getitem__, "help": part.help or None}
        if part.look == "pills":
            st.pills(part.label, list(part.choices), selection_mode="multi", **given)
        else:
            st.multiselect(part.label, list(part.choices), max_selections=part.most, **given)

    def _number(self, part: Number) -> None:
        kind: Any = type(part.step)  # Streamlit wants all of one type
        least, most, value = (
            None if number is None else kind(number) for number in (part.least, part.most, part.value)
        )
        given: dict[str, Any] = {
            "step": part.step,
            "help": part.help or None,
            **self._bound(part.label, value, part.change),
        }
        if part.look == "slider":
            st.slider(part.label, least, most, **given)
        else:
            given |= {"value": None, "placeholder": part.placeholder} if part.placeholder else {}
            st.number_input(part.label, least, most, format="%d" if kind is int else "%.15g", **given)

    def _button(self, part: Button) -> None:
        fields = self._in_form

        def pressed() -> None:
            for report in fields or ():
                report()
            self._pending.presses.append(part.press)

        widget = st.button if fields is None else st.form_submit_button
        widget(
            part.label,
            key=self._name(part.label),
            on_click=pressed,
            type=part.look,
            disabled=part.disabled,
            shortcut=part.shortcut,
            width="stretch" if part.wide else "content",
        )

    def _upload(self, part: Upload) -> None:
        def changed() -> None:
            file = st.session_state[key]
            self._pending.changes.append(partial(part.change, file.getvalue() if file else None))

        st.file_uploader(part.label, key=(key := self._name(part.label)), on_change=changed)

    def _grid(self, part: Grid) -> None:
        def changed() -> None:
            rows = {int(row): dict(cells) for row, cells in st.session_state[key]["edited_rows"].items()}
            self._pending.changes.append(partial(part.change, rows))

        table = pd.DataFrame({label: _typed(cells) for label, cells in part.columns.items()})
        table.index += 1
        st.markdown(f"**{part.label}**")
        st.data_editor(table, key=(key := self._name(part.label)), on_change=changed, placeholder="", height=350)


def _typed(cells: Sequence[object]) -> Any:
    """A column with gaps holds whole numbers, which pandas would take for objects or floats."""
    return pd.array(cells, dtype="Int64") if None in cells else cells


def _chart(part: Chart) -> None:
    """Streamlit builds a changed chart afresh, deaf to clicks meanwhile. So it changes only with its basis."""
    basis, figure = st.session_state.get(f"figure {part.name}", (None, None))
    if basis != (now := (part.name, part.basis, page.is_dark())):
        figure = part.make(page.is_dark())
        st.session_state[f"figure {part.name}"] = now, figure

    def clicked() -> None:
        for point in st.session_state[part.name].selection.points[:1]:
            if part.pick:
                pending().presses.append(partial(part.pick, point.get("customdata")))

    picking = {"on_select": clicked, "selection_mode": "points"} if part.pick else {}
    page.chart(figure, key=part.name, height=part.height, **picking)
