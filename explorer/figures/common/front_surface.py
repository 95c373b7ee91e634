"""The surface through a front's own points: a lit sheet, or a curve."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from explorer.arrays import Floats, Ints
from explorer.figures.common.space import Space
from explorer.figures.common.style import BLUE, GREY, KNEE, VERMILION, Style, Trace, stands_for
from explorer.geometry.shape.description import FrontShape
from explorer.geometry.shape.mesh import Mesh

SURFACE = Style("", BLUE, width=3.5)
VEIL = replace(SURFACE, opacity=0.25)
"""A sheet that is paler than the points on it, and shows those behind it."""
FAR = Style("Far points, left out", VERMILION, "diamond-open", 15)
_LEVEL_LINES = Style("", GREY, width=0.6)
_LEVELS = np.arange(1, 8) / 8
_UNDER = 0.012
_LIT = {
    "lighting": {
        "ambient": 0.72,
        "diffuse": 0.5,
        "specular": 0.15,
        "roughness": 0.6,
        "fresnel": 0,
    },
    "lightposition": {"x": 5e4, "y": 5e4, "z": 1e5},
}


def front_surface(
    space: Space,
    shape: FrontShape,
    look: Style = SURFACE,
    *,
    vertices: Floats | None = None,
    values: Floats | None = None,
) -> list[Trace]:
    """`vertices` stand in for the landmarks' objectives, and `values` colour the sheet."""
    vertices = shape.F[shape.landmarks] if vertices is None else vertices
    colours = {} if values is None else {"intensity": values, "coloraxis": "coloraxis"}
    mesh = shape.mesh
    if values is not None:
        known = np.isfinite(values)
        mesh = Mesh(mesh.triangles[known[mesh.triangles].all(axis=1)], mesh.lines)
        colours["intensity"] = np.where(known, values, 0.0)
    return _sheet(space, vertices, mesh.triangles, look, colours) + _lines(
        space, vertices, mesh.lines, look
    )


def surface_by_kind(
    space: Space, shape: FrontShape, kinds: Ints, looks: Sequence[Style]
) -> list[Trace]:
    """Each landmark's part of the surface in the colour of its kind."""
    vertices, mesh = shape.F[shape.landmarks], shape.mesh
    colours = {"vertexcolor": [looks[kind].colour for kind in kinds.tolist()]}
    traces = _sheet(space, vertices, mesh.triangles, VEIL, colours)
    for kind, look in enumerate(looks):
        lines = mesh.lines[kinds[mesh.lines[:, 0]] == kind]
        line = replace(SURFACE, colour=look.colour)
        traces += _lines(space, vertices, lines, line)
    return traces


def _sheet(
    space: Space, vertices: Floats, triangles: Ints, look: Style, colours: dict
) -> list[Trace]:
    if not len(triangles) or space.flat:
        return []
    # Just under the points, or it would hide half of them.
    sheet = space.surface(
        vertices - _UNDER * np.ptp(vertices, axis=0), triangles, look, **_LIT, **colours
    )
    levels = space.segments(*level_lines(vertices, triangles, space.shown), _LEVEL_LINES)
    return [*sheet, *map(stands_for, levels)]


def level_lines(vertices: Floats, triangles: Ints, axes: Sequence[int]) -> tuple[Floats, Floats]:
    """The starts and ends of the segments on which an objective is constant. They show the bend."""
    starts, ends = vertices[triangles], vertices[np.roll(triangles, 1, axis=1)]
    crossings = []
    for axis in axes:
        a, b = starts[..., axis], ends[..., axis]
        for level in a.min() + _LEVELS * np.ptp(a):
            crossed = (a < level) != (b < level)  # none of a triangle's sides, or two
            share = (level - a[crossed]) / (b[crossed] - a[crossed])
            crossings.append(starts[crossed] + share[:, None] * (ends[crossed] - starts[crossed]))
    points = np.concatenate(crossings)
    return points[::2], points[1::2]


def _lines(space: Space, vertices: Floats, lines: Ints, look: Style) -> list[Trace]:
    return space.segments(vertices[lines[:, 0]], vertices[lines[:, 1]], look) if len(lines) else []


def knee_marks(space: Space, shape: FrontShape, ids: Ints) -> list[Trace]:
    if not len(shape.knees):
        return []
    knees = shape.F[shape.knees]
    names = ["knee" + f" {k + 1}" * (len(knees) > 1) for k in range(len(knees))]
    return space.points(knees, KNEE, ids[shape.knees]) + space.labels(knees, names, KNEE)
