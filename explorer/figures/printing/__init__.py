"""Any of our plotly figures as a vector PDF or SVG, a PNG, its data, or with others as a GIF.

plotly can save 3-D only as pixels, so matplotlib draws the same traces. A figure is the JSON that
a browser gets, and its `aspect`, if given, is the height over the width of its panels there.
"""

import io
import textwrap
from collections.abc import Collection
from typing import Any

import matplotlib
from matplotlib.figure import Figure
from PIL import Image

from explorer.errors import unknown
from explorer.figures.printing.page import STYLE, WIDTHS, Page
from explorer.figures.printing.table import data_of
from explorer.figures.printing.values import Json, merged

FORMATS = "pdf", "svg", "png", "csv"
_GIF_DOTS = 125  # an inch
_SHORTEST_MS, _LAST_MS = 160, 1800


def printed(figure: Json, form: str, width: str = "column") -> bytes:
    if form not in FORMATS:
        raise unknown("format", form, FORMATS)
    if width not in WIDTHS:
        raise unknown("width", width, WIDTHS)
    if form == "csv":
        return data_of(figure)
    with matplotlib.rc_context(STYLE):
        page = Page(figure, WIDTHS[width])
        page.fit()
        return _saved(page.sheet, form, dpi=300)


def as_gif(stills: Json, seen: Json | None = None, hidden: Collection[str] = ()) -> bytes:
    """From `Animation.stills`, with the cameras and zoom of the figure `seen`, less some layers."""
    seen, base, pictures = seen or {"layout": {}}, stills["base"], []
    margins = None
    with matplotlib.rc_context(STYLE):
        for position, frame in reversed(stills["frames"]):
            everything = *base["data"], *frame["traces"]
            traces = [
                t for t in everything if (t.get("legendgroup") or t.get("name")) not in hidden
            ]
            layout = merged(merged(base["layout"], frame["layout"]), _users_view(seen["layout"]))
            caption = textwrap.fill(f"{position}. {frame['caption']}", 84, max_lines=2)
            page = Page({**seen, "data": traces, "layout": layout}, 13.0, caption)
            margins = page.fit(margins)  # those of the last frame, so that the picture stands still
            pictures.append(
                Image.open(io.BytesIO(_saved(page.sheet, "png", dpi=_GIF_DOTS))).convert("RGB")
            )
    first, *rest = reversed(pictures)
    pause = max(round(1000 / stills["rate"]), _SHORTEST_MS)
    file, times = io.BytesIO(), [pause] * len(rest) + [pause + _LAST_MS]
    first.save(file, "gif", save_all=True, append_images=rest, duration=times, loop=0)
    return file.getvalue()


def _users_view(layout: Json) -> Json:
    """The cameras, and the axes that were zoomed. The others follow the frames."""
    parts = {name: part for name, part in layout.items() if isinstance(part, dict)}
    cameras = {name: {"camera": p["camera"]} for name, p in parts.items() if "camera" in p}
    zoomed = {
        name: {"range": p["range"]} for name, p in parts.items() if p.get("autorange") is False
    }
    return cameras | zoomed


def _saved(sheet: Figure, form: str, **options: Any) -> bytes:
    file = io.BytesIO()
    sheet.savefig(file, format=form, **options)
    return file.getvalue()
