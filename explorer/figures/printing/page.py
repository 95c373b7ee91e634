"""A figure's panels, legend, colour bar and notes on a sheet of a given width."""

import re
import textwrap
from collections import defaultdict
from types import MappingProxyType
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, Rectangle
from matplotlib.transforms import Bbox, blended_transform_factory

from explorer.arrays import Floats
from explorer.figures.common.style import GREY
from explorer.figures.printing.composite import in_plain_traces
from explorer.figures.printing.panels import (
    Domain,
    Place,
    axis_settings,
    panel_domain,
    place_of,
    title_of,
)
from explorer.figures.printing.plane import draw_in_plane, dress_axis
from explorer.figures.printing.space import CameraView, draw_in_space
from explorer.figures.printing.values import (
    PRINT_INK,
    Json,
    Scales,
    array,
    colour,
    line_look,
    note_look,
    plain,
    symbol,
)

WIDTHS = MappingProxyType({"column": 8.5, "page": 17.5})  # centimetres
STYLE = {
    **dict.fromkeys(("font.size", "axes.labelsize"), 8),
    **dict.fromkeys(("xtick.labelsize", "ytick.labelsize", "legend.fontsize"), 7),
    **dict.fromkeys(("axes.spines.top", "axes.spines.right", "text.parse_math"), False),
    "text.color": PRINT_INK,
    "axes.edgecolor": GREY,
    "axes.linewidth": 0.5,
    "axes.axisbelow": True,
    "pdf.fonttype": 42,  # publishers refuse Type 3 fonts
    "svg.fonttype": "none",
}
_EDGE = 0.012  # of the sheet
_LEAST_ROW = 4.4  # centimetres
_CAPTION = 0.85  # centimetres, for two lines
_LETTER = 0.135  # centimetres, in a note


