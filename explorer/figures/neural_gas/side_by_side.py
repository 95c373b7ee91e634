"""The gases of several algorithms on one problem, generation by generation."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import plotly.graph_objects as go

from explorer.analysis.gas_history import GasSnapshot, RecordedGas
from explorer.arrays import Floats
from explorer.execution.live_run import LiveRun
from explorer.figures.animation.base import Animation, Frame
from explorer.figures.common.axis_ranges import FollowingBox, home_box
from explorer.figures.common.panels import panel_layout, panel_traces
from explorer.figures.common.space import Space
from explorer.figures.common.style import make_figure
from explorer.figures.neural_gas import graph as drawing
from explorer.geometry.angles import associate
from explorer.geometry.gas import Graph
from explorer.phrases import counted


class GasesAnimation(Animation):
    """A gas that lives on the simplex is lifted along its rays, so that all lie on the front."""

    rate = 6.0

    def __init__(self, lives: Sequence[LiveRun], space: Space) -> None:
        self._lives, self._space = lives, space
        self._following = FollowingBox(lives[0].run, home_box(lives[0].run))
        self._titles = [live.run.spec.algorithm_title for live in lives]

    def __len__(self) -> int:
        return min(len(live.run) for live in self._lives)

    @property
    def growing(self) -> bool:
        return any(live.growing for live in self._lives)

    @property
    def planned(self) -> int:
        return self._lives[0].run.spec.planned_generations

    def base_figure(self) -> go.Figure:
        return make_figure([], **panel_layout(self._space, self._titles))

    def frame(self, index: int) -> Frame:
        space = replace(self._space, box=self._following.at(index + 1))
        panels, counts = [], []
        for title, live in zip(self._titles, self._lives, strict=True):
            generation, snapshot = live.run.generation(index + 1), RecordedGas(live.run).at(index)
            F, graph = generation.front().F, snapshot.graph
            if generation.decision.model.get("gas_on_simplex") and len(F) and len(graph):
                graph = _lifted(snapshot, F)
            drawn = space, snapshot.frame, graph
            edges = drawing.edge_traces(*drawn, slice(None), drawing.EDGES)
            nodes = drawing.node_traces(*drawn, "piece", len(self._lives))
            panels.append(space.points(F, drawing.POINTS.named("Population")) + edges + nodes)
            pieces = counted(drawing.count_pieces(graph), "piece")
            counts.append(f"{title}: {counted(len(graph), 'node')} in {pieces}.")
        layout = panel_layout(space, [f"<b>{title}</b>" for title in self._titles])
        return Frame(panel_traces(space, *panels), " ".join(counts), layout)


def _lifted(snapshot: GasSnapshot, F: Floats) -> Graph:
    """Each node as far out as the point that is nearest to it in angle."""
    nodes, points = snapshot.graph.nodes, snapshot.frame.apply(F)
    sums = np.abs(points).sum(axis=1, keepdims=True)[associate(nodes, points)[0]]
    return replace(snapshot.graph, nodes=nodes * sums)
