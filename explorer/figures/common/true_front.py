"""A problem's true front, drawn as the curve or the surface that its points sample."""

from dataclasses import replace
from functools import lru_cache

import numpy as np
from scipy.spatial import KDTree

from explorer.arrays import Floats, Ints
from explorer.figures.common.space import Space, thinned
from explorer.figures.common.style import TRUE_FRONT, Trace
from explorer.figures.common.surfaces import simplex_mesh
from explorer.geometry.lp.surface import spread_over_surface
from explorer.geometry.normalisation import unit_box
from explorer.geometry.shape.description import describe_front
from explorer.geometry.shape.mesh import Mesh

_SHEET = replace(TRUE_FRONT, opacity=0.3)
_CURVE = replace(TRUE_FRONT, opacity=0.8, dash="solid", width=2)
_UNDER = 0.012  # of the ranges, so that it neither hides points nor flickers with a fitted surface
_WIDEST_STEP = 0.03  # of the ranges; a wider one is a gap in the front


def true_front_traces(space: Space, front: Floats | None) -> list[Trace]:
    if front is None:
        return []
    if front.shape[1] > 3:  # three axes of it are a solid
        drawn = front[thinned(len(front), 60 if space.has_parallel else 900)]
        return space.points(drawn, TRUE_FRONT)
    vertices, mesh = _mesh_of(np.asarray(front, dtype=float).tobytes(), front.shape[1])
    lone = np.setdiff1d(np.arange(len(vertices)), np.append(mesh.triangles, mesh.lines))
    traces = []
    if len(mesh.triangles):
        traces += space.surface(
            vertices - _UNDER * np.ptp(vertices, axis=0), mesh.triangles, _SHEET
        )
    if len(mesh.lines):
        traces += space.segments(vertices[mesh.lines[:, 0]], vertices[mesh.lines[:, 1]], _CURVE)
    if len(lone):
        traces += space.points(vertices[lone], TRUE_FRONT, size=6)
    return [trace | {"showlegend": not k} for k, trace in enumerate(traces)]


@lru_cache(maxsize=16)
def _mesh_of(numbers: bytes, n_obj: int) -> tuple[Floats, Mesh]:
    front, nothing = np.frombuffer(numbers).reshape(-1, n_obj).copy(), np.empty((0, 3), dtype=int)
    box = unit_box(front)
    if n_obj == 2:
        front = front[front[:, 0].argsort()]
        steps = np.linalg.norm(np.diff(box.apply(front), axis=0), axis=1)
        gaps = np.flatnonzero(steps > _WIDEST_STEP)
        evenly = np.unique(np.cumsum([0, *steps]) // 0.004, return_index=True)[1]
        rows = np.unique([*evenly, *gaps, *(gaps + 1), len(front) - 1])
        starts = np.flatnonzero(~np.isin(rows[:-1], gaps))
        return front[rows], Mesh(nothing, np.column_stack([starts, starts + 1]))
    tree = KDTree(points := box.apply(front))
    for p in (1, 2):  # most fronts, and the first that a visitor waits for
        if np.allclose((points**p).sum(axis=1), 1):
            directions, triangles = simplex_mesh(3, 16)
            assert triangles is not None
            surface = spread_over_surface(directions, p)
            if tree.query(surface)[0].max() <= _WIDEST_STEP:  # else it has holes
                return box.restore(surface), Mesh(triangles, nothing[:, :2])
    shape = describe_front(front)
    vertices, mesh = shape.F[shape.landmarks], shape.mesh
    cells = (_on_the_points(each, box.apply(vertices), tree) for each in mesh)
    return vertices, Mesh(*cells)


def _on_the_points(cells: Ints, vertices: Floats, points: KDTree) -> Ints:
    """The triangles or lines that bridge no gap. A sparse part of the sample is no gap."""
    if not len(cells):
        return cells
    spacing = points.query(vertices, k=[3])[0][:, 0]
    middles = (vertices[cells] + vertices[np.roll(cells, 1, axis=1)]) / 2
    allowed = np.maximum(spacing[cells].max(axis=1), _WIDEST_STEP)
    return cells[points.query(middles)[0].max(axis=1) <= allowed]
