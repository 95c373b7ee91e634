"""The Sandbox's picture, which is made anew for every move of a point."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from explorer.algorithms.decision import Decision
from explorer.analysis.sandbox import outcome
from explorer.analysis.sandbox.state import LAYERS, Sandbox
from explorer.errors import InputError
from explorer.figures.common import style
from explorer.figures.common.naming import MOST_LABELLED, named
from explorer.figures.common.space import Space
from explorer.figures.common.style import Trace
from explorer.figures.common.why import why_traces
from explorer.figures.selection import sandbox_layers
from explorer.figures.selection.sandbox_layers import Handle, Layer, listed
from explorer.phrases import counted, with_names
from explorer.runs.explanation import explain_candidate

_MARGIN = {"l": 58, "r": 14, "t": 54, "b": 46, "autoexpand": False}
_ROOM = 0.04  # around the box, as a share of it
_ALIKE = 3  # objectives whose ranges differ by no more than this factor are drawn to one scale


def layers_for(n_obj: int) -> list[str]:
    left_out = () if n_obj == 2 else ("weight",) if n_obj == 3 else ("weight", "hv", "igd")
    return [word for word in LAYERS if word not in left_out]


def picture(
    sandbox: Sandbox, space: Space, decided: Decision | InputError | None
) -> dict[str, Any]:
    """The figure, its sentences and its handles, for assets/scene/sandbox.js.

    A layer that cannot be drawn says why in its sentence, so the points can still be moved.
    """
    space, names = _in_box(sandbox, space), dict(enumerate(sandbox.names))
    makers = {
        "why": partial(_why, decided=decided),
        "fronts": sandbox_layers.fronts,
        "hv": sandbox_layers.volume,
        "igd": sandbox_layers.distances,
        "weight": sandbox_layers.weights,
        "fit": sandbox_layers.fit,
        "geodesic": sandbox_layers.geodesic,
    }
    layers: list[Layer] = []
    for word in [word for word in makers if word in (sandbox.layers or ())]:
        try:
            layers.append(makers[word](sandbox, space))  # type: ignore[operator]
        except InputError as error:
            layers.append(Layer([], f"{LAYERS[word]}: not shown.", str(error)))
    traces = [trace for layer in layers for trace in layer.traces]
    traces += _points(sandbox, space, decided)
    sentences = [(layer.lead, layer.text) for layer in layers]
    if isinstance(decided, Decision):
        for row in map(sandbox.row_of, sandbox.chosen[-1:]):
            verdict, _, grounds = explain_candidate(sandbox.pool, decided, row).partition(" ")
            sentences.insert(1, (f"#{row}: {verdict}", grounds))
    handles = [
        Handle("move", name, name, at) for name, at in zip(sandbox.names, sandbox.F, strict=True)
    ]
    handles += [handle for layer in layers for handle in layer.handles]
    flip = sandbox.objectives.flip
    # While a point is dragged the axes must stand still, whatever the legend holds.
    empty = space.figure([], margin=_MARGIN) if space.flat else space.figure([])
    return {
        # The traces stay plain, since a graph object would double the time that a move takes.
        "figure": empty.to_plotly_json() | {"data": named(traces, names)},
        "sentences": [[with_names(part, names) for part in each] for each in sentences],
        "handles": [h._asdict() | {"at": flip(h.at).tolist()} for h in handles if space.flat],
        "box": np.sort(flip(sandbox.box), axis=0).tolist(),
        "names": sandbox.names,
        "chosen": sandbox.chosen[-1] if sandbox.chosen else "",
    }


def _in_box(sandbox: Sandbox, space: Space) -> Space:
    low, high = sandbox.box
    low = np.minimum(low, np.minimum(sandbox.ideal, sandbox.reference_point))
    high = np.maximum(high, np.maximum(sandbox.F.max(axis=0), sandbox.reference_point))
    spans = high - low
    units = np.ones(len(spans)) if spans.max() <= _ALIKE * spans.min() else spans
    return replace(space, box=(low - _ROOM * spans, high + _ROOM * spans), units=units)


def _why(sandbox: Sandbox, space: Space, decided: Decision | InputError | None) -> Layer:
    if isinstance(decided, InputError):
        raise decided
    selection, traces = outcome.selection(sandbox, decided), []
    for row in map(sandbox.row_of, sandbox.chosen[-1:]):
        traces += why_traces(space, selection, row)
    kept = listed(np.flatnonzero(selection.decision.survived))
    return Layer(
        traces,
        f"With {counted(sandbox.places, 'place')}, {selection.rule.title} keeps {kept}.",
        "" if sandbox.chosen else "Touch a point to see why it stays or goes.",
    )


def _points(sandbox: Sandbox, space: Space, decided: Decision | InputError | None) -> list[Trace]:
    feasible = sandbox.pool.violation == 0
    if isinstance(decided, Decision):
        kept = decided.survived
        groups = [(~kept, style.DROPPED), (kept & feasible, style.FRONT.named("Kept"))]
        groups += [(kept & ~feasible, style.INFEASIBLE.named("Kept, infeasible"))]
    else:
        first = outcome.ranks(sandbox) == 0
        groups = [(feasible & ~first, style.BEHIND), (feasible & first, style.FRONT)]
        groups += [(~feasible, style.INFEASIBLE)]
    traces = []
    for rows, look in groups:
        large = replace(look, size=14, opacity=1.0) if len(rows) <= MOST_LABELLED else look
        traces += space.points(sandbox.F[rows], large, np.flatnonzero(rows)) if rows.any() else []
    for row in map(sandbox.row_of, sandbox.chosen[-1:]):
        traces += map(style.stands_for, space.points(sandbox.F[[row]], style.SELECTED.named("")))
    return traces
