"""The Sandbox's layers. Each gives its traces, its sentence and whatever can be dragged in it."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from scipy.spatial.distance import cdist

from explorer.algorithms.wording import number
from explorer.analysis.sandbox import outcome
from explorer.analysis.sandbox.state import Sandbox
from explorer.arrays import Floats
from explorer.errors import InputError
from explorer.figures.common import style
from explorer.figures.common.polygons import polygons
from explorer.figures.common.space import Space
from explorer.figures.common.style import Style, Trace, stands_for
from explorer.figures.common.surfaces import lp_surface
from explorer.geometry.dominance import front_rows, tidy_front
from explorer.geometry.lp.curvature import Status
from explorer.geometry.lp.fitting import LpFit, fit_surface
from explorer.geometry.lp.geodesic import geodesic_path
from explorer.geometry.scalarising import contour, search_direction
from explorer.indicators import hypervolume, igd
from explorer.phrases import counted

_VOLUME = Style("Hypervolume", style.GREEN, "square", 14, opacity=0.16, width=1.5)
_CORNER = Style("Reference point", style.GREEN, "square", 14)
_REFERENCE = Style("Reference front", style.GREY, size=6)
_NEAREST = Style("", style.VIOLET, width=1.5)
_WEIGHT = Style("Weight", style.PINK, "diamond", 14, dash="dash", width=2)
_CONTOUR = Style("", style.PINK, width=3)
_WINNER = Style("Winner", style.PINK, "circle-open", 30)
_GEODESIC = Style("Geodesic", style.VIOLET, width=5)
_CHORD = Style("Chord", style.INK, dash="dot", width=2)
_MOST_FRONTS, _MOST_LISTED = 6, 10


class Handle(NamedTuple):
    """Something to drag. `kind` and `name` come back in the edit; `at` is minimised."""

    kind: str
    name: str | int
    label: str
    at: Floats


class Layer(NamedTuple):
    traces: list[Trace]
    lead: str
    text: str = ""
    handles: Sequence[Handle] = ()


def listed(rows: Iterable[int]) -> str:
    ids = [f"#{row}" for row in rows]
    return ", ".join(ids) if len(ids) <= _MOST_LISTED else counted(len(ids), "point")


def fronts(sandbox: Sandbox, space: Space) -> Layer:
    ranks, traces, parts = outcome.ranks(sandbox), list[Trace](), []
    count = int(ranks.max()) + 1
    for rank in range(min(count, _MOST_FRONTS)):
        rows = np.flatnonzero(ranks == rank)
        parts.append(f"Front {rank + 1}: {listed(rows)}.")
        if space.flat:
            colour = style.SKY if rank else style.BLUE
            look = Style("", colour, dash=style.DASHES[rank], width=1.5)
            traces += map(
                stands_for, space.line(sandbox.F[rows[sandbox.F[rows, 0].argsort()]], look)
            )
    return Layer(
        traces, f"{counted(count, 'front')}.", " ".join(parts) + " …" * (count > len(parts))
    )


def volume(sandbox: Sandbox, space: Space) -> Layer:
    F, corner = sandbox.F[sandbox.pool.violation == 0], sandbox.reference_point
    whole = hypervolume(F, corner) or 0.0
    traces = space.points(corner[None], _CORNER)
    inside = tidy_front(F, np.flatnonzero((corner > F).all(axis=1)))
    if space.flat and len(inside):
        xs, ys = np.append(F[inside, 0], corner[0]), np.append(corner[1], F[inside, 1])
        stairs = np.column_stack([xs.repeat(2), np.roll(ys.repeat(2), -1)])
        traces = [*map(stands_for, polygons(space, [stairs], _VOLUME)), *traces]
    text = f"Up to the reference point ({_place(sandbox, corner)})."
    for row in map(sandbox.row_of, sandbox.chosen[-1:]):
        others = (np.arange(len(sandbox.F)) != row) & (sandbox.pool.violation == 0)
        without = hypervolume(sandbox.F[others], corner) or 0.0
        text += f" Without #{row} it would be {without:.4g}."
    handle = Handle("hv_point", "", "The reference point", corner)
    return Layer(traces, f"Hypervolume {whole:.4g}.", text, [handle])


def distances(sandbox: Sandbox, space: Space) -> Layer:
    F, front = sandbox.F[sandbox.pool.violation == 0], outcome.reference_front(sandbox)
    if (mean := igd(F, front)) is None:
        raise InputError("No point is feasible.")
    lines = space.segments(front, F[cdist(front, F).argmin(axis=1)], _NEAREST)
    return Layer(
        [*map(stands_for, lines), *space.points(front, _REFERENCE)],
        f"IGD {mean:.3g}.",
        f"The mean length of the {len(front)} lines from the reference front to the nearest point.",
    )


def weights(sandbox: Sandbox, space: Space) -> Layer:
    kind, ideal, (low, high) = sandbox.scalarisation, sandbox.ideal, sandbox.box
    traces, handles, parts, won = space.points(ideal[None], style.IDEAL), [], [], set[int]()
    values = outcome.scalarised_values(sandbox)
    for k, weight in enumerate(sandbox.weights):
        vector = np.array([weight, 1 - weight])
        rows, least = outcome.winners(values[k]), float(values[k].min())
        direction = search_direction(kind, vector)
        room = np.maximum(high - ideal, 0.1 * (high - low))
        tip = ideal + 0.9 * direction / np.linalg.norm(direction / room)
        handles.append(Handle("weight", k, f"Weight {k + 1}", tip))
        traces += map(stands_for, space.line(np.array([ideal, tip]), _WEIGHT.named("")))
        sides = contour(kind, vector, ideal, least, high)
        traces += map(stands_for, polygons(space, sides, _CONTOUR))
        verb = "wins" if len(rows) == 1 else "tie"
        shares = f"({weight:.6g}, {1 - weight:.6g})"
        behind = ", though dominated" * bool(outcome.ranks(sandbox)[rows].all())
        parts.append(f"At {shares}, {listed(rows)} {verb} with {number(least)}{behind}.")
        won.update(rows.tolist())
    traces += space.points(np.array([handle.at for handle in handles]), _WEIGHT)
    traces += space.points(sandbox.F[sorted(won)], _WINNER)
    return Layer(traces, f"{kind.label[0].upper()}{kind.label[1:]}.", " ".join(parts), handles)


def fit(sandbox: Sandbox, space: Space) -> Layer:
    found = _fitted(sandbox)
    traces = lp_surface(
        space, found.frame, found.p, style.MODEL.named("Lp fit"), radius=found.radius
    )
    off = f"The first front lies {found.error:.1%} off it (root mean square)."
    return Layer(traces, f"{found.curvature}.", off)


def geodesic(sandbox: Sandbox, space: Space) -> Layer:
    """Between the last two points that were touched. The front's ends stand in for them."""
    found, front = _fitted(sandbox), front_rows(sandbox.F, sandbox.pool.violation)
    ends = front[sandbox.F[front, 0].argsort()[[0, -1]]].tolist()
    chosen = map(sandbox.row_of, reversed(sandbox.chosen))
    second, first = list(dict.fromkeys([*chosen, *reversed(ends), *front.tolist()]))[:2]
    a, b = np.maximum(found.frame.reduce(sandbox.F[[first, second]]), 0)
    path = found.radius * geodesic_path(a, b, found.p)
    along = np.linalg.norm(np.diff(path, axis=0), axis=1).sum()
    chord, drawn = np.linalg.norm(path[-1] - path[0]), found.frame.restore(path)
    traces = space.segments(sandbox.F[[first, second]], drawn[[0, -1]], style.GUIDE)
    traces += space.line(drawn, _GEODESIC) + space.line(drawn[[0, -1]], _CHORD)
    text = (
        f"From #{first} to #{second} on the fitted surface, normalised. The chord is {chord:.3f}."
    )
    return Layer(traces, f"Geodesic {along:.3f}.", text)


def _fitted(sandbox: Sandbox) -> LpFit:
    rows = front_rows(sandbox.F, sandbox.pool.violation)
    if len(rows) <= len(sandbox.objectives):
        raise InputError(f"It takes {len(sandbox.objectives) + 1} non-dominated points to fit p.")
    found = fit_surface(sandbox.F[rows])
    if found.status == Status.NOT_ESTIMABLE:
        raise InputError(f"{found.curvature}.")
    return found


def _place(sandbox: Sandbox, place: Floats) -> str:
    return ", ".join(f"{value + 0.0:.6g}" for value in sandbox.objectives.flip(place))
