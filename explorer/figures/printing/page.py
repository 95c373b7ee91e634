"""A figure's panels, legend, colour bar and notes on a sheet of a given width."""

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
from explorer.figures.printing.plane import draw_in_plane, dress_axis
from explorer.figures.printing.space import draw_in_space
from explorer.figures.printing.values import (
    PRINT_INK,
    Json,
    Scales,
    array,
    colour,
    line_look,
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


class Page:
    """Call `fit` before saving `sheet`."""

    def __init__(self, figure: Json, centimetres: float, caption: str = "") -> None:
        self._layout, scales = figure["layout"], Scales(figure)
        panels = defaultdict[tuple[str, ...], list[Json]](list)
        for trace in figure["data"]:
            in_space = trace.get("type", "").endswith("3d")
            place = (
                [trace.get("scene", "scene")]
                if in_space
                else [trace.get(f"{a}axis", a) for a in "xy"]
            )
            panels[tuple(place)].append(trace)
        usual = 0.95 if list(panels) == [("scene",)] else figure.get("aspect", 0.7)
        height = centimetres * min(max(usual, 0.45), 1.25 if centimetres < 10 else 0.8)
        self.sheet = Figure((centimetres / 2.54, height / 2.54))
        FigureCanvasAgg(self.sheet)
        self._paper = self.sheet.add_axes((0, 0, 1, 1), zorder=5)
        self._paper.set_axis_off()
        self._panels = {
            place: self._panel(place, traces, scales) for place, traces in panels.items()
        }
        self._notes()
        for scale, settings in scales.bars:
            bar = self.sheet.colorbar(
                scale, self._paper.inset_axes((1.03, 0.15, 0.25 / centimetres, 0.7))
            )
            unit = f" ({settings['ticksuffix']})" if "ticksuffix" in settings else ""
            bar.set_label(plain(settings.get("title")) + unit)
            if "tickvals" in settings:
                bar.set_ticks(settings["tickvals"], labels=list(map(plain, settings["ticktext"])))
        self._legend = self._add_legend(figure["data"], centimetres)
        self._bottom = 0.09 if caption else 0.0
        self.sheet.text(_EDGE, 0.075, caption, va="top")

    def _settings(self, axis: str) -> Json:
        return self._layout.get(f"{axis[0]}axis{axis[1:]}", {})

    def _panel(
        self, place: tuple[str, ...], traces: list[Json], scales: Scales
    ) -> tuple[Axes, Any]:
        axes = self.sheet.add_axes((0, 0, 1, 1), facecolor="none")
        if len(place) == 1:
            scene = self._layout.get(place[0], {})
            draw_in_space(axes, scene, traces, scales)
            left, right = scene.get("domain", {}).get("x", (0, 1))
            inset = 0.16 * (right - left) * (left > 0)  # for its numbers, beside another panel
            return axes, ((left + inset, right), scene.get("domain", {}).get("y", (0, 1)))
        draw_in_plane(axes, traces, scales, self._layout.get("barmode") == "stack")
        across, up = map(self._settings, place)
        dress_axis(axes, "x", across, labelled=across.get("anchor", place[1]) == place[1])
        dress_axis(axes, "y", up)
        return axes, (across.get("domain", (0, 1)), up.get("domain", (0, 1)))

    def _transform(self, item: Json) -> Any:
        """Notes and shapes lie on the paper or on the first panel, along each axis apart."""
        panel = self._panels.get(("x", "y"), (self._paper,))[0]
        x, y = (
            self._paper.transAxes if item.get(f"{a}ref") == "paper" else panel.transData
            for a in "xy"
        )
        return blended_transform_factory(x, y)

    def _notes(self) -> None:
        for note in self._layout.get("annotations", ()):
            anchors: dict[str, Any] = {
                "ha": note.get("xanchor", "center"),
                "va": note.get("yanchor", "center"),
            }
            look: dict[str, Any] = {
                "fontsize": 7,
                "weight": "bold" if note["text"].startswith("<b>") else "normal",
            }
            self._paper.text(
                note["x"],
                note["y"],
                plain(note["text"]),
                transform=self._transform(note),
                **anchors,
                **look,
            )
        for shape in self._layout.get("shapes", ()):
            x, y, place = (
                (shape["x0"], shape["x1"]),
                (shape["y0"], shape["y1"]),
                self._transform(shape),
            )
            if shape["type"] == "line":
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
