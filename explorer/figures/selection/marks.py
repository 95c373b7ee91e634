"""What a recorded decision used, as things to draw: its normalisation and its model."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from explorer.algorithms.age.model import LpModel
from explorer.algorithms.wording import number
from explorer.analysis.what_if import Selection
from explorer.arrays import Floats, NamedArrays
from explorer.figures.common import style
from explorer.figures.common.layers import DIRECTIONS, MOST_RAYS, rays
from explorer.figures.common.space import Space, box_around, thinned
from explorer.figures.common.style import INTERCEPT_PLANE, Style, Trace
from explorer.figures.common.surfaces import lp_surface, radial_surface
from explorer.geometry.lp.curvature import Status
from explorer.geometry.normalisation import Normalisation

IDLE_DIRECTIONS = replace(style.GUIDE, name="Without a point", opacity=0.35, width=0.6)
SWAPPED_IN = Style("Swapped in", style.GREEN, "diamond-open", 24)
SWAPPED_OUT = Style("Swapped out", style.VERMILION, "square-open", 15)
_ROOM = 0.25  # beyond the survivors, as a share of their range


class Marks(NamedTuple):
    traces: list[Trace]
    caption: str


def pool_space(space: Space, selection: Selection) -> Space:
    return replace(space, box=pool_box(selection))


def pool_box(selection: Selection) -> tuple[Floats, Floats]:
    """The pool, but for far-flung losers that would squeeze everything else into a corner."""
    pool = selection.pool
    low, high = box_around(pool.F[np.isfinite(pool.violation)])
    kept = pool.F[selection.decision.survived & np.isfinite(pool.violation)]
    if len(np.unique(kept, axis=0)) > 2:
        near_low, near_high = box_around(kept, margin=_ROOM)
        low, high = np.maximum(low, near_low), np.minimum(high, near_high)
    return low, high


def _frame(model: NamedArrays) -> Normalisation:
    if lp := LpModel.recorded_in(model):
        return lp.frame
    unit = Normalisation.unit(len(model["ideal"]))
    return replace(unit, ideal=model["ideal"], scale=model.get("scale", unit.scale))


def _points_of(selection: Selection, ids: object) -> Floats:
    return selection.pool.F[np.isin(selection.pool.ids, np.asarray(ids))]


def normalisation_traces(space: Space, selection: Selection) -> Marks:
    model = selection.decision.model
    frame = _frame(model)
    extremes = model.get("extreme_points", _points_of(selection, model.get("extremes", [])))
    traces = space.points(frame.ideal[None], style.IDEAL) + space.points(extremes, style.EXTREME)
    traces += lp_surface(space, frame, 1.0, INTERCEPT_PLANE.named("Where the scales sum to 1"))
    scales = ", ".join(map(number, frame.scale[:5])) + (", …" if len(frame.scale) > 5 else "")
    how = (
        "the front's ranges, as the extreme points span no usable plane"
        if frame.by_range
        else "the scales"
    )
    return Marks(traces, f"Normalised: minus the ideal point, divided by {how} ({scales}).")


def model_traces(space: Space, selection: Selection) -> Marks:
    """No traces for a rule without a model."""
    model = selection.decision.model
    if lp := LpModel.recorded_in(model):
        curvature = lp.curvature
        traces = space.points(_points_of(selection, lp.reference), style.SELECTED.named("Gave p"))
        if curvature.status != Status.NOT_ESTIMABLE:
            traces += lp_surface(space, lp.frame, curvature.p)
        source = f", from #{lp.reference}" if lp.reference >= 0 else ""
        return Marks(traces, f"{curvature}{source}. Gaps are measured as {lp.measure.label}.")
    if used := selection.rule.surface and selection.rule.surface(model):
        look = style.MODEL.named(used.title)
        traces = radial_surface(space, used.frame, used.model.where_known, look)
        return Marks(traces, f"{used.title}: {used.model.brief(120)}.")
    if "directions" in model and np.isfinite(model.get("ideal", np.nan)).all():
        return _directions(space, selection)
    if len(model.get("swaps", ())):
        return Marks(swap_traces(space, selection), summary_of(selection))
    return Marks([], "")


def summary_of(selection: Selection) -> str:
    summarise = selection.rule.summarise
    return summarise(selection.decision) if summarise else ""


def _directions(space: Space, selection: Selection) -> Marks:
    """Those that have a point stand out from the others."""
    model, niche = selection.decision.model, selection.decision.parts.get("niche")
    count = len(model["directions"])
    active = np.ones(count, bool) if niche is None else np.isin(np.arange(count), niche)
    frame, traces = _frame(model), []
    for rows, look in ((~active, IDLE_DIRECTIONS), (active, DIRECTIONS)):
        vectors = model["directions"][rows]
        steps = vectors[thinned(len(vectors), MOST_RAYS)] * frame.scale
        traces += rays(space, frame.ideal, steps, look)
    return Marks(
        traces, summary_of(selection) or f"{count} reference directions start from the ideal point."
    )


def swap_traces(space: Space, selection: Selection) -> list[Trace]:
    """Rings round the pairs of near neighbours of which one took the other's place."""
    if not len(swaps := selection.decision.model.get("swaps", ())):
        return []
    entered, left = (_points_of(selection, ids) for ids in np.transpose(swaps))
    return space.points(entered, SWAPPED_IN) + space.points(left, SWAPPED_OUT)
