"""One look for every figure: what each colour means, and the layout around the data.

The hues follow Okabe and Ito's palette for colour-blind readers, at a lightness that reads on white
and on near-black. A meaning always has a symbol or a dash as well as a colour.
"""

import html
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, Self

import plotly.graph_objects as go

Trace = dict[str, Any]
"""A plotly trace as a plain dictionary, which is far cheaper to make than a graph object."""

BLUE = "#1f83d0"
SKY = "#7cc0ee"
GREEN = "#00a878"
AMBER = "#e69f00"
VERMILION = "#e0600f"
PINK = "#cc6fa7"
VIOLET = "#8b6fe0"
GREY = "#8b929c"
INK = "#010203"  # the scene swaps it for the theme's text colour
GRID = "#d9dde3"  # and this for a dark grey on a dark theme
CLEAR = "rgba(0,0,0,0)"

SERIES = (BLUE, AMBER, GREEN, PINK, VERMILION, VIOLET, SKY, GREY)
"""For things that differ only by name: algorithms, sets, components."""
SYMBOLS = (
    "circle",
    "diamond",
    "square",
    "cross",
    "circle-open",
    "diamond-open",
    "square-open",
    "x",
)
DASHES = ("solid", "dash", "dot", "dashdot", "longdash", "longdashdot")
SEQUENTIAL = "Viridis"
DIVERGING = ((0.0, BLUE), (0.5, "#b9bec6"), (1.0, VERMILION))


@dataclass(frozen=True)
class Style:
    """How one meaning is drawn. `name` goes into the legend; escape a user's text first."""

    name: str
    colour: str
    symbol: str = "circle"
    size: float = 9
    opacity: float = 1.0
    dash: str = "solid"
    width: float = 2.5

    def named(self, name: str) -> Self:
        return replace(self, name=name)


FRONT = Style("First front", BLUE)
BEHIND = Style("Later fronts", SKY, "circle-open", 8)
INFEASIBLE = Style("Infeasible", GREY, "square-open", 8)
OFFSPRING = Style("New", GREEN, "diamond", 9)
DROPPED = Style("Dropped", VERMILION, "x", 7, opacity=0.7)
TRUE_FRONT = Style("True front", GREY, size=3, opacity=0.5, dash="dot")
MODEL = Style("Fitted surface", AMBER, opacity=0.35, width=3)
EXTREME = Style("Extreme points", PINK, "square", 13)
IDEAL = Style("Ideal point", INK, "cross", 12)
UPLOADED = Style("Your front", VIOLET, "diamond-open", 9)
ARCHIVE = Style("Archive", PINK, size=4, opacity=0.6)
SELECTED = Style("Selected", INK, "circle-open", 22)
POINTS = FRONT.named("Points")
INTERCEPT_PLANE = Style("Intercept plane", PINK, opacity=0.15, dash="dot", width=2)
KNEE = Style("Knees", INK, "diamond", 17)
GUIDE = Style("", GREY, size=4, opacity=0.7, width=1.2)


def series_style(index: int, name: str) -> Style:
    colour, symbol = SERIES[index % len(SERIES)], SYMBOLS[index % len(SYMBOLS)]
    return Style(name, colour, symbol, dash=DASHES[index % len(DASHES)])


def escape(text: str) -> str:
    """A user's text, safe in plotly's labels and hover templates."""
    return html.escape(text, quote=False).replace("%", "&#37;").replace("$", "&#36;")


def stands_for(trace: Trace, columns: Iterable[tuple[str, Any]] = ()) -> Trace:
    """The trace, with the columns to export in place of its coordinates. An aid has none."""
    return trace | {"meta": {"columns": [list(column) for column in columns]}}


def axis_2d(title: str = "", **settings: Any) -> dict[str, Any]:
    look = {"gridcolor": GRID, "zeroline": False, "automargin": True, "exponentformat": "e"}
    look["minexponent"] = 5
    return {"title": {"text": title, "standoff": 6}, **look, **settings}


def make_figure(traces: list[Trace], **layout: Any) -> go.Figure:
    """A figure in the project's look. Importing Streamlit spoils plotly's default template."""
    look = {
        "template": {"layout": {"colorway": SERIES, "xaxis": axis_2d(), "yaxis": axis_2d()}},
        "paper_bgcolor": CLEAR,
        "plot_bgcolor": CLEAR,
        "font": {"size": 14, "color": INK},
        "margin": {"l": 8, "r": 8, "t": 8, "b": 8},
        "legend": {
            "orientation": "h",
            "x": 0,
            "y": 1,
            "yanchor": "bottom",
            "itemsizing": "constant",
        },
        "hovermode": "closest",
    }
    # Checking every property is four fifths of the cost, so the tests do it instead.
    return go.Figure(traces, look | layout, _validate=False)
