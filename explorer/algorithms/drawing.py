"""What a rule may draw of the grounds for one fate. Coordinates are the minimised objectives."""

from typing import NamedTuple, TypeAlias

import numpy as np

from explorer.algorithms.decision import Decision, Pool
from explorer.algorithms.wording import degrees, number
from explorer.arrays import Floats
from explorer.geometry.normalisation import Normalisation
from explorer.geometry.scalarising import Scalarisation

MOST_OBJECTIVES = 3
"""Beyond so many, a picture shows three of the objectives, and only lines and marks are drawn."""


class Boxes(NamedTuple):
    """A region, as boxes that do not overlap: a row for each. A limit may be infinite."""

    title: str
    low: Floats
    high: Floats


class Polyline(NamedTuple):
    """A length that counted. Without a title it only leads the eye."""

    title: str
    points: Floats
    label: str = ""


class Ray(NamedTuple):
    title: str
    origin: Floats
    step: Floats


class Contour(NamedTuple):
    """Where a scalarisation has the value `level`."""

    title: str
    kind: Scalarisation
    weights: Floats
    ideal: Floats
    level: float


class LpSurface(NamedTuple):
    frame: Normalisation
    p: float


class Mark(NamedTuple):
    """Another candidate that had a part in it."""

    row: int
    note: str = ""


Shape: TypeAlias = Boxes | Polyline | Ray | Contour | LpSurface | Mark


def dominating_region(point: Floats) -> Boxes:
    return Boxes("Region that dominates it", np.full((1, len(point)), -np.inf), point[None])


def mark(pool: Pool, decision: Decision, solution: int, note: str = "") -> list[Mark]:
    """Of the candidate with this id, if there is one and it has a place in the picture."""
    row = decision.row_of(int(solution))
    return [] if row is None or np.isinf(pool.violation[row]) else [Mark(row, note)]


def linked(pool: Pool, row: int, marks: list[Mark]) -> list[Shape]:
    return [*(Polyline("", pool.F[[row, each.row]]) for each in marks), *marks]


def neighbours(pool: Pool, decision: Decision, row: int) -> list[Mark]:
    """Those that `Draft.note_neighbours` recorded, each with its distance."""
    parts, marks = decision.parts, []
    for k in (1, 2):
        if f"neighbour_{k}" in parts:
            gap = number(parts[f"distance_{k}"][row])
            marks += mark(pool, decision, parts[f"neighbour_{k}"][row], gap)
    return marks


def draw_rivals(pool: Pool, decision: Decision, row: int) -> list[Shape]:
    """For any rule: lines to its neighbours and its rival, and its niche's ray with the angle."""
    marks = neighbours(pool, decision, row)
    if decision.rival[row] not in decision.ids[[each.row for each in marks]]:
        marks += mark(pool, decision, decision.rival[row])
    if (ray := _niche_ray(decision, row)) is None:
        return linked(pool, row, marks)
    if "angle" not in decision.parts:
        return [ray, *marks]
    angle = degrees(decision.parts["angle"][row])
    return [ray, Polyline("Its angle", np.array([ray.origin, pool.F[row]]), angle), *marks]


def draw_perpendicular(pool: Pool, decision: Decision, row: int) -> list[Shape]:
    """Its niche's ray, and the way to it that is shortest in the normalised objectives."""
    if (ray := _niche_ray(decision, row)) is None:
        return []
    point, direction = pool.F[row], ray.step / decision.model["scale"]
    normalised = (point - ray.origin) / decision.model["scale"]
    foot = ray.origin + ray.step * (normalised @ direction) / (direction @ direction)
    perpendicular = Polyline("Its distance to it", np.array([point, foot]))
    return [ray, perpendicular, *mark(pool, decision, decision.rival[row])]


def _niche_ray(decision: Decision, row: int) -> Ray | None:
    model, niche = decision.model, decision.parts.get("niche")
    if niche is None or niche[row] < 0 or "directions" not in model:
        return None
    step = model["directions"][niche[row]] * model.get("scale", 1.0)
    return Ray("Its direction", model["ideal"], step)
