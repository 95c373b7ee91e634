"""plotly's arrays, colours, symbols and markup, in matplotlib's terms."""

import base64
import html
import re
from types import MappingProxyType
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LinearSegmentedColormap, Normalize, to_rgba
from matplotlib.ticker import MaxNLocator

from explorer.arrays import Floats
from explorer.figures.common import style

Json = dict[str, Any]
PRINT_INK = "#1c2430"
POINTS_A_PIXEL = 0.42
_SYMBOLS = MappingProxyType(
    {
        "diamond": "D",
        "square": "s",
        "cross": "P",
        "x": "X",
        "triangle-up": "^",
        "triangle-down": "v",
    }
)
_LOWERED = MappingProxyType(str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉"))
_DASHES = MappingProxyType({"solid": "-", "dot": ":", "dashdot": "-.", "longdashdot": "-."})


def array(value: Any) -> Any:
    """Numbers, with NaN for null; or texts as they are."""
    if isinstance(value, dict):
        values = np.frombuffer(base64.b64decode(value["bdata"]), value["dtype"]).astype(float)
        return values.reshape([int(n) for n in str(value.get("shape", len(values))).split(",")])
    texts = isinstance(value, list) and any(isinstance(each, str) for each in value)
    return np.array([] if value is None else value, dtype=str if texts else float)


def plain(markup: Any) -> str:
    """A title, or a text, without its tags."""
    text = markup.get("text") if isinstance(markup, dict) else markup
    text = re.sub(r"<sub>(\d+)", lambda found: found[1].translate(_LOWERED), str(text or ""))
    return html.unescape(re.sub(r"<[^>]*>", "", text.replace("<br>", "\n")))


def round_ticks(one_end: float, other_end: float) -> tuple[Floats, list[str]]:
    """A few round values between the ends, and how they are written."""
    low, high = sorted((one_end, other_end))
    values = np.asarray(MaxNLocator(4, steps=[1, 2, 5, 10]).tick_values(low, high))
    values = values[(low <= values) & (values <= high)]
    rounded = values.round(12 - int(np.log10(high - low))) + 0
    return values, [f"{value:.6g}".replace("-", "−") for value in rounded]


def merged(base: Json, changes: Json) -> Json:
    def is_branch(value: Any) -> bool:
        return isinstance(value, dict) and "bdata" not in value

    return base | {
        key: merged(base[key], value) if is_branch(value) and is_branch(base.get(key)) else value
        for key, value in changes.items()
    }


def colour(text: str | None) -> tuple[float, ...]:
    if text and text.startswith("rgb"):
        red, green, blue, *alpha = map(float, re.findall(r"[\d.]+", text))
        return red / 255, green / 255, blue / 255, *(alpha or [1.0])
    return to_rgba(PRINT_INK if text in (None, style.INK) else text)


def line_look(line: Json, share: float = 1.0) -> Json:
    width = POINTS_A_PIXEL * share * line.get("width", 2)
    dash = _DASHES.get(line.get("dash", "solid"), "--")
    return {"color": colour(line.get("color")), "linewidth": width, "linestyle": dash}


def note_look() -> Json:
    """A text that can be read over lines and points."""
    return {"fontsize": 7, "bbox": {"color": "white", "alpha": 0.7, "pad": 0, "linewidth": 0}}


def symbol(name: str) -> tuple[str, bool]:
    """matplotlib's marker, and whether it is open."""
    return _SYMBOLS.get(name.removesuffix("-open"), "o"), name.endswith("-open")


class Scales:
    """The colour scales of one figure. `bars` has those that it shows, with their settings."""

    def __init__(self, figure: Json) -> None:
        self._shared = figure["layout"].get("coloraxis", {})
        users = (trace.get("marker", trace) for trace in figure["data"])
        values = [
            array(u.get("color" if "intensity" not in u else "intensity"))
            for u in users
            if "coloraxis" in u
        ]
        self._values = np.concatenate([[], *values])
        self.bars: list[tuple[ScalarMappable, Json]] = []

    def of(self, owner: Json, values: Floats) -> ScalarMappable:
        settings, values = (self._shared, self._values) if "coloraxis" in owner else (owner, values)
        stops, known = settings.get("colorscale", style.SEQUENTIAL), values[np.isfinite(values)]
        if isinstance(stops, str):
            shades = colormaps[stops.lower()]
        else:
            shades = LinearSegmentedColormap.from_list("", [(at, colour(c)) for at, c in stops])
        low = settings.get("cmin", settings.get("zmin", known.min() if len(known) else 0))
        high = settings.get("cmax", settings.get("zmax", known.max() if len(known) else 1))
        scale = ScalarMappable(Normalize(low, high), shades)
        if "colorbar" in settings and not self.bars:
            self.bars.append((scale, settings["colorbar"]))
        return scale

    def colours(self, owner: Json, count: int, key: str = "color") -> Floats:
        """A row of red, green, blue and alpha for each point."""
        given = owner.get(key)
        if given is None or isinstance(given, str):
            return np.tile(colour(given), (count, 1))
        values = array(given)
        if values.dtype.kind == "U":
            return np.array([colour(each) for each in values.tolist()])
        return self.of(owner, values).to_rgba(values).reshape(-1, 4)
