"""A 3-D scene as flat shapes, seen through plotly's camera and painted from back to front."""

from itertools import product
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.ticker import MaxNLocator

from explorer.arrays import Bools, Floats, Ints
from explorer.figures.common.style import GREY, GRID
from explorer.figures.printing.plane import draw_markers, draw_texts
from explorer.figures.printing.values import Json, Scales, array, line_look, plain

_LAYERS = 12  # of depth, in which shapes of different kinds take turns
_FADE = 0.5  # of the farthest point's colour
_POINTS_A_PIXEL = 0.72  # plotly draws a marker in space larger than one in the plane


class Camera:
    """The scene is a cube of side 1 around the origin, as plotly has it."""

    def __init__(self, scene: Json, traces: list[Json]) -> None:
        def vector(name: str, *usual: float) -> Floats:
            given = scene.get("camera", {}).get(name)
            return np.array([given[axis] for axis in "xyz"] if given else usual, dtype=float)

        self.eye, centre = vector("eye", 1.25, 1.25, 1.25), vector("center", 0, 0, 0)
        forward = centre - self.eye
        right = np.cross(forward, vector("up", 0, 0, 1))
        self.basis = np.array(
            [v / np.linalg.norm(v) for v in (right, np.cross(right, forward), forward)]
        )
        self.ranges = np.array([_range(scene, traces, axis) for axis in "xyz"]).T

    def in_cube(self, points: Floats) -> Floats:
        return (points - self.ranges[0]) / (self.ranges[1] - self.ranges[0]) - 0.5

    def project(self, points: Floats) -> tuple[Floats, Floats]:
        """Places on the paper, and depths."""
        seen = (points - self.eye) @ self.basis.T
        return seen[..., :2] / np.maximum(seen[..., 2:], 1e-3), seen[..., 2]

    def layers(self, depths: Floats) -> Ints:
        """Higher is nearer."""
        middle = -self.eye @ self.basis[2]
        return (
            np.nan_to_num(_LAYERS * (0.5 - (depths - middle) / np.sqrt(3)))
            .astype(int)
            .clip(0, _LAYERS)
            + 3
        )


def _range(scene: Json, traces: list[Json], axis: str) -> tuple[float, float]:
    if given := scene.get(f"{axis}axis", {}).get("range"):
        return given[0], given[1]
    values = np.concatenate([[], *(array(trace[axis]) for trace in traces)])
    values = values[np.isfinite(values)] if np.isfinite(values).any() else np.zeros(1)
    room = 0.05 * np.ptp(values) or 0.5
    return values.min() - room, values.max() + room


def draw_in_space(axes: Axes, scene: Json, traces: list[Json], scales: Scales) -> None:
    camera = Camera(scene, traces)
    for trace in traces:
        points = camera.in_cube(np.column_stack([array(trace[axis]) for axis in "xyz"]))
        inside, mode = np.abs(points).max(axis=1) <= 0.5 + 1e-9, trace.get("mode", "")
        if not inside.any():
            continue
        if trace["type"] == "mesh3d":
            _sheet(axes, camera, points, inside, trace, scales)
        if "lines" in mode:
            _lines(axes, camera, points, inside, trace)
        if "markers" in mode:
            _markers(axes, camera, points, inside, trace, scales)
        if "text" in mode:
            draw_texts(axes, *camera.project(points)[0].T, trace)  # type: ignore[call-arg]
    outline = np.vstack(
        [
            camera.project(np.array(list(product((-0.5, 0.5), repeat=3))))[0],
            *_walls(axes, camera, scene),
        ]
    )
    low, high = outline.min(axis=0), outline.max(axis=0)
    axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect="equal")
    axes.set_axis_off()


def _sheet(
    axes: Axes, camera: Camera, points: Floats, inside: Bools, trace: Json, scales: Scales
) -> None:
    triangles = np.column_stack([array(trace[corner]) for corner in "ijk"]).astype(int)
    triangles = triangles[inside[triangles].all(axis=1)]
    key = next(key for key in ("intensity", "vertexcolor", "color") if key in trace)
    colours, corners = (
        scales.colours(trace, len(points), key)[triangles].mean(axis=1),
        points[triangles],
    )
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    light = np.array([-0.45, 0.55, -0.7]) @ camera.basis  # from above the viewer's left shoulder
    facing = np.abs(normals @ light) / np.maximum(np.linalg.norm(normals, axis=1), 1e-300)
    colours[:, :3] *= 0.62 + 0.38 * facing.clip(0, 1)[:, None]
    colours[:, 3] = opacity = trace.get("opacity", 1)
    places, depths = camera.project(corners)
    # Behind its own points, which lie on it. An edge hides the seams of an opaque sheet.
    order, layers = (-depths.mean(axis=1)).argsort(), camera.layers(depths.max(axis=1) + 0.1)
    for layer in np.unique(layers):
        rows = order[layers[order] == layer]
        look: dict[str, Any] = {
            "edgecolors": "face" if opacity == 1 else "none",
            "linewidths": 0.15,
            "zorder": layer,
        }
        axes.add_collection(PolyCollection(places[rows], facecolors=colours[rows], **look))


