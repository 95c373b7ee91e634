"""The slow mode: a frame for each signal."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np
import plotly.graph_objects as go

from explorer.analysis.gas_history import GasSnapshot
from explorer.arrays import Floats
from explorer.figures.animation.base import Animation, Frame
from explorer.figures.common import style
from explorer.figures.common.space import Space, box_around
from explorer.figures.common.style import Style, Trace, make_figure
from explorer.figures.neural_gas import graph as drawing
from explorer.figures.neural_gas.graph import listed
from explorer.geometry.gas import GasSettings, Graph, Signal, fit_gas, trace
from explorer.objectives import Objectives
from explorer.phrases import counted

MOST_FRAMES = 300
SMALL_GAS = 12, 30  # nodes at first, and at most
_PLANE_AXES = Objectives(("projected on the plane that fits the points best", ""), (False, False))

SIGNAL = Style("Signal", style.BLUE, "diamond", 16)
WINNER = Style("Winner", style.AMBER, size=14)
NEAREST = Style("Second, classic", style.PINK, "square-open", 24)
ALIGNED = Style("Second, Eq. 17", style.VIOLET, "circle-open", 34)
MOVES = Style("Moves", style.BLUE, width=4)
UNTOUCHED = Style("", style.GREY, width=1.5)
RENEWED = Style("Renewed", style.INK, width=3.5)
AGED = Style("Aged", style.AMBER, width=3)
SPLIT = Style("Split", style.GREEN, width=3.5)
REMOVED = Style("Removed", style.VERMILION, dash="dash", width=3)


def own_pass(snapshot: GasSnapshot, settings: GasSettings) -> list[Signal]:
    """The start of the very pass that led to `snapshot`."""
    assert snapshot.before is not None
    return list(islice(trace(snapshot.before, snapshot.signals, settings), MOST_FRAMES))


def small_gas(snapshot: GasSnapshot, classic: bool) -> list[Signal]:
    """A gas that is small enough to follow: settled on the same points, then free to grow."""

    def passes(graph: Graph) -> Iterator[Signal]:
        while True:
            for signal in trace(graph, points, settings._replace(max_nodes=SMALL_GAS[1])):
                yield signal
            graph = signal.after

    points, settings = snapshot.signals, GasSettings(SMALL_GAS[0], max_age=10, classic=classic)
    settled = fit_gas(points[:MOST_FRAMES], settings._replace(classic=True), passes=10)
    return list(islice(passes(settled), MOST_FRAMES))


def first_disagreement(signals: list[Signal]) -> int:
    """The number, from 1, of the first signal for which the two rules pick different nodes."""
    return 1 + next((k for k, each in enumerate(signals) if each.nearest != each.aligned), 0)


class _Plane:
    """The plane that normalised points lie closest to, which shows a front face on."""

    def __init__(self, points: Floats) -> None:
        self._centre = points.mean(axis=0)
        offsets = points - self._centre
        self._axes = np.linalg.eigh(offsets.T @ offsets)[1][:, :-3:-1]

    def restore(self, reduced: Floats) -> Floats:
        return (reduced - self._centre) @ self._axes


class SignalAnimation(Animation):
    """With no `space`, it is drawn on the points' own plane."""

    unit = "Signal"
    rate = 0.8

    def __init__(
        self, snapshot: GasSnapshot, signals: list[Signal], space: Space | None, classic: bool
    ) -> None:
        self._signals, self._classic = signals, classic
        self._frame: drawing.Placement = snapshot.frame if space else _Plane(snapshot.signals)
        self._points = self._frame.restore(snapshot.signals)
        box = box_around(self._points, self._frame.restore(signals[0].after.nodes), margin=0.04)
        self._space = replace(space or Space(_PLANE_AXES), box=box)

    def __len__(self) -> int:
        return len(self._signals)

    def base_figure(self) -> go.Figure:
        layout = self._space.layout()
        layout["legend"] = {"x": 1, "y": 1, "itemsizing": "constant", "tracegroupgap": 0}
        if isinstance(self._frame, _Plane):  # distances and angles decide, so they must look right
            bare = {"showgrid": False, "showticklabels": False}
            layout["xaxis"] |= bare
            layout["yaxis"] |= bare | {"scaleanchor": "x"}
        layout["margin"] = {"l": 8, "r": 210, "t": 8, "b": 8}  # the legend's length varies
        return make_figure(self._space.points(self._points, drawing.POINTS.named("")), **layout)

    def frame(self, index: int) -> Frame:
        """The graph is drawn as the signal found it, with what then happens on top."""
        signal, space, frame = self._signals[index], self._space, self._frame
        before, after, changes = signal.before, signal.after, _Changes(signal, self._classic)
        traces = drawing.edge_traces(space, frame, before, slice(None), UNTOUCHED)
        traces += space.points(frame.restore(before.nodes), replace(drawing.NODES, name="", size=8))
        traces += space.points(frame.restore(signal.point[None]), SIGNAL)
        roles = (signal.winner, WINNER), (signal.nearest, NEAREST), (signal.aligned, ALIGNED)
        for node, look in roles:
            place = frame.restore(before.nodes[before.ids == node])
            traces += space.points(place, look, line={"width": 2.5, "color": look.colour})
        winner = before.nodes[before.ids == signal.winner]
        pull = frame.restore(winner), frame.restore(np.tile(signal.point, (len(winner), 1)))
        traces += space.segments(*pull, replace(SIGNAL, name="", dash="dot", width=1.2))
        for links, look in (
            (changes.aged, AGED),
            (changes.renewed, RENEWED),
            (changes.split, SPLIT),
            (changes.removed, REMOVED),
        ):
            traces += self._links(before, links, look)
        starts, ends = map(frame.restore, changes.moves())
        traces += space.segments(starts, ends, MOVES)
        traces += drawing.births_and_deaths(space, frame, before, after)
        mentioned = {signal.winner, signal.nearest, signal.aligned}.union(*changes.split)
        named = np.flatnonzero(np.isin(before.ids, list(mentioned)))
        names = [str(node) for node in before.ids[named]]
        traces += space.labels(frame.restore(before.nodes[named]), names, drawing.NODES)
        return Frame(traces, changes.sentence())

    def _links(self, graph: Graph, links: list[frozenset[int]], look: Style) -> list[Trace]:
        rows = np.array([[graph.row_of(node) for node in link] for link in links], int)
        ends = self._frame.restore(graph.nodes)[rows.reshape(-1, 2)]
        return self._space.segments(ends[:, 0], ends[:, 1], look)


