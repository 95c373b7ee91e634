"""Meshes of surfaces that are known along rays from the origin."""

from collections.abc import Callable
from functools import cache

import numpy as np

from explorer.arrays import Floats, Ints
from explorer.figures.common.space import Space
from explorer.figures.common.style import MODEL, Style, Trace
from explorer.geometry.directions import simplex_lattice
from explorer.geometry.lp.surface import spread_over_surface
from explorer.geometry.normalisation import Normalisation


@cache
def simplex_mesh(n_obj: int, divisions: int) -> tuple[Floats, Ints | None]:
    """Vertices on the unit simplex in two or three dimensions, and triangles in three."""
    if n_obj == 2:
        return simplex_lattice(2, 6 * divisions), None
    vertices = simplex_lattice(3, divisions)
    cells = np.rint(vertices[:, :2] * divisions).astype(int).tolist()
    row = {(i, j): index for index, (i, j) in enumerate(cells)}
    corners = [((i, j), (i + 1, j), (i, j + 1)) for i, j in row]
    corners += [((i + 1, j + 1), (i, j + 1), (i + 1, j)) for i, j in row]
    triangles = [[row[c] for c in three] for three in corners if all(c in row for c in three)]
    return vertices, np.array(triangles, np.min_scalar_type(len(vertices)))  # sent in each frame


@cache
def _grid_paths(divisions: int) -> Ints:
    """Rows of the three-dimensional mesh along its coarser grid lines, with -1 between lines."""
    cells, rows = np.rint(simplex_lattice(3, divisions) * divisions), []
    for axis in range(3):
        for level in range(0, divisions, divisions // 4):
            rows += [*np.flatnonzero(cells[:, axis] == level), -1]
    return np.array(rows)


def _sheet_and_grid(
    space: Space, vertices: Floats, triangles: Ints | None, divisions: int, style: Style
) -> list[Trace]:
    """The lines show how the sheet bends. Vertices that are NaN leave holes in both."""
    if triangles is None:
        return space.surface(vertices, None, style)
    paths = vertices.take(_grid_paths(divisions), axis=0)
    paths[_grid_paths(divisions) < 0] = np.nan
    (grid,) = space.line(paths, style, width=2, dash="solid")
    if not np.isfinite(vertices).all():
        known = np.isfinite(vertices.sum(axis=1))
        triangles = triangles[known[triangles].all(axis=1)]
        if not len(triangles):
            return []
        vertices = np.where(known[:, None], vertices, vertices[known][0])
    return [*space.surface(vertices, triangles, style), grid | {"name": "", "showlegend": False}]


def visible_directions(
    space: Space, frame: Normalisation, divisions: int
) -> tuple[Floats, Ints | None]:
    """A mesh of directions among the frame's varying objectives, spanning those on screen.

    With more than three objectives it is the slice where all the others are at their best.
    """
    varying = np.flatnonzero(frame.varying).tolist()
    columns = [varying.index(j) for j in space.shown if j in varying]
    if len(columns) < 2:
        return np.empty((0, len(varying))), None
    vertices, triangles = simplex_mesh(len(columns), divisions)
    directions = np.zeros((len(vertices), len(varying)))
    directions[:, columns] = vertices
    return directions, triangles


def lp_vertices(
    space: Space, frame: Normalisation, p: float, divisions: int
) -> tuple[Floats, Ints | None]:
    """A mesh of the unit Lp surface."""
    directions, triangles = visible_directions(space, frame, divisions)
    return spread_over_surface(directions, p), triangles


def lp_surface(
    space: Space, frame: Normalisation, p: float, style: Style = MODEL, *, radius: float = 1.0
) -> list[Trace]:
    """The Lp surface of a normalisation, in the objectives' own units."""
    vertices, triangles = lp_vertices(space, frame, p, 16)
    return _sheet_and_grid(space, frame.restore(radius * vertices), triangles, 16, style)


def radial_surface(
    space: Space,
    frame: Normalisation,
    reach: Callable[[Floats], Floats],
    style: Style = MODEL,
    *,
    divisions: int = 36,
) -> list[Trace]:
    """The surface through `reach(directions)`, left out where that gives NaN."""
    directions, triangles = visible_directions(space, frame, divisions)
    vertices = reach(directions) if len(directions) else directions
    return _sheet_and_grid(space, frame.restore(vertices), triangles, divisions, style)
