"""A figure that changes along a timeline, and its frames as the browser receives them."""

import base64
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from types import MappingProxyType
from typing import Any

import numpy as np
import orjson
import plotly.graph_objects as go

from explorer.figures.common.naming import named
from explorer.figures.common.style import Trace
from explorer.phrases import with_names

_MOST_STILLS = 40


@dataclass(frozen=True)
class Frame:
    """What is drawn over the base figure at one moment.

    Attributes:
        traces: keep their number and order the same from frame to frame, or playback stutters.
        caption: a plain sentence that says what this frame shows.
        layout: settings that differ from the base figure's, merged into it.
        at: where the cursor stands on the curves; by default the frame's number, from 1.
        position: what the timeline says in place of "Generation 12 of 200".
    """

    traces: list[Trace]
    caption: str = ""
    layout: dict[str, Any] = field(default_factory=dict)
    at: float | None = None
    position: str = ""


class Animation(ABC):
    """Frames are made when the browser asks for them, outside any page's script."""

    unit = "Generation"
    rate = 15.0  # frames a second at normal speed
    names: Mapping[int, str] = MappingProxyType({})  # of the points, by id

    @abstractmethod
    def __len__(self) -> int:
        """The frames that exist so far."""

    @abstractmethod
    def base_figure(self) -> go.Figure:
        """The layout and the traces that never change. Several 3-D scenes share one camera."""

    @abstractmethod
    def frame(self, index: int) -> Frame: ...

    def named_frame(self, index: int) -> Frame:
        frame = self.frame(index)
        caption = with_names(frame.caption, self.names)
        return replace(frame, traces=named(frame.traces, self.names), caption=caption)

    @property
    def growing(self) -> bool:
        """Whether more frames will come."""
        return False

    @property
    def planned(self) -> int:
        """The length of the timeline, frames to come included."""
        return len(self)

    @property
    def has_curves(self) -> bool:
        return False

    def curves(self) -> tuple[go.Figure | None, bool]:
        """Charts beside the picture, whose x-axis is the timeline, and whether they are final.

        The browser asks until they are, so do a little of the work on each call.
        """
        return None, True

    def stills(self) -> dict[str, Any]:
        """The base figure and some frames, for a GIF. They are denser early, where more happens."""
        count = len(self)
        some = np.linspace(0, 1, _MOST_STILLS) ** 1.5 * (count - 1)
        indices = (
            range(count) if count <= _MOST_STILLS else np.unique(some.round()).astype(int).tolist()
        )
        frames = {k: self.named_frame(k) for k in indices}
        titled = [(f.position or f"{self.unit} {k + 1} of {count}", f) for k, f in frames.items()]
        return {"base": self.base_figure(), "frames": titled, "rate": self.rate}


def batch(animation: Animation, start: int, count: int) -> dict[str, Any]:
    """Up to `count` frames, with what the player must know of the animation."""
    growing = animation.growing  # before the length, or the last frames could be missed
    length = len(animation)
    frames = [animation.named_frame(index) for index in range(start, min(start + count, length))]
    shape = {
        "length": length,
        "planned": animation.planned if growing else length,
        "growing": growing,
    }
    about = {"unit": animation.unit, "rate": animation.rate, "hasCurves": animation.has_curves}
    return {"first": start, "frames": frames, **shape, **about}


def to_json(value: Any) -> str:
    """Figures, frames and arrays as JSON for plotly.js. Arrays are in base64, NaN is null."""
    return orjson.dumps(value, _plain, orjson.OPT_NON_STR_KEYS).decode()


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        if value.ndim != 1 or not value.size or value.dtype.kind not in "fiu":
            return value.tolist()
        kind = "f8" if value.dtype.kind == "f" else "u1" if value.dtype == np.uint8 else "i4"
        return {"dtype": kind, "bdata": base64.b64encode(value.astype(f"<{kind}").data).decode()}
    if isinstance(value, tuple):
        return list(value)
    if isinstance(value, go.Figure):  # last, as plotly imports the name anew each time
        return value.to_plotly_json()
    raise TypeError(f"{type(value).__name__} cannot be sent to the browser.")
