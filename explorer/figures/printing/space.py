"""A 3-D scene as flat shapes, seen through plotly's camera and painted from back to front."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection

from explorer.arrays import Bools, Floats, Ints
from explorer.figures.common.camera import CORNERS, HALF_HEIGHT, Camera
from explorer.figures.common.style import GREY, GRID
from explorer.figures.printing.plane import draw_markers, draw_texts
from explorer.figures.printing.values import Json, Scales, array, line_look, plain, round_ticks

_LAYERS = 12  # of depth, in which shapes of different kinds take turns
_FADE = 0.5  # of the farthest point's colour
_POINTS_A_PIXEL = 0.72  # plotly draws a marker in space larger than one in the plane


class CameraView:
    """What the camera sees of a scene, in a picture of this `aspect`, its height over its width.

    Attributes:
        window: the corners of the part of the picture that the cube covers.
    """

    def __init__(self, scene: Json, traces: list[Json], aspect: float) -> None:
        self.camera = Camera.of(scene)
        self.project = self.camera.project
        self.ranges = np.array([_range(scene, traces, axis) for axis in "xyz"]).T
        self._reach = HALF_HEIGHT * np.array([1 / aspect, 1])
        corners = self.project(CORNERS)[0]
        outline = np.array([corners.min(axis=0), corners.max(axis=0)]).clip(
            -self._reach, self._reach
        )
        is_in_view = (outline[0] < outline[1]).all()  # nor is the camera amid the corners
        self.window = outline if is_in_view else np.outer([-1, 1], self._reach)

    def in_cube(self, points: Floats) -> Floats:
        return (points - self.ranges[0]) / (self.ranges[1] - self.ranges[0]) - 0.5

    def shows(self, places: Floats) -> Bools:
        return np.asarray((np.abs(places) <= self._reach).all(axis=-1))

    def layers(self, depths: Floats) -> Ints:
        """Higher is nearer."""
        middle = -self.camera.basis[2] @ self.camera.eye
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


def draw_in_space(
    axes: Axes, view: CameraView, scene: Json, traces: list[Json], scales: Scales
) -> None:
    fade = 0 if any("vertexcolor" in trace for trace in traces) else _FADE  # as in depth.js
    for trace in traces:
        points = view.in_cube(np.column_stack([array(trace[axis]) for axis in "xyz"]))
        places, mode = view.project(points)[0], trace.get("mode", "")
        inside = (np.abs(points).max(axis=1) <= 0.5 + 1e-9) & np.isfinite(places[:, 0])
        if not inside.any():
            continue
        if trace["type"] == "mesh3d":
            _sheet(axes, view, points, inside, trace, scales)
        if "lines" in mode:
            _lines(axes, view, points, inside, trace)
        if "markers" in mode:
            _markers(axes, view, points, inside, trace, scales, fade)
        if "text" in mode:
            draw_texts(axes, np.where(inside, places[:, 0], np.nan), places[:, 1], trace)
    _walls(axes, view, scene)
    low, high = view.window
    axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect="equal")
    axes.set_axis_off()


def _sheet(
    axes: Axes, view: CameraView, points: Floats, inside: Bools, trace: Json, scales: Scales
) -> None:
    triangles = np.column_stack([array(trace[corner]) for corner in "ijk"]).astype(int)
    triangles = triangles[inside[triangles].all(axis=1)]
    key = next(key for key in ("intensity", "vertexcolor", "color") if key in trace)
    colours, corners = (
        scales.colours(trace, len(points), key)[triangles].mean(axis=1),
        points[triangles],
    )
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    light = (
        np.array([-0.45, 0.55, -0.7]) @ view.camera.basis
    )  # from above the viewer's left shoulder
    facing = np.abs(normals @ light) / np.maximum(np.linalg.norm(normals, axis=1), 1e-300)
    colours[:, :3] *= 0.62 + 0.38 * facing.clip(0, 1)[:, None]
    colours[:, 3] = opacity = trace.get("opacity", 1)
    places, depths = view.project(corners)
    # Behind its own points, which lie on it. An edge hides the seams of an opaque sheet.
    order, layers = (-depths.mean(axis=1)).argsort(), view.layers(depths.max(axis=1) + 0.1)
    for layer in np.unique(layers):
        rows = order[layers[order] == layer]
        look: dict[str, Any] = {
            "edgecolors": "face" if opacity == 1 else "none",
            "linewidths": 0.15,
            "zorder": layer,
        }
        axes.add_collection(PolyCollection(places[rows], facecolors=colours[rows], **look))


def _lines(axes: Axes, view: CameraView, points: Floats, inside: Bools, trace: Json) -> None:
    places, depths = view.project(points)
    look: dict[str, Any] = line_look(trace.get("line", {}), 0.55) | {"alpha": trace.get("opacity")}
    if look["linestyle"] != "-":  # a dash must run on from one segment to the next
        axes.plot(*np.where(inside[:, None], places, np.nan).T, zorder=_LAYERS + 4, **look)
        return
    starts = np.flatnonzero(inside[:-1] & inside[1:])
    layers = view.layers(np.minimum(depths[starts], depths[starts + 1]))
    for layer in np.unique(layers):
        own = starts[layers == layer]
        segments = np.stack([places[own], places[own + 1]], axis=1)
        axes.add_collection(
            LineCollection(list(segments), zorder=layer + 0.3, capstyle="round", **look)
        )


def _markers(
    axes: Axes,
    view: CameraView,
    points: Floats,
    inside: Bools,
    trace: Json,
    scales: Scales,
    fade: float,
) -> None:
    marker, (places, depths) = trace["marker"], view.project(points)
    colours = scales.colours(marker, len(points))
    sizes = _POINTS_A_PIXEL * np.broadcast_to(array(marker.get("size", 5)), len(points))
    if isinstance(marker.get("color"), str) and inside.sum() > 10:
        far = ((depths - depths[inside].min()) / (np.ptp(depths[inside]) or 1)).clip(0, 1)
        colours[:, :3] += fade * np.nan_to_num(far)[:, None] * (1 - colours[:, :3])
    order, layers = np.flatnonzero(inside)[(-depths[inside]).argsort()], view.layers(depths)
    for layer in np.unique(layers[inside]):
        rows = order[layers[order] == layer]
        look: dict[str, Any] = {"zorder": layer + 0.6, "alpha": trace.get("opacity")}
        draw_markers(
            axes, places[rows, 0], places[rows, 1], marker, colours[rows], sizes[rows], **look
        )


def _walls(axes: Axes, view: CameraView, scene: Json) -> None:
    """Grids on the three far walls, and each axis's numbers on an outer edge."""
    far, unit = np.where(view.camera.basis[2] < 0, -0.5, 0.5), np.eye(3)
    for j, name in enumerate("xyz"):
        values, texts = round_ticks(*view.ranges[:, j])
        along = view.in_cube(np.outer(values, unit[j]))[:, [j]] * unit[j]
        corner = far * (1 - unit[j])
        edges = [corner * (1 - 2 * unit[k]) for k in range(3) if k != j]
        for edge in edges:  # in steps, as one end may be behind the camera
            lines = view.project(np.linspace(along + corner, along + edge, 9, axis=1))[0]
            axes.add_collection(LineCollection(list(lines), colors=GRID, linewidths=0.45, zorder=0))
        edge = min(edges, key=lambda each: (each @ view.camera.basis.T)[0 if j == 2 else 1])
        line = view.project(edge + np.outer(np.linspace(-0.5, 0.5, 9), unit[j]))[0]
        axes.plot(*line.T, color=GREY, linewidth=0.5, zorder=0)
        places = view.project(along + edge)[0]
        numbers = {
            text: place for text, place in zip(texts, places, strict=True) if view.shows(place)
        }
        if numbers and len(line := line[np.isfinite(line[:, 0])]) > 1:
            _label_edge(axes, view, line, numbers, plain(scene.get(f"{name}axis", {}).get("title")))


def _label_edge(
    axes: Axes, view: CameraView, line: Floats, numbers: dict[str, Floats], title: str
) -> None:
    across, up = line[-1] - line[0]
    seen = line[view.shows(line)]
    middle = (seen[0] + seen[-1]) / 2 if len(seen) else next(iter(numbers.values()))
    outwards = np.array([up, -across]) / (np.hypot(across, up) or 1)
    outwards *= np.sign(outwards @ (middle - np.nan_to_num(view.project(np.zeros(3))[0])))
    look: dict[str, Any] = {
        "textcoords": "offset points",
        "ha": "center",
        "va": "center",
        "annotation_clip": False,
    }
    widest = 2.3 * max(map(len, numbers)) * abs(outwards[0]) + 4 * abs(outwards[1])
    for text, place in numbers.items():
        axes.annotate(text, tuple(place), (3 + widest) * outwards, fontsize=7, **look)
    turn = 0 if len(title) < 4 else (np.degrees(np.arctan2(up, across)) + 90) % 180 - 90
    axes.annotate(title, tuple(middle), (11 + 2 * widest) * outwards, rotation=turn, **look)
