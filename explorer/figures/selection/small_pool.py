"""The few points that show a finding, each with its number and its fate."""

import plotly.graph_objects as go

from explorer.analysis.shrinking import SmallPool
from explorer.figures.common import style
from explorer.figures.common.space import Space, box_around
from explorer.figures.selection.marks import SWAPPED_IN, SWAPPED_OUT
from explorer.objectives import Objectives

_KEPT = style.Style("Kept", style.BLUE, size=13)
_DROPPED = style.Style("Dropped", style.VERMILION, "x", 13)
_LABEL = style.Style("", style.INK)
_MOST_LABELLED = 20


def small_pool_figure(objectives: Objectives, small: SmallPool) -> go.Figure:
    F, kept, again = small.F, small.kept, small.kept_otherwise
    space = Space(objectives, box=box_around(F, margin=0.15)).facing(F)
    groups = [(kept, _KEPT), (~kept, _DROPPED)]
    if again is not None:
        groups += [(again & ~kept, SWAPPED_IN.named("Kept after the change"))]
        groups += [(kept & ~again, SWAPPED_OUT.named("Dropped after the change"))]
    traces = [t for rows, look in groups for t in space.points(F[rows], look, small.ids[rows])]
    if len(F) <= _MOST_LABELLED:
        traces += space.labels(F, [f"#{each}" for each in small.ids], _LABEL)
    return space.figure(traces)
