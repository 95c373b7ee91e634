"""Traces in the plane."""

from types import MappingProxyType
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cbook import boxplot_stats
from matplotlib.ticker import MaxNLocator, NullFormatter, PercentFormatter, StrMethodFormatter

from explorer.arrays import Floats
from explorer.errors import InputError
from explorer.figures.common.style import GREY, GRID
from explorer.figures.printing.values import (
    POINTS_A_PIXEL,
    Json,
    Scales,
    array,
    colour,
    line_look,
    note_look,
    plain,
    symbol,
)

# plotly names the side of the point that a text is on, and matplotlib the text's own side.
_ALIGNMENTS = MappingProxyType({"top": "bottom", "bottom": "top", "left": "right", "right": "left"})


def draw_markers(
    axes: Axes, x: Any, y: Any, marker: Json, colours: Floats, sizes: Floats, **more: Any
) -> None:
    """`sizes` are in points, one for each."""
    names = np.broadcast_to(marker.get("symbol", "circle"), len(x))
    for name in np.unique(names).tolist():
        (shape, is_open), rows = symbol(name), names == name
        rim = colour(marker["line"]["color"]) if "color" in marker.get("line", {}) else "white"
        paint = {"facecolors": "none", "edgecolors": colours[rows], "linewidths": 0.6}
        if not is_open:
            paint = {
                "facecolors": colours[rows],
                "edgecolors": [rim],
                "linewidths": 0.2 * (shape == "o"),
            }
        areas = (sizes[rows] * (0.8 if shape == "D" else 1)) ** 2
        axes.scatter(x[rows], y[rows], areas, marker=shape, **paint, **more)


def draw_texts(axes: Axes, x: Any, y: Any, trace: Json) -> None:
    """Those whose point is in view. Axes that follow the data make room for them."""
    sides = np.broadcast_to(trace.get("textposition", "middle center"), len(x)).tolist()
    ink = colour(trace.get("textfont", {}).get("color"))
    for a, b, text, side in zip(x, y, trace.get("text") or (), sides, strict=False):
        va, ha = (_ALIGNMENTS.get(word, "center") for word in side.split())
        if np.isfinite([a, b]).all():
            axes.update_datalim([(a, b)])
            look = {"color": ink, "zorder": 10**6, "ha": ha, "va": va, **note_look()}
            axes.annotate(plain(text), (a, b), **look)
    axes.margins(0.09)


def draw_in_plane(axes: Axes, traces: list[Json], scales: Scales, stacked: bool) -> None:
    reached = 0.0
    for layer, trace in enumerate(traces, start=3):
        kind, marker, x = (
            trace.get("type", "scatter"),
            trace.get("marker", {}),
            array(trace.get("x")),
        )
        if not len(x):
            continue
        if kind == "box":
            _box(axes, x, trace["y0"], marker)
            continue
        y = array(trace["y"])
        if kind == "scatter":
            _scatter(axes, x, y, trace, scales, {"zorder": layer, "alpha": trace.get("opacity")})
        elif kind == "bar":
            axes.barh(
                y, x, trace.get("width", 0.8), left=reached, color=scales.colours(marker, len(x))
            )
            reached += x[0] * stacked
        elif kind == "heatmap":
            scale = scales.of(trace, z := array(trace["z"]))
            axes.pcolormesh(x, y, z, cmap=scale.cmap, rasterized=True).set_norm(scale.norm)
        else:
            raise InputError(f"A trace of the type {kind!r} cannot be exported.")


def _scatter(axes: Axes, x: Any, y: Any, trace: Json, scales: Scales, look: Json) -> None:
    mode, marker, line = trace.get("mode", "lines"), trace.get("marker", {}), trace.get("line", {})
    if trace.get("fill"):
        axes.fill(x, y, color=colour(trace.get("fillcolor")), linewidth=0, **look)
    elif "lines" in mode:
        steps = {"hv": "steps-post", "vh": "steps-pre"}.get(line.get("shape", ""), "default")
        axes.plot(x, y, drawstyle=steps, **line_look(line), **look)
    if "markers" in mode:
        sizes = POINTS_A_PIXEL * np.broadcast_to(array(marker.get("size", 6)), len(x))
        draw_markers(axes, x, y, marker, scales.colours(marker, len(x)), sizes, **look)
    if "text" in mode:
        draw_texts(axes, x, y, trace)


def _box(axes: Axes, values: Floats, place: float, marker: Json) -> None:
    """`Axes.boxplot` has no argument for lying down that suits both matplotlib 3.9 and 3.11."""
    (stats,) = boxplot_stats(values)
    marks = [stats[name] for name in ("whislo", "q1", "med", "q3", "whishi")]
    low, q1, _, q3, high = marks
    look: dict[str, Any] = {"color": colour(marker.get("color")), "linewidth": 0.7}
    reach = 0.275 * np.array([0.5, 1, 1, 1, 0.5])
    axes.vlines(marks, place - reach, place + reach, **look)
    heights = place + 0.275 * np.array([0, -1, 1, 0])
    axes.hlines(heights, [low, q1, q1, q3], [q1, q3, q3, high], **look)


def dress_axis(axes: Axes, name: str, settings: Json, *, labelled: bool = True) -> None:
    """`name` is "x" or "y". Call it once the traces are drawn."""
    axis, logarithmic = getattr(axes, f"{name}axis"), settings.get("type") == "log"
    if logarithmic:
        axes.set(**{f"{name}scale": "log"})
        axis.set_major_formatter(StrMethodFormatter("{x:g}"))
        low, high = sorted(axis.get_view_interval())
        axis.set_minor_formatter(StrMethodFormatter("{x:g}") if high < 8 * low else NullFormatter())
    elif "tickvals" in settings:
        ticks = [plain(text) for text in settings["ticktext"]]
        upright = name == "x" and sum(map(len, ticks)) > 45
        axis.set_ticks(array(settings["tickvals"]), ticks, rotation=90 * upright)
    elif settings.get("type") != "category":
        axis.set_major_locator(MaxNLocator(settings.get("nticks", 6), steps=[1, 2, 5, 10]))
        if "%" in settings.get("tickformat", ""):
            axis.set_major_formatter(PercentFormatter(1, 0))
    if settings.get("range"):
        axes.set(
            **{
                f"{name}lim": 10.0 ** np.array(settings["range"])
                if logarithmic
                else settings["range"]
            }
        )
    axis.set_label_text(plain(settings.get("title")) if labelled else "")
    axis.set_tick_params(label1On=labelled and settings.get("showticklabels", True), color=GREY)
    if settings.get("showgrid", True):
        axis.grid(color=settings.get("gridcolor", GRID), linewidth=0.4)
    if settings.get("zeroline"):
        (axes.axvline if name == "x" else axes.axhline)(0, color=GREY, linewidth=0.5)
    if not settings.get("visible", True):
        axis.set_visible(False)
        axes.spines["bottom" if name == "x" else "left"].set_visible(False)
    if "scaleanchor" in settings:
        axes.set_aspect(
            settings.get("scaleratio", 1), "datalim" if not settings.get("range") else "box"
        )
