"""The surface through a front's landmarks, as triangles and lines that stop at its edges."""

from typing import NamedTuple

import numpy as np
from scipy.spatial import Delaunay

from explorer.arrays import Floats, Ints
from explorer.geometry.shape.heights import place_of
from explorer.geometry.shape.local import neighbours_of
from explorer.geometry.shape.outline import Outline

LONGEST_SIDE = 2.3  # times the distance from its corners to their sixth neighbours
_SPACING_NEIGHBOUR = 6


class Mesh(NamedTuple):
    """Rows of landmarks. Only a front of three objectives has triangles."""

    triangles: Ints
    lines: Ints


def mesh_of(outline: Outline) -> Mesh:
    triangles = [np.empty((0, 3), dtype=int)]
    for rows, dimension in zip(outline.members, outline.dimensions, strict=True):
        sheet = outline.local_dimension[rows] == 2
        if outline.points.shape[1] == 3 and dimension == 2:
            found = _triangles(outline.points[rows])
            triangles.append(rows[found[sheet[found].any(axis=1)]])
    all_triangles = np.vstack(triangles)
    bare = ~np.isin(outline.links, all_triangles)
    if outline.points.shape[1] > 3:
        bare = outline.local_dimension[outline.links] == 1
    return Mesh(all_triangles, outline.links[bare.any(axis=1)])


def _triangles(points: Floats) -> Ints:
    """Delaunay's, in the plane under the front, without those that span a hole or a bay."""
    triangles = Delaunay(place_of(points)).simplices
    corners = points[triangles]
    longest = np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=2).max(axis=1)
    spacing = neighbours_of(points, _SPACING_NEIGHBOUR + 1)[0][:, -1]
    return triangles[longest <= LONGEST_SIDE * spacing[triangles].mean(axis=1)]
