"""Classic against modified gas, and learned against uniform reference vectors."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import plotly.graph_objects as go
from scipy.spatial.distance import cdist

from explorer.analysis.gas_history import FrontGas, GasSnapshot
from explorer.arrays import Bools, Floats
from explorer.figures.animation.base import Animation, Frame
from explorer.figures.common import style
from explorer.figures.common.line_charts import Chart, curve, log_axis, stacked
from explorer.figures.common.panels import panel_layout, panel_traces
from explorer.figures.common.space import Space, box_around, thinned
from explorer.figures.common.style import Style, Trace, make_figure
from explorer.figures.neural_gas import graph as drawing
from explorer.figures.neural_gas.graph import count_pieces
from explorer.geometry import normalisation
from explorer.geometry.angles import associate, unit_rays
from explorer.geometry.gas.vectors import meet_front
from explorer.phrases import counted

CLASSIC = Style("Classic", style.PINK, dash="dash", width=2)
MODIFIED = Style("Modified", style.VIOLET, width=2)
MEETS = Style("Meets the front", style.BLUE, size=9)
MISSES = Style("Misses it", style.VERMILION, "circle-open", 9)


def mean_gap(snapshot: GasSnapshot) -> float:
    """From a point to its nearest node, in normalised units."""
    return float(cdist(snapshot.signals, snapshot.graph.nodes).min(axis=1).mean())


def mean_move(snapshot: GasSnapshot) -> float:
    """How far a node that lived through the pass has moved in it; NaN if none did."""
    before, after = snapshot.before, snapshot.graph
    assert before is not None
    _, old, new = np.intersect1d(before.ids, after.ids, return_indices=True)
    moves = np.linalg.norm(after.nodes[new] - before.nodes[old], axis=1)
    return float(moves.mean()) if len(moves) else np.nan


class RivalsAnimation(Animation):
    """Two gases that see the same points in the same order, with the same settings."""

    unit = "Pass"
    rate = 4.0

    def __init__(self, snapshot: GasSnapshot, nodes: int, space: Space) -> None:
        self._gases = [
            FrontGas(snapshot.F, snapshot.ids, nodes=nodes, classic=c) for c in (True, False)
        ]
        self._space = replace(space, box=box_around(snapshot.F))

    def __len__(self) -> int:
        return len(self._gases[0])

    @property
    def has_curves(self) -> bool:
        return True

    def base_figure(self) -> go.Figure:
        points = self._space.points(self._gases[0].at(0).F, drawing.POINTS)
        layout = panel_layout(self._space, ("<b>Classic</b> (Fritzke)", "<b>Modified</b>"))
        return make_figure(panel_traces(self._space, points, points), **layout)

    def frame(self, index: int) -> Frame:
        moments, panels = [gas.at(index) for gas in self._gases], []
        for snapshot in moments:
            drawn = self._space, snapshot.frame, snapshot.graph
            edges = drawing.edge_traces(*drawn, slice(None), drawing.EDGES)
            panels.append(edges + drawing.node_traces(*drawn, "piece", len(moments)))
        caption = " ".join(
            f"{name}: {counted(count_pieces(snapshot.graph), 'piece')}, "
            f"{mean_gap(snapshot):.2g} from a point to its node."
            for name, snapshot in zip(("Classic", "Modified"), moments, strict=True)
        )
        return Frame(panel_traces(self._space, *panels), caption)

    def curves(self) -> tuple[go.Figure | None, bool]:
        numbers = np.arange(len(self)) + 1
        charts: list[Chart] = []
        for title, measure in (("Point to its node ↓", mean_gap), ("A node's move", mean_move)):
            series = [[measure(gas.at(index)) for index in range(len(self))] for gas in self._gases]
            traces = [
                curve(numbers, values, look, legend=not charts)
                for values, look in zip(series, (CLASSIC, MODIFIED), strict=True)
            ]
            charts.append(Chart(title, traces, log_axis(series)))
        return stacked(charts, len(self), x_title="pass"), True


@dataclass(frozen=True)
class VectorCoverage:
    """Reference vectors held against a normalised front. `tolerance` is in degrees."""

    tips: Floats
    meets: Bools
    tolerance: float

    @classmethod
    def of(cls, vectors: Floats, front: Floats) -> Self:
        """A vector ends beside its nearest point of the front, or at the side of the unit box."""
        meets, tolerance = meet_front(vectors, front)
        rays, sample = unit_rays(vectors), front[thinned(len(front), 2000)]
        lengths = np.linalg.norm(sample[associate(vectors, sample)[0]], axis=1)
        lengths = np.where(meets, lengths, np.minimum(lengths, 1 / rays.max(axis=1)))
        return cls(rays * lengths[:, None], meets, float(np.degrees(tolerance)))

    def __str__(self) -> str:
        return f"{self.meets.sum()} of {len(self.meets)} meet it"

    def traces(self, space: Space, frame: normalisation.Normalisation) -> list[Trace]:
        traces = []
        for rows, look in ((self.meets, MEETS), (~self.meets, MISSES)):
            faint = replace(look, opacity=0.3, width=0.7)
            rays = drawing.ray_traces(space, frame, self.tips[rows], faint)
            traces += [ray | {"showlegend": False} for ray in rays]
            traces += space.points(frame.restore(self.tips[rows]), look)
        return traces


def vectors_figure(
    space: Space,
    frame: normalisation.Normalisation,
    front: Floats,
    name: str,
    uniform: VectorCoverage,
    learned: VectorCoverage,
) -> go.Figure:
    """`front` is in the objectives' own units."""
    tips = frame.restore(np.vstack([uniform.tips, learned.tips]))
    space = replace(space, box=box_around(front, tips, frame.ideal[None]))
    look = replace(style.TRUE_FRONT, name=name, size=4)
    base_figure = space.points(front[thinned(len(front), 1500)], look)
    base_figure += space.points(frame.ideal[None], style.IDEAL)
    panels = [base_figure + aim.traces(space, frame) for aim in (uniform, learned)]
    layout = panel_layout(space, (f"<b>Uniform</b>: {uniform}", f"<b>Learned</b>: {learned}"))
    return make_figure(panel_traces(space, *panels), **layout)
