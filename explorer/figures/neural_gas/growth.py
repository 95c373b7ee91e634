"""A gas as it grows, as an animation."""

from dataclasses import replace

import numpy as np
import plotly.graph_objects as go

from explorer.algorithms.wording import no_feasible_solution
from explorer.analysis.gas_history import GasHistory, GasSnapshot, RecordedGas
from explorer.execution.live_run import LiveRun
from explorer.figures.animation.base import Animation, Frame
from explorer.figures.animation.live import LiveAnimation
from explorer.figures.common import style
from explorer.figures.common.axis_ranges import FollowingBox, home_box
from explorer.figures.common.convergence import stage_switches
from explorer.figures.common.line_charts import Chart, curve, stacked
from explorer.figures.common.space import Space, box_around
from explorer.figures.neural_gas import graph as drawing
from explorer.figures.neural_gas.graph import Colouring, count_pieces, listed
from explorer.phrases import counted

_COUNTED_AT_ONCE = 100


class GrowthAnimation(Animation):
    """A frame for each pass over a fixed front. With `rays`, the reference vectors are drawn."""

    unit = "Pass"
    rate = 4.0

    def __init__(self, gas: GasHistory, space: Space, colouring: Colouring, rays: bool) -> None:
        self._gas, self._space, self._colouring, self._rays = gas, space, colouring, rays
        self._counts: dict[int, tuple[int, int]] = {}

    def __len__(self) -> int:
        return len(self._gas)

    @property
    def has_curves(self) -> bool:
        return True

    def base_figure(self) -> go.Figure:
        return self._space.figure([])

    def frame(self, index: int) -> Frame:
        snapshot, space = self._gas.at(index), self._space_at(index)
        frame, graph = snapshot.frame, snapshot.graph
        niches = self._gas.niches(index) if self._rays else None
        if niches:
            traces = drawing.niche_traces(space, frame, niches)
        else:
            traces = drawing.signal_traces(space, snapshot, self._name_of_points(snapshot))
        max_age = (snapshot.settings or self._gas.settings).max_age or 10 * len(space.objectives)
        traces += drawing.graded_edges(space, frame, graph, self._colouring.edges, max_age)
        traces += drawing.node_traces(space, frame, graph, self._colouring.nodes)
        before = graph if snapshot.before is None else snapshot.before
        traces += drawing.births_and_deaths(space, frame, before, graph)
        return Frame(traces, self._caption(index, snapshot), space.layout())

    def curves(self) -> tuple[go.Figure | None, bool]:
        final, length = not self.growing, len(self)
        for index in range(len(self._counts), length)[:_COUNTED_AT_ONCE]:
            graph = self._gas.at(index).graph
            self._counts[index] = len(graph), count_pieces(graph)
        counts = np.array(list(self._counts.values()))
        numbers, look = np.arange(len(counts)) + 1, replace(style.FRONT, width=2)
        charts = [
            Chart(title, [curve(numbers, values, look)], {"rangemode": "tozero"})
            for title, values in zip(("Nodes", "Connected pieces"), counts.T, strict=True)
        ]
        last = self.planned if self.growing else length
        figure = stacked(charts, last, x_title=self.unit.lower(), marks=self._marks())
        return figure, final and len(counts) == length

    def _space_at(self, index: int) -> Space:
        snapshot = self._gas.at(index)
        return replace(self._space, box=box_around(snapshot.F))

    def _name_of_points(self, snapshot: GasSnapshot) -> str:
        return "Your front"

    def _marks(self) -> list[tuple[float, str]]:
        return []

    def _caption(self, index: int, snapshot: GasSnapshot) -> str:
        graph = snapshot.graph
        size = (
            f"{counted(len(graph), 'node')} and {counted(len(graph.edges), 'edge')} in "
            f"{counted(count_pieces(graph), 'piece')}"
        )
        if snapshot.before is None:
            return f"{size}, at rest."
        born = int(graph.totals[0] - snapshot.before.totals[0])
        died = len(snapshot.before) + born - len(graph)
        return f"{size}, over {counted(len(snapshot.F), 'point')}. {born} born, {died} died."


class RunGrowthAnimation(GrowthAnimation, LiveAnimation):
    """A frame for each generation of a run, in a box that follows the population."""

    unit = "Generation"
    rate = 10.0

    def __init__(
        self, live: LiveRun, gas: GasHistory, space: Space, colouring: Colouring, rays: bool
    ) -> None:
        GrowthAnimation.__init__(self, gas, space, colouring, rays)
        LiveAnimation.__init__(self, live)
        self._following = FollowingBox(live.run, home_box(live.run))

    def _space_at(self, index: int) -> Space:
        return replace(self._space, box=self._following.at(index + 1))

    def _name_of_points(self, snapshot: GasSnapshot) -> str:
        own = isinstance(self._gas, RecordedGas) and snapshot.before is not None
        flat = self._run.last.decision.model.get("gas_on_simplex")
        return ("Signals" if flat else "Archive") if own else "First front"

    def _marks(self) -> list[tuple[float, str]]:
        return stage_switches(self._run)

    def _caption(self, index: int, snapshot: GasSnapshot) -> str:
        generation = self._run.generation(index + 1)
        if not len(snapshot.F):
            return no_feasible_solution(generation.violation)
        resting = "network_weights" in generation.decision.model
        stage = " In stage two the neural front guides the selection." if resting else ""
        stage += " This gas lives on the simplex." * ("gas_on_simplex" in generation.decision.model)
        return super()._caption(index, snapshot) + stage


def describe_node(gas: GasHistory, index: int, node: int) -> str:
    """A node's state, its edges, and the solutions on its reference vector."""
    graph = gas.at(index).graph
    if node not in graph.ids:
        return f"Node {node} is {'not born yet' if node >= graph.totals[0] else 'dead by now'}."
    row = graph.row_of(node)
    own = graph.edges[(graph.edges == row).any(axis=1)]
    others = np.sort(graph.ids[own[own != row]])
    links = f"edges to {listed(others)}" if len(others) else "no edge"
    text = f"Node {node} has {counted(graph.hit_points[row], 'hit point')} and {links}."
    niches = gas.niches(index)
    if niches is None:
        return text
    attached = niches.ids[niches.vector_of == row]
    holds = listed(attached[:12], "#") if len(attached) else "no solution"
    more = f", and {len(attached) - 12} more" if len(attached) > 12 else ""
    return f"{text} It becomes reference vector {row + 1}, which holds {holds}{more}."
