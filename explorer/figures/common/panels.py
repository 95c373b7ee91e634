"""Views of one objective space, side by side, that turn and zoom as one."""

from collections.abc import Sequence
from typing import Any

from explorer.figures.common.space import Space
from explorer.figures.common.style import Trace

_TOP = 0.93  # the titles stand above
_GAP = 0.03  # on either side of the border between two plane panels


def panel_layout(space: Space, titles: Sequence[str] = ("", "")) -> dict[str, Any]:
    """A panel for each title, in plotly's markup. `space` must have no parallel coordinates."""
    own, count, height = space.layout(), len(titles), (0, _TOP if any(titles) else 1)
    layout: dict[str, Any] = {**own, "annotations": []}
    for k, title in enumerate(titles):
        left, right, suffix = k / count, (k + 1) / count, _suffix(k)
        if space.flat:
            across = {"domain": (left + _GAP * (k > 0), right - _GAP * (right < 1))}
            tied: dict[str, Any] = {"matches": "x", "anchor": f"y{suffix}"} if k else {}
            layout[f"xaxis{suffix}"] = own["xaxis"] | across | tied
            tied = {"matches": "y", "anchor": f"x{suffix}", "title": None} if k else {}
            layout[f"yaxis{suffix}"] = own["yaxis"] | {"domain": height} | tied
        else:
            layout[f"scene{suffix}"] = own["scene"] | {"domain": {"x": (left, right), "y": height}}
        place = {"xref": "paper", "yref": "paper", "y": 1, "xanchor": "center", "yanchor": "top"}
        look = {"x": (left + right) / 2, "showarrow": False, "font": {"size": 16}}
        layout["annotations"] += [{"text": title, **look, **place}] if title else []
    return layout


def panel_traces(space: Space, *panels: list[Trace]) -> list[Trace]:
    """A name that several panels draw stands in the legend once."""
    traces, known = list(panels[0]), set[str]()
    for k, panel in enumerate(panels[1:], start=1):
        suffix = _suffix(k)
        place = (
            {"xaxis": f"x{suffix}", "yaxis": f"y{suffix}"}
            if space.flat
            else {"scene": f"scene{suffix}"}
        )
        known |= {trace["name"] for trace in panels[k - 1] if len(trace["x"])}
        traces += [t | place | ({"showlegend": False} if t["name"] in known else {}) for t in panel]
    return traces


def _suffix(index: int) -> str:
    return str(index + 1) if index else ""
