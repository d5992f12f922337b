"""One colour for each thing, on the board and in charts. The hues are Okabe and Ito's, and Paul Tol's."""

from html import escape
from typing import TYPE_CHECKING
from zlib import crc32

from mfl.algorithms.registry import BUILT_IN

if TYPE_CHECKING:  # the board reads the palette, and does without Plotly
    import plotly.graph_objects as go

# Each role has a shade for a light page and one for a dark page.
PALETTE = {
    "online": ("#0066a6", "#5cb8f0"),
    "best": ("#00795a", "#35c79a"),
    "newcomer": ("#c24e00", "#ffa33d"),
    "opening": ("#7b4fb0", "#b99aea"),
    "connection": ("#0066a6", "#5cb8f0"),
    "earlier": ("#66707f", "#98a3b4"),
    "unpaid": ("#aab2be", "#566070"),
    "failed": ("#b3125e", "#ff7eb3"),
    "ink": ("#1b2330", "#eef1f6"),
    "muted": ("#566070", "#a7b0bf"),
    "rule": ("#d5dae2", "#343e4e"),
    "paper": ("#ffffff", "#10151d"),
    "land": ("#f8f9fb", "#181f2a"),
    "water": ("#d9e9f5", "#0c2337"),
}

# Mid tones, which read on both pages.
_ALGORITHM_COLOURS = (
    "#2b83c6",
    "#33bbc5",
    "#8a6fd1",
    "#d6455d",
    "#e08bb0",
    "#d9a21b",
    "#8f9a2c",
    "#e2702a",
    "#a8499a",
    "#8a8f98",
    "#1f9e78",
    "#5560d8",
)
_GUEST_COLOURS = ("#a9714b", "#c850c8", "#5f8f8f")


def colour(role: str, dark: bool) -> str:
    return PALETTE[role][dark]


def algorithm_colour(algorithm: str) -> str:
    ours = [kind.id for kind in BUILT_IN]
    if algorithm in ours:
        return _ALGORITHM_COLOURS[ours.index(algorithm) % len(_ALGORITHM_COLOURS)]
    return _GUEST_COLOURS[crc32(algorithm.encode()) % len(_GUEST_COLOURS)]


def as_text(words: str) -> str:
    """For Plotly, which reads tags, and would show `&quot;` as it stands."""
    return escape(words, quote=False)


def styled(figure: "go.Figure") -> "go.Figure":
    """The figure, with text that reads on a projector and no wasted margin."""
    figure.update_layout(
        font_size=15,
        margin={"l": 10, "r": 10, "t": 40 if figure.layout.title.text else 10, "b": 10},
        legend_font_size=14,
        hoverlabel_font_size=14,
    )
    figure.update_xaxes(title_font_size=15, tickfont_size=14, automargin=True)
    figure.update_yaxes(title_font_size=15, tickfont_size=14, automargin=True)
    return figure
