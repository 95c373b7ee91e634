"""An animation with fewer frames, so that it fits into a file."""

from dataclasses import replace

import numpy as np
import plotly.graph_objects as go

from explorer.figures.animation.base import Animation, Frame, to_json


class Thinned(Animation):
    """Evenly spaced frames of those so far, with the first, the last and the frame `keep`."""

    def __init__(self, whole: Animation, most_frames: int, most_bytes: int, keep: int = 0) -> None:
        self._whole, self._length, self.rate = whole, len(whole), whole.rate
        last = self._length - 1
        size = max(len(to_json(whole.frame(index))) for index in (0, last // 2, last))
        count = min(self._length, max(min(most_frames, most_bytes // size), 2))
        spaced = np.linspace(0, last, count).round().astype(int).tolist()
        self._indices = sorted({*spaced, min(keep, last)})
        self.kept = self._indices.index(min(keep, last))

    def __len__(self) -> int:
        return len(self._indices)

    def base_figure(self) -> go.Figure:
        return self._whole.base_figure()

    def frame(self, index: int) -> Frame:
        number = self._indices[index] + 1
        frame = self._whole.named_frame(number - 1)
        position = frame.position or f"{self._whole.unit} {number:,} of {self._length:,}"
        return replace(frame, at=number if frame.at is None else frame.at, position=position)

    @property
    def has_curves(self) -> bool:
        return self._whole.has_curves

    def curves(self) -> tuple[go.Figure | None, bool]:
        figure, final = self._whole.curves()
        return figure, final or self._whole.growing
