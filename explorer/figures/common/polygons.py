"""Convex polygons and segments in objective space, cut to the picture's box."""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
from plotly.colors import hex_to_rgb

from explorer.arrays import Floats
from explorer.figures.common.space import Space
from explorer.figures.common.style import Style, Trace

Box: TypeAlias = tuple[Floats, Floats]


def polygons(space: Space, faces: Sequence[Floats], look: Style) -> list[Trace]:
    """Translucent, with an outline. Each face has a row a corner; two corners make a segment."""
    if space.box is not None:
        faces = [cut for face in faces if len(cut := clipped(face, space.box)) > 1]
    if not faces:
        return []
    if space.flat:
        gap = np.full((1, 2), np.nan)
        closed = [np.vstack([face, face[:1]]) if len(face) > 2 else face for face in faces]
        (trace,) = space.line(np.vstack([part for f in closed for part in (f, gap)][:-1]), look)
        red, green, blue = hex_to_rgb(look.colour)
        fill = {"fill": "toself", "fillcolor": f"rgba({red},{green},{blue},{look.opacity})"}
        return [trace | fill if any(len(face) > 2 for face in faces) else trace]
    starts = np.cumsum([0, *map(len, faces)])
    fans = [
        (first, corner, corner + 1)
        for first, face in zip(starts, faces, strict=False)
        for corner in range(first + 1, first + len(face) - 1)
    ]
    sheet = space.surface(
        np.vstack(faces), np.reshape(fans, (-1, 3)).astype(int), look, flatshading=True
    )
    edges = np.vstack([np.roll(face, 1, axis=0) for face in faces]), np.vstack(faces)
    outline = space.segments(*edges, look, width=2)
    return sheet + [each | {"showlegend": False, "opacity": 0.9} for each in outline]


def clipped(face: Floats, box: Box) -> Floats:
    """The part of a convex polygon or a segment that is in the box (Sutherland and Hodgman 1974).

    >>> clipped(np.array([[-1.0, 0], [3, 2]]), (np.zeros(2), np.full(2, 2.0))).tolist()
    [[0.0, 0.5], [2.0, 1.5]]
    """
    for sign, limits in zip((1, -1), box, strict=True):
        for axis, limit in enumerate(limits):
            depth = sign * (face[:, axis] - limit)
            if (depth < 0).any():
                face = _cut(face, depth)
    return face


def _cut(face: Floats, depth: Floats) -> Floats:
    """The corners of no negative depth, and where the edges between them and the rest cross."""
    corners = []
    for one in range(len(face)):
        other = (one + 1) % len(face)
        if depth[one] >= 0:
            corners.append(face[one])
        if depth[one] * depth[other] < 0 and (other or len(face) > 2):
            share = depth[one] / (depth[one] - depth[other])
            corners.append(face[one] + share * (face[other] - face[one]))
    return np.reshape(corners, (-1, face.shape[1]))
