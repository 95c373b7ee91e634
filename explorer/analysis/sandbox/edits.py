"""What the hand does to the Sandbox, as assets/scene/sandbox.js reports it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from explorer.analysis.sandbox.state import Sandbox, free_names
from explorer.arrays import Floats
from explorer.errors import InputError
from explorer.geometry.dominance import tidy_front
from explorer.geometry.scalarising import search_direction

SKETCHED_POINTS, SKETCHED_REFERENCE_POINTS = 150, 30


def edited(sandbox: Sandbox, edit: Mapping[str, Any]) -> Sandbox:
    """Places have their original signs.

    >>> two = Sandbox.of(np.array([[1.0, 9.0], [9.0, 1.0]]))
    >>> edited(two, {"kind": "move", "name": "B", "to": [4, 4]}).F.tolist()
    [[1.0, 9.0], [4.0, 4.0]]
    """
    match edit:
        case {"kind": "choose", "name": str(name)}:
            return sandbox.choosing(name)
        case {"kind": "move", "name": str(name), "to": to}:
            return sandbox.moved(name, _places(sandbox, [to])[0])
        case {"kind": "add", "to": to}:
            return sandbox.added(_places(sandbox, [to])[0])
        case {"kind": "remove", "name": str(name)}:
            return sandbox.removed(name)
        case {"kind": "rename", "name": str(name), "to": str(new)}:
            return sandbox.renamed(name, new.strip())
        case {"kind": "hv_point", "to": to}:
            return replace(sandbox, hv_point=_places(sandbox, [to])[0])
        case {"kind": "weight", "name": int(k), "to": to} if 0 <= k < len(sandbox.weights):
            weights = list(sandbox.weights)
            weights[k] = _weight_towards(sandbox, _places(sandbox, [to])[0], weights[k])
            return replace(sandbox, weights=tuple(weights))
        case {"kind": "sketch", "strokes": list(strokes)}:
            F = _along(sandbox, strokes, SKETCHED_POINTS)
            return replace(sandbox.with_points(F, free_names(len(F))), chosen=(), keep=None)
        case {"kind": "igd_front", "strokes": list(strokes)}:
            return replace(sandbox, igd_front=_along(sandbox, strokes, SKETCHED_REFERENCE_POINTS))
    raise InputError("This is no edit that the Sandbox knows. Reload the page.")


def _places(sandbox: Sandbox, given: Any) -> Floats:
    try:
        places = np.array(given, dtype=float)
    except (TypeError, ValueError, OverflowError):
        places = np.empty(0)
    if places.shape[1:] != (2,) or len(sandbox.objectives) != 2 or not np.isfinite(places).all():
        raise InputError("A place is two numbers, in a Sandbox of two objectives.")
    return sandbox.objectives.flip(places).clip(*sandbox.box)


def _weight_towards(sandbox: Sandbox, place: Floats, before: float) -> float:
    """The weight whose search direction leads from the ideal point to this place."""
    direction = np.maximum(place - sandbox.ideal, 0)
    if not direction.any():
        return before
    weights = search_direction(sandbox.scalarisation, direction)  # it is its own inverse
    spans = np.ptp(sandbox.box, axis=0)
    digits = 2 + int(np.log10(spans.max() / spans.min()))
    return round(float(weights[0] / weights.sum()), digits)


def _along(sandbox: Sandbox, strokes: Sequence[Any], count: int) -> Floats:
    """The non-dominated of so many points, at equal steps along the strokes as they are seen."""
    spans = np.ptp(sandbox.box, axis=0)
    paths = [_places(sandbox, stroke) for stroke in strokes]
    steps = [np.linalg.norm(np.diff(path, axis=0) / spans, axis=1) for path in paths]
    total, pieces = sum(each.sum() for each in steps), [np.empty((0, 2))]
    for path, lengths in zip(paths, steps, strict=True):
        if lengths.any():
            reached = np.append(0, lengths.cumsum())
            stops = np.linspace(0, reached[-1], max(int(count * reached[-1] / total), 1))
            pieces.append(np.column_stack([np.interp(stops, reached, x) for x in path.T]))
    digits = (3 - np.floor(np.log10(spans))).astype(int).tolist()
    F = np.column_stack([x.round(d) for x, d in zip(np.vstack(pieces).T, digits, strict=True)])
    front = F[tidy_front(F, np.arange(len(F)))] if len(F) else F
    if len(front) < 3:
        raise InputError(
            "Along a front one objective gets better as the other gets worse. This stroke has no "
            "such stretch, so draw it again."
        )
    return front
