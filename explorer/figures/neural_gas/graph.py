"""Drawing a gas over its points."""

from dataclasses import dataclass, replace
from typing import Any, Protocol

import numpy as np

from explorer.analysis.gas_history import GasSnapshot, Niches
from explorer.arrays import Floats, Ints
from explorer.figures.common import style
from explorer.figures.common.space import Space
from explorer.figures.common.style import Style, Trace
from explorer.geometry.angles import unit_rays
from explorer.geometry.gas import Graph
from explorer.geometry.normalisation import Normalisation

POINTS = Style("Points", style.GREY, size=5, opacity=0.6)
NODES = Style("Nodes", style.INK, size=10)
EDGES = Style("Edges", style.INK, width=1.2)
BORN = replace(style.OFFSPRING, name="Born", symbol="diamond-open", size=18)
DIED = replace(style.DROPPED, name="Died", size=10, opacity=1.0)
RAYS = Style("Vectors", style.VIOLET, opacity=0.55, width=0.8)
SPARE_RAYS = replace(style.GUIDE, name="Uniform", dash="dash", width=0.8)
EXPANDED = Style("Expanded", style.VIOLET, "circle-open", 14)
ATTACHED = Style("Solutions", style.INK, size=5)

_PIECES = style.BLUE, style.GREEN, style.PINK, style.VIOLET, style.SKY, style.AMBER
# From fresh to nearly due. The width says it as well as the colour.
_EDGE_LOOKS = (style.INK, 1.2), (style.AMBER, 2.2), (style.VERMILION, 3.2)


class Placement(Protocol):
    """Where normalised points are drawn. A normalisation's `Normalisation` is one."""

    def restore(self, reduced: Floats) -> Floats: ...


@dataclass(frozen=True)
class Colouring:
    """`edges` is "age" or "error", and `nodes` is "piece" or "hit-points"."""

    edges: str = "age"
    nodes: str = "piece"


def edge_traces(
    space: Space, frame: Placement, graph: Graph, rows: Any, look: Style
) -> list[Trace]:
    ends = frame.restore(graph.nodes)[graph.edges[rows]]
    return space.segments(ends[:, 0], ends[:, 1], look)


def graded_edges(
    space: Space, frame: Normalisation, graph: Graph, by: str, max_age: int
) -> list[Trace]:
    """Three traces: a line in 2-D cannot change colour on its way."""
    if by == "age":
        first, second = max(max_age // 6, 1), max(max_age // 2, 2)
        grades = np.digitize(graph.ages, [first, second])
        names = f"Edge age < {first}", f"< {second}", f"≥ {second}"
    else:
        errors = graph.edge_errors + graph.node_errors[graph.edges].sum(axis=1)  # one kind is 0
        shares = errors / (errors.max(initial=0) or 1)
        grades = np.digitize(shares, [1 / 3, 2 / 3])
        names = "Edge error low", "middle", "high"
    traces = []
    for grade, (name, (colour, width)) in enumerate(zip(names, _EDGE_LOOKS, strict=True)):
        look = Style(name, colour, width=width)
        traces += edge_traces(space, frame, graph, grades == grade, look)
    return traces


def node_traces(
    space: Space, frame: Normalisation, graph: Graph, by: str = "", panels: int = 1
) -> list[Trace]:
    """Clickable nodes, coloured by "piece" or "hit-points", or plain.

    The more there are, in so many panels side by side, the smaller, so that the edges show.
    """
    size = float(np.clip(65 / np.sqrt(max(len(graph), 1) * panels), 4, NODES.size))
    pieces = graph.components()
    marker: dict[str, Any] = {}
    text = [
        f"<b>Node {node}</b><br>piece {piece + 1}, {points} hit points"
        for node, piece, points in zip(graph.ids, pieces, graph.hit_points, strict=True)
    ]
    if by == "piece":
        marker = {"color": [_PIECES[piece % len(_PIECES)] for piece in pieces.tolist()]}
    elif by == "hit-points":
        bar = {"title": {"text": "hit points", "side": "right"}, "thickness": 10, "len": 0.6}
        marker = {"color": graph.hit_points, "colorscale": style.SEQUENTIAL, "colorbar": bar}
        marker |= {"cmin": 0, "cmax": int(graph.hit_points.max(initial=1))}
    rim = {"line": {"color": style.INK, "width": 0.5}}
    (trace,) = space.points(
        frame.restore(graph.nodes), NODES, graph.ids, text=text, size=size, **marker, **rim
    )
    return [trace | {"hovertemplate": "%{text}<extra></extra>"}]


def births_and_deaths(space: Space, frame: Placement, before: Graph, after: Graph) -> list[Trace]:
    born, died = after.nodes[after.rows_not_in(before)], before.nodes[before.rows_not_in(after)]
    return space.points(frame.restore(born), BORN) + space.points(frame.restore(died), DIED)


def signal_traces(space: Space, snapshot: GasSnapshot, name: str = POINTS.name) -> list[Trace]:
    return space.points(snapshot.F, POINTS.named(name), text=[f"#{each}" for each in snapshot.ids])


def ray_traces(space: Space, frame: Normalisation, tips: Floats, look: Style) -> list[Trace]:
    """Lines from the ideal point to normalised `tips`."""
    return space.segments(frame.restore(np.zeros_like(tips)), frame.restore(tips), look)


def niche_traces(space: Space, frame: Normalisation, niches: Niches) -> list[Trace]:
    """Expanded nodes, the vectors through them, and a tie from each solution to its vector."""
    rays, learned = unit_rays(niches.vectors), len(niches.expanded)
    own = rays[niches.vector_of]
    feet = own * (own * frame.apply(niches.F)).sum(axis=1, keepdims=True)
    labels = [
        f"#{solution}, on vector {vector + 1}"
        for solution, vector in zip(niches.ids, niches.vector_of, strict=True)
    ]
    ties = replace(ATTACHED, width=1.5)
    return [
        *ray_traces(space, frame, 1.06 * niches.expanded, RAYS),
        *ray_traces(space, frame, rays[learned:], SPARE_RAYS),
        *space.points(frame.restore(niches.expanded), EXPANDED),
        *(t | {"showlegend": False} for t in space.segments(niches.F, frame.restore(feet), ties)),
        *space.points(niches.F, ATTACHED, text=labels),
    ]


def count_pieces(graph: Graph) -> int:
    return int(graph.components().max(initial=-1)) + 1


def listed(numbers: Ints | list[int], prefix: str = "") -> str:
    """
    >>> listed([3, 5, 8], "#")
    '#3, #5 and #8'
    """
    words = [f"{prefix}{number}" for number in numbers]
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))