def _lines(axes: Axes, camera: Camera, points: Floats, inside: Bools, trace: Json) -> None:
    places, depths = camera.project(points)
    look: dict[str, Any] = line_look(trace.get("line", {}), 0.55) | {"alpha": trace.get("opacity")}
    if look["linestyle"] != "-":  # a dash must run on from one segment to the next
        axes.plot(*np.where(inside[:, None], places, np.nan).T, zorder=_LAYERS + 4, **look)
        return
    starts = np.flatnonzero(inside[:-1] & inside[1:])
    layers = camera.layers(np.minimum(depths[starts], depths[starts + 1]))
    for layer in np.unique(layers):
        own = starts[layers == layer]
        segments = np.stack([places[own], places[own + 1]], axis=1)
        axes.add_collection(
            LineCollection(list(segments), zorder=layer + 0.3, capstyle="round", **look)
        )


def _markers(
    axes: Axes, camera: Camera, points: Floats, inside: Bools, trace: Json, scales: Scales
) -> None:
    marker, (places, depths) = trace["marker"], camera.project(points)
    colours = scales.colours(marker, len(points))
    sizes = _POINTS_A_PIXEL * np.broadcast_to(array(marker.get("size", 5)), len(points))
    if isinstance(marker.get("color"), str) and inside.sum() > 10:
        far = ((depths - depths[inside].min()) / (np.ptp(depths[inside]) or 1)).clip(0, 1)
        colours[:, :3] += _FADE * np.nan_to_num(far)[:, None] * (1 - colours[:, :3])
    order, layers = np.flatnonzero(inside)[(-depths[inside]).argsort()], camera.layers(depths)
    for layer in np.unique(layers[inside]):
        rows = order[layers[order] == layer]
        look: dict[str, Any] = {"zorder": layer + 0.6, "alpha": trace.get("opacity")}
        draw_markers(
            axes, places[rows, 0], places[rows, 1], marker, colours[rows], sizes[rows], **look
        )


def _walls(axes: Axes, camera: Camera, scene: Json) -> list[Floats]:
    """Grids on the three far walls, and each axis's numbers on an outer edge, returned."""
    far, unit, places = np.where(camera.eye > 0, -0.5, 0.5), np.eye(3), []
    centre = camera.project(np.zeros(3))[0]
    for j, name in enumerate("xyz"):
        low, high = sorted(camera.ranges[:, j])
        values = MaxNLocator(4, steps=[1, 2, 5, 10]).tick_values(low, high)
        values = values[(low <= values) & (values <= high)]
        along = camera.in_cube(np.outer(values, unit[j]))[:, [j]] * unit[j]
        corner = far * (1 - unit[j])
        edges = [corner * (1 - 2 * unit[k]) for k in range(3) if k != j]
        for edge in edges:
            lines = camera.project(np.stack([along + corner, along + edge], axis=1))[0]
            axes.add_collection(LineCollection(list(lines), colors=GRID, linewidths=0.45, zorder=0))
        edge = min(edges, key=lambda each: camera.project(each)[0][0 if j == 2 else 1])
        ends = camera.project(edge + np.outer([-0.5, 0.5], unit[j]))[0]
        axes.plot(*ends.T, color=GREY, linewidth=0.5, zorder=0)
        outwards = np.array([ends[1, 1] - ends[0, 1], ends[0, 0] - ends[1, 0]])
        outwards *= np.sign(outwards @ (ends.mean(axis=0) - centre)) / (
            np.linalg.norm(outwards) or 1
        )
        texts = [
            f"{value + 0:.6g}".replace("-", "−")
            for value in values.round(12 - int(np.log10(high - low)))
        ]
        look: dict[str, Any] = {
            "textcoords": "offset points",
            "ha": "center",
            "va": "center",
            "annotation_clip": False,
        }
        widest = 2.3 * max(map(len, texts), default=1) * abs(outwards[0]) + 4 * abs(outwards[1])
        for text, place in zip(texts, camera.project(along + edge)[0], strict=True):
            axes.annotate(text, place, (3 + widest) * outwards, fontsize=7, **look)
        slope = np.degrees(np.arctan2(*(ends[1] - ends[0])[::-1]))
        title, turn = plain(scene.get(f"{name}axis", {}).get("title")), (slope + 90) % 180 - 90
        axes.annotate(
            title,
            ends.mean(axis=0),
            (11 + 2 * widest) * outwards,
            rotation=0 if len(title) < 4 else turn,
            **look,
        )
        places.append(ends)
    return places
