"""A run as the player, inside a notebook's output: it needs no server and no network."""

import html
from dataclasses import replace

import numpy as np
import plotly.graph_objects as go

from explorer.execution.live_run import LiveRun
from explorer.figures.animation.base import Animation, Frame, to_json
from explorer.figures.animation.html_export import animation_as_html
from explorer.figures.common.axis_ranges import starts_far_away
from explorer.figures.run import RunAnimation, View
from explorer.runs.record import Run

MOST_FRAMES = 60
MOST_FRAME_BYTES = 3 * 10**6


class Thinned(Animation):
    """Evenly spaced frames of an animation, with its first and its last."""

    def __init__(self, whole: Animation) -> None:
        self._whole, last = whole, len(whole) - 1
        size = max(len(to_json(whole.frame(index))) for index in (0, last // 2, last))
        count = min(len(whole), max(min(MOST_FRAMES, MOST_FRAME_BYTES // size), 2))
        self._indices = np.linspace(0, last, count).round().astype(int).tolist()

    def __len__(self) -> int:
        return len(self._indices)

    def base_figure(self) -> go.Figure:
        return self._whole.base_figure()

    def frame(self, index: int) -> Frame:
        number = self._indices[index] + 1
        position = f"{self._whole.unit} {number:,} of {len(self._whole):,}"
        return replace(self._whole.frame(number - 1), at=number, position=position)

    @property
    def has_curves(self) -> bool:
        return self._whole.has_curves

    def curves(self) -> tuple[go.Figure | None, bool]:
        return self._whole.curves()


def player_html(run: Run) -> str:
    """A frame keeps its scripts and styles apart from the notebook's."""
    thinned = Thinned(RunAnimation(LiveRun(run), View(follow=starts_far_away(run))))
    title = run.spec.title
    if len(thinned) < len(run):
        title += f" ({len(thinned)} of {len(run):,} generations)"
    page = animation_as_html(thinned, title).replace("&", "&amp;").replace('"', "&quot;")
    look = "width: 100%; height: 620px; border: 0"
    return f'<iframe title="{html.escape(title)}" style="{look}" srcdoc="{page}"></iframe>'