class Page:
    """Call `fit` before saving `sheet`."""

    def __init__(self, figure: Json, centimetres: float, caption: str = "") -> None:
        figure = in_plain_traces(figure)
        self._layout, scales, aspect = figure["layout"], Scales(figure), figure.get("aspect", 0.7)
        panels = defaultdict[Place, list[Json]](list)
        for trace in figure["data"]:
            panels[place_of(trace)].append(trace)
        self._views = {
            place: self._view(place, traces, aspect)
            for place, traces in panels.items()
            if len(place) == 1
        }
        if list(panels) == [("scene",)]:
            across, up = np.ptp(self._views["scene",].window, axis=0)
            aspect = min(up / across + 0.12, 0.95)
        rows = len({self._domain(place)[1] for place in panels})
        least = max(0.45, _LEAST_ROW * rows / centimetres)
        height = centimetres * min(max(aspect, least), 1.25 if centimetres < 10 else 0.8)
        self.sheet = Figure((centimetres / 2.54, height / 2.54))
        FigureCanvasAgg(self.sheet)
        self._paper = self.sheet.add_axes((0, 0, 1, 1), zorder=5)
        self._paper.set_axis_off()
        self._panels = {
            place: self._panel(place, traces, scales) for place, traces in panels.items()
        }
        self._notes(centimetres)
        self._shapes()
        for scale, settings in scales.bars:
            bar = self.sheet.colorbar(
                scale, self._paper.inset_axes((1.03, 0.15, 0.25 / centimetres, 0.7))
            )
            unit = f" ({settings['ticksuffix']})" if "ticksuffix" in settings else ""
            bar.set_label(plain(settings.get("title")) + unit)
            if "tickvals" in settings:
                bar.set_ticks(
                    array(settings["tickvals"]), labels=list(map(plain, settings["ticktext"]))
                )
        self._legend = self._add_legend(figure["data"], centimetres)
        self._bottom = _CAPTION / height if caption else 0.0
        self.sheet.text(_EDGE, 0.9 * self._bottom, caption, va="top")

    def _domain(self, place: Place) -> Domain:
        return panel_domain(self._layout, place)

    def _view(self, place: Place, traces: list[Json], aspect: float) -> CameraView:
        (left, right), (bottom, top) = self._domain(place)
        return CameraView(
            self._layout.get(place[0], {}), traces, aspect * (top - bottom) / (right - left)
        )

    def _panel(self, place: Place, traces: list[Json], scales: Scales) -> tuple[Axes, Domain]:
        axes, domain = self.sheet.add_axes((0, 0, 1, 1), facecolor="none"), self._domain(place)
        if len(place) == 1:
            draw_in_space(axes, self._views[place], self._layout.get(place[0], {}), traces, scales)
            left, right = domain[0]
            inset = 0.16 * (right - left) * (left > 0)  # for its numbers, beside another panel
            return axes, ((left + inset, right), domain[1])
        draw_in_plane(axes, traces, scales, self._layout.get("barmode") == "stack")
        across, up = (axis_settings(self._layout, axis) for axis in place)
        dress_axis(axes, "x", across, labelled=across.get("anchor", place[1]) == place[1])
        dress_axis(axes, "y", up)
        return axes, domain

    def _transform(self, item: Json) -> Any:
        """Notes and shapes lie on the paper or on the first panel, along each axis apart."""
        panel = self._panels.get(("x", "y"), (self._paper,))[0]
        x, y = (
            self._paper.transAxes if item.get(f"{a}ref") == "paper" else panel.transData
            for a in "xy"
        )
        return blended_transform_factory(x, y)

    def _is_in_view(self, note: Json) -> bool:
        """A zoom leaves out what is tied to the data beyond it."""
        panel = self._panels.get(("x", "y"), (self._paper,))[0]
        return all(
            note.get(f"{a}ref") == "paper" or min(ends) <= note[a] <= max(ends)
            for a, ends in zip("xy", (panel.get_xlim(), panel.get_ylim()), strict=True)
        )

    def _notes(self, centimetres: float) -> None:
        widths = {
            id(title_of(self._layout, place)): np.ptp(self._domain(place)[0]) * centimetres
            for place in self._panels
        }
        for note in filter(self._is_in_view, self._layout.get("annotations", ())):
            text, place = plain(note["text"]), (note["x"], note["y"])
            if id(note) in widths:  # a panel's title must not run into its neighbour's
                letters = max(int(0.8 * widths[id(note)] / _LETTER), 8)
                text = "\n".join(textwrap.fill(line, letters) for line in text.splitlines())
            look: dict[str, Any] = {
                "ha": note.get("xanchor", "center"),
                "va": note.get("yanchor", "center"),
                **note_look(),
                "weight": "bold" if re.fullmatch("<b>[^<]*</b>", note["text"]) else "normal",
            }
            if note.get("axref") == "x":  # the text stands at the tip of an arrow
                tip, arrow = (
                    (note["ax"], note["ay"]),
                    {"arrowstyle": "<-", "color": GREY, "lw": 0.6},
                )
                panel = self._panels["x", "y"][0]
                panel.update_datalim([1.1 * np.array(tip)])
                panel.autoscale_view()
                panel.annotate(text, place, tip, arrowprops=arrow, zorder=10**6, **look)
            else:
                self._paper.text(*place, text, transform=self._transform(note), **look)

    def _shapes(self) -> None:
        for shape in self._layout.get("shapes", ()):
            place = self._transform(shape)
            if shape["type"] == "path":  # of straight lines
                x, y = np.array(re.findall(r"[ML]([^,]+),([^ML]+)", shape["path"]), dtype=float).T
            else:
                x, y = (shape["x0"], shape["x1"]), (shape["y0"], shape["y1"])
            if shape["type"] != "rect":
                self._paper.add_artist(Line2D(x, y, transform=place, **line_look(shape["line"])))
            else:
                look = {"facecolor": colour(shape["fillcolor"]), "alpha": shape.get("opacity")}
                self._paper.add_artist(
                    Rectangle((x[0], y[0]), x[1] - x[0], y[1] - y[0], transform=place, **look)
                )

    def _add_legend(self, traces: list[Json], centimetres: float) -> Any:
        named = (
            t
            for t in traces
            if t.get("name") and t.get("showlegend", True) and len(array(t.get("x")))
        )
        keys = {plain(trace["name"]): _key(trace) for trace in named}
        if not keys or self._layout.get("showlegend") is False:
            return None
        columns = max(int(centimetres / (0.75 + 0.125 * max(map(len, keys)))), 1)
        look = {
            "frameon": False,
            "handletextpad": 0.4,
            "columnspacing": 1.0,
            "borderaxespad": 0.1,
            "handlelength": 1.5,
        }
        return self.sheet.legend(keys.values(), keys, loc="upper center", ncols=columns, **look)

    def fit(self, margins: Floats | None = None) -> Floats:
        """Place the panels within `margins`, or else so that all their labels are on the sheet."""
        if margins is None:
            margins, to_sheet = np.full(4, 0.05), self.sheet.transFigure.inverted()
            top = self._legend.get_window_extent().transformed(to_sheet).y0 if self._legend else 1
            for _ in range(3):
                self._place(margins)
                boxes = [
                    axes.get_tightbbox()
                    for axes in (self._paper, *(a for a, _ in self._panels.values()))
                ]
                used = Bbox.union([box for box in boxes if box]).transformed(to_sheet)
                over = np.array([-used.x0, self._bottom - used.y0, used.x1 - 1, used.y1 - top])
                margins = (margins + over + _EDGE).clip(0, 0.45)
        self._place(margins)
        return margins

    def _place(self, margins: Floats) -> None:
        left, bottom, right, top = margins
        width, height = 1 - left - right, 1 - bottom - top
        for axes, (x, y) in ((self._paper, ((0, 1), (0, 1))), *self._panels.values()):
            corner = left + x[0] * width, bottom + y[0] * height
            axes.set_position((*corner, (x[1] - x[0]) * width, (y[1] - y[0]) * height))


def _key(trace: Json) -> Any:
    marker = trace.get("marker", {})
    own = colour(marker["color"] if isinstance(marker.get("color"), str) else GREY)
    if trace.get("type") == "bar":
        return Patch(facecolor=own)
    if trace.get("type") == "mesh3d":
        return Patch(facecolor=colour(trace.get("color")), alpha=max(trace.get("opacity", 1), 0.4))
    if "markers" not in trace.get("mode", ""):
        return Line2D([], [], **line_look(trace.get("line", {}) | {"width": 2.5}))
    shape, is_open = symbol(np.ravel(marker.get("symbol") or "circle")[0])
    look: dict[str, Any] = {
        "markerfacecolor": "none" if is_open else own,
        "markeredgewidth": 0.6 * is_open,
    }
    return Line2D([], [], color=own, linestyle="", marker=shape, markersize=4, **look)