class _Changes:
    """What one signal did to the edges, read off the graphs before and after it."""

    def __init__(self, signal: Signal, classic: bool) -> None:
        self._signal, self._classic = signal, classic
        old, new = signal.before.links(), signal.after.links()
        self._born = signal.after.ids[signal.after.rows_not_in(signal.before)].tolist()
        self._second = signal.nearest if classic else signal.aligned
        learning = self._second >= 0
        self.renewed = [frozenset((signal.winner, self._second))] if learning else []
        halves = [link - set(self._born) for link in new if not link.isdisjoint(self._born)]
        self.split = [frozenset().union(*halves)] if learning and self._born else []
        self.removed = sorted(set(old) - {*new, *self.split}, key=sorted)
        spoken_for = {*self.renewed, *self.removed}
        self.aged = [link for link in old if signal.winner in link and link not in spoken_for]
        self._is_new = not set(self.renewed) <= set(old)

    def moves(self) -> tuple[Floats, Floats]:
        before, after = self._signal.before, self._signal.after
        _, old, new = np.intersect1d(before.ids, after.ids, return_indices=True)
        moved = (before.nodes[old] != after.nodes[new]).any(axis=1)
        return before.nodes[old[moved]], after.nodes[new[moved]]

    def sentence(self) -> str:
        if not self.renewed:
            return (
                "The signal becomes a node." if self._born else "The signal repeats the one node."
            )
        return " ".join(filter(None, [self._contest(), self._ageing(), self._growth()]))

    def _contest(self) -> str:
        signal, verb = self._signal, "links to" if self._is_new else "renews its edge to"
        start, end = (
            each.nodes[each.row_of(signal.winner)] for each in (signal.before, signal.after)
        )
        if signal.nearest == signal.aligned:
            choice = "by either rule"
        elif self._classic:
            choice = f"the second nearest (Eq. 17 would take {signal.aligned})"
        else:
            choice = f"by Eq. 17 (classic would take {signal.nearest})"
        return (
            f"Node {signal.winner} wins, moves {np.linalg.norm(end - start):.2g} and {verb} "
            f"{self._second}, {choice}."
        )

    def _ageing(self) -> str:
        before = self._signal.before
        dead = before.ids[before.rows_not_in(self._signal.after)]
        sentences = [
            f"{counted(len(self.aged), 'edge')} aged." if self.aged else "",
            f"{counted(len(self.removed), 'edge')} removed." if self.removed else "",
            f"Node{'s' * (len(dead) > 1)} {listed(dead)} died." if len(dead) else "",
        ]
        return " ".join(filter(None, sentences))

    def _growth(self) -> str:
        if not self.split:
            return ""
        one, other = sorted(self.split[0])
        return f"Edge {one}–{other} splits, where the error is highest."
