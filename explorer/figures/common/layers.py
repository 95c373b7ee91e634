"""Reference vectors as rays, and the vectors and points that a user's rule returned."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from explorer.algorithms.decision import Pool
from explorer.algorithms.outside.drawings import VECTORS, layers_in
from explorer.arrays import Floats, NamedArrays
from explorer.figures.common import style
from explorer.figures.common.space import Space, thinned
from explorer.figures.common.style import Style, Trace

MOST_RAYS, _MOST_POINTS = 300, 2_000
DIRECTIONS = replace(style.MODEL, name="Reference directions", opacity=0.6, width=1)
_POINT_LOOKS = (
    Style("", style.PINK, "square-open", 14),
    Style("", style.VIOLET, "circle-open", 17),
    Style("", style.INK, "cross", 9),
)


def rays(space: Space, origin: Floats, steps: Floats, look: Style) -> list[Trace]:
    """From `origin` along each of `steps`, in the objectives' units, to the edge of the box."""
    widths = space.box[1] - origin if space.box else np.abs(steps).max(axis=0, initial=0)
    longest = np.abs(steps / np.maximum(widths, 1e-100)).max(axis=1, keepdims=True)
    ends = origin + 0.98 * steps / np.maximum(longest, 1e-100)
    return space.segments(np.broadcast_to(origin, steps.shape), ends, look)


def own_layers(
    space: Space, pool: Pool, model: NamedArrays, hidden: Collection[str] = ()
) -> list[Trace]:
    """Vectors start from the rule's own ideal point, or else from that of its pool."""
    layers, traces = layers_in(model, len(space.objectives)), []
    for number, name in enumerate(name for name in layers if name != VECTORS):
        points, look = layers[name], _POINT_LOOKS[number % len(_POINT_LOOKS)]
        title = _title(name, len(points), _MOST_POINTS)
        drawn = points[thinned(len(points), _MOST_POINTS)]
        traces += [] if name in hidden else space.points(drawn, look.named(title))
    if VECTORS in layers and VECTORS not in hidden:
        vectors = layers[VECTORS]
        ideal = model.get("ideal", pool.F[pool.violation == 0].min(axis=0, initial=np.inf))
        look = replace(
            DIRECTIONS, name=_title(VECTORS, len(vectors), MOST_RAYS), colour=style.VIOLET
        )
        traces = rays(space, ideal, vectors[thinned(len(vectors), MOST_RAYS)], look) + traces
    return traces


def _title(name: str, count: int, most: int) -> str:
    return f"Its {style.escape(name)}" + f" ({most:,} of them)" * (count > most)
