"""The surface and the lengths behind an AGE decision."""

import numpy as np

from explorer.algorithms.age.model import LpModel
from explorer.algorithms.decision import Decision, Pool
from explorer.algorithms.drawing import LpSurface, Polyline, Shape, neighbours
from explorer.algorithms.wording import number
from explorer.geometry.lp.curvature import Status
from explorer.geometry.lp.distances import Measure
from explorer.geometry.lp.surface import project


def draw(pool: Pool, decision: Decision, row: int) -> list[Shape]:
    if (model := LpModel.recorded_in(decision.model)) is None:
        return []
    frame, p, point = model.frame, model.curvature.p, pool.F[row]
    shapes: list[Shape] = []
    if model.curvature.status != Status.NOT_ESTIMABLE:
        shapes.append(LpSurface(frame, p))
    if decision.rank[row] > 0:
        norm = number(decision.parts["norm"][row])
        return [*shapes, Polyline("Its Lp norm", np.array([frame.ideal, point]), norm)]
    for neighbour in neighbours(pool, decision, row):
        path = ends = pool.F[[row, neighbour.row]]
        if model.measure == Measure.TWO_CHORD:  # Panichella 2022, Eq. 11–14
            start, end = project(frame.apply(ends), p)
            path = frame.ideal + frame.scale * np.array([start, project(start + end, p), end])
            shapes += [Polyline("", np.array(way)) for way in zip(ends, path[::2], strict=True)]
        shapes += [Polyline(f"Its {model.measure.label}", path), neighbour]
    return shapes
