"""Two views of one objective space, side by side, that turn and zoom as one."""

from typing import Any

from explorer.figures.common.space import Space
from explorer.figures.common.style import Trace

_TOP = 0.93  # the titles stand above


def pair_layout(space: Space, titles: tuple[str, str] | None = None) -> dict[str, Any]:
    """`space` must have no parallel coordinates. Titles are plotly's markup."""
    layout, height = space.layout(), (0, _TOP if titles else 1)
    if space.flat:
        layout["yaxis"] |= {"domain": height}
        layout["xaxis2"] = layout["xaxis"] | {"domain": (0.53, 1), "matches": "x", "anchor": "y2"}
        layout["yaxis2"] = layout["yaxis"] | {"matches": "y", "anchor": "x2", "title": None}
        layout["xaxis"] |= {"domain": (0, 0.47)}
    else:
        layout["scene2"] = layout["scene"] | {"domain": {"x": (0.5, 1), "y": height}}
        layout["scene"] |= {"domain": {"x": (0, 0.5), "y": height}}
    place = {"xref": "paper", "yref": "paper", "y": 1, "xanchor": "center", "yanchor": "top"}
    layout["annotations"] = [
        {"text": title, "x": x, "showarrow": False, "font": {"size": 16}, **place}
        for title, x in zip(titles or (), (0.25, 0.75), strict=False)
    ]
    return layout


def pair_traces(space: Space, left: list[Trace], right: list[Trace]) -> list[Trace]:
    """A name that both panels draw stands in the legend once."""
    place = {"xaxis": "x2", "yaxis": "y2"} if space.flat else {"scene": "scene2"}
    known = {trace["name"] for trace in left if len(trace["x"])}
    again = {"showlegend": False}
    return left + [trace | place | (again if trace["name"] in known else {}) for trace in right]
